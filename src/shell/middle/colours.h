// Gives each node of a graph one of two colours, so that most of the weight of its ties is satisfied.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef struct {
    int a, b;
    float weight; // positive for the same colour, negative for opposite colours
} Tie;

typedef LIST(Tie) Ties;

bool *two_colours(Arena *arena, const Ties *ties, int node_count);
