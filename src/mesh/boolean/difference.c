// Keeps the mesh's faces outside the tool, and the tool's faces inside the mesh. What is kept of a crossed triangle is
// bounded by its segments and by every other stretch of its edges, so each point there has just two neighbours.
#include "mesh/boolean/difference.h"

#include "mesh/boolean/bridges.h"

enum { UNKNOWN, KEPT, DROPPED };

// One of the two meshes.
typedef struct {
    const Mesh *mesh;
    int side, first_point; // in the crossings
    Slots *piercings;      // for each edge's name
    char *fate;            // for each vertex
} Operand;

// The outlines within one triangle.
typedef struct {
    int (*neighbours)[2];
    int *degree; // for each point; all are 0 between triangles
    IntList points;
} Outlines;

static Operand operand_new(Arena *arena, const Mesh *mesh, int side, int first_point, const MeshCrossings *crossings) {
    Operand operand = {mesh, side, first_point, NEW(arena, Slots, 3 * mesh->triangle_count),
                       NEW(arena, char, mesh->vertex_count)};
    const RadixItem *list = crossings->piercings[side].at;
    for (int first = 0, end, count = crossings->piercings[side].count; first < count; first = end) {
        end = keyed_run_end(list, first, count);
        operand.piercings[list[first].key] = (Slots){first, end};
    }
    return operand;
}

// Spreads from a triangle whose first corner's fate is known. Fate changes at each piercing.
static bool spread_fate(Arena *arena, Operand *operand, int start, bool *is_reached, IntList *waiting) {
    const Mesh *mesh = operand->mesh;
    PUSH(arena, *waiting, 3 * start);
    is_reached[start] = true;
    while (waiting->count) {
        int edge = waiting->at[--waiting->count];
        for (int k = 0; k < 3; k++, edge = next_corner(edge)) {
            Slots run = operand->piercings[edge_name(mesh, edge)];
            char here = operand->fate[mesh->corners[edge]], *there = &operand->fate[mesh->corners[next_corner(edge)]];
            char fate = (char)((run.end - run.first) % 2 ? KEPT + DROPPED - here : here);
            if (*there != UNKNOWN && *there != fate) return false;
            *there = fate;
            int twin = mesh->across[edge];
            if (twin < 0 || is_reached[twin / 3]) continue;
            is_reached[twin / 3] = true;
            PUSH(arena, *waiting, twin);
        }
    }
    return true;
}

static bool decide_fates(Arena *arena, Operand *operand, const RayTree *other) {
    const Mesh *mesh = operand->mesh;
    bool *is_reached = NEW(arena, bool, mesh->triangle_count);
    IntList waiting = {0};
    for (int t = 0; t < mesh->triangle_count; t++) {
        if (is_reached[t]) continue;
        bool is_inside = mesh_encloses(arena, other, corner_point(mesh, 3 * t));
        operand->fate[mesh->corners[3 * t]] = is_inside == (operand->side == 1) ? KEPT : DROPPED;
        if (!spread_fate(arena, operand, t, is_reached, &waiting)) return false;
    }
    return true;
}

static void link_points(Arena *arena, Outlines *outlines, int a, int b) {
    for (int i = 0; i < 2; i++) {
        int from = i ? b : a, *degree = &outlines->degree[from];
        if (!*degree) PUSH(arena, outlines->points, from);
        outlines->neighbours[from][(*degree)++ % 2] = i ? a : b;
    }
}

static void link_kept_stretches(Arena *arena, Outlines *outlines, const Operand *operand, const RadixItem *piercings,
                                int edge) {
    const int *corners = operand->mesh->corners, name = edge_name(operand->mesh, edge);
    const Slots run = operand->piercings[name];
    bool is_kept = operand->fate[corners[name]] == KEPT;
    for (int i = run.first, from = operand->first_point + corners[name]; i <= run.end; i++, is_kept = !is_kept) {
        int to = i < run.end ? piercings[i].item : operand->first_point + corners[next_corner(name)];
        if (is_kept) link_points(arena, outlines, from, to);
        from = to;
    }
}

static bool trace_loops(Arena *arena, Outlines *outlines, VertexLoops *loops) {
    for (int i = 0; i < outlines->points.count; i++)
        if (outlines->degree[outlines->points.at[i]] != 2) return false;
    for (int i = 0; i < outlines->points.count; i++) {
        IntList loop = {0};
        for (int point = outlines->points.at[i], before = -1; outlines->degree[point];) {
            outlines->degree[point] = 0;
            PUSH(arena, loop, point);
            int next = outlines->neighbours[point][outlines->neighbours[point][0] == before];
            before = point, point = next;
        }
        if (loop.count >= 3) PUSH(arena, *loops, loop);
    }
    return true;
}

static oc_status add_whole(const Task *task, const Operand *operand, int triangle, Soup *soup) {
    const int *corners = operand->mesh->corners + 3 * triangle;
    if (operand->fate[corners[0]] != KEPT) return OC_OK;
    for (int k = 0; k < 3; k++)
        TRY(soup_add_corner(task, soup, operand->first_point + corners[k], soup->vertices.count));
    return soup_end_face(task, soup);
}

static oc_status add_kept_faces(const Task *task, const Operand *operand, const MeshCrossings *crossings, Soup *soup,
                                int64_t *work_left, bool *is_decided) {
    const int count = crossings->segments.count, points = crossings->points.count;
    RadixItem *segments = NEW(task->arena, RadixItem, count);
    for (int i = 0; i < count; i++)
        segments[i] = (RadixItem){(uint64_t)crossings->segments.at[i].triangles[operand->side], i};
    sort_keyed(segments, NEW(task->arena, RadixItem, count), count);
    Outlines outlines = {arena_alloc(task->arena, (size_t)points, sizeof(int[2])), NEW(task->arena, int, points), {0}};
    Task face = task_scratch(task);
    for (int t = 0, next = 0; t < operand->mesh->triangle_count; t++) {
        if (next == count || segments[next].key != (uint64_t)t) {
            TRY(add_whole(task, operand, t, soup));
            continue;
        }
        arena_clear(face.arena);
        outlines.points = (IntList){0};
        for (; next < count && segments[next].key == (uint64_t)t; next++) {
            const int *ends = crossings->segments.at[segments[next].item].ends;
            link_points(face.arena, &outlines, ends[0], ends[1]);
        }
        for (int edge = 3 * t; edge < 3 * t + 3; edge++)
            link_kept_stretches(face.arena, &outlines, operand, crossings->piercings[operand->side].at, edge);
        VertexLoops loops = {0};
        *is_decided = trace_loops(face.arena, &outlines, &loops);
        if (!*is_decided) break;
        TRY(soup_add_loops(&face, soup, &loops, triangle_normal(operand->mesh, t), work_left));
    }
    return OC_OK;
}

static bool is_closed(const Mesh *mesh) {
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (mesh->across[edge] < 0) return false;
    return true;
}

// Copies the soup's triangles, with only the vertices that they use.
static Mesh compact_mesh(const Task *task, Arena *scratch, const Soup *soup) {
    int *number = NEW(scratch, int, soup->vertices.count), *corners = NEW(task->arena, int, soup->corners.count);
    Points vertices = {0};
    for (int c = 0; c < soup->corners.count; c++) {
        int v = soup->corners.at[c];
        if (!number[v]) {
            PUSH(task->arena, vertices, soup->vertices.at[v]);
            number[v] = vertices.count;
        }
        corners[c] = number[v] - 1;
    }
    Mesh mesh = {vertices.at, corners, NULL, vertices.count, soup->corners.count / 3};
    mesh_connect(task, &mesh);
    return mesh;
}

oc_status mesh_difference(const Task *task, const Mesh *mesh, const Mesh *tool, int64_t *work_left, Mesh *rest,
                          bool *is_decided) {
    Task work = task_scratch(task);
    const RayTree tool_tree = ray_tree_new(work.arena, tool);
    MeshCrossings crossings;
    *is_decided = find_crossings(&work, mesh, &tool_tree, work_left, &crossings);
    Soup soup = soup_new(&work);
    soup.vertices.at = crossings.points.at, soup.vertices.count = crossings.points.count;
    for (int side = 0, sides = is_closed(mesh) ? 2 : 1; side < sides && *is_decided; side++) {
        Operand operand = operand_new(work.arena, side ? tool : mesh, side, side * mesh->vertex_count, &crossings);
        const RayTree other = side ? ray_tree_new(work.arena, mesh) : tool_tree;
        *is_decided = decide_fates(work.arena, &operand, &other);
        if (*is_decided) TRY(add_kept_faces(&work, &operand, &crossings, &soup, work_left, is_decided));
    }
    *is_decided &= *work_left >= 0;
    if (*is_decided) {
        TRY(soup_cut_polygons(&work, &soup));
        *rest = compact_mesh(task, work.arena, &soup);
    }
    arena_free(work.arena);
    return OC_OK;
}
