// Reads the XML of 3MF: the core specification, and the paths of its production extension.
#include "mesh/formats/scene.h"

#include "mesh/formats/scan.h"

#include <string.h>

typedef struct {
    Package *package;
    Build3mf *scene;
    IntList parts; // those that are referred to, the root first
    bool *is_listed;
    int part;        // being read
    double unit_mm;  // of that part
    Modifier volume; // being read
} Reading;

static bool tag_is(const XmlTag *tag, const char *parent, const char *name) {
    return strcmp(tag->name, name) == 0 && strcmp(tag->parent, parent) == 0;
}

static bool attribute_is(const XmlTag *tag, const char *name, const char *keyword) {
    const char *value = xml_attribute(tag, name);
    return value && word_is((Bytes){value, strlen(value)}, keyword);
}

static Scanner scan_attribute(const XmlTag *tag, const char *name) {
    const char *value = xml_attribute(tag, name);
    return value ? (Scanner){value, value + strlen(value), 1} : (Scanner){name, name, 1};
}

static oc_status fail_attribute(const Task *task, const XmlTag *tag, const char *name) {
    const char *value = xml_attribute(tag, name);
    if (!value) return FAIL(task, OC_ERROR_FORMAT, "<%s> has no %s; export the model again", tag->name, name);
    return FAIL(task, OC_ERROR_FORMAT, "<%s> cannot have %s=\"%s\"; mend the model and export it again", tag->name,
                name, word_quoted(task->arena, (Bytes){value, strlen(value)}));
}

static oc_status get_numbers(const Task *task, const XmlTag *tag, const char *name, double *numbers, int count) {
    Scanner scanner = scan_attribute(tag, name);
    for (int i = 0; i < count; i++)
        if (!scan_number(&scanner, &numbers[i])) return fail_attribute(task, tag, name);
    return scan_has_word(&scanner) ? fail_attribute(task, tag, name) : OC_OK;
}

static oc_status get_index(const Task *task, const XmlTag *tag, const char *name, int64_t *index) {
    Scanner scanner = scan_attribute(tag, name);
    if (scan_integer(&scanner, index) && !scan_has_word(&scanner) && *index >= 0 && *index <= UINT32_MAX) return OC_OK;
    return fail_attribute(task, tag, name);
}

static oc_status list_part(const Task *task, Reading *reading, const char *name, int *part) {
    *part = package_find(reading->package, name);
    if (*part < 0)
        return FAIL(task, OC_ERROR_FORMAT, "the archive lacks %s; export the model as 3MF again",
                    word_quoted(task->arena, (Bytes){name, strlen(name)}));
    if (!reading->is_listed[*part]) PUSH(task->arena, reading->parts, *part);
    reading->is_listed[*part] = true;
    return OC_OK;
}

// ---- Model parts

static oc_status read_unit(const Task *task, const XmlTag *tag, Reading *reading) {
    static const struct {
        const char *name;
        double mm;
    } UNITS[] = {{"micron", 0.001}, {"millimeter", 1}, {"centimeter", 10},
                 {"inch", 25.4},    {"foot", 304.8},   {"meter", 1000}};
    if (!xml_attribute(tag, "unit")) return OC_OK;
    for (int i = 0; i < COUNT_OF(UNITS); i++) {
        if (!attribute_is(tag, "unit", UNITS[i].name)) continue;
        reading->unit_mm = UNITS[i].mm;
        return OC_OK;
    }
    return fail_attribute(task, tag, "unit");
}

static oc_status check_room(const Task *task, const Build3mf *scene) {
    if (scene->objects.count + scene->components.count + scene->items.count + scene->modifiers.count <
        MAX_3MF_INSTANCES)
        return OC_OK;
    return FAIL(task, OC_ERROR_LIMIT, "the 3MF is past the limit of %d objects and instances; merge them",
                MAX_3MF_INSTANCES);
}

static oc_status read_object(const Task *task, const XmlTag *tag, Reading *reading) {
    Build3mf *scene = reading->scene;
    int64_t id;
    TRY(check_room(task, scene));
    TRY(get_index(task, tag, "id", &id));
    PUSH(task->arena, scene->objects,
         (SceneObject){.key = object_key(reading->part, (uint32_t)id),
                       .vertices = {scene->store.vertices.count, 0},
                       .triangles = {scene->store.triangle_count, 0},
                       .components = {scene->components.count, 0},
                       .is_left_out = attribute_is(tag, "type", "other")});
    return OC_OK;
}

static oc_status read_vertex(const Task *task, const XmlTag *tag, Reading *reading) {
    Vec3 p;
    TRY(get_numbers(task, tag, "x", &p.x, 1));
    TRY(get_numbers(task, tag, "y", &p.y, 1));
    TRY(get_numbers(task, tag, "z", &p.z, 1));
    return soup_add_vertex(task, &reading->scene->store, vec_scale(p, reading->unit_mm));
}

static oc_status read_triangle(const Task *task, const XmlTag *tag, Soup *store, int vertex_count) {
    static const char *const CORNERS[] = {"v1", "v2", "v3"};
    for (int k = 0; k < 3; k++) {
        int64_t vertex;
        TRY(get_index(task, tag, CORNERS[k], &vertex));
        TRY(soup_add_corner(task, store, vertex, vertex_count));
    }
    return soup_end_face(task, store);
}

static oc_status read_instance(const Task *task, const XmlTag *tag, Reading *reading, Instance *instance) {
    TRY(check_room(task, reading->scene));
    int64_t id;
    TRY(get_index(task, tag, "objectid", &id));
    int part = reading->part;
    const char *path = xml_attribute(tag, "path");
    if (path && *path) TRY(list_part(task, reading, path, &part));
    *instance = (Instance){object_key(part, (uint32_t)id), transform_identity()};
    Scanner transform = scan_attribute(tag, "transform");
    if (!scan_has_word(&transform)) return OC_OK;
    double columns[12];
    TRY(get_numbers(task, tag, "transform", columns, COUNT_OF(columns)));
    for (int i = 0; i < COUNT_OF(columns); i++) instance->transform.m[i % 3][i / 3] = columns[i];
    for (int row = 0; row < 3; row++) instance->transform.m[row][3] *= reading->unit_mm;
    return OC_OK;
}

static oc_status read_item(const Task *task, const XmlTag *tag, Reading *reading) {
    if (reading->part != reading->parts.at[0]) return OC_OK; // only the root's build counts
    if (attribute_is(tag, "printable", "0") || attribute_is(tag, "printable", "false")) {
        reading->scene->items_left_out++;
        return OC_OK;
    }
    Instance item;
    TRY(read_instance(task, tag, reading, &item));
    PUSH(task->arena, reading->scene->items, item);
    return OC_OK;
}

static oc_status read_object_content(const Task *task, const XmlTag *tag, Reading *reading, SceneObject *object) {
    Build3mf *scene = reading->scene;
    if (tag_is(tag, "triangles", "triangle")) {
        TRY(read_triangle(task, tag, &scene->store, object->vertices.count));
        object->triangles.count++;
    } else if (tag_is(tag, "vertices", "vertex")) {
        TRY(read_vertex(task, tag, reading));
        object->vertices.count++;
    } else if (tag_is(tag, "components", "component")) {
        Instance component;
        TRY(read_instance(task, tag, reading, &component));
        PUSH(task->arena, scene->components, component);
        object->components.count++;
    }
    return OC_OK;
}

static oc_status read_model_tag(const Task *task, const XmlTag *tag, void *data) {
    Reading *reading = data;
    Build3mf *scene = reading->scene;
    if (tag_is(tag, "", "model")) return read_unit(task, tag, reading);
    if (tag_is(tag, "resources", "object")) return read_object(task, tag, reading);
    if (tag_is(tag, "build", "item")) return read_item(task, tag, reading);
    if (!scene->objects.count) return OC_OK;
    return read_object_content(task, tag, reading, &scene->objects.at[scene->objects.count - 1]);
}

// ---- Other parts

static oc_status read_relationship(const Task *task, const XmlTag *tag, void *data) {
    Reading *reading = data;
    const char *type = xml_attribute(tag, "Type"), *target = xml_attribute(tag, "Target");
    const char *kind = type ? strrchr(type, '/') : NULL;
    if (reading->parts.count || !target || !kind || strcmp(kind, "/3dmodel") != 0) return OC_OK;
    return list_part(task, reading, target, &reading->part);
}

// PrusaSlicer joins an object's modifiers to its mesh, and says only here which triangles they are.
static oc_status read_project_tag(const Task *task, const XmlTag *tag, void *data) {
    Reading *reading = data;
    if (tag_is(tag, "config", "object")) {
        int64_t id;
        TRY(get_index(task, tag, "id", &id));
        reading->volume.key = object_key(reading->parts.at[0], (uint32_t)id);
    } else if (tag_is(tag, "object", "volume")) {
        TRY(get_index(task, tag, "firstid", &reading->volume.first));
        TRY(get_index(task, tag, "lastid", &reading->volume.last));
    } else if (tag_is(tag, "volume", "metadata") && attribute_is(tag, "key", "volume_type") &&
               !attribute_is(tag, "value", "modelpart")) {
        TRY(check_room(task, reading->scene));
        PUSH(task->arena, reading->scene->modifiers, reading->volume);
    }
    return OC_OK;
}

static oc_status parse_if_present(const Task *task, Reading *reading, const char *name, XmlHandler handler) {
    int part = package_find(reading->package, name);
    return part < 0 ? OC_OK : package_parse(task, reading->package, part, handler, reading);
}

oc_status scene_read(const Task *task, Package *package, Build3mf *scene) {
    *scene = (Build3mf){.store = soup_new(task)};
    Reading reading = {package, scene, .is_listed = NEW(task->arena, bool, package_part_count(package))};
    TRY(parse_if_present(task, &reading, "_rels/.rels", read_relationship));
    if (!reading.parts.count) {
        const char *usual_root = "3D/3dmodel.model";
        if (package_find(package, usual_root) < 0)
            return FAIL(task, OC_ERROR_FORMAT,
                        "this ZIP archive is not a 3MF file; unpack it, and open a model from it");
        TRY(list_part(task, &reading, usual_root, &reading.part));
    }
    for (int i = 0; i < reading.parts.count; i++) {
        reading.part = reading.parts.at[i], reading.unit_mm = 1;
        TRY(package_parse(task, package, reading.part, read_model_tag, &reading));
    }
    return parse_if_present(task, &reading, "Metadata/Slic3r_PE_model.config", read_project_tag);
}
