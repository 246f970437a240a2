// The plain values: speeds, limits, the bead, the material and the firmware.
#include "import/importer.h"

#include "import/script.h"
#include "printer/commands.h"
#include "printer/firmware.h"
#include "printer/nozzle.h"
#include "printer/spelling.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// No key means one thing in one slicer and another in the next, so one list serves all three. A 0 stands for
// "automatic" or "no limit" there, and is taken only where it is marked.
static const struct {
    const char *ours, *theirs;
    bool takes_zero;
} NUMBERS[] = {
    {"bead_width",
     "external_perimeter_extrusion_width outer_wall_line_width wall_line_width_0 extrusion_width line_width", false},
    {"layer_height", "layer_height", false},
    {"min_layer_height", "min_layer_height", false},
    {"max_layer_height", "max_layer_height", false},
    {"print_speed", "external_perimeter_speed outer_wall_speed speed_wall_0 perimeter_speed speed_print", false},
    {"travel_speed", "travel_speed speed_travel", false},
    {"first_layer_speed", "first_layer_speed initial_layer_speed speed_layer_0", false},
    {"xy_speed_limit", "machine_max_feedrate_y machine_max_speed_y", false},
    {"z_speed_limit", "machine_max_feedrate_z machine_max_speed_z", false},
    {"e_speed_limit", "machine_max_feedrate_e machine_max_speed_e", false},
    {"acceleration", "machine_max_acceleration_extruding machine_acceleration", false},
    {"z_acceleration", "machine_max_acceleration_z", false},
    {"z_jerk", "machine_max_jerk_z", false},
    {"filament_diameter", "filament_diameter material_diameter", false},
    {"flow", "extrusion_multiplier filament_flow_ratio", false},
    {"retraction", "retract_length retraction_length retraction_amount", true},
    {"retraction_speed", "retract_speed retraction_speed", false},
    {"relative_e", "use_relative_e_distances relative_extrusion", true},
    {"density", "filament_density", false},
    {"nozzle_temperature", "temperature nozzle_temperature material_print_temperature", true},
    {"bed_temperature", "bed_temperature hot_plate_temp material_bed_temperature", true},
    {"fan_speed", "max_fan_speed fan_max_speed cool_fan_speed", true},
    {"min_layer_time", "slowdown_below_layer_time slow_down_layer_time cool_min_layer_time", true},
    {"max_flow", "filament_max_volumetric_speed", false},
    {"progress_codes", "remaining_times", true}};

static void import_nozzle(Importer *importer) {
    double diameter = their_number(importer, "nozzle_diameter machine_nozzle_size");
    Task trial = task_trial(importer->task);
    if (isnan(diameter)) return;
    if (change_nozzle(&trial, importer->settings, diameter) == OC_OK)
        take_number(importer, "nozzle_diameter", diameter);
    else
        guess(importer, "nozzle_diameter", "the file's value cannot be used: %s", trial.journal->error);
}

// The file's layer stands. One that was only guessed gives way to the file's range.
static void reconcile_layers(Importer *importer) {
    Settings *settings = importer->settings;
    if (!(their_number(importer, "layer_height") > 0))
        settings->layer_height = clamp(settings->layer_height, settings->min_layer_height, settings->max_layer_height);
    if (settings->min_layer_height > settings->layer_height) {
        settings->min_layer_height = settings->layer_height;
        guess(importer, "min_layer_height", "lowered to layer_height");
    }
    if (settings->max_layer_height < settings->layer_height) {
        settings->max_layer_height = settings->layer_height;
        guess(importer, "max_layer_height", "raised to layer_height");
    }
}

void import_numbers(Importer *importer) {
    import_nozzle(importer);
    for (int i = 0; i < COUNT_OF(NUMBERS); i++) {
        double value = their_number(importer, NUMBERS[i].theirs);
        if (value != 0 || NUMBERS[i].takes_zero) take_number(importer, NUMBERS[i].ours, value);
    }
    take_number(importer, "flow", their_number(importer, "material_flow") / 100);
    if (their_number(importer, "retraction_enable") == 0) take_number(importer, "retraction", 0);
    if (their_number(importer, "machine_heated_bed") == 0) take_number(importer, "bed_temperature", 0);
    if (their_number(importer, "cool_fan_enabled") == 0) take_number(importer, "fan_speed", 0);
    const char *type = their_text(importer, "filament_type");
    if (type) take_text(importer, "filament_type", copy_trimmed(importer->task->arena, type, strcspn(type, ",;")));
    reconcile_layers(importer);
    double offset = their_number(importer, "z_offset");
    if (!isnan(offset) && offset != 0)
        task_notice(importer->task, SEVERITY_DANGER, "z_offset",
                    "The profile adds %g mm to every height, and onecoil does not. Set that offset in the printer, or "
                    "by G92 in start_gcode.",
                    offset);
}

// PrusaSlicer lists them as in 16x16/QOI, 640x480/PNG, or gives one format for all.
static void import_thumbnails(Importer *importer) {
    const char *list = their_text(importer, "thumbnails"), *format = their_text(importer, "thumbnails_format");
    if (!list) return;
    char sizes[128] = "";
    take_number(importer, "thumbnail", strchr(list, 'x') || importer->settings->gcode_3mf);
    while (*(list += strspn(list, ", "))) {
        const char *item = copy_trimmed(importer->task->arena, list, strcspn(list, ","));
        size_t used = strlen(sizes), length = strspn(item, "0123456789x");
        bool is_qoi = same_name(item[length] == '/' ? item + length + 1 : format ? format : "", "QOI");
        if (is_qoi && used + length + 1 < sizeof sizes)
            snprintf(sizes + used, sizeof sizes - used, "%.*s ", (int)length, item);
        list += strcspn(list, ",");
    }
    if (*sizes) take_text(importer, "screen_thumbnails", sizes);
}

// Only Klipper has commands with names, such as PRINT_START.
static bool starts_with_macro(const Importer *importer) {
    const char *text = their_text(importer, "start_gcode machine_start_gcode");
    for (const char *line = translate_script(importer->task->arena, text ? text : "").gcode; *line;
         line += *line == '\n') {
        if (strchr(command_name(line).text, '_')) return true;
        line += strcspn(line, "\n");
    }
    return false;
}

void import_firmware(Importer *importer) {
    static const char *const flavours[][2] = {{"marlin", "marlin"},
                                              {"marlin2", "marlin"},
                                              {"reprap", "marlin"}, // Sprinter, from which Marlin came
                                              {"RepRap (Marlin/Sprinter)", "marlin"},
                                              {"RepRap (Volumatric)", "marlin"},
                                              {"klipper", "klipper"},
                                              {"reprapfirmware", "reprap"},
                                              {"RepRap (RepRap)", "reprap"}};
    const char *flavour = their_text(importer, "gcode_flavor machine_gcode_flavor"), *ours = NULL;
    for (int i = 0; flavour && i < COUNT_OF(flavours); i++)
        if (same_name(flavour, flavours[i][0])) ours = flavours[i][1];
    bool is_klipper = importer->settings->firmware == FIRMWARE_KLIPPER || starts_with_macro(importer);
    if (is_klipper) importer->settings->firmware = FIRMWARE_KLIPPER;
    if (is_klipper && (!ours || strcmp(ours, "marlin") == 0))
        guess(importer, "firmware",
              "the printer or its macros are Klipper's, for which the slicer may have no flavour");
    else if (ours)
        take_text(importer, "firmware", ours);
    else if (flavour)
        guess(importer, "firmware",
              "the file's flavour, %.40s, is not one that onecoil writes; check the G-code before you run it", flavour);
    if (their_number(importer, "use_volumetric_e") > 0 || (flavour && strstr(flavour, "Volumatric")))
        take_text(importer, "e_unit", "volume");
    import_thumbnails(importer);
}
