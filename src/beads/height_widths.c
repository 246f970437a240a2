// Widens or narrows the wall's beads before they are ordered, so that the order allows for them.
#include "beads/height_widths.h"

#include "printer/by_height.h"

void widen_by_height(const Task *task, const Settings *settings, Elements *elements) {
    if (!*settings->by_height) return;
    Task scratch = task_scratch(task);
    HeightBands bands = height_bands(&scratch, settings);
    const BeadPoint *kept = NULL;
    for (int e = 0; e < elements->list.count; e++) {
        Element *element = &elements->list.at[e];
        bool changed = false;
        for (BeadPoint *point = element->points; point < element->points + element->count; point++) {
            double width = settings_at(&bands, point->tip.z)->bead_width;
            if (point->role != OC_ROLE_WALL || width == settings->bead_width) continue;
            if (element->as_drawn) {
                kept = kept ? kept : point;
                continue;
            }
            point->width *= (float)(width / settings->bead_width);
            changed = true;
        }
        if (changed) element_measure(task->arena, element);
    }
    arena_free(scratch.arena);
    if (!kept) return;
    task_warn(task, "width_as_drawn",
              "The wall at Z %.1f is printed as thick as it is drawn, so the bead_width in by_height does not change "
              "it. Print only its outer surface, or change flow by height instead.",
              kept->tip.z);
    task_remedy(task, "Print the outer surface", "modelled_wall=outer");
    task_place(task, kept->tip.x, kept->tip.y, kept->tip.z);
}
