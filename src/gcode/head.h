// The print head as the G-code so far has left it, and the commands that move it.
//
// Positions and E are kept as the whole numbers that were written, so rounding never adds up.
#pragma once

#include "base/writer.h"
#include "geometry/vec.h"
#include "printer/settings.h"

#include <stdint.h>

typedef struct {
    Writer *writer;
    const Settings *settings;
    double longest_e;   // that one move may carry
    int64_t x, y, z;    // µm
    int64_t e;          // hundred-thousandths, since E was last set to 0
    double e_remainder; // hundred-thousandths that are owed
    int64_t feed;       // mm a minute; 0 when not known
    int64_t width;      // µm, as last stated for viewers
    bool placed;        // whether X and Y are known
} Head;

Head head_new(Writer *writer, const Settings *settings);
Vec3 head_position(const Head *head);

// Sets millimetres, absolute positions and the E mode, and zeroes E. Call it after any G-code of the user's.
void head_set_modes(Head *head);
void head_zero_e(Head *head);

// Takes the head to be at a place, and writes nothing.
void head_assume(Head *head, Vec3 place);

// Tells viewers the width of the beads to come, if it has changed.
void head_state_width(Head *head, double width);

// Moves Z alone, from anywhere.
void head_set_height(Head *head, double z);
// `speed` is in mm/s, and is lowered to the printer's limits. A move of no length writes nothing.
void head_travel(Head *head, Vec3 to, double speed);
// A move of no length writes nothing, and leaves its E to the next.
void head_extrude(Head *head, Vec3 to, double e, double speed);
// Lays a bead along a circle or a helix of under a whole turn. `flat_length` is in mm, along the arc seen from above.
void head_extrude_arc(Head *head, Vec3 to, Vec3 centre, bool clockwise, double flat_length, double e, double speed);
// Runs the extruder alone; backward when `e` is negative.
void head_run_extruder(Head *head, double e, double speed);
