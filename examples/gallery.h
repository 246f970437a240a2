// Named example models, sized in mm for clay on a small printer.
#pragma once

#include "shapes.h"

typedef struct {
    const char *name;
    const char *description;
    // At fineness 1 a model has some tens of thousands of triangles. The count grows with the square of the fineness.
    Mesh (*build)(const Task *task, double fineness);
} Example;

extern const Example gallery[];
extern const int gallery_count;

// Returns NULL when no example has this name.
const Example *gallery_find(const char *name);
