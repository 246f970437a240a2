// Writes one of the benchmark's models as STL to standard output.
#include "mesh/model.h"
#include "shapes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double HEIGHT = 187, WALL = 2.4, FLOOR = 2; // mm

static Vec3 on_flutes(double u, double z, double inset) {
    double angle = 2 * PI * u, v = z / HEIGHT;
    double radius = 45 + 20 * sin(PI * v * 1.3) + 2 * sin(12 * angle + 6 * v) - inset;
    return (Vec3){radius * cos(angle), radius * sin(angle), z};
}

// Fluted and twisted, with a gently waved rim.
static Vec3 vase_point(double u, double v, const void *data) {
    (void)data;
    Vec3 p = on_flutes(u, v * HEIGHT, 0);
    p.z += 3 * v * v * v * cos(10 * PI * u);
    return p;
}

// The same as a solid, as it would be drawn for vase mode. The first and the last row close it.
static Vec3 body_point(double u, double v, const void *data) {
    int rows = *(const int *)data, row = (int)round(v * rows);
    if (row == 0 || row == rows) return (Vec3){0, 0, v * HEIGHT};
    return on_flutes(u, HEIGHT * (row - 1) / (rows - 2), 0);
}

// With a drawn wall and floor: up the outside, and down the inside.
static Vec3 wall_point(double u, double v, const void *data) {
    int rows = *(const int *)data, row = (int)round(v * rows), rim = rows / 2;
    if (row == 0 || row == rows) return (Vec3){0, 0, v * FLOOR};
    if (row <= rim) return on_flutes(u, HEIGHT * (row - 1) / (rim - 1), 0);
    return on_flutes(u, mix(HEIGHT, FLOOR, (row - rim - 1.0) / (rows - rim - 2)), WALL);
}

// Stems on a grid, too tall for the nozzle to finish one before the next.
static Mesh branches(const Task *task, int count) {
    static const double PROFILE[][2] = {{8, 0}, {5, 30}, {7, 60}};
    Mesh stem = shape_lathe(task, PROFILE, COUNT_OF(PROFILE), 96), all = stem;
    for (int i = 1, across = (int)ceil(sqrt(count)); i < count; i++) {
        int row = i / across, column = i % across;
        Mesh moved = shape_moved(task, &stem, (Vec3){28.0 * column, 28.0 * row, 0});
        all = shape_union(task, &all, &moved);
    }
    return all;
}

static bool to_stream(void *stream, const void *bytes, size_t size) { return fwrite(bytes, 1, size, stream) == size; }

static oc_status write_model(const Task *task, void *data) {
    char **argv = data;
    double count = strtod(argv[2], NULL);
    bool is_branches = strcmp(argv[1], "branches") == 0;
    SheetPoint point = !strcmp(argv[1], "vase")   ? vase_point
                       : !strcmp(argv[1], "body") ? body_point
                       : !strcmp(argv[1], "wall") ? wall_point
                                                  : NULL;
    if (is_branches ? !(count >= 1 && count <= 144) : !(point && count >= 1000 && count <= 2e7))
        return FAIL(task, OC_ERROR_USAGE,
                    "give vase, body or wall with 1000 to 20000000 triangles, or 1 to 144 branches");
    int rows = (int)ceil(sqrt(count / 4));
    Mesh mesh = is_branches ? branches(task, (int)count) : shape_sheet(task, point, &rows, 2 * rows, rows);
    Writer writer = writer_new(task->arena, to_stream, stdout);
    write_stl(&writer, &mesh);
    return writer_finish(task, &writer);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: bench-model vase|body|wall|branches COUNT > OUT.stl\n", stderr);
        return 2;
    }
    Journal journal = {.arena = arena_new(), .error = "out of memory"};
    oc_status status =
        journal.arena ? task_run(&(Task){journal.arena, 1, &journal}, write_model, argv) : OC_ERROR_MEMORY;
    if (status != OC_OK) fprintf(stderr, "bench-model: %s\n", journal.error);
    arena_free(journal.arena);
    return status != OC_OK;
}
