// The beads that stand on the bed, kept so that those which a part of the head could hit are found at once.
#pragma once

#include "base/arena.h"
#include "check/sweep.h"

typedef struct {
    float from[3], to[3]; // along its top
    float half_width;
    int last_search; // that tested it
} StoredBead;

// One bead's passage through one cell. A cell's passages form a list, the newest first.
typedef struct {
    int bead, older; // `older` is -1 at the list's end
    float top;       // of this passage and all the older ones
} Passage;

typedef struct {
    Arena *arena;
    Vec3 corner;
    double cell_mm, per_mm;
    int columns, rows, block_columns;
    float *cell_tops, *block_tops;
    int *newest; // for each cell, its newest passage + 1
    LIST(StoredBead) beads;
    LIST(Passage) passages;
    double highest, widest_half;
    int searches;
} Material;

// Every bead must lie within `extent`, seen from above. `bead_mm` is their total length.
Material material_new(Arena *arena, Box extent, double cell_mm, double bead_mm);
void material_add(Material *material, Stroke top, double half_width);

// Returns the deepest sweep_depth over all beads, or `enough` if none is deeper than that.
double material_depth(Material *material, const HeadPart *part, Stroke tip, double enough);
