// Toolpaths written out move by move, and their G-code.
#pragma once

#include "gcode/gcode.h"

typedef struct {
    const Task *task;
    Settings settings;
    Toolpath toolpath;
    oc_role role; // of the beads to come
    int layer;
} Sketch;

// The toolpath starts with a travel to the place given.
Sketch sketch_new(const Task *task, Settings settings, double x, double y, double z);
void sketch_travel(Sketch *sketch, double x, double y, double z);
// Lays a bead of the settings' width and layer height.
void sketch_bead(Sketch *sketch, double x, double y, double z);

const char *sketch_gcode(const Sketch *sketch);
