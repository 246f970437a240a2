// Under the shell the ribs stand close enough to carry any bead. Further down they lean together in pairs, again and
// again, so that a tall support is mostly air and yet no bead of it has to bridge.
#include "support/ribs.h"

#include "support/tour.h"

static const double RIB_PITCH = 1.4;    // bead widths: a bead between two ribs rests on both
static const double THINNEST_RIB = 0.3; // bead widths: any closer to its neighbour, and a rib has joined it
static const double SHORTEST_LOOP = 2;  // bead widths: anything less is a blob that would cost a path
static const double LEDGE_RADIUS = 0.8; // bead widths
static const double SNUG = 0.01;        // layers: a top that is exactly at a layer's height includes that layer
enum { MERGES = 3, PLUMB_LAYERS = 2 };

// Support layers lie lower than the shell's by the gap for the film, as far as the first can be that thin.
static double layer_top(int layer, const Settings *settings) {
    double first = max((1 - settings->support_gap) * settings->layer_height, settings->min_layer_height);
    return first + layer * settings->layer_height;
}

// Where the top is steep, each layer's wall rests on the one below. Returns the least height at which it is not, and
// so needs all the ribs.
static double lowest_ledge(Arena *scratch, const HeightMap *top, const Settings *settings) {
    HeightMap eroded = height_map_eroded(scratch, top, LEDGE_RADIUS * settings->bead_width);
    double drop = LEDGE_RADIUS / settings->overhang_limit * settings->layer_height, ledge = INFINITY, highest = 0;
    for (int node = 0; node < height_map_nodes(top); node++) {
        highest = max(highest, top->z[node]);
        if (eroded.z[node] > 0 && top->z[node] - eroded.z[node] < drop) ledge = min(ledge, top->z[node]);
    }
    return min(ledge, highest);
}

// `depth` is how far the layer lies beneath the lowest ledge.
static Ribs ribs_at(Arena *arena, const HeightMap *top, double depth, const Settings *settings) {
    double width = settings->bead_width, pitch = RIB_PITCH * width;
    double lean = min(1, settings->overhang_limit * width / settings->layer_height / 2);
    double shift = lean * max(0, depth - PLUMB_LAYERS * settings->layer_height);
    int merges = 0;
    for (; merges < MERGES && shift >= pitch; merges++) {
        shift -= pitch;
        pitch *= 2;
    }
    if (merges == MERGES) shift = 0;

    double lo = rib_across(height_map_point(top, 0)), hi = rib_across(height_map_point(top, height_map_nodes(top) - 1));
    Ribs ribs = {0};
    for (int pair = (int)floor((lo - hi) / 4 / pitch); pair * 4 * pitch <= hi - lo; pair++) {
        double trunk = (lo + hi) / 2 + 2 * pitch * pair, apart = pitch - shift;
        PUSH(arena, ribs, (Rib){trunk, width});
        if (apart >= THINNEST_RIB * width) PUSH(arena, ribs, (Rib){trunk + apart, min(apart, width)});
    }
    return ribs;
}

static EdgeLoops loops_at(Arena *arena, const Levels *levels, int layer, double cell, const Settings *settings) {
    Isolines lines = levels_trace(levels, layer, arena);
    EdgeLoops loops = {0};
    for (int i = 0; i < lines.count; i++) {
        EdgeLoop loop = {0};
        loop.at = height_map_smooth_loop(arena, &lines.at[i], cell, &loop.count);
        double length = 0;
        for (int k = 0; k < loop.count; k++) length += flat_distance(loop.at[k], loop.at[(k + 1) % loop.count]);
        if (length >= SHORTEST_LOOP * settings->bead_width) PUSH(arena, loops, loop);
    }
    return loops;
}

// Returns the element from `first` up to `end` that a tour stands on, or -1.
static int element_beneath(const Elements *elements, int first, int end, const Element *upper, double width) {
    int best = -1;
    double nearest = width;
    for (int i = first; i < end; i++) {
        double distance = elements_approach(&elements->list.at[i], upper, width, 0).distance;
        if (distance >= nearest) continue;
        nearest = distance;
        best = i;
    }
    return best;
}

// `below` is where the elements of the layer beneath begin.
static void add_layer(const Task *task, Arena *scratch, const Tours *tours, int layer, int below,
                      const Settings *settings, Elements *elements) {
    for (int i = 0, end = elements->list.count; i < tours->count; i++) {
        int count = simplify_beads(scratch, tours->at[i].at, tours->at[i].count,
                                   2 * settings->tolerance * settings->bead_width);
        if (count < 3) continue;
        Element element = {.points = COPY(task->arena, BeadPoint, tours->at[i].at, count),
                           .count = count,
                           .layer = layer,
                           .closed = true,
                           .rigid = true};
        element_measure(task->arena, &element);
        int lower = element_beneath(elements, below, end, &element, settings->bead_width / 2);
        if (lower < 0 && layer > 0) continue;
        if (lower >= 0) PUSH(task->arena, elements->links, (SurfaceLink){lower, elements->list.count});
        PUSH(task->arena, elements->list, element);
    }
}

oc_status slice_piece(const Task *task, const Piece *piece, const Settings *settings, Elements *elements) {
    Task scratch = task_scratch(task);
    Mesh mesh = height_map_mesh(&scratch, &piece->top, 0);
    mesh_connect(&scratch, &mesh);
    double *values = NEW(scratch.arena, double, mesh.vertex_count), first = layer_top(0, settings);
    for (int v = 0; v < mesh.vertex_count; v++)
        values[v] = (mesh.vertices[v].z - first) / settings->layer_height + 0.5 + SNUG;
    Levels levels;
    TRY(levels_new(&scratch, &mesh, values, &levels));

    double ledge = lowest_ledge(scratch.arena, &piece->top, settings);
    Arena *room = arena_child(scratch.arena);
    for (int layer = 0, below = elements->list.count; layer < levels.level_count; layer++) {
        BeadPoint bead = {.tip = {0, 0, layer_top(layer, settings)},
                          .thickness = (float)(layer ? settings->layer_height : first),
                          .width = (float)settings->bead_width,
                          .role = OC_ROLE_SUPPORT};
        EdgeLoops loops = loops_at(room, &levels, layer, piece->top.cell, settings);
        Ribs ribs = ribs_at(room, &piece->top, ledge - bead.tip.z, settings);
        Tours tours = tour_region(room, &loops, &ribs, bead);
        int own = elements->list.count;
        add_layer(task, room, &tours, layer, below, settings, elements);
        below = own;
        arena_clear(room);
    }
    arena_free(scratch.arena);
    return OC_OK;
}
