// Finds what the firmware would refuse or stumble over, though the toolpath is sound.
#include "check/firmware_limits.h"
#include "path/feed.h"
#include "printer/firmware.h"

enum { MARLIN_BUFFERED_MOVES = 16, MARLIN_MOVES_A_SECOND = 200 };

// A stumble now and then is not worth a warning.
static const double STARVED_SHARE = 0.05;

static void warn_of_bead_area(const Task *task, const Moves *moves, const Settings *settings) {
    double largest = 0, limit = largest_bead_area(settings);
    for (int i = 0; i < moves->count; i++) largest = max(largest, moves->at[i].width * moves->at[i].thickness);
    largest *= e_per_mm3(settings) * filament_area(settings);
    if (largest <= limit) return;
    task_warn(task, "bead_area",
              "Klipper stops at a bead of over %.3g mm², and this print has one of %.3g mm². Set both "
              "max_extrude_cross_section in printer.cfg and max_bead_area here to %.3g, or use a smaller bead.",
              limit, largest, 1.1 * largest);
    task_remedy(task, "I have raised it in printer.cfg", "max_bead_area=%.3g", 1.1 * largest);
}

static void warn_of_starving(const Task *task, const Moves *moves, const Settings *settings) {
    double total = 0, starved = 0;
    for (int first = 1; first + MARLIN_BUFFERED_MOVES <= moves->count; first += MARLIN_BUFFERED_MOVES) {
        double seconds = 0;
        for (const Move *move = moves->at + first; move < moves->at + first + MARLIN_BUFFERED_MOVES; move++)
            seconds += vec_distance(move[-1].tip, move->tip) / wanted_speed(settings, move);
        total += seconds;
        if (seconds * MARLIN_MOVES_A_SECOND < MARLIN_BUFFERED_MOVES) starved += seconds;
    }
    if (starved <= STARVED_SHARE * total) return;
    task_warn(task, "short_moves",
              "For %.0f%% of the time this print needs over %d moves a second, which makes Marlin stutter. Lower "
              "print_speed, or raise tolerance.",
              100 * starved / total, MARLIN_MOVES_A_SECOND);
    task_remedy(task, "Print a third slower", "print_speed=%.3g", max(0.1, settings->print_speed * 2 / 3));
}

void warn_of_firmware_limits(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    if (settings->firmware == FIRMWARE_KLIPPER) warn_of_bead_area(task, &toolpath->moves, settings);
    if (settings->firmware == FIRMWARE_MARLIN) warn_of_starving(task, &toolpath->moves, settings);
}
