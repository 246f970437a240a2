// A ray straight into the surface finds a triangle's partner. Four slanted rays tell a sheet, which they cross by a
// longer way, from a rod or the edge of a sheet, which they soon leave.
#include "shell/middle/pairs.h"

#include "base/heap.h"
#include "geometry/rays.h"
#include "shell/middle/sheets.h"

enum { RAYS_PER_STEP = 1024, SAMPLES = 256 };

static const double OPPOSED = -0.75;    // the greatest cosine between the normals of a pair
static const double SHEET_SHARE = 0.12; // of the samples
// In straight rays, the longer of two opposite slanted ones: 1.4 in a sheet, 0.7 across a round rod.
static const double SHEET_SLANT = 1.1, EDGE_SLANT = 0.9;
static const double SUSPECT = 1.25; // times the usual thickness: a longer ray may be running along the wall

static Face plain_face(const Mesh *solid, int t) {
    Vec3 normal = triangle_normal(solid, t);
    return (Face){triangle_centre(solid, t), vec_unit(normal), vec_length(normal) / 2, 0, -1, FACE_PLAIN};
}

static void find_partner(const RayTree *tree, Face *face, double thickest) {
    if (face->area <= 0) return;
    RayHit hit = ray_exit(tree, face->centre, vec_scale(face->normal, -1));
    face->thickness = hit.distance;
    if (hit.distance < thickest && vec_dot(face->normal, vec_unit(triangle_normal(tree->mesh, hit.triangle))) < OPPOSED)
        face->opposite = hit.triangle;
}

// Returns whether, both across and along the face, a slanted ray goes at least this far.
static bool is_broad(const RayTree *tree, const Face *face, double distance) {
    Vec3 aside = vec_unit(vec_cross(face->normal, fabs(face->normal.z) < 0.9 ? (Vec3){0, 0, 1} : (Vec3){1, 0, 0}));
    for (int i = 0; i < 2; i++, aside = vec_cross(face->normal, aside)) {
        Vec3 one = vec_unit(vec_sub(aside, face->normal)), other = vec_unit(vec_add(aside, face->normal));
        if (ray_exit(tree, face->centre, one).distance < distance &&
            ray_exit(tree, face->centre, vec_scale(other, -1)).distance < distance)
            return false;
    }
    return true;
}

bool has_sheets(const Task *task, const Mesh *solid, double thickest) {
    Arena *scratch = arena_child(task->arena);
    RayTree tree = ray_tree_new(scratch, solid);
    double area = 0, passed = 0;
    for (int t = 0; t < solid->triangle_count; t++) area += vec_length(triangle_normal(solid, t));
    int taken = 0, sheets = 0;
    for (int t = 0; t < solid->triangle_count; t++) {
        passed += vec_length(triangle_normal(solid, t));
        for (; taken < SAMPLES && (taken + 0.5) / SAMPLES * area < passed; taken++) {
            Face face = plain_face(solid, t);
            find_partner(&tree, &face, thickest);
            sheets += face.opposite >= 0 && is_broad(&tree, &face, SHEET_SLANT * face.thickness);
        }
    }
    arena_free(scratch);
    return sheets > SHEET_SHARE * SAMPLES;
}

typedef struct {
    RayTree tree;
    Face *faces;
    double thickest, usual; // mm
} Casting;

static int step_end(const Casting *casting, int step) {
    return min_int((step + 1) * RAYS_PER_STEP, casting->tree.mesh->triangle_count);
}

static void cast_straight(const Task *worker, Arena *scratch, int step, void *data) {
    (void)worker, (void)scratch;
    const Casting *casting = data;
    for (int t = step * RAYS_PER_STEP; t < step_end(casting, step); t++) {
        casting->faces[t] = plain_face(casting->tree.mesh, t);
        find_partner(&casting->tree, &casting->faces[t], casting->thickest);
    }
}

static void cast_slanted(const Task *worker, Arena *scratch, int step, void *data) {
    (void)worker, (void)scratch;
    const Casting *casting = data;
    for (int t = step * RAYS_PER_STEP; t < step_end(casting, step); t++) {
        Face *face = &casting->faces[t];
        if (face->opposite >= 0 && face->thickness > SUSPECT * casting->usual &&
            !is_broad(&casting->tree, face, EDGE_SLANT * face->thickness))
            face->opposite = -1;
    }
}

double usual_thickness(Arena *arena, const Face *faces, int count) {
    LIST(Keyed) paired = {0};
    double area = 0;
    for (int t = 0; t < count; t += 1 + 2 * (count / (16 * RAYS_PER_STEP))) {
        if (faces[t].opposite < 0) continue;
        PUSH(arena, paired, (Keyed){faces[t].thickness, t});
        area += faces[t].area / 4;
    }
    if (!paired.count) return 0;
    keyed_sort(paired.at, paired.count);
    int i = 0;
    while (i + 1 < paired.count && (area -= faces[paired.at[i].item].area) > 0) i++;
    return paired.at[i].key;
}

Face *pair_faces(const Task *task, const Mesh *solid, double thickest) {
    Face *faces = NEW(task->arena, Face, solid->triangle_count);
    Task scratch = task_scratch(task);
    Casting casting = {ray_tree_new(scratch.arena, solid), faces, thickest, 0};
    int steps = (solid->triangle_count + RAYS_PER_STEP - 1) / RAYS_PER_STEP;
    task_parallel(&scratch, steps, cast_straight, &casting);
    casting.usual = usual_thickness(scratch.arena, faces, solid->triangle_count);
    task_parallel(&scratch, steps, cast_slanted, &casting);
    arena_free(scratch.arena);
    return faces;
}
