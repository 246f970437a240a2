// The ZIP archive that holds a project's files.
#pragma once

#include "base/file.h"
#include "base/writer.h"

typedef struct {
    const char *name;
    Bytes bytes;
} ArchivedFile;

typedef LIST(ArchivedFile) Archive;

// The same files always give the same bytes.
oc_status archive_write(const Task *task, const Archive *archive, Writer *writer);
// Unpacks every file into the task's arena, each with a NUL after it.
oc_status archive_read(const Task *task, Bytes bytes, Archive *archive);

// Returns NULL if there is no such file.
const ArchivedFile *archive_find(const Archive *archive, const char *name);
