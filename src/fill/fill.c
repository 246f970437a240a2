// The base comes first, so that the fill of a low slope can border it.
#include "fill/fill.h"

#include "fill/stages.h"

oc_status fill_surface(const Task *task, const LayerField *field, const Settings *settings, Elements *elements) {
    (void)field;
    if (elements->list.count == 0) return OC_OK;
    if (settings->base_layers > 0) fill_base(task, settings, elements);
    return OC_OK;
}
