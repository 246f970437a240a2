// Names and lines as people type them.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

// Compares without regard to letter case, and takes -, _ and a space as the same.
bool same_name(const char *a, const char *b);

// The known name that is most like one that was typed. Start with {.typed = name}, then offer each.
typedef struct {
    const char *typed, *nearest;
    int cost;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *name);

// Returns a copy of some bytes as a string, without the white space around them.
char *copy_trimmed(Arena *arena, const char *text, size_t length);
