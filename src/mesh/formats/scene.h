// What a 3MF file describes: objects, and the places where they are used. Lengths are already in mm.
#pragma once

#include "mesh/formats/package.h"
#include "mesh/formats/soup.h"

// Object ids are unique only within a part.
static inline uint64_t object_key(int part, uint32_t id) { return (uint64_t)part << 32 | id; }

// A build item, or a component of an object.
typedef struct {
    uint64_t key;
    Transform transform;
} Instance;

typedef struct {
    int first, count;
} Span;

typedef struct {
    uint64_t key;
    Span vertices, triangles, components; // a triangle's corners count from the object's first vertex
    bool is_left_out;                     // a slicer's modifier, or the like
} SceneObject;

// Triangles of an object that a slicer's project marks as no part of the shape.
typedef struct {
    uint64_t key;
    int64_t first, last;
} Modifier;

typedef struct {
    Soup store; // the vertices and triangles of all objects
    LIST(SceneObject) objects;
    LIST(Instance) components, items;
    LIST(Modifier) modifiers;
    int items_left_out; // marked as not printable
} Build3mf;

// Reads the root model, and every part that it refers to. References are not checked yet.
oc_status scene_read(const Task *task, Package *package, Build3mf *scene);
