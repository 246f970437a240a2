// A setting that is not named here counts from the first stage, which is slow but never wrong.
#include "job/first_stage.h"

#include "beads/envelope.h"

#include <string.h>

static const char *const FIRST_READ_BY[STAGE_COUNT] = {
    [STAGE_SHELL] = "modelled_wall read_solids thickest_wall thin_wall modelled_floor bead_position close_lid "
                    "base_layers curved_layers tolerance supports wall_beads bead_overlap",
    [STAGE_LAYERS] =
        "rim_easing curve_thickening search_effort hops longest_connection fill_slopes even_thickness "
        "max_widening hold_leaning infill infill_spacing infill_angle texture patch_textures texture_depth "
        "texture_from texture_to texture_wave by_height arcs",
    [STAGE_PATHS] = "spiral turn_flow downhill_lift relax direction seam seam_turn texture_spacing texture_layers "
                    "texture_twist texture_margin texture_seed picture_fit picture_repeats picture_turn picture_invert "
                    "prime_loops prime_gap lead_in ease_length ease_speed "
                    "ease_start_flow ease_end_flow support_gap support_pause spread_supports partial_supports max_loss",
    [STAGE_PAUSES] = "pause_at pause_prime cartridge_ml cartridge_left refill_prime resume_at resume_part resume_z "
                     "bed_overtravel",
    [STAGE_SPEEDS] = "print_speed travel_speed first_layer_speed xy_speed_limit z_speed_limit e_speed_limit "
                     "acceleration z_acceleration z_jerk min_layer_time min_print_speed max_flow flow e_unit "
                     "filament_diameter e_per_mm e_per_mm_area relative_e mix_ratio retraction retraction_speed "
                     "prime_amount prime_speed prime_height prime_place end_retraction max_bead_area density "
                     "nozzle_temperature bed_temperature fan_speed filament_type start_gcode end_gcode pause_gcode "
                     "resume_gcode progress_codes printer_name printer_notes timestamp thumbnail "
                     "screen_thumbnails gcode_3mf preview_width preview_height preview_turn preview_tilt preview_cut "
                     "g90_cancels_m83 skipped_commands pause_seconds "
                     "stiffness stiffness_gain strength strength_gain cure cure_margin cure_minutes allow_sag",
};

static bool lists(const char *words, const char *name) {
    size_t length = strlen(name);
    for (const char *at = words; at && (at = strstr(at, name)); at += length)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0')) return true;
    return false;
}

Stage setting_first_stage(const Setting *setting) {
    Stage stage = STAGE_COUNT - 1;
    while (stage > STAGE_PLACE && !lists(FIRST_READ_BY[stage], setting->name)) stage--;
    return stage;
}

static bool differs(const Setting *row, const Settings *a, const Settings *b) {
    if (row->kind == SETTING_GROUP) return false;
    if (row->kind == SETTING_TEXT) return strcmp(setting_text(row, a), setting_text(row, b)) != 0;
    return setting_number(row, a) != setting_number(row, b);
}

Stage first_stage_changed(const Settings *before, const Settings *after, bool tries_ways_up) {
    if (wall_spread(before) != wall_spread(after)) return STAGE_PLACE; // it sets the gap between models
    Stage first = STAGE_COUNT;
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++) {
        if (!differs(row, before, after)) continue;
        Stage stage = setting_first_stage(row);
        if (stage <= STAGE_PATHS && tries_ways_up) stage = STAGE_PLACE;
        // Priming is counted in E, and comes out of the cartridge.
        if (after->cartridge_ml > 0 &&
            lists("flow e_unit filament_diameter e_per_mm e_per_mm_area prime_amount nozzle_temperature", row->name))
            stage = STAGE_PAUSES;
        if (stage < first) first = stage;
    }
    return first;
}
