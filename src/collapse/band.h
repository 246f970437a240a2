// The triangles between two rows of a shell mesh.
#pragma once

#include "collapse/row.h"

// Its first two nodes lie in one row.
typedef struct {
    int nodes[3];
} Facet;

typedef LIST(Facet) Facets;

// Joins each wall of the upper row to the one that it stands on. `parity` varies the diagonals from band to band.
void join_rows(Arena *arena, const MeshRow *lower, const MeshRow *upper, int parity, Facets *facets);

// Returns whether a place on one row continues a wall of the other, and gives the nearest place there.
bool find_partner(const MeshRow *row, const ShellNode *node, const MeshRow *other, RowPlace *partner);
