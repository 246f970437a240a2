#include "support/walls.h"

#include "shapes.h"
#include "support/beads.h"
#include "support/harness.h"

static Vec3 on_square(double u, double side, double corner) {
    double flat = side - 2 * corner, quarter = flat + PI / 2 * corner, arc = fmod(4 * u, 1) * quarter;
    double turn = max(0, arc - flat) / corner;
    Vec3 p = {flat / 2 + corner * cos(turn), min(arc, flat) - flat / 2 + corner * sin(turn), 0};
    for (int i = 0; i < (int)(4 * u); i++) p = (Vec3){-p.y, p.x, 0};
    return p;
}

static Vec3 on_outline(const SweptWall *wall, double u) {
    double angle = (wall->outline == OUTLINE_CIRCLE ? 2 : 1) * PI * u;
    if (wall->outline == OUTLINE_STRAIGHT) return (Vec3){wall->size * u, 0, 0};
    if (wall->outline == OUTLINE_SQUARE) return on_square(u, wall->size, wall->corner);
    return (Vec3){wall->size / 2 * cos(angle), wall->size / 2 * sin(angle), 0};
}

Vec3 swept_point(double u, double v, const void *data) {
    const SweptWall *wall = data;
    Vec3 p = on_outline(wall, u), ahead = vec_unit(vec_sub(on_outline(wall, u + 1e-6), p));
    p = vec_add(p, vec_scale((Vec3){ahead.y, -ahead.x, 0}, wall->wave * sin(2 * PI * wall->waves * u)));
    return vec_add(vec_scale(p, 1 + wall->flare * v), (Vec3){0, 0, wall->height * v});
}

Mesh swept_mesh(const Task *task, SweptWall wall) {
    return shape_sheet(task, swept_point, &wall, max_int(120, 24 * wall.waves), 4);
}

Settings bead_rig(double width, double layer) {
    Settings settings = clay_rig();
    settings.bed_x = settings.bed_y = settings.bed_z = 1500;
    settings.bead_width = settings.longest_connection = width;
    settings.layer_height = layer, settings.min_layer_height = layer / 2, settings.max_layer_height = 2 * layer;
    settings.curved_layers = false;
    return settings;
}

Plan swept_plan(const Task *task, SweptWall wall, const Settings *settings) {
    Mesh mesh = swept_mesh(task, wall);
    return planned(task, &mesh, settings);
}
