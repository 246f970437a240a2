// onecoil-example: writes one of the gallery's models as STL.
#include "gallery.h"
#include "mesh/model.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_USAGE = 2, PATH_SIZE = 4096 };

static const double MIN_FINENESS = 0.1, MAX_FINENESS = 12;

typedef struct {
    const Example *example;
    double fineness;
    FILE *file;
} Request;

static void list_examples(FILE *stream) {
    fprintf(stream, "Usage: onecoil-example NAME OUT.stl [FINENESS]\n\n");
    for (int i = 0; i < gallery_count; i++) fprintf(stream, "  %-16s%s\n", gallery[i].name, gallery[i].description);
    fprintf(stream, "\nFINENESS runs from %g to %g. Twice the usual 1 gives four times the triangles.\n", MIN_FINENESS,
            MAX_FINENESS);
}

static bool write_to_file(void *file, const void *bytes, size_t size) { return fwrite(bytes, 1, size, file) == size; }

static oc_status write_example(const Task *task, void *data) {
    const Request *request = data;
    Mesh mesh = request->example->build(task, request->fineness);
    Writer writer = writer_new(task->arena, write_to_file, request->file);
    write_stl(&writer, &mesh);
    return writer_finish(task, &writer);
}

// On failure, errno gives the cause.
static bool save_example(Request *request, const char *path) {
    char temporary[PATH_SIZE];
    snprintf(temporary, sizeof temporary, "%s.%ld.tmp", path, (long)getpid());
    request->file = fopen(temporary, "wbx");
    if (!request->file) return false;
    Arena *arena = arena_new();
    Journal journal = {.arena = arena};
    bool written = arena && task_run(&(Task){arena, 1, &journal}, write_example, request) == OC_OK;
    arena_free(arena);
    if (fclose(request->file) == 0 && written && rename(temporary, path) == 0) return true;
    int cause = errno;
    remove(temporary);
    errno = cause;
    return false;
}

static int refuse(const char *problem, const char *argument) {
    fprintf(stderr, "onecoil-example: %s \"%s\"\n\n", problem, argument);
    list_examples(stderr);
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    if (argc == 1 || strcmp(argv[1], "--help") == 0) {
        list_examples(stdout);
        return EXIT_SUCCESS;
    }
    Request request = {.example = gallery_find(argv[1]), .fineness = 1};
    if (!request.example) return refuse("no example is named", argv[1]);
    if (argc == 2) return refuse("name a file to write after", argv[1]);
    if (argc > 4) return refuse("unexpected argument", argv[4]);
    if (argc == 4) {
        char *end;
        request.fineness = strtod(argv[3], &end);
        if (*end || !(request.fineness >= MIN_FINENESS && request.fineness <= MAX_FINENESS))
            return refuse("the fineness cannot be", argv[3]);
    }
    if (save_example(&request, argv[2])) return EXIT_SUCCESS;
    fprintf(stderr, "onecoil-example: cannot write %s: %s\n", argv[2], strerror(errno));
    return EXIT_USAGE;
}
