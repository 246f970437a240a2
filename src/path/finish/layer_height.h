// The height of a layer beside its elements, where the surface no longer gives it.
#pragma once

#include "layers/elements.h"

// One layer, extended over the whole bed. It is nowhere steeper than `slope`, so a nozzle that follows it stays clear.
typedef struct {
    const Element *first, *end;
    double slope; // tangent
    bool is_level;
} LayerSheet;

LayerSheet layer_sheet(const Elements *elements, int layer, double slope);

// Returns how far the layer rises from a to b, both seen from above.
double layer_rise(const LayerSheet *sheet, Vec3 a, Vec3 b);
