// write_seeds TARGET FOLDER: writes a target's seeds as files.
#include "seeds.h"
#include "support/mesh_files.h"

#include <stdio.h>

static bool write_file(const char *path, Bytes bytes) {
    FILE *file = fopen(path, "wb");
    if (!file) return false;
    bool is_whole = fwrite(bytes.at, 1, bytes.size, file) == bytes.size;
    return fclose(file) == 0 && is_whole;
}

int main(int count, char **arguments) {
    if (count != 3) {
        fputs("usage: write_seeds TARGET FOLDER\n", stderr);
        return 2;
    }
    Journal journal = {.arena = arena_new()};
    Seeds seeds = make_seeds(&(Task){journal.arena, 1, &journal}, arguments[1]);
    bool is_written = true;
    for (int i = 0; i < seeds.count && is_written; i++) {
        Buffer path = {0};
        buffer_print(journal.arena, &path, "%s/seed-%03d", arguments[2], i);
        is_written = write_file(path.at, seeds.at[i]);
        if (!is_written) perror(path.at);
    }
    arena_free(journal.arena);
    return is_written ? 0 : 1;
}
