// A setting's value to and from text.
#include "base/file.h"
#include "printer/by_height.h"
#include "printer/setting.h"
#include "printer/spelling.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_TEXT = 65536 };

static const char DIGITS[] = "0123456789";

static const void *field_of(const Setting *setting, const Settings *settings) {
    return (const char *)settings + setting->offset;
}

double setting_number(const Setting *setting, const Settings *settings) {
    const void *field = field_of(setting, settings);
    if (setting->kind == SETTING_NUMBER) return *(const double *)field;
    return setting->kind == SETTING_FLAG ? *(const bool *)field : *(const int *)field;
}

const char *setting_text(const Setting *setting, const Settings *settings) {
    return *(const char *const *)field_of(setting, settings);
}

const char *number_print(Arena *arena, double number) {
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, number);
        if (strtod(text, NULL) == number) break;
    }
    return arena_string(arena, text);
}

const char *setting_print(Arena *arena, const Setting *setting, const Settings *settings) {
    if (setting->kind == SETTING_TEXT) return arena_string(arena, setting_text(setting, settings));
    double number = setting_number(setting, settings);
    if (setting->kind == SETTING_FLAG) return number != 0 ? "true" : "false";
    if (setting->kind == SETTING_CHOICE) {
        Choice choice = setting_choice(setting, (int)number);
        return arena_string(arena, choice.name);
    }
    return number_print(arena, number);
}

// 1,000 is one to some people and a thousand to others. 0,125 and 1,75 can only be fractions.
static bool is_ambiguous(const char *text) {
    text += strspn(text, "+-");
    size_t whole = strspn(text, DIGITS);
    return whole >= 1 && whole <= 3 && *text != '0' && text[whole] == ',' && strspn(text + whole + 1, DIGITS) == 3;
}

static oc_status parse_number(const Task *task, const Setting *setting, const char *text, double *number) {
    const char *name = setting->name, *space = *setting->unit ? " " : "";
    if (is_ambiguous(text))
        return FAIL(task, OC_ERROR_USAGE,
                    "%s = %.40s could be a fraction or thousands; write it with a decimal point, or with no separator",
                    name, text);
    char *digits = copy_trimmed(task->arena, text, strspn(text, "0123456789+-.,eE")), *end;
    char *comma = strchr(digits, ',');
    if (comma) *comma = '.';
    *number = strtod(digits, &end) + 0.0; // adding turns -0 into 0
    const char *rest = text + (end - digits), *unit = copy_trimmed(task->arena, rest, strlen(rest));
    if (end == digits || (*unit && !same_name(unit, setting->unit)))
        return FAIL(task, OC_ERROR_USAGE, "%s must be a number%s%s, not \"%.40s\"", name, *space ? " in " : "",
                    setting->unit, text);
    if (!(*number >= setting->min && *number <= setting->max))
        return FAIL(task, OC_ERROR_USAGE, "%s must be from %.15g to %.15g%s%s, not %.40s", name, setting->min,
                    setting->max, space, setting->unit, text);
    if (setting->kind == SETTING_WHOLE && *number != floor(*number))
        return FAIL(task, OC_ERROR_USAGE, "%s must be a whole number, not %.40s", name, text);
    return OC_OK;
}

static oc_status parse_flag(const Task *task, const Setting *setting, const char *text, bool *flag) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (int i = 0; i < COUNT_OF(words); i++) {
        if (!same_name(text, words[i])) continue;
        *flag = i % 2;
        return OC_OK;
    }
    return FAIL(task, OC_ERROR_USAGE, "%s must be true or false, not \"%.40s\"", setting->name, text);
}

static oc_status parse_choice(const Task *task, const Setting *setting, const char *text, int *choice) {
    const char *spelt = same_name(text, "center") ? "centre" : same_name(text, "centered") ? "centred" : text;
    Choice known;
    for (int i = 0; known = setting_choice(setting, i), *known.name; i++) {
        if (!same_name(spelt, known.name)) continue;
        *choice = i;
        return OC_OK;
    }
    return FAIL(task, OC_ERROR_USAGE, "%s must be one of %s, not \"%.40s\"", setting->name, setting->choices, text);
}

static char *clean_line(Arena *arena, const char *text, size_t length) {
    const char *line = text_one_line(arena, copy_trimmed(arena, text, length));
    return copy_trimmed(arena, line, strlen(line));
}

// Splits at line ends and at \n, as other slicers write them, trims each line and drops empty ones and # comments.
// What is left can be written to a profile as it stands.
static const char *clean_gcode(Arena *arena, const char *text) {
    LIST(char) clean = {0};
    while (*text) {
        size_t length = 0;
        while (text[length] && !strchr("\r\n", text[length]) && strncmp(text + length, "\\n", 2) != 0) length++;
        const char *line = clean_line(arena, text, length);
        if (*line == '#') line = "";
        if (*line && clean.count) PUSH(arena, clean, '\n');
        for (; *line; line++) PUSH(arena, clean, *line);
        text += length;
        if (*text) text += *text == '\\' ? 2 : 1;
    }
    PUSH(arena, clean, '\0');
    return clean.at;
}

// In a profile, a setting that is indented below G-code would otherwise be sent to the printer, and not be set.
static oc_status refuse_settings_within(const Task *task, const Setting *setting, const char *gcode) {
    for (const char *line = gcode; *line; line += *line == '\n') {
        size_t length = strcspn(line, "=\n");
        const Setting *stray = line[length] == '=' ? setting_named(copy_trimmed(task->arena, line, length)) : NULL;
        if (stray)
            return FAIL(task, OC_ERROR_USAGE, "%s holds the setting %s; indent only the lines of G-code", setting->name,
                        stray->name);
        line += strcspn(line, "\n");
    }
    return OC_OK;
}

static oc_status parse_text(const Task *task, const Setting *setting, const char *text, const char **field) {
    if (strlen(text) > LONGEST_TEXT)
        return FAIL(task, OC_ERROR_USAGE, "%s is longer than %d bytes; shorten it", setting->name, LONGEST_TEXT);
    if (setting->offset == offsetof(Settings, by_height)) return by_height_add(task, text, field);
    Task scratch = task_scratch(task);
    bool is_gcode = setting_is_gcode(setting);
    const char *clean = is_gcode ? clean_gcode(scratch.arena, text) : clean_line(scratch.arena, text, strlen(text));
    oc_status status = is_gcode ? refuse_settings_within(&scratch, setting, clean) : OC_OK;
    if (status == OC_OK && strcmp(clean, *field) != 0) *field = arena_string(task->arena, clean);
    arena_free(scratch.arena);
    return status;
}

static oc_status parse_word(const Task *task, const Setting *setting, const char *text, void *field) {
    const char *word = clean_line(task->arena, text, strlen(text));
    if (setting->kind == SETTING_FLAG) return parse_flag(task, setting, word, field);
    if (setting->kind == SETTING_CHOICE) return parse_choice(task, setting, word, field);
    double number;
    TRY(parse_number(task, setting, word, &number));
    if (setting->kind == SETTING_WHOLE)
        *(int *)field = (int)number;
    else
        *(double *)field = number;
    return OC_OK;
}

oc_status setting_parse(const Task *task, const Setting *setting, const char *text, Settings *settings) {
    void *field = (char *)settings + setting->offset;
    if (setting->kind == SETTING_TEXT) return parse_text(task, setting, text, field);
    Task scratch = task_scratch(task);
    oc_status status = parse_word(&scratch, setting, text, field);
    arena_free(scratch.arena);
    return status;
}
