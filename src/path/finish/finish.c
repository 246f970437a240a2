// The steps that shape the wall once it is sliced, in order.
#include "path/finish/finish.h"

#include "path/finish/side_by_side.h"
#include "path/finish/starts.h"
#include "path/finish/texture.h"

oc_status finish_paths(const Task *task, const Elements *elements, const Standing *standing, const Settings *settings,
                       Paths *paths) {
    TRY(add_textures(task, elements, settings, paths));
    if (settings->wall_beads > 1) TRY(lay_side_by_side(task, elements, settings, paths));
    if (settings->prime_loops || settings->lead_in > 0 || settings->brim_loops) TRY(add_skirts(task, settings, paths));
    if (settings->ease_length > 0) ease_paths(task, standing, settings, paths);
    return OC_OK;
}
