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

// One that climbs must follow the layer's other elements, and one that dips precede them.
static void sort_by_rise(const Task *task, Elements *elements) {
    Arena *scratch = arena_child(task->arena);
    double *keys = NEW(scratch, double, elements->list.count);
    for (int e = 0; e < elements->list.count; e++) keys[e] = atan(fill_rise(&elements->list.at[e])) / 4;
    elements_sort_by(task, elements, keys);
    arena_free(scratch);
}

// A spiral is printed from its start, so one that only climbs, as through a lens, is never in its own way.
static bool only_climbs(const Element *spiral, double give) {
    double highest = -INFINITY;
    for (int i = 0; i < spiral->count; i++) {
        if (spiral->points[i].tip.z < highest - give) return false;
        highest = max(highest, spiral->points[i].tip.z);
    }
    return spiral->one_way;
}

// Where the surface folds over itself, a fill can lie over or under its own wall, or both over and under another fill.
static bool fits_no_order(const Elements *elements, int index, const Settings *settings) {
    const Element *list = elements->list.at, *filled = &list[index];
    Clearance clearance = clearance_exact(settings);
    int end = elements_first_of_layer(elements, filled->layer + 1);
    for (int e = elements_first_of_layer(elements, filled->layer); e < end; e++) {
        clearance.height_margin = e == index && filled->closed ? settings->layer_height
                                                               : give_under_retrace(settings, &list[max_int(e, index)]);
        if (e == index && only_climbs(filled, clearance.height_margin)) continue;
        if (obstructs(&clearance, &list[min_int(e, index)], &list[max_int(e, index)])) return true;
    }
    return false;
}

void fit_fills_to_order(const Task *task, const Settings *settings, Elements *elements) {
    sort_by_rise(task, elements);
    double lost_mm = 0;
    Vec3 lost_at = {0};
    for (int e = 0; e < elements->list.count; e++) {
        Element *element = &elements->list.at[e];
        if (fill_rise(element) == 0 || !fits_no_order(elements, e, settings)) continue;
        lost_at = box_centre(element->boxes[1]);
        lost_mm += remove_fill(task->arena, element);
    }
    if (lost_mm <= 0) return;
    task_warn(task, "bare_surface",
              "About %.0f mm² of nearly level surface is not printed: it folds over its own wall, where the nozzle "
              "cannot pass. Tilt the model, or open the fold.",
              ceil(lost_mm * settings->bead_width));
    task_place(task, lost_at.x, lost_at.y, lost_at.z);
}
