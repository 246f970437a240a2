// The steps of fill_surface, and what they share.
#pragma once

#include "beads/fill/slopes.h"
#include "layers/elements.h"
#include "printer/wall.h"

// Joins a floor to each contour of the lowest `base_layers` layers.
void fill_base(const Task *task, const Settings *settings, Elements *elements);

// For each element, those that the surface links it to.
typedef struct {
    IntList *lowers, *uppers;
} Neighbours;

Neighbours find_neighbours(Arena *arena, const Elements *elements);

// Returns whether an element comes within `reach` mm of another in its own layer or the next, other than its uppers.
bool is_crowded(const Elements *elements, const Neighbours *neighbours, int element, double reach);

// The part of a slope between two layers that stay. The fill takes the place of any layers between.
typedef struct {
    int slope;
    int lower, upper;  // layers; the surface need not reach either
    IntList triangles; // that it overlaps
} Zone;

typedef LIST(Zone) Zones;

// Removes the elements that a fill prints better, and returns the zones to fill, lowest first, in `arena`.
Zones clear_zones(const Task *task, Arena *arena, const Slopes *slopes, const Settings *settings, Elements *elements);

// Joins the fill of each zone to the elements that border it.
void fill_zones(const Task *task, const Slopes *slopes, const Zones *zones, const Settings *settings,
                Elements *elements);

// Cuts a triangle down to where the layer field is from `lo` to `hi`. Returns how many corners are left: 0, or 3 to 5.
int clip_to_layers(const LayerField *field, int triangle, double lo, double hi, Vec3 corners[5]);
