// The steps that shape the wall once it is sliced, in order.
#include "path/finish/finish.h"

#include "path/finish/side_by_side.h"
#include "path/finish/starts.h"
#include "path/finish/texture.h"

static double widest_share(const Settings *settings) { return settings->even_thickness ? settings->max_widening : 1; }

double wall_spread(const Settings *settings) {
    double side_by_side = (wall_thickness(settings) - settings->bead_width) / 2;
    double flow = settings->ease_length > 0 ? max(1, max(settings->ease_start_flow, settings->ease_end_flow)) : 1;
    return widest_share(settings) * (side_by_side + (flow - 1) * settings->bead_width / 2) + texture_reach(settings);
}

oc_status finish_paths(const Task *task, const Elements *elements, const Settings *settings, Paths *paths) {
    TRY(add_textures(task, elements, settings, paths));
    if (settings->wall_beads > 1) TRY(lay_side_by_side(task, elements, settings, paths));
    if (settings->prime_loops || settings->lead_in > 0 || settings->brim_loops) TRY(add_skirts(task, settings, paths));
    for (int i = 0; settings->ease_length > 0 && i < paths->count; i++) ease_path(task->arena, settings, &paths->at[i]);
    return OC_OK;
}
