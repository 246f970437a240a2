// The tables of commands and options, and the help that is made from them.
#include "usage.h"

#include <string.h>

const char PURPOSE[] = "slices shells one bead thick into as few unbroken paths as the printer allows";

const char EXIT_STATUS_HELP[] = "0 when done; 1 when the model cannot be printed as asked, or check finds a fault; "
                                "2 for bad usage, or a file that cannot be read, written or sent.";

const Option OPTIONS[OPTION_COUNT] = {
    [OPTION_PRINTER] = {"--printer", 'p', "PRINTER", "A name from 'onecoil printers', or an INI profile."},
    [OPTION_OUTPUT] = {"--output", 'o', "PATH", NULL},
    [OPTION_SCALE] = {"--scale", 0, "S", "Multiplies the model's size."},
    [OPTION_HEIGHT] = {"--height", 0, "MM", "Scales the model to this height, once it is turned."},
    [OPTION_UP] = {"--up", 0, "AXIS", "The model's axis that points up: x, -x, y, -y, z or -z; or auto, to search."},
    [OPTION_ROTATE] = {"--rotate", 0, "X,Y,Z", "Turns the model about X, then Y, then Z, in degrees, after --up."},
    [OPTION_COPIES] = {"--copies", 0, "N", "Prints each model N times."},
    [OPTION_PICTURE] =
        {"--picture", 0, "FILE",
         "Wraps a PNG or JPEG around the wall as relief; or with --set texture=lithophane, as thickness."},
    [OPTION_FLAT] = {"--flat", 0, NULL, "Uses flat layers only. Otherwise layers curve where that helps."},
    [OPTION_NOZZLE] = {"--nozzle", 0, "MM", "Fits a nozzle with this opening; the bead and the layers follow."},
    [OPTION_PRESET] = {"--preset", 0, "NAME", "Picks one printer from a file that holds several."},
    [OPTION_SET] = {"--set", 's', "KEY=VALUE", "Changes a setting; repeatable. 'onecoil settings' lists the keys."},
    [OPTION_SUPPORTS] = {"--supports", 0, "FILE", "Plans supports to be printed beforehand, and writes their G-code."},
    [OPTION_SUPPORTS_STL] = {"--supports-stl", 0, "FILE", "Plans the same supports, and writes their shape as STL."},
    [OPTION_REPORT] = {"--report", 0, "FILE", "Writes paths, time, material, breaks and warnings as JSON."},
    [OPTION_PREVIEW] = {"--preview", 0, "FILE", "Draws the beads as PNG: a colour for each path, travels in red."},
    [OPTION_POLYLINES] = {"--polylines", 0, "FILE", "Writes the paths as OBJ polylines, for CAD and robot arms."},
    [OPTION_SAVE_PROJECT] = {"--save-project", 0, "FILE",
                             "Saves the models, the picture and all settings as one .onecoil file."},
    [OPTION_MOONRAKER] = {"--moonraker", 0, "ADDRESS", "The address of a Klipper printer, as for Mainsail or Fluidd."},
    [OPTION_OCTOPRINT] = {"--octoprint", 0, "ADDRESS", "The address of an OctoPrint server."},
    [OPTION_KEY_FILE] = {"--key-file", 0, "FILE", "Holds the API key. Otherwise ONECOIL_API_KEY does, if it is set."},
    [OPTION_START] = {"--start", 0, NULL, "Starts the print once it is sent. Clear the bed first."},
    [OPTION_JSON] = {"--json", 0, NULL, "Prints JSON in place of text."},
    [OPTION_MARKDOWN] = {"--markdown", 0, NULL, "Prints Markdown in place of text."},
    [OPTION_THREADS] = {"--threads", 'j', "N", "Uses N threads, not one for each core. The output is the same."},
    [OPTION_QUIET] = {"--quiet", 'q', NULL, "Prints only warnings and errors."},
    [OPTION_HELP] = {"--help", 'h', NULL, "Prints the command's help."},
};

#define WITH(name) (1U << OPTION_##name)

enum {
    PRINTER_OPTIONS = WITH(PRINTER) | WITH(NOZZLE) | WITH(SET) | WITH(THREADS) | WITH(HELP),
    SIZING_OPTIONS = WITH(SCALE) | WITH(HEIGHT) | WITH(UP) | WITH(ROTATE) | WITH(FLAT),
    SCENE_OPTIONS = WITH(COPIES) | WITH(PICTURE) | WITH(SAVE_PROJECT),
    PLAN_OPTIONS = WITH(SUPPORTS) | WITH(SUPPORTS_STL) | WITH(REPORT) | WITH(PREVIEW) | WITH(POLYLINES),
};

const Command COMMANDS[COMMAND_COUNT] = {
    {
        .name = "slice",
        .synopsis = "MODEL... -p PRINTER [-o OUT.gcode] [OPTION...]",
        .operand = "model",
        .needs_operand = true,
        .takes_several = true,
        .options = PRINTER_OPTIONS | SIZING_OPTIONS | SCENE_OPTIONS | PLAN_OPTIONS | WITH(OUTPUT) | WITH(QUIET),
        .purpose = "Turn models or a project into G-code",
        .details =
            "MODEL is STL, OBJ, PLY, OFF, 3MF or a pot's text. One is centred on the bed, and several are arranged; "
            "--set 2:height=80 changes the second alone. The first may be a .onecoil project, which needs no -p. "
            "The toolpath is replayed before it is written; one that would collide "
            "or leave the printer is an error. A file named - is standard input or output.",
        .output_help = "The G-code file; by default the model's name with .gcode, in the current folder. "
                       "One that ends in .gcode.3mf is packed for Bambu Lab's printers.",
        .example = "vase.stl -p eazao-zero --height 120 --preview vase.png",
    },
    {
        .name = "info",
        .synopsis = "MODEL [--json]",
        .operand = "model",
        .needs_operand = true,
        .options = WITH(JSON) | WITH(THREADS) | WITH(HELP),
        .purpose = "Describe a model",
        .details = "Prints a model's format, triangles, size, parts and rims, and what had to be repaired.",
        .example = "vase.stl",
    },
    {
        .name = "printers",
        .synopsis = "[PRINTER] [--json] [OPTION...]",
        .operand = "printer",
        .options = WITH(OUTPUT) | WITH(NOZZLE) | WITH(SET) | WITH(JSON) | WITH(HELP),
        .purpose = "List the built-in printers, or print one's profile",
        .details = "With a name or an INI file, prints that whole profile. Save it, change it, and pass it to -p.",
        .output_help = "Writes to this file in place of standard output.",
        .example = "eazao-zero --set nozzle_length=35 -o mine.ini",
    },
    {
        .name = "settings",
        .synopsis = "[WORD | --json | --markdown]",
        .operand = "word",
        .options = WITH(JSON) | WITH(MARKDOWN) | WITH(HELP),
        .purpose = "List the settings, with units, ranges and defaults",
        .details = "Each can stand in a profile or follow --set. With a WORD, lists only those that mention it.",
        .example = "nozzle",
    },
    {
        .name = "check",
        .synopsis = "PRINT.gcode -p PRINTER [OPTION...]",
        .operand = "G-code file",
        .needs_operand = true,
        .options = PRINTER_OPTIONS | WITH(JSON),
        .needed_options = WITH(PRINTER),
        .purpose = "Replay any slicer's G-code on a printer",
        .details = "Counts the paths, and looks for collisions and for moves outside the printer. "
                   "Exits with 1 if it finds a fault.",
        .example = "vase.gcode -p eazao-zero",
    },
    {
        .name = "split",
        .synopsis = "MODEL -p PRINTER -o DIR [OPTION...]",
        .operand = "model",
        .needs_operand = true,
        .options = PRINTER_OPTIONS | SIZING_OPTIONS | WITH(OUTPUT) | WITH(QUIET),
        .needed_options = WITH(PRINTER) | WITH(OUTPUT),
        .purpose = "Cut a model into parts that can each be printed",
        .details = "Writes DIR/part-1.stl, part-2.stl and so on, each at its final size and turned for printing. "
                   "DIR/parts.png and parts.json show how they fit together.",
        .output_help = "The folder for the parts; it is made if need be.",
        .example = "figure.obj -p eazao-zero --height 200 -o figure-parts",
    },
    {
        .name = "calibrate",
        .synopsis = "[TEST | fit TEST=MM...] -p PRINTER [-o DIR] [OPTION...]",
        .operand = "test",
        .takes_several = true,
        .options = PRINTER_OPTIONS | WITH(OUTPUT) | WITH(QUIET),
        .needed_options = WITH(PRINTER),
        .purpose = "Write small test prints for setting up a printer",
        .details = "Writes DIR/TEST.gcode and a picture of it, for flow, slope or overhang, or for all three. 'clay' "
                   "writes four prints that are meant to fall: wall, slow-wall, cone and slow-cone. 'fit' takes the "
                   "heights at which they fell, as in wall=62 cone=85, and puts the clay's values into the profile.",
        .output_help =
            "The folder for the tests, by default 'calibration'; for one test, a .gcode file; for fit, a new profile.",
        .example = "-p mine.ini",
    },
    {
        .name = "pot",
        .synopsis = "[SECTION.svg] [-o POT.txt]",
        .operand = "drawing",
        .options = WITH(OUTPUT) | WITH(HELP),
        .purpose = "Write a pot as text, to change and then slice",
        .details = "The text gives a profile, a cross-section, twist, lobes and a wavy rim. With an SVG drawing, its "
                   "largest outline is the cross-section.",
        .output_help = "Writes to this file in place of standard output.",
        .example = "leaf.svg -o pot.txt",
    },
    {
        .name = "send",
        .synopsis = "PRINT.gcode (--moonraker | --octoprint) ADDRESS [OPTION...]",
        .operand = "G-code file",
        .needs_operand = true,
        .options = WITH(PRINTER) | WITH(SET) | WITH(MOONRAKER) | WITH(OCTOPRINT) | WITH(KEY_FILE) | WITH(START) |
                   WITH(QUIET) | WITH(HELP),
        .purpose = "Upload G-code to Moonraker or OctoPrint",
        .details = "Replaces a file of the same name there. The print starts only with --start. With -p, the G-code "
                   "is checked first, and is not sent if it has a fault.",
        .example = "vase.gcode --moonraker printer.local",
    },
    {
        .name = "import",
        .synopsis = "PROFILE [-o MINE.ini] [OPTION...]",
        .operand = "profile",
        .needs_operand = true,
        .options = WITH(OUTPUT) | WITH(PRESET) | WITH(NOZZLE) | WITH(SET) | WITH(JSON) | WITH(HELP),
        .purpose = "Make a profile from another slicer's",
        .details = "PROFILE comes from PrusaSlicer (.ini, .gcode), OrcaSlicer or Bambu Studio (.json, .orca_printer, "
                   ".gcode) or Cura (.def.json, .curaprofile, .cfg), or is a .3mf project of any of them. "
                   "Lists each value that had to be guessed.",
        .output_help = "Writes the profile to this file in place of standard output.",
        .example = "config.ini -o mine.ini",
    },
};

enum { LINE_WIDTH = 80, HELP_COLUMN = 28 };

// The cursor already stands at `indent`.
static void print_wrapped(FILE *stream, const char *text, int indent) {
    int column = indent;
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH) column = fprintf(stream, "\n%*s", indent, "") - 1;
        column += fprintf(stream, "%s%.*s", column > indent ? " " : "", length, text);
        text += length + strspn(text + length, " ");
    }
    fputc('\n', stream);
}

void print_overview(FILE *stream) {
    fputs("onecoil ", stream);
    print_wrapped(stream, PURPOSE, (int)strlen("onecoil "));
    fputs("\nUsage: onecoil COMMAND [OPTION...]\n\nCommands:\n", stream);
    for (int i = 0; i < COMMAND_COUNT; i++) fprintf(stream, "  %-11s%s\n", COMMANDS[i].name, COMMANDS[i].purpose);
    fprintf(stream, "\nExample:\n  onecoil slice %s\n\n", COMMANDS[COMMAND_SLICE].example);
    fputs("'onecoil COMMAND --help' explains a command. 'onecoil --version' names the release.\n\n", stream);
    print_wrapped(stream, EXIT_STATUS_HELP, fprintf(stream, "Exit status: "));
}

void print_command_help(FILE *stream, const Command *command) {
    fprintf(stream, "Usage: onecoil %s %s\n\n%s.\n\n", command->name, command->synopsis, command->purpose);
    print_wrapped(stream, command->details, 0);
    fputs("\nOptions:\n", stream);
    for (int id = 0; id < OPTION_COUNT; id++) {
        const Option *option = &OPTIONS[id];
        if (!has_option(command->options, id)) continue;
        int column = option->letter ? fprintf(stream, "  -%c, ", option->letter) : fprintf(stream, "%6s", "");
        column += fprintf(stream, "%s %s", option->name, option->value ? option->value : "");
        fprintf(stream, "%*s", HELP_COLUMN - column, "");
        print_wrapped(stream, option_help(command, id), HELP_COLUMN);
    }
    fprintf(stream, "\nExample:\n  onecoil %s %s\n", command->name, command->example);
}
