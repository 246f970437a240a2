// The base comes first, so that the fill of a low slope can border it.
#include "beads/fill/fill.h"

#include "beads/fill/stages.h"

oc_status fill_surface(const Task *task, const LayerField *field, const Settings *settings, Elements *elements) {
    if (elements->list.count == 0) return OC_OK;
    if (elements->base_layers > 0) fill_base(task, settings, elements);
    Arena *scratch = arena_child(task->arena);
    Slopes slopes = find_slopes(scratch, field, settings);
    if (slopes.list.count > 0) {
        Zones zones = clear_zones(task, scratch, &slopes, settings, elements);
        fill_zones(task, &slopes, &zones, settings, elements);
    }
    arena_free(scratch);
    return OC_OK;
}
