// Cuts a path into the sections that a thick wall repeats, bead beside bead.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

typedef enum {
    SECTION_LAP,   // once around a contour, back to above its start
    SECTION_OPEN,  // any other piece of wall
    SECTION_LINK,  // from one element to another
    SECTION_OTHER, // a fill, a base, or a wall that is filled as drawn
} SectionKind;

typedef struct {
    Moves moves; // the first only gives the start
    SectionKind kind;
} Section;

typedef LIST(Section) Sections;

Sections cut_sections(Arena *arena, const Moves *path, const Elements *elements, double width);
