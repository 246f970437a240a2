// The ways up that sampling the sphere never hits exactly.
#pragma once

#include "place/survey.h"

// Returns unit vectors: the six axes, both sides of the planes of the longest rims, and the faces of the convex hull
// on which the model comes to rest most often when it is dropped.
Points resting_ups(const Task *task, const Mesh *mesh, const Survey *survey);
