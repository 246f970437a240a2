// The checks that every format shares.
#include "mesh/formats/soup.h"

enum { POLL_EVERY = 65536 };

Soup soup_new(const Task *task) { return (Soup){.arena = arena_child(task->arena), .plate = 1}; }

oc_status check_model_counts(const Task *task, uint64_t vertex_count, uint64_t triangle_count) {
    if (triangle_count > MAX_TRIANGLES)
        return FAIL(task, OC_ERROR_LIMIT, "the model is past the limit of %d triangles; simplify it", MAX_TRIANGLES);
    if (vertex_count > MAX_VERTICES)
        return FAIL(task, OC_ERROR_LIMIT, "the model is past the limit of %d vertices; simplify it", MAX_VERTICES);
    return OC_OK;
}

oc_status check_model_point(const Task *task, Vec3 p) {
    if (!isfinite(p.x) || !isfinite(p.y) || !isfinite(p.z))
        return FAIL(task, OC_ERROR_FORMAT, "a coordinate is NaN or infinite; mend the model and export it again");
    if (max(fabs(p.x), max(fabs(p.y), fabs(p.z))) > MAX_COORDINATE)
        return FAIL(task, OC_ERROR_LIMIT, "a coordinate is past the limit of %g; move the model to the origin",
                    MAX_COORDINATE);
    return OC_OK;
}

oc_status soup_add_vertex(const Task *task, Soup *soup, Vec3 p) {
    TRY(check_model_point(task, p));
    TRY(check_model_counts(task, (uint64_t)soup->vertices.count + 1, 0));
    PUSH(soup->arena, soup->vertices, p);
    if (soup->vertices.count % POLL_EVERY == 0) task_poll(task);
    return OC_OK;
}

oc_status soup_add_corner(const Task *task, Soup *soup, int64_t vertex, int64_t vertex_count) {
    if (vertex < 0 || vertex >= vertex_count)
        return FAIL(task, OC_ERROR_FORMAT, "a face has the index %lld, but there are %lld vertices; export it again",
                    (long long)vertex, (long long)vertex_count);
    if (soup->face.count == MAX_POLYGON_CORNERS)
        return FAIL(task, OC_ERROR_LIMIT, "a face is past the limit of %d corners; export the model as triangles",
                    MAX_POLYGON_CORNERS);
    PUSH(soup->arena, soup->face, (int)vertex);
    return OC_OK;
}

oc_status soup_end_face(const Task *task, Soup *soup) {
    int count = soup->face.count;
    soup->face.count = 0;
    if (count < 3) return OC_OK;
    soup->triangle_count += count - 2;
    TRY(check_model_counts(task, 0, (uint64_t)soup->triangle_count));
    IntList *list = count == 3 ? &soup->corners : &soup->polygons;
    RESERVE(soup->arena, *list, (long)list->count + count + 1);
    if (count > 3) list->at[list->count++] = count;
    for (int i = 0; i < count; i++) list->at[list->count++] = soup->face.at[i];
    if (soup->triangle_count % POLL_EVERY == 0) task_poll(task);
    return OC_OK;
}

oc_status soup_add_mesh(const Task *task, Soup *soup, const Mesh *mesh) {
    const int base = soup->vertices.count;
    for (int v = 0; v < mesh->vertex_count; v++) TRY(soup_add_vertex(task, soup, mesh->vertices[v]));
    for (int c = 0; c < 3 * mesh->triangle_count; c++) {
        TRY(soup_add_corner(task, soup, base + mesh->corners[c], soup->vertices.count));
        if (c % 3 == 2) TRY(soup_end_face(task, soup));
    }
    return OC_OK;
}
