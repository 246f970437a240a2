// Making the lattice, and searching it around a cube.
#include "check/coverage/voxels.h"

#include "base/heap.h"

// Each keeps a table to some tens of megabytes.
static const double MAX_BRICKS = 2e6, MAX_CUBES_A_SIDE = 1500;

static int whole_bricks(double cubes) { return ((int)cubes / BRICK_SIDE + 1) * BRICK_SIDE; }

Voxels voxels_new(Arena *arena, Box box, double side) {
    const Vec3 size = box_size(box);
    side = max(side, cbrt(size.x * size.y * size.z / MAX_BRICKS) / BRICK_SIDE);
    side = max(side, max(size.x, max(size.y, size.z)) / MAX_CUBES_A_SIDE);
    const Cell cubes = {whole_bricks(size.x / side), whole_bricks(size.y / side), whole_bricks(size.z / side)};
    const int bricks = (cubes.x / BRICK_SIDE) * (cubes.y / BRICK_SIDE) * (cubes.z / BRICK_SIDE);
    return (Voxels){arena, box.lo, side, 1 / side, cubes, NEW(arena, uint8_t *, bricks)};
}

VoxelSteps steps_within(Arena *arena, const Voxels *voxels, double mm) {
    const double radius = mm * voxels->per_mm;
    const int reach = (int)radius;
    VoxelSteps all = {0}, steps = {0};
    Heap nearest = {0};
    for (int z = -reach; z <= reach; z++)
        for (int y = -reach; y <= reach; y++)
            for (int x = -reach; x <= reach; x++) {
                if (x * x + y * y + z * z > square(radius)) continue;
                heap_push(arena, &nearest, x * x + y * y + z * z, all.count);
                PUSH(arena, all, (Cell){x, y, z});
            }
    while (nearest.count) PUSH(arena, steps, all.at[heap_pop(&nearest).item]);
    return steps;
}

bool voxels_find(const Voxels *voxels, Cell cell, const VoxelSteps *steps, int flag) {
    for (int i = 0; i < steps->count; i++) {
        const Cell at = {cell.x + steps->at[i].x, cell.y + steps->at[i].y, cell.z + steps->at[i].z};
        if ((at.x | at.y | at.z) < 0 || at.x >= voxels->size.x || at.y >= voxels->size.y || at.z >= voxels->size.z)
            continue;
        const uint8_t *brick = *brick_at(voxels, at);
        if (brick && brick[place_in_brick(at)] & flag) return true;
    }
    return false;
}
