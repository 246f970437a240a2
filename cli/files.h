// Output files that appear whole and together, or not at all.
//
// Each is written under a temporary name beside its place. Only when all are written are they renamed, so a full
// disk, a failure or a signal leaves the old files as they were. Devices, pipes and "-" are written directly.
// A function that fails has complained already.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

typedef struct OutputFile {
    struct OutputFile *next;
    char *name;      // as the user gave it
    char *target;    // past symbolic links; NULL for a device or pipe
    char *temporary; // while that exists
    struct stat folder;
    mode_t mode;
    bool replaces, is_standard_output;
    int descriptor, error;
} OutputFile;

enum { MAX_INPUTS = 256 };

// Starts as {0}.
typedef struct {
    OutputFile *first;
    struct stat inputs[MAX_INPUTS];
    int input_count;
} Files;

// Keeps every later output from replacing this file, if there is one.
void files_protect(Files *files, const char *path);
bool files_is_protected(const Files *files, const char *path);

// Makes a folder, and those above it, unless it is there.
bool make_folder(const char *path);

// Notes a file to be written, and refuses at once a place that cannot take it. Returns NULL on failure.
OutputFile *files_add(Files *files, const char *name);

bool output_open(OutputFile *file);
// An oc_sink for an open OutputFile. It does not complain: output_close does.
bool output_write(void *file, const void *bytes, size_t size);
bool output_close(OutputFile *file);

// Gives every written file its name.
bool files_commit(Files *files);
// Removes what was not committed. If a signal came meanwhile, it now ends the program.
void files_free(Files *files);

// Tells whether a signal is waiting for the temporary files to be removed.
bool is_interrupted(void);
