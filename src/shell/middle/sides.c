// Partners lie on opposite sides of a wall, and smooth neighbours on the same side; two colours satisfy most of both.
// A triangle with no partner follows the nearest that has one.
#include "shell/middle/sides.h"

#include "base/heap.h"
#include "base/sets.h"
#include "shell/middle/colours.h"
#include "shell/middle/pairs.h"
#include "shell/middle/sheets.h"

static const double WEAK_TIE = 0.1;    // for neighbours of which one has no partner
static const double SMOOTH = -0.2;     // the least cosine between the normals of neighbours within a patch
static const double RIM_REACH = 2;     // wall thicknesses that a rim extends from either side
static const double LIP_FACING = 0.25; // the least cosine between a lip and the outer side
static const double PARALLEL = 0.99;   // the least cosine between the two sides of an even wall
static const double IN_LINE = 0.9;     // the least cosine at which a face carries on a wall, as into a corner
static const double FLANK = 0.9;       // the greatest upward part of the normal of a groove's flank
static const double LEVEL = 0.99;      // the least upward part of a level face's normal

// Parting two neighbours costs their area, or their edge's length times `seam_mm` if that is more.
static Ties tie_faces(Arena *arena, const Mesh *solid, const Face *faces, double seam_mm) {
    Ties ties = {0};
    for (int t = 0; t < solid->triangle_count; t++) {
        const Face *face = &faces[t];
        if (face->opposite >= 0) PUSH(arena, ties, (Tie){t, face->opposite, (float)(-face->area / 2)});
        for (int edge = 3 * t; edge < 3 * t + 3; edge++) {
            if (solid->across[edge] < 3 * t + 3) continue;
            const Face *other = &faces[solid->across[edge] / 3];
            double smoothness = (1 + vec_dot(face->normal, other->normal)) / 2;
            double weight = (face->area + other->area) / 2 * square(smoothness);
            if (face->opposite < 0 || other->opposite < 0) weight *= WEAK_TIE;
            weight = max(weight, seam_mm * smoothness * edge_length(solid, edge));
            PUSH(arena, ties, (Tie){t, solid->across[edge] / 3, (float)weight});
        }
    }
    return ties;
}

// A patch whose two sides came out swapped is too large for its neighbours to outvote one triangle at a time. So
// patches of one colour are coloured again, each as a whole.
static void recolour_patches(Arena *arena, const Ties *ties, const Face *faces, int count, bool *colour) {
    int *patches = sets_new(arena, count);
    for (int i = 0; i < ties->count; i++) {
        const Face *a = &faces[ties->at[i].a], *b = &faces[ties->at[i].b];
        bool is_smooth = a->opposite >= 0 && b->opposite >= 0 && vec_dot(a->normal, b->normal) > SMOOTH;
        if (is_smooth && colour[ties->at[i].a] == colour[ties->at[i].b])
            sets_join(patches, ties->at[i].a, ties->at[i].b);
    }
    Ties between = {0};
    for (int i = 0; i < ties->count; i++) {
        Tie tie = {sets_find(patches, ties->at[i].a), sets_find(patches, ties->at[i].b), ties->at[i].weight};
        if (tie.a != tie.b) PUSH(arena, between, tie);
    }
    const bool *patch_colour = two_colours(arena, &between, count);
    for (int t = 0; t < count; t++) colour[t] = patch_colour[sets_find(patches, t)];
}

// The outer side is the colour that faces away from the solid's centre.
static void colour_pairs(const Task *task, const Mesh *solid, Face *faces) {
    Arena *scratch = arena_child(task->arena);
    Ties ties = tie_faces(scratch, solid, faces, 0);
    bool *colour = two_colours(scratch, &ties, solid->triangle_count);
    ties = tie_faces(scratch, solid, faces, usual_thickness(scratch, faces, solid->triangle_count) / 2);
    recolour_patches(scratch, &ties, faces, solid->triangle_count, colour);
    Vec3 centre = box_centre(mesh_box(solid));
    double outward[2] = {0, 0};
    for (int t = 0; t < solid->triangle_count; t++)
        if (faces[t].opposite >= 0)
            outward[colour[t]] += faces[t].area * vec_dot(faces[t].normal, vec_sub(faces[t].centre, centre));
    bool outer = outward[1] > outward[0];
    for (int t = 0; t < solid->triangle_count; t++) {
        Face *face = &faces[t];
        if (face->opposite >= 0 && colour[face->opposite] == colour[t]) face->opposite = -1;
        if (face->opposite >= 0) face->kind = colour[t] == outer ? FACE_OUTER : FACE_INNER;
    }
    arena_free(scratch);
}

static double parallelism(const Face *faces, const Face *face) {
    return face->opposite < 0 ? 0 : -vec_dot(face->normal, faces[face->opposite].normal);
}

// Where the outer side rounds off into a rim, its ray goes slantwise. The inner side then gives the truer middle.
static void trust_straighter_side(Arena *arena, Face *faces, int count) {
    double *own = NEW(arena, double, count);
    for (int t = 0; t < count; t++) own[t] = parallelism(faces, &faces[t]);
    for (int t = 0; t < count; t++) {
        Face *face = &faces[t];
        if (face->kind != FACE_OUTER || own[t] > PARALLEL || own[face->opposite] <= PARALLEL) continue;
        const Face *inner = &faces[face->opposite];
        face->normal = vec_scale(inner->normal, -1);
        face->thickness = inner->thickness;
        face->centre = vec_add(inner->centre, vec_scale(face->normal, face->thickness));
    }
}

// The way from an unpaired triangle to a side.
typedef struct {
    int source;      // the paired triangle where it ends, or -1
    double distance; // mm
    double cost;     // the same, and more for each crease
} Way;

static Way *find_ways(Arena *arena, const Mesh *solid, const Face *faces, FaceKind side, double crease_mm) {
    Way *ways = NEW(arena, Way, solid->triangle_count);
    Heap heap = {0};
    for (int t = 0; t < solid->triangle_count; t++) {
        ways[t] = faces[t].kind == side ? (Way){t, 0, 0} : (Way){-1, INFINITY, INFINITY};
        if (faces[t].kind == side) heap_push(arena, &heap, 0, t);
    }
    while (heap.count) {
        Keyed next = heap_pop(&heap);
        int t = next.item;
        for (int edge = 3 * t; edge < 3 * t + 3 && next.key <= ways[t].cost; edge++) {
            int other = solid->across[edge] / 3;
            if (solid->across[edge] < 0 || faces[other].opposite >= 0) continue;
            // Half the triangle's height over the edge: a strip of slivers is then as far across as it is wide.
            double step = faces[t].opposite >= 0 ? 0 : faces[t].area / max(edge_length(solid, edge), 1e-9);
            double cost = ways[t].cost + step + crease_mm * vec_distance(faces[t].normal, faces[other].normal);
            if (cost >= ways[other].cost) continue;
            ways[other] = (Way){ways[t].source, ways[t].distance + step, cost};
            heap_push(arena, &heap, cost, other);
        }
    }
    return ways;
}

static bool is_near(const Face *faces, Way way) {
    return way.source >= 0 && way.distance < RIM_REACH * faces[way.source].thickness;
}

static void place_unpaired(Face *faces, int t, Way outer, Way inner) {
    Face *face = &faces[t];
    if (is_near(faces, outer) && is_near(faces, inner)) {
        const Face *source = &faces[outer.source];
        bool is_level = fabs(face->normal.z) > LEVEL && fabs(source->normal.z) <= LEVEL;
        face->kind = !is_level && vec_dot(face->normal, source->normal) > LIP_FACING ? FACE_LIP : FACE_RIM;
        face->thickness = source->thickness;
        if (face->kind == FACE_RIM) return;
        face->centre = source->centre;
        face->normal = source->normal;
    } else if (inner.cost < outer.cost) {
        face->kind = FACE_INNER;
        if (is_near(faces, inner)) face->thickness = faces[inner.source].thickness;
    } else if (is_near(faces, outer) && (outer.distance < faces[outer.source].thickness / 2 ||
                                         vec_dot(face->normal, faces[outer.source].normal) > IN_LINE)) {
        face->kind = FACE_OUTER;
        face->thickness = faces[outer.source].thickness;
    }
}

// Where a groove or a rib meets the rim, its flanks look like rim too. Taking them back closes the slit that they
// leave.
static void close_slits(Arena *arena, const Mesh *solid, Face *faces) {
    IntList waiting = {0};
    for (int t = 0; t < solid->triangle_count; t++)
        if (faces[t].kind == FACE_RIM) PUSH(arena, waiting, t);
    for (int i = 0; i < waiting.count; i++) {
        int t = waiting.at[i], outside = 0;
        const int *across = solid->across + 3 * t;
        for (int k = 0; k < 3; k++) outside += across[k] >= 0 && is_outside(faces[across[k] / 3].kind);
        if (faces[t].kind != FACE_RIM || outside < 2 || fabs(faces[t].normal.z) > FLANK) continue;
        faces[t].kind = FACE_LIP;
        for (int k = 0; k < 3; k++)
            if (across[k] >= 0) PUSH(arena, waiting, across[k] / 3);
    }
}

Face *find_sides(const Task *task, const Mesh *solid, double thin, double thickest) {
    Face *faces = pair_faces(task, solid, thickest);
    colour_pairs(task, solid, faces);
    Arena *scratch = arena_child(task->arena);
    const Way *outer = find_ways(scratch, solid, faces, FACE_OUTER, thin);
    const Way *inner = find_ways(scratch, solid, faces, FACE_INNER, thin);
    trust_straighter_side(scratch, faces, solid->triangle_count);
    for (int t = 0; t < solid->triangle_count; t++)
        if (faces[t].opposite < 0) place_unpaired(faces, t, outer[t], inner[t]);
    close_slits(scratch, solid, faces);
    bool has_wall = confirm_sheets(scratch, solid, thin, faces);
    if (has_wall) {
        for (int t = 0; t < solid->triangle_count; t++) {
            bool follows = faces[t].opposite < 0 && is_outside(faces[t].kind) && outer[t].source >= 0;
            if (follows && faces[outer[t].source].kind == FACE_PLAIN) faces[t].kind = FACE_PLAIN;
        }
        mark_floor(solid, faces);
    }
    arena_free(scratch);
    return has_wall ? faces : NULL;
}
