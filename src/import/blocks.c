// The start, end and pause G-code, and the settings that follow from what they do.
#include "import/importer.h"

#include "check/reader.h"
#include "gcode/custom.h"
#include "import/script.h"
#include "printer/bed.h"
#include "printer/commands.h"
#include "printer/firmware.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SCRIPT = 65536 };

static bool read_script(const Importer *importer, const char *gcode, ReadPrint *print) {
    Task trial = task_trial(importer->task);
    return read_gcode_block(&trial, expand_custom(&trial, gcode, importer->settings), importer->settings,
                            (BlockStart){0}, print) == OC_OK;
}

static bool can_home(const Importer *importer, const char *gcode) {
    ReadPrint print;
    return find_command_line(gcode, "G28") ||
           (read_script(importer, gcode, &print) && print.remarks[REMARK_MACRO].count);
}

// Returns whether the file's G-code was taken.
static bool import_script(Importer *importer, const char *name, const char *keys) {
    const char *text = their_text(importer, keys), *base = importer->import->base;
    if (!text) return false;
    if (strlen(text) > LONGEST_SCRIPT) return take_text(importer, name, text);
    Script script = translate_script(importer->task->arena, text);
    if (script.losses && importer->is_known) {
        guess(importer, name, "the file's G-code has placeholders that onecoil cannot work out, so this is that of %s",
              base);
        return false;
    }
    if (strcmp(name, "start_gcode") == 0 && !can_home(importer, script.gcode)) {
        guess(importer, name, "the file's G-code does not home the printer, so this is that of %s", base);
        return false;
    }
    if (script.losses)
        guess(importer, name,
              "read it before you print: %d condition%s or placeholder%s could not be worked out, first \"%.80s\"",
              script.losses, script.losses == 1 ? "" : "s", script.losses == 1 ? "" : "s", script.first_loss);
    return take_text(importer, name, script.gcode);
}

// A start that names the temperature does the heating itself, so it must end up waiting for it.
static void finish_heating(Importer *importer) {
    static const char WAIT[] = "\nM109 S{nozzle_temperature}";
    const char *gcode = importer->settings->start_gcode, *last = NULL;
    for (const char *at = gcode; (at = strstr(at, "{nozzle_temperature}")); at++) last = at;
    if (!last) return;
    while (last > gcode && last[-1] != '\n') last--;
    const char *wait = find_command_line(last, "M109");
    if (wait == last || (!wait && *last != ';' && !command_is_listed(command_name(last).text, "M104"))) return;
    size_t size = strlen(gcode) + sizeof WAIT;
    char *longer = NEW(importer->task->arena, char, size);
    snprintf(longer, size, "%s%s", gcode, WAIT);
    importer->settings->start_gcode = longer;
}

static void follow_start(Importer *importer) {
    const Settings *settings = importer->settings;
    finish_heating(importer);
    const char *mix = strstr(settings->start_gcode, "M163 S0 P");
    if (mix && settings->firmware != FIRMWARE_KLIPPER)
        take_number(importer, "mix_ratio", strtod(mix + strlen("M163 S0 P"), NULL));
    ReadPrint print;
    if (!read_script(importer, settings->start_gcode, &print)) return;
    double past = 0;
    bool purges = false;
    for (int i = 0; i < print.toolpath.moves.count; i++) {
        past = max(past, -bed_margin(settings, print.toolpath.moves.at[i].tip));
        purges |= print.toolpath.moves.at[i].role != OC_ROLE_TRAVEL;
    }
    if (purges) take_number(importer, "prime_amount", 0);
    if (past > settings->bed_overtravel) take_number(importer, "bed_overtravel", ceil(past));
}

// PrusaSlicer puts M601, its own printers' pause, in every profile that states none.
static void import_pause(Importer *importer) {
    const Settings *settings = importer->settings;
    const char *text = their_text(importer, "pause_print_gcode machine_pause_gcode");
    if (!text || !*text) return;
    bool has_own = importer->is_known && (*settings->pause_gcode || *settings->skipped_commands);
    if (has_own && strcmp(text, settings->pause_gcode) != 0)
        guess(importer, "pause_gcode", "that of %s stands, which goes by the printer's firmware",
              importer->import->base);
    else if (!has_own && strcmp(text, "M601") == 0 && !strstr(settings->printer_name, "Prusa"))
        guess(importer, "pause_gcode",
              "the file's M601 is the slicer's default, which few printers but Prusa's obey; empty is the firmware's "
              "usual pause");
    else
        import_script(importer, "pause_gcode", "pause_print_gcode machine_pause_gcode");
}

void import_scripts(Importer *importer) {
    if (import_script(importer, "start_gcode", "start_gcode machine_start_gcode")) follow_start(importer);
    import_script(importer, "end_gcode", "end_gcode machine_end_gcode");
    import_pause(importer);
}
