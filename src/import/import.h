// Makes a printer's settings from a profile of PrusaSlicer, OrcaSlicer, Bambu Studio or Cura.
#pragma once

#include "base/file.h"
#include "base/writer.h"
#include "printer/settings.h"

// A setting that the file did not give, or not in a form that could be used.
typedef struct {
    const char *name, *value, *reason;
} ImportGuess;

typedef struct Import {
    Settings settings;
    const char *source; // the slicer's name
    const char *base;   // the built-in printer that gave the rest
    LIST(const char *) read;
    LIST(ImportGuess) guesses;
    Notices notices;
} Import;

// `preset` names one printer of a file that holds several, and may be NULL. With a `path`, the profiles that this one
// inherits from are looked for beside it; with NULL, no file is opened.
oc_status import_profile(const Task *task, Bytes bytes, const char *path, const char *preset, Import *import);

oc_status write_import_json(const Task *task, const Import *import, Writer *writer);
void write_import_summary(const Import *import, Writer *writer);
