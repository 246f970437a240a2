// A support that stands there from the start breaks no path, but it may be in the nozzle's way. So the spots are
// shared among stages, each with a moment to set its supports in. A stage's supports are cones under its spots, cut
// down to the room that this moment leaves.
#include "support/pieces.h"

#include "base/sets.h"

static const double NEARLY_ALL = 0.97;
static const double CAP_RADIUS = 0.5;      // bead widths of level top around a spot
static const double ROUNDING = 2;          // bead widths: the radius of the smallest notch or pit that is left
static const double PIECE_APART = 1.1;     // bead widths between the beads of two stages
static const double LEFT_FOR_LATER = 0.85; // bead widths around a later stage's spots, so that it can get under them
enum { MAX_ROUNDS = 64, WAITING = -1, GIVEN_UP = -2 };

typedef struct {
    const Need *need;
    const HeightMap *room;
    const Settings *settings;
    int *stage;     // for each spot; or WAITING or GIVEN_UP
    IntList firsts; // for each stage, the bead before which it is set in
} Staging;

// What supports could carry that are set in before one bead.
typedef struct {
    int first;
    bool *carried;      // for each spot that is waiting
    double *carried_mm; // for each place
} Moment;

static HeightMap room_from(const Task *task, const Staging *staging, int first) {
    HeightMap room = *staging->room;
    room.z = COPY(task->arena, float, room.z, height_map_nodes(&room));
    keep_clear_of_nozzle(task, &staging->need->beads, first, staging->settings, &room);
    return room;
}

static Moment try_moment(const Task *task, const Staging *staging, int first) {
    const Need *need = staging->need;
    Moment moment = {first, NEW(task->arena, bool, need->spots.count), NEW(task->arena, double, need->place_count)};
    Task scratch = task_scratch(task);
    HeightMap room = room_from(&scratch, staging, first);
    for (int i = 0; i < need->spots.count; i++) {
        moment.carried[i] = staging->stage[i] == WAITING && room_reaches(&room, &need->spots.at[i], staging->settings);
        if (moment.carried[i]) moment.carried_mm[need->place[i]] += need->spots.at[i].length;
    }
    arena_free(scratch.arena);
    return moment;
}

// The last stage's moment costs no pause, and the start of a path costs no break. Failing both, the print stops just
// before the spot.
static Moment choose_moment(const Task *task, const Staging *staging, int spot, int before, const double *waiting_mm) {
    const BeadMoves *beads = &staging->need->beads;
    int place = staging->need->place[spot], latest = max_int(before, staging->need->spots.at[spot].bead);
    Moment same = try_moment(task, staging, before);
    if (latest == before || same.carried_mm[place] >= NEARLY_ALL * waiting_mm[place]) return same;
    Moment last = try_moment(task, staging, latest);
    double enough = NEARLY_ALL * last.carried_mm[place] - staging->settings->bead_width;
    if (same.carried_mm[place] >= enough) return same;
    int start = latest;
    while (start > before && beads->at[start - 1] == beads->at[start] - 1) start--;
    if (start == before || start == latest) return last;
    Moment between = try_moment(task, staging, start);
    return between.carried_mm[place] >= enough ? between : last;
}

// Stages the place of the first spot that waits, and any other that the same moment serves. Of these places, only
// spots that are out of reach because of their height wait on.
static void stage_next(const Task *task, Staging *staging, int spot) {
    const Need *need = staging->need;
    Task scratch = task_scratch(task);
    double *waiting_mm = NEW(scratch.arena, double, need->place_count);
    double *highest = NEW(scratch.arena, double, need->place_count);
    for (int i = spot; i < need->spots.count; i++)
        if (staging->stage[i] == WAITING) waiting_mm[need->place[i]] += need->spots.at[i].length;
    IntList *firsts = &staging->firsts;
    Moment moment =
        choose_moment(&scratch, staging, spot, firsts->count ? firsts->at[firsts->count - 1] : 0, waiting_mm);
    if (!firsts->count || firsts->at[firsts->count - 1] != moment.first) PUSH(task->arena, *firsts, moment.first);

    highest[need->place[spot]] = need->spots.at[spot].tip.z;
    for (int i = spot; i < need->spots.count; i++)
        if (moment.carried[i]) highest[need->place[i]] = max(highest[need->place[i]], need->spots.at[i].tip.z);
    for (int i = spot; i < need->spots.count; i++) {
        int place = need->place[i];
        bool served = place == need->place[spot] || moment.carried_mm[place] >= NEARLY_ALL * waiting_mm[place];
        if (!served || staging->stage[i] != WAITING) continue;
        if (moment.carried[i])
            staging->stage[i] = firsts->count - 1;
        else if (need->spots.at[i].tip.z <= highest[place])
            staging->stage[i] = GIVEN_UP;
    }
    arena_free(scratch.arena);
}

// `taken` is finite where earlier stages stand.
static HeightMap stage_top(const Task *task, const Staging *staging, int stage, const HeightMap *taken) {
    const Settings *settings = staging->settings;
    const Spots *spots = &staging->need->spots;
    HeightMap room = room_from(task, staging, staging->firsts.at[stage]);
    HeightMap top = height_map_like(task->arena, &room, 0), later = height_map_like(task->arena, &room, INFINITY);
    for (int i = 0; i < spots->count; i++) {
        int node = height_map_node(&top, spots->at[i].tip);
        double z = spot_underside(&spots->at[i]) - settings->support_gap * settings->layer_height;
        if (staging->stage[i] == stage) top.z[node] = (float)max(top.z[node], z);
        if (staging->stage[i] > stage) later.z[node] = 0;
    }
    keep_away(task, &later, LEFT_FOR_LATER * settings->bead_width, &room);
    keep_away(task, taken, PIECE_APART * settings->bead_width + room.cell, &room);
    double cap = max(CAP_RADIUS, wall_standoff(settings->overhang_limit)) * settings->bead_width + top.cell / 2;
    height_map_raise_cones(task->arena, &top, 0, cap, 1 / SUPPORT_DRAFT);
    height_map_close(task->arena, &top, ROUNDING * settings->bead_width);
    height_map_priority_flood(task->arena, &top);
    for (int node = 0; node < height_map_nodes(&top); node++) {
        double z = min(top.z[node], room.z[node]);
        top.z[node] = z >= settings->layer_height / 2 ? (float)z : 0;
    }
    return top;
}

// Joins the nodes that have height, the way that height_map_mesh does.
static int *join_nodes(Arena *arena, const HeightMap *top) {
    int *sets = sets_new(arena, height_map_nodes(top));
    for (int node = top->columns + 1; node < height_map_nodes(top); node++) {
        const int before[] = {node - 1, node - top->columns, node - top->columns - 1};
        for (int k = 0; k < COUNT_OF(before) && top->z[node] > 0; k++)
            if (top->z[before[k]] > 0) sets_join(sets, node, before[k]);
    }
    return sets;
}

// Adds a piece for each island of the stage's top that carries a spot, and marks its ground as taken.
static void cut_out_pieces(const Task *task, Arena *scratch, const Staging *staging, int stage, const HeightMap *top,
                           HeightMap *taken, Pieces *pieces) {
    const Spots *spots = &staging->need->spots;
    int *sets = join_nodes(scratch, top), *number = NEW(scratch, int, height_map_nodes(top)); // of the piece, from 1
    int first = pieces->count;
    for (int i = 0; i < spots->count; i++) {
        int node = staging->stage[i] == stage ? carrying_node(top, &spots->at[i], staging->settings) : -1;
        if (node < 0) continue;
        int *own = &number[sets_find(sets, node)];
        if (*own) continue;
        PUSH(task->arena, *pieces, (Piece){.first_bead = staging->firsts.at[stage]});
        *own = pieces->count;
    }
    if (pieces->count == first) return;
    Box *boxes = NEW(scratch, Box, pieces->count);
    for (int p = first; p < pieces->count; p++) boxes[p] = box_empty();
    for (int node = 0; node < height_map_nodes(top); node++) {
        int own = number[node] = number[sets_find(sets, node)];
        if (own) boxes[own - 1] = box_add(boxes[own - 1], height_map_point(top, node));
    }
    double margin = top->cell * (2 + ceil(staging->settings->bead_width / top->cell));
    for (int p = first; p < pieces->count; p++)
        pieces->at[p].top = height_map_new(task->arena, boxes[p], margin, top->cell, 0);
    for (int node = 0; node < height_map_nodes(top); node++) {
        if (!number[node]) continue;
        HeightMap *own = &pieces->at[number[node] - 1].top;
        own->z[height_map_node(own, height_map_point(top, node))] = top->z[node];
        taken->z[node] = 0;
    }
}

Pieces shape_pieces(const Task *task, const Need *need, const HeightMap *room, const Settings *settings) {
    Staging staging = {need, room, settings, NEW(task->arena, int, need->spots.count), {0}};
    for (int i = 0; i < need->spots.count; i++) staging.stage[i] = need->blocked[i] ? GIVEN_UP : WAITING;
    for (int i = 0, round = 0; i < need->spots.count && round < MAX_ROUNDS; i++) {
        if (staging.stage[i] != WAITING) continue;
        stage_next(task, &staging, i);
        task_poll(task);
        round++;
    }
    Pieces pieces = {0};
    HeightMap taken = height_map_like(task->arena, room, INFINITY);
    for (int stage = 0; stage < staging.firsts.count; stage++) {
        Task scratch = task_scratch(task);
        HeightMap top = stage_top(&scratch, &staging, stage, &taken);
        cut_out_pieces(task, scratch.arena, &staging, stage, &top, &taken, &pieces);
        arena_free(scratch.arena);
    }
    return pieces;
}

// A piece's top is for the centres of beads, so the solid reaches nearly to their edges.
static Mesh piece_surface(const Task *task, const Piece *piece, const Settings *settings) {
    const HeightMap *top = &piece->top;
    Box box = {height_map_point(top, 0), height_map_point(top, height_map_nodes(top) - 1)};
    HeightMap solid = height_map_new(task->arena, box, 0, 2 * top->cell, 0);
    for (int node = 0; node < height_map_nodes(&solid); node++) {
        int highest = height_map_highest_near(top, height_map_point(&solid, node), settings->bead_width / 3);
        if (highest >= 0) solid.z[node] = top->z[highest];
    }
    return height_map_mesh(task, &solid, 0);
}

Mesh pieces_body(const Task *task, const Pieces *pieces, const Settings *settings) {
    LIST(Vec3) vertices = {0};
    IntList corners = {0};
    for (int p = 0; p < pieces->count; p++) {
        Task scratch = task_scratch(task);
        Mesh top = piece_surface(&scratch, &pieces->at[p], settings);
        int base = vertices.count, *below = NEW(scratch.arena, int, top.vertex_count);
        for (int v = 0; v < top.vertex_count; v++) PUSH(task->arena, vertices, top.vertices[v]);
        for (int v = 0; v < top.vertex_count; v++) {
            below[v] = top.vertices[v].z > 0 ? vertices.count : base + v;
            if (top.vertices[v].z > 0) PUSH(task->arena, vertices, (Vec3){top.vertices[v].x, top.vertices[v].y, 0});
        }
        for (int c = 0; c < 3 * top.triangle_count; c++) PUSH(task->arena, corners, base + top.corners[c]);
        for (int c = 3 * top.triangle_count - 1; c >= 0; c--) PUSH(task->arena, corners, below[top.corners[c]]);
        arena_free(scratch.arena);
    }
    return (Mesh){vertices.at, corners.at, NULL, vertices.count, corners.count / 3};
}
