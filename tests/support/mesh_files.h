// Writes a mesh in each format that onecoil reads, as fixtures for tests and seeds for fuzzing.
#pragma once

#include "base/file.h"
#include "mesh/mesh.h"

typedef LIST(char) Buffer;

void buffer_add(Arena *arena, Buffer *buffer, const void *bytes, size_t size);
void buffer_print(Arena *arena, Buffer *buffer, const char *format, ...) __attribute__((format(printf, 3, 4)));
static inline Bytes buffer_bytes(Buffer buffer) { return (Bytes){buffer.at, (size_t)buffer.count}; }
Bytes text_bytes(const char *text);

typedef struct {
    Arena *arena;
    Buffer buffer;
} Capture;

// An oc_sink whose user is a Capture.
bool capture_bytes(void *user, const void *bytes, size_t size);

typedef enum {
    FILE_BINARY_STL,
    FILE_TEXT_STL,
    FILE_OBJ,
    FILE_TEXT_PLY,
    FILE_LITTLE_PLY,
    FILE_BIG_PLY,
    FILE_OFF,
    FILE_3MF,
    FILE_KIND_COUNT,
} FileKind;

// Coordinates are rounded to floats, so that all kinds hold the same mesh.
Bytes mesh_file(const Task *task, const Mesh *mesh, FileKind kind);

// Returns a 3MF <mesh> element.
const char *mesh_xml(Arena *arena, const Mesh *mesh);
// Returns a 3MF model part, with the production extension as the prefix p.
Bytes model_xml(Arena *arena, const char *unit, const char *resources, const char *items);

typedef struct {
    const char *name;
    Bytes content;
} ZipEntry;

Bytes zip_file(Arena *arena, const ZipEntry *entries, int count, bool is_packed);

// Returns ASCII text in UTF-16 or UTF-32: `width` is 2 or 4.
Bytes widen_text(Arena *arena, Bytes text, int width, bool is_big_endian, bool has_mark);

// Returns a closed box with one corner at the origin.
Mesh box_mesh(const Task *task, Vec3 size);
