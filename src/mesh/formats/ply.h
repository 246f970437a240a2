// The header of a PLY file, which declares the layout of the rest.
#pragma once

#include "mesh/formats/scan.h"

typedef struct {
    int size; // bytes; 0 for no type at all
    enum { PLY_SIGNED, PLY_UNSIGNED, PLY_REAL } kind;
} PlyType;

typedef enum { PLY_X, PLY_Y, PLY_Z, PLY_FACE, PLY_STRIP, PLY_UNUSED } PlyUse;

typedef struct {
    PlyType type, count_type; // only a list has the second
    PlyUse use;
} PlyProperty;

typedef struct {
    Bytes name;
    int64_t count;
    LIST(PlyProperty) properties;
} PlyElement;

typedef struct {
    enum { PLY_UNSTATED, PLY_TEXT, PLY_LITTLE_ENDIAN, PLY_BIG_ENDIAN } encoding;
    LIST(PlyElement) elements;
    int64_t vertex_count;
} PlyHeader;

// Leaves the scanner at the first byte of the data.
oc_status read_ply_header(const Task *task, Scanner *scanner, PlyHeader *header);
