// Estimates from a survey how a model would print one way up.
#pragma once

#include "place/survey.h"

typedef struct {
    Vec3 up;
    Transform turn;      // that stands it so, spun about Z to fit where that helps
    double growth;       // the scale that the setting `height` adds this way up
    double room;         // the factor by which it could grow beyond that: under 1 if it does not fit, 0 if it lies flat
    double area_mm2;     // of the whole surface
    double support_mm3;  // of space beneath what needs support, before the growth
    double blocked_mm2;  // of what needs support, but has the model beneath it
    double overhang_mm2; // of all that needs support; 0 until it is sliced
    double contact_mm;   // of first-layer bead on the bed
    double lean_mm;      // the most that it leans past its feet and supports as it grows
    bool has_lean;       // that has been estimated
    bool stable;         // once done, it stays up on a bed that slopes a little
    int paths;           // 0 until they are counted
} Appraisal;

// Whether its first layer is long enough to hold it.
bool sticks_to_bed(const Appraisal *appraisal, const Settings *settings);

// Whether next to nothing is blocked.
bool is_feasible(const Appraisal *appraisal, const Settings *settings);

// The ground that the smallest support covers.
static inline double pillar_area(const Settings *settings) { return square(2 * settings->bead_width); }

// The lean takes as long as all the rest, and is 0 unless it is asked for.
Appraisal appraise_orientation(Arena *scratch, const Survey *survey, Vec3 up, bool with_lean, const Settings *settings);
