// The G-code around the toolpath: the start, the pauses and the end. Each crosses the bed only above all that stands.
#pragma once

#include "gcode/head.h"
#include "path/toolpath.h"

enum { RESUME_KEPT, RESUME_TOUCHING, RESUME_HOMED };

typedef struct {
    Head head;
    Arena *scratch;
    const Toolpath *toolpath;
    Box work;        // around the beads, and all that is set in
    double top;      // mm: of all that stands on the bed so far
    Climate climate; // as last commanded
    bool retracted;
} Blocks;

Blocks blocks_new(Arena *scratch, Writer *writer, const Toolpath *toolpath, const Settings *settings);

// Heats, homes and primes, and leaves the nozzle over the toolpath's first point.
void write_start(const Task *task, Blocks *blocks);
// Parks, shows the insert's message and waits, then comes back.
void write_pause(Blocks *blocks, const Insert *insert);
// Stops the flow, parks and cools down.
void write_end(Blocks *blocks);

// Refuses a toolpath with a pause that the firmware would skip.
oc_status refuse_skipped_pause(const Task *task, const Toolpath *toolpath, const Settings *settings);
// Warns of what the user must see to for the pauses to hold.
void warn_of_pauses(const Task *task, const Toolpath *toolpath, const Settings *settings);

// ---- What the blocks share

// Finds the position without touching a print that is resumed, and leaves the nozzle at the height `clear`.
void write_resumed_homing(const Task *task, Blocks *blocks, double clear);
// Returns the top of an insert's material, or 0.
double insert_top(const Insert *insert);
// Rises, if that is up, to `z` or as near as the printer reaches.
void rise_to(Head *head, double z);
// Crosses at the present height, around the no-go area.
void cross_to(Head *head, Vec3 place);
// Rises above all that stands, and crosses to the place within reach that is furthest from the work.
void park(Blocks *blocks);
// Sets the heaters and the fan that differ, and does not wait.
void write_climate(Blocks *blocks, Climate climate);
