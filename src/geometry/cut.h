// Cuts a surface with a plane. The cut faces stay open.
#pragma once

#include "geometry/mesh.h"

typedef struct {
    Vec3 normal;   // a unit vector
    double offset; // mm along it
} Plane;

typedef LIST(Mesh) Meshes;

typedef struct {
    Meshes parts; // connected; together they are the whole surface
    int crumbs;   // loose bits that the plane shaved off, too small for parts of their own
} Cut;

// What lies on one side and hangs together is one part. A crumb, and a body that was separate before the cut, go
// with a part near them.
Cut cut_mesh(const Task *task, const Mesh *mesh, Plane plane);
