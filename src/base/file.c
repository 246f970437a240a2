// Reads a whole file. Pipes work too, so the size that the system reports is only a first guess.
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_STEP = 65536, MEBIBYTE = 1 << 20, REASON_SIZE = 128 };

typedef struct {
    int descriptor;
    const char *name; // fit for a message
    size_t limit;
    Bytes *bytes;
} OpenFile;

static oc_status fail_to_read(const Task *task, const char *name, int error) {
    char reason[REASON_SIZE] = "unknown error";
    strerror_r(error, reason, sizeof reason);
    return FAIL(task, OC_ERROR_FILE, "cannot read %s: %s; check the name, and that you may read the file", name,
                reason);
}

static oc_status fail_as_too_large(const Task *task, const OpenFile *file) {
    bool is_small = file->limit < MEBIBYTE;
    return FAIL(task, OC_ERROR_LIMIT, "%s is larger than the limit of %zu %s; use a smaller file", file->name,
                is_small ? file->limit : file->limit / MEBIBYTE, is_small ? "bytes" : "MiB");
}

static oc_status read_open_file(const Task *task, void *data) {
    const OpenFile *file = data;
    struct stat facts;
    if (fstat(file->descriptor, &facts) != 0) return fail_to_read(task, file->name, errno);
    if (S_ISDIR(facts.st_mode)) return FAIL(task, OC_ERROR_FILE, "%s is a folder; name a file in it", file->name);
    if ((uint64_t)facts.st_size > file->limit) return fail_as_too_large(task, file);
    LIST(char) content = {0};
    RESERVE(task->arena, content, (long)facts.st_size + 1);
    for (;;) {
        if (content.count == content.capacity) RESERVE(task->arena, content, (long)content.count + PIPE_STEP);
        size_t room = (size_t)(content.capacity - content.count), allowed = file->limit + 1 - (size_t)content.count;
        ssize_t got = read(file->descriptor, content.at + content.count, room < allowed ? room : allowed);
        if (got == 0) break;
        if (got < 0 && errno != EINTR) return fail_to_read(task, file->name, errno);
        if (got < 0) task_poll(task);
        if (got > 0) content.count += (int)got;
        if ((size_t)content.count > file->limit) return fail_as_too_large(task, file);
    }
    *file->bytes = (Bytes){content.at, (size_t)content.count};
    return OC_OK;
}

oc_status file_read(const Task *task, const char *path, size_t limit, Bytes *bytes) {
    if (!path) return FAIL(task, OC_ERROR_USAGE, "the path is NULL; pass the name of a file");
    const size_t longest_list = INT_MAX / 2 - PIPE_STEP;
    OpenFile file = {.name = text_one_line(task->arena, path), .bytes = bytes};
    file.limit = limit < longest_list ? limit : longest_list;
    file.descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (file.descriptor < 0) return fail_to_read(task, file.name, errno);
    oc_status status = task_run(task, read_open_file, &file);
    close(file.descriptor);
    return status;
}
