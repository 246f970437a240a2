// Patterns that move or swell the wall's bead without breaking it.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

typedef enum { TEXTURE_NONE, TEXTURE_WEAVE, TEXTURE_RIPPLE, TEXTURE_BUMPS, TEXTURE_RIBS, TEXTURE_COUNT } Texture;

// Refuses a name in patch_textures that is no texture.
oc_status check_textures(const Task *task, const Settings *settings);

// Returns how many mm a texture may move a bead's edge.
double texture_reach(const Settings *settings);

oc_status add_textures(const Task *task, const Elements *elements, const Settings *settings, Paths *paths);
