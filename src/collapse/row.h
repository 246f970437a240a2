// One level row of a shell mesh: nodes along the walls of a cross-section, and the edges between them.
#pragma once

#include "collapse/midline.h"
#include "geometry/grid.h"

typedef struct {
    Vec3 at;
    WallProfile profile;
    double seconds; // when the wall here was laid
    bool held;      // by the bed, the base or a support
} ShellNode;

typedef struct {
    int nodes[2];   // in the row
    int line_edges; // how many its wall line has
} RowEdge;

typedef struct {
    LIST(ShellNode) nodes;
    LIST(RowEdge) edges;
    double z, length; // mm
    int first;        // the number of its first node in the whole mesh
    Grid grid;        // of the edges
} MeshRow;

// `size` is the longest edge, in mm. Bends get shorter ones, the more so for a greater `fineness`, which is 1 or more.
// Where they can, nodes stand over those of the row below, which may be NULL.
MeshRow place_nodes(Arena *arena, const WallSection *section, double size, double fineness, const MeshRow *below);

// Makes the grid again, after nodes have moved or edges have gone.
void row_index(Arena *arena, MeshRow *row);

typedef struct {
    int edge; // -1 in an empty row
    double along, distance;
    Vec3 at;
} RowPlace;

// Seen from above.
RowPlace row_nearest(const MeshRow *row, Vec3 p);

static inline int nearer_node(const MeshRow *row, RowPlace place) {
    return row->edges.at[place.edge].nodes[place.along > 0.5];
}
