// The material that a toolpath lays: where it lies, and since when.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// A straight piece of bead that climbs no more than a layer.
typedef struct {
    Vec3 from, to;          // along its top
    float width, thickness; // mm; extra flow counts as width
    float seconds;          // when it is finished
    int move;               // in the toolpath; -1 for what a failed print has left
    bool is_floor;          // it weighs on the walls, but is no part of them
} Filament;

// The weight of a stretch of bead, gathered at its middle.
typedef struct {
    Vec3 at;
    float volume;              // mm³
    int first_move, last_move; // that it is part of
    bool carried;              // it rests on a support
} Lump;

// The print as it stands when a layer of a path is finished, or when a wait begins.
typedef struct {
    int filaments, lumps; // how many are laid
    int move;             // the last that is done
    double seconds;
    double height, top; // mm: of that layer, and of the whole print
    bool before_wait;
} PrintStage;

typedef struct {
    LIST(Filament) filaments; // these three in printing order
    LIST(Lump) lumps;
    LIST(PrintStage) stages;
    double bead_width, layer_height;
    double ground; // mm: the top of the base, which is as rigid as the bed
    // The filaments by the height of their middle, and within a bin in printing order.
    int bin_count, *bin_first, *binned;
    double thickest; // mm
} Deposit;

// `seconds` holds the time at which each move ends. Skirts are left out.
Deposit deposit_new(Arena *arena, const Toolpath *toolpath, const float *seconds, const Settings *settings);

static inline int deposit_bin(const Deposit *deposit, double z) {
    return (int)clamp(z / deposit->layer_height, 0, deposit->bin_count - 1);
}
