// The pot command: writes a pot's text for the user to change.
#include "program.h"

#include <stdlib.h>
#include <string.h>

static const char PROFILE[] =
    "onecoil pot 1\n"
    "\n"
    "# The profile, from the foot up: radius and height in mm. Add the word corner for a crease.\n"
    "handle = 35 0\n"
    "handle = 52 45\n"
    "handle = 36 100\n"
    "handle = 40 120\n"
    "\n";

static const char NAMED_SECTION[] = "# circle, oval, triangle, square, pentagon, hexagon, octagon, star or heart\n"
                                    "section = circle";

static const char DETAILS[] = "\nrounding = 20    # % of each side that is given to the corners\n"
                              "\n"
                              "twist = 0        # degrees from foot to rim\n"
                              "lobes = 0\n"
                              "lobe_depth = 10  # % of the radius\n"
                              "rim_waves = 0\n"
                              "rim_depth = 8    # mm from crest to trough\n";

static bool read_outline(Program *program, Text *section) {
    const char *path = claim_input(program, program->arguments.operand);
    Text svg = {0};
    bool done = read_file(path, &svg) &&
                succeeded_in(program, path, oc_svg_outline(program->context, svg.at, svg.size, text_append, section));
    free(svg.at);
    return done;
}

bool run_pot(Program *program) {
    Text outline = {0};
    OutputFile *file = !program->arguments.operand || read_outline(program, &outline) ? open_answer(program) : NULL;
    const char *parts[] = {PROFILE, outline.at ? "outline = " : NAMED_SECTION, outline.at ? outline.at : "", DETAILS};
    for (size_t i = 0; file && i < sizeof parts / sizeof *parts; i++) output_write(file, parts[i], strlen(parts[i]));
    free(outline.at);
    return file && close_answer(program, file, OC_OK);
}
