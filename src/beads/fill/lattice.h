// A square lattice over a region seen from above. It knows which nodes are inside, and how far each is from the border.
#pragma once

#include "layers/element.h"

// A straight piece of the border.
typedef struct {
    Vec3 from, to;
    double offset; // mm added to every distance from it: 0 on a bead's centre line, half a bead on a bare rim
    int border;    // which bead it is part of, or RIM
} BoundarySegment;

enum { RIM = -1 };

typedef struct {
    double x, y; // the first node
    double cell; // mm
    int columns, rows;
    bool *inside;
    LIST(BoundarySegment) boundary;

    // Set by lattice_measure.
    int *segment;  // for each node, the nearest
    double *depth; // mm from it, with its offset; falls on outside the region
    int deepest;   // node
} Lattice;

// The lattice covers the box with a margin, and is fine enough for rings that lie `spacing` mm apart.
Lattice lattice_new(Arena *arena, Box box, double spacing);

static inline int lattice_size(const Lattice *lattice) { return lattice->columns * lattice->rows; }

static inline Vec3 lattice_point(const Lattice *lattice, int node) {
    int row = node / lattice->columns, column = node % lattice->columns;
    return (Vec3){lattice->x + column * lattice->cell, lattice->y + row * lattice->cell, 0};
}

// Marks as inside the nodes that closed outlines enclose, by the even-odd rule. Only the outlines' points are read.
void lattice_enclose(Arena *scratch, Lattice *lattice, const Element *outlines, int count);

// What lies beyond the lattice is left out.
void lattice_add_boundary(Arena *arena, Lattice *lattice, BoundarySegment segment);

// Finds the depth of every node. Returns the greatest, which is 0 without a boundary segment or without a node inside.
double lattice_measure(Arena *arena, Lattice *lattice);

static inline Vec3 segment_foot(const BoundarySegment *segment, Vec3 p) {
    return vec_mix(segment->from, segment->to, flat_nearest_on_segment(p, segment->from, segment->to));
}

static inline double segment_depth(const BoundarySegment *segment, Vec3 p) {
    return flat_distance(p, segment_foot(segment, p)) + segment->offset;
}
