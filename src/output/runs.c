// Cuts a toolpath at its travels.
#include "output/runs.h"

Runs find_runs(Arena *arena, const Toolpath *toolpath) {
    const Move *moves = toolpath->moves.at;
    int count = toolpath->moves.count, paths = 0;
    Runs runs = {0};
    for (int i = 1; i < count; i++) {
        if (moves[i].role == OC_ROLE_TRAVEL) continue;
        Run run = {.first = i, .path = paths, .only_skirt = true};
        for (; i < count && moves[i].role != OC_ROLE_TRAVEL; i++) run.only_skirt &= moves[i].role == OC_ROLE_SKIRT;
        run.last = i - 1;
        paths += !run.only_skirt;
        PUSH(arena, runs, run);
    }
    return runs;
}

int *number_paths(Arena *arena, const Toolpath *toolpath) {
    Runs runs = find_runs(arena, toolpath);
    int *numbers = NEW(arena, int, toolpath->moves.count), move = 0, path = 0;
    for (int r = 0; r < runs.count; r++) {
        if (runs.at[r].only_skirt) continue;
        path = runs.at[r].path;
        while (move <= runs.at[r].last) numbers[move++] = path;
    }
    while (move < toolpath->moves.count) numbers[move++] = path;
    return numbers;
}
