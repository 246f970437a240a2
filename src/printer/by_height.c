// Reads by_height and pause_at as people type them.
#include "printer/by_height.h"

#include "base/file.h"
#include "printer/setting.h"
#include "printer/spelling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CHANGES = 1000, MAX_PAUSES = 1000 };

static const double HIGHEST_MM = 10000; // the most that bed_z may be
static const char DIGITS[] = "0123456789";
static const char *const CHANGEABLE[] = {"print_speed",     "flow",      "bead_width", "nozzle_temperature",
                                         "bed_temperature", "fan_speed", "texture",    "texture_depth",
                                         "min_layer_time",  "max_flow"};

typedef struct {
    double from, to; // mm; `to` may be infinite
    const Setting *setting;
    const char *value; // as setting_print gives it
} HeightChange;

typedef LIST(HeightChange) HeightChanges;
typedef LIST(char) Letters;

static const char *past(const char *text, const char *letters) { return text + strspn(text, letters); }

static bool starts_number(const char *text) { return strspn(text + (*text == '.'), DIGITS) > 0; }

static bool take(const char **text, const char *word) {
    const char *start = past(*text, " ");
    if (strncmp(start, word, strlen(word)) != 0) return false;
    *text = start + strlen(word);
    return true;
}

// Moves past separators, and returns whether more follows. A profile's comment begins with #, or with a semicolon
// that has a space before it and a word after it.
static bool has_more(const char **text) {
    const char *next = past(*text, " ,;:");
    bool comment = *next == '#' || (**text == ' ' && *past(*text, " ") == ';' && !starts_number(next) &&
                                    next[strcspn(next, " =")] != '=');
    *text = next;
    return *next && !comment;
}

// Text that was pasted from a page may have no-break spaces.
static const char *plain_line(Arena *arena, const char *text) {
    char *line = text_one_line(arena, text);
    for (char *space = line; (space = strstr(space, "\u00a0"));) space[0] = space[1] = ' ';
    return line;
}

// `letters` are those that the number may have.
static bool take_height(Arena *arena, const char **text, const char *letters, double *height) {
    const char *start = past(*text, " ");
    if (!starts_number(start)) return false;
    char *digits = copy_trimmed(arena, start, strspn(start, letters)), *comma = strchr(digits, ','), *end;
    if (comma) *comma = '.';
    *height = round(strtod(digits, &end) / HEIGHT_ROUNDING_MM) / (1 / HEIGHT_ROUNDING_MM);
    *text = start + (end - digits);
    take(text, "mm");
    return !starts_number(*text);
}

static oc_status take_range(const Task *task, const char **text, HeightChange *change) {
    const char *start = *text;
    if (!take_height(task->arena, text, "0123456789.,", &change->from) || !(take(text, "-") || take(text, "–")))
        return FAIL(task, OC_ERROR_USAGE,
                    "by_height needs a range of heights and then settings, as in 20-40 print_speed=15, not \"%.40s\"",
                    start);
    if (!take_height(task->arena, text, "0123456789.,", &change->to)) change->to = INFINITY;
    if (change->from > HIGHEST_MM || (change->to > HIGHEST_MM && isfinite(change->to)))
        return FAIL(task, OC_ERROR_USAGE, "by_height takes heights from 0 to %g mm, not \"%.40s\"", HIGHEST_MM, start);
    if (change->to > change->from) return OC_OK;
    return FAIL(task, OC_ERROR_USAGE, "by_height has the empty range %g-%g; give the lower height first", change->from,
                change->to);
}

static oc_status find_changeable(const Task *task, const char *name, const Setting **setting) {
    if (setting_find(task, name, setting) != OC_OK)
        return FAIL(task, OC_ERROR_USAGE, "in by_height, %s", arena_string(task->arena, task->journal->error));
    for (int i = 0; i < COUNT_OF(CHANGEABLE); i++)
        if (strcmp((*setting)->name, CHANGEABLE[i]) == 0) return OC_OK;
    return FAIL(task, OC_ERROR_USAGE,
                "by_height cannot change %s; it takes print_speed, flow, bead_width, nozzle_temperature, "
                "bed_temperature, fan_speed, texture, texture_depth, min_layer_time and max_flow",
                (*setting)->name);
}

static oc_status take_change(const Task *task, const char **text, HeightChange *change) {
    const char *start = *text, *name = copy_trimmed(task->arena, start, strcspn(start, " =;"));
    *text += strlen(name);
    if (!take(text, "="))
        return FAIL(task, OC_ERROR_USAGE,
                    "by_height needs name=value after a range, as in print_speed=15, not \"%.40s\"", start);
    TRY(find_changeable(task, name, &change->setting));
    const char *value = past(*text, " ");
    size_t length = strcspn(value, " ,;");
    if (value[length] == ',' && starts_number(value + length + 1)) length += 1 + strcspn(value + length + 1, " ,;");
    *text = value + length;
    if (*change->setting->unit) take(text, change->setting->unit);
    Settings trial = settings_default();
    if (setting_parse(task, change->setting, copy_trimmed(task->arena, value, length), &trial) != OC_OK)
        return FAIL(task, OC_ERROR_USAGE, "in by_height, %s", arena_string(task->arena, task->journal->error));
    change->value = setting_print(task->arena, change->setting, &trial);
    return OC_OK;
}

static oc_status add_change(const Task *task, HeightChange change, HeightChanges *changes) {
    for (int i = 0; i < changes->count; i++) {
        const HeightChange *other = &changes->at[i];
        if (other->setting != change.setting || other->to <= change.from || change.to <= other->from) continue;
        if (strcmp(other->value, change.value) != 0)
            return FAIL(task, OC_ERROR_USAGE,
                        "by_height sets %s to both %s and %s just above %g mm; keep the ranges apart, or clear the "
                        "earlier ones with an empty by_height",
                        change.setting->name, other->value, change.value, fmax(other->from, change.from));
        if (other->from == change.from && other->to == change.to) return OC_OK;
    }
    if (changes->count == MAX_CHANGES)
        return FAIL(task, OC_ERROR_USAGE, "by_height has more than %d changes; merge some ranges", MAX_CHANGES);
    PUSH(task->arena, *changes, change);
    return OC_OK;
}

static oc_status read_changes(const Task *task, const char *text, HeightChanges *changes) {
    for (bool more = has_more(&text); more;) {
        HeightChange change = {0};
        TRY(take_range(task, &text, &change));
        text = past(text, " ,:");
        do {
            TRY(take_change(task, &text, &change));
            TRY(add_change(task, change, changes));
            more = has_more(&text);
        } while (more && !starts_number(text));
    }
    return OC_OK;
}

static void append(Arena *arena, Letters *letters, const char *text) {
    for (; *text; text++) PUSH(arena, *letters, *text);
}

// A height is rounded, so it has no exponent, whose minus would read as the range's dash.
static const char *height_print(Arena *arena, double height) {
    return isfinite(height) ? number_print(arena, height) : "";
}

static const char *print_changes(Arena *arena, const HeightChanges *changes) {
    Letters text = {0};
    for (int i = 0; i < changes->count; i++) {
        const HeightChange *change = &changes->at[i];
        if (i == 0 || change->from != change[-1].from || change->to != change[-1].to) {
            append(arena, &text, i ? "; " : "");
            append(arena, &text, height_print(arena, change->from));
            append(arena, &text, "-");
            append(arena, &text, height_print(arena, change->to));
        }
        append(arena, &text, " ");
        append(arena, &text, change->setting->name);
        append(arena, &text, "=");
        append(arena, &text, change->value);
    }
    PUSH(arena, text, '\0');
    return text.at;
}

oc_status by_height_add(const Task *task, const char *text, const char **value) {
    Task scratch = task_scratch(task);
    HeightChanges changes = {0};
    const char *line = plain_line(scratch.arena, text), *first = line;
    oc_status status = has_more(&first) ? read_changes(&scratch, *value, &changes) : OC_OK;
    if (status == OC_OK) status = read_changes(&scratch, line, &changes);
    const char *joined = print_changes(scratch.arena, &changes);
    if (status == OC_OK && strcmp(joined, *value) != 0) *value = arena_string(task->arena, joined);
    arena_free(scratch.arena);
    return status;
}

double by_height_last_start(const Task *task, const Settings *settings) {
    Task scratch = task_scratch(task);
    HeightChanges changes = {0};
    (void)read_changes(&scratch, settings->by_height, &changes);
    double start = 0;
    for (int i = 0; i < changes.count; i++) start = fmax(start, changes.at[i].from);
    arena_free(scratch.arena);
    return start;
}

static double next_limit(const HeightChanges *changes, double height) {
    double next = INFINITY;
    for (int i = 0; i < changes->count; i++) {
        const HeightChange *change = &changes->at[i];
        if (change->to > height) next = fmin(next, change->from > height ? change->from : change->to);
    }
    return next;
}

HeightBands height_bands(const Task *task, const Settings *settings) {
    Task scratch = task_scratch(task);
    HeightChanges changes = {0};
    HeightBands bands = {0};
    (void)read_changes(&scratch, settings->by_height, &changes);
    for (double bottom = 0; isfinite(bottom); bottom = bands.at[bands.count - 1].top) {
        HeightBand band = {next_limit(&changes, bottom), *settings};
        for (int i = 0; i < changes.count; i++)
            if (changes.at[i].from <= bottom && bottom < changes.at[i].to)
                (void)setting_parse(&scratch, changes.at[i].setting, changes.at[i].value, &band.settings);
        PUSH(task->arena, bands, band);
    }
    arena_free(scratch.arena);
    return bands;
}

// The text is as by_height_add wrote it.
double by_height_max(const Settings *settings, const char *name, double usual) {
    size_t length = strlen(name);
    for (const char *word = settings->by_height; (word = strchr(word, ' '));)
        if (strncmp(++word, name, length) == 0 && word[length] == '=')
            usual = fmax(usual, strtod(word + length + 1, NULL));
    return usual;
}

oc_status read_pause_heights(const Task *task, const Settings *settings, Heights *heights) {
    *heights = (Heights){0};
    for (const char *text = plain_line(task->arena, settings->pause_at); has_more(&text);) {
        const char *start = text;
        double height;
        if (!take_height(task->arena, &text, "0123456789.", &height) || !strchr(" ,;", *text) || height <= 0)
            return FAIL(task, OC_ERROR_USAGE, "pause_at takes heights above 0 in mm, as in 10,25.5, not \"%.40s\"",
                        start);
        if (heights->count == MAX_PAUSES)
            return FAIL(task, OC_ERROR_USAGE, "pause_at has more than %d heights; give fewer", MAX_PAUSES);
        PUSH(task->arena, *heights, height);
    }
    return OC_OK;
}
