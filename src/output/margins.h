// The prediction of collapse, the cure and the allowance for sag, in each of a plan's outputs.
#pragma once

#include "base/json.h"
#include "job.h"

// Adds the keys collapse, cure and sag.
void add_collapse(Json report, const Plan *plan);
void write_margin(Writer *writer, const Plan *plan);

// Fills one of the arrays from OC_ARRAY_MARGIN to OC_ARRAY_FALL_Z. `collapse` is NULL for the supports' toolpath.
void fill_collapse_array(const Collapse *collapse, oc_array array, int count, float *values);

// Returns the toolpath that the preview shows, and a paint for each of its moves; or the plan's own, and NULL. Beside
// a print that falls stands its shape in the fall.
Toolpath paint_margins(Arena *arena, const Plan *plan, const uint8_t **paints);
