// A level cut through the print, as lines along the middle of its walls.
#pragma once

#include "collapse/deposit.h"

typedef struct {
    Vec3 at;
    double width;   // of the wall in mm, measured level
    double seconds; // when it was laid
} WallPoint;

typedef struct {
    LIST(WallPoint) points; // two or more, about a quarter of a bead apart; a loop does not repeat its first
    int forks[2];           // lines that meet share a number; -1 for a free end, and on a loop
    bool closed;
} WallLine;

typedef struct {
    LIST(WallLine) lines;
    int fork_count;
    double z;
} WallSection;

// Cuts through the first `filaments` of the deposit, and takes the mean of what lies within `reach` mm of the height.
// Beads that touch make one wall. A solid stem becomes a tube of the same area and stiffness.
WallSection cut_deposit(Arena *arena, const Deposit *deposit, int filaments, double z, double reach);
