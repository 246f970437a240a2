// Reads the names of textures.
#include "beads/textures.h"

#include <string.h>

static const char *const NAMES[TEXTURE_COUNT] = {"none", "weave", "ripple", "bumps", "ribs"};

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

oc_status check_textures(const Task *task, const Settings *settings) {
    int number = 1;
    for (const char *list = settings->patch_textures; *list; number++)
        if (read_texture(&list, TEXTURE_NONE) == TEXTURE_COUNT)
            return FAIL(task, OC_ERROR_USAGE,
                        "entry %d of patch_textures is not a texture; list none, weave, ripple, bumps or ribs, with "
                        "commas between",
                        number);
    return OC_OK;
}

double texture_reach(const Settings *settings) {
    bool any = settings->texture != TEXTURE_NONE;
    for (const char *list = settings->patch_textures; *list;) any |= read_texture(&list, TEXTURE_NONE) != TEXTURE_NONE;
    return any ? settings->texture_depth * settings->bead_width : 0;
}
