// Reads any slicer's G-code into a toolpath, as the printer's firmware would run it.
#pragma once

#include "base/file.h"
#include "check/remarks.h"
#include "path/toolpath.h"
#include "printer/settings.h"

enum { MAX_READ_MOVES = 10000000, LARGEST_GCODE = 400 << 20 };

typedef struct {
    // It starts at the printer's home. A retraction is a travel of no length. A move's pace is its feed as a share of
    // print_speed, or of travel_speed.
    Toolpath toolpath;
    IntList lines;         // for each move, from 1
    double lone_e_seconds; // that the extruder runs alone
    Remark remarks[REMARK_KINDS];
    Vec3 shift;     // where G92 has put the zero by the end
    bool ends_cold; // the firmware would refuse to extrude then
} ReadPrint;

oc_status read_gcode(const Task *task, Bytes bytes, const Settings *settings, ReadPrint *print);

// How things stand where a part of a file begins.
typedef struct {
    bool is_occupied; // something stands on the bed
    bool is_printing; // the printer is homed and hot
    bool is_placed;   // the tip is `at`, and not at home
    Vec3 at;
} BlockStart;

// Reads a part of a file, in UTF-8 with a NUL after it. A line that cannot be followed is a remark, and not an error.
oc_status read_gcode_block(const Task *task, Bytes text, const Settings *settings, BlockStart start, ReadPrint *print);
