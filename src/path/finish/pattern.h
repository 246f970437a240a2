// What a texture does to the bead at each place on the wall.
#pragma once

#include "beads/textures.h"
#include "path/finish/wrap.h"
#include "printer/by_height.h"

typedef struct {
    const Settings *settings;
    const Element *whole;     // as they are printed
    const Elements *elements; // their outer faces
    const Phase *phases;
    HeightBands bands;
    DrawnWave wave;
    Wrapping wrapping;    // set only if a texture needs it
    Texture path_texture; // from patch_textures; TEXTURE_COUNT leaves it to the height
} TexturePattern;

typedef struct {
    Vec3 shift;
    double swell; // mm more width
} Displacement;

TexturePattern pattern_new(const Task *task, const Elements *elements, const Settings *settings);

// Returns the longest move, in mm, that still draws every texture in use.
double pattern_step(const Settings *settings);

// It moves no edge of the bead by more than texture_reach. `hint` is as for element_nearest, and is kept up.
Displacement displacement_at(const TexturePattern *pattern, int index, Vec3 p, int *hint);
