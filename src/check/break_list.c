// Walks the paths as the replay counts them, so that there is one break fewer than there are paths.
#include "check/break_list.h"

#include "check/replay.h"

#include <stdio.h>

static int *number_patches(Arena *arena, const Cover *cover) {
    int *patches = NEW(arena, int, cover->first[cover->patch_count]);
    for (int patch = 0; patch < cover->patch_count; patch++)
        for (int turn = cover->first[patch]; turn < cover->first[patch + 1]; turn++)
            patches[cover->order[turn]] = patch;
    return patches;
}

// Returns the element that is printed nearest to a move, looking one way only; or -1.
static int element_near(const Moves *moves, int index, int step) {
    while (index >= 0 && index < moves->count && moves->at[index].element < 0) index += step;
    return index >= 0 && index < moves->count ? moves->at[index].element : -1;
}

static const Insert *pause_between(const Toolpath *toolpath, int end, int start) {
    for (int i = 0; i < toolpath->inserts.count; i++) {
        const Insert *insert = &toolpath->inserts.at[i];
        if ((insert->message || insert->cause) && insert->before_move > end && insert->before_move <= start)
            return insert;
    }
    return NULL;
}

static Break within_patch(Arena *arena, const Insert *pause, Vec3 at) {
    char message[MESSAGE_SIZE];
    snprintf(message, sizeof message, "At X %.0f, Y %.0f, Z %.1f, %s%s.", at.x, at.y, at.z,
             pause ? "the print pauses: " : "the wall is too thin for a bead to hold together",
             !pause           ? ""
             : pause->message ? pause->message
                              : "this part was left unfinished until then");
    return (Break){.cause = pause ? (pause->cause ? pause->cause : "support") : "thin",
                   .message = arena_string(arena, message),
                   .unit = ""};
}

Breaks list_breaks(const Task *task, const Toolpath *toolpath, const Cover *cover, const Breaks *between_patches,
                   const Settings *settings) {
    Arena *scratch = arena_child(task->arena);
    const Moves *moves = &toolpath->moves;
    const int *patches = number_patches(scratch, cover);
    Breaks breaks = {0};
    PathSpans paths = find_paths(scratch, moves, settings);
    for (int p = 1; p < paths.count; p++) {
        int end = paths.at[p - 1].last, start = paths.at[p].first;
        int before = element_near(moves, end, -1), after = element_near(moves, start, 1);
        const Insert *pause = pause_between(toolpath, end, start);
        bool was_cut = pause && !pause->message;
        Break found = !was_cut && before >= 0 && after >= 0 && patches[after] > patches[before]
                          ? between_patches->at[patches[after] - 1]
                          : within_patch(task->arena, pause, moves->at[end].tip);
        found.end = moves->at[end].tip;
        found.start = moves->at[start - 1].tip;
        PUSH(task->arena, breaks, found);
    }
    arena_free(scratch);
    return breaks;
}
