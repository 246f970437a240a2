// Limits on the size of a plan. Each lies well above real use, and keeps counts within an int.
#pragma once

enum {
    MAX_LAYERS = 100000,
    MAX_CROSSINGS = 100000000,   // of a triangle by a layer
    MAX_ELEMENTS = 1000000,      // contours and segments
    MAX_ORDER_PAIRS = 100000000, // elements times the branches beside each
    MAX_MOVES = 50000000,
};
