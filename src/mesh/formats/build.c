// Reads the XML of 3MF: the core specification, the paths of its production extension, and Cura's metadata.
#include "mesh/formats/build.h"

#include "mesh/formats/tags.h"

typedef struct {
    Package *package;
    Build3mf *build;
    IntList parts; // those that are referred to, the root first
    bool *is_listed;
    int part;             // being read
    double unit_mm;       // of that part
    bool is_at_mesh_type; // within Cura's metadata on whether the object is a modifier or a support
} BuildReading;

static oc_status list_part(const Task *task, BuildReading *reading, const char *name, int *part) {
    *part = package_find(reading->package, name);
    if (*part < 0)
        return FAIL(task, OC_ERROR_FORMAT, "the archive lacks %s; export the model as 3MF again",
                    word_quoted(task->arena, (Bytes){name, strlen(name)}));
    if (!reading->is_listed[*part]) PUSH(task->arena, reading->parts, *part);
    reading->is_listed[*part] = true;
    return OC_OK;
}

// ---- Model parts

// Those that say where objects are kept, or that only colour or name their triangles.
static bool is_known_extension(const char *address) {
    static const char *const KNOWN[] = {
        "http://schemas.microsoft.com/3dmanufacturing/core/2015/02",
        "http://schemas.microsoft.com/3dmanufacturing/production/2015/06",
        "http://schemas.microsoft.com/3dmanufacturing/material/2015/02",
        "http://schemas.microsoft.com/3dmanufacturing/trianglesets/2021/07",
        "http://schemas.slic3r.org/3mf/2017/06",
        "http://schemas.bambulab.com/package/2021",
        "http://software.ultimaker.com/xml/cura/3mf/2015/10",
    };
    for (int i = 0; address && i < COUNT_OF(KNOWN); i++)
        if (strcmp(address, KNOWN[i]) == 0) return true;
    return false;
}

static oc_status check_extensions(const Task *task, const XmlTag *tag) {
    for (Scanner prefixes = scan_attribute(tag, "requiredextensions"); scan_has_word(&prefixes);) {
        const Bytes prefix = scan_word(&prefixes);
        const char *address = xml_namespace(tag, prefix);
        if (!is_known_extension(address))
            return FAIL(task, OC_ERROR_FORMAT,
                        "the model needs the 3MF extension \"%s\" (%.200s), which onecoil does not know, so its shape "
                        "would be wrong; export it as a plain mesh",
                        word_quoted(task->arena, prefix), address ? text_one_line(task->arena, address) : "undeclared");
    }
    return OC_OK;
}

static oc_status read_unit(const Task *task, const XmlTag *tag, BuildReading *reading) {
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

static oc_status check_room(const Task *task, const Build3mf *build) {
    return check_instance_count(task, build->objects.count + build->components.count + build->items.count);
}

static oc_status read_object(const Task *task, const XmlTag *tag, BuildReading *reading) {
    Build3mf *build = reading->build;
    int64_t id;
    TRY(check_room(task, build));
    TRY(get_index(task, tag, "id", &id));
    const bool is_unprinted = attribute_is(tag, "type", "other") || attribute_is(tag, "type", "support") ||
                              attribute_is(tag, "type", "solidsupport");
    PUSH(task->arena, build->objects,
         (BuildObject){.key = object_key(reading->part, (uint32_t)id),
                       .vertices = {build->store.vertices.count, 0},
                       .triangles = {build->store.triangle_count, 0},
                       .components = {build->components.count, 0},
                       .use = is_unprinted ? USE_NONE : USE_PRINTED});
    return OC_OK;
}

static oc_status read_vertex(const Task *task, const XmlTag *tag, BuildReading *reading) {
    Vec3 p;
    TRY(get_numbers(task, tag, "x", &p.x, 1));
    TRY(get_numbers(task, tag, "y", &p.y, 1));
    TRY(get_numbers(task, tag, "z", &p.z, 1));
    return soup_add_vertex(task, &reading->build->store, vec_scale(p, reading->unit_mm));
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

static oc_status read_instance(const Task *task, const XmlTag *tag, BuildReading *reading, Instance *instance) {
    TRY(check_room(task, reading->build));
    int64_t id;
    TRY(get_index(task, tag, "objectid", &id));
    int part = reading->part;
    const char *path = xml_attribute(tag, "path");
    if (path && *path) TRY(list_part(task, reading, path, &part));
    *instance = (Instance){object_key(part, (uint32_t)id), transform_identity(), .plate = 1};
    Scanner transform = scan_attribute(tag, "transform");
    if (!scan_has_word(&transform)) return OC_OK;
    double columns[12];
    TRY(get_numbers(task, tag, "transform", columns, COUNT_OF(columns)));
    for (int i = 0; i < COUNT_OF(columns); i++) instance->transform.m[i % 3][i / 3] = columns[i];
    for (int row = 0; row < 3; row++) instance->transform.m[row][3] *= reading->unit_mm;
    return OC_OK;
}

static oc_status read_item(const Task *task, const XmlTag *tag, BuildReading *reading) {
    if (reading->part != reading->build->root) return OC_OK; // only the root's build counts
    Instance item;
    TRY(read_instance(task, tag, reading, &item));
    if (attribute_is(tag, "printable", "0") || attribute_is(tag, "printable", "false")) item.use = USE_NONE;
    PUSH(task->arena, reading->build->items, item);
    return OC_OK;
}

static bool names_mesh_type(const XmlTag *tag) {
    static const char *const TYPES[] = {"infill_mesh", "cutting_mesh", "anti_overhang_mesh", "support_mesh"};
    const char *name = xml_attribute(tag, "name"), *prefix = "cura:";
    if (name && strncmp(name, prefix, strlen(prefix)) == 0) name += strlen(prefix);
    for (int i = 0; name && i < COUNT_OF(TYPES); i++)
        if (strcmp(name, TYPES[i]) == 0) return true;
    return false;
}

static oc_status read_object_content(const Task *task, const XmlTag *tag, BuildReading *reading, BuildObject *object) {
    Build3mf *build = reading->build;
    if (tag_is(tag, "triangles", "triangle")) {
        TRY(read_triangle(task, tag, &build->store, object->vertices.count));
        object->triangles.count++;
    } else if (tag_is(tag, "vertices", "vertex")) {
        TRY(read_vertex(task, tag, reading));
        object->vertices.count++;
    } else if (tag_is(tag, "components", "component")) {
        Instance component;
        TRY(read_instance(task, tag, reading, &component));
        PUSH(task->arena, build->components, component);
        object->components.count++;
    } else if (strcmp(tag->name, "metadata") == 0) {
        reading->is_at_mesh_type = strcmp(tag->parent, "metadatagroup") == 0 && names_mesh_type(tag);
    } else if (tag_is(tag, "metadata", XML_TEXT) && reading->is_at_mesh_type) {
        if (attribute_is(tag, "value", "true") || attribute_is(tag, "value", "1")) object->use = USE_NONE;
    }
    return OC_OK;
}

static oc_status read_model_tag(const Task *task, const XmlTag *tag, void *data) {
    BuildReading *reading = data;
    Build3mf *build = reading->build;
    if (tag_is(tag, "", "model")) {
        TRY(check_extensions(task, tag));
        return read_unit(task, tag, reading);
    }
    if (tag_is(tag, "resources", "object")) return read_object(task, tag, reading);
    if (tag_is(tag, "build", "item")) return read_item(task, tag, reading);
    if (!build->objects.count) return OC_OK;
    return read_object_content(task, tag, reading, &build->objects.at[build->objects.count - 1]);
}

// ---- Other parts

static oc_status read_relationship(const Task *task, const XmlTag *tag, void *data) {
    BuildReading *reading = data;
    const char *type = xml_attribute(tag, "Type"), *target = xml_attribute(tag, "Target");
    const char *kind = type ? strrchr(type, '/') : NULL;
    if (reading->parts.count || !target || !kind || strcmp(kind, "/3dmodel") != 0) return OC_OK;
    return list_part(task, reading, target, &reading->part);
}

static oc_status index_objects(const Task *task, Build3mf *build) {
    int count = build->objects.count;
    build->index = NEW(task->arena, RadixItem, count);
    for (int i = 0; i < count; i++) build->index[i] = (RadixItem){build->objects.at[i].key, i};
    sort_keyed(build->index, NEW(task->arena, RadixItem, count), count);
    for (int i = 1; i < count; i++)
        if (build->index[i].key == build->index[i - 1].key)
            return FAIL(task, OC_ERROR_FORMAT, "two objects have the id %u; export the model again",
                        (unsigned)build->index[i].key);
    return OC_OK;
}

int find_object(const Build3mf *build, uint64_t key) {
    for (int first = 0, end = build->objects.count; first < end;) {
        int middle = (first + end) / 2;
        if (build->index[middle].key == key) return build->index[middle].item;
        if (build->index[middle].key < key)
            first = middle + 1;
        else
            end = middle;
    }
    return -1;
}

oc_status build_read(const Task *task, Package *package, Build3mf *build) {
    *build = (Build3mf){.store = soup_new(task)};
    BuildReading reading = {package, build, .is_listed = NEW(task->arena, bool, package_part_count(package))};
    const int relationships = package_find(package, "_rels/.rels");
    if (relationships >= 0) TRY(package_parse(task, package, relationships, read_relationship, &reading));
    if (!reading.parts.count) {
        const char *usual_root = "3D/3dmodel.model";
        if (package_find(package, usual_root) < 0)
            return FAIL(task, OC_ERROR_FORMAT,
                        "this ZIP archive is not a 3MF file; unpack it, and open a model from it");
        TRY(list_part(task, &reading, usual_root, &reading.part));
    }
    build->root = reading.part;
    for (int i = 0; i < reading.parts.count; i++) {
        reading.part = reading.parts.at[i], reading.unit_mm = 1;
        TRY(package_parse(task, package, reading.part, read_model_tag, &reading));
    }
    return index_objects(task, build);
}
