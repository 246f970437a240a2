// How a solid is built, as a few of its level sections show.
#pragma once

#include "shell/shell.h"

// The shares are of the sections' outlines, by length.
typedef struct {
    double hollow;   // in rings around a hollow
    double sheet;    // in those, in long strips, in struts, and in what is too thin to have a skin
    double slender;  // in regions that are far from round
    double disputed; // where the faces disagree on which side the material is
    double bulky;    // of the area of the sections above the floor: what is wider than a thin wall
    int pieces;      // the most regions without a hole in a section above the floor
} Build;

// Needs the part's box, and its foot as a wall's: a foot ring says nothing of what stands on it.
Build survey_build(const Task *task, const Mesh *solid, const ShellPart *part, const Settings *settings);
