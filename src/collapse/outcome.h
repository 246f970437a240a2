// What was done to a plan so that it stands as drawn.
#pragma once

#include "collapse/collapse.h"

// The choices of the setting `cure`.
typedef enum {
    CURE_NONE,
    CURE_AUTO,
    CURE_SLOW,
    CURE_WAIT,
    CURE_THICKEN,
    CURE_CORRUGATE,
    CURE_RIBS,
    CURE_KINDS
} CureMeans;

static inline const char *cure_name(CureMeans means) {
    static const char *const NAMES[CURE_KINDS] = {"none", "auto", "slow", "wait", "thicken", "corrugate", "ribs"};
    return NAMES[means];
}

typedef struct {
    CureMeans means;         // CURE_AUTO for several together
    const char *description; // what it changes, as a phrase
    bool works;
    double minutes, grams; // that it adds
    double margin;
} CureOption;

typedef struct {
    CureOption chosen; // its means is CURE_NONE if nothing was changed
    double margin_before;
    LIST(CureOption) options; // each means that was tried alone, with an estimate of its margin
} Cure;

typedef struct {
    bool allowed;
    double moved_mm; // the furthest that the shape was moved
    double left_mm;  // the furthest that it is still expected to lie from the drawn one
} SagAllowance;
