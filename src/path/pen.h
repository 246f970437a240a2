// Lays one path's moves, element after element, with no move so short that a printer would stumble on it.
#pragma once

#include "layers/element.h"
#include "path/toolpath.h"
#include "printer/settings.h"

typedef struct {
    Arena *arena;
    const Settings *settings;
    const Element *elements;
    Moves moves;
    int element; // being printed
} Pen;

static inline Vec3 pen_tip(const Pen *pen) { return pen->moves.at[pen->moves.count - 1].tip; }

// Goes to `start`, where a stretch of this length begins. A start right above or below the nozzle is reached by a
// short ramp instead, since a move straight up lays nothing. Returns how many mm of the stretch that ramp takes.
double pen_begin(Pen *pen, BeadPoint start, double length);

// Lays that ramp. Otherwise it is like pen_draw.
void pen_ramp(Pen *pen, BeadPoint point, double thickness, double arc);

// Lays a bead of this thickness to `point`, which lies `arc` along the current element.
void pen_draw(Pen *pen, BeadPoint point, double thickness, double arc);

// Where a stretch is run twice, the two passes share the layer. Returns the upper one's share.
static inline double thin_share(const Settings *settings, double thickness) {
    return min(0.5, settings->min_layer_height / thickness);
}

// Steps through an element's points from one arc to another, in either direction, and around a contour's seam.
typedef struct {
    const Element *element;
    double arc; // reached so far, not wrapped
    double end, longest_step, lap_start;
    int direction, next;
    BeadPoint point; // at `arc`
} Walk;

Walk walk_new(const Element *element, double from, double to, double longest_step);
// Returns false at the end.
bool walk_step(Walk *walk);

// Returns the shorter way from one arc to another: negative when that is backward.
static inline double arc_between(const Element *element, double from, double to) {
    return element->closed && element->length > 0 ? remainder(to - from, element->length) : to - from;
}
