// Finds the beads that need support, and plans supports that are printed beforehand.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

enum { PAUSE_WHEN_NEEDED, PAUSE_ALWAYS };

// A bead with no more than this share of its width bare has its middle on the bead below.
#define HANGING_SHARE 0.5

// A place where beads need support.
typedef struct {
    Vec3 at;        // on one of its lowest beads
    Box box;        // around them all
    double bead_mm; // how much of them
    bool mid_air;   // a contour or segment begins here with nothing beneath any of it
    bool blocked;   // a support would have to stand on the model
} Overhang;

typedef LIST(Overhang) Overhangs;

// One support, which is moved as a whole.
typedef struct {
    Box box;            // where it stands under the shell
    Vec3 shift;         // from there to where it is printed
    double volume_mm3;  // of its beads
    bool pause;         // the print pauses for it to be set in; if not, it stands there from the start
    double pause_at_mm; // the nozzle's height when it does
} SupportPiece;

typedef struct {
    Overhangs overhangs; // the longest first
    double overhang_mm;  // of bead, in all of them
    double overhang_pct; // of all the shell's bead
    double blocked_mm;   // the part that no support can reach from the bed
    double hanging_mm;   // the part of that with more than HANGING_SHARE of its width over air
    double lean_mm;      // the most that the unfinished print leans out past its feet

    // The rest is empty without the setting `supports`, or when none is needed.
    LIST(SupportPiece) pieces;
    int paths, pauses;
    Mesh body;
    Toolpath toolpath; // that prints them
} Supports;

// Warns of beads that need support. With the setting `supports`, also plans those, and adds their outline and any
// pauses to the shell's paths.
oc_status plan_supports(const Task *task, const Elements *elements, const Settings *settings, Paths *paths,
                        Supports *supports);
