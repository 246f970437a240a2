// Limits on the size of a plan. Each lies well above real use, and keeps counts within an int.
#pragma once

enum {
    MOST_LAYERS = 100000,
    MOST_CROSSINGS = 100000000,   // of a triangle by a layer
    MOST_ELEMENTS = 1000000,      // contours and segments
    MOST_ORDER_PAIRS = 100000000, // elements times the branches beside each
    MOST_MOVES = 50000000,
};
