// Whether a bead that is already printed stands in the way of the nozzle, the carriage or the gantry.
#pragma once

#include "layers/element.h"
#include "printer/nozzle.h"

typedef struct {
    Nozzle nozzle;
    Vec3 across_beam;                   // picks the direction in which a bead can escape the gantry; zero if in none
    double side_margin;                 // mm by which the nozzle and a bead may come nearer than they are drawn
    double less_as_drawn;               // mm less for each of the two that is filled as drawn
    double height_margin, level_enough; // mm
    double short_link;                  // mm: a link up to this long is as clear as its two ends are
    double layer_height;                // mm
} Clearance;

// `envelope` is how many mm later steps may move a bead's edge sideways.
Clearance clearance_new(const Settings *settings, double envelope);
// Leaves no margin at all: what this finds in the way is so for any toolpath.
Clearance clearance_exact(const Settings *settings);

// Returns how far a bead that no order can put later may stand in the nozzle's way while an element is printed. A soft
// bead gives way by a layer, and the lower pass of a retrace takes up some of that.
double give_under_retrace(const Settings *settings, const Element *printed);

// For a link that leaves this element. It starts on a bead, and may press on the next by half its thickness.
Clearance clearance_for_link(const Clearance *clearance, const Element *from);

// Whether a bead of this half width within `standing` could be in the way of a tip within `tip`.
bool may_obstruct(const Clearance *clearance, const Box *standing, double half_width, const Box *tip);
// Returns the height by which the bead may stand above the tip, wherever in those boxes they are seen from above.
double safe_rise(const Clearance *clearance, const Box *standing, double half_width, const Box *tip);

// Whether `standing`, if printed first, would be in the way while `printed` is.
bool obstructs(const Clearance *clearance, const Element *standing, const Element *printed);

// A straight move or bead, as an element. It points into itself, so it cannot be copied.
typedef struct {
    Element element;
    BeadPoint points[2];
    Box boxes[2];
} Straight;

const Element *straight_element(Straight *straight, Vec3 from, Vec3 to, double half_width);

// The same for a link's bead, which may climb a layer of this thickness before it crosses.
static inline const Element *link_at_highest(Straight *straight, Vec3 from, Vec3 to, double thickness,
                                             double half_width) {
    from.z = clamp(to.z, from.z, from.z + thickness);
    return straight_element(straight, from, to, half_width);
}

// Returns the shortest way from one element to the next, or any that is no longer than `enough`.
Approach shortest_link(const Element *from, const Element *to, double enough);

// Returns how many mm an element's fill lies above the wall where they join, on average: negative in a dish, and 0 with
// no fill.
double fill_rise(const Element *element);
