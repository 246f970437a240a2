// Solids that abut may each cut their common face into triangles in their own way. The non-manifold edges around it
// then part two sheets from the rest, which have the same border, area and centre. Without both, the solids are one.
#include "base/hash.h"
#include "base/sets.h"
#include "base/sort.h"
#include "geometry/rays.h"
#include "mesh/repair.h"

#include <string.h>

static const double ALIKE = 1e-4; // of an area, or of its root

typedef struct {
    uint64_t border; // a hash of the edges that it has once; 0 if its two sides have grown together
    double area;
    Vec3 moment, normal, point;
    bool is_bent, is_needed, is_dropped;
} ContactSheet;

static uint64_t edge_hash(const Mesh *mesh, int edge) {
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)], ends[] = {min_int(a, b), max_int(a, b)};
    uint64_t hash = hash_bytes(1, ends, sizeof ends);
    return hash_bytes(hash, &hash, sizeof hash);
}

// A sheet is needed if it has a rim, or would leave one.
static void survey_borders(const Mesh *mesh, const Crowds *crowds, const int *sheet_of, ContactSheet *sheets) {
    for (int i = 0, first = 0; i < crowds->ends.count; first = crowds->ends.at[i++])
        for (int k = first; k < crowds->ends.at[i]; k++) {
            int edge = crowds->edges.at[k];
            ContactSheet *sheet = &sheets[sheet_of[edge / 3]];
            sheet->is_needed |= (crowds->ends.at[i] - first) % 2;
            sheet->border ^= edge_hash(mesh, edge);
            mesh->across[edge] = edge;
        }
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++)
        sheets[sheet_of[edge / 3]].is_needed |= mesh->across[edge] < 0;
}

static void measure_sheets(const Mesh *mesh, const int *sheet_of, ContactSheet *sheets) {
    for (int t = 0; t < mesh->triangle_count; t++) {
        ContactSheet *sheet = &sheets[sheet_of[t]];
        if (sheet->is_needed) continue;
        Vec3 normal = triangle_normal(mesh, t);
        double area = vec_length(normal) / 2;
        if (sheet->area == 0) sheet->normal = vec_unit(normal), sheet->point = triangle_centre(mesh, t);
        sheet->is_bent |= fabs(vec_dot(sheet->normal, normal)) < (1 - ALIKE) * 2 * area;
        sheet->area += area;
        sheet->moment = vec_add(sheet->moment, vec_scale(triangle_centre(mesh, t), area));
    }
}

static bool lie_on_each_other(const ContactSheet *a, const ContactSheet *b) {
    return fabs(a->area - b->area) < ALIKE * a->area &&
           vec_distance(vec_scale(a->moment, 1 / a->area), vec_scale(b->moment, 1 / b->area)) < ALIKE * sqrt(a->area);
}

static void mark_contacts(Arena *arena, ContactSheet *sheets, int count) {
    enum { MAX_COMPARED = 8 }; // of sheets with one border
    RadixItem *order = NEW(arena, RadixItem, 2 * (size_t)count);
    int listed = 0;
    for (int i = 0; i < count; i++) {
        if (sheets[i].area <= 0) continue;
        if (sheets[i].border) order[listed++] = (RadixItem){sheets[i].border, i};
    }
    sort_keyed(order, order + listed, listed);
    for (int i = 0; i < listed; i++)
        for (int k = i + 1; k < min_int(listed, i + MAX_COMPARED) && order[k].key == order[i].key; k++) {
            ContactSheet *a = &sheets[order[i].item], *b = &sheets[order[k].item];
            if (!a->is_dropped && !b->is_dropped && lie_on_each_other(a, b)) a->is_dropped = b->is_dropped = true;
        }
}

// Where some triangles of a common face were alike and are gone, the others are left as flat sheets with two sides.
// Unlike a fin, they lie within the solid.
static void mark_buried(Arena *arena, const Mesh *mesh, ContactSheet *sheets, int count) {
    RayTree rays = {0};
    for (ContactSheet *sheet = sheets; sheet < sheets + count; sheet++) {
        if (sheet->area <= 0 || sheet->border || sheet->is_bent) continue;
        if (!rays.mesh) rays = ray_tree_new(arena, mesh);
        Vec3 aside = vec_scale(sheet->normal, ALIKE * sqrt(sheet->area));
        sheet->is_dropped = mesh_encloses(arena, &rays, vec_add(sheet->point, aside)) &&
                            mesh_encloses(arena, &rays, vec_sub(sheet->point, aside));
    }
}

bool remove_contact_sheets(const Task *task, Mesh *mesh, Repairs *repairs) {
    if (!repairs->non_manifold_edges && !repairs->repeated_triangles) return false;
    Task scratch = task_scratch(task);
    Mesh cut = *mesh;
    cut.across = NEW(scratch.arena, int, 3 * cut.triangle_count);
    Crowds crowds = mesh_join_plain_edges(&scratch, &cut);
    int *sets = mesh_part_sets(scratch.arena, &cut), *sheet_of = NEW(scratch.arena, int, cut.triangle_count), count = 0;
    for (int t = 0; t < cut.triangle_count; t++)
        sheet_of[t] = sets_find(sets, t) == t ? count++ : sheet_of[sets_find(sets, t)];
    ContactSheet *sheets = NEW(scratch.arena, ContactSheet, count);
    survey_borders(&cut, &crowds, sheet_of, sheets);
    measure_sheets(&cut, sheet_of, sheets);
    mark_contacts(scratch.arena, sheets, count);
    mark_buried(scratch.arena, &cut, sheets, count);
    int kept = 0;
    for (int t = 0; t < cut.triangle_count; t++)
        if (!sheets[sheet_of[t]].is_dropped)
            memmove(mesh->corners + 3 * kept++, mesh->corners + 3 * t, 3 * sizeof(int));
    arena_free(scratch.arena);
    repairs->repeated_triangles += cut.triangle_count - kept;
    mesh->triangle_count = kept;
    return kept < cut.triangle_count;
}
