// Runs G-code line by line through a model of the firmware's state. docs/safety.md lists what it follows.
#include "check/reader.h"

#include "check/arc.h"
#include "check/command.h"
#include "printer/bed.h"
#include "printer/firmware.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LINES_BETWEEN_POLLS = 1 << 16 };

static const double MM_PER_INCH = 25.4, ARC_TOLERANCE_MM = 0.01;
// A travel no longer than this is rounding, and does not break a path.
static const double TINY_TRAVEL_MM = 0.002;
// No printer reaches this far, and arithmetic stays exact enough below it.
static const double LARGEST_NUMBER = 1e9;

typedef struct {
    const Task *task;
    const Settings *settings;
    ReadPrint *print;
    Firmware firmware;
    int line;
    Vec3 at, origin; // on the bed: the tip, and the zero that G92 set
    double e, speed; // speed in mm/s
    double unit;     // mm
    double e_per_volume, width;
    double motion; // the last of G0 to G3
    oc_role role;  // of what extrudes; a travel within a custom block, which lays no bead
    bool relative, relative_e, upright_arcs;
    bool z_at_home; // so its true height is not known
    bool may_extrude, has_printed, has_moved;
} Reader;

static void remark(Reader *reader, RemarkKind kind) {
    Remark *entry = &reader->print->remarks[kind];
    if (!entry->count++) entry->first_line = reader->line;
}

static oc_status refuse(const Reader *reader, const char *why) {
    return FAIL(reader->task, OC_ERROR_FORMAT, "line %d of the G-code %s", reader->line, why);
}

static oc_status check_room(const Reader *reader, double moves) {
    if (reader->print->toolpath.moves.count + moves <= MAX_READ_MOVES) return OC_OK;
    return FAIL(reader->task, OC_ERROR_LIMIT, "the G-code has over %d moves by line %d; check it in parts",
                MAX_READ_MOVES, reader->line);
}

static void add_move(Reader *reader, Move move) {
    const Settings *settings = reader->settings;
    move.pace = (float)(reader->speed / (move.role == OC_ROLE_TRAVEL ? settings->travel_speed : settings->print_speed));
    move.element = -1;
    PUSH(reader->task->arena, reader->print->toolpath.moves, move);
    PUSH(reader->task->arena, reader->print->lines, reader->line);
    reader->at = move.tip;
}

static void break_path(Reader *reader) {
    const Moves *moves = &reader->print->toolpath.moves;
    if (moves->at[moves->count - 1].role != OC_ROLE_TRAVEL) add_move(reader, (Move){.tip = reader->at});
}

static void move_straight(Reader *reader, Vec3 to, double pushed) {
    double length = vec_distance(reader->at, to), flat = flat_distance(reader->at, to);
    if (pushed < 0) break_path(reader);
    if (length <= 0) reader->print->lone_e_seconds += fabs(pushed) / reader->speed;
    if (length > 0 && pushed > 0 && reader->role != OC_ROLE_TRAVEL) {
        double thickness = flat > 0 ? min(pushed / reader->e_per_volume / flat / reader->width, LARGEST_NUMBER) : 0;
        add_move(reader,
                 (Move){.tip = to, .width = (float)reader->width, .thickness = (float)thickness, .role = reader->role});
        reader->has_printed = true;
    } else if (length > TINY_TRAVEL_MM) {
        add_move(reader, (Move){.tip = to});
    }
    reader->at = to;
}

static oc_status move_in_arc(Reader *reader, const Command *command, Vec3 to, double pushed) {
    if (reader->upright_arcs) return refuse(reader, "is an arc outside the XY plane; slice without arcs");
    bool clockwise = reader->motion == 2;
    Vec3 offset = {command_value(command, 'I', 0), command_value(command, 'J', 0), 0};
    Vec3 centre = command_has(command, 'R')
                      ? arc_centre(reader->at, to, command_value(command, 'R', 0) * reader->unit, clockwise)
                      : vec_add(reader->at, vec_scale(offset, reader->unit));
    // Marlin counts whole turns with P. Bambu Studio writes P1 for the one turn that closes a circle.
    double turns = floor(command_value(command, 'P', 0)) - (flat_distance(reader->at, to) <= 0);
    Arc arc = arc_about(reader->at, to, centre, clockwise, max(0, turns));
    double chords = arc_chords(&arc, ARC_TOLERANCE_MM);
    TRY(check_room(reader, chords));
    for (int i = 1; i <= (int)chords; i++) move_straight(reader, arc_point(&arc, i / chords), pushed / chords);
    return OC_OK;
}

static double target(const Reader *reader, const Command *command, char axis, double at, double origin) {
    if (!command_has(command, axis)) return at;
    return command_value(command, axis, 0) * reader->unit + (reader->relative ? at : origin);
}

// Returns how far the extruder runs.
static double take_e(Reader *reader, const Command *command) {
    if (!command_has(command, 'E')) return 0;
    bool relative = reader->relative_e || (reader->relative && reader->settings->firmware == FIRMWARE_KLIPPER);
    double e = command_value(command, 'E', 0) * reader->unit, pushed = relative ? e : e - reader->e;
    reader->e = relative ? reader->e + e : e;
    return pushed;
}

// Klipper lets any move carry as much E as its largest bead would need over one nozzle's width.
static void remark_on_e(Reader *reader, double pushed, double flat) {
    const Settings *settings = reader->settings;
    if (fabs(pushed) > (flat > 0 && pushed > 0 ? reader->firmware.longest_e : reader->firmware.longest_lone_e))
        remark(reader, REMARK_LONG_E);
    if (pushed > 0 && !reader->may_extrude) remark(reader, REMARK_COLD);
    if (flat > 0 &&
        pushed * filament_area(settings) > largest_bead_area(settings) * max(flat, settings->nozzle_diameter))
        remark(reader, REMARK_BEAD_AREA);
}

static oc_status check_numbers(const Reader *reader, const Command *command) {
    if (command->garbled || command->named != command->numbered)
        return refuse(reader, "has a word that is not a letter and a number with a decimal point; correct it");
    for (int i = 0; command->numbered >> i; i++)
        if ((command->numbered >> i & 1) && !(fabs(command->values[i]) <= LARGEST_NUMBER))
            return refuse(reader, "has a number far beyond any printer; correct it");
    return OC_OK;
}

static oc_status run_move(Reader *reader, const Command *command) {
    TRY(check_numbers(reader, command));
    if (command->computed) remark(reader, REMARK_MACRO);
    if (command_value(command, 'F', 0) > 0) reader->speed = command_value(command, 'F', 0) * reader->unit / 60;
    Vec3 to = {target(reader, command, 'X', reader->at.x, reader->origin.x),
               target(reader, command, 'Y', reader->at.y, reader->origin.y),
               target(reader, command, 'Z', reader->at.z, reader->origin.z)};
    if (command_has(command, 'Z') && !reader->relative) reader->z_at_home = false;
    if (reader->z_at_home) to.z = clamp(to.z, 0, reader->settings->bed_z);
    double pushed = take_e(reader, command);
    reader->has_moved = true;
    if (reader->motion >= 2) return move_in_arc(reader, command, to, pushed);
    remark_on_e(reader, pushed, flat_distance(reader->at, to));
    move_straight(reader, to, pushed);
    return check_room(reader, 0);
}

static Vec3 home_of(const Settings *settings) {
    return settings->bed_shape == BED_ROUND ? bed_centre(settings) : (Vec3){0, 0, 0};
}

// A profile does not say where the switches are. Z is taken to home on the bed while that is bare, and at the top
// once it holds a print.
static void run_homing(Reader *reader, const Command *command) {
    bool x = command_names(command, 'X'), y = command_names(command, 'Y'), z = command_names(command, 'Z');
    if (!x && !y && !z) x = y = z = true;
    Vec3 to = reader->at, home = home_of(reader->settings);
    break_path(reader);
    if (z) {
        if (reader->has_printed) remark(reader, REMARK_HOMING);
        to.z = reader->has_printed ? reader->settings->bed_z : 0;
        reader->origin.z = 0;
        reader->z_at_home = true;
        move_straight(reader, to, 0);
    }
    if (x) to.x = home.x, reader->origin.x = 0;
    if (y) to.y = home.y, reader->origin.y = 0;
    move_straight(reader, to, 0);
}

static oc_status set_position(Reader *reader, const Command *command) {
    TRY(check_numbers(reader, command));
    if (!command->named && reader->settings->firmware == FIRMWARE_KLIPPER) reader->origin = reader->at, reader->e = 0;
    if (command_has(command, 'X')) reader->origin.x = reader->at.x - command_value(command, 'X', 0) * reader->unit;
    if (command_has(command, 'Y')) reader->origin.y = reader->at.y - command_value(command, 'Y', 0) * reader->unit;
    if (command_has(command, 'Z')) reader->origin.z = reader->at.z - command_value(command, 'Z', 0) * reader->unit;
    if (command_has(command, 'E')) reader->e = command_value(command, 'E', 0) * reader->unit;
    return OC_OK;
}

// Returns -1 for a code with a fraction, such as G92.1; none of those is followed.
static int whole_code(const Command *command) {
    return command->number >= 0 && command->number < 1000 && command->number == floor(command->number)
               ? (int)command->number
               : -1;
}

static oc_status run_g(Reader *reader, const Command *command) {
    int code = whole_code(command);
    if (code >= 0 && code <= 3) {
        reader->motion = code;
        return run_move(reader, command);
    }
    if (code == 5) return refuse(reader, "is a Bézier curve (G5), which cannot be replayed; slice without curves");
    if (code == 92) return set_position(reader, command);
    if (code == 28) run_homing(reader, command);
    if (code == 10 && !command_names(command, 'P') && !command_names(command, 'L')) break_path(reader);
    if (code == 10 && command_value(command, 'S', 0) >= reader->firmware.coldest) reader->may_extrude = true;
    if (code >= 17 && code <= 19) reader->upright_arcs = code != 17;
    if (code == 20 || code == 21) reader->unit = code == 20 ? MM_PER_INCH : 1;
    if (code == 90 || code == 91) {
        reader->relative = code == 91;
        if (reader->settings->firmware == FIRMWARE_MARLIN) reader->relative_e = reader->relative;
    }
    return OC_OK;
}

static void run_m(Reader *reader, const Command *command) {
    int code = whole_code(command);
    if (code == 82 || code == 83) reader->relative_e = code == 83;
    if (code == 302 && (command_value(command, 'P', 0) != 0 || command_has(command, 'S'))) reader->may_extrude = true;
    if ((code == 104 || code == 109 || code == 568) &&
        max(command_value(command, 'S', 0), command_value(command, 'R', 0)) >= reader->firmware.coldest)
        reader->may_extrude = true;
    if (code == 200 && command_has(command, 'D')) // E counts mm³ while a diameter is set
        reader->e_per_volume = command_value(command, 'D', 0) > 0 ? 1 : e_per_mm3(reader->settings);
    if (code == 98) remark(reader, REMARK_MACRO);
}

static bool starts_with(const char *text, const char *start) { return strncasecmp(text, start, strlen(start)) == 0; }

static oc_role role_named(const char *name) {
    name += strspn(name, " ");
    if (starts_with(name, "Custom")) return OC_ROLE_TRAVEL;
    if (starts_with(name, "Support")) return OC_ROLE_SUPPORT;
    return starts_with(name, "Skirt") || starts_with(name, "Brim") ? OC_ROLE_SKIRT : OC_ROLE_WALL;
}

static void read_comment(Reader *reader, const char *comment) {
    comment += strspn(comment, " ");
    if (starts_with(comment, "TYPE:")) reader->role = role_named(comment + strlen("TYPE:"));
    if (starts_with(comment, "FEATURE:")) reader->role = role_named(comment + strlen("FEATURE:"));
    if ((starts_with(comment, "LAYER:") || starts_with(comment, "LAYER_CHANGE")) && reader->role == OC_ROLE_TRAVEL)
        reader->role = OC_ROLE_WALL;
    if (starts_with(comment, "WIDTH:")) {
        double width = strtod(comment + strlen("WIDTH:"), NULL), usual = reader->settings->bead_width;
        reader->width = width > usual / 10 && width < usual * 10 ? width : usual;
    }
}

static oc_status run_line(Reader *reader, const char *line, const char *end) {
    if ((double)(end - line) > reader->firmware.longest_command) remark(reader, REMARK_LONG_LINE);
    Command command;
    for (LineItem item; (item = read_command(&line, end, &command)) != LINE_ENDED;) {
        if (item == LINE_MACRO || (!command.letter && !reader->has_moved))
            remark(reader, REMARK_MACRO);
        else if (command.letter == 'G')
            TRY(run_g(reader, &command));
        else if (command.letter == 'M')
            run_m(reader, &command);
        else if (!command.letter)
            TRY(run_move(reader, &command));
    }
    return OC_OK;
}

static oc_status run_text(Reader *reader, Bytes text) {
    for (const char *line = text.at, *last = line + text.size; line < last;) {
        const char *end = memchr(line, '\n', (size_t)(last - line));
        if (!end) end = last;
        const char *comment = memchr(line, ';', (size_t)(end - line));
        if (++reader->line % LINES_BETWEEN_POLLS == 0) task_poll(reader->task);
        TRY(run_line(reader, line, comment ? comment : end));
        if (comment) read_comment(reader, comment + 1);
        line = end + 1;
    }
    if (reader->has_moved) return OC_OK;
    return FAIL(reader->task, OC_ERROR_FORMAT, "the file holds no G0 to G3 move; check that it is G-code");
}

oc_status read_gcode(const Task *task, Bytes bytes, const Settings *settings, ReadPrint *print) {
    if (bytes.size > LARGEST_GCODE)
        return FAIL(task, OC_ERROR_LIMIT, "the G-code is over %d MiB; check it in parts", LARGEST_GCODE >> 20);
    if (bytes.size >= 4 && (memcmp(bytes.at, "GCDE", 4) == 0 || memcmp(bytes.at, "PK\3\4", 4) == 0))
        return FAIL(task, OC_ERROR_FORMAT, "the G-code is binary or zipped; export it from the slicer as plain text");
    *print = (ReadPrint){0};
    Reader reader = {.task = task,
                     .settings = settings,
                     .print = print,
                     .firmware = firmware_of(settings),
                     .speed = settings->print_speed,
                     .unit = 1,
                     .e_per_volume = e_per_mm3(settings),
                     .width = settings->bead_width,
                     .role = OC_ROLE_WALL,
                     .may_extrude = settings->firmware == FIRMWARE_KLIPPER};
    add_move(&reader, (Move){.tip = home_of(settings)});
    Arena *scratch = arena_child(task->arena);
    oc_status status = run_text(&reader, text_decode(scratch, bytes));
    arena_free(scratch);
    return status;
}
