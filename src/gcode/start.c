// The start: heating, the user's homing, the modes, and priming.
#include "gcode/blocks.h"

#include "gcode/custom.h"
#include "printer/bed.h"
#include "printer/commands.h"
#include "printer/firmware.h"
#include "printer/job_settings.h"

#include <string.h>

enum { PRIME_ASIDE, PRIME_CENTRE, PRIME_LINE };

// A priming line, in nozzle diameters. Its section of 3 stays under the 4 at which Klipper stops.
static const double LINE_HEIGHT = 0.75, LINE_WIDTH = 4;
// In mm: bare bed on each side of that line, so that it can be peeled off alone.
static const double LINE_GAP = 2;

// G-code of the user's that names a temperature does that heating itself, in its own order.
static void write_heating(const Blocks *blocks, const char *own_gcode) {
    const Settings *settings = blocks->head.settings;
    Writer *writer = blocks->head.writer;
    int nozzle = strstr(own_gcode, "{nozzle_temperature}") ? 0 : blocks->climate.nozzle_temperature;
    int bed = strstr(own_gcode, "{bed_temperature}") ? 0 : blocks->climate.bed_temperature;
    if (bed) write_format(writer, "M140 S%d\n", bed);
    if (nozzle) write_format(writer, "M104 S%d\n", nozzle);
    if (bed) write_format(writer, "M190 S%d\n", bed);
    if (nozzle) write_format(writer, "M109 S%d\n", nozzle);
    if (blocks->climate.nozzle_temperature < firmware_of(settings).coldest)
        write_text(writer, "M302 P1 ; allow cold extrusion\n");
    if (settings->fan_speed) write_text(writer, "M107\n");
}

// On Klipper, a probe that uses the nozzle, such as Voron's Tap, cools it to 150 °C and leaves it there.
static void write_own_start(const Blocks *blocks, const char *gcode) {
    Settings first = *blocks->head.settings;
    first.nozzle_temperature = blocks->climate.nozzle_temperature;
    first.bed_temperature = blocks->climate.bed_temperature;
    write_heating(blocks, gcode);
    write_custom(blocks->scratch, blocks->head.writer, gcode, &first);
    if (first.firmware == FIRMWARE_KLIPPER && first.nozzle_temperature && !strstr(gcode, "{nozzle_temperature}") &&
        !find_command_line(gcode, "M104 M109"))
        write_format(blocks->head.writer, "M109 S%d\n", first.nozzle_temperature);
}

static void write_mixing(Writer *writer, const Settings *settings) {
    double share = settings->mix_ratio;
    if (share <= 0) return;
    if (settings->firmware == FIRMWARE_REPRAP)
        write_format(writer, "M567 P0 E%.3f:%.3f\n", share, 1 - share);
    else
        write_format(writer, "M163 S0 P%.3f\nM163 S1 P%.3f\nM164 S0\n", share, 1 - share);
}

// Finds room for the priming line in the middle of the bed's front, left, back or right edge.
static bool find_line(const Blocks *blocks, double length, Box *line) {
    const Settings *settings = blocks->head.settings;
    static const Vec3 sides[] = {{0, -1, 0}, {-1, 0, 0}, {0, 1, 0}, {1, 0, 0}};
    double inset = LINE_GAP + LINE_WIDTH * settings->nozzle_diameter / 2;
    Vec3 size = bed_size(settings);
    for (int i = 0; i < COUNT_OF(sides); i++) {
        Vec3 out = {sides[i].x * (size.x / 2 - inset), sides[i].y * (size.y / 2 - inset), 0};
        Vec3 middle = vec_add(bed_centre(settings), out);
        Vec3 half = {fabs(sides[i].y) * length / 2, fabs(sides[i].x) * length / 2, 0};
        *line = (Box){vec_sub(middle, half), vec_add(middle, half)};
        if (min(bed_margin(settings, line->lo), bed_margin(settings, line->hi)) >= LINE_GAP &&
            keep_out_depth(settings, line->lo, line->hi) < -inset &&
            box_flat_distance_squared(line, &blocks->work) >= square(inset + settings->bead_width))
            return true;
    }
    return false;
}

static bool prime_in_line(Blocks *blocks, double e) {
    Head *head = &blocks->head;
    const Settings *settings = head->settings;
    double length =
        e / e_per_mm3(settings) * settings->flow / (LINE_HEIGHT * LINE_WIDTH * square(settings->nozzle_diameter));
    double clear = head_position(head).z;
    Box line;
    if (!find_line(blocks, length, &line)) return false;
    line.lo.z = line.hi.z = LINE_HEIGHT * settings->nozzle_diameter;
    cross_to(head, line.lo);
    head_travel(head, line.lo, settings->travel_speed);
    head_extrude(head, line.hi, e, min(settings->prime_speed * length / e, settings->print_speed));
    rise_to(head, clear);
    return true;
}

// The nozzle goes down to the bed, or over its centre, only while that is bare.
static void write_priming(Blocks *blocks) {
    Head *head = &blocks->head;
    const Settings *settings = head->settings;
    double e = start_prime_e(settings, blocks->toolpath->resume_height > 0);
    for (int i = 0; i < blocks->toolpath->inserts.count; i++)
        if (!blocks->toolpath->inserts.at[i].message) e = max(e, blocks->toolpath->inserts.at[i].prime_e);
    if (e <= 0) return;
    int place = blocks->top > 0 ? PRIME_ASIDE : settings->prime_place;
    if (place != PRIME_LINE || !prime_in_line(blocks, e)) {
        if (place == PRIME_CENTRE)
            cross_to(head, bed_centre(settings));
        else
            park(blocks);
        head_run_extruder(head, e, settings->prime_speed);
    }
    head_zero_e(head);
}

void write_start(const Task *task, Blocks *blocks) {
    Head *head = &blocks->head;
    const Settings *settings = head->settings;
    Vec3 first = blocks->toolpath->moves.at[0].tip;
    double clear = blocks->top + max(settings->travel_lift, settings->layer_height);
    clear = min(max(settings->prime_height, clear), max(blocks->top, bed_ceiling(settings, first)));
    write_text(head->writer, ";TYPE:Custom\nG21\nG90\n");
    if (settings->firmware == FIRMWARE_REPRAP) write_text(head->writer, "T0\n"); // it starts with no tool chosen
    if (blocks->toolpath->resume_height <= 0) {
        write_own_start(blocks, settings->start_gcode);
    } else if (*settings->resume_gcode) {
        write_own_start(blocks, settings->resume_gcode);
    } else { // the nozzle may rest on the print, so it heats once it has left
        write_resumed_homing(task, blocks, clear);
        write_heating(blocks, "");
    }
    head_set_modes(head);
    write_mixing(head->writer, settings);
    head_set_height(head, clear);
    write_priming(blocks);
    if (first.z > head_position(head).z) rise_to(head, first.z);
    cross_to(head, first);
}
