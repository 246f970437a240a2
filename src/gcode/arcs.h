// Finds the runs of beads that one G2 or G3 can stand for.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

typedef struct {
    int moves; // that it stands for; 0 if no arc fits
    Vec3 centre;
    bool clockwise;
    double flat_length; // mm
    double volume;      // mm³
    double speed;       // mm/s
} FittedArc;

// Fits an arc to as many as it can of `count` moves from `first`, with no more than `max_volume` mm³ in all. Every
// point of those moves is within the settings' tolerance of the arc, and their role, layer, width, flow and speed
// agree.
FittedArc fit_arc(const Move *first, int count, double max_volume, const Settings *settings);
