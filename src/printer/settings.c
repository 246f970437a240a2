// The settings as a whole: copying them, and refusing those that contradict each other.
#include "printer/bed.h"
#include "printer/firmware.h"
#include "printer/job_settings.h"
#include "printer/screen_sizes.h"
#include "printer/setting.h"

#include <string.h>

// G-code gives the feed in whole mm a minute, so a lower limit could not be kept.
static const double SLOWEST_LIMIT = 0.1;

Settings settings_copy(Arena *arena, const Settings *settings) {
    Settings copy = *settings;
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++) {
        if (row->kind != SETTING_TEXT) continue;
        void *field = (char *)&copy + row->offset;
        *(const char **)field = setting_print(arena, row, settings);
    }
    return copy;
}

static oc_status check_layers(const Task *task, const Settings *settings) {
    bool is_thin = settings->layer_height < settings->min_layer_height;
    if (!is_thin && settings->layer_height <= settings->max_layer_height) return OC_OK;
    if (is_thin)
        task_set_error(task,
                       "layer_height (%g mm) is below min_layer_height (%g mm); raise the first or lower the second",
                       settings->layer_height, settings->min_layer_height);
    else
        task_set_error(task,
                       "layer_height (%g mm) is above max_layer_height (%g mm); lower the first or raise the second",
                       settings->layer_height, settings->max_layer_height);
    task_remedy(task, "Allow this layer", "%s_layer_height=%.15g", is_thin ? "min" : "max", settings->layer_height);
    return OC_ERROR_USAGE;
}

static oc_status check_limit(const Task *task, const char *name, double limit) {
    if (limit <= 0 || limit >= SLOWEST_LIMIT) return OC_OK;
    return FAIL(task, OC_ERROR_USAGE, "%s (%g) is too slow to print with; give at least %g, or 0 for no limit", name,
                limit, SLOWEST_LIMIT);
}

static oc_status check_commands(const Task *task, const char *name, const char *gcode, Firmware firmware) {
    for (const char *line = gcode; *line; line += *line == '\n') {
        if ((double)strcspn(line, ";\n") > firmware.longest_command)
            return FAIL(task, OC_ERROR_USAGE,
                        "%s has a command longer than the %g characters that %s reads; shorten \"%.30s...\"", name,
                        firmware.longest_command, firmware.name, line);
        line += strcspn(line, "\n");
    }
    return OC_OK;
}

static oc_status check_firmware(const Task *task, const Settings *settings) {
    if (settings->mix_ratio > 0 && settings->firmware == FIRMWARE_KLIPPER)
        return FAIL(task, OC_ERROR_USAGE,
                    "Klipper has no mixing command; set mix_ratio to 0, and set the ratio in its configuration");
    TRY(check_commands(task, "start_gcode", settings->start_gcode, firmware_of(settings)));
    TRY(check_commands(task, "end_gcode", settings->end_gcode, firmware_of(settings)));
    return check_commands(task, "pause_gcode", settings->pause_gcode, firmware_of(settings));
}

static oc_status check_bed(const Task *task, const Settings *settings) {
    if (settings->bed_dome >= settings->bed_z)
        return FAIL(task, OC_ERROR_USAGE,
                    "bed_dome (%g mm) leaves no height at the bed's edge; make it less than bed_z (%g mm)",
                    settings->bed_dome, settings->bed_z);
    if (keep_out_margin(settings, bed_centre(settings)) <= 0)
        return FAIL(task, OC_ERROR_USAGE,
                    "the no-go area covers the bed's centre; correct keep_out_x, keep_out_y, keep_out_width and "
                    "keep_out_depth");
    return OC_OK;
}

oc_status settings_check(const Task *task, const Settings *settings) {
    TRY(check_layers(task, settings));
    TRY(check_job_settings(task, settings));
    TRY(check_limit(task, "xy_speed_limit", settings->xy_speed_limit));
    TRY(check_limit(task, "z_speed_limit", settings->z_speed_limit));
    TRY(check_limit(task, "e_speed_limit", settings->e_speed_limit));
    TRY(read_screen_sizes(task, settings, &(ScreenSizes){0}));
    TRY(check_bed(task, settings));
    return check_firmware(task, settings);
}
