// Cutting one part from the mesh, and showing that it prints.
#pragma once

#include "split/cuts.h"
#include "split/split.h"

// Cuts the mesh as the cut parts its tiles. Returns false if that leaves either half empty.
bool cut_mesh(const Task *task, const Mesh *mesh, const Tiling *tiling, const PlaneCut *cut, Mesh halves[2]);

// Whether supports reach nearly all of it, and it does not topple.
bool is_carried(const Proof *proof, const Settings *settings);
bool is_sound(const Proof *proof, const Settings *settings);

// These two slice the part in its likeliest ways up until one is sound, and keep the best. Its proof has no paths if
// none slices, and then the task has the error.

// Unless this is the part's `last_chance`, it tries only the ways that promise to be sound.
void stand_part(const Task *task, const Settings *settings, bool last_chance, SplitPart *part);
// Goes by the part's tiles, which is much quicker.
void stand_cut_part(const Task *task, const Settings *settings, const Tiling *tiling, const TileSet *set,
                    SplitPart *part);

// Slices a sound part again with no base. If it is sound so too, that becomes the way to print it.
void try_without_base(const Task *task, const Settings *settings, SplitPart *part);
