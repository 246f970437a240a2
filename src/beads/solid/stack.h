// A solid, sliced into regions, and the lines that print them.
#pragma once

#include "beads/region/region.h"
#include "layers/elements.h"

typedef struct {
    const Element *contours; // as they were sliced
    int contour_count;
    Polygons material;
    Polygons hollow; // a body's holes, which its material then includes
    RegionLines lines;
} StackLayer;

typedef struct {
    const ShellPart *part;
    const Settings *settings;
    StackLayer *layers;
    int count;
} Stack;

// Slices a wall or a body of overlapping parts, fills or skins its regions, and links the lines that rest on each
// other. The field lies on that part alone.
oc_status print_solid(const Task *task, const LayerField *field, const ShellPart *part, const Settings *settings,
                      Elements *elements);

// Each sets the layers' lines.
void print_wall(const Task *task, Stack *stack);
void print_body(const Task *task, Stack *stack);

// Returns the style of a layer that has contours, without infill.
RegionStyle stack_style(const Stack *stack, int layer);

// Fills each region of an area. The lines are as drawn, and are added to the list.
void fill_area(const Task *task, const Polygons *area, const RegionStyle *style, RegionLines *lines);

// With hold_leaning, widens the lowest layers of a rounded foot, which cannot be made thinner, until each holds the
// next.
void spread_foot(Arena *arena, Stack *stack, int layers);
