// Writes the benchmark's vase as STL to standard output: fluted, twisted, 190 mm tall, with a gently waved rim.
#include "mesh/model.h"
#include "shapes.h"

#include <stdio.h>
#include <stdlib.h>

static Vec3 vase_point(double u, double v, const void *data) {
    (void)data;
    double angle = 2 * PI * u;
    double radius = 45 + 20 * sin(PI * v * 1.3) + 2 * sin(12 * angle + 6 * v);
    return (Vec3){radius * cos(angle), radius * sin(angle), v * (187 + 3 * v * v * cos(5 * angle))};
}

static bool to_stream(void *stream, const void *bytes, size_t size) { return fwrite(bytes, 1, size, stream) == size; }

static oc_status write_vase(const Task *task, void *triangles) {
    int rows = (int)ceil(sqrt(*(double *)triangles / 4));
    Mesh vase = shape_sheet(task, vase_point, NULL, 2 * rows, rows);
    Writer writer = writer_new(task->arena, to_stream, stdout);
    write_stl(&writer, &vase);
    return writer_finish(task, &writer);
}

int main(int argc, char **argv) {
    double triangles = argc == 2 ? strtod(argv[1], NULL) : 0;
    if (!(triangles >= 100 && triangles <= 2e7)) {
        fputs("usage: bench-vase TRIANGLES > OUT.stl, with 100 to 20000000 triangles\n", stderr);
        return 2;
    }
    Journal journal = {.arena = arena_new(), .error = "out of memory"};
    oc_status status =
        journal.arena ? task_run(&(Task){journal.arena, 1, &journal}, write_vase, &triangles) : OC_ERROR_MEMORY;
    if (status != OC_OK) fprintf(stderr, "bench-vase: %s\n", journal.error);
    arena_free(journal.arena);
    return status != OC_OK;
}
