// Measures beads that lie side by side, by brute force, and makes shapes that need fills.
#pragma once

#include "job.h"

// Fails the test if the model cannot be printed.
Plan planned(const Task *task, const Mesh *model, const Settings *settings);
bool has_warning(const Plan *plan, const char *code);

typedef struct {
    Vec3 from, to;
    double width, thickness;
    double arc; // mm of bead before it
    oc_role role;
} Bead;

typedef LIST(Bead) Beads;

// Returns the shell's beads that end between two heights, in pieces of a quarter of a width at most.
Beads beads_between(const Task *task, const Plan *plan, double lo, double hi);

double beads_length(const Beads *beads, oc_role role);
double beads_volume(const Beads *beads);
// Returns the distance from p to the nearest centre line, seen from above.
double distance_to_beads(const Beads *beads, Vec3 p);
// Returns the furthest that a point of a ring about the bed's centre lies from any centre line.
double worst_miss(const Beads *beads, const Settings *settings, double inner_radius, double outer_radius);
// Counts where a fill's or a base's bead crosses another.
int count_crossings(const Beads *beads);

// The distance from each bead of a fill or a base to the nearest other on either side, within 45° of square to it. That
// may be the wall or layer at its border. It is in bead widths, and weighted by length.
typedef struct {
    double mean, deviation;
    double closest;
} Spacing;

Spacing measure_spacing(const Beads *beads, double width);

// A pot at the origin whose outline has the radius `radius * (1 + swell * cos(lobes * angle))`.
typedef struct {
    double radius, swell;
    int lobes;
    double height; // of its upright wall, which is open below
    double roof;   // how far a parabolic roof rises above the wall; negative for none
} Pot;

Mesh lobed_pot(const Task *task, Pot pot);
