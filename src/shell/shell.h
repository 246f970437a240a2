// What a model means: which of its parts are surfaces, drawn walls and bodies, and what of each is printed.
#pragma once

#include "geometry/polygon.h"
#include "printer/job_settings.h"
#include "printer/wall.h"

enum { WALL_MIDDLE, WALL_OUTER, WALL_BOTH };    // modelled_wall
enum { SOLIDS_AUTO, SOLIDS_WALL, SOLIDS_BODY }; // read_solids
enum { BEAD_CENTRED, BEAD_INSIDE };             // bead_position

typedef enum {
    READ_AS_SURFACE, // one bead along each face, over the profile's base
    READ_AS_WALL,    // filled as drawn
    READ_AS_BODY,    // a skin over the profile's base
} Reading;

typedef struct {
    Polygons outline;
    double bottom, top; // mm; they differ where it slants
} Mouth;

typedef LIST(Mouth) Mouths;

// An open surface, or closed parts that touch and so make one solid.
typedef struct {
    Reading reading;
    Box box;
    int base_layers;  // that close its foot, unless it is filled as drawn
    Mesh solid;       // closed, and wound outward from its material; its parts may overlap
    double thickness; // mm: a solid's volume over half its area
    bool is_hollow;   // it is drawn with an inside
    bool has_bores;   // a body with bores, hollows or recesses, whose faces are left out
    bool by_regions;  // its level sections are joined first, so a face within the solid or around a hole is no skin
    bool has_middle;  // a thin wall whose middle is in the surface, for curved layers to follow
    double floor;     // mm: the top of a wall's floor, or 0
    double raised;    // mm: below this, what the foot surrounds is filled although it is not drawn
    Polygons foot;    // the convex outline of that
    Polygons drains;  // the holes in a body's base
    Mouths mouths;    // a body's, also those that close_lid closes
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
    int base_layers; // the most that a part has

    // The rest is empty when all of the surface is printed as it is.
    LIST(ShellPart) parts;
    int *surface_part;  // for each triangle of the surface
    PartMesh model;     // as placed
    unsigned char *use; // a FaceUse for each of its triangles
} Shell;

oc_status read_shell(const Task *task, const Mesh *placed, const Settings *settings, Shell *shell);

// Returns a plain shell in which each drawn wall is its middle surface, where that can be found. It is the surface to
// stand up or to cut.
oc_status read_sheets(const Task *task, const Mesh *placed, const Settings *settings, Shell *shell);

// Returns the mm below which a drawn wall is thin.
static inline double thin_limit(const Settings *settings) { return settings->thin_wall * wall_thickness(settings); }

// Returns how many mm within a solid's surface the middle of its skin lies.
static inline double skin_inset(const Settings *settings) {
    return settings->bead_position == BEAD_INSIDE ? wall_thickness(settings) / 2 : 0;
}

// Takes a mesh as a surface, as it is.
static inline Shell plain_shell(const Mesh *surface, const Settings *settings) {
    return (Shell){.surface = *surface, .base_layers = settings->base_layers};
}
