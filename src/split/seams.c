// A later cut divides the rim edges on only one side of a seam, so edges are matched by place, not by their ends.
#include "geometry/grid.h"
#include "split/split.h"

static const double TOUCHING_MM = 0.01;

typedef struct {
    Vec3 from, to;
    int part;
} RimEdge;

static bool lies_on(Vec3 p, const RimEdge *edge) {
    Vec3 along = vec_sub(edge->to, edge->from);
    double share = clamp(vec_dot(vec_sub(p, edge->from), along) / max(vec_dot(along, along), 1e-18), 0, 1);
    return vec_distance(p, vec_mix(edge->from, edge->to, share)) < TOUCHING_MM;
}

Seams find_seams(const Task *task, const SplitPart *parts, int count) {
    Arena *scratch = arena_child(task->arena);
    LIST(RimEdge) edges = {0};
    for (int part = 0; part < count; part++) {
        const Mesh *mesh = &parts[part].mesh;
        for (int c = 0; c < 3 * mesh->triangle_count; c++)
            if (mesh->across[c] < 0)
                PUSH(scratch, edges, (RimEdge){corner_point(mesh, c), corner_point(mesh, next_corner(c)), part});
    }
    Box *boxes = NEW(scratch, Box, edges.count);
    for (int i = 0; i < edges.count; i++) boxes[i] = box_add((Box){edges.at[i].from, edges.at[i].from}, edges.at[i].to);
    Grid grid = grid_new(scratch, boxes, edges.count, 1);

    Seam *pairs = NEW(scratch, Seam, count * count);
    for (int i = 0; i < edges.count; i++) {
        const RimEdge *edge = &edges.at[i];
        Vec3 middle = vec_mix(edge->from, edge->to, 0.5);
        GridSearch search = grid_search(&grid, middle, TOUCHING_MM);
        int j = grid_next(&search);
        while (j >= 0 && (edges.at[j].part <= edge->part || !lies_on(middle, &edges.at[j]))) j = grid_next(&search);
        if (j < 0) continue;
        Seam *seam = &pairs[edge->part * count + edges.at[j].part];
        seam->length_mm += vec_distance(edge->from, edge->to);
        seam->centre = vec_add(seam->centre, vec_scale(middle, vec_distance(edge->from, edge->to)));
    }
    Seams seams = {0};
    for (int i = 0; i < count * count; i++)
        if (pairs[i].length_mm > 2 * TOUCHING_MM)
            PUSH(task->arena, seams,
                 (Seam){i / count, i % count, pairs[i].length_mm, vec_scale(pairs[i].centre, 1 / pairs[i].length_mm)});
    arena_free(scratch);
    return seams;
}
