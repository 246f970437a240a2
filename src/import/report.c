// What an import read and guessed, for programs and for people.
#include "import/import.h"

#include "base/notices.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_VALUE_SHOWN = 24 };

static bool is_plainly_read(const Import *import, int index) {
    const char *name = import->read.at[index];
    for (int i = 0; i < index; i++)
        if (strcmp(import->read.at[i], name) == 0) return false;
    for (int i = 0; i < import->guesses.count; i++)
        if (strcmp(import->guesses.at[i].name, name) == 0) return false;
    return true;
}

oc_status write_import_json(const Task *task, const Import *import, Writer *writer) {
    Json root = json_new(task->arena);
    json_text(root, "source", import->source);
    json_text(root, "base", import->base);
    Json read = json_array(root, "read"), guessed = json_array(root, "guessed");
    for (int i = 0; i < import->read.count; i++)
        if (is_plainly_read(import, i)) json_text(read, NULL, import->read.at[i]);
    for (int i = 0; i < import->guesses.count; i++) {
        Json entry = json_object(guessed, NULL);
        json_text(entry, "name", import->guesses.at[i].name);
        json_text(entry, "value", import->guesses.at[i].value);
        json_text(entry, "reason", import->guesses.at[i].reason);
    }
    json_notices(root, &import->notices, false);
    return json_finish(task, root, writer);
}

void write_import_summary(const Import *import, Writer *writer) {
    int count = 0;
    for (int i = 0; i < import->read.count; i++) count += is_plainly_read(import, i);
    write_format(writer, "%s: read %d settings from %s, and guessed these:\n", import->settings.printer_name, count,
                 import->source);
    for (int i = 0; i < import->guesses.count; i++) {
        const ImportGuess *entry = &import->guesses.at[i];
        if (i == 0 || strcmp(entry->reason, entry[-1].reason) != 0)
            write_format(writer, "  %c%s:\n", toupper((unsigned char)*entry->reason), entry->reason + 1);
        bool is_shown = *entry->value && strlen(entry->value) <= LONGEST_VALUE_SHOWN && !strchr(entry->value, '\n');
        write_format(writer, "    %s%s%s\n", entry->name, is_shown ? " = " : "", is_shown ? entry->value : "");
    }
    write_notices(writer, &import->notices);
}
