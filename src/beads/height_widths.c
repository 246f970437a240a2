// Widens or narrows the wall's beads before they are ordered, so that the order allows for them.
#include "beads/height_widths.h"

#include "printer/by_height.h"

void widen_by_height(const Task *task, const Settings *settings, Elements *elements) {
    if (!*settings->by_height) return;
    Task scratch = task_scratch(task);
    HeightBands bands = height_bands(&scratch, settings);
    for (int e = 0; e < elements->list.count; e++) {
        Element *element = &elements->list.at[e];
        bool changed = false;
        for (BeadPoint *point = element->points; point < element->points + element->count; point++) {
            double width = settings_at(&bands, point->tip.z)->bead_width;
            if (point->role != OC_ROLE_WALL || width == settings->bead_width) continue;
            point->width *= (float)(width / settings->bead_width);
            changed = true;
        }
        if (changed) element_measure(task->arena, element);
    }
    arena_free(scratch.arena);
}
