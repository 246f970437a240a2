// Pauses at heights. All that lies below a height is printed before its pause, even where the plan would finish one
// part before it begins the next; otherwise a colour would change on the first part alone.
//
// That is safe, since the print is divided between two layers, and no layer stands in the way of a later one.
// Bodies that the head can pass are each divided at a layer of their own.
#include "path/schedule/bodies.h"
#include "path/schedule/steps.h"
#include "printer/by_height.h"
#include "printer/nozzle.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_MESSAGE = 80 };

typedef LIST(Insert) PauseList;

static bool is_asked_for(const Insert *pause) { return strcmp(pause->cause, "pause_at") == 0; }

// Of two at one height, the timed wait comes first, so that the user is not kept waiting after they resume.
static int compare_pauses(const void *first, const void *second) {
    const Insert *a = first, *b = second;
    if (a->height != b->height) return a->height < b->height ? -1 : 1;
    return (a->seconds < b->seconds) - (a->seconds > b->seconds);
}

static oc_status list_pauses(const Task *task, const Settings *settings, const Drying *drying, PauseList *pauses) {
    Heights heights;
    TRY(read_pause_heights(task, settings, &heights));
    char message[LONGEST_MESSAGE];
    for (int i = 0; i < heights.count; i++) {
        snprintf(message, sizeof message, "Paused at %g mm", heights.at[i]);
        PUSH(task->arena, *pauses,
             (Insert){.message = arena_string(task->arena, message),
                      .cause = "pause_at",
                      .height = heights.at[i],
                      .prime_e = settings->pause_prime});
    }
    for (int i = 0; drying && i < drying->waits.count; i++) {
        DryingWait wait = drying->waits.at[i];
        if (wait.seconds <= 0) continue;
        snprintf(message, sizeof message, "Drying for %.3g min at %.1f mm", wait.seconds / 60, wait.height);
        PUSH(task->arena, *pauses,
             (Insert){.message = arena_string(task->arena, message),
                      .cause = "drying",
                      .height = wait.height,
                      .seconds = wait.seconds});
    }
    if (pauses->count) qsort(pauses->at, (size_t)pauses->count, sizeof *pauses->at, compare_pauses);
    return OC_OK;
}

// A support is set in before the first bead that needs it, and another order might need it sooner.
static bool awaits_support(const PathPieces *pieces) {
    for (int p = 0; p < pieces->count; p++) {
        const Insert *insert = pieces->at[p].insert;
        if (insert && insert->message && insert->material.count) return true;
    }
    return false;
}

// Returns for each piece the last layer that may come before the pause. `layer` is the first that passes the height.
static int *last_layers(Arena *arena, const PathPieces *pieces, double height, int layer, const Settings *settings) {
    PieceBodies bodies = find_bodies(arena, pieces, height, settings);
    double lowest = height, widest = settings->bead_width; // the lowest tip after the pause, and the widest bead
    for (int p = 0; p < pieces->count; p++) {
        const PathPiece *piece = &pieces->at[p];
        for (int i = 0, first = piece_first_above(piece, height, bodies.layers[p]); i < piece->count; i++) {
            widest = max(widest, piece->beads[i].width);
            if (i >= first) lowest = min(lowest, min(piece_from(piece, i).z, piece->beads[i].tip.z));
        }
    }
    Nozzle nozzle = nozzle_from_settings(settings);
    if (height - lowest > nozzle_clearance(&nozzle, bodies.gap, widest / 2))
        for (int p = 0; p < pieces->count; p++) bodies.layers[p] = layer;
    return bodies.layers;
}

// Moves to `done` what lies below the pause, and returns whether there was anything.
static bool take_below(Arena *arena, const Insert *pause, const int *layers, PathPieces *rest, PathPieces *done) {
    PathPieces above = {0};
    bool keeps_order = awaits_support(rest);
    int done_before = done->count;
    for (int p = 0, first_insert = 0; p < rest->count; p++) {
        PathPiece piece = rest->at[p];
        if (piece.insert) continue;
        int first = keeps_order && above.count ? 0 : piece_first_above(&piece, pause->height, layers[p]);
        PathPieces *list = first > 0 ? done : &above;
        for (; first_insert < p; first_insert++) PUSH(arena, *list, rest->at[first_insert]);
        first_insert++;
        if (first == 0 || first == piece.count) {
            PUSH(arena, *list, piece);
            continue;
        }
        PUSH(arena, *done, piece_cut(&piece, first, 0));
        if (above.count)
            PUSH(arena, above, insert_piece(arena, (Insert){.cause = pause->cause, .height = pause->height}));
        PUSH(arena, above, piece);
    }
    *rest = above;
    return done->count > done_before;
}

static oc_status refuse_height(const Task *task, double height, const char *why, double limit) {
    task_set_error(task, "pause_at has %g mm, but %s %.4g mm; give heights within the print", height, why, limit);
    task_remedy(task, "Print without pauses", "pause_at=");
    return OC_ERROR_USAGE;
}

static double first_bead_top(const PathPieces *pieces) {
    const PathPiece *piece = pieces->at;
    while (piece->insert) piece++;
    return piece->beads[0].tip.z;
}

oc_status pause_at_heights(const Task *task, Arena *scratch, const Settings *settings, const Drying *drying,
                           PathPieces *pieces) {
    PauseList pauses = {0};
    TRY(list_pauses(task, settings, drying, &pauses));
    PathPieces done = {0}, rest = *pieces;
    bool has_asked_pause = false; // since the last bead
    for (int i = 0; i < pauses.count; i++) {
        const Insert *pause = &pauses.at[i];
        int layer = first_layer_above(&rest, pause->height);
        if (layer == INT_MAX && is_asked_for(pause))
            return refuse_height(task, pause->height, "the print ends at", pieces_top(pieces));
        if (layer == INT_MAX) continue;
        const int *layers = last_layers(scratch, &rest, pause->height, layer, settings);
        if (take_below(scratch, pause, layers, &rest, &done)) has_asked_pause = false;
        if (!done.count && is_asked_for(pause))
            return refuse_height(task, pause->height, "the first layer reaches", first_bead_top(pieces));
        if (!done.count || (has_asked_pause && is_asked_for(pause))) continue;
        has_asked_pause |= is_asked_for(pause);
        PUSH(scratch, done, (PathPiece){.insert = pause});
    }
    for (int p = 0; p < rest.count; p++) PUSH(scratch, done, rest.at[p]);
    *pieces = done;
    return OC_OK;
}
