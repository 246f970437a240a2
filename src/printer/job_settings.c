// Refuses settings of a job that contradict each other or the printer.
#include "printer/job_settings.h"

#include "printer/by_height.h"
#include "printer/firmware.h"

// In mm/s: the least that print_speed may be.
static const double SLOWEST_SPEED = 0.1;

// Where the profile gives no priming: enough bead to see that it flows, and little of a small cartridge. A hot nozzle
// also loses what has melted in it.
static const double COIL_WIDTHS = 20, COIL_SHARE = 0.02, MELTED_MM3 = 25;

double restart_prime_e(const Settings *settings) {
    if (settings->refill_prime > 0) return settings->refill_prime;
    if (settings->prime_amount > 0) return settings->prime_amount;
    double mm3 = COIL_WIDTHS * square(settings->bead_width) * settings->layer_height;
    if (settings->nozzle_temperature > 0) mm3 += MELTED_MM3;
    if (settings->cartridge_ml > 0) mm3 = min(mm3, COIL_SHARE * settings->cartridge_ml * 1000);
    return mm3 * e_per_mm3(settings);
}

// Gives the error that was just set a remedy, and returns its status.
#define REFUSE(task, label, ...) (task_remedy(task, label, __VA_ARGS__), OC_ERROR_USAGE)

static oc_status check_first_layer(const Task *task, const Settings *settings) {
    double first = first_layer_mm(settings),
           nearest = clamp(first, settings->min_layer_height, settings->max_layer_height);
    if (settings->first_layer_height <= 0 || first == nearest) return OC_OK;
    task_set_error(task, "first_layer_height (%g mm) is %s (%g mm); bring it within that, or give 0 for layer_height",
                   first, first < nearest ? "below min_layer_height" : "above max_layer_height", nearest);
    return REFUSE(task, "Use the nearest height", "first_layer_height=%g", nearest);
}

static oc_status check_needs(const Task *task, const char *name, bool is_set, const char *needed, bool has_needed) {
    if (!is_set || has_needed) return OC_OK;
    task_set_error(task, "%s has no meaning without %s; set that too, or set %s to 0", name, needed, name);
    return REFUSE(task, "Leave it out", "%s=0", name);
}

static oc_status check_max_flow(const Task *task, const Settings *settings) {
    double area = settings->bead_width * settings->layer_height;
    if (settings->max_flow <= 0 || settings->max_flow >= SLOWEST_SPEED * area) return OC_OK;
    return FAIL(task, OC_ERROR_USAGE,
                "max_flow (%g mm³/s) is too little to lay a bead of %g mm²; give at least %g, or 0 for no limit",
                settings->max_flow, area, SLOWEST_SPEED * area);
}

// The start and the end of the G-code switch on and off only the heaters that the printer's own settings use.
static oc_status check_heater(const Task *task, const char *name, int usual, int changed) {
    if (usual > 0 || changed == 0) return OC_OK;
    return FAIL(task, OC_ERROR_USAGE,
                "by_height sets %s to %d °C, but this printer does not heat it; set %s for the whole print too", name,
                changed, name);
}

static oc_status check_band(const Task *task, const Settings *settings, const Settings *band) {
    TRY(check_max_flow(task, band));
    TRY(check_heater(task, "nozzle_temperature", settings->nozzle_temperature, band->nozzle_temperature));
    TRY(check_heater(task, "bed_temperature", settings->bed_temperature, band->bed_temperature));
    // Klipper's limit is in its configuration, and is Marlin's unless changed.
    double coldest = settings->firmware == FIRMWARE_REPRAP ? firmware_of(settings).coldest : 170;
    if (settings->nozzle_temperature < coldest || band->nozzle_temperature >= coldest) return OC_OK;
    return FAIL(task, OC_ERROR_USAGE,
                "by_height sets nozzle_temperature to %d °C, and the firmware stops extruding below %g °C; raise it",
                band->nozzle_temperature, coldest);
}

static oc_status check_heights(const Task *task, const Settings *settings) {
    Heights pauses;
    TRY(read_pause_heights(task, settings, &pauses));
    const char *ranges = "";
    TRY(by_height_add(task, settings->by_height, &ranges));
    HeightBands bands = height_bands(task, settings);
    for (int i = 0; i < bands.count; i++) TRY(check_band(task, settings, &bands.at[i].settings));
    return OC_OK;
}

oc_status check_job_settings(const Task *task, const Settings *settings) {
    TRY(check_first_layer(task, settings));
    TRY(check_needs(task, "seam_turn", settings->seam_turn != 0, "seam", settings->seam != SEAM_AUTO));
    TRY(check_needs(task, "resume_part", settings->resume_part > 0, "resume_at", settings->resume_at > 0));
    TRY(check_needs(task, "cartridge_left", settings->cartridge_left > 0, "cartridge_ml", settings->cartridge_ml > 0));
    if (settings->cartridge_left > settings->cartridge_ml) {
        task_set_error(task,
                       "cartridge_left (%g ml) is more than cartridge_ml (%g ml); lower it, or give 0 if it is full",
                       settings->cartridge_left, settings->cartridge_ml);
        return REFUSE(task, "Start with a full cartridge", "cartridge_left=0");
    }
    Task scratch = task_scratch(task);
    oc_status status = check_heights(&scratch, settings);
    arena_free(scratch.arena);
    return status;
}
