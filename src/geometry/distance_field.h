// A distance field: for each node of a square lattice, the nearest of some segments and how far it is, seen from above.
// Fills, brims and the cones around supports are all measured on one.
#pragma once

#include "geometry/polygon.h"

// A straight piece of what is measured from. It may be a single point.
typedef struct {
    Vec3 from, to;
    double offset; // mm added to every distance from it
    int border;    // the caller's own number for it
} BoundarySegment;

typedef struct {
    double x, y; // the first node
    double cell; // mm
    int columns, rows;
    bool *inside; // the nodes that are measured in full; the others only within two cells of a segment
    LIST(BoundarySegment) boundary;

    // Set by distance_field_measure.
    int *segment;  // for each node, the nearest, or NO_SEGMENT
    double *depth; // mm from it, with its offset; outside, it counts down from the offset instead
    int deepest;   // node
} DistanceField;

enum { NO_SEGMENT = -1 };

// Returns a field whose first node is at `corner`, and whose nodes are all inside or all outside.
DistanceField distance_field_new(Arena *arena, Vec3 corner, double cell, int columns, int rows, bool inside);

static inline int distance_field_size(const DistanceField *field) { return field->columns * field->rows; }

static inline Vec3 distance_field_point(const DistanceField *field, int node) {
    int row = node / field->columns, column = node % field->columns;
    return (Vec3){field->x + column * field->cell, field->y + row * field->cell, 0};
}

// Marks as inside the nodes that polygons enclose, by the even-odd rule.
void distance_field_enclose(Arena *scratch, DistanceField *field, const Polygons *outlines);

// What lies beyond the lattice is left out.
void distance_field_add_boundary(Arena *arena, DistanceField *field, BoundarySegment segment);

// Finds the depth of every node. Returns the greatest, which is 0 without a segment or without a node inside.
double distance_field_measure(Arena *arena, DistanceField *field);

// Interpolates between the nodes. Returns infinity beyond the lattice.
double distance_field_at(const DistanceField *field, Vec3 p);

static inline Vec3 segment_foot(const BoundarySegment *segment, Vec3 p) {
    return vec_mix(segment->from, segment->to, flat_nearest_on_segment(p, segment->from, segment->to));
}

static inline double segment_depth(const BoundarySegment *segment, Vec3 p) {
    return flat_distance(p, segment_foot(segment, p)) + segment->offset;
}
