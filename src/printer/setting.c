// The settings table as data, and the way to a row by its name.
#include "printer/setting.h"

#include "base/file.h"
#include "printer/spelling.h"

#include <stdio.h>
#include <string.h>

#define ROW(field, row_kind, row_label, row_help)                                                                      \
    .name = #field, .offset = offsetof(Settings, field), .kind = (row_kind), .label = (row_label), .help = (row_help)

const Setting setting_table[] = {
#define GROUP(title) {.kind = SETTING_GROUP, .label = (title)},
#define NUMBER(field, value, lo, hi, measure, label, help)                                                             \
    {ROW(field, SETTING_NUMBER, label, help), .min = (lo), .max = (hi), .unit = (measure)},
#define WHOLE(field, value, lo, hi, measure, label, help)                                                              \
    {ROW(field, SETTING_WHOLE, label, help), .min = (lo), .max = (hi), .unit = (measure)},
#define FLAG(field, value, label, help) {ROW(field, SETTING_FLAG, label, help), .unit = ""},
#define CHOICE(field, value, list, label, help)                                                                        \
    {ROW(field, SETTING_CHOICE, label, help), .choices = (list), .unit = ""},
#define TEXT(field, value, label, help) {ROW(field, SETTING_TEXT, label, help), .unit = ""},
#include "printer/table/all.def"
};

const int setting_rows = COUNT_OF(setting_table);

const Setting *setting_named(const char *name) {
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++)
        if (row->name && same_name(row->name, name)) return row;
    return NULL;
}

oc_status setting_find(const Task *task, const char *name, const Setting **setting) {
    *setting = setting_named(name);
    if (*setting) return OC_OK;
    Suggestion suggestion = {.typed = name};
    for (int i = 0; i < setting_rows; i++)
        if (setting_table[i].name) suggestion_offer(&suggestion, setting_table[i].name);
    return FAIL(task, OC_ERROR_USAGE, "unknown setting \"%.80s\"; did you mean %s?", text_one_line(task->arena, name),
                suggestion.nearest);
}

const char *setting_group(const Setting *setting) {
    while (setting->kind != SETTING_GROUP) setting--;
    return setting->label;
}

// `list` is names separated by |.
static bool is_among(const char *name, const char *list) {
    for (size_t length = strlen(name); *list; list += *list == '|') {
        size_t entry = strcspn(list, "|");
        if (entry == length && strncmp(list, name, length) == 0) return true;
        list += entry;
    }
    return false;
}

bool setting_is_for_one_job(const Setting *setting) {
    return is_among(setting->name, "supports|patch_textures|model_name|timestamp") ||
           is_among(setting_group(setting),
                    "Size and orientation|Preview|This print|Cure|Model file|The model|Scene|Patterns");
}

const char *setting_scope(const Setting *setting) {
    if (setting_is_for_one_job(setting)) return "piece";
    const char *group = setting_group(setting);
    if (is_among(group, "Material|Wet strength|Cooling and flow") ||
        is_among(setting->name, "flow|overhang_limit|longest_bridge|lean_limit|shrinkage|shrinkage_z"))
        return "material";
    if (is_among(group, "Printer|Nozzle|Bead|Speed|Extruder|G-code|Paths|Starts and ends|Output") ||
        is_among(setting->name, "support_pause|spread_supports|cartridge_ml|refill_prime|first_layer_height"))
        return "printer";
    return "piece";
}

bool setting_is_gcode(const Setting *setting) {
    return setting->kind == SETTING_TEXT && strstr(setting->name, "_gcode");
}

Choice setting_choice(const Setting *setting, int index) {
    const char *name = setting->choices;
    for (; index > 0 && *name; name++) index -= *name == '|';
    Choice choice;
    snprintf(choice.name, sizeof choice.name, "%.*s", (int)strcspn(name, "|"), name);
    return choice;
}
