// Puts users' commands into G-code as they are, and their words so that they stay words.
#include "gcode/custom.h"

#include "printer/setting.h"
#include "printer/spelling.h"

#include <string.h>

enum { LONGEST_LINE = 95, LONGEST_MESSAGE = 80 };

// Returns how many bytes of UTF-8 text fit in `room` without cutting a character.
static int fitting_length(const char *text, int room) {
    int length = (int)strnlen(text, (size_t)room);
    while (length > 0 && ((unsigned char)text[length] & 0xc0) == 0x80) length--;
    return length;
}

void write_with_text(Arena *scratch, Writer *writer, const char *prefix, const char *text) {
    const char *line = text_one_line(scratch, text);
    write_format(writer, "%s%.*s\n", prefix, fitting_length(line, LONGEST_LINE - (int)strlen(prefix)), line);
}

// Braces that hold no setting's name stay as they are: RepRapFirmware has expressions in braces.
void write_custom(Arena *scratch, Writer *writer, const char *gcode, const Settings *settings) {
    if (!*gcode) return;
    while (*gcode) {
        size_t length = 1 + strcspn(gcode + 1, "{}");
        const Setting *setting = NULL;
        if (*gcode == '{' && gcode[length] == '}')
            setting = setting_named(copy_trimmed(scratch, gcode + 1, length - 1));
        if (setting && (setting->kind == SETTING_NUMBER || setting->kind == SETTING_WHOLE)) {
            write_text(writer, setting_print(scratch, setting, settings));
            gcode++;
        } else {
            write_bytes(writer, gcode, length);
        }
        gcode += length;
    }
    write_text(writer, "\n");
}

static bool starts_number(const char *text) {
    text += strspn(text, " ");
    text += strspn(text, "+-.");
    return *text >= '0' && *text <= '9';
}

// Marlin's M0 takes an S or a P before a number for a time to wait, so a colon parts them.
const char *display_message(Arena *scratch, const char *message) {
    const char *line = text_one_line(scratch, message);
    char *plain = NEW(scratch, char, 2 * strlen(line) + 1), *out = plain;
    for (; *line; line++) {
        *out++ = strchr(";\"'*(){}#\\", *line) ? ' ' : *line;
        if (strchr("sSpP", *line) && starts_number(line + 1 + strspn(line + 1, " ;\"'*(){}#\\"))) *out++ = ':';
    }
    plain[fitting_length(plain, LONGEST_MESSAGE)] = '\0';
    return plain;
}

bool gather_text(void *gathering, const void *bytes, size_t size) {
    GcodeInMemory *into = gathering;
    RESERVE(into->arena, into->text, into->text.count + (long)size + 1);
    memcpy(into->text.at + into->text.count, bytes, size);
    into->text.count += (int)size;
    into->text.at[into->text.count] = '\0';
    return true;
}

Bytes gathered_text(const GcodeInMemory *gathering) {
    return (Bytes){gathering->text.count ? gathering->text.at : "", (size_t)gathering->text.count};
}

Bytes expand_custom(const Task *task, const char *gcode, const Settings *settings) {
    GcodeInMemory text = {.arena = task->arena};
    Writer writer = writer_new(task->arena, gather_text, &text);
    write_custom(task->arena, &writer, gcode, settings);
    (void)writer_finish(task, &writer); // this sink never refuses
    return gathered_text(&text);
}
