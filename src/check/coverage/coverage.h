// Compares the beads with the model as it was drawn. It knows how each part was read, but nothing of the planner.
#pragma once

#include "path/toolpath.h"
#include "shell/shell.h"

// A connected place where the print and the model differ.
typedef struct {
    Vec3 at; // in it, near its middle
    Box box;
    double size; // mm² of surface that is left out, or mm of bead that is added
} Difference;

typedef struct {
    LIST(Difference) places; // the largest first
    double size;             // of all
    Points points;           // spread over them, for drawing
    double spacing;          // mm between the points
} Differences;

typedef struct {
    Differences left_out, added;
    Differences open_lid; // of a surface, which is not counted as left out
    double left_out_pct;  // of the material that should be printed
    double unasked_pct;   // the part of that which no setting asks for
} Coverage;

// Finds what lies further than a bead's width from any bead, and the beads that lie as far from the model.
Coverage measure_coverage(const Task *task, const Shell *shell, const Toolpath *toolpath, const Settings *settings);

// Measures, gives a notice of each kind of difference, and refuses a print that loses more than `max_loss`.
oc_status check_coverage(const Task *task, const Shell *shell, const Toolpath *toolpath, const Settings *settings,
                         Coverage *coverage);
