// An upright wall has the same region in layer after layer, and needs filling only once.
#include "beads/region/region.h"

// A slice has a point on each edge of the mesh, and those on the diagonals of its faces slide along from layer to
// layer. So outlines are compared as lines: each point of `a` must lie on `b`, in the same order.
static bool follows(const Polygon *a, const Polygon *b, double tolerance) {
    int side = 0, steps = 0;
    for (int i = 0; i < a->count; i++)
        for (Vec3 p = a->points[i];; side = side + 1 < b->count ? side + 1 : 0) {
            Vec3 from = b->points[side], to = b->points[side + 1 < b->count ? side + 1 : 0];
            Vec3 foot = vec_mix(from, to, flat_nearest_on_segment(p, from, to));
            if (flat_distance_squared(p, foot) <= square(tolerance)) break;
            if (++steps > 2 * b->count) return false;
        }
    return true;
}

bool regions_match(const Polygons *a, const Polygons *b, double tolerance) {
    if (a->count != b->count) return false;
    for (int i = 0; i < a->count; i++) {
        if (a->at[i].count == 0 || b->at[i].count == 0) return false;
        if (!follows(&a->at[i], &b->at[i], tolerance) || !follows(&b->at[i], &a->at[i], tolerance)) return false;
    }
    return true;
}

RegionLines region_lines_at(Arena *arena, const RegionLines *lines, const RegionStyle *style) {
    RegionLines copies = {0};
    for (int i = 0; i < lines->count; i++) {
        Element copy = lines->at[i];
        copy.points = COPY(arena, BeadPoint, copy.points, copy.count);
        copy.layer = style->layer;
        for (BeadPoint *point = copy.points; point < copy.points + copy.count; point++)
            point->tip.z = style->z, point->thickness = (float)style->thickness;
        element_measure(arena, &copy);
        PUSH(arena, copies, copy);
    }
    return copies;
}
