// Runs G-code line by line through a model of the firmware's state. docs/safety.md lists what it follows.
#include "check/reader.h"

#include "check/arc.h"
#include "check/machine.h"
#include "mesh/formats/package.h"
#include "printer/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINES_BETWEEN_POLLS = 1 << 16, MAX_PLATES = 64 };

static const double MM_PER_INCH = 25.4, ARC_TOLERANCE_MM = 0.01;
// No printer reaches this far, and arithmetic stays exact enough below it.
static const double LARGEST_NUMBER = 1e9;

// Commands that cross the bed with a probe.
static const char PROBING_COMMANDS[] = "G29 G30 G32 G33 G34 G80 QUAD_GANTRY_LEVEL Z_TILT_ADJUST BED_MESH_CALIBRATE";

static oc_status refuse(const Reader *reader, const char *why) {
    if (reader->is_block) return OC_ERROR_FORMAT;
    return FAIL(reader->task, OC_ERROR_FORMAT, "line %d of the G-code %s", reader->line, why);
}

static oc_status check_room(const Reader *reader, double moves) {
    if (reader->print->toolpath.moves.count + moves <= MAX_READ_MOVES) return OC_OK;
    return FAIL(reader->task, OC_ERROR_LIMIT, "the G-code has over %d moves by line %d; check it in parts",
                MAX_READ_MOVES, reader->line);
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
    for (int i = 1; i <= (int)chords; i++) machine_move(reader, arc_point(&arc, i / chords), pushed / chords);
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

static bool may_extrude(const Reader *reader) { return reader->allows_cold || reader->heat >= reader->coldest; }

// Klipper lets any move carry as much E as its largest bead would need over one nozzle's width.
static void remark_on_e(Reader *reader, double pushed, double flat) {
    const Settings *settings = reader->settings;
    if (fabs(pushed) > (flat > 0 && pushed > 0 ? reader->firmware.longest_e : reader->firmware.longest_lone_e))
        remark_on_line(reader, REMARK_LONG_E);
    if (flat > 0 &&
        pushed * filament_area(settings) > largest_bead_area(settings) * max(flat, settings->nozzle_diameter))
        remark_on_line(reader, REMARK_BEAD_AREA);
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
    if (command->computed) remark_on_line(reader, REMARK_MACRO);
    if (command_value(command, 'F', 0) > 0) reader->speed = command_value(command, 'F', 0) * reader->unit / 60;
    Vec3 to = {target(reader, command, 'X', reader->at.x, reader->origin.x),
               target(reader, command, 'Y', reader->at.y, reader->origin.y),
               target(reader, command, 'Z', reader->at.z, reader->origin.z)};
    if (command_has(command, 'Z') && !reader->relative) reader->z_at_home = false, reader->z_is_set = true;
    if (reader->z_at_home) to.z = clamp(to.z, 0, reader->settings->bed_z);
    double pushed = take_e(reader, command);
    reader->has_moved = true;
    if (pushed > 0 && !may_extrude(reader)) remark_on_line(reader, REMARK_COLD);
    if (reader->stop_line && !reader->print->remarks[REMARK_STOP].count)
        reader->print->remarks[REMARK_STOP] = (Remark){1, reader->stop_line};
    if (reader->motion >= 2) return move_in_arc(reader, command, to, pushed);
    remark_on_e(reader, pushed, flat_distance(reader->at, to));
    machine_move(reader, to, pushed);
    return check_room(reader, 0);
}

static oc_status set_position(Reader *reader, const Command *command) {
    TRY(check_numbers(reader, command));
    if (!command->named && reader->settings->firmware == FIRMWARE_KLIPPER) reader->origin = reader->at, reader->e = 0;
    if (command_has(command, 'X')) reader->origin.x = reader->at.x - command_value(command, 'X', 0) * reader->unit;
    if (command_has(command, 'Y')) reader->origin.y = reader->at.y - command_value(command, 'Y', 0) * reader->unit;
    if (command_has(command, 'Z')) machine_name_height(reader, command_value(command, 'Z', 0) * reader->unit);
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
    if (code == 28) machine_home(reader, command);
    if (code == 10 && !command_names(command, 'P') && !command_names(command, 'L')) machine_break_path(reader);
    if (code == 10) reader->heat = max(reader->heat, command_value(command, 'S', 0));
    if (code >= 17 && code <= 19) reader->upright_arcs = code != 17;
    if (code == 20 || code == 21) reader->unit = code == 20 ? MM_PER_INCH : 1;
    if (code == 90 || code == 91) {
        reader->relative = code == 91;
        if (reader->settings->firmware == FIRMWARE_MARLIN && reader->settings->g90_cancels_m83)
            reader->relative_e = reader->relative;
    }
    return OC_OK;
}

static void run_m(Reader *reader, const Command *command) {
    int code = whole_code(command);
    if (code == 82 || code == 83) reader->relative_e = code == 83;
    if (code == 302 && command_has(command, 'P')) reader->allows_cold = command_value(command, 'P', 0) != 0;
    if (code == 302) reader->coldest = command_value(command, 'S', reader->coldest);
    // A nozzle takes long to cool, so a lower temperature counts only once it has been waited for.
    double heat = max(command_value(command, 'S', 0), command_value(command, 'R', 0));
    if (code == 104 || code == 568) reader->heat = max(reader->heat, heat);
    if (code == 109 && heat > 0) reader->heat = heat;
    if ((code == 0 || code == 1) && reader->settings->firmware == FIRMWARE_REPRAP) reader->stop_line = reader->line;
    if (code == 200 && command_has(command, 'D')) // E counts mm³ while a diameter is set
        reader->e_per_volume = command_value(command, 'D', 0) > 0 ? 1 : e_per_mm3(reader->settings);
    if (code == 98) remark_on_line(reader, REMARK_MACRO);
}

static void remark_on_name(Reader *reader, const char *name) {
    if (command_is_skipped(reader->settings, name)) remark_on_line(reader, REMARK_SKIPPED);
    if (reader->is_occupied && command_is_listed(name, PROBING_COMMANDS)) remark_on_line(reader, REMARK_PROBING);
}

static void remark_on_code(Reader *reader, const Command *command) {
    if (!command->letter || (command->letter == 'G' && command->number <= 1)) return;
    CommandName name;
    snprintf(name.text, sizeof name.text, "%c%g", command->letter, command->number);
    remark_on_name(reader, name.text);
}

// Klipper's own commands that begin with SET_ move nothing. Any other macro may move, and on Klipper may heat.
static void run_macro(Reader *reader, const char *line, const char *end) {
    CommandName name = command_name(line);
    remark_on_name(reader, name.text);
    bool is_klipper = reader->settings->firmware == FIRMWARE_KLIPPER;
    if (is_klipper && strcmp(name.text, "SET_KINEMATIC_POSITION") == 0)
        for (; line + 2 < end; line++)
            if ((*line == 'Z' || *line == 'z') && line[1] == '=')
                machine_name_height(reader, clamp(strtod(line + 2, NULL), -LARGEST_NUMBER, LARGEST_NUMBER));
    if (is_klipper && strncmp(name.text, "SET_", 4) == 0) return;
    remark_on_line(reader, REMARK_MACRO);
    if (is_klipper && !command_is_listed(name.text, PROBING_COMMANDS)) reader->heat = INFINITY;
}

static oc_status run_line(Reader *reader, const char *line, const char *end) {
    if ((double)(end - line) > reader->firmware.longest_command) remark_on_line(reader, REMARK_LONG_LINE);
    Command command;
    const char *start = line;
    for (LineItem item; (item = read_command(&line, end, &command)) != LINE_ENDED;) {
        if (item == LINE_COMMAND) remark_on_code(reader, &command);
        if (item == LINE_MACRO || (!command.letter && !reader->has_moved))
            run_macro(reader, start, end);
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
        oc_status status = run_line(reader, line, comment ? comment : end);
        if (status != OC_OK && !(status == OC_ERROR_FORMAT && reader->is_block)) return status;
        if (status != OC_OK) remark_on_line(reader, REMARK_UNREADABLE);
        if (comment) read_label(reader, comment + 1);
        line = end + 1;
    }
    reader->print->shift = vec_add(reader->origin, (Vec3){0, 0, reader->bed_rise});
    reader->print->ends_cold = !may_extrude(reader);
    return OC_OK;
}

// Klipper's configuration says how cold it extrudes. One that heats for plastic has the usual limit, which is Marlin's.
static Reader reader_new(const Task *task, const Settings *settings, BlockStart start, ReadPrint *print) {
    *print = (ReadPrint){0};
    Reader reader = {.task = task,
                     .settings = settings,
                     .print = print,
                     .firmware = firmware_of(settings),
                     .speed = settings->print_speed,
                     .unit = 1,
                     .e_per_volume = e_per_mm3(settings),
                     .heat = settings->firmware == FIRMWARE_KLIPPER ? INFINITY : 0,
                     .coldest = firmware_of(settings).coldest,
                     .relative_e = start.is_printing && settings->relative_e,
                     .width = settings->bead_width,
                     .role = OC_ROLE_WALL,
                     .layer_z = NAN};
    if (settings->firmware == FIRMWARE_KLIPPER && settings->nozzle_temperature >= USUAL_COLDEST)
        reader.coldest = USUAL_COLDEST;
    machine_start(&reader, start);
    return reader;
}

oc_status read_gcode_block(const Task *task, Bytes text, const Settings *settings, BlockStart start, ReadPrint *print) {
    Reader reader = reader_new(task, settings, start, print);
    reader.is_block = true;
    return run_text(&reader, text);
}

// Bambu Studio numbers the file after the plate that was sliced.
static oc_status unpack_plate(const Task *task, Package *package, void *text) {
    for (int plate = 1; plate <= MAX_PLATES; plate++) {
        char name[40];
        snprintf(name, sizeof name, "Metadata/plate_%d.gcode", plate);
        int part = package_find(package, name);
        if (part >= 0) return package_read_start(task, package, part, LARGEST_GCODE + 1, text);
    }
    return FAIL(task, OC_ERROR_FORMAT, "the archive holds no sliced plate; export it as .gcode.3mf or as plain G-code");
}

static oc_status read_file(Reader *reader, const Task *scratch, Bytes bytes) {
    if (bytes.size >= 4 && memcmp(bytes.at, "PK\3\4", 4) == 0) TRY(package_use(scratch, bytes, unpack_plate, &bytes));
    if (bytes.size > LARGEST_GCODE)
        return FAIL(scratch, OC_ERROR_LIMIT, "the G-code is over %d MiB; check it in parts", LARGEST_GCODE >> 20);
    if (bytes.size >= 4 && memcmp(bytes.at, "GCDE", 4) == 0)
        return FAIL(scratch, OC_ERROR_FORMAT, "the G-code is binary; export it from the slicer as plain text");
    TRY(run_text(reader, text_decode(scratch->arena, bytes)));
    if (reader->has_moved) return OC_OK;
    return FAIL(scratch, OC_ERROR_FORMAT, "the file holds no G0 to G3 move; check that it is G-code");
}

oc_status read_gcode(const Task *task, Bytes bytes, const Settings *settings, ReadPrint *print) {
    Reader reader = reader_new(task, settings, (BlockStart){0}, print);
    Task scratch = task_scratch(task);
    oc_status status = read_file(&reader, &scratch, bytes);
    arena_free(scratch.arena);
    return status;
}
