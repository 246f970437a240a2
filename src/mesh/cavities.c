// Tells a cavity from a solid that lies inside another. Only the file's winding can, and only against the part around
// it, since whole files are found inside out.
#include "geometry/rays.h"
#include "mesh/repair.h"

enum { SAMPLES = 16, MAX_PAIRS = 20000000, WORK_FOR_RAYS = 20000000 };

typedef struct {
    Box box;
    bool is_open, may_be_inside;
    double drawn_volume; // six times that of the file's triangles, as they were wound
    int triangle_count, triangles_seen;
    int samples[SAMPLES], sample_count; // triangles
    int crossings, holds;               // while another part is tested
} NestedPart;

typedef struct {
    const Mesh *mesh;
    LIST(NestedPart) parts;
    int *part_of; // each triangle
} Nesting;

static Nesting measure_parts(Arena *arena, const Mesh *mesh) {
    Nesting nesting = {mesh, .part_of = mesh_part_sets(arena, mesh)};
    int *part_of = nesting.part_of;
    RESERVE(arena, nesting.parts, 1);
    for (int t = 0; t < mesh->triangle_count; t++) {
        if (part_of[t] == t) PUSH(arena, nesting.parts, (NestedPart){.box = box_empty()});
        part_of[t] = part_of[t] == t ? nesting.parts.count - 1 : part_of[part_of[t]]; // a parent comes earlier
        nesting.parts.at[part_of[t]].triangle_count++;
    }
    for (int t = 0; t < mesh->triangle_count && nesting.parts.count > 1; t++) {
        NestedPart *part = &nesting.parts.at[part_of[t]];
        part->box = box_join(part->box, triangle_box(mesh, t));
        for (int edge = 3 * t; edge < 3 * t + 3; edge++) part->is_open |= mesh->across[edge] < 0;
        if (part->triangles_seen++ % (1 + part->triangle_count / SAMPLES) == 0) part->samples[part->sample_count++] = t;
    }
    return nesting;
}

static bool may_hold(const NestedPart *outer, const NestedPart *inner) {
    return !outer->is_open && !inner->is_open && box_surrounds(&outer->box, &inner->box);
}

static bool mark_candidates(Nesting *nesting) {
    NestedPart *parts = nesting->parts.at;
    bool is_any = false;
    for (int i = 0, pairs = 0; i < nesting->parts.count && pairs < MAX_PAIRS; i++)
        for (int k = 0; k < nesting->parts.count && !parts[i].is_open; k++, pairs++)
            if (may_hold(&parts[i], &parts[k])) parts[k].may_be_inside = is_any = true;
    return is_any;
}

static bool comes_before(Vec3 a, Vec3 b) { return a.z != b.z ? a.z < b.z : a.y != b.y ? a.y < b.y : a.x < b.x; }

// A tidy mesh's vertices are sorted. Returns the one at p, or -1 if a repair has moved it.
static int find_vertex(const Mesh *mesh, Vec3 p) {
    int first = 0;
    for (int end = mesh->vertex_count; first < end;) {
        int middle = (first + end) / 2;
        if (comes_before(mesh->vertices[middle], p))
            first = middle + 1;
        else
            end = middle;
    }
    return first < mesh->vertex_count && !comes_before(p, mesh->vertices[first]) ? first : -1;
}

// Returns whether the file winds some parts one way and some the other.
static bool measure_drawn(Arena *arena, Nesting *nesting, const Mesh *drawn) {
    const Mesh *mesh = nesting->mesh;
    int *part_at = NEW(arena, int, mesh->vertex_count);
    for (int c = 0; c < 3 * mesh->triangle_count; c++) part_at[mesh->corners[c]] = nesting->part_of[c / 3];
    for (int t = 0; t < drawn->triangle_count; t++) {
        const Vec3 p = corner_point(drawn, 3 * t);
        const int vertex = find_vertex(mesh, p);
        if (vertex < 0) continue;
        NestedPart *part = &nesting->parts.at[part_at[vertex]];
        part->drawn_volume += vec_dot(vec_sub(p, box_centre(part->box)), triangle_normal(drawn, t));
    }
    int outward = 0;
    for (int i = 0; i < nesting->parts.count; i++) outward += nesting->parts.at[i].drawn_volume > 0;
    return outward % nesting->parts.count != 0;
}

// Returns the parts that hold all of this one's samples.
static IntList find_holders(Arena *arena, Nesting *nesting, const RayTree *tree, const NestedPart *inner, int *work) {
    IntList holders = {0}, met = {0};
    for (int s = 0; s < inner->sample_count; s++) {
        const IntList above = triangles_above(arena, tree, triangle_centre(nesting->mesh, inner->samples[s]));
        *work += 1 + above.count;
        for (int i = 0; i < above.count; i++) nesting->parts.at[nesting->part_of[above.at[i]]].crossings++;
        for (int i = 0; i < above.count; i++) {
            const int number = nesting->part_of[above.at[i]];
            NestedPart *part = &nesting->parts.at[number];
            if (part->crossings % 2 && may_hold(part, inner) && !part->holds++) PUSH(arena, met, number);
            part->crossings = 0;
        }
    }
    for (int i = 0; i < met.count; i++) {
        if (nesting->parts.at[met.at[i]].holds == inner->sample_count) PUSH(arena, holders, met.at[i]);
        nesting->parts.at[met.at[i]].holds = 0;
    }
    return holders;
}

static bool is_wound_against(const Nesting *nesting, const NestedPart *part, const IntList *holders) {
    const NestedPart *outermost = part;
    for (int i = 0; i < holders->count; i++)
        if (may_hold(&nesting->parts.at[holders->at[i]], outermost)) outermost = &nesting->parts.at[holders->at[i]];
    return part->drawn_volume * outermost->drawn_volume < 0;
}

void wind_cavities(const Task *task, Mesh *mesh, const Mesh *drawn) {
    Arena *scratch = arena_child(task->arena);
    Nesting nesting = measure_parts(scratch, mesh);
    if (nesting.parts.count > 1 && mark_candidates(&nesting) && (!drawn || measure_drawn(scratch, &nesting, drawn))) {
        const RayTree tree = ray_tree_new(scratch, mesh);
        bool *is_cavity = NEW(scratch, bool, nesting.parts.count),
             *is_turned = NEW(scratch, bool, mesh->triangle_count);
        Arena *lists = arena_child(scratch);
        for (int i = 0, work = 0; i < nesting.parts.count && work < WORK_FOR_RAYS; i++) {
            const NestedPart *part = &nesting.parts.at[i];
            if (!part->may_be_inside) continue;
            const IntList holders = find_holders(lists, &nesting, &tree, part, &work);
            is_cavity[i] = drawn ? is_wound_against(&nesting, part, &holders) : holders.count % 2;
            arena_clear(lists);
        }
        for (int t = 0; t < mesh->triangle_count; t++) is_turned[t] = is_cavity[nesting.part_of[t]];
        turn_triangles(mesh, is_turned);
    }
    arena_free(scratch);
}
