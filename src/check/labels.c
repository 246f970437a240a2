// The comments with which PrusaSlicer, Cura, OrcaSlicer and Bambu Studio label their moves.
#include "check/machine.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Returns what follows `start` in the text, or NULL.
static const char *after(const char *text, const char *start) {
    size_t length = strlen(start);
    return (*text | ' ') == (*start | ' ') && strncasecmp(text, start, length) == 0 ? text + length : NULL;
}

static oc_role role_named(const char *name) {
    static const struct {
        const char *start;
        oc_role role;
    } names[] = {{"Custom", OC_ROLE_TRAVEL},       {"Support", OC_ROLE_SUPPORT},
                 {"Skirt", OC_ROLE_SKIRT},         {"Brim", OC_ROLE_SKIRT},
                 {"Fill", OC_ROLE_FILL},           {"Skin", OC_ROLE_FILL},
                 {"Solid", OC_ROLE_FILL},          {"Top", OC_ROLE_FILL},
                 {"Bottom", OC_ROLE_FILL},         {"Internal infill", OC_ROLE_FILL},
                 {"Internal solid", OC_ROLE_FILL}, {"Sparse", OC_ROLE_FILL}};
    name += strspn(name, " ");
    for (int i = 0; i < COUNT_OF(names); i++)
        if (after(name, names[i].start)) return names[i].role;
    return OC_ROLE_WALL;
}

// Slicers give several labels for one change, so only the first after a bead counts.
static void change_layer(Reader *reader) {
    if (reader->role == OC_ROLE_TRAVEL) reader->role = OC_ROLE_WALL;
    reader->layer += !isnan(reader->layer_z);
    reader->layer_z = NAN;
    reader->has_layer_labels = true;
}

void read_label(Reader *reader, const char *comment) {
    const char *value;
    while (*comment == ' ') comment++;
    if ((value = after(comment, "WIDTH:")) || (value = after(comment, "LINE_WIDTH:"))) {
        double width = strtod(value, NULL), usual = reader->settings->bead_width;
        reader->width = width > usual / 10 && width < usual * 10 ? width : usual;
    } else if ((value = after(comment, "TYPE:")) || (value = after(comment, "FEATURE:"))) {
        reader->role = role_named(value);
    } else if (after(comment, "LAYER:") || after(comment, "LAYER_CHANGE") || after(comment, "CHANGE_LAYER")) {
        change_layer(reader);
    }
}
