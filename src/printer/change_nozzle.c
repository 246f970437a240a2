// The settings that follow the nozzle's size.
#include "printer/firmware.h"
#include "printer/nozzle.h"
#include "printer/setting.h"

#include <stdio.h>

// Three figures are finer than any nozzle is made.
static oc_status scale_setting(const Task *task, const char *name, double factor, Settings *settings) {
    const Setting *setting = setting_named(name);
    char text[32];
    snprintf(text, sizeof text, "%.3g", setting_number(setting, settings) * factor);
    return factor == 1 ? OC_OK : setting_parse(task, setting, text, settings);
}

oc_status change_nozzle(const Task *task, Settings *settings, double diameter) {
    static const char *const followers[] = {"bead_width",       "layer_height",       "min_layer_height",
                                            "max_layer_height", "first_layer_height", "longest_connection"};
    Settings changed = *settings;
    double factor = diameter / settings->nozzle_diameter;
    TRY(setting_parse(task, setting_named("nozzle_diameter"), number_print(task->arena, diameter), &changed));
    // E per mm of path was measured on the old bead.
    if (changed.e_unit == E_UNIT_PATH && changed.e_per_mm_area <= 0)
        changed.e_per_mm_area = changed.bead_width * changed.layer_height;
    for (int i = 0; i < COUNT_OF(followers); i++) TRY(scale_setting(task, followers[i], factor, &changed));
    // A finer nozzle is often a smaller hole in the same tip, so the tip only ever grows.
    TRY(scale_setting(task, "nozzle_tip_radius", max(factor, 1), &changed));
    changed.nozzle_body_radius = max(changed.nozzle_body_radius, changed.nozzle_tip_radius);
    *settings = changed;
    return OC_OK;
}
