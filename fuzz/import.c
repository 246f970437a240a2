#include "import.h"

#include "gcode/custom.h"

#include <string.h>

const char *run_import(oc_context *context, Bytes input) {
    oc_settings *settings;
    oc_status status = oc_settings_import(context, input.at, input.size, NULL, &settings);
    if (status != OC_OK) return judge_refusal(context, status);
    GcodeInMemory account = {.arena = arena_new()};
    bool is_written = oc_settings_write(context, settings, OC_SETTINGS_IMPORT_JSON, gather_text, &account) == OC_OK &&
                      oc_settings_write(context, settings, OC_SETTINGS_IMPORT_SUMMARY, gather_text, &account) == OC_OK;
    arena_free(account.arena);
    const char *fault = judge_settings(context, settings);
    return is_written ? fault : "an import cannot be described";
}

void add_import_seeds(const Task *task, const char *target, Seeds *seeds) {
    static const char *const texts[] = {
        "[presets]\nprinter = A\n[printer:*base*]\nbed_shape = 0x0,200x0,200x180,0x180\nnozzle_diameter = 0.6\n"
        "[printer:A]\ninherits = *base*\nthumbnails = 16x16/QOI\ngcode_flavor = marlin2\nstart_gcode = G28\\n"
        "{if a}M104 S[temperature]{else}M109 S{temperature[0]}{endif}\\nG1 Y-3 E9\\nGO A={b + 1}\n",
        "{\"type\": \"machine\", \"inherits\": \"Creality K1\", \"printable_area\": [\"0x0\", \"9x0\", \"90x90\"], "
        "\"bed_exclude_area\": [\"0x0\", \"5x0\", \"5x5\"], \"machine_pause_gcode\": \"M25\"}",
        "{\"overrides\": {\"machine_width\": {\"value\": 99}, \"machine_shape\": {\"default_value\": \"elliptic\"}, "
        "\"gantry_height\": {\"value\": \"9\"}, \"machine_head_with_fans_polygon\": {\"value\": "
        "[[1,2],[3,9],[-5,6]]}}}",
        "[general]\ndefinition = eazao_zero\n[values]\nlayer_height = =2\nmachine_start_gcode = G28\n\tM163 S0 P0.5\n"};
    for (int i = 0; i < COUNT_OF(texts) && strcmp(target, "import") == 0; i++)
        PUSH(task->arena, *seeds, (Bytes){texts[i], strlen(texts[i])});
}
