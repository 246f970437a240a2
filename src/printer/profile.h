// Profiles: settings kept as INI text, built in or in a file. docs/printers.md gives the format.
#pragma once

#include "base/file.h"
#include "base/writer.h"
#include "printer/settings.h"

// Raised only when a profile of the new kind would be misread by an older release.
enum { PROFILE_FORMAT = 1 };

typedef struct {
    const char *name, *text;
} BuiltInProfile;

// Generated from profiles/, in order of name.
extern const BuiltInProfile built_in_profiles[];
extern const int built_in_profile_count;

// `printer` is a built-in name or a path.
oc_status profile_open(const Task *task, const char *printer, Settings *settings);
// The profile may inherit from built-in printers only.
oc_status profile_read(const Task *task, Bytes bytes, Settings *settings);

// Writes every setting but those of one job, so that the profile stands alone.
void profile_write(Arena *scratch, const Settings *settings, Writer *writer);
