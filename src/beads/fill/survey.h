// Measures the bare part of a zone, and lays rings on it.
#pragma once

#include "beads/fill/rings.h"
#include "beads/fill/stages.h"

typedef struct {
    Rings rings;     // on the surface
    IntList borders; // the elements beside the bare part, in order
    Vec3 deepest;    // the place furthest from them
    double lid_span; // mm across the widest part of a lid, or 0
} ZoneSurvey;

// Returns whether a bead passes over or under a slope, too far off to cover it.
bool is_off_slope(const Slope *slope, BeadPoint bead);

// Gives the rings the size and role of `bead`, but thickens them as the slope grows.
ZoneSurvey survey_zone(const Task *task, const Slopes *slopes, const Zone *zone, const Elements *elements,
                       const Settings *settings, BeadPoint bead);
