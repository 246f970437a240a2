// The steps that finish the beads, in order.
#include "beads/beads.h"

#include "beads/fill/fill.h"
#include "beads/widen.h"

oc_status make_beads(const Task *task, const LayerField *field, const Settings *settings, Elements *elements) {
    TRY(slice_elements(task, field, settings, elements));
    TRY(fill_surface(task, field, settings, elements));
    return shape_walls(task, settings, elements);
}
