// Flat layers.
#include "layers/field.h"

LayerField flat_layers(const Task *task, const Shell *shell, const Settings *settings) {
    const Mesh *surface = &shell->surface;
    LayerField field = {*surface, NEW(task->arena, double, surface->vertex_count), NULL, *shell};
    for (int v = 0; v < surface->vertex_count; v++) field.layer[v] = surface->vertices[v].z / settings->layer_height;
    return field;
}
