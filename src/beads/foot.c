#include "beads/foot.h"

void widen_feet(const Task *task, const Settings *settings, Elements *elements) {
    for (int e = 0; settings->foot_width > 1 && e < elements->list.count; e++) {
        Element *element = &elements->list.at[e];
        // The beads of a drawn wall, a fill or a base lie beside others, and have no room to grow.
        if (element->as_drawn || element->rigid) continue;
        for (BeadPoint *point = element->points; point < element->points + element->count; point++) {
            double up = settings->foot_height > 0 ? min(1, point->tip.z / settings->foot_height) : 0;
            if (point->role == OC_ROLE_WALL) point->width *= (float)mix(settings->foot_width, 1, up);
        }
        element_measure(task->arena, element);
    }
}
