// Slices through the public header, and reads the G-code back with a parser of its own.
#pragma once

#include "support/public.h"

// One line that moves the nozzle or the extruder.
typedef struct {
    Vec3 from, to;
    double volume; // mm³ that E gives, less what only undoes a retraction
    double speed;  // mm/s
    bool is_bead;  // outside the start, the pauses and the end
    bool is_skirt;
    bool knows_xy; // X and Y have been given since homing
    int pauses;    // before it
    int nozzle_temperature, fan_pwm;
} GcodeStep;

typedef struct {
    char cause[16];
    double height, minute;
} ListedPause;

typedef struct {
    const char *gcode;
    LIST(GcodeStep) steps, beads;
    int pause_count; // of the lines that wait for the user
    int runs;        // of beads that are not only skirt

    // From the report.
    LIST(ListedPause) pauses, breaks;
    int paths;
    double minutes, volume_mm3;
    Vec3 size;
    const char *report;
} Printed;

// `changes` is as in "pause_at=10|by_height=20-40 flow=2". The G-code must pass the check for its printer.
Printed printed(const Task *task, const Mesh *mesh, const char *printer, const char *changes);
// The same for the supports' own G-code.
Printed printed_supports(const Task *task, const Mesh *mesh, const char *printer, const char *changes);
// Fails the test unless setting or slicing fails with a message that holds `words`.
void assert_job_refused(const Task *task, const Mesh *mesh, const char *printer, const char *changes,
                        const char *words);

// Loops over a list's items.
// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares `step`
#define EACH_STEP(step, list) for (const GcodeStep *step = (list).at; step < (list).at + (list).count; step++)

static inline double step_length(const GcodeStep *step) { return vec_distance(step->from, step->to); }

// Of the beads that end above `lo` and no higher than `hi`.
double volume_between(const Printed *print, double lo, double hi);

// A tube of radius 40 whose rim has three peaks, 25 to 35 mm high. Curved layers print it in one path.
Mesh wavy_rimmed_tube(const Task *task);
