#include "support/solids.h"

#include "support/harness.h"

Mesh upright_tube(const Task *task, double x, double foot_radius, double top_radius, double height) {
    const double profile[][2] = {{foot_radius, 0}, {top_radius, height}};
    Mesh tube = shape_lathe(task, profile, 2, 96);
    return shape_moved(task, &tube, (Vec3){x, 100, 0});
}

typedef struct {
    const double *foot, *top;
    double height;
} Sheet;

static Vec3 sheet_point(double u, double v, const void *data) {
    const Sheet *sheet = data;
    return (Vec3){mix(mix(sheet->foot[0], sheet->foot[1], u), mix(sheet->top[0], sheet->top[1], u), v), 100,
                  v * sheet->height};
}

Mesh upright_sheet(const Task *task, const double foot[2], const double top[2], double height) {
    return shape_sheet(task, sheet_point, &(Sheet){foot, top, height}, 7, 3);
}

static double fork_distance(Vec3 p, const void *data) {
    (void)data;
    return hypot(fabs(p.x - 100) - 0.4 * p.z, p.y - 100) - 15;
}

Mesh forked_tube(const Task *task) {
    return shape_solid(task, fork_distance, NULL, (Box){{41, 79, 0}, {159, 121, 80}}, 2);
}

Elements flat_elements(const Task *task, const Mesh *mesh, const Settings *settings) {
    Shell shell = plain_shell(mesh, settings);
    LayerField field = flat_layers(task, &shell, settings);
    Elements elements;
    assert_ok(task, slice_elements(task, &field, settings, &elements));
    return elements;
}

Route flat_route(const Task *task, const Mesh *mesh, const Settings *settings) {
    Elements elements = flat_elements(task, mesh, settings);
    Route route;
    assert_ok(task, route_elements(task, &elements, settings, 0, &route));
    return route;
}
