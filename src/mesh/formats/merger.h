// STL gives each vertex about six times, so its readers merge equal ones as they go.
#pragma once

#include "mesh/formats/soup.h"

// A hash table of the soup's vertices. It may miss one, which repair then welds; so collisions cannot slow it down.
typedef struct {
    Arena *arena;
    int *slots; // a vertex plus one, or 0
    int bits;
} Merger;

// It starts with the vertices that the soup has.
Merger merger_new(const Task *task, const Soup *soup, size_t expected_vertices);

// Gives the number of the soup's vertex at p, and adds one if need be.
oc_status merge_vertex(const Task *task, Merger *merger, Soup *soup, Vec3 p, int *vertex);

// Readies the table for p, since it is far larger than the cache.
void merger_prefetch(const Merger *merger, Vec3 p);
