// A contour with inner beads, such as a layer of a drawn wall, seen as its outer face and the detours that leave it.
// In a spiral only the face climbs. A detour is laid level, at the height at which the face reaches it, and returns to
// where it left. So the face is one even helix, and no bead is ever laid below an earlier one.
#pragma once

#include "path/pen.h"

// Bead widths. A face that steps aside by more than half a bead lies more on the level beads below than on its own
// helix, and would meet too much room on one side of the print and too little on the other.
#define FACE_SHIFT 0.5

// Turns. Joints this near are as good as one: the height of a detour differs by this share of a layer.
#define JOINT_REACH 0.1

typedef struct {
    double leaves, returns; // arcs of the lap
    double from, to;        // arcs of the whole contour
} Detour;

typedef struct {
    Element lap; // the contour with a straight stretch in place of each detour
    const Element *whole;
    LIST(Detour) detours; // in order
    int main;             // the last, which holds all the inner beads that hang together; or -1
} OuterFace;

// A contour without inner beads is its own lap.
OuterFace face_of(Arena *arena, const Element *contour, double bead_width);

// Tells whether the detours of a contour leave the face about where those beneath them do. If not, a spiral would lay
// them at other heights, and they would not fit.
bool detours_line_up(const OuterFace *lower, const OuterFace *upper);

// Tells whether two detours leave their faces within JOINT_REACH of each other.
bool share_joint(const OuterFace *lower, int below, const OuterFace *upper, int above);

// Returns the arc of the whole contour for one of the lap.
double face_whole_arc(const OuterFace *face, double lap_arc);

// Returns the arc of the lap that lies nearest to a place on the whole contour.
double face_lap_arc(const OuterFace *face, double whole_arc);

// Returns how many mm along the lap a detour begins, for a nozzle at `arc` that heads in this direction. It is negative
// where the nozzle is between the detour's ends.
double detour_distance(const OuterFace *face, int detour, double arc, int direction);

// Returns the first detour ahead, or -1 if there is none.
int next_detour(const OuterFace *face, double arc, int direction);

// Lays a detour, `drop` of a layer below its own height and with this share of its thickness.
void trace_detour(Pen *pen, const OuterFace *face, int detour, int direction, double drop, double share);
