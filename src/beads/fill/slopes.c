// Each slope grows from a triangle with gaps, so a model with none costs one pass over its triangles.
#include "beads/fill/slopes.h"

#include "printer/nozzle.h"

#include <string.h>

static const double LOW_SLOPE = 20;     // degrees
static const double GAP_WIDTHS = 1.1;   // layers further apart than this leave a gap
static const double MIN_GAP_AREA = 0.3; // square bead widths; a slope with less is covered by the beads around it
static const double LEVEL_MM = 0.01;    // a face this close to the bed or to the top lies on it

enum { UNSEEN = -1, TOO_SMALL = -2 };

typedef struct {
    const LayerField *field;
    double width, steepest;
    double floor, ceiling; // mm; nothing wholly below the one or above the other is filled
    double lid_height;
} Finder;

double steepest_fill(const Settings *settings) { return tan(radians(min(LOW_SLOPE, slope_limit_degrees(settings)))); }

bool has_gaps(const LayerField *field, int triangle, double width) {
    const int *v = field->mesh.corners + 3 * triangle;
    const Vec3 *at = field->mesh.vertices;
    Vec3 a = vec_sub(at[v[1]], at[v[0]]), b = vec_sub(at[v[2]], at[v[0]]);
    a.z = (field->layer[v[1]] - field->layer[v[0]]) * GAP_WIDTHS * width;
    b.z = (field->layer[v[2]] - field->layer[v[0]]) * GAP_WIDTHS * width;
    Vec3 normal = vec_cross(a, b); // of the field's graph, which is flatter than 45° where there are gaps
    return square(normal.x) + square(normal.y) < square(normal.z);
}

static Box triangle_box(const Mesh *mesh, int triangle) {
    Box box = box_empty();
    for (int k = 0; k < 3; k++) box = box_add(box, corner_point(mesh, 3 * triangle + k));
    return box;
}

static bool is_gentle(const Finder *finder, Vec3 normal) {
    return square(normal.x) + square(normal.y) < square(finder->steepest * normal.z);
}

static bool is_wanted(const Finder *finder, int triangle) {
    Box box = triangle_box(&finder->field->mesh, triangle);
    return box.hi.z >= finder->floor && box.lo.z <= finder->ceiling;
}

static bool is_between_layers(const LayerField *field, int triangle) {
    const int *v = field->mesh.corners + 3 * triangle;
    double band = ceil(field->layer[v[0]] - 0.5);
    return ceil(field->layer[v[1]] - 0.5) == band && ceil(field->layer[v[2]] - 0.5) == band;
}

// A step that no layer crosses does not end a slope. A fold does, so that a slope is one sheet seen from above.
static bool continues_slope(const Finder *finder, int triangle, double facing) {
    Vec3 normal = triangle_normal(&finder->field->mesh, triangle);
    return normal.z * facing >= 0 && is_wanted(finder, triangle) &&
           (is_gentle(finder, normal) || is_between_layers(finder->field, triangle));
}

// Lists the triangles that are connected to a seed, and returns the area of those with gaps.
static double flood(Arena *arena, const Finder *finder, int seed, Slopes *slopes, IntList *triangles) {
    const Mesh *mesh = &finder->field->mesh;
    double facing = triangle_normal(mesh, seed).z, gap_area = 0;
    slopes->slope_of[seed] = slopes->list.count;
    PUSH(arena, *triangles, seed);
    for (int i = 0; i < triangles->count; i++) {
        int triangle = triangles->at[i];
        if (has_gaps(finder->field, triangle, finder->width)) gap_area += fabs(triangle_normal(mesh, triangle).z) / 2;
        for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            int next = mesh->across[edge] / 3;
            if (mesh->across[edge] < 0 || slopes->slope_of[next] != UNSEEN) continue;
            if (!continues_slope(finder, next, facing)) continue;
            slopes->slope_of[next] = slopes->list.count;
            PUSH(arena, *triangles, next);
        }
    }
    return gap_area;
}

static void add_slope(Arena *arena, const Finder *finder, int seed, Slopes *slopes) {
    Slope slope = {.field = finder->field, .box = box_empty(), .lid_height = finder->lid_height};
    if (flood(arena, finder, seed, slopes, &slope.triangles) < MIN_GAP_AREA * square(finder->width)) {
        for (int i = 0; i < slope.triangles.count; i++) slopes->slope_of[slope.triangles.at[i]] = TOO_SMALL;
        return;
    }
    Box *boxes = NEW(arena, Box, slope.triangles.count);
    for (int i = 0; i < slope.triangles.count; i++) {
        boxes[i] = triangle_box(&finder->field->mesh, slope.triangles.at[i]);
        slope.box = box_join(slope.box, boxes[i]);
    }
    slope.grid = grid_new(arena, boxes, slope.triangles.count, 0);
    PUSH(arena, slopes->list, slope);
}

// Tells a level face at this height from the tip of a dome or a dish, little of which lies very close to it.
static bool has_level_face(const Mesh *mesh, const IntList *triangles, double height) {
    double near_area = 0, true_area = 0;
    for (int i = 0; i < triangles->count; i++) {
        Box box = triangle_box(mesh, triangles->at[i]);
        double off = max(box.hi.z - height, height - box.lo.z), area = fabs(triangle_normal(mesh, triangles->at[i]).z);
        if (off < LEVEL_MM) near_area += area;
        if (off < LEVEL_MM / 10) true_area += area;
    }
    return true_area > near_area / 2;
}

Slopes find_slopes(Arena *arena, const LayerField *field, const Settings *settings) {
    const Mesh *mesh = &field->mesh;
    Finder finder = {field, settings->bead_width, steepest_fill(settings), -INFINITY, INFINITY, INFINITY};
    IntList seeds = {0};
    for (int t = 0; t < mesh->triangle_count; t++)
        if (is_gentle(&finder, triangle_normal(mesh, t)) && has_gaps(field, t, finder.width)) PUSH(arena, seeds, t);
    Slopes slopes = {0};
    if (seeds.count == 0) return slopes;
    double top = mesh_box(mesh).hi.z;
    if (has_level_face(mesh, &seeds, 0)) finder.floor = LEVEL_MM;
    if (has_level_face(mesh, &seeds, top)) finder.lid_height = top - LEVEL_MM;
    if (!settings->close_lid) finder.ceiling = finder.lid_height;
    for (int i = 0; i < seeds.count; i++) {
        int t = seeds.at[i];
        if (!is_wanted(&finder, t)) continue;
        if (!settings->fill_slopes && triangle_box(mesh, t).lo.z <= finder.lid_height) continue;

        if (!slopes.slope_of)
            slopes.slope_of =
                memset(NEW(arena, int, mesh->triangle_count), UNSEEN, (size_t)mesh->triangle_count * sizeof(int));
        if (slopes.slope_of[t] == UNSEEN) add_slope(arena, &finder, t, &slopes);
    }
    return slopes;
}

// Finds the point of a triangle that is nearest to p, seen from above. Unless `beside`, it must be right at p.
static bool nearest_on_triangle(const Mesh *mesh, int triangle, Vec3 p, bool beside, Vec3 *nearest) {
    Vec3 corners[3];
    double shares[3], total = 0;
    for (int k = 0; k < 3; k++) corners[k] = corner_point(mesh, 3 * triangle + k);
    for (int k = 0; k < 3; k++)
        total += shares[k] = vec_cross(vec_sub(corners[(k + 1) % 3], p), vec_sub(corners[(k + 2) % 3], p)).z;
    if (fabs(total) < 1e-12) return false;
    if (shares[0] * total >= 0 && shares[1] * total >= 0 && shares[2] * total >= 0) {
        double z = shares[0] * corners[0].z + shares[1] * corners[1].z + shares[2] * corners[2].z;
        *nearest = (Vec3){p.x, p.y, z / total};
        return true;
    }
    for (int k = 0; k < 3 && beside; k++) {
        Vec3 a = corners[k], b = corners[(k + 1) % 3], foot = vec_mix(a, b, flat_nearest_on_segment(p, a, b));
        if (k == 0 || flat_distance_squared(foot, p) < flat_distance_squared(*nearest, p)) *nearest = foot;
    }
    return beside;
}

static Ground ground_within(const Slope *slope, Vec3 p, double reach) {
    static const double HEIGHT_WEIGHT = 0.05; // enough to tell sheets apart, too little to drag a point along one
    const Mesh *mesh = &slope->field->mesh;
    double best = INFINITY, z = 0;
    int found = -1;
    GridSearch search = grid_search(&slope->grid, p, reach);
    for (int i; (i = grid_next(&search)) >= 0;) {
        Vec3 nearest = p;
        if (!nearest_on_triangle(mesh, slope->triangles.at[i], p, reach > 0, &nearest)) continue;
        double aside = flat_distance(nearest, p), miss = aside + HEIGHT_WEIGHT * fabs(nearest.z - p.z);
        if (aside <= reach && miss < best) best = miss, z = nearest.z, found = slope->triangles.at[i];
    }
    if (found < 0) return (Ground){0};
    Vec3 normal = triangle_normal(mesh, found);
    return (Ground){z, sqrt(square(normal.x) + square(normal.y)) / fabs(normal.z),
                    triangle_box(mesh, found).lo.z > slope->lid_height, true};
}

Ground ground_at(const Slope *slope, Vec3 p, double reach) {
    if (box_flat_distance_squared(&slope->box, &(Box){p, p}) > square(reach)) return (Ground){0};
    Ground ground = ground_within(slope, p, 0);
    return ground.found || reach <= 0 ? ground : ground_within(slope, p, reach);
}
