// Which textures the settings ask for.
#pragma once

#include "printer/settings.h"

typedef enum { TEXTURE_NONE, TEXTURE_WEAVE, TEXTURE_RIPPLE, TEXTURE_BUMPS, TEXTURE_RIBS, TEXTURE_COUNT } Texture;

// Refuses a name in patch_textures that is no texture.
oc_status check_textures(const Task *task, const Settings *settings);

// Returns how many mm a texture may move a bead's edge.
double texture_reach(const Settings *settings);

// Reads one name of a list like patch_textures, and moves on. Gives `usual` for none, TEXTURE_COUNT for a wrong one.
Texture read_texture(const char **list, Texture usual);
