// Widens the beads of a wall that leans.
#include "beads/widen.h"

static double widening(const Settings *settings, const BeadPoint *point) {
    // Square to a leaning wall, a bead measures its width times the cosine of the lean.
    double cosine = max(sqrt(max(0, 1 - square(point->lean))), 1e-6), share = settings->even_thickness ? 1 / cosine : 1;
    if (settings->hold_leaning)
        share = max(share, point->thickness * point->lean / cosine / (settings->overhang_limit * settings->bead_width));
    return min(share, settings->max_widening);
}

static void widen_element(const Task *task, const Settings *settings, Element *element) {
    bool changed = false;
    for (BeadPoint *point = element->points; point < element->points + element->count; point++) {
        double share = point->role == OC_ROLE_WALL ? widening(settings, point) : 1;
        point->width *= (float)share;
        changed |= share > 1;
    }
    if (changed) element_measure(task->arena, element);
}

oc_status shape_walls(const Task *task, const Settings *settings, Elements *elements) {
    for (int e = 0; (settings->even_thickness || settings->hold_leaning) && e < elements->list.count; e++) {
        // The beads of a fill, or of a base, lie beside those of its wall and leave them no room.
        Element *element = &elements->list.at[e];
        if (!element->as_drawn && (settings->even_thickness || !element->rigid)) widen_element(task, settings, element);
    }
    return OC_OK;
}
