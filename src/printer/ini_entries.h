// The keys and values of an INI text, in order.
#pragma once

#include "base/file.h"

// Both forms of the value are without the quotes around them, if it has any.
typedef struct {
    const char *key;
    const char *value;    // without a comment after it
    const char *verbatim; // the rest of the line as it stands, and for G-code the indented lines below
    int line;
} IniEntry;

typedef LIST(IniEntry) IniEntries;

// `text` is as text_decode gives it. Returns the number of the first line that is not INI, or 0.
int ini_entries(const Task *task, Bytes text, IniEntries *entries);

// Returns whether reading would take a pair of quotes off this value.
bool ini_is_quoted(const char *value);
