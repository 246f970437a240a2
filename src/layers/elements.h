// All the elements of a print, and how the surface connects them.
#pragma once

#include "layers/element.h"
#include "layers/field.h"

// The surface leads from one element to another of a later layer, with no element between.
typedef struct {
    int lower, upper;
} SurfaceLink;

typedef struct {
    LIST(Element) list; // in order of layer
    LIST(SurfaceLink) links;
    int base_layers; // the shell's
} Elements;

// Cuts the surface along the field's isolines. Crumbs that other beads cover are left out, which may be all.
oc_status slice_elements(const Task *task, const LayerField *field, const Settings *settings, Elements *elements);
// Only cuts: there are no links, and there may be no elements.
oc_status slice_lines(const Task *task, const LayerField *field, const Settings *settings, Elements *elements);

// Adds other elements and their links at the end. Sort them afterwards.
void elements_append(Arena *arena, Elements *elements, const Elements *more);

// Takes out each element that is marked, and links those below it to those above it.
void elements_remove(const Task *task, Elements *elements, const bool *removed);
// Restores the order of layers after elements were added at the end, and renumbers the links.
void elements_sort(const Task *task, Elements *elements);
// The same, and orders each layer by a number for each element, which lies between -0.5 and 0.5.
void elements_sort_by(const Task *task, Elements *elements, const double *within_layer);
// Sorts the links by their lower element, then their upper, and drops repeats.
void elements_tidy_links(Elements *elements);

// Returns the first element of this layer or a later one.
int elements_first_of_layer(const Elements *elements, int layer);
