// Flags for small cubes of space. Only the bricks of cubes that are touched take memory.
#pragma once

#include "base/arena.h"
#include "geometry/vec.h"

#include <stdint.h>

enum { BRICK_BITS = 3, BRICK_SIDE = 1 << BRICK_BITS };

typedef struct {
    int x, y, z;
} Cell;

typedef LIST(Cell) VoxelSteps;

typedef struct {
    Arena *arena;
    Vec3 origin;
    double side, per_mm; // of a cube
    Cell size;           // in cubes; whole bricks
    uint8_t **bricks;
} Voxels;

// The cubes are made larger than `side` where there would be too many.
Voxels voxels_new(Arena *arena, Box box, double side);

// Returns the steps to all cubes whose middles lie within `mm` of a cube's, the nearest first.
VoxelSteps steps_within(Arena *arena, const Voxels *voxels, double mm);
// Returns whether a cube at one of the steps has the flag.
bool voxels_find(const Voxels *voxels, Cell cell, const VoxelSteps *steps, int flag);

// A point outside gives the nearest cube.
static inline Cell cell_at(const Voxels *voxels, Vec3 p) {
    p = vec_scale(vec_sub(p, voxels->origin), voxels->per_mm);
    return (Cell){(int)clamp(p.x, 0, voxels->size.x - 1), (int)clamp(p.y, 0, voxels->size.y - 1),
                  (int)clamp(p.z, 0, voxels->size.z - 1)};
}

static inline Vec3 cell_middle(const Voxels *voxels, Cell cell) {
    return vec_add(voxels->origin, vec_scale((Vec3){cell.x + 0.5, cell.y + 0.5, cell.z + 0.5}, voxels->side));
}

static inline uint8_t **brick_at(const Voxels *voxels, Cell cell) {
    const int row = (cell.z >> BRICK_BITS) * (voxels->size.y >> BRICK_BITS) + (cell.y >> BRICK_BITS);
    return &voxels->bricks[row * (voxels->size.x >> BRICK_BITS) + (cell.x >> BRICK_BITS)];
}

static inline int place_in_brick(Cell cell) {
    const int mask = BRICK_SIDE - 1;
    return (((cell.z & mask) << BRICK_BITS | (cell.y & mask)) << BRICK_BITS) | (cell.x & mask);
}

static inline uint8_t *voxel_flags(Voxels *voxels, Cell cell) {
    uint8_t **brick = brick_at(voxels, cell);
    if (!*brick) *brick = NEW(voxels->arena, uint8_t, 1 << 3 * BRICK_BITS);
    return *brick + place_in_brick(cell);
}
