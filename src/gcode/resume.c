// Homing beside a print that stands. The user's start_gcode would probe or purge through it, so only the settings
// that it makes are kept.
#include "gcode/blocks.h"

#include "check/reader.h"
#include "gcode/custom.h"
#include "printer/bed.h"
#include "printer/commands.h"
#include "printer/firmware.h"
#include "printer/spelling.h"

#include <string.h>

// Commands that set steps, limits, currents, mixing, flow and the tool, and move nothing.
static const char SETUP_COMMANDS[] = "T0 T1 T2 T3 M92 M163 M164 M165 M200 M201 M203 M204 M205 M206 M207 M220 M221 "
                                     "M302 M350 M563 M566 M567 M572 M593 M862.1 M862.3 M900 M906 M907 "
                                     "SET_PRESSURE_ADVANCE SET_VELOCITY_LIMIT";

static void write_setup(const Blocks *blocks) {
    const Settings *settings = blocks->head.settings;
    for (const char *line = settings->start_gcode; (line = find_command_line(line, SETUP_COMMANDS));) {
        size_t length = strcspn(line, "\n");
        write_custom(blocks->scratch, blocks->head.writer, copy_trimmed(blocks->scratch, line, length), settings);
        line += length;
    }
}

// Returns where start_gcode leaves the zero, as for a board on the bed. Homing undoes that.
static Vec3 start_shift(const Task *task, const Settings *settings) {
    if (!find_command_line(settings->start_gcode, "G92")) return (Vec3){0, 0, 0};
    Task trial = task_trial(task);
    ReadPrint print;
    (void)read_gcode_block(&trial, expand_custom(&trial, settings->start_gcode, settings), settings, (BlockStart){0},
                           &print);
    arena_free(trial.arena);
    return print.shift;
}

void write_resumed_homing(const Task *task, Blocks *blocks, double clear) {
    Head *head = &blocks->head;
    const Settings *settings = head->settings;
    Writer *writer = head->writer;
    Vec3 shift = start_shift(task, settings), centre = bed_centre(settings);
    write_setup(blocks);
    if (homes_at_top(settings) || settings->resume_z == RESUME_HOMED) {
        if (!homes_at_top(settings)) {
            write_text(writer, "G91\n");
            head_set_height(head, max(settings->travel_lift, settings->layer_height));
            write_text(writer, "G90\n");
        }
        write_text(writer, "G28\n");
        head_set_height(head, clear + shift.z);
        if (shift.z != 0) write_format(writer, "G92 Z%.3f\n", clear);
    } else {
        if (settings->resume_z == RESUME_TOUCHING)
            write_format(writer, settings->firmware == FIRMWARE_KLIPPER ? "SET_KINEMATIC_POSITION Z=%g\n" : "G92 Z%g\n",
                         settings->resume_at);
        head_set_height(head, clear);
        write_text(writer, "G28 X Y\n");
    }
    if (shift.x == 0 && shift.y == 0) return;
    head_set_height(head, clear);
    cross_to(head, vec_add(centre, shift));
    write_format(writer, "G92 X%g Y%g\n", centre.x, centre.y);
}
