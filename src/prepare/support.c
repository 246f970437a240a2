// From the shell's paths to its overhangs and supports.
#include "prepare/support.h"

#include "prepare/headroom.h"

oc_status plan_supports(const Task *task, const LayerField *field, const Elements *elements, const Settings *settings,
                        Paths *paths, Supports *supports) {
    (void)field;
    *supports = (Supports){0};
    Task scratch = task_scratch(task);
    Need need = find_need(&scratch, elements, paths, settings);
    if (need.spots.count) {
        Relief room = room_under_shell(&scratch, &need, settings);
        for (int i = 0; i < need.spots.count; i++) need.blocked[i] = !room_reaches(&room, &need.spots.at[i], settings);
        list_overhangs(task, &need, settings, supports);
        warn_of_overhangs(task, supports, settings);
    }
    arena_free(scratch.arena);
    return OC_OK;
}
