#include "support/rims.h"

enum { SIDES = 120, ROWS = 12, COLUMNS_PER_PIECE = 6 };

static Vec3 wavy_point(double u, double v, const void *data) {
    const WavyTube *tube = data;
    double angle = 2 * PI * u, top = tube->height;
    for (int i = 0; i < RIM_WAVES; i++)
        top += tube->waves[i].rise * cos(tube->waves[i].lobes * angle + tube->waves[i].phase);
    double radius = tube->radius + tube->flare * v * top;
    return (Vec3){radius * cos(angle), radius * sin(angle), v * top};
}

Mesh wavy_tube(const Task *task, WavyTube tube) {
    return shape_sheet(task, wavy_point, &tube, SIDES, tube.rows ? tube.rows : ROWS);
}

typedef struct {
    const Vec3 *rim;
    int pieces;
} Wall;

static Vec3 wall_point(double u, double v, const void *data) {
    const Wall *wall = data;
    int piece = min_int((int)(u * wall->pieces), wall->pieces - 1);
    Vec3 top = vec_mix(wall->rim[piece], wall->rim[piece + 1], u * wall->pieces - piece);
    return (Vec3){top.x, top.y, v * top.z};
}

Mesh wall_under(const Task *task, const Vec3 *rim, int count) {
    return shape_sheet(task, wall_point, &(Wall){rim, count - 1}, COLUMNS_PER_PIECE * (count - 1), ROWS);
}
