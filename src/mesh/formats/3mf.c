// 3MF: puts together what stands on each plate, as the slicer that saved it would. A few components can stand for
// billions of triangles, so all is counted first.
#include "geometry/box_tree.h"
#include "mesh/boolean/subtract.h"
#include "mesh/formats/build.h"
#include "mesh/formats/formats.h"
#include "mesh/mesh.h"

#include <string.h>

static const double SUNK_MM = 0.01;    // less than this below the bed is the rounding of a transform
enum { WORK_FOR_CUTTING = 200000000 }; // about a test of two triangles each

// What an object comes to, with its components.
typedef struct {
    enum { UNSEEN, OPEN, COUNTED } state;
    int depth;
    uint64_t vertices, triangles, instances;
} Tally;

typedef struct {
    Build3mf build;
    Tally *tallies; // for each object
    Soup *first;    // plate
    int64_t work_left;
} Assembly;

// One build item, placed.
typedef struct {
    Volumes solids, negatives;
    Box box; // of the solids
    int triangle_count, unprinted;
} PlacedItem;

bool is_3mf(Bytes bytes) { return bytes.size >= 4 && memcmp(bytes.at, "PK\3\4", 4) == 0; }

static oc_status fail_as_too_deep(const Task *task) {
    return FAIL(task, OC_ERROR_LIMIT, "components nest past the limit of %d deep; merge them", MAX_3MF_NESTING);
}

// Adds an instance, which has `level` objects around it, to `sum`.
static oc_status tally_instance(const Task *task, Assembly *assembly, uint64_t key, int level, Tally *sum) {
    int number = find_object(&assembly->build, key);
    if (number < 0)
        return FAIL(task, OC_ERROR_FORMAT, "object %u is used, but not defined; export the model again", (unsigned)key);
    const BuildObject *object = &assembly->build.objects.at[number];
    Tally *tally = &assembly->tallies[number];
    if (tally->state == OPEN)
        return FAIL(task, OC_ERROR_FORMAT, "object %u is a component of itself, in a cycle; export the model again",
                    (unsigned)key);
    if (level + tally->depth > MAX_3MF_NESTING) return fail_as_too_deep(task);
    if (tally->state == UNSEEN) {
        *tally = (Tally){OPEN, 0, (uint64_t)object->vertices.count, (uint64_t)object->triangles.count, 1};
        for (int i = 0; i < object->components.count; i++)
            TRY(tally_instance(task, assembly, assembly->build.components.at[object->components.first + i].key,
                               level + 1, tally));
        tally->state = COUNTED;
    }
    sum->depth = max_int(sum->depth, tally->depth + 1);
    sum->vertices += tally->vertices, sum->triangles += tally->triangles, sum->instances += tally->instances;
    if (sum->instances > MAX_3MF_INSTANCES)
        return FAIL(task, OC_ERROR_LIMIT, "components multiply past the limit of %d instances; use fewer copies",
                    MAX_3MF_INSTANCES);
    return check_model_counts(task, sum->vertices, sum->triangles);
}

static bool is_mirror(const Transform *transform) {
    Vec3 rows[3];
    for (int i = 0; i < 3; i++) rows[i] = (Vec3){transform->m[i][0], transform->m[i][1], transform->m[i][2]};
    return vec_dot(vec_cross(rows[0], rows[1]), rows[2]) < 0;
}

// Places the stored triangles from `first` to `end`, and the vertices that they use. `number` is all 0 between calls.
static Mesh place_volume(Arena *arena, const Soup *store, int first_vertex, int first, int end, int *number,
                         const Transform *transform) {
    const int *stored = store->corners.at + 3 * first, count = 3 * (end - first);
    int *corners = NEW(arena, int, count);
    Points vertices = {0};
    for (int c = 0; c < count; c++) {
        if (!number[stored[c]]) {
            PUSH(arena, vertices, transform_point(transform, store->vertices.at[first_vertex + stored[c]]));
            number[stored[c]] = vertices.count;
        }
        corners[c] = number[stored[c]] - 1;
    }
    for (int c = 0; c < count; c++) number[stored[c]] = 0;
    for (int c = 0; c < count && is_mirror(transform); c += 3) {
        const int held = corners[c];
        corners[c] = corners[c + 1], corners[c + 1] = held;
    }
    return (Mesh){vertices.at, corners, NULL, vertices.count, end - first};
}

static oc_status place_mesh(const Task *task, const Build3mf *build, const BuildObject *object, ShapeUse object_use,
                            const Transform *transform, PlacedItem *item) {
    const int stop = object->triangles.first + object->triangles.count, *volume_of = build->volume_of;
    int *number = NEW(task->arena, int, object->vertices.count);
    for (int first = object->triangles.first, end; first < stop; first = end) {
        for (end = first + 1; end < stop && (!volume_of || volume_of[end] == volume_of[first]);) end++;
        const ShapeUse use = max_int(object_use, build->volumes.at[volume_of ? volume_of[first] : 0]);
        item->unprinted += use == USE_NONE;
        if (use == USE_NONE) continue;
        Mesh mesh = place_volume(task->arena, &build->store, object->vertices.first, first, end, number, transform);
        for (int v = 0; v < mesh.vertex_count; v++) TRY(check_model_point(task, mesh.vertices[v]));
        Volumes *volumes = use == USE_NEGATIVE ? &item->negatives : &item->solids;
        PUSH(task->arena, *volumes, mesh);
        if (use == USE_NEGATIVE) continue;
        item->box = box_join(item->box, mesh_box(&mesh));
        item->triangle_count += mesh.triangle_count;
    }
    return OC_OK;
}

static oc_status place_instance(const Task *task, const Build3mf *build, const Instance *instance,
                                const Transform *outer, ShapeUse outer_use, PlacedItem *item) {
    const BuildObject *object = &build->objects.at[find_object(build, instance->key)];
    const ShapeUse use = max_int(outer_use, instance->is_listed ? instance->use : object->use);
    item->unprinted += use == USE_NONE;
    if (use == USE_NONE) return OC_OK;
    Transform transform = transform_then(&instance->transform, outer);
    if (object->triangles.count)
        TRY_AT(task, "object", (uint32_t)object->key, place_mesh(task, build, object, use, &transform, item));
    for (int i = 0; i < object->components.count; i++)
        TRY(place_instance(task, build, &build->components.at[object->components.first + i], &transform, use, item));
    return OC_OK;
}

// Returns a box that holds all of `box` that lies below the bed.
static Mesh ground_under(Arena *arena, Box box) {
    static const int CORNERS[] = {0, 1, 3, 0, 3, 2, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                                  2, 3, 7, 2, 7, 6, 0, 2, 6, 0, 6, 4, 1, 3, 7, 1, 7, 5};
    box = box_grown(box, 1);
    Mesh mesh = {NEW(arena, Vec3, 8), COPY(arena, int, CORNERS, COUNT_OF(CORNERS)), NULL, 8, COUNT_OF(CORNERS) / 3};
    for (int v = 0; v < 8; v++)
        mesh.vertices[v] = (Vec3){v & 1 ? box.hi.x : box.lo.x, v & 2 ? box.hi.y : box.lo.y, v & 4 ? 0 : box.lo.z};
    return mesh;
}

static oc_status add_item(const Task *task, Assembly *assembly, PlacedItem *item, Soup *plate) {
    ReadingNotes *notes = &assembly->first->notes;
    notes->negatives += item->negatives.count;
    plate->triangles_drawn += item->triangle_count;
    if (assembly->build.has_bed && item->box.lo.z < -SUNK_MM && item->box.hi.z > SUNK_MM) {
        PUSH(task->arena, item->negatives, ground_under(task->arena, item->box));
        notes->sunk++;
    }
    for (int i = 0; i < item->solids.count; i++) {
        if (item->negatives.count)
            item->solids.at[i] = mesh_repair(task, &item->solids.at[i]);
        else
            TRY(soup_add_mesh(task, plate, &item->solids.at[i]));
    }
    if (!item->negatives.count) return OC_OK;
    for (int i = 0; i < item->negatives.count; i++) item->negatives.at[i] = mesh_repair(task, &item->negatives.at[i]);
    return subtract_volumes(task, &item->solids, &item->negatives, &assembly->work_left, plate);
}

// Returns the soup of a plate, which it adds to the list in order if it is new. Plate 0 is the objects on none.
static Soup *find_plate(const Assembly *assembly, int number) {
    Soup *soup = assembly->first;
    while (soup->next_plate && soup->next_plate->plate <= number) soup = soup->next_plate;
    if (soup->plate == number) return soup;
    Soup *added = NEW(assembly->first->arena, Soup, 1);
    *added = (Soup){.arena = arena_child(assembly->first->arena), .plate = number, .next_plate = soup->next_plate};
    for (int i = 0; i < assembly->build.plate_names.count; i++)
        if (assembly->build.plate_names.at[i].number == number && !added->plate_name)
            added->plate_name = arena_string(added->arena, assembly->build.plate_names.at[i].name);
    return soup->next_plate = added;
}

static oc_status place_item(const Task *task, Assembly *assembly, const Instance *instance) {
    const Build3mf *build = &assembly->build;
    const Transform identity = transform_identity();
    ReadingNotes *notes = &assembly->first->notes;
    PlacedItem item = {.box = box_empty(), .unprinted = instance->use == USE_NONE};
    if (instance->use != USE_NONE) TRY(place_instance(task, build, instance, &identity, USE_PRINTED, &item));
    notes->unprinted += item.unprinted;
    if (!item.solids.count) return OC_OK;
    const bool goes_by_position = build->bed.hi.x > build->bed.lo.x;
    const int plate = goes_by_position ? prusa_plate_at(&build->bed, box_centre(item.box)) : instance->plate;
    notes->off_plate += plate == 0;
    TRY_AT(task, "object", (uint32_t)instance->key, add_item(task, assembly, &item, find_plate(assembly, plate)));
    return OC_OK;
}

static oc_status read_build(const Task *task, Package *package, void *build) {
    TRY(build_read(task, package, build));
    return slicer_project_read(task, package, build);
}

// Objects beside the plates are printed only if there are no others.
static oc_status settle_plates(const Task *task, Soup *first) {
    bool is_any_on_a_plate = false;
    for (const Soup *soup = first->next_plate; soup; soup = soup->next_plate)
        is_any_on_a_plate |= soup->corners.count > 0;
    if (is_any_on_a_plate) {
        first->corners.count = 0;
        return OC_OK;
    }
    first->plate = 1, first->notes.off_plate = 0;
    if (first->corners.count) return OC_OK;
    if (first->notes.negatives)
        return FAIL(task, OC_ERROR_FORMAT, "the 3MF's negative parts cut all of it away; move or delete them");
    return FAIL(task, OC_ERROR_FORMAT,
                "the 3MF has nothing printable on its build plate; export the model, not a sliced plate");
}

oc_status read_3mf(const Task *task, Bytes bytes, Soup *soup) {
    soup->format = "3mf";
    soup->states_unit = true;
    soup->plate = 0;
    Assembly assembly = {.first = soup, .work_left = WORK_FOR_CUTTING};
    const Build3mf *build = &assembly.build;
    TRY(package_use(task, bytes, read_build, &assembly.build));
    assembly.tallies = NEW(task->arena, Tally, build->objects.count);
    Tally total = {0};
    for (int i = 0; i < build->items.count; i++)
        if (build->items.at[i].use != USE_NONE) TRY(tally_instance(task, &assembly, build->items.at[i].key, 0, &total));
    Task work = task_scratch(task);
    for (int i = 0; i < build->items.count; i++) {
        TRY(place_item(&work, &assembly, &build->items.at[i]));
        arena_clear(work.arena);
    }
    return settle_plates(task, soup);
}
