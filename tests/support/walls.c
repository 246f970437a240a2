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

Vec3 swept_point(double u, double v, const void *data) {
    const SweptWall *wall = data;
    double angle = (wall->outline == OUTLINE_CIRCLE ? 2 : 1) * PI * u;
    Vec3 p = {wall->size / 2 * cos(angle), wall->size / 2 * sin(angle), 0};
    if (wall->outline == OUTLINE_STRAIGHT) p = (Vec3){wall->size * u, wall->wave * sin(10 * PI * u), 0};
    if (wall->outline == OUTLINE_SQUARE) p = on_square(u, wall->size, wall->corner);
    return vec_add(vec_scale(p, 1 + wall->flare * v), (Vec3){0, 0, wall->height * v});
}

Mesh swept_mesh(const Task *task, SweptWall wall) { return shape_sheet(task, swept_point, &wall, 120, 4); }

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
