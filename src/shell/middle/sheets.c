// A stem, a handle or the point of a star is thin too, but it is narrow. It prints best as drawn, in one closed line.
#include "shell/middle/sheets.h"

#include "base/sets.h"
#include "shell/middle/builder.h"

// How wide an inner side must be, in wall thicknesses. Half of a round rod measures 1.6, and of a square one 2.
static const double HOLLOW_WIDTH = 1.7, MAIN_WIDTH = 2.3, LESSER_WIDTH = 4;

// Of the solid's area off the floor: the least that a main inner side has, if it is open or if it goes all round.
static const double MAIN_SHARE = 0.33, ENCLOSING_SHARE = 0.06;
static const double ENCLOSING = 0.25; // the longest mean normal, seen from above, of a side that goes all round
// Of an inner side that surrounds no hollow: the least that is thin, and that has an outer side behind it.
static const double THIN_SHARE = 0.3, PAIRED_SHARE = 0.85;
static const double ISLAND_SHARE = 0.02; // of the area: outer sides that are smaller were misjudged
static const double FLOOR_SHARE = 0.2;   // of the area on the bed: the least that a floor's top has
static const double FLOOR_FACING = 0.95; // the least upward part of its normal

// Connected triangles that are all outside, or all not.
typedef struct {
    double area, border;
    double wall_area, thin_area, volume; // of the paired inner triangles that are no floor
    Vec3 moment, facing;                 // sums of centres and of normals, by area
    double outward;                      // the sum of their products
} Region;

static bool is_on_bed(const Face *face) { return face->centre.z < ON_BED_MM && face->normal.z < 0; }

static bool is_floor_pair(const Face *faces, int t) {
    return is_on_bed(&faces[t]) || (faces[t].opposite >= 0 && is_on_bed(&faces[faces[t].opposite]));
}

// Gives each triangle's region, and returns the regions.
static Region *measure_regions(Arena *arena, const Mesh *solid, const Face *faces, double thin, int *region_of) {
    int count = 0, *sets = sets_new(arena, solid->triangle_count);
    for (int edge = 0; edge < 3 * solid->triangle_count; edge++) {
        int other = solid->across[edge] / 3;
        if (solid->across[edge] > edge && is_outside(faces[edge / 3].kind) == is_outside(faces[other].kind))
            sets_join(sets, edge / 3, other);
    }
    for (int t = 0; t < solid->triangle_count; t++)
        region_of[t] = sets_find(sets, t) == t ? count++ : region_of[sets_find(sets, t)];
    Region *regions = NEW(arena, Region, count);
    for (int t = 0; t < solid->triangle_count; t++) {
        const Face *face = &faces[t];
        Region *region = &regions[region_of[t]];
        for (int edge = 3 * t; edge < 3 * t + 3; edge++)
            if (solid->across[edge] < 0 || region_of[solid->across[edge] / 3] != region_of[t])
                region->border += edge_length(solid, edge);
        if (face->kind == FACE_RIM) continue;
        region->area += face->area;
        region->moment = vec_add(region->moment, vec_scale(face->centre, face->area));
        region->facing = vec_add(region->facing, vec_scale(face->normal, face->area));
        region->outward += face->area * vec_dot(face->normal, face->centre);
        if (face->kind != FACE_INNER || face->opposite < 0 || is_floor_pair(faces, t)) continue;
        region->wall_area += face->area;
        region->thin_area += face->thickness < thin ? face->area : 0;
        region->volume += face->area * face->thickness;
    }
    return regions;
}

static bool is_sheet(const Region *region, bool is_main) {
    if (region->wall_area <= 0) return false;
    double thickness = region->volume / region->wall_area;
    double inward = (vec_dot(region->facing, region->moment) / region->area - region->outward) / region->area;
    bool is_hollow = inward > thickness / 2;
    if (!is_hollow &&
        (region->thin_area < THIN_SHARE * region->area || region->wall_area < PAIRED_SHARE * region->area))
        return false;
    double width = !is_main ? LESSER_WIDTH : is_hollow ? HOLLOW_WIDTH : MAIN_WIDTH;
    return 2 * region->area > width * thickness * region->border;
}

static void drop_islands(Arena *arena, const Mesh *solid, Face *faces, double area, int *region_of) {
    const Region *regions = measure_regions(arena, solid, faces, 0, region_of);
    for (int t = 0; t < solid->triangle_count; t++)
        if (is_outside(faces[t].kind) && regions[region_of[t]].area < ISLAND_SHARE * area) faces[t].kind = FACE_INNER;
}

bool confirm_sheets(Arena *arena, const Mesh *solid, double thin, Face *faces) {
    int *region_of = NEW(arena, int, solid->triangle_count);
    const Region *regions = measure_regions(arena, solid, faces, thin, region_of);
    double area = 0;
    for (int t = 0; t < solid->triangle_count; t++) area += is_floor_pair(faces, t) ? 0 : faces[t].area;
    bool found = false;
    for (int t = 0; t < solid->triangle_count; t++) {
        if (is_outside(faces[t].kind)) continue;
        const Region *region = &regions[region_of[t]];
        bool encloses = hypot(region->facing.x, region->facing.y) < ENCLOSING * region->area;
        bool is_main = region->wall_area > (encloses ? ENCLOSING_SHARE : MAIN_SHARE) * area;
        if (is_sheet(region, is_main))
            found |= is_main;
        else
            faces[t].kind = FACE_PLAIN;
    }
    if (!found) return false;
    drop_islands(arena, solid, faces, area, region_of);
    for (int t = 0; t < solid->triangle_count; t++) {
        Face *face = &faces[t];
        if (face->kind != FACE_OUTER || face->opposite < 0) continue;
        if (is_outside(faces[face->opposite].kind) || is_on_bed(&faces[face->opposite])) face->kind = FACE_PLAIN;
    }
    return true;
}

static bool is_floor_top(const Face *face) {
    return !is_outside(face->kind) && face->normal.z > FLOOR_FACING &&
           face->centre.z - face->thickness * face->normal.z < ON_BED_MM;
}

void mark_floor(const Mesh *solid, Face *faces) {
    double bed_area = 0, area = 0, volume = 0;
    for (int t = 0; t < solid->triangle_count; t++) {
        bed_area += is_on_bed(&faces[t]) ? faces[t].area : 0;
        if (faces[t].kind != FACE_INNER || !is_floor_top(&faces[t])) continue;
        area += faces[t].area;
        volume += faces[t].area * faces[t].centre.z;
    }
    if (bed_area <= 0 || area < FLOOR_SHARE * bed_area) return;
    double floor = volume / area, raised = 0;
    for (int t = 0; t < solid->triangle_count; t++)
        if (faces[t].kind == FACE_INNER && faces[t].normal.z > FLOOR_FACING && faces[t].centre.z < floor + ON_BED_MM)
            raised += is_floor_top(&faces[t]) ? 0 : faces[t].area;
    if (raised > area) return; // only a foot ring touches the bed
    for (int t = 0; t < solid->triangle_count; t++) {
        Face *face = &faces[t];
        if (face->kind == FACE_INNER && is_floor_top(face))
            face->kind = FACE_FLOOR;
        else if (is_on_bed(face) || (face->kind == FACE_RIM && face->centre.z < floor && face->normal.z < 0.5))
            face->kind = FACE_PLAIN; // the second is the side of a drainage hole
    }
}
