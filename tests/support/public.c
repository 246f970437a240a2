#include "support/public.h"

#include <string.h>

bool gather(void *gathered, const void *bytes, size_t size) {
    Gathered *into = gathered;
    RESERVE(into->arena, into->bytes, into->bytes.count + (long)size + 1);
    memcpy(into->bytes.at + into->bytes.count, bytes, size);
    into->bytes.count += (int)size;
    into->bytes.at[into->bytes.count] = '\0';
    return true;
}

oc_status model_from_mesh(oc_context *context, const Mesh *mesh, oc_model **model) {
    return oc_model_from_arrays(context, (const double *)mesh->vertices, (size_t)mesh->vertex_count,
                                (const uint32_t *)mesh->corners, (size_t)mesh->triangle_count, model);
}
