// Widens the beads of a wall that leans.
#include "beads/widen.h"

static void widen_element(const Task *worker, const Settings *settings, Element *element) {
    for (int i = 0; i < element->count; i++) {
        BeadPoint *point = &element->points[i];
        // Square to a leaning wall, a bead measures its width times the cosine of the lean.
        double cosine = sqrt(max(0, 1 - square(point->lean)));
        if (point->role == OC_ROLE_WALL) point->width /= (float)max(cosine, 1 / settings->max_widening);
    }
    element_measure(worker->arena, element);
}

oc_status shape_walls(const Task *task, const Settings *settings, Elements *elements) {
    for (int e = 0; settings->even_thickness && e < elements->list.count; e++)
        widen_element(task, settings, &elements->list.at[e]);
    return OC_OK;
}
