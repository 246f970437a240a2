// Reads the settings of textures, and bounds what they may do.
#include "beads/textures.h"

#include "geometry/vec.h"

#include <stdlib.h>
#include <string.h>

static const char *const NAMES[TEXTURE_COUNT] = {"none",    "weave",      "ripple", "bumps", "ribs",
                                                 "picture", "lithophane", "noise",  "wave"};

Texture read_texture(const char **list, Texture usual) {
    const char *name = *list + strspn(*list, " ");
    size_t length = strcspn(name, ",");
    *list = name + length + (name[length] == ',');
    while (length && name[length - 1] == ' ') length--;
    if (!length) return usual;
    int texture = 0;
    while (texture < TEXTURE_COUNT && (strlen(NAMES[texture]) != length || strncmp(name, NAMES[texture], length) != 0))
        texture++;
    return (Texture)texture;
}

DrawnWave read_wave(const char *text) {
    DrawnWave wave = {0};
    for (char *end; *text; text = end + strspn(end, " ,;")) {
        double height = strtod(text, &end);
        if (end == text || !(fabs(height) <= 1) || wave.count == MAX_WAVE_HEIGHTS) return (DrawnWave){0};
        wave.heights[wave.count++] = height;
    }
    return wave.count > 1 ? wave : (DrawnWave){0};
}

// Moves on to the next value that by_height gives a setting. It is kept in one spelling, with `key` as " name=".
static bool next_by_height(const char **text, const char *key) {
    *text = strstr(*text, key);
    if (*text) *text += strlen(key);
    return *text;
}

bool uses_texture(const Settings *settings, Texture texture) {
    for (const char *list = settings->patch_textures; *list;)
        if (read_texture(&list, TEXTURE_NONE) == texture) return true;
    for (const char *value = settings->by_height; next_by_height(&value, " texture=");)
        if (strncmp(value, NAMES[texture], strlen(NAMES[texture])) == 0) return true;
    return settings->texture == (int)texture;
}

static oc_status check_picture(const Task *task, const Settings *settings) {
    bool is_wanted = uses_texture(settings, TEXTURE_PICTURE) || uses_texture(settings, TEXTURE_LITHOPHANE);
    if (!is_wanted || settings->picture) return OC_OK;
    task_set_error(task, "the texture needs a picture; give a PNG or JPEG with --picture, or choose another texture");
    task_remedy(task, "Leave the wall plain", "texture=none");
    return OC_ERROR_USAGE;
}

oc_status check_textures(const Task *task, const Settings *settings) {
    int number = 1;
    for (const char *list = settings->patch_textures; *list; number++)
        if (read_texture(&list, TEXTURE_NONE) == TEXTURE_COUNT)
            return FAIL(task, OC_ERROR_USAGE,
                        "entry %d of patch_textures is not a texture; list none, weave, ripple, bumps, ribs, picture, "
                        "lithophane, noise or wave, with commas between",
                        number);
    if (!read_wave(settings->texture_wave).count)
        return FAIL(task, OC_ERROR_USAGE,
                    "texture_wave must be 2 to %d heights from -1 to 1, as in 0,1,0.5,-1; not \"%.40s\"",
                    MAX_WAVE_HEIGHTS, settings->texture_wave);
    if (settings->texture_to > 0 && settings->texture_to <= settings->texture_from) {
        task_set_error(task, "texture_to (%g mm) is not above texture_from (%g mm); raise it, or give 0 for the rim",
                       settings->texture_to, settings->texture_from);
        task_remedy(task, "Texture up to the rim", "texture_to=0");
        return OC_ERROR_USAGE;
    }
    return check_picture(task, settings);
}

double texture_reach(const Settings *settings) {
    bool any = false;
    for (Texture texture = TEXTURE_NONE + 1; texture < TEXTURE_COUNT; texture++) any |= uses_texture(settings, texture);
    double depth = settings->texture_depth;
    for (const char *value = settings->by_height; next_by_height(&value, " texture_depth=");)
        depth = max(depth, strtod(value, NULL));
    return any ? depth * settings->bead_width : 0;
}
