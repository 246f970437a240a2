// Joins each patch's elements into one path.
#pragma once

#include "order/standing.h"
#include "path/toolpath.h"

// Returns a path for each patch, in printing order. Their moves are borrowed lists.
Paths join_patches(const Task *task, const Graph *graph, const Standing *standing, const Settings *settings);
