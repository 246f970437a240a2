// Finds floors, drain holes, and the hollow under a floor that stands on a foot ring.
#include "shell/feet.h"

#include "shell/parts.h"
#include "shell/sections.h"

enum {
    MAX_STEPS = 3,     // recesses within recesses
    MAX_RECESSES = 64, // among more holes than this, as in a sieve, all go right through
};

static const double FLOOR_FACING = 0.95;  // the least upward part of the normal of a floor's top
static const double CEILING_FACING = 0.9; // the least downward part of the normal of a face that nothing can hold
static const double FLOOR_SHARE = 0.2;    // of the foot: the least that a floor, or the hollow under one, covers
static const double RAISED_SHARE = 0.25;  // of the height and of the foot's width: a floor that is higher is a roof
static const double WIDE_SHARE = 0.35;    // of the area within a body's outline: a wider recess is no drain hole
static const double BLIND_SHARE = 0.5;    // of a recess: the least that its ceiling covers
static const double ROUND = 1.5;          // the most that a drain's outline squared exceeds a disc's; a letter has more
static const double PLATE_FACING = 0.9999; // the least upward part of the normal of a plate's top, unlike a low dome's
static const double PLATE_SHARE = 0.5;     // of the foot: the least that a plate's top covers
static const double PLATE_RATIO = 1.5;     // the most between a plate's thickness and that of its whole solid

// Faces of one kind over a part of the bed.
typedef struct {
    double area; // seen from above
    double mean, top;
} FaceCover;

// Takes the faces between two heights whose normals have at least `facing` of `up`, which is 1 or -1.
static FaceCover faces_over(const Mesh *solid, const Polygon *outline, double up, double facing, double lowest,
                            double highest) {
    FaceCover cover = {0};
    Box box = polygon_box(outline);
    for (int t = 0; t < solid->triangle_count; t++) {
        Vec3 centre = triangle_centre(solid, t);
        if (centre.z < lowest || centre.z > highest || box_flat_distance_squared(&box, &(Box){centre, centre}) > 0)
            continue;
        Vec3 normal = triangle_normal(solid, t);
        if (up * normal.z <= facing * vec_length(normal) || !polygon_contains(outline, centre)) continue;
        cover.area += fabs(normal.z) / 2;
        cover.mean += fabs(normal.z) / 2 * centre.z;
        for (int k = 0; k < 3; k++) cover.top = max(cover.top, corner_point(solid, 3 * t + k).z);
    }
    if (cover.area > 0) cover.mean /= cover.area;
    return cover;
}

static Polygons first_layer(const Task *task, const Mesh *solid, const Settings *settings) {
    return material_at(task, solid, first_layer_mm(settings) / 2, settings->tolerance * settings->bead_width);
}

// A face that looks down need not hang: its part may stand on another.
static double area_over_air(const Task *task, const Mesh *solid, const ShellPart *part, const Polygons *on_bed,
                            double z, const Settings *settings) {
    Polygons above = material_at(task, solid, z + ON_BED_MM, settings->tolerance * settings->bead_width);
    above = polygons_intersection(task->arena, &above, &part->foot);
    above = polygons_difference(task->arena, &above, on_bed);
    return polygons_area(&above);
}

void read_wall_foot(const Task *task, const Mesh *solid, const Settings *settings, ShellPart *part) {
    Polygons material = first_layer(task, solid, settings);
    part->foot = convex_outline(task->arena, &material);
    if (part->foot.count == 0) return;
    double area = polygons_area(&part->foot), height = part->box.hi.z;
    double highest = RAISED_SHARE * min(height, 2 * sqrt(area / PI));
    FaceCover ceiling = faces_over(solid, part->foot.at, -1, CEILING_FACING, first_layer_mm(settings) / 2, highest);
    bool hangs = ceiling.area > FLOOR_SHARE * area &&
                 area_over_air(task, solid, part, &material, ceiling.top, settings) > FLOOR_SHARE * area / 2;
    if (hangs && !settings->supports) part->raised = ceiling.top;
    FaceCover floor = faces_over(solid, part->foot.at, 1, FLOOR_FACING, ON_BED_MM,
                                 max(height / 2, min(part->thickness, 0.9 * height)));
    if (floor.area > FLOOR_SHARE * area && (!hangs || part->raised > 0)) part->floor = floor.mean;
    // A floor that is dished has no level top, but is far broader than the wall.
    if (part->floor == 0 && polygons_area(&material) > 2 * part->thickness * outline_length(&material))
        part->floor = part->thickness;
}

bool is_bottomless(const Mesh *solid) {
    bool is_open = false;
    for (int t = 0; t < solid->triangle_count; t++) {
        if (triangle_centre(solid, t).z < ON_BED_MM && vec_unit(triangle_normal(solid, t)).z < -CEILING_FACING)
            return false;
        for (int edge = 3 * t; edge < 3 * t + 3; edge++) is_open |= solid->across[edge] < 0;
    }
    return is_open;
}

bool is_mostly_plate(const Mesh *solid, const ShellPart *part, const Settings *settings) {
    if (part->foot.count == 0) return false;
    FaceCover top =
        faces_over(solid, part->foot.at, 1, PLATE_FACING, ON_BED_MM, part->box.hi.z - settings->layer_height);
    return top.area > PLATE_SHARE * polygons_area(&part->foot) && part->thickness < PLATE_RATIO * top.mean &&
           top.mean < PLATE_RATIO * part->thickness && !is_bottomless(solid);
}

static Polygon reversed(Arena *arena, const Polygon *polygon) {
    Polygon back = {NEW(arena, Vec3, polygon->count), polygon->count};
    for (int i = 0; i < back.count; i++) back.points[i] = polygon->points[back.count - 1 - i];
    return back;
}

// By the custom of vase mode a recess is a hole in the base, as the base is no thicker than the recess is deep. A round
// one is taken so at any depth, since it was drawn for another printer's layers. A maker's mark is neither.
static bool is_drain(const Polygon *recess, double depth, const Settings *settings) {
    return depth >= settings->base_layers * settings->layer_height ||
           square(polygon_length(recess)) < ROUND * 4 * PI * polygon_area(recess);
}

void read_body_foot(const Task *task, const Mesh *solid, const Settings *settings, ShellPart *part) {
    Polygons material = first_layer(task, solid, settings);
    part->foot = convex_outline(task->arena, &material);
    Polygons sought = part->foot; // where holes count
    double foot_area = 0;
    for (int i = 0; i < material.count; i++) foot_area += max(0, polygon_area(&material.at[i]));
    for (int step = 0; step < MAX_STEPS && sought.count; step++) {
        Polygons wide = {0};
        for (int i = 0; i < material.count; i++) {
            if (polygon_area(&material.at[i]) >= 0) continue;
            Polygon hole = reversed(task->arena, &material.at[i]);
            if (!polygons_contain(&sought, hole.points[0])) continue;
            FaceCover ceiling =
                material.count > MAX_RECESSES ? (FaceCover){0} : faces_over(solid, &hole, -1, 0, ON_BED_MM, INFINITY);
            double area = polygon_area(&hole);
            bool is_blind = ceiling.area > BLIND_SHARE * area;
            if (is_blind && area > WIDE_SHARE * foot_area) {
                part->raised = max(part->raised, ceiling.top);
                PUSH(task->arena, wide, hole);
            } else if (!is_blind || is_drain(&hole, ceiling.top, settings)) {
                PUSH(task->arena, part->drains, hole);
            }
        }
        sought = wide;
        if (wide.count)
            material = material_at(task, solid, part->raised + ON_BED_MM, settings->tolerance * settings->bead_width);
    }
}
