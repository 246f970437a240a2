// Reads a profile and those that it inherits from, and writes one.
#include "printer/profile.h"

#include "printer/ini_entries.h"
#include "printer/setting.h"
#include "printer/spelling.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { LARGEST_PROFILE = 1 << 20, MAX_ANCESTORS = 32 };

// A profile that is being read.
typedef struct Origin {
    const char *name;          // for messages
    const char *path;          // NULL when it is built in or in memory
    const struct Origin *heir; // the profile that inherits from it, or NULL
    dev_t device;              // these two tell a file however its path is spelt
    ino_t inode;
} Origin;

static oc_status load(const Task *task, const char *printer, const Origin *heir, Settings *settings);

// Puts the place before the error that is already recorded.
static oc_status at_line(const Task *task, oc_status status, const Origin *origin, int line) {
    if (status == OC_OK) return OC_OK;
    return FAIL(task, status, "%.200s, line %d: %s", origin->name, line, task->journal->error);
}

static oc_status check_format(const Task *task, const char *value) {
    char *end;
    double format = strtod(value, &end);
    if (end == value || *end || !(format >= 1))
        return FAIL(task, OC_ERROR_USAGE, "format must be a version number; write format = %d", PROFILE_FORMAT);
    if (format > PROFILE_FORMAT)
        return FAIL(task, OC_ERROR_USAGE,
                    "the profile has format %.20s, and onecoil %s reads up to format %d; install a newer onecoil",
                    value, OC_VERSION, PROFILE_FORMAT);
    return OC_OK;
}

static oc_status apply_entry(const Task *task, const IniEntry *entry, Settings *settings) {
    if (same_name(entry->key, "format") || same_name(entry->key, "inherits")) return OC_OK;
    if (same_name(entry->key, "inherit"))
        return FAIL(task, OC_ERROR_USAGE, "unknown setting \"inherit\"; did you mean inherits?");
    const Setting *setting;
    TRY(setting_find(task, entry->key, &setting));
    return setting_parse(task, setting, setting->kind == SETTING_TEXT ? entry->verbatim : entry->value, settings);
}

static oc_status inherit(const Task *task, const IniEntries *entries, const Origin *origin, Settings *settings) {
    const IniEntry *parent = NULL;
    for (int i = 0; i < entries->count; i++) {
        if (!same_name(entries->at[i].key, "inherits")) continue;
        if (parent)
            return at_line(task,
                           FAIL(task, OC_ERROR_USAGE, "a profile inherits from one other; keep one inherits line"),
                           origin, entries->at[i].line);
        parent = &entries->at[i];
    }
    if (!parent || !*parent->value) return OC_OK;
    oc_status status = load(task, parent->value, origin, settings);
    return origin->heir ? status : at_line(task, status, origin, parent->line);
}

static oc_status apply_profile(const Task *task, Bytes bytes, const Origin *origin, Settings *settings) {
    Bytes text = text_decode(task->arena, bytes);
    if (strlen(text.at) != text.size)
        return FAIL(task, OC_ERROR_USAGE, "%.200s is not text; a profile is an INI file", origin->name);
    IniEntries entries;
    int bad_line = ini_entries(task, text, &entries);
    for (int i = 0; i < entries.count; i++) // first, since a newer format explains any other trouble
        if (same_name(entries.at[i].key, "format"))
            TRY(at_line(task, check_format(task, entries.at[i].value), origin, entries.at[i].line));
    if (bad_line)
        return at_line(task,
                       FAIL(task, OC_ERROR_USAGE,
                            "expected name = value, a [section] or a comment; lines of G-code must be indented"),
                       origin, bad_line);
    if (!entries.count)
        return FAIL(task, OC_ERROR_USAGE, "%.200s holds no settings; start it with inherits = and a printer's name",
                    origin->name);
    TRY(inherit(task, &entries, origin, settings));
    for (int i = 0; i < entries.count; i++)
        TRY(at_line(task, apply_entry(task, &entries.at[i], settings), origin, entries.at[i].line));
    return OC_OK;
}

static oc_status refuse_unknown(const Task *task, const char *printer, const char *why) {
    Suggestion suggestion = {.typed = printer};
    for (int i = 0; i < built_in_profile_count; i++) suggestion_offer(&suggestion, built_in_profiles[i].name);
    return FAIL(task, OC_ERROR_USAGE, "\"%.200s\" is not a built-in printer, %s; did you mean %s?",
                text_one_line(task->arena, printer), why, suggestion.nearest);
}

// A relative path starts from the heir's folder.
static const char *path_from(Arena *arena, const Origin *heir, const char *path) {
    const char *slash = heir && *path != '/' ? strrchr(heir->path, '/') : NULL;
    if (!slash) return path;
    int folder = (int)(slash + 1 - heir->path);
    size_t size = (size_t)folder + strlen(path) + 1;
    char *joined = NEW(arena, char, size);
    snprintf(joined, size, "%.*s%s", folder, heir->path, path);
    return joined;
}

static oc_status check_ancestry(const Task *task, const Origin *origin) {
    int count = 0;
    for (const Origin *heir = origin->heir; heir; heir = heir->heir, count++)
        if (heir->device == origin->device && heir->inode == origin->inode)
            return FAIL(task, OC_ERROR_USAGE, "%.200s inherits from itself in a cycle; change inherits in %.200s",
                        origin->name, origin->heir->name);
    if (count <= MAX_ANCESTORS) return OC_OK;
    return FAIL(task, OC_ERROR_LIMIT, "profiles inherit more than %d deep; merge some of them", MAX_ANCESTORS);
}

static oc_status load_file(const Task *task, const char *printer, const Origin *heir, Settings *settings) {
    const char *path = path_from(task->arena, heir, printer);
    struct stat file = {0};
    if (stat(path, &file) != 0 && !strpbrk(printer, "./")) return refuse_unknown(task, printer, "nor a file");
    Bytes bytes;
    TRY(file_read(task, path, LARGEST_PROFILE, &bytes));
    Origin origin = {text_one_line(task->arena, path), path, heir, file.st_dev, file.st_ino};
    TRY(check_ancestry(task, &origin));
    return apply_profile(task, bytes, &origin, settings);
}

static oc_status load(const Task *task, const char *printer, const Origin *heir, Settings *settings) {
    for (int i = 0; i < built_in_profile_count; i++) {
        const BuiltInProfile *profile = &built_in_profiles[i];
        if (!same_name(printer, profile->name)) continue;
        Origin origin = {.name = profile->name, .heir = heir};
        return apply_profile(task, (Bytes){profile->text, strlen(profile->text)}, &origin, settings);
    }
    if (heir && !heir->path) return refuse_unknown(task, printer, "and only those can be inherited here");
    return load_file(task, printer, heir, settings);
}

// Keeps the texts and frees the rest.
static oc_status finish(const Task *task, const Task *scratch, oc_status status, Settings *settings) {
    *settings = status == OC_OK ? settings_copy(task->arena, settings) : settings_default();
    arena_free(scratch->arena);
    return status;
}

oc_status profile_open(const Task *task, const char *printer, Settings *settings) {
    Task scratch = task_scratch(task);
    *settings = settings_default();
    return finish(task, &scratch, load(&scratch, printer, NULL, settings), settings);
}

oc_status profile_read(const Task *task, Bytes bytes, Settings *settings) {
    if (bytes.size > LARGEST_PROFILE)
        return FAIL(task, OC_ERROR_LIMIT, "the profile is larger than 1 MiB; check that it is the right file");
    Task scratch = task_scratch(task);
    *settings = settings_default();
    return finish(task, &scratch, apply_profile(&scratch, bytes, &(Origin){.name = "the profile"}, settings), settings);
}

static void write_entry(const char *name, const char *value, Writer *writer) {
    if (!strchr(value, '\n')) {
        write_format(writer, ini_is_quoted(value) ? "%s =%s\"%s\"\n" : "%s =%s%s\n", name, *value ? " " : "", value);
        return;
    }
    write_format(writer, "%s =\n", name);
    for (const char *line = value; *line; line += *line == '\n') {
        int length = (int)strcspn(line, "\n");
        write_format(writer, "    %.*s\n", length, line);
        line += length;
    }
}

void profile_write(Arena *scratch, const Settings *settings, Writer *writer) {
    write_format(writer, "# A printer profile for onecoil.\nformat = %d\n", PROFILE_FORMAT);
    const char *group = NULL;
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++) {
        if (row->kind == SETTING_GROUP || setting_is_for_one_job(row)) continue;
        if (setting_group(row) != group) write_format(writer, "\n[%s]\n", setting_group(row));
        group = setting_group(row);
        write_entry(row->name, setting_print(scratch, row, settings), writer);
    }
}
