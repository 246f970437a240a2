// The heights of flat layers. The first may have its own thickness, and those where a wall leans may be thinner.
#pragma once

#include "shell/shell.h"

typedef struct {
    double usual;      // mm thick: all that follow those listed
    const double *top; // mm for each of the lowest layers; NULL when all are the usual
    int count;
} LayerHeights;

LayerHeights choose_heights(Arena *arena, const Shell *shell, const Settings *settings);

// Layer -1 is the bed.
double top_of_layer(const LayerHeights *heights, int layer);

static inline double layer_thickness(const LayerHeights *heights, int layer) {
    return layer >= heights->count ? heights->usual : top_of_layer(heights, layer) - top_of_layer(heights, layer - 1);
}

// Returns the heights at which the lowest `count` layers are sliced.
double *layer_middles(Arena *arena, const LayerHeights *heights, int count);

// Returns k at the bottom of layer k, and k + 1 at its top.
double layer_number(const LayerHeights *heights, double z);

// Returns how many mm a bead may stand out over the one below, with a margin for the faces between two layers.
static inline double safe_step(const Settings *settings) {
    return 0.9 * settings->overhang_limit * settings->bead_width;
}
