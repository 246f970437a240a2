// Moves the printer that the reader models, and records each move.
#include "check/machine.h"

#include "printer/bed.h"

// In mm: stays within a float, however short the move and large its E.
static const double THICKEST = 1e9;

void remark_on_line(Reader *reader, RemarkKind kind) {
    Remark *entry = &reader->print->remarks[kind];
    if (!entry->count++) entry->first_line = reader->line;
}

static void add_move(Reader *reader, Move move) {
    const Settings *settings = reader->settings;
    move.pace = (float)(reader->speed / (move.role == OC_ROLE_TRAVEL ? settings->travel_speed : settings->print_speed));
    move.element = -1;
    move.layer = reader->layer;
    PUSH(reader->task->arena, reader->print->toolpath.moves, move);
    PUSH(reader->task->arena, reader->print->lines, reader->line);
    reader->at = move.tip;
}

void machine_break_path(Reader *reader) {
    const Moves *moves = &reader->print->toolpath.moves;
    if (moves->at[moves->count - 1].role != OC_ROLE_TRAVEL) add_move(reader, (Move){.tip = reader->at});
}

// Without labels, a layer ends where the beads are about their own thickness above or below its start.
static void follow_layer(Reader *reader, double z, double thickness) {
    double step = clamp(thickness, reader->settings->min_layer_height, reader->settings->max_layer_height);
    if (!reader->has_layer_labels && fabs(z - reader->layer_z) > 0.9 * step) reader->layer++, reader->layer_z = z;
    if (isnan(reader->layer_z)) reader->layer_z = z;
}

void machine_move(Reader *reader, Vec3 to, double pushed) {
    double flat = flat_distance(reader->at, to), length = to.z == reader->at.z ? flat : vec_distance(reader->at, to);
    if (pushed < 0) machine_break_path(reader);
    if (length <= 0) reader->print->lone_e_seconds += fabs(pushed) / reader->speed;
    if (length > 0 && pushed > 0 && reader->role != OC_ROLE_TRAVEL) {
        double thickness = flat > 0 ? min(pushed / reader->e_per_volume / flat / reader->width, THICKEST) : 0;
        follow_layer(reader, to.z, thickness);
        add_move(reader,
                 (Move){.tip = to, .width = (float)reader->width, .thickness = (float)thickness, .role = reader->role});
        reader->is_occupied = reader->has_printed = true;
    } else if (length > GCODE_ROUNDING_MM) { // a shorter travel does not break a path
        add_move(reader, (Move){.tip = to});
    }
    reader->at = to;
}

// A profile does not say which corner has the switches.
static Vec3 home_of(const Settings *settings) {
    bool is_central = settings->bed_shape == BED_ROUND || keep_out_margin(settings, (Vec3){0, 0, 0}) <= 0;
    return is_central ? bed_centre(settings) : (Vec3){0, 0, 0};
}

void machine_start(Reader *reader, BlockStart start) {
    add_move(reader, (Move){.tip = start.is_placed ? start.at : home_of(reader->settings)});
    reader->is_occupied = start.is_occupied;
    reader->z_is_set = reader->has_printed = start.is_printing;
    if (start.is_printing) reader->heat = INFINITY;
}

// Where the profile does not say, Z is taken to home on the bed while that is bare, and at the top once it is not.
void machine_home(Reader *reader, const Command *command) {
    const Settings *settings = reader->settings;
    bool x = command_names(command, 'X'), y = command_names(command, 'Y'), z = command_names(command, 'Z');
    if (!x && !y && !z) x = y = z = true;
    bool is_unknown = settings->z_home == Z_HOME_UNKNOWN;
    bool rises = z && (homes_at_top(settings) || (is_unknown && reader->is_occupied));
    machine_break_path(reader);
    if (z && is_unknown && reader->is_occupied) remark_on_line(reader, REMARK_HOMING);
    Vec3 to = reader->at, home = home_of(settings);
    if (rises) to.z = bed_ceiling(settings, to);
    machine_move(reader, to, 0);
    if (x) to.x = home.x, reader->origin.x = 0;
    if (y) to.y = home.y, reader->origin.y = 0;
    machine_move(reader, to, 0);
    if (!z) return;
    if (settings->z_home == Z_HOME_CENTRE) {
        to.x = bed_centre(settings).x, to.y = bed_centre(settings).y;
        machine_move(reader, to, 0);
    }
    to.z = rises ? bed_ceiling(settings, to) : 0;
    machine_move(reader, to, 0);
    reader->origin.z = reader->bed_rise = 0;
    reader->z_at_home = reader->z_is_set = true;
}

// Before Z is set, the number is all that is known of the height. A printer that homes at the top knows where the bed
// is only by such a number, so one that comes before the print moves the bed.
void machine_name_height(Reader *reader, double z) {
    bool moves_bed = homes_at_top(reader->settings) && !reader->has_printed;
    if (reader->z_is_set && !moves_bed) {
        reader->origin.z = reader->at.z - z;
        return;
    }
    if (reader->z_is_set) reader->bed_rise += reader->at.z - z;
    machine_move(reader, (Vec3){reader->at.x, reader->at.y, z}, 0);
    reader->z_is_set = true;
}
