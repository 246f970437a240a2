// Writes the settings table as JSON, as help for a terminal and as the reference page.
#include "printer/describe.h"

#include "base/json.h"
#include "printer/setting.h"

#include <string.h>

enum { TERMINAL_WIDTH = 79, HELP_INDENT = 6 };

static void add_value(Json parent, const char *key, const Setting *setting, const Settings *settings) {
    if (setting->kind == SETTING_TEXT) {
        json_text(parent, key, setting_text(setting, settings));
    } else if (setting->kind == SETTING_FLAG) {
        json_flag(parent, key, setting_number(setting, settings) != 0);
    } else if (setting->kind == SETTING_CHOICE) {
        Choice choice = setting_choice(setting, (int)setting_number(setting, settings));
        json_text(parent, key, choice.name);
    } else {
        json_number(parent, key, setting_number(setting, settings));
    }
}

oc_status describe_values(const Task *task, const Settings *settings, Writer *writer) {
    Json root = json_new(task->arena);
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++)
        if (row->kind != SETTING_GROUP) add_value(root, row->name, row, settings);
    return json_finish(task, root, writer);
}

static void add_row(Json entry, const Setting *row, const Settings *defaults) {
    static const char *const types[] = {[SETTING_NUMBER] = "number",
                                        [SETTING_WHOLE] = "whole",
                                        [SETTING_FLAG] = "flag",
                                        [SETTING_CHOICE] = "choice",
                                        [SETTING_TEXT] = "text"};
    json_text(entry, "name", row->name);
    json_text(entry, "group", setting_group(row));
    json_text(entry, "label", row->label);
    json_text(entry, "type", types[row->kind]);
    json_text(entry, "unit", row->unit);
    add_value(entry, "default", row, defaults);
    json_text(entry, "help", row->help);
    json_flag(entry, "job", setting_is_for_one_job(row));
    json_text(entry, "scope", setting_scope(row));
    if (row->kind == SETTING_TEXT) {
        json_flag(entry, "multiline", setting_is_gcode(row));
    } else if (row->kind == SETTING_CHOICE) {
        Json choices = json_array(entry, "choices");
        Choice choice;
        for (int i = 0; choice = setting_choice(row, i), *choice.name; i++) json_text(choices, NULL, choice.name);
    } else if (row->kind != SETTING_FLAG) {
        json_number(entry, "min", row->min);
        json_number(entry, "max", row->max);
    }
}

oc_status describe_table(const Task *task, Writer *writer) {
    Settings defaults = settings_default();
    Json root = json_new(task->arena), rows = json_array(root, "settings");
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++)
        if (row->kind != SETTING_GROUP) add_row(json_object(rows, NULL), row, &defaults);
    return json_finish(task, root, writer);
}

static void write_range(Arena *scratch, const Setting *row, Writer *writer) {
    if (row->kind == SETTING_TEXT) {
        write_text(writer, setting_is_gcode(row) ? "lines of G-code" : "text");
    } else if (row->kind == SETTING_FLAG) {
        write_text(writer, "true, false");
    } else if (row->kind == SETTING_CHOICE) {
        Choice choice;
        for (int i = 0; choice = setting_choice(row, i), *choice.name; i++)
            write_format(writer, "%s%s", i ? ", " : "", choice.name);
    } else {
        write_format(writer, "%s to %s%s%s", number_print(scratch, row->min), number_print(scratch, row->max),
                     *row->unit ? " " : "", row->unit);
    }
}

static void write_wrapped(const char *text, Writer *writer) {
    for (int column = TERMINAL_WIDTH; *text; text += *text == ' ') {
        int length = (int)strcspn(text, " ");
        bool wraps = column + 1 + length > TERMINAL_WIDTH;
        write_format(writer, "%s%*s%.*s", wraps ? "\n" : "", wraps ? HELP_INDENT : 1, "", length, text);
        column = (wraps ? HELP_INDENT : column + 1) + length;
        text += length;
    }
    write_text(writer, "\n");
}

void describe_for_terminal(Arena *scratch, Writer *writer) {
    Settings defaults = settings_default();
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++) {
        if (row->kind == SETTING_GROUP) {
            write_format(writer, "%s%s\n", row == setting_table ? "" : "\n", row->label);
            continue;
        }
        const char *value = setting_print(scratch, row, &defaults);
        write_format(writer, "  %s = %s  (", row->name, *value ? value : "\"\"");
        write_range(scratch, row, writer);
        write_text(writer, ")");
        write_wrapped(row->help, writer);
    }
}

void describe_as_markdown(Arena *scratch, Writer *writer) {
    Settings defaults = settings_default();
    write_text(writer,
               "# Settings\n\n"
               "<!-- Generated from src/printer/table: build/onecoil settings --markdown > docs/settings.md -->\n\n"
               "Give a setting as `--set NAME=VALUE`, or as `NAME = VALUE` in a [profile](printers.md). The "
               "defaults are those of\n`reference-clay`; `onecoil printers NAME` shows another printer's "
               "values. A setting marked † belongs to one job, and is\nleft out when a profile is saved.\n");
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++) {
        if (row->kind == SETTING_GROUP) {
            write_format(writer, "\n## %s\n\n| Setting | Default | Range | Meaning |\n|---|---|---|---|\n", row->label);
            continue;
        }
        write_format(writer, "| `%s`%s | %s | ", row->name, setting_is_for_one_job(row) ? " †" : "",
                     setting_print(scratch, row, &defaults));
        write_range(scratch, row, writer);
        write_format(writer, " | %s |\n", row->help);
    }
}
