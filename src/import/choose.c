// Picks one printer among a file's presets, and follows what it inherits from.
#include "import/presets.h"

#include "printer/spelling.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_CHAIN = 64, MAX_PRESETS_OFFERED = 30, LARGEST_PARENT = 4 << 20 };

typedef struct {
    const Task *task;
    Presets *presets;
    const char *path;
    PresetChain *chain;
} PresetSearch;

const char *chain_value(const PresetChain *chain, const char *key) {
    const char *value = NULL;
    for (int i = 0; i < chain->presets.count && !value; i++) value = preset_value(&chain->presets.at[i], key);
    return value;
}

static int find_preset(const Preset *presets, int count, const char *kind, const char *name) {
    for (int i = 0; i < count; i++)
        if (strcmp(presets[i].name, name) == 0 && strcmp(presets[i].kind, kind) == 0) return i;
    return -1;
}

// A name is only ever a file of that folder.
static bool load_beside(const PresetSearch *search, const char *folder, const char *name, Preset *preset) {
    if (!search->path || strpbrk(name, "/\\") || search->chain->slicer == SLICER_PRUSA) return false;
    const char *slash = strrchr(search->path, '/');
    size_t size = strlen(search->path) + strlen(folder) + strlen(name) + sizeof ".def.json";
    char *path = NEW(search->task->arena, char, size);
    snprintf(path, size, "%.*s%s%s%s", slash ? (int)(slash + 1 - search->path) : 0, search->path, folder, name,
             search->chain->slicer == SLICER_CURA ? ".def.json" : ".json");
    Task trial = task_trial(search->task);
    Bytes bytes;
    Presets found = {0};
    if (file_read(&trial, path, LARGEST_PARENT, &bytes) != OC_OK || read_presets(&trial, bytes, &found) != OC_OK ||
        found.count != 1)
        return false;
    *preset = found.at[0];
    preset->name = name;
    return true;
}

static void add_named(const PresetSearch *search, const char *kind, const char *folder, const char *name);

// PrusaSlicer lists several parents, of which the last counts most.
static void add_with_parents(const PresetSearch *search, Preset preset, const char *folder) {
    PUSH(search->task->arena, search->chain->presets, preset);
    const char *parents = preset_value(&preset, "inherits");
    for (size_t end = parents ? strlen(parents) : 0, start; end > 0; end = start - (start > 0)) {
        for (start = end; start > 0 && parents[start - 1] != ';';) start--;
        add_named(search, preset.kind, folder, copy_trimmed(search->task->arena, parents + start, end - start));
    }
}

// Cura's two roots hold only its defaults, which describe no printer.
static void add_named(const PresetSearch *search, const char *kind, const char *folder, const char *name) {
    PresetChain *chain = search->chain;
    if (!name || !*name || strcmp(name, "fdmprinter") == 0 || strcmp(name, "fdmextruder") == 0 ||
        chain->presets.count >= LONGEST_CHAIN || find_preset(chain->presets.at, chain->presets.count, kind, name) >= 0)
        return;
    int index = find_preset(search->presets->at, search->presets->count, kind, name);
    Preset preset;
    if (index >= 0)
        add_with_parents(search, search->presets->at[index], folder);
    else if (load_beside(search, folder, name, &preset))
        add_with_parents(search, preset, folder);
    else if (!chain->missing_parent && !*folder)
        chain->missing_parent = name;
}

// Cura keeps one printer in many layers. These come first, and the definitions after them.
static void chain_cura(const PresetSearch *search) {
    static const char *const kinds[] = {"user",    "quality_changes",    "",          "quality",
                                        "variant", "definition_changes", "definition"};
    for (int k = 0; k < COUNT_OF(kinds); k++)
        for (int i = 0; i < search->presets->count; i++)
            if (search->presets->at[i].slicer == SLICER_CURA && strcmp(search->presets->at[i].kind, kinds[k]) == 0)
                add_with_parents(search, search->presets->at[i], "");
    PresetChain *chain = search->chain;
    if (!chain_value(chain, "machine_width")) add_named(search, "definition", "", chain_value(chain, "definition"));
    add_named(search, "definition", "../extruders/", chain_value(chain, "first_extruder"));
}

// A name between stars, or a preset that is not to be instantiated, is only there to inherit from.
// A resin printer has no nozzle.
static bool is_printer(const Preset *preset) {
    const char *instantiation = preset_value(preset, "instantiation");
    const char *technology = preset_value(preset, "printer_technology");
    if (technology && strcmp(technology, "SLA") == 0) return false;
    return (!*preset->kind || strcmp(preset->kind, "printer") == 0) && *preset->name != '*' &&
           !(instantiation && strcmp(instantiation, "false") == 0);
}

static oc_status refuse_choice(const Task *task, const Presets *presets, const char *wanted, int count) {
    Suggestion suggestion = {.typed = wanted ? wanted : ""};
    for (int i = 0; i < presets->count; i++)
        if (is_printer(&presets->at[i])) suggestion_offer(&suggestion, presets->at[i].name);
    if (!suggestion.nearest)
        return FAIL(task, OC_ERROR_FORMAT, "the file holds no printer; export the printer's own preset");
    const char *nearest = text_one_line(task->arena, suggestion.nearest);
    if (wanted)
        task_set_error(task, "the file has no printer named \"%.100s\"; did you mean \"%.100s\"?",
                       text_one_line(task->arena, wanted), nearest);
    else
        task_set_error(task, "the file holds %d printers; name one with --preset, such as \"%.100s\"", count, nearest);
    for (int i = 0, offered = 0; i < presets->count && offered < MAX_PRESETS_OFFERED; i++) {
        if (!is_printer(&presets->at[i]) || strlen(presets->at[i].name) > 100) continue;
        task_remedy(task, text_one_line(task->journal->arena, presets->at[i].name), "%s", "");
        offered++;
    }
    return OC_ERROR_USAGE;
}

// A bundle's [presets] names what was selected when it was exported.
static const char *selected(const Presets *presets, const char *kind) {
    int index = find_preset(presets->at, presets->count, "presets", "");
    return index >= 0 ? preset_value(&presets->at[index], kind) : NULL;
}

static oc_status chain_printer(const PresetSearch *search, const char *wanted) {
    const Presets *presets = search->presets;
    const char *current = selected(presets, "printer");
    int count = 0, only = presets->count == 1 && presets->at[0].slicer == SLICER_ORCA ? 0 : -1, chosen = -1;
    for (int i = 0; i < presets->count; i++) {
        if (!is_printer(&presets->at[i])) continue;
        count++, only = i;
        if (wanted ? same_name(presets->at[i].name, wanted) : current && strcmp(presets->at[i].name, current) == 0)
            chosen = i;
    }
    if (chosen < 0 && only >= 0 && (!*presets->at[only].name || (count <= 1 && !wanted))) chosen = only;
    if (chosen < 0) return refuse_choice(search->task, presets, wanted, count);
    search->chain->slicer = presets->at[chosen].slicer;
    add_with_parents(search, presets->at[chosen], "");
    if (!current || strcmp(presets->at[chosen].name, current) != 0) return OC_OK;
    const char *missing = search->chain->missing_parent;
    add_named(search, "print", "", selected(presets, "print"));
    add_named(search, "filament", "", selected(presets, "filament"));
    search->chain->missing_parent = missing;
    return OC_OK;
}

oc_status choose_presets(const Task *task, Presets *presets, const char *path, const char *wanted, PresetChain *chain) {
    *chain = (PresetChain){.slicer = SLICER_CURA};
    PresetSearch search = {task, presets, path, chain};
    if (presets->count && presets->at[0].slicer != SLICER_CURA) return chain_printer(&search, wanted);
    chain_cura(&search);
    if (chain->presets.count) return OC_OK;
    return FAIL(task, OC_ERROR_FORMAT,
                "the file is no printer's profile from PrusaSlicer, OrcaSlicer or Cura; export one as .ini, .json, "
                ".orca_printer, .def.json or .curaprofile, or give a project's .3mf");
}
