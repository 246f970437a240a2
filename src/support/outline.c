// The outline is an isoline of the distance from the supports' feet.
#include "support/outline.h"
#include "printer/job_settings.h"

static const double BESIDE = 1.1;     // bead widths from a support's outermost bead
static const double SHORTEST_ARC = 3; // bead widths
static const double UNDERPASS = 4;    // layers of room that the outline needs to pass under the shell

typedef struct {
    const Task *task;
    const HeightMap *room;
    const Settings *settings;
    Paths paths;
} Drawing;

static bool is_free(const Drawing *drawing, Vec3 p) {
    int node = height_map_node(drawing->room, p);
    return node >= 0 && drawing->room->z[node] >= UNDERPASS * drawing->settings->layer_height;
}

static void finish_arc(Drawing *drawing, Path *arc) {
    double length = 0;
    for (int i = 1; i < arc->moves.count; i++) length += flat_distance(arc->moves.at[i - 1].tip, arc->moves.at[i].tip);
    if (length >= SHORTEST_ARC * drawing->settings->bead_width) PUSH(drawing->task->arena, drawing->paths, *arc);
    arc->moves = (Moves){0};
}

static void draw_loop(Drawing *drawing, const Vec3 *points, int count) {
    const Settings *settings = drawing->settings;
    int start = 0;
    while (start < count && is_free(drawing, points[start])) start++;
    Path arc = {.patch = -1};
    for (int i = 0; i <= count; i++) {
        Vec3 p = points[(start + i) % count];
        Move move = {.tip = {p.x, p.y, first_layer_mm(settings)},
                     .width = (float)settings->bead_width,
                     .thickness = (float)first_layer_mm(settings),
                     .pace = 1,
                     .element = -1,
                     .role = OC_ROLE_SKIRT};
        if (is_free(drawing, p))
            PUSH(drawing->task->arena, arc.moves, move);
        else
            finish_arc(drawing, &arc);
    }
    finish_arc(drawing, &arc);
}

double outline_offset(const HeightMap *room, bool standing, const Settings *settings) {
    double nozzle = standing ? settings->nozzle_body_radius + settings->bead_width / 2 : 0;
    return max(BESIDE * settings->bead_width, nozzle) + 2 * room->cell;
}

Paths outline_pieces(const Task *task, const Pieces *pieces, const HeightMap *room, double offset,
                     const Settings *settings) {
    Task scratch = task_scratch(task);
    HeightMap nearness = height_map_like(scratch.arena, room, 0); // 1 at the feet, and 1/2 at the outline
    for (int p = 0; p < pieces->count; p++) {
        const HeightMap *top = &pieces->at[p].top;
        for (int node = 0; node < height_map_nodes(top); node++)
            if (top->z[node] > 0) nearness.z[height_map_node(&nearness, height_map_point(top, node))] = 1;
    }
    height_map_raise_cones(scratch.arena, &nearness, 0, 0, 0.5 / offset);
    Mesh mesh = height_map_mesh(&scratch, &nearness, 0.5);
    mesh_connect(&scratch, &mesh);
    double *values = NEW(scratch.arena, double, mesh.vertex_count);
    for (int v = 0; v < mesh.vertex_count; v++) values[v] = mesh.vertices[v].z;

    Drawing drawing = {task, room, settings, {0}};
    Levels levels;
    if (levels_new(&scratch, &mesh, values, &levels) == OC_OK && levels.level_count) {
        Isolines lines = levels_trace(&levels, 0, scratch.arena);
        for (int i = 0, count; i < lines.count; i++) {
            const Vec3 *points = height_map_smooth_loop(scratch.arena, &lines.at[i], room->cell, &count);
            if (lines.at[i].closed && count > 0) draw_loop(&drawing, points, count);
        }
    }
    arena_free(scratch.arena);
    return drawing.paths;
}
