// What slicers add to a 3MF in files of their own: which shapes are not printed, and which plate each item is on.
// PrusaSlicer joins an object's shapes into one mesh and lists their triangles; Bambu Studio and OrcaSlicer make each
// a component, and list those in order.
#include "mesh/formats/build.h"
#include "mesh/formats/tags.h"

enum { MAX_PLATE = 1000, PRUSA_BEDS_A_SIDE = 3, MAX_SETTINGS_BYTES = 4 << 20 };

typedef LIST(RadixItem) KeyedList;

typedef struct {
    Build3mf *build;
    int object;        // being read, or -1
    int volume, plate; // being read, or 0
    int plates_seen;
    int64_t member;    // the object of the plate's entry being read
    KeyedList parts;   // by object and id; the item is a ShapeUse
    KeyedList members; // of the plates, by object and copy; the item is the plate
} ProjectReading;

static ShapeUse use_named(const XmlTag *tag, const char *attribute) {
    static const char *const UNPRINTED[] = {"parametermodifier", "supportenforcer",  "supportblocker",
                                            "modifier_part",     "support_enforcer", "support_blocker"};
    if (attribute_is(tag, attribute, "negativevolume") || attribute_is(tag, attribute, "negative_part"))
        return USE_NEGATIVE;
    for (int i = 0; i < COUNT_OF(UNPRINTED); i++)
        if (attribute_is(tag, attribute, UNPRINTED[i])) return USE_NONE;
    return USE_PRINTED; // as the slicers take a name that they do not know
}

static oc_status read_volume(const Task *task, const XmlTag *tag, ProjectReading *reading) {
    Build3mf *build = reading->build;
    int64_t first, last;
    TRY(get_index(task, tag, "firstid", &first));
    TRY(get_index(task, tag, "lastid", &last));
    TRY(check_instance_count(task, build->volumes.count));
    reading->volume = 0;
    if (reading->object < 0) return OC_OK;
    const Span triangles = build->objects.at[reading->object].triangles;
    if (first > last || last >= triangles.count) return OC_OK;
    if (!build->volume_of) build->volume_of = NEW(task->arena, int, build->store.triangle_count);
    reading->volume = build->volumes.count;
    PUSH(task->arena, build->volumes, USE_PRINTED);
    for (int *volume_of = build->volume_of + triangles.first; first <= last && !volume_of[first]; first++)
        volume_of[first] = reading->volume;
    return OC_OK;
}

static void read_volume_fact(const XmlTag *tag, ShapeUse *use) {
    if (attribute_is(tag, "key", "volume_type")) *use = use_named(tag, "value");
    if (attribute_is(tag, "key", "modifier") && attribute_is(tag, "value", "1") && *use == USE_PRINTED) *use = USE_NONE;
}

static oc_status read_part(const Task *task, const XmlTag *tag, ProjectReading *reading) {
    int64_t id;
    TRY(get_index(task, tag, "id", &id));
    TRY(check_instance_count(task, reading->parts.count));
    if (reading->object >= 0)
        PUSH(task->arena, reading->parts,
             (RadixItem){object_key(reading->object, (uint32_t)id), (int)use_named(tag, "subtype")});
    return OC_OK;
}

static oc_status read_plate_fact(const Task *task, const XmlTag *tag, ProjectReading *reading) {
    const char *value = xml_attribute(tag, "value");
    if (attribute_is(tag, "key", "plater_id")) {
        int64_t number;
        TRY(get_index(task, tag, "value", &number));
        if (number < 1 || number > MAX_PLATE) return fail_attribute(task, tag, "value");
        reading->plate = (int)number;
    } else if (attribute_is(tag, "key", "plater_name") && value && *value) {
        TRY(check_instance_count(task, reading->build->plate_names.count));
        PUSH(task->arena, reading->build->plate_names, (PlateName){reading->plate, text_one_line(task->arena, value)});
    }
    return OC_OK;
}

static oc_status read_member_fact(const Task *task, const XmlTag *tag, ProjectReading *reading) {
    if (attribute_is(tag, "key", "object_id")) return get_index(task, tag, "value", &reading->member);
    if (!attribute_is(tag, "key", "instance_id")) return OC_OK;
    int64_t copy;
    TRY(get_index(task, tag, "value", &copy));
    TRY(check_instance_count(task, reading->members.count));
    PUSH(task->arena, reading->members, (RadixItem){(uint64_t)reading->member << 32 | (uint64_t)copy, reading->plate});
    return OC_OK;
}

static oc_status read_project_tag(const Task *task, const XmlTag *tag, void *data) {
    ProjectReading *reading = data;
    if (tag_is(tag, "config", "object")) {
        int64_t id;
        TRY(get_index(task, tag, "id", &id));
        reading->object = find_object(reading->build, object_key(reading->build->root, (uint32_t)id));
    }
    if (tag_is(tag, "config", "plate")) reading->plate = min_int(++reading->plates_seen, MAX_PLATE);
    if (tag_is(tag, "object", "volume")) return read_volume(task, tag, reading);
    if (tag_is(tag, "object", "part")) return read_part(task, tag, reading);
    if (tag_is(tag, "plate", "metadata")) return read_plate_fact(task, tag, reading);
    if (tag_is(tag, "model_instance", "metadata")) return read_member_fact(task, tag, reading);
    if (tag_is(tag, "volume", "metadata") && reading->volume)
        read_volume_fact(tag, &reading->build->volumes.at[reading->volume]);
    return OC_OK;
}

static void sort_list(Arena *arena, KeyedList *list) {
    if (list->count) sort_keyed(list->at, NEW(arena, RadixItem, list->count), list->count);
}

// Shapes that share a mesh share an id. The nth part with an id is the nth component with it.
static void match_parts(Arena *arena, Build3mf *build, KeyedList *parts) {
    KeyedList components = {0};
    for (int i = 0; i < build->objects.count; i++) {
        const Span own = build->objects.at[i].components;
        for (int k = own.first; k < own.first + own.count; k++)
            PUSH(arena, components, (RadixItem){object_key(i, (uint32_t)build->components.at[k].key), k});
    }
    sort_list(arena, &components);
    sort_list(arena, parts);
    for (int i = 0, k = 0; i < parts->count && k < components.count;) {
        const uint64_t part = parts->at[i].key, component = components.at[k].key;
        Instance *instance = &build->components.at[components.at[k].item];
        if (part == component) instance->use = (ShapeUse)parts->at[i].item, instance->is_listed = true;
        i += part <= component, k += component <= part;
    }
}

// A plate names an item by its object, and by how many items of that object come before it.
static void match_members(Arena *arena, Build3mf *build, KeyedList *members) {
    KeyedList items = {0};
    for (int i = 0; i < build->items.count; i++) PUSH(arena, items, (RadixItem){build->items.at[i].key << 32, i});
    sort_list(arena, &items);
    sort_list(arena, members);
    for (int i = 0, k = 0, copy = 0; i < items.count; i++) {
        copy = i && items.at[i].key == items.at[i - 1].key ? copy + 1 : 0;
        const uint64_t key = items.at[i].key | (uint64_t)copy;
        while (k < members->count && members->at[k].key < key) k++;
        build->items.at[items.at[i].item].plate =
            k < members->count && members->at[k].key == key ? members->at[k].item : 0;
    }
}

// Reads a line such as "; bed_shape = 0x0,250x0,250x210,0x210".
static Box find_bed(Arena *arena, Bytes settings) {
    const char *key = "; bed_shape = ", *found = strstr(text_decode(arena, settings).at, key);
    if (!found) return (Box){0};
    found += strlen(key);
    const size_t length = strcspn(found, "\n");
    char *numbers = COPY(arena, char, found, length + 1);
    for (size_t i = 0; i < length; i++)
        if (numbers[i] == 'x' || numbers[i] == ',') numbers[i] = ' ';
    Scanner scanner = {numbers, numbers + length, 1};
    Box bed = box_empty();
    for (Vec3 p = {0}; scan_number(&scanner, &p.x) && scan_number(&scanner, &p.y);) bed = box_add(bed, p);
    return bed.hi.x > bed.lo.x && bed.hi.y > bed.lo.y && isfinite(vec_length(box_size(bed))) ? bed : (Box){0};
}

// PrusaSlicer stores no plates. It lays its beds out in a square that grows from the first, and goes by position.
int prusa_plate_at(const Box *bed, Vec3 middle) {
    static const int PLATES[PRUSA_BEDS_A_SIDE][PRUSA_BEDS_A_SIDE] = {{1, 2, 5}, {3, 4, 6}, {7, 8, 9}};
    const Vec3 size = box_size(*bed), offset = vec_sub(middle, box_centre(*bed));
    const double gap = min(100, 0.3 * vec_length(size));
    const double column = round(offset.x / (size.x + gap)), row = round(offset.y / (size.y + gap));
    if (!(column >= 0 && row >= 0 && column < PRUSA_BEDS_A_SIDE && row < PRUSA_BEDS_A_SIDE)) return 0;
    const bool is_in_gap =
        fabs(offset.x - column * (size.x + gap)) > size.x / 2 || fabs(offset.y - row * (size.y + gap)) > size.y / 2;
    return is_in_gap ? 0 : PLATES[(int)row][(int)column];
}

oc_status slicer_project_read(const Task *task, Package *package, Build3mf *build) {
    static const char *const LISTS[] = {"Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"};
    ProjectReading reading = {.build = build, .object = -1, .plate = 1};
    PUSH(task->arena, build->volumes, USE_PRINTED);
    for (int i = 0; i < COUNT_OF(LISTS); i++) {
        const int part = package_find(package, LISTS[i]);
        if (part >= 0) TRY(package_parse(task, package, part, read_project_tag, &reading));
    }
    if (reading.parts.count) match_parts(task->arena, build, &reading.parts);
    if (reading.members.count) match_members(task->arena, build, &reading.members);

    const int prusa = package_find(package, "Metadata/Slic3r_PE.config");
    build->has_bed = prusa >= 0 || package_find(package, "Metadata/project_settings.config") >= 0;
    if (prusa < 0 || reading.members.count) return OC_OK;
    Bytes settings;
    TRY(package_read_start(task, package, prusa, MAX_SETTINGS_BYTES, &settings));
    build->bed = find_bed(task->arena, settings);
    return OC_OK;
}
