// What lies within a model, to the fineness of a lattice.
#pragma once

#include "check/coverage/voxels.h"
#include "shell/shell.h"

typedef struct {
    float bottom, top;
} HeightSpan;

// The material of the drawn walls, as spans of height over each cube of the bed.
typedef struct {
    int *first; // for each column, its first span; one more entry ends the last
    LIST(HeightSpan) spans;
} WallColumns;

WallColumns find_wall_columns(Arena *arena, const Voxels *voxels, const Shell *shell);
bool wall_holds(const WallColumns *columns, const Voxels *voxels, Vec3 p);

enum { HULL_AXES = 4 };

// How far the flagged cubes of each level reach along each row, column and diagonal.
typedef struct {
    struct LineReach {
        int16_t first, end;
    } * lines;
    int per_axis;
} LevelHulls;

LevelHulls find_level_hulls(Arena *arena, const Voxels *voxels, int flag);
// Whether a flagged cube lies in each of the eight level directions from p.
bool is_surrounded(const LevelHulls *hulls, const Voxels *voxels, Vec3 p);
