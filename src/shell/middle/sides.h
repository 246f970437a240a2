// Tells the two sides of a modelled wall apart, and finds its rims and its floor.
#pragma once

#include "geometry/mesh.h"

typedef enum {
    FACE_PLAIN, // on the outer side, with no inner side behind it: a handle, or a solid foot
    FACE_OUTER,
    FACE_LIP, // the part of a rounded rim that faces the same way as the outer side
    FACE_RIM, // the rest of a rim
    FACE_INNER,
    FACE_FLOOR, // the top of a floor that lies on the bed
} FaceKind;

typedef struct {
    Vec3 centre, normal; // near a rim, those of the even wall nearby
    double area;
    double thickness; // mm through the solid
    int opposite;     // the triangle on the wall's other side, or -1
    FaceKind kind;
} Face;

static inline bool is_outside(FaceKind kind) { return kind <= FACE_LIP; }

// The solid is wound outward. A wall is thin below `thin` mm. A thicker one counts up to `thickest` mm, if it
// surrounds a hollow. Returns a face for each triangle, or NULL when the solid has no wall.
Face *find_sides(const Task *task, const Mesh *solid, double thin, double thickest);
