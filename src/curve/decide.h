// Decides whether the level can run along the rims in the senses asked for, and finds the levels that do.
#pragma once

#include "curve/outline.h"

// A stretch of rim on which the level runs otherwise than in flat layers.
typedef struct {
    int first, count; // the sample where it starts, and how many steps it takes
    Sense sense;
    Sense bias; // whether the stretch takes the level of its top (RISES), of its bottom (FALLS), or of its middle
} Bend;

// Returns the sample where the bend ends.
int bend_end(const Sample *samples, Bend bend);
// Returns the height between its ends.
double bend_depth(const Sample *samples, Bend bend);

// Bends that are made together. Where two overlap, the later holds.
typedef LIST(Bend) Scheme;

typedef struct {
    Arena *arena;
    const Outline *outline;
    Limits limits;
    float *climb; // limits_climb for each pair of samples
    double work;  // pairs of samples compared so far
} Decider;

Decider decider_new(Arena *arena, const Outline *outline, const Limits *limits);

// Writes each sample's sense under the scheme. A step that is level in the model always stays so.
void scheme_senses(const Outline *outline, const Scheme *scheme, Sense *senses);
void bend_senses(const Outline *outline, Bend bend, Sense *senses);

// Says whether some field within the limits has these senses, once the rims are eased.
bool senses_can_hold(Decider *decider, const Sense *senses);

typedef struct {
    double *height; // for each sample, its z after easing
    double *level;
    double spread;     // that the levels keep to, as limits_narrowed takes it
    double min_spread; // that would have done, if it is over half the one asked for
} RimLevels;

// Finds the levels that are nearest to flat layers, in as narrow a thickness range as it can down to `spread`.
// Where possible a bend ends a whole layer, so that a bead's top follows the rim. Returns false if there are none.
bool solve_levels(Decider *decider, Arena *arena, const Scheme *scheme, double spread, RimLevels *levels);
