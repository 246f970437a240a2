// What a model means: which of its parts are surfaces, drawn walls and bodies, and what of each is printed.
#pragma once

#include "geometry/polygon.h"
#include "printer/wall.h"

enum { WALL_MIDDLE, WALL_OUTER, WALL_BOTH };    // modelled_wall
enum { SOLIDS_AUTO, SOLIDS_WALL, SOLIDS_BODY }; // read_solids
enum { BEAD_CENTRED, BEAD_INSIDE };             // bead_position

typedef enum {
    READ_AS_SURFACE, // one bead along each face, over the profile's base
    READ_AS_WALL,    // filled as drawn
    READ_AS_BODY,    // a skin over the profile's base
} Reading;

// An open surface, or closed parts that touch and so make one solid.
typedef struct {
    Reading reading;
    Box box;
    double thickness; // mm: a solid's volume over half its area
    bool by_regions;  // its level sections are joined first, so a face within the solid or around a hole is no skin
    bool has_middle;  // a thin wall whose middle is in the surface, for curved layers to follow
    double floor;     // mm: the top of a wall's floor, or 0
    double raised;    // mm: below this, what the foot surrounds is filled although it is not drawn
    Polygons foot;    // the convex outline of that
    Polygons drains;  // the holes in a body's base
} ShellPart;

typedef enum {
    USE_PRINTED,
    USE_MOUTH,    // left open
    USE_UNWANTED, // a body's bore or recess, or a side or a floor that the settings leave out
} FaceUse;

// A mesh, and the part that each of its triangles belongs to.
typedef struct {
    Mesh mesh;
    int *part;
} PartMesh;

typedef struct {
    Mesh surface;    // that the layers are laid out on: open surfaces, skins, thin walls' middles and other solids
    int base_layers; // as asked for, or as a drawn floor needs

    // The rest is empty when all of the surface is printed as it is.
    LIST(ShellPart) parts;
    int *surface_part;  // for each triangle of the surface
    PartMesh model;     // as placed
    unsigned char *use; // a FaceUse for each of its triangles
    PartMesh solids;    // the parts that are sliced into regions: closed, and wound outward from their material
} Shell;

oc_status read_shell(const Task *task, const Mesh *placed, const Settings *settings, Shell *shell);

// Takes a mesh as a surface, as it is.
static inline Shell plain_shell(const Mesh *surface, const Settings *settings) {
    return (Shell){.surface = *surface, .base_layers = settings->base_layers};
}
