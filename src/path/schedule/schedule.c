// The steps that make a job of a toolpath, in order.
#include "path/schedule/steps.h"

// A resumed print follows the order that the pauses gave the failed one, and starts on a cartridge of its own.
static oc_status cut_toolpath(const Task *task, Arena *scratch, const Toolpath *planned, const Settings *settings,
                              const Drying *drying, Toolpath *paused) {
    PathPieces pieces = take_apart(scratch, planned);
    double standing_top = 0;
    TRY(pause_at_heights(task, scratch, settings, drying, &pieces));
    if (settings->resume_at > 0) TRY(leave_out_standing(task, scratch, settings, &pieces, &standing_top));
    if (settings->cartridge_ml > 0) TRY(pause_for_refills(task, scratch, settings, &pieces));
    TRY(put_together(task, scratch, &pieces, settings, paused));
    paused->resume_height = standing_top;
    if (standing_top > 0) paused->inserts.at[0].before_move = 0;
    return OC_OK;
}

oc_status pause_toolpath(const Task *task, const Toolpath *planned, const Settings *settings, const Drying *drying,
                         Toolpath *paused) {
    Toolpath result = *planned;
    oc_status status = OC_OK;
    if (planned->moves.count && (*settings->pause_at || settings->resume_at > 0 || settings->cartridge_ml > 0 ||
                                 (drying && drying->waits.count))) {
        Arena *scratch = arena_child(task->arena);
        status = cut_toolpath(task, scratch, planned, settings, drying, &result);
        arena_free(scratch);
    }
    *paused = result;
    return status;
}

oc_status schedule_toolpath(const Task *task, const Toolpath *planned, const Settings *settings, const Drying *drying,
                            Toolpath *timed) {
    TRY(pause_toolpath(task, planned, settings, drying, timed));
    *timed = pace_toolpath(task, timed, settings, drying);
    return OC_OK;
}

Settings settings_for_supports(const Settings *settings) {
    Settings own = *settings;
    own.pause_at = own.by_height = "";
    own.resume_at = own.cartridge_left = own.resume_part = 0;
    return own;
}
