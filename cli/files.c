// Temporary files, renaming, and the signals that could come between the two.
#include "files.h"

#include "terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

static atomic_int caught_signal;

static void note_signal(int number) { caught_signal = number; }

bool is_interrupted(void) { return caught_signal != 0; }

// Until the first file is opened there is nothing to clean up, so a signal ends the program at once.
static void defer_signals(void) {
    static const int ENDING[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
    for (size_t i = 0; i < sizeof ENDING / sizeof *ENDING; i++) {
        struct sigaction before, action = {.sa_handler = note_signal};
        sigemptyset(&action.sa_mask);
        if (sigaction(ENDING[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(ENDING[i], &action, NULL);
    }
    signal(SIGXFSZ, SIG_IGN); // the write then fails, as on a full disk
}

static bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

void files_protect(Files *files, const char *path) {
    if (files->input_count == MAX_INPUTS || files_is_protected(files, path)) return;
    struct stat *input = &files->inputs[files->input_count];
    if (stat(path, input) == 0 && S_ISREG(input->st_mode)) files->input_count++;
}

bool files_is_protected(const Files *files, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return false;
    for (int i = 0; i < files->input_count; i++)
        if (is_same_file(&files->inputs[i], &status)) return true;
    return false;
}

static const char *remedy(int error) {
    switch (error) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG: return "make room on the disk, or choose another";
    case ENOENT: return "make its folder first";
    case EISDIR: return "give a file's name";
    default: return "choose another place";
    }
}

static bool refuse(const char *name, int error) {
    if (is_interrupted()) return false;
    return complain("cannot write %s: %s; %s", name, strerror(error), remedy(error));
}

bool make_folder(const char *path) {
    char *partial = format_new("%s/", path);
    if (!partial) return false;
    int error = 0;
    for (char *slash = partial + 1; !error && (slash = strchr(slash, '/')); slash++) {
        struct stat status;
        *slash = '\0';
        if (stat(partial, &status) == 0)
            error = S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
        else if (mkdir(partial, 0777) != 0)
            error = errno;
        *slash = '/';
    }
    free(partial);
    return !error || complain("cannot make the folder %s: %s; choose another place", path, strerror(error));
}

// Returns the length of a path's folder part, with its last slash.
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

// Renaming onto a symbolic link would replace the link, and leave the file that it names stale.
static char *follow_links(const char *name) {
    char *path = format_new("%s", name), link[PATH_MAX];
    for (int depth = 0; path && depth < MAX_LINKS; depth++) {
        int length = (int)readlink(path, link, sizeof link);
        if (length <= 0) break;
        char *next = format_new("%.*s%.*s", link[0] == '/' ? 0 : folder_length(path), path, length, link);
        free(path);
        path = next;
    }
    return path;
}

static bool find_target(const Files *files, OutputFile *file) {
    if (!(file->target = follow_links(file->name))) return false;
    const char *base = file->target + folder_length(file->target);
    char *folder = format_new("%.*s.", folder_length(file->target), file->target);
    if (!folder) return false;
    int error = stat(folder, &file->folder) == 0 && access(folder, W_OK) == 0 ? 0 : errno;
    free(folder);
    if (error) return refuse(file->name, error);
    for (const OutputFile *other = files->first; other != file; other = other->next)
        if (other->target && is_same_file(&other->folder, &file->folder) &&
            strcmp(other->target + folder_length(other->target), base) == 0)
            return complain("two outputs would go to %s; give each a name of its own", file->name);
    return true;
}

static bool take_standard_output(const Files *files, OutputFile *file) {
    for (const OutputFile *other = files->first; other != file; other = other->next)
        if (other->is_standard_output) return complain("two outputs would go to standard output; give one a name");
    file->is_standard_output = true;
    return true;
}

static bool is_standard_output(const struct stat *status) {
    struct stat standard;
    return !S_ISCHR(status->st_mode) && fstat(STDOUT_FILENO, &standard) == 0 && is_same_file(&standard, status);
}

static bool find_place(const Files *files, OutputFile *file) {
    if (strcmp(file->name, "-") == 0) return take_standard_output(files, file);
    struct stat status;
    if (stat(file->name, &status) != 0) {
        if (errno != ENOENT) return refuse(file->name, errno);
        mode_t mask = umask(0);
        umask(mask);
        file->mode = 0666 & ~mask;
        return find_target(files, file);
    }
    if (S_ISDIR(status.st_mode)) return refuse(file->name, EISDIR);
    if (files_is_protected(files, file->name))
        return complain("%s is an input, and would be overwritten; give the output another name", file->name);
    if (is_standard_output(&status)) return take_standard_output(files, file);
    if (access(file->name, W_OK) != 0) return refuse(file->name, errno);
    file->mode = status.st_mode & 0777;
    file->replaces = S_ISREG(status.st_mode);
    return !file->replaces || find_target(files, file);
}

OutputFile *files_add(Files *files, const char *name) {
    OutputFile *file = calloc(1, sizeof *file), **end = &files->first;
    if (!file) {
        refuse(name, ENOMEM);
        return NULL;
    }
    while (*end) end = &(*end)->next;
    *end = file;
    file->name = format_new("%s", name);
    return file->name && find_place(files, file) ? file : NULL;
}

static bool open_temporary(OutputFile *file) {
    char *temporary = format_new("%.*s.onecoil-XXXXXX", folder_length(file->target), file->target);
    if (!temporary) return false;
    file->descriptor = mkstemp(temporary);
    if (file->descriptor < 0) {
        refuse(file->name, errno);
        free(temporary);
        return false;
    }
    file->temporary = temporary;
    fchmod(file->descriptor, file->mode); // may fail: a printer's memory card has no modes
    return true;
}

bool output_open(OutputFile *file) {
    defer_signals();
    if (file->target) return open_temporary(file);
    file->descriptor = file->is_standard_output ? dup(STDOUT_FILENO) : open(file->name, O_WRONLY | O_NOCTTY);
    return file->descriptor >= 0 || refuse(file->name, errno);
}

bool output_write(void *output, const void *bytes, size_t size) {
    OutputFile *file = output;
    for (const char *rest = bytes; size && !file->error && !is_interrupted();) {
        ssize_t written = write(file->descriptor, rest, size);
        if (written < 0) {
            if (errno != EINTR) file->error = errno;
        } else {
            rest += written;
            size -= (size_t)written;
        }
    }
    return !file->error && !is_interrupted();
}

bool output_close(OutputFile *file) {
    // The new file must be on the disk before the old one is given up for it.
    if (file->replaces && !file->error && fsync(file->descriptor) != 0 && errno != EINVAL) file->error = errno;
    if (close(file->descriptor) != 0 && !file->error) file->error = errno;
    if (file->error) return refuse(file->is_standard_output ? "to standard output" : file->name, file->error);
    return !is_interrupted();
}

bool files_commit(Files *files) {
    if (is_interrupted()) return false;
    for (OutputFile *file = files->first; file; file = file->next) {
        if (file->temporary && rename(file->temporary, file->target) != 0) return refuse(file->name, errno);
        free(file->temporary);
        file->temporary = NULL;
    }
    return true;
}

void files_free(Files *files) {
    for (OutputFile *file = files->first, *next; file; file = next) {
        next = file->next;
        if (file->temporary) unlink(file->temporary);
        free(file->name);
        free(file->target);
        free(file->temporary);
        free(file);
    }
    files->first = NULL;
    if (!is_interrupted()) return;
    signal(caught_signal, SIG_DFL);
    raise(caught_signal);
}
