// Predicts whether a print stands under its own weight. docs/collapse.md gives the model and its limits.
#pragma once

#include "collapse/response.h"

typedef enum { COLLAPSE_UNCHECKED, COLLAPSE_STANDS, COLLAPSE_FALLS, COLLAPSE_UNKNOWN } CollapseVerdict;

// What the material's measured values may be off by: published ones scatter by up to a fifth.
#define MATERIAL_DOUBT 1.25

typedef struct {
    CollapseVerdict verdict;
    const char *failure; // why it is unknown, as a clause
    double margin;       // the least of any stage
    // Where the print stands, these tell of its weakest stage.
    FallCause cause;
    Vec3 at;
    int move; // the last that is laid
    double seconds, height;

    double heights[FALL_CAUSES];     // at which each cause alone would fell it; 0 for none
    double least[FALL_CAUSES];       // the least margin of each
    double lowest, highest;          // the range of `height`, if it falls
    int nodes;                       // of the finest mesh
    double mesh_change;              // the share by which the last refinement changed the margin
    double corrections[FALL_CAUSES]; // from the margins of the coarsest mesh to those of the finest

    // For each move; NULL if the verdict is unchecked or unknown.
    float *margins; // the least that its bead meets
    Vec3 *shape;    // how its tip moves in the fall; the longest is 1, and those after `move` are 0
} Collapse;

static inline bool material_is_known(const Settings *settings) {
    return settings->stiffness > 0 || settings->strength > 0;
}

// A toolpath, ready to be meshed at any stage.
typedef struct {
    Deposit deposit;
    Elevation elevation;
    int first; // the first stage that has walls; the count of stages if none has
} PrintSurvey;

PrintSurvey survey_print(const Task *task, const Toolpath *toolpath, const Settings *settings);

// Returns, in order, about `count` stages that are evenly spread, and the weak ones: before a wait, or atop a branch.
IntList choose_stages(Arena *arena, const PrintSurvey *survey, int count);

Collapse predict_collapse(const Task *task, const Toolpath *toolpath, const Settings *settings);

// Returns only the least margin, from a few stages on the coarsest mesh, times the corrections; 0 if there is none.
double estimate_margin(const Task *task, const Toolpath *toolpath, const Settings *settings,
                       const double corrections[FALL_CAUSES]);
