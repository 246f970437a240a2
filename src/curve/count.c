// Counting by slicing, and a proof from the surface's topology that spares it for a plain vase.
#include "curve/count.h"

#include "base/sets.h"
#include "curve/bare.h"
#include "geometry/rims.h"
#include "order/bound.h"

#include <limits.h>

enum { HAS_LOWER = 1, HAS_HIGHER = 2 };

static bool covers_surface(const Task *task, const Outline *outline, const LayerField *field, const Elements *elements,
                           const Settings *settings) {
    return !field->thickness ||
           !(leaves_wall_bare(task, field, elements, settings) || leaves_rim_bare(outline, field, elements, settings));
}

Count count_field(const Task *task, const Outline *outline, const LayerField *field, const Settings *settings,
                  double effort) {
    Task trial = task_trial(task);
    Count count = {.paths = INT_MAX, .work = field->mesh.triangle_count, .effort = effort};
    const Elements *elements = &count.order.elements;
    if (order_field(&trial, field, settings, effort, &count.order) != OC_OK ||
        !covers_surface(&trial, outline, field, elements, settings)) {
        arena_free(trial.arena);
        return count;
    }
    Arena *scratch = arena_child(trial.arena);
    Chains chains = contract_graph(scratch, &count.order.graph, NULL);
    count.paths = count.order.cover.patch_count;
    count.unhampered = bound_by_flow(scratch, &chains);
    for (int i = 0; i < chains.count; i++) count.summits += chains.at[i].next.count == 0;
    for (int i = 0; i < elements->list.count; i++) count.work += elements->list.at[i].count;
    arena_free(scratch);
    count.arena = trial.arena;
    count.notices = trial.journal->notices;
    return count;
}

void recount(const Task *task, Count *count, double effort) {
    if (!count->arena || count->effort >= effort) return;
    Task own = {count->arena, task->threads, task->journal};
    Cover cover = find_cover(&own, &count->order.graph, &count->order.elements, effort);
    if (cover.patch_count <= count->paths) count->order.cover = cover;
    count->order.cover.lower_bound = cover.lower_bound;
    count->paths = count->order.cover.patch_count;
    count->effort = effort;
}

static double band_of(double layer) { return ceil(layer - 0.5); }

// Marks each vertex's kinds of neighbour, and joins neighbours that lie below the first layer or above the last.
static void survey_edges(const LayerField *field, double top, unsigned char *marks, int *ends) {
    const Mesh *mesh = &field->mesh;
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (mesh->across[edge] > edge) continue;
        int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
        double from = field->layer[a], to = field->layer[b];
        if (from != to) {
            marks[from < to ? a : b] |= HAS_HIGHER;
            marks[from < to ? b : a] |= HAS_LOWER;
        }
        if (max(from, to) <= 0.5 || min(from, to) > top - 0.5) sets_join(ends, a, b);
    }
}

// Says whether the surface has one foot and one top, and no peak or pit between them.
static bool has_two_ends(Arena *arena, const LayerField *field, double top) {
    int count = field->mesh.vertex_count, *ends = sets_new(arena, count), end_count = 0;
    unsigned char *marks = NEW(arena, unsigned char, count);
    survey_edges(field, top, marks, ends);
    for (int v = 0; v < count; v++) {
        if (field->layer[v] <= 0.5 || field->layer[v] > top - 0.5)
            end_count += ends[v] == v;
        else if (marks[v] != (HAS_LOWER | HAS_HIGHER))
            return false;
    }
    return end_count == 2;
}

// On a surface without handles, whose rims no layer meets, a layer in two pieces implies a second peak or pit.
bool is_one_stack(const Task *task, const LayerField *field) {
    const Mesh *mesh = &field->mesh;
    Arena *scratch = arena_child(task->arena);
    double top = 0;
    for (int v = 0; v < mesh->vertex_count; v++) top = max(top, field->layer[v]);
    top = band_of(top);
    Rims rims = find_rims(scratch, mesh);
    int rim_edges = 0;
    bool clear = true;
    for (int n = 0; n < rims.count; n++) {
        const Rim *rim = &rims.at[n];
        double band = band_of(field->layer[rim->points[0].vertex]);
        for (int i = 0; i < rim->count; i++) clear &= band_of(field->layer[rim->points[i].vertex]) == band;
        rim_edges += rim->count;
    }
    int euler = mesh->vertex_count - (mesh->triangle_count + rim_edges) / 2;
    bool one = clear && euler + rims.count == 2 && has_two_ends(scratch, field, top);
    arena_free(scratch);
    return one;
}
