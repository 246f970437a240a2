// Settings that change with height, and the other lists of heights that a job gives.
#pragma once

#include "printer/settings.h"

// A height within this of a limit counts as on it; G-code gives places to a thousandth of a mm.
#define HEIGHT_ROUNDING_MM 0.001

// The settings for beads whose top lies above the band before, and no higher than `top`.
typedef struct {
    double top; // mm; infinite in the last band
    Settings settings;
} HeightBand;

// Rising. Without by_height there is one.
typedef LIST(HeightBand) HeightBands;

// The settings must have passed settings_check.
HeightBands height_bands(const Task *task, const Settings *settings);

static inline const Settings *settings_at(const HeightBands *bands, double z) {
    int lo = 0;
    for (int hi = bands->count - 1; lo < hi;) {
        int middle = (lo + hi) / 2;
        if (z > bands->at[middle].top + HEIGHT_ROUNDING_MM)
            lo = middle + 1;
        else
            hi = middle;
    }
    return &bands->at[lo].settings;
}

// Returns the greatest value that a number takes at any height. `usual` is its value outside the ranges.
double by_height_max(const Settings *settings, const char *name, double usual);

// Returns the height at which the highest range begins.
double by_height_last_start(const Task *task, const Settings *settings);

// Adds the ranges in `text` to a value of by_height, or clears it if there are none. On failure nothing changes.
oc_status by_height_add(const Task *task, const char *text, const char **value);

typedef LIST(double) Heights;

// Reads pause_at.
oc_status read_pause_heights(const Task *task, const Settings *settings, Heights *heights);
