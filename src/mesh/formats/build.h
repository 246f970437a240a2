// What a 3MF file describes: objects, and the places where they are used. Lengths are already in mm.
#pragma once

#include "base/sort.h"
#include "mesh/formats/package.h"
#include "mesh/formats/soup.h"

// Object ids are unique only within a part.
static inline uint64_t object_key(int part, uint32_t id) { return (uint64_t)part << 32 | id; }

// What a slicer does with a shape. Of a shape's own use and those of the objects around it, the last listed holds.
typedef enum {
    USE_PRINTED,
    USE_NEGATIVE, // cut out of the other shapes of its build item
    USE_NONE,     // a modifier, a support, or not printable
} ShapeUse;

// A build item, or a component of an object.
typedef struct {
    uint64_t key;
    Transform transform;
    ShapeUse use;
    bool is_listed; // the project states its use, which overrules that of the object: others may share it
    int plate;      // of an item: from 1, or 0 if it stands on none
} Instance;

typedef struct {
    int first, count;
} Span;

typedef struct {
    uint64_t key;
    Span vertices, triangles, components; // a triangle's corners count from the object's first vertex
    ShapeUse use;
} BuildObject;

typedef struct {
    int number;
    const char *name;
} PlateName;

typedef struct {
    Soup store; // the vertices and triangles of all objects
    int root;   // the part that holds the build
    LIST(BuildObject) objects;
    RadixItem *index; // of the objects, by key
    LIST(Instance) components, items;

    // From a slicer's project.
    int *volume_of;         // for each stored triangle, its entry in `volumes`; NULL if there are none
    LIST(ShapeUse) volumes; // runs of triangles that were shapes of their own; entry 0 stands for all others
    LIST(PlateName) plate_names;
    bool has_bed; // the slicer would cut off what lies below z = 0
    Box bed;      // PrusaSlicer's first, where that is known; otherwise of no size
} Build3mf;

// Reads the root model, and every part that it refers to. References are not checked yet.
oc_status build_read(const Task *task, Package *package, Build3mf *build);
// Adds what the files of PrusaSlicer, Bambu Studio and OrcaSlicer say about the build.
oc_status slicer_project_read(const Task *task, Package *package, Build3mf *build);

// Returns the object's number, or -1.
int find_object(const Build3mf *build, uint64_t key);

// Returns the plate on which PrusaSlicer finds a shape with this middle, or 0.
int prusa_plate_at(const Box *bed, Vec3 middle);
