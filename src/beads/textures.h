// Which textures the settings ask for.
#pragma once

#include "printer/settings.h"

typedef enum {
    TEXTURE_NONE,
    TEXTURE_WEAVE,
    TEXTURE_RIPPLE,
    TEXTURE_BUMPS,
    TEXTURE_RIBS,
    TEXTURE_PICTURE,
    TEXTURE_LITHOPHANE,
    TEXTURE_NOISE,
    TEXTURE_WAVE,
    TEXTURE_COUNT
} Texture;

enum { MAX_WAVE_HEIGHTS = 64 };

// One period of the wave that the user drew.
typedef struct {
    double heights[MAX_WAVE_HEIGHTS];
    int count; // 0 if the text is no such list
} DrawnWave;

// Refuses a wrong name in patch_textures, a broken wave, an empty band, and a texture that lacks its picture.
oc_status check_textures(const Task *task, const Settings *settings);

// Returns whether any path or height asks for this texture.
bool uses_texture(const Settings *settings, Texture texture);

// Returns how many mm a texture may move a bead's edge.
double texture_reach(const Settings *settings);

// Reads one name of a list like patch_textures, and moves on. Gives `usual` for none, TEXTURE_COUNT for a wrong one.
Texture read_texture(const char **list, Texture usual);

DrawnWave read_wave(const char *text);
