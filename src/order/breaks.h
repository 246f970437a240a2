// Tells the user why each path had to end.
#pragma once

#include "order/cover.h"

typedef struct {
    Vec3 end, start;     // of the path before, and of the path after
    const char *cause;   // stable, such as "branch"; docs/curved-layers.md lists them
    const char *message; // a sentence, with the figure that would remove the break
    double amount;       // that figure, or 0
    const char *unit;
} Break;

typedef LIST(Break) Breaks;

// Returns one break for each patch but the first, without `end` and `start`.
Breaks explain_breaks(const Task *task, const LayerField *field, const Elements *elements, const Graph *graph,
                      const Cover *cover, const Settings *settings);
