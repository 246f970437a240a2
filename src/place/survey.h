// A model reduced to a few thousand points, so that any way up can be judged in a fraction of a millisecond.
#pragma once

#include "geometry/mesh.h"
#include "printer/settings.h"

typedef struct {
    Vec3 at, normal;
    int vertex; // of the coarse mesh, nearby
} FaceSample;

typedef struct {
    Vec3 at, along, outward; // `outward` leads off the surface
    double length;           // mm
    int vertex;
} RimSample;

typedef struct {
    LIST(FaceSample) faces; // each stands for the same area
    LIST(RimSample) rims;
    Mesh coarse;     // its local lowest points are where beads start
    Points extremes; // corners of the convex hull
    Vec3 centre;     // of mass
    double area;     // mm2
} Survey;

// `detail` is 1 for a full survey, and less for a quick one.
Survey survey_mesh(const Task *task, const Mesh *mesh, double detail, const Settings *settings);

// Returns the direction with this number, of `count` spread evenly over the sphere.
Vec3 sphere_direction(int number, int count);
