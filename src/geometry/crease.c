// Splits the edges that cross a height.
#include "geometry/crease.h"

#include "geometry/subdivide.h"

// A vertex this near is taken to lie on the line, which saves slivers.
static const double ON_LINE_MM = 1e-4;

Mesh crease_at_height(Arena *arena, const Mesh *mesh, double z) {
    Subdivision subdivision = subdivision_new(arena, mesh);
    const Mesh *split = &subdivision.mesh;
    // A split adds only edges that end on the line, and moves others only into new triangles, which come last.
    for (int edge = 0; edge < 3 * split->triangle_count; edge++) {
        Vec3 from = corner_point(split, edge), to = corner_point(split, next_corner(edge));
        if (min(from.z, to.z) >= z - ON_LINE_MM || max(from.z, to.z) <= z + ON_LINE_MM) continue;
        Vec3 at = vec_mix(from, to, (z - from.z) / (to.z - from.z));
        subdivide_edge(&subdivision, edge, (Vec3){at.x, at.y, z});
    }
    return subdivision.mesh;
}
