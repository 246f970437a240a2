// A base is a flat fill within the wall's own contours. So it follows a wall that leans, and needs no face to lie on.
#include "beads/fill/flat.h"
#include "beads/fill/stages.h"

// A wall that moves this many bead widths from one layer to the next shifts the rings enough by itself.
static const double LEANING_STEP = 0.1;

typedef struct {
    const Settings *settings;
    Element *list;
    IntList *contours; // for each layer
    Box *boxes;        // around them
    int *owners;       // for each element, the one that now prints it
} Base;

static int layer_variant(const Base *base, int layer) {
    if (layer == 0 || base->contours[layer - 1].count == 0) return layer;
    Vec3 growth = vec_sub(box_size(base->boxes[layer]), box_size(base->boxes[layer - 1]));
    return fabs(growth.x + growth.y) / 4 > LEANING_STEP * base->settings->bead_width ? 2 * layer : layer;
}

static void fill_layer(const Task *worker, Arena *scratch, int layer, void *data) {
    const Base *base = data;
    const Settings *settings = base->settings;
    const IntList *contours = &base->contours[layer];
    if (contours->count == 0) return;
    Element *outlines = NEW(scratch, Element, contours->count);
    for (int i = 0; i < contours->count; i++) outlines[i] = base->list[contours->at[i]];
    FlatFill fill = {settings->bead_width, wall_inset(settings), settings->tolerance * settings->bead_width,
                     OC_ROLE_BASE, layer_variant(base, layer)};
    const int *owners = fill_flat(worker, outlines, contours->count, fill);
    for (int i = 0; i < contours->count; i++) {
        base->list[contours->at[i]] = outlines[i];
        base->owners[contours->at[i]] = contours->at[owners[i]];
    }
}

// The wall around a hole is now part of the outer wall's line, which takes over its links.
static void merge_holes(const Task *task, Arena *scratch, Elements *elements, const int *owners) {
    bool *merged = NEW(scratch, bool, elements->list.count);
    for (int e = 0; e < elements->list.count; e++) merged[e] = owners[e] != e;
    for (int i = 0; i < elements->links.count; i++) {
        SurfaceLink *link = &elements->links.at[i];
        *link = (SurfaceLink){owners[link->lower], owners[link->upper]};
    }
    elements_remove(task, elements, merged);
}

static void warn_of_open_layers(const Task *task, const IntList *contours, int layers) {
    int closed = 0;
    for (int layer = 0; layer < layers; layer++) closed += contours[layer].count > 0;
    if (closed < layers)
        task_warn(task, "open_base",
                  "%d of the %d base layers have no closed outline, so they get no floor; give the model a level, "
                  "closed foot, or set base_layers to 0",
                  layers - closed, layers);
}

void fill_base(const Task *task, const Settings *settings, Elements *elements) {
    Arena *scratch = arena_child(task->arena);
    int count = elements->list.count;
    int layers = min_int(elements->base_layers, elements->list.at[count - 1].layer + 1);
    Base base = {settings, elements->list.at, NEW(scratch, IntList, layers), NEW(scratch, Box, layers),
                 NEW(scratch, int, count)};
    for (int layer = 0; layer < layers; layer++) base.boxes[layer] = box_empty();
    for (int e = 0; e < count; e++) {
        base.owners[e] = e;
        int layer = base.list[e].layer;
        if (!base.list[e].closed || layer >= layers) continue;
        PUSH(scratch, base.contours[layer], e);
        base.boxes[layer] = box_join(base.boxes[layer], base.list[e].boxes[1]);
    }
    warn_of_open_layers(task, base.contours, layers);
    task_parallel(task, layers, fill_layer, &base);
    merge_holes(task, scratch, elements, base.owners);
    arena_free(scratch);
}
