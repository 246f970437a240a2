// The printer as the G-code so far has left it. Only the reader's own files use this.
#pragma once

#include "check/command.h"
#include "check/reader.h"
#include "printer/firmware.h"

typedef struct {
    const Task *task;
    const Settings *settings;
    ReadPrint *print;
    Firmware firmware;
    bool is_block; // so a line that cannot be followed is skipped
    int line;
    Vec3 at, origin; // on the bed: the tip, and the zero that G92 set
    double bed_rise; // mm by which G92 has put the bed above the printer's own zero
    double e, speed; // speed in mm/s
    double unit;     // mm
    double e_per_volume;
    double motion;        // the last of G0 to G3
    double heat, coldest; // °C: of the nozzle, infinite when it is not known; and at which it may extrude
    int stop_line;        // of a command that has ended the job, or 0
    bool relative, relative_e, upright_arcs;
    bool z_at_home; // so its true height is not known
    bool z_is_set;  // by homing or by a move
    bool allows_cold, is_occupied, has_printed, has_moved;
    // From comments.
    double width;
    oc_role role; // of what extrudes; a travel within a custom block, which lays no bead
    int layer;
    double layer_z; // mm: where the layer began; not a number until it has a bead
    bool has_layer_labels;
} Reader;

void remark_on_line(Reader *reader, RemarkKind kind);

// Puts the tip at home, or where a block starts.
void machine_start(Reader *reader, BlockStart start);
// `pushed` is the E of the move.
void machine_move(Reader *reader, Vec3 to, double pushed);
void machine_break_path(Reader *reader);
void machine_home(Reader *reader, const Command *command);
// Gives the tip's height a new number, as G92 does.
void machine_name_height(Reader *reader, double z);

// Takes the role, the width and the layer from a slicer's labels. `comment` follows the semicolon.
void read_label(Reader *reader, const char *comment);
