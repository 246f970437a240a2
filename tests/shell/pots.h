// Small pots about the Z axis, and measures of their beads.
#pragma once

#include "beads/beads.h"
#include "shapes.h"
#include "support/beads.h"
#include "support/harness.h"
#include "support/mesh_files.h"

#define LATHE(task, ...)                                                                                               \
    shape_lathe(task, (const double[][2]){__VA_ARGS__}, COUNT_OF(((const double[][2]){__VA_ARGS__})), SIDES)

enum { SIDES = 48 };

static const double FACET_MM = 0.12; // by which a side of these lathes falls short of its circle, at most

static inline Mesh cup(const Task *task, double wall, double floor) {
    return LATHE(task, {0, 0}, {40, 0}, {40, 20}, {40 - wall, 20}, {40 - wall, floor}, {0, floor});
}

static inline Mesh with_box(const Task *task, const Mesh *mesh, Vec3 lo, Vec3 hi) {
    Mesh box = box_mesh(task, vec_sub(hi, lo));
    box = shape_moved(task, &box, lo);
    return shape_union(task, mesh, &box);
}

// A paste printer with a bead of 3 mm.
static inline Settings fine_clay(void) {
    Settings settings = clay_rig();
    settings.bead_width = 3, settings.nozzle_diameter = 2;
    return settings;
}

static inline Shell shell_of(const Task *task, const Mesh *model, const Settings *settings) {
    Shell shell;
    assert_ok(task, read_shell(task, model, settings, &shell));
    return shell;
}

// The model stays where it is, and its layers are flat.
static inline Elements beads_of(const Task *task, const Mesh *model, const Settings *settings) {
    Shell shell = shell_of(task, model, settings);
    LayerField field = flat_layers(task, &shell, settings);
    Elements elements;
    assert_ok(task, make_beads(task, &field, settings, &elements));
    return elements;
}

typedef struct {
    int count, closed;
    double nearest, furthest; // mm from the Z axis to the beads' middles
    double inner, outer;      // and to their edges
    double area;              // mm² that they cover, if none overlaps another
} LayerBeads;

static inline LayerBeads layer_of(const Elements *elements, int layer) {
    LayerBeads beads = {.nearest = INFINITY, .inner = INFINITY};
    for (const Element *line = elements->list.at; line < elements->list.at + elements->list.count; line++) {
        if (line->layer != layer) continue;
        beads.count++;
        beads.closed += line->closed;
        for (const BeadPoint *p = line->points; p + 1 < line->points + line->count; p++) {
            double radius = hypot(p->tip.x, p->tip.y);
            beads.nearest = min(beads.nearest, radius), beads.inner = min(beads.inner, radius - p->width / 2);
            beads.furthest = max(beads.furthest, radius), beads.outer = max(beads.outer, radius + p->width / 2);
            beads.area += flat_distance(p->tip, p[1].tip) * (p->width + p[1].width) / 2;
        }
    }
    return beads;
}

static inline void assert_one_circle(const Elements *elements, int layer, double radius, double margin) {
    LayerBeads beads = layer_of(elements, layer);
    assert_int_equal(beads.count, 1);
    assert_int_equal(beads.closed, 1);
    assert_near(beads.nearest, radius, margin);
    assert_near(beads.furthest, radius, margin);
}

// One line covers the ring between two radii once.
static inline void assert_filled(const Elements *elements, int layer, double inner, double outer) {
    LayerBeads beads = layer_of(elements, layer);
    double area = PI * (square(outer) - square(inner));
    assert_int_equal(beads.count, 1);
    assert_near(beads.area, area, 0.06 * area);
    assert_near(beads.outer, outer, 0.5);
    if (inner > 0) assert_near(beads.inner, inner, 0.5);
}

static inline int last_layer(const Elements *elements) { return elements->list.at[elements->list.count - 1].layer; }

// Returns how far p lies from the middle of the nearest bead of a layer.
static inline double distance_to_layer(const Elements *elements, int layer, Vec3 p) {
    double distance = INFINITY;
    for (int e = elements_first_of_layer(elements, layer); e < elements_first_of_layer(elements, layer + 1); e++)
        distance = min(distance, element_nearest(&elements->list.at[e], p, 0).distance);
    return distance;
}
