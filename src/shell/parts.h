// The connected parts of a model, and the solids that its closed parts make.
#pragma once

#include "shell/pieces.h"

static const double ON_BED_MM = 0.01;

typedef struct {
    MeshPiece drawn;
    Mesh sealed; // the same triangles and then those that close its flaws, wound outward from the material
    Box box;
    double area, volume; // the volume of a cavity is negative
    bool closed;         // but for small holes, and openings that the bed closes
    int first;           // the first of the parts that make one solid with it
} Part;

typedef LIST(Part) Parts;

// A cavity makes one solid with the part around it.
Parts find_parts(const Task *task, const Mesh *model);

// Makes one solid also of closed parts that come within `reach` mm of each other.
void join_touching_parts(const Task *task, Parts *parts, double reach);
