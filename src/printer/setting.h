// One setting by name: its row of the table, and its value as text.
#pragma once

#include "printer/settings.h"

typedef enum { SETTING_GROUP, SETTING_NUMBER, SETTING_WHOLE, SETTING_FLAG, SETTING_CHOICE, SETTING_TEXT } SettingKind;

// A row of kind SETTING_GROUP has only a label, and heads the rows after it.
typedef struct {
    const char *name, *label, *help;
    const char *unit;    // "" for none
    const char *choices; // separated by |
    double min, max;
    size_t offset; // in Settings
    SettingKind kind;
} Setting;

extern const Setting setting_table[];
extern const int setting_rows;

// Returns NULL for an unknown name. Letter case does not matter, and - or a space may stand for _.
const Setting *setting_named(const char *name);
// The same, but refuses an unknown name and suggests the nearest.
oc_status setting_find(const Task *task, const char *name, const Setting **setting);

// Returns the title of the setting's group.
const char *setting_group(const Setting *setting);
// Returns whether it describes one job rather than a printer, and so stays out of saved profiles.
bool setting_is_for_one_job(const Setting *setting);
// Returns what it describes: "printer", "material" or "piece". A piece's setting may still have a value in a profile.
const char *setting_scope(const Setting *setting);
// Returns whether it is a text of several lines.
bool setting_is_gcode(const Setting *setting);

typedef struct {
    char name[32];
} Choice;

// The name is empty when the index is past the last choice.
Choice setting_choice(const Setting *setting, int index);

// Returns the value of any setting but a text.
double setting_number(const Setting *setting, const Settings *settings);
const char *setting_text(const Setting *setting, const Settings *settings);
// Returns the value as text that setting_parse reads back exactly.
const char *setting_print(Arena *arena, const Setting *setting, const Settings *settings);
// Reads a value as people type it. A text goes into the task's arena. On failure nothing changes.
oc_status setting_parse(const Task *task, const Setting *setting, const char *text, Settings *settings);

// Returns the shortest text that reads back as exactly this number.
const char *number_print(Arena *arena, double number);
