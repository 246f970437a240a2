// A travel rises clear of everything on the bed, crosses, and comes down. Straight up and straight down are safe
// wherever the path's own end is, since the nozzle's outline never narrows with height.
#include "path/travel.h"

#include "base/limits.h"
#include "path/lift.h"
#include "printer/bed.h"

enum { MAX_DETOURS = 3 }; // corners of the no-go area

typedef struct {
    Arena *arena;
    const Settings *settings;
    Toolpath *toolpath;
    double highest; // of all material so far
    bool lifts;     // falling beads
    const Standing *standing;
} Traveller;

static double top_of(const Move *moves, int count) {
    double top = 0;
    for (int i = 0; i < count; i++)
        if (moves[i].role != OC_ROLE_TRAVEL) top = max(top, moves[i].tip.z);
    return top;
}

// Returns the height at which to cross from the nozzle's place to `to`.
static double clear_height(const Traveller *traveller, Vec3 to) {
    const Moves *moves = &traveller->toolpath->moves;
    double top = max(traveller->highest, to.z), ceiling = bed_ceiling(traveller->settings, to);
    if (moves->count) ceiling = min(ceiling, bed_ceiling(traveller->settings, moves->at[moves->count - 1].tip));
    return max(top, min(top + traveller->settings->travel_lift, ceiling));
}

static void travel_to(Traveller *traveller, Vec3 tip, int layer) {
    Moves *moves = &traveller->toolpath->moves;
    if (moves->count > 0 && vec_distance(moves->at[moves->count - 1].tip, tip) == 0) return;
    PUSH(traveller->arena, *moves,
         (Move){.tip = tip, .pace = 1, .element = -1, .layer = layer, .role = OC_ROLE_TRAVEL});
}

static void rise(Traveller *traveller, double height) {
    const Moves *moves = &traveller->toolpath->moves;
    Move last = moves->at[moves->count - 1];
    travel_to(traveller, (Vec3){last.tip.x, last.tip.y, max(height, last.tip.z)}, last.layer);
}

static void cross_to(Traveller *traveller, Vec3 tip, int layer) {
    const Moves *moves = &traveller->toolpath->moves;
    for (int i = 0; i < MAX_DETOURS; i++)
        travel_to(traveller, keep_out_detour(traveller->settings, moves->at[moves->count - 1].tip, tip), layer);
    travel_to(traveller, tip, layer);
}

static void add_path(Traveller *traveller, const Path *path) {
    Toolpath *toolpath = traveller->toolpath;
    Moves *moves = &toolpath->moves;
    if (path->insert)
        traveller->highest = max(traveller->highest, top_of(path->insert->material.at, path->insert->material.count));
    Move start = path->moves.at[0];
    Vec3 above = {start.tip.x, start.tip.y, clear_height(traveller, start.tip)};
    if (moves->count > 0)
        rise(traveller, above.z);
    else
        travel_to(traveller, above, start.layer);
    if (path->insert) {
        PUSH(traveller->arena, toolpath->inserts, *path->insert);
        toolpath->inserts.at[toolpath->inserts.count - 1].before_move = moves->count;
    }
    if (path->moves.count < 2) return;
    cross_to(traveller, above, start.layer);
    travel_to(traveller, start.tip, start.layer);
    int first = moves->count;
    if (traveller->lifts)
        append_lifted(traveller->arena, &path->moves, traveller->standing, traveller->settings, moves);
    else
        for (int i = 1; i < path->moves.count; i++) PUSH(traveller->arena, *moves, path->moves.at[i]);
    traveller->highest = max(traveller->highest, max(start.tip.z, top_of(moves->at + first, moves->count - first)));
}

static oc_status add_paths(const Task *task, const Paths *paths, const Standing *standing, const Settings *settings,
                           bool lifts, Toolpath *toolpath) {
    *toolpath = (Toolpath){0};
    double count = 0;
    for (int i = 0; i < paths->count; i++) count += paths->at[i].moves.count + 3;
    if (count > MAX_MOVES)
        return FAIL(task, OC_ERROR_LIMIT, "the print needs more than %d moves; raise tolerance or layer_height",
                    MAX_MOVES);
    RESERVE(task->arena, toolpath->moves, (long)(count + count / 64)); // lifting adds a few
    Traveller traveller = {task->arena, settings, toolpath, 0, lifts, standing};
    for (int i = 0; i < paths->count; i++)
        if (paths->at[i].moves.count > 1 || (paths->at[i].moves.count && paths->at[i].insert))
            add_path(&traveller, &paths->at[i]);
    if (toolpath->moves.count == 0)
        return FAIL(task, OC_ERROR_UNPRINTABLE,
                    "the model is too small for one bead; enlarge it with --scale or --height");
    rise(&traveller, clear_height(&traveller, toolpath->moves.at[toolpath->moves.count - 1].tip));
    return OC_OK;
}

oc_status connect_paths(const Task *task, const Paths *paths, const Standing *standing, const Settings *settings,
                        Toolpath *toolpath) {
    return add_paths(task, paths, standing, settings, true, toolpath);
}

oc_status connect_lifted_paths(const Task *task, const Paths *paths, const Settings *settings, Toolpath *toolpath) {
    return add_paths(task, paths, NULL, settings, false, toolpath);
}
