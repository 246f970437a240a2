// A stage of the print as a mesh of shell triangles, with the weight that each node carries.
#pragma once

#include "collapse/band.h"

// How much wall there is up to each height, by which rows are spaced.
typedef struct {
    int count;
    double *z, *slant, *area; // mm; mm up the wall; mm² of wall
} Elevation;

Elevation measure_elevation(const Task *task, const Deposit *deposit);

// A place on the mesh, as a mix of up to four nodes.
typedef struct {
    int nodes[4];
    float shares[4];
} MeshPlace;

typedef struct {
    LIST(ShellNode) nodes;
    Facets facets; // those that stand on something; other nodes are held, and carry nothing
    LIST(MeshRow) rows;
    double *volumes;   // for each node, mm³
    MeshPlace *places; // for each lump that is laid
    double loose;      // the share of the walls' area that stands on nothing
    double seconds;    // since the start
} Structure;

// Returns whether a stage stands high enough above the base to have walls.
bool has_walls(const Deposit *deposit, const PrintStage *stage);

// Fineness 1 gives a few hundred nodes, and their number grows with its square.
Structure mesh_stage(Arena *arena, const Deposit *deposit, const Elevation *elevation, const PrintStage *stage,
                     double fineness);

// The shares are all 0 where the mesh is far from having any place for p.
MeshPlace structure_place(const Structure *structure, Vec3 p);

// Interpolates values that are given at the nodes.
static inline Vec3 place_vector(const MeshPlace *place, const Vec3 *values) {
    Vec3 sum = {0, 0, 0};
    for (int k = 0; k < 4; k++) sum = vec_add(sum, vec_scale(values[place->nodes[k]], place->shares[k]));
    return sum;
}
