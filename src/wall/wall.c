// The steps that shape the wall once it is sliced, in order.
#include "wall/wall.h"

#include "wall/beads.h"
#include "wall/starts.h"
#include "wall/texture.h"

static double widest_share(const Settings *settings) { return settings->even_thickness ? settings->max_widening : 1; }

static void widen_element(const Task *worker, const Settings *settings, Element *element) {
    for (int i = 0; i < element->count; i++) {
        BeadPoint *point = &element->points[i];
        // Square to a leaning wall, a bead measures its width times the cosine of the lean.
        double cosine = sqrt(most(0, 1 - square(point->lean)));
        if (point->role == OC_ROLE_WALL) point->width /= (float)most(cosine, 1 / settings->max_widening);
    }
    element_measure(worker->arena, element);
}

oc_status shape_walls(const Task *task, const Settings *settings, Elements *elements) {
    for (int e = 0; settings->even_thickness && e < elements->list.count; e++)
        widen_element(task, settings, &elements->list.at[e]);
    return OC_OK;
}

double wall_spread(const Settings *settings) {
    double side_by_side = (wall_thickness(settings) - settings->bead_width) / 2;
    double flow = settings->ease_length > 0 ? most(1, most(settings->ease_start_flow, settings->ease_end_flow)) : 1;
    return widest_share(settings) * (side_by_side + (flow - 1) * settings->bead_width / 2) + texture_reach(settings);
}

oc_status finish_paths(const Task *task, const Elements *elements, const Settings *settings, Paths *paths) {
    TRY(add_textures(task, elements, settings, paths));
    if (settings->wall_beads > 1) TRY(lay_side_by_side(task, elements, settings, paths));
    if (settings->prime_loops || settings->lead_in > 0 || settings->brim_loops) TRY(add_skirts(task, settings, paths));
    for (int i = 0; settings->ease_length > 0 && i < paths->count; i++) ease_path(task->arena, settings, &paths->at[i]);
    return OC_OK;
}
