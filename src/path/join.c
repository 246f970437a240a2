// Decides where a patch spirals and where it steps, then traces it.
#include "path/join.h"

#include "path/face.h"
#include "path/nearby.h"
#include "path/seam.h"
#include "path/trace.h"

#include <assert.h>

// Contours blend only if each lies within this many bead widths of the other all the way round.
static const double BLEND_WIDTHS = 1;

typedef struct {
    const Element *elements;
    const Cover *cover;
    const Settings *settings;
    int *rests_on, *carries; // for each element, how many
    Stop *stops;             // in printing order
    Path *paths;
    const Standing *standing;
} Joiner;

static bool stays_near(const Element *element, const Element *other, double reach) {
    int hint = 0, stretch = 0;
    // Each point that is near vouches for those within the rest of the reach.
    for (double arc = 0; arc < element->length;) {
        Nearest nearest = element_nearby(other, element_ahead(element, arc, &stretch).tip, hint, NEARBY_WIDTHS * reach);
        if (nearest.distance > reach) return false;
        hint = nearest.stretch;
        arc += max(reach - nearest.distance, reach / 2) * 2;
    }
    return true;
}

// Blending across a fork, a merge or a ledge would stray through the air.
static void test_blend(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker;
    const Joiner *joiner = data;
    Stop *stop = &joiner->stops[index];
    if (!stop->blends) return;
    const Element *lower = &joiner->elements[stop[-1].element], *upper = &joiner->elements[stop->element];
    double reach = BLEND_WIDTHS * joiner->settings->bead_width;
    stop->blends = lower->closed && upper->closed && !lower->rigid && !upper->rigid &&
                   upper->layer == lower->layer + 1 && joiner->carries[stop[-1].element] == 1 &&
                   joiner->rests_on[stop->element] == 1;
    if (!stop->blends) return;
    OuterFace below = face_of(scratch, lower, joiner->settings->bead_width);
    OuterFace above = face_of(scratch, upper, joiner->settings->bead_width);
    if (below.main >= 0 || above.main >= 0) reach = FACE_SHIFT * joiner->settings->bead_width;
    stop->blends = stays_near(&above.lap, &below.lap, reach) && stays_near(&below.lap, &above.lap, reach) &&
                   detours_line_up(&below, &above);
}

static bool keeps_seam(const Joiner *joiner, Stop stop) {
    double apart = arc_between(&joiner->elements[stop.element], stop.entry, stop.exit);
    return fabs(apart) <= SAME_SEAM_WIDTHS * joiner->settings->bead_width;
}

// Returns how many stops from the first make one spiral, or 1.
static int spiral_length(const Joiner *joiner, const Stop *stops, int count) {
    int blending = last_of_blend(stops, count, 0) + 1, length = 0;
    if (blending >= FREE_SPIRAL_CONTOURS) return blending;
    while (length < blending && keeps_seam(joiner, stops[length])) length++;
    return length >= 3 ? length : 1;
}

static void join_patch(const Task *worker, Arena *scratch, int patch, void *data) {
    const Joiner *joiner = data;
    Stop *stops = joiner->stops + joiner->cover->first[patch];
    int count = joiner->cover->first[patch + 1] - joiner->cover->first[patch];
    choose_entries(scratch, joiner->standing, joiner->settings, stops, count);
    Pen pen = {.arena = worker->arena, .settings = joiner->settings, .elements = joiner->elements};
    long points = 0;
    for (int i = 0; i < count; i++) points += joiner->elements[stops[i].element].count;
    RESERVE(pen.arena, pen.moves, points + points / 32); // growing by steps would copy a long path several times
    for (int i = 0, length; i < count; i += length) {
        length = spiral_length(joiner, stops + i, count - i);
        assert(isfinite(stops[i].entry) && (length > 1 || isfinite(stops[i].exit)));
        if (length > 1)
            trace_spiral(&pen, stops + i, length);
        else
            trace_element(&pen, stops[i], i > 0, i + 1 < count);
    }
    pen.moves.capacity = 0; // the storage belongs to the worker's arena
    joiner->paths[patch] = (Path){.moves = pen.moves, .patch = patch};
}

Paths join_patches(const Task *task, const Graph *graph, const Standing *standing, const Settings *settings) {
    Arena *scratch = arena_child(task->arena);
    int count = graph->node_count;
    const Cover *cover = standing->cover;
    Joiner joiner = {standing->elements,
                     cover,
                     settings,
                     NEW(scratch, int, count),
                     NEW(scratch, int, count),
                     NEW(scratch, Stop, count),
                     NEW(task->arena, Path, cover->patch_count),
                     standing};
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.at[i];
        if (edge.kind == EDGE_STACK || edge.kind == EDGE_REST) joiner.carries[edge.from]++, joiner.rests_on[edge.to]++;
    }
    // A ramp that ran back over the one below would have no room at one end, and twice too much at the other.
    bool spirals = settings->spiral && settings->direction != DIRECTION_ALTERNATE;
    for (int patch = 0; patch < cover->patch_count; patch++)
        for (int i = cover->first[patch]; i < cover->first[patch + 1]; i++)
            joiner.stops[i] = (Stop){.element = cover->order[i], .blends = spirals && i > cover->first[patch]};
    task_parallel(task, count, test_blend, &joiner);
    task_parallel(task, cover->patch_count, join_patch, &joiner);
    arena_free(scratch);
    return (Paths){joiner.paths, cover->patch_count, 0};
}
