// An import starts from the built-in printer that is nearest, and puts the file's values over it.
#include "import/importer.h"

#include "printer/bed.h"
#include "printer/profile.h"
#include "printer/setting.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

// In mm: nozzles this wide are for paste.
static const double NARROWEST_CLAY_NOZZLE = 1.5;

// The slicers' names for the built-in printers, in small letters and digits alone.
static const char *const MODELS[][2] = {{"mk3", "prusa-mk3s"},
                                        {"mk3s", "prusa-mk3s"},
                                        {"prusamk3s", "prusa-mk3s"},
                                        {"prusai3mk3", "prusa-mk3s"},
                                        {"mk4", "prusa-mk4"},
                                        {"mk4is", "prusa-mk4"},
                                        {"prusamk4", "prusa-mk4"},
                                        {"mini", "prusa-mini"},
                                        {"miniis", "prusa-mini"},
                                        {"prusamini", "prusa-mini"},
                                        {"ender3", "ender-3"},
                                        {"crealityender3", "ender-3"},
                                        {"crealityender3v3se", "ender-3-v3-se"},
                                        {"crealityk1", "creality-k1"},
                                        {"v2250", "voron-2"},
                                        {"voron24250", "voron-2"},
                                        {"voron2250", "voron-2"},
                                        {"eazaozero", "eazao-zero"},
                                        {"eazaopotter", "eazao-potter"},
                                        {"eazaom500", "eazao-matrix-m500"},
                                        {"eazaom600", "eazao-m600"}};

// What a print depends on, so that the user is told whenever the file does not give it.
static const char *const VITAL[] = {"firmware",
                                    "bed_x",
                                    "bed_y",
                                    "bed_z",
                                    "nozzle_diameter",
                                    "nozzle_tip_radius",
                                    "nozzle_body_radius",
                                    "nozzle_cone_height",
                                    "nozzle_length",
                                    "carriage_radius",
                                    "gantry_height",
                                    "gantry_axis",
                                    "slope_limit",
                                    "bead_width",
                                    "layer_height",
                                    "print_speed",
                                    "z_speed_limit",
                                    "filament_diameter",
                                    "retraction",
                                    "nozzle_temperature",
                                    "bed_temperature",
                                    "start_gcode",
                                    "end_gcode",
                                    "pause_gcode"};

// A preset's name may end in its nozzle, as in "Creality K1 (0.4 nozzle)". Bambu Lab's printers all start alike.
static const char *built_in_named(const char *name) {
    char plain[64];
    size_t length = 0;
    for (; *name && *name != '(' && strncmp(name, " 0.", 3) != 0 && length + 1 < sizeof plain; name++)
        if (isalnum((unsigned char)*name)) plain[length++] = (char)tolower((unsigned char)*name);
    plain[length] = '\0';
    for (int i = 0; i < COUNT_OF(MODELS); i++)
        if (strcmp(plain, MODELS[i][0]) == 0) return MODELS[i][1];
    return strncmp(plain, "bambulab", strlen("bambulab")) == 0 ? "bambu-x1" : NULL;
}

static const char *choose_base(Importer *importer) {
    const char *model = their_text(importer, "printer_model machine_name definition name");
    const char *base = model && *model ? built_in_named(model) : NULL;
    bool is_whole = their_text(importer, "printer_model machine_name bed_shape printable_area machine_width");
    if (!base && !is_whole && importer->chain->missing_parent) base = built_in_named(importer->chain->missing_parent);
    importer->is_known = base != NULL;
    if (base) return base;
    double heat = their_number(importer, "temperature nozzle_temperature material_print_temperature");
    double nozzle = their_number(importer, "nozzle_diameter machine_nozzle_size");
    return heat < 100 || (isnan(heat) && nozzle >= NARROWEST_CLAY_NOZZLE) ? "generic-clay" : "generic-fdm";
}

static bool was_read(const Import *import, const char *name) {
    for (int i = 0; i < import->read.count; i++)
        if (strcmp(import->read.at[i], name) == 0) return true;
    return false;
}

static void import_name(Importer *importer) {
    const char *name = their_text(importer, "printer_settings_id machine_name"),
               *own = importer->chain->presets.at[0].name;
    if (*own && strcmp(own, "project_settings") != 0 && (importer->chain->slicer != SLICER_CURA || !name)) name = own;
    if (!name || !*name) name = their_text(importer, "printer_model");
    take_text(importer, "printer_name", name && *name ? name : "Imported printer");
}

static void list_guesses(Importer *importer) {
    Import *import = importer->import;
    Settings *settings = importer->settings;
    if (settings->bed_shape == BED_ROUND && settings->bed_dome <= 0) {
        settings->bed_dome = round(USUAL_DOME_SLOPE * settings->bed_x / 2);
        settings->z_home = Z_HOME_TOP;
        guess(importer, "bed_dome", "a round bed is taken for a delta's");
        guess(importer, "z_home", "a round bed is taken for a delta's");
    }
    for (int i = 0; i < COUNT_OF(VITAL); i++)
        if (!was_read(import, VITAL[i])) guess(importer, VITAL[i], "not in the file, so taken from %s", import->base);
    char notes[2 * MESSAGE_SIZE];
    snprintf(notes, sizeof notes, "Imported from %s. Check what was guessed:", import->source);
    for (int i = 0; i < import->guesses.count; i++) {
        ImportGuess *entry = &import->guesses.at[i];
        entry->value = setting_print(importer->task->arena, setting_named(entry->name), settings);
        size_t used = strlen(notes);
        snprintf(notes + used, sizeof notes - used, " %s%c", entry->name, i + 1 < import->guesses.count ? ',' : '.');
    }
    settings->printer_notes = arena_string(importer->task->arena, notes);
}

static void warn_of_gaps(const Importer *importer) {
    const Task *task = importer->task;
    if (importer->chain->missing_parent && !was_read(importer->import, "bed_z"))
        task_warn(
            task, "missing_parent",
            "The profile holds only its changes to \"%.100s\", which was not found. For the rest, import a project's "
            ".3mf or the slicer's whole configuration.",
            text_one_line(task->arena, importer->chain->missing_parent));
    if (!importer->is_known && !was_read(importer->import, "bed_x"))
        task_notice(task, SEVERITY_DANGER, "bed_guessed",
                    "The bed could not be taken from the file. Set bed_x, bed_y and bed_z before you print.");
    Task trial = task_trial(task);
    if (settings_check(&trial, importer->settings) != OC_OK)
        task_warn(task, "contradiction", "Correct the profile before you slice: %s.", trial.journal->error);
}

// Keeps the result, and none of the file.
static void keep_import(Arena *arena, Import *import) {
    import->settings = settings_copy(arena, &import->settings);
    import->read.at = COPY(arena, const char *, import->read.at, import->read.count);
    import->guesses.at = COPY(arena, ImportGuess, import->guesses.at, import->guesses.count);
    import->read.capacity = import->guesses.capacity = 0;
    for (ImportGuess *entry = import->guesses.at; entry < LIST_END(import->guesses); entry++)
        *entry = (ImportGuess){entry->name, arena_string(arena, entry->value), arena_string(arena, entry->reason)};
}

static oc_status import_chain(const Task *task, const PresetChain *chain, Import *import) {
    static const char *const sources[SLICER_COUNT] = {"PrusaSlicer", "OrcaSlicer", "Cura"};
    Importer importer = {.task = task, .chain = chain, .import = import, .settings = &import->settings};
    *import = (Import){.source = sources[chain->slicer], .base = choose_base(&importer)};
    TRY(profile_open(task, import->base, &import->settings));
    import_name(&importer);
    import_bed(&importer);
    import_numbers(&importer);
    import_head(&importer);
    import_firmware(&importer);
    import_scripts(&importer);
    list_guesses(&importer);
    warn_of_gaps(&importer);
    import->notices = task->journal->notices;
    return OC_OK;
}

oc_status import_profile(const Task *task, Bytes bytes, const char *path, const char *preset, Import *import) {
    Task scratch = task_scratch(task);
    Presets presets = {0};
    PresetChain chain;
    oc_status status = read_presets(&scratch, bytes, &presets);
    if (status == OC_OK) status = choose_presets(&scratch, &presets, path, preset, &chain);
    if (status == OC_OK) status = import_chain(&scratch, &chain, import);
    if (status == OC_OK) keep_import(task->arena, import);
    arena_free(scratch.arena);
    return status;
}
