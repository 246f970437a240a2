// A layer has as many pieces as the one before unless a peak, a pit or a saddle lies between them, so few layers
// have to be traced.
#include "order/plain.h"

#include "geometry/isolines.h"

static bool is_below(const double *layer, int a, int b) {
    return (layer[a] < layer[b]) | ((layer[a] == layer[b]) & (a < b));
}

// The isoline through an ordinary vertex goes on to both sides, or to one side on a rim.
static bool *find_eventful_bands(Arena *arena, const Levels *levels) {
    const Mesh *mesh = levels->mesh;
    int *sides = NEW(arena, int, mesh->vertex_count), *rim_edges = NEW(arena, int, mesh->vertex_count);
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int *v = mesh->corners + 3 * t;
        const bool rises[3] = {is_below(levels->values, v[0], v[1]), is_below(levels->values, v[1], v[2]),
                               is_below(levels->values, v[2], v[0])};
        sides[v[rises[0] == rises[1] ? 1 : 2 * (rises[1] == rises[2])]]++; // the middle corner
        for (int k = 0; k < 3; k++)
            if (mesh->across[3 * t + k] < 0) rim_edges[v[k]]++, rim_edges[v[(k + 1) % 3]]++;
    }
    bool *eventful = NEW(arena, bool, levels->level_count + 1);
    for (int v = 0; v < mesh->vertex_count; v++)
        eventful[levels->band[v]] |= rim_edges[v] > 2 || sides[v] != (rim_edges[v] ? 1 : 2);
    return eventful;
}

oc_status count_layer_by_layer(const Task *task, const Shell *shell, const Settings *settings, int *paths) {
    Task scratch = task_scratch(task);
    LayerField field = flat_layers(&scratch, shell, settings);
    Levels all, traced;
    TRY(levels_find_bands(&scratch, &field.mesh, field.layer, &all));
    const bool *eventful = find_eventful_bands(scratch.arena, &all);
    // Renumbering the levels leaves only those that have to be traced.
    int *rank = NEW(scratch.arena, int, all.level_count + 1);
    for (int level = 0; level < all.level_count; level++) rank[level + 1] = rank[level] + eventful[level];
    for (int v = 0; v < field.mesh.vertex_count; v++) field.layer[v] = rank[all.band[v]];
    TRY(levels_new(&scratch, &field.mesh, field.layer, &traced));
    Arena *lines = arena_child(scratch.arena);
    *paths = 0;
    for (int level = 0, pieces = 0; level < all.level_count; level++) {
        int before = pieces;
        if (eventful[level]) pieces = levels_trace(&traced, rank[level], lines).count;
        arena_clear(lines);
        *paths += pieces - (before > 0 && pieces > 0);
    }
    arena_free(scratch.arena);
    return OC_OK;
}
