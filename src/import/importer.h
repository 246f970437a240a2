// An import under way: the other slicer's values, and the settings that are being made from them.
#pragma once

#include "import/import.h"
#include "import/presets.h"

typedef struct {
    const Task *task;
    const PresetChain *chain;
    Import *import;
    Settings *settings; // the import's
    bool is_known;      // the base is this very printer, or one of its make
} Importer;

// Returns the value of the first of the keys, parted by spaces, that the chain has; or NULL.
const char *their_text(const Importer *importer, const char *keys);
// The same for a number, or the first of a list. It is not a number if there is none, as for a formula or a percentage.
double their_number(const Importer *importer, const char *keys);

// Each sets a setting and lists it as read. A value that the setting refuses leaves it as a guess.
bool take_text(Importer *importer, const char *name, const char *value);
bool take_number(Importer *importer, const char *name, double value);
// Lists a setting as guessed, unless it is already. The format gives the reason.
void guess(Importer *importer, const char *name, const char *format, ...) __attribute__((format(printf, 3, 4)));

void import_bed(Importer *importer);
void import_head(Importer *importer);
void import_numbers(Importer *importer);
void import_firmware(Importer *importer);
void import_scripts(Importer *importer);
