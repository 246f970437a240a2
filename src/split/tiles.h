// A surface reduced to a few thousand tiles, with which of them would stand in the way of each other's support for
// each way up. A part is a set of tiles, so it can be judged without cutting the mesh.
#pragma once

#include "geometry/mesh.h"
#include "printer/settings.h"

typedef struct {
    Vec3 at, normal; // on the surface
    double area;
} Tile;

// Two tiles that share edges. Separate bodies are tied together by joints of no length.
typedef struct {
    int a, b;
    float length;
} TileJoint;

// A tile that needs support has another straight beneath it.
typedef struct {
    int upper, lower;
    float bead_mm; // on the upper
} Shading;

typedef LIST(Shading) Shadings;

// What each tile comes to for one way up.
typedef struct {
    float *heights; // mm along it
    float *bead_mm; // that needs support
    Shadings shadings;
} TiledWay;

enum { CUBE_AXES = 13, WAYS_UP = 2 * CUBE_AXES + 90 };

typedef struct {
    LIST(Tile) tiles;
    LIST(TileJoint) joints;
    TiledWay ways[WAYS_UP];
    double area;
    Box box;
} Tiling;

// The first 13 point at a cube's faces, edges and corners, and the next 13 the other way. The rest cover the sphere.
Vec3 way_up(int number);

Tiling tile_mesh(const Task *task, const Mesh *mesh, const Settings *settings);
