#include "support/mesh_files.h"

#include "mesh/formats/formats.h"
#include "mesh/model.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

void buffer_add(Arena *arena, Buffer *buffer, const void *bytes, size_t size) {
    RESERVE(arena, *buffer, buffer->count + (long)size + 1);
    if (size) memcpy(buffer->at + buffer->count, bytes, size);
    buffer->count += (int)size;
    buffer->at[buffer->count] = 0;
}

void buffer_print(Arena *arena, Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    RESERVE(arena, *buffer, (long)buffer->count + length + 1);
    va_start(arguments, format);
    buffer->count += vsnprintf(buffer->at + buffer->count, (size_t)length + 1, format, arguments);
    va_end(arguments);
}

Bytes text_bytes(const char *text) { return (Bytes){text, strlen(text)}; }

bool capture_bytes(void *user, const void *bytes, size_t size) {
    Capture *out = user;
    buffer_add(out->arena, &out->buffer, bytes, size);
    return true;
}

static void put_integer(Capture *out, uint32_t value, int size, bool is_big_endian) {
    for (int i = 0; i < size; i++)
        capture_bytes(out, &(char){(char)(value >> 8 * (is_big_endian ? size - 1 - i : i))}, 1);
}

// These two print one line each, by a format that takes three numbers.
static void print_point(Capture *out, const char *format, Vec3 p) {
    buffer_print(out->arena, &out->buffer, format, (float)p.x, (float)p.y, (float)p.z);
}

static void print_triangles(Capture *out, const char *format, const Mesh *mesh, int first_index) {
    for (const int *v = mesh->corners; v < mesh->corners + 3 * mesh->triangle_count; v += 3)
        buffer_print(out->arena, &out->buffer, format, v[0] + first_index, v[1] + first_index, v[2] + first_index);
}

static void print_vertices(Capture *out, const char *format, const Mesh *mesh) {
    for (int v = 0; v < mesh->vertex_count; v++) print_point(out, format, mesh->vertices[v]);
}

static void put_binary_stl(const Task *task, Capture *out, const Mesh *mesh) {
    Writer writer = writer_new(out->arena, capture_bytes, out);
    write_stl(&writer, mesh);
    writer_finish(task, &writer);
}

static void put_text_stl(Capture *out, const Mesh *mesh) {
    buffer_print(out->arena, &out->buffer, "solid pot\n");
    for (int t = 0; t < mesh->triangle_count; t++) {
        print_point(out, " facet normal %g %g %g\n  outer loop\n", vec_unit(triangle_normal(mesh, t)));
        for (int c = 3 * t; c < 3 * t + 3; c++) print_point(out, "   vertex %.8e %.8e %.8e\n", corner_point(mesh, c));
        buffer_print(out->arena, &out->buffer, "  endloop\n endfacet\n");
    }
    buffer_print(out->arena, &out->buffer, "endsolid pot\n");
}

static void put_ply(Capture *out, const Mesh *mesh, FileKind kind) {
    bool is_big = kind == FILE_BIG_PLY;
    const char *format = kind == FILE_TEXT_PLY ? "ascii" : is_big ? "binary_big_endian" : "binary_little_endian";
    buffer_print(out->arena, &out->buffer,
                 "ply\nformat %s 1.0\ncomment a pot\nelement vertex %d\nproperty float x\nproperty float y\n"
                 "property float z\nproperty uchar red\nelement face %d\nproperty list uchar int vertex_indices\n"
                 "end_header\n",
                 format, mesh->vertex_count, mesh->triangle_count);
    if (kind == FILE_TEXT_PLY) {
        print_vertices(out, "%.9g %.9g %.9g 200\n", mesh);
        print_triangles(out, "3 %d %d %d\n", mesh, 0);
        return;
    }
    for (int v = 0; v < mesh->vertex_count; v++) {
        const double at[] = {mesh->vertices[v].x, mesh->vertices[v].y, mesh->vertices[v].z};
        for (int k = 0; k < 3; k++) put_integer(out, (FloatBits){.number = (float)at[k]}.bits, 4, is_big);
        put_integer(out, 200, 1, is_big);
    }
    for (int c = 0; c < 3 * mesh->triangle_count; c++) {
        if (c % 3 == 0) put_integer(out, 3, 1, is_big);
        put_integer(out, (uint32_t)mesh->corners[c], 4, is_big);
    }
}

const char *mesh_xml(Arena *arena, const Mesh *mesh) {
    Capture out = {arena, {0}};
    buffer_print(arena, &out.buffer, "<mesh><vertices>\n");
    print_vertices(&out, "<vertex x=\"%.9g\" y=\"%.9g\" z=\"%.9g\"/>\n", mesh);
    buffer_print(arena, &out.buffer, "</vertices><triangles>\n");
    print_triangles(&out, "<triangle v1=\"%d\" v2=\"%d\" v3=\"%d\"/>\n", mesh, 0);
    buffer_print(arena, &out.buffer, "</triangles></mesh>");
    return out.buffer.at;
}

Bytes model_xml(Arena *arena, const char *unit, const char *resources, const char *items) {
    Buffer xml = {0};
    buffer_print(arena, &xml,
                 "<?xml version=\"1.0\"?>\n<model unit=\"%s\" "
                 "xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\" "
                 "xmlns:p=\"http://schemas.microsoft.com/3dmanufacturing/production/2015/06\">\n"
                 "<resources>%s</resources>\n<build>%s</build>\n</model>\n",
                 unit, resources, items);
    return buffer_bytes(xml);
}

static void require(bool holds) {
    if (!holds) abort();
}

Bytes zip_file(Arena *arena, const ZipEntry *entries, int count, bool is_packed) {
    const time_t fixed_date = 1000000000;
    zip_source_t *target = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(target, ZIP_TRUNCATE, NULL);
    require(archive);
    zip_source_keep(target);
    for (int i = 0; i < count; i++) {
        zip_source_t *source = zip_source_buffer(archive, entries[i].content.at, entries[i].content.size, 0);
        require(zip_file_add(archive, entries[i].name, source, 0) == i);
        zip_set_file_compression(archive, (zip_uint64_t)i, is_packed ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 1);
        zip_file_set_mtime(archive, (zip_uint64_t)i, fixed_date, 0);
    }
    zip_stat_t facts;
    require(zip_close(archive) == 0 && zip_source_stat(target, &facts) == 0 && zip_source_open(target) == 0);
    char *bytes = NEW(arena, char, facts.size);
    require(zip_source_read(target, bytes, facts.size) == (zip_int64_t)facts.size);
    zip_source_close(target);
    zip_source_free(target);
    return (Bytes){bytes, (size_t)facts.size};
}

static Bytes package_3mf(Arena *arena, const Mesh *mesh) {
    Buffer object = {0};
    buffer_print(arena, &object, "<object id=\"1\" type=\"model\">%s</object>", mesh_xml(arena, mesh));
    ZipEntry entries[] = {
        {"_rels/.rels", text_bytes("<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/"
                                   "relationships\"><Relationship Id=\"r\" Target=\"/3D/pot.model\" Type=\"http://"
                                   "schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/></Relationships>")},
        {"3D/pot.model", model_xml(arena, "millimeter", object.at, "<item objectid=\"1\"/>")}};
    return zip_file(arena, entries, COUNT_OF(entries), true);
}

Bytes mesh_file(const Task *task, const Mesh *mesh, FileKind kind) {
    Capture out = {task->arena, {0}};
    switch (kind) {
    case FILE_BINARY_STL: put_binary_stl(task, &out, mesh); break;
    case FILE_TEXT_STL: put_text_stl(&out, mesh); break;
    case FILE_OBJ:
        print_vertices(&out, "v %.9g %.9g %.9g\n", mesh);
        print_triangles(&out, "f %d %d %d\n", mesh, 1);
        break;
    case FILE_OFF:
        buffer_print(out.arena, &out.buffer, "OFF\n%d %d 0\n", mesh->vertex_count, mesh->triangle_count);
        print_vertices(&out, "%.9g %.9g %.9g\n", mesh);
        print_triangles(&out, "3 %d %d %d\n", mesh, 0);
        break;
    case FILE_3MF: return package_3mf(task->arena, mesh);
    default: put_ply(&out, mesh, kind);
    }
    return buffer_bytes(out.buffer);
}

Bytes widen_text(Arena *arena, Bytes text, int width, bool is_big_endian, bool has_mark) {
    Capture out = {arena, {0}};
    if (has_mark) put_integer(&out, 0xFEFF, width, is_big_endian);
    for (size_t i = 0; i < text.size; i++) put_integer(&out, (unsigned char)text.at[i], width, is_big_endian);
    return buffer_bytes(out.buffer);
}

Mesh box_mesh(const Task *task, Vec3 size) {
    int corners[] = {0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                     2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5};
    Vec3 vertices[8];
    for (int v = 0; v < 8; v++) vertices[v] = (Vec3){v & 1 ? size.x : 0, v & 2 ? size.y : 0, v & 4 ? size.z : 0};
    return mesh_repair(task, &(Mesh){vertices, corners, NULL, COUNT_OF(vertices), COUNT_OF(corners) / 3});
}
