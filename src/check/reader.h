// Reads any slicer's G-code into a toolpath, as the printer's firmware would run it.
#pragma once

#include "base/file.h"
#include "path/toolpath.h"
#include "printer/settings.h"

enum { MAX_READ_MOVES = 10000000, LARGEST_GCODE = 400 << 20 };

// What the firmware would refuse or change, and what the replay cannot follow.
typedef enum {
    REMARK_LONG_LINE,
    REMARK_LONG_E,
    REMARK_BEAD_AREA,
    REMARK_COLD,
    REMARK_MACRO,
    REMARK_HOMING,
    REMARK_KINDS
} RemarkKind;

typedef struct {
    int count, first_line;
} Remark;

typedef struct {
    // It starts at the printer's home. A retraction is a travel of no length. A move's pace is its feed as a share of
    // print_speed, or of travel_speed.
    Toolpath toolpath;
    IntList lines;         // for each move, from 1
    double lone_e_seconds; // that the extruder runs alone
    Remark remarks[REMARK_KINDS];
} ReadPrint;

oc_status read_gcode(const Task *task, Bytes bytes, const Settings *settings, ReadPrint *print);
