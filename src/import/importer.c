// Looks values up, sets them, and keeps the lists of what was read and what was guessed.
#include "import/importer.h"

#include "printer/setting.h"
#include "printer/spelling.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *next_value(const Importer *importer, const char **keys) {
    size_t length = strcspn(*keys, " ");
    const char *value = chain_value(importer->chain, copy_trimmed(importer->task->arena, *keys, length));
    *keys += length + ((*keys)[length] == ' ');
    return value;
}

const char *their_text(const Importer *importer, const char *keys) {
    const char *value = NULL;
    while (*keys && !value) value = next_value(importer, &keys);
    return value;
}

static double leading_number(const char *text) {
    text += strspn(text, "= ");
    if (same_name(text, "true") || same_name(text, "false")) return same_name(text, "true");
    char *end;
    double number = strtod(text, &end);
    return end != text && (!*end || *end == ',') && isfinite(number) ? number : NAN;
}

double their_number(const Importer *importer, const char *keys) {
    double number = NAN;
    while (*keys && isnan(number)) {
        const char *value = next_value(importer, &keys);
        if (value) number = leading_number(value);
    }
    return number;
}

void guess(Importer *importer, const char *name, const char *format, ...) {
    Import *import = importer->import;
    for (int i = 0; i < import->guesses.count; i++)
        if (strcmp(import->guesses.at[i].name, name) == 0) return;
    char reason[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    PUSH(importer->task->arena, import->guesses, (ImportGuess){name, "", text_one_line(importer->task->arena, reason)});
}

bool take_text(Importer *importer, const char *name, const char *value) {
    Task trial = task_trial(importer->task);
    if (setting_parse(&trial, setting_named(name), value, importer->settings) != OC_OK) {
        guess(importer, name, "the file's value cannot be used: %s", trial.journal->error);
        return false;
    }
    PUSH(importer->task->arena, importer->import->read, name);
    return true;
}

bool take_number(Importer *importer, const char *name, double value) {
    char text[32];
    snprintf(text, sizeof text, "%.6g", value);
    return !isnan(value) && take_text(importer, name, text);
}
