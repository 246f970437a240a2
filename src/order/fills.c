// The graph orders whole elements, and its edges can only lead to a later one.
#include "order/fills.h"

#include "order/clearance.h"

// Returns the length of bead that goes. A fill leaves its wall and comes back beside that place, so the wall closes up.
static double remove_fill(Arena *arena, Element *element) {
    BeadPoints wall = {0};
    for (int i = 0; i + element->closed < element->count; i++)
        if (element->points[i].role != OC_ROLE_FILL) PUSH(arena, wall, element->points[i]);
    if (wall.count < 2) return 0;
    BeadPoint first = wall.at[0];
    if (element->closed) PUSH(arena, wall, first);
    double before = element->length;
    element->points = wall.at, element->count = wall.count, element->one_way = false;
    element_measure(arena, element);
    return before - element->length;
}

void fit_fills_to_order(const Task *task, const Settings *settings, Elements *elements) {
    Arena *scratch = arena_child(task->arena);
    Clearance clearance = clearance_exact(settings);
    clearance.height_margin = settings->layer_height; // as far as a soft bead gives way
    double *keys = NEW(scratch, double, elements->list.count), lost_mm = 0;
    Vec3 lost_at = {0};
    for (int e = 0; e < elements->list.count; e++) {
        Element *element = &elements->list.at[e];
        double rise = fill_rise(element);
        // Where the surface folds over itself, a fill can lie over or under the very wall that it is part of.
        if (rise != 0 && obstructs(&clearance, element, element)) {
            lost_at = box_centre(element->boxes[1]);
            lost_mm += remove_fill(task->arena, element);
            rise = fill_rise(element);
        }
        keys[e] =
            atan(rise) / 4; // one that climbs must follow the layer's other elements, and one that dips precede them
    }
    elements_sort_by(task, elements, keys);
    arena_free(scratch);
    if (lost_mm <= 0) return;
    task_warn(task, "bare_surface",
              "About %.0f mm² of nearly level surface is not printed: it folds over its own wall, where the nozzle "
              "cannot pass. Tilt the model, or open the fold.",
              ceil(lost_mm * settings->bead_width));
    task_place(task, lost_at.x, lost_at.y, lost_at.z);
}
