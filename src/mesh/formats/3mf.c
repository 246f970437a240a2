// 3MF: places a scene's objects. A few components can stand for billions of triangles, so all is counted first.
#include "base/sort.h"
#include "mesh/formats/formats.h"
#include "mesh/formats/scene.h"

#include <string.h>

// What an object comes to, with its components.
typedef struct {
    enum { UNSEEN, OPEN, COUNTED } state;
    int depth;
    uint64_t vertices, triangles, instances;
} Tally;

typedef struct {
    Build3mf scene;
    RadixItem *index; // of the objects
    Tally *tallies;   // for each object
    int *modified;    // for each stored triangle, the number of modifiers that it belongs to
    Soup *soup;
} Build;

bool is_3mf(Bytes bytes) { return bytes.size >= 4 && memcmp(bytes.at, "PK\3\4", 4) == 0; }

static oc_status index_objects(const Task *task, Build *build) {
    int count = build->scene.objects.count;
    build->index = NEW(task->arena, RadixItem, count);
    for (int i = 0; i < count; i++) build->index[i] = (RadixItem){build->scene.objects.at[i].key, i};
    sort_keyed(build->index, NEW(task->arena, RadixItem, count), count);
    for (int i = 1; i < count; i++)
        if (build->index[i].key == build->index[i - 1].key)
            return FAIL(task, OC_ERROR_FORMAT, "two objects have the id %u; export the model again",
                        (unsigned)build->index[i].key);
    return OC_OK;
}

// Returns the object's number, or -1.
static int find_object(const Build *build, uint64_t key) {
    for (int first = 0, end = build->scene.objects.count; first < end;) {
        int middle = (first + end) / 2;
        if (build->index[middle].key == key) return build->index[middle].item;
        if (build->index[middle].key < key)
            first = middle + 1;
        else
            end = middle;
    }
    return -1;
}

static void mark_modifiers(const Task *task, Build *build) {
    const Build3mf *scene = &build->scene;
    build->modified = NEW(task->arena, int, scene->store.triangle_count + 1);
    for (int i = 0; i < scene->modifiers.count; i++) {
        Modifier modifier = scene->modifiers.at[i];
        int number = find_object(build, modifier.key);
        if (number < 0) continue;
        Span triangles = scene->objects.at[number].triangles;
        if (modifier.first > modifier.last || modifier.last >= triangles.count) continue;
        build->modified[triangles.first + modifier.first]++;
        build->modified[triangles.first + modifier.last + 1]--;
        build->soup->left_out++;
    }
    for (int t = 0; t < scene->store.triangle_count; t++) build->modified[t + 1] += build->modified[t];
}

static oc_status fail_as_too_deep(const Task *task) {
    return FAIL(task, OC_ERROR_LIMIT, "components nest past the limit of %d deep; merge them", MAX_3MF_NESTING);
}

// Adds an instance, which has `level` objects around it, to `sum`.
static oc_status tally_instance(const Task *task, Build *build, uint64_t key, int level, Tally *sum) {
    int number = find_object(build, key);
    if (number < 0)
        return FAIL(task, OC_ERROR_FORMAT, "object %u is used, but not defined; export the model again", (unsigned)key);
    const SceneObject *object = &build->scene.objects.at[number];
    Tally *tally = &build->tallies[number];
    if (tally->state == OPEN)
        return FAIL(task, OC_ERROR_FORMAT, "object %u is a component of itself, in a cycle; export the model again",
                    (unsigned)key);
    if (level + tally->depth > MAX_3MF_NESTING) return fail_as_too_deep(task);
    if (tally->state == UNSEEN) {
        *tally = (Tally){OPEN, 0, (uint64_t)object->vertices.count, (uint64_t)object->triangles.count, 1};
        for (int i = 0; i < object->components.count; i++)
            TRY(tally_instance(task, build, build->scene.components.at[object->components.first + i].key, level + 1,
                               tally));
        tally->state = COUNTED;
    }
    sum->depth = max_int(sum->depth, tally->depth + 1);
    sum->vertices += tally->vertices, sum->triangles += tally->triangles, sum->instances += tally->instances;
    if (sum->instances > MAX_3MF_INSTANCES)
        return FAIL(task, OC_ERROR_LIMIT, "components multiply past the limit of %d instances; use fewer copies",
                    MAX_3MF_INSTANCES);
    return check_model_counts(task, sum->vertices, sum->triangles);
}

static oc_status place_mesh(const Task *task, const Build *build, const SceneObject *object,
                            const Transform *transform) {
    const Soup *store = &build->scene.store;
    Soup *soup = build->soup;
    int base = soup->vertices.count;
    for (int v = 0; v < object->vertices.count; v++)
        TRY(soup_add_vertex(task, soup, transform_point(transform, store->vertices.at[object->vertices.first + v])));
    for (int t = object->triangles.first; t < object->triangles.first + object->triangles.count; t++) {
        if (build->modified[t]) continue;
        for (int c = 3 * t; c < 3 * t + 3; c++)
            TRY(soup_add_corner(task, soup, base + store->corners.at[c], soup->vertices.count));
        TRY(soup_end_face(task, soup));
    }
    return OC_OK;
}

static oc_status place_instance(const Task *task, const Build *build, const Instance *instance,
                                const Transform *outer) {
    const SceneObject *object = &build->scene.objects.at[find_object(build, instance->key)];
    build->soup->left_out += object->is_left_out;
    if (object->is_left_out) return OC_OK;
    Transform transform = transform_then(&instance->transform, outer);
    TRY_AT(task, "object", (uint32_t)object->key, place_mesh(task, build, object, &transform));
    for (int i = 0; i < object->components.count; i++)
        TRY(place_instance(task, build, &build->scene.components.at[object->components.first + i], &transform));
    return OC_OK;
}

static oc_status read_scene(const Task *task, Package *package, void *scene) {
    return scene_read(task, package, scene);
}

oc_status read_3mf(const Task *task, Bytes bytes, Soup *soup) {
    soup->format = "3mf";
    soup->states_unit = true;
    Build build = {.soup = soup};
    const Build3mf *scene = &build.scene;
    TRY(package_use(task, bytes, read_scene, &build.scene));
    if (!scene->items.count)
        return FAIL(task, OC_ERROR_FORMAT,
                    "the 3MF has nothing printable on its build plate; export the model, not a sliced plate");
    TRY(index_objects(task, &build));
    build.tallies = NEW(task->arena, Tally, scene->objects.count);
    Tally total = {0};
    for (int i = 0; i < scene->items.count; i++) TRY(tally_instance(task, &build, scene->items.at[i].key, 0, &total));
    soup->left_out = scene->items_left_out;
    mark_modifiers(task, &build);
    Transform identity = transform_identity();
    for (int i = 0; i < scene->items.count; i++) TRY(place_instance(task, &build, &scene->items.at[i], &identity));
    return OC_OK;
}
