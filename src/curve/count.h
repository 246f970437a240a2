// How many paths a field needs.
#pragma once

#include "curve/outline.h"
#include "order/order.h"

typedef struct {
    int paths;      // INT_MAX if the field cannot be sliced, or leaves a wall bare
    int unhampered; // a lower bound that would hold even if the nozzle could reach anywhere
    int summits;    // elements on which nothing rests
    double work;    // a measure of what the counting cost
    // What was counted, for the plan to go on with. Free `arena` otherwise; it is NULL if nothing was kept.
    Arena *arena;
    Order order;
    double effort;
    Cover *ahead; // what prepare_recount found, once it has patches; copies of the count share it
    Notices notices;
} Count;

// Counts by the planner's own stages. `effort` is find_cover's.
Count count_field(const Task *task, const Outline *outline, const LayerField *field, const Settings *settings,
                  double effort);
// Searches again for a cover, if this is more effort than the count had.
void recount(const Task *task, Count *count, double effort);
// Makes that search ahead of time, and leaves the count as it is. It allocates only through the task.
void prepare_recount(const Task *task, const Count *count, double effort);

// The planner orders whole layers freely, so it needs a field for which this is false.
bool has_layer_in_its_own_way(const Task *task, const Elements *elements, const Settings *settings);
