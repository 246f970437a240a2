// Reads the other slicers' files, told apart by content. All of them come down to presets of keys and values.
#include "import/presets.h"

#include "mesh/formats/package.h"
#include "printer/ini_entries.h"
#include "printer/spelling.h"

#include <cJSON.h>
#include <stdio.h>
#include <string.h>

enum { MAX_PARTS_READ = 1000, LARGEST_TEXTS = 32 << 20, SNIFFED_SIZE = 64, MAX_PRESETS = 10000 };

const char *preset_value(const Preset *preset, const char *key) {
    for (int i = preset->entries.count - 1; i >= 0; i--)
        if (strcmp(preset->entries.at[i].key, key) == 0) return preset->entries.at[i].value;
    return NULL;
}

static bool has_any(const Preset *preset, const char *const *keys) {
    for (; *keys; keys++)
        if (preset_value(preset, *keys)) return true;
    return false;
}

// For a preset outside a bundle. OrcaSlicer began as PrusaSlicer, and renamed these keys.
static bool tell_slicer(Preset *preset) {
    static const char *const orca[] = {"printable_area", "printable_height", "machine_start_gcode", NULL};
    static const char *const either[] = {"gcode_flavor", "max_print_height", "printer_settings_id", "printer_model",
                                         NULL};
    const char *shape = preset_value(preset, "bed_shape");
    if (has_any(preset, orca)) preset->slicer = SLICER_ORCA;
    return has_any(preset, orca) || has_any(preset, either) || (shape && strchr(shape, 'x'));
}

// ---- INI, and the comments in which G-code and 3MF files carry the same lines

static const char *line_after(const char *line) {
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

// Cura continues a value on lines that are indented further.
static const char *read_entry(Arena *arena, const char *line, size_t indent, bool may_continue, Preset *preset) {
    size_t key_length = strcspn(line, "=\n");
    const char *end = line_after(line);
    if (line[key_length] != '=') return end;
    while (may_continue && *end && (*end == '\n' || strspn(end, " \t") > indent)) end = line_after(end);
    const char *value = copy_trimmed(arena, line + key_length + 1, (size_t)(end - line) - key_length - 1);
    if (ini_is_quoted(value)) value = copy_trimmed(arena, value + 1, strlen(value) - 2);
    PUSH(arena, preset->entries, (PresetEntry){copy_trimmed(arena, line, key_length), value});
    return end;
}

static Preset start_section(Arena *arena, const char *title) {
    size_t length = strcspn(title, "\n"), kind = strcspn(title, ":]\n");
    while (length > kind && title[length - 1] != ']') length--;
    return (Preset){.kind = copy_trimmed(arena, title, kind),
                    .name = length > kind + 1 ? copy_trimmed(arena, title + kind + 1, length - kind - 2) : ""};
}

static void keep_cura_values(Arena *arena, Preset *preset, Presets *presets) {
    const char *type = preset_value(preset, "type"), *name = preset_value(preset, "name");
    preset->slicer = SLICER_CURA;
    preset->kind = type ? type : "";
    preset->name = name ? name : "";
    PUSH(arena, *presets, *preset);
}

static bool starts_entry(const char *line) {
    size_t length = strspn(line, "abcdefghijklmnopqrstuvwxyz0123456789_");
    return length && line[length + strspn(line + length, " \t")] == '=';
}

// Entries in comments count only in a file that has no others.
static void read_ini(Arena *arena, const char *text, Presets *presets) {
    bool is_cura = strstr(text, "[values]") && strstr(text, "[general]");
    bool has_bare_entries = false;
    Preset preset = {.kind = "", .name = ""};
    for (const char *line = text; presets->count < MAX_PRESETS;) {
        size_t indent = strspn(line, " \t");
        line += indent;
        if (!*line || (*line == '[' && !is_cura)) {
            if (is_cura)
                keep_cura_values(arena, &preset, presets);
            else if (*preset.name || strcmp(preset.kind, "presets") == 0 || tell_slicer(&preset))
                PUSH(arena, *presets, preset);
            if (!*line) return;
            preset = start_section(arena, line + 1);
        }
        bool is_comment = *line == ';';
        if (is_comment) line += 1 + strspn(line + 1, " ");
        bool is_key = starts_entry(line) && !(is_comment && has_bare_entries);
        if (is_key && !is_comment && !has_bare_entries) preset.entries.count = 0, has_bare_entries = true;
        line = is_key ? read_entry(arena, line, indent, is_cura, &preset) : line_after(line);
    }
}

// ---- JSON

typedef LIST(char) JoinedText;

static void append_value(Arena *arena, const cJSON *value, JoinedText *text) {
    char number[32] = "";
    if (cJSON_IsNumber(value)) snprintf(number, sizeof number, "%.10g", value->valuedouble);
    if (cJSON_IsBool(value)) number[0] = cJSON_IsTrue(value) ? '1' : '0';
    for (const char *at = cJSON_IsString(value) ? value->valuestring : number; *at; at++) PUSH(arena, *text, *at);
    for (const cJSON *item = cJSON_IsArray(value) ? value->child : NULL; item; item = item->next) {
        append_value(arena, item, text);
        if (item->next) PUSH(arena, *text, ',');
    }
}

static void add_value(Arena *arena, Preset *preset, const char *key, const cJSON *value) {
    if (!value || cJSON_IsObject(value) || cJSON_IsNull(value)) return;
    JoinedText text = {0};
    append_value(arena, value, &text);
    PUSH(arena, text, '\0');
    PUSH(arena, preset->entries, (PresetEntry){arena_string(arena, key), text.at});
}

static const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

// Cura's "value" overrules "default_value", and may be a formula in Python.
static void add_cura_overrides(Arena *arena, const cJSON *root, Preset *preset) {
    const cJSON *overrides = member(root, "overrides");
    for (const cJSON *entry = cJSON_IsObject(overrides) ? overrides->child : NULL; entry; entry = entry->next) {
        add_value(arena, preset, entry->string, member(entry, "default_value"));
        add_value(arena, preset, entry->string, member(entry, "value"));
    }
    add_value(arena, preset, "first_extruder",
              member(member(member(root, "metadata"), "machine_extruder_trains"), "0"));
    preset->slicer = SLICER_CURA;
    preset->kind = "definition";
}

typedef struct {
    const cJSON *root;
    Presets *presets;
} JsonReading;

static oc_status add_json(const Task *task, void *data) {
    const JsonReading *reading = data;
    Preset preset = {.slicer = SLICER_ORCA, .kind = ""};
    for (const cJSON *entry = reading->root->child; entry; entry = entry->next)
        add_value(task->arena, &preset, entry->string, entry);
    const char *name = preset_value(&preset, "name"), *type = preset_value(&preset, "type");
    preset.name = name ? name : "";
    bool is_cura =
        member(reading->root, "overrides") || (member(reading->root, "metadata") && member(reading->root, "inherits"));
    if (is_cura) add_cura_overrides(task->arena, reading->root, &preset);
    if (is_cura || (type ? strcmp(type, "machine") == 0 : tell_slicer(&preset)))
        PUSH(task->arena, *reading->presets, preset);
    return OC_OK;
}

static oc_status read_json(const Task *task, Bytes text, Presets *presets) {
    if (text.size > LARGEST_TEXTS)
        return FAIL(task, OC_ERROR_LIMIT, "the JSON is over %d MiB; check that it is a profile", LARGEST_TEXTS >> 20);
    const char *end = text.at;
    cJSON *root = cJSON_ParseWithOpts(text.at, &end, true);
    if (!root) {
        int line = 1;
        for (const char *at = text.at; at < end; at++) line += *at == '\n';
        return FAIL(task, OC_ERROR_FORMAT, "the JSON is broken at line %d; export the profile again", line);
    }
    oc_status status = task_run(task, add_json, &(JsonReading){root, presets});
    cJSON_Delete(root);
    return status;
}

// ---- Any file

static oc_status read_text(const Task *task, Bytes bytes, Presets *presets) {
    Bytes text = text_decode(task->arena, bytes);
    if (text.at[strspn(text.at, " \t\n")] == '{') return read_json(task, text, presets);
    read_ini(task->arena, text.at, presets);
    return OC_OK;
}

// A part that is broken or is no profile, such as a plate's layout, does not spoil the others.
static oc_status read_parts(const Task *task, Package *package, void *presets) {
    size_t left = LARGEST_TEXTS;
    for (int part = 0; part < package_part_count(package) && part < MAX_PARTS_READ; part++) {
        Bytes bytes;
        TRY(package_read_start(task, package, part, SNIFFED_SIZE, &bytes));
        const char *start = text_decode(task->arena, bytes).at;
        start += strspn(start, " \t\n");
        if (*start != '{' && *start != '[' && strncmp(start, "; generated by", strlen("; generated by")) != 0) continue;
        TRY(package_read_start(task, package, part, left, &bytes));
        left -= bytes.size;
        oc_status status = read_text(task, bytes, presets);
        if (status != OC_ERROR_FORMAT && status != OC_ERROR_LIMIT) TRY(status);
    }
    return OC_OK;
}

oc_status read_presets(const Task *task, Bytes bytes, Presets *presets) {
    if (bytes.size >= 4 && memcmp(bytes.at, "PK\3\4", 4) == 0) return package_use(task, bytes, read_parts, presets);
    return read_text(task, bytes, presets);
}
