// Puts the model on the bed.
#pragma once

#include "geometry/mesh.h"
#include "printer/settings.h"

enum { UP_X, UP_MINUS_X, UP_Y, UP_MINUS_Y, UP_Z, UP_MINUS_Z, UP_AUTO };

// One way to stand the model.
typedef struct {
    Vec3 up;            // the model's direction that points up
    Vec3 rotate;        // degrees about X, Y and Z that give it, with `up` left at z
    double support_mm3; // an estimate of the space beneath the beads that need support
    int paths;          // an estimate, with flat layers
    bool feasible;      // no support would have to stand on the model
} Orientation;

typedef LIST(Orientation) Orientations;

// One model of a scene, or one copy of it, on the bed.
typedef struct {
    const char *name;
    int index; // in the scene
    Transform transform;
    double scale;
    Vec3 size, place; // mm; the place is beneath the middle of its box
} PlacedModel;

// With several models, the mesh and the size are those of all together, and the rest is the first one's.
typedef struct {
    Mesh mesh;                 // in the printer's coordinates; may share the model's triangles
    Transform transform;       // from the model to the bed
    double scale;              // as asked; the transform also allows for shrinkage
    Vec3 size;                 // mm
    Orientations orientations; // the best few, the chosen one first; empty unless `up` is auto
    LIST(PlacedModel) models;  // set by place_scene
} Placement;

// Turns, scales, centres and drops the model, and refuses one that does not fit.
oc_status place_model(const Task *task, const Mesh *model, const Settings *settings, Placement *placement);
// The same with this turn, and whatever the size.
void pose_model(Arena *arena, const Mesh *model, Transform turn, const Settings *settings, Placement *placement);

// Returns the turn that the settings ask for. It takes `auto` as z.
Transform asked_turn(const Settings *settings);

// Gives the scale that the settings ask for, and refuses a model that would be too small to print.
oc_status asked_scale(const Task *task, const Mesh *model, const Transform *turn, const Settings *settings,
                      double *scale);

// Returns the box around points once they are moved.
Box moved_box(const Vec3 *points, int count, const Transform *transform);

// Adds to a turn and scale the shift that centres the points on the bed and drops them onto it.
Transform onto_bed(const Vec3 *points, int count, Transform transform, const Settings *settings);

// Returns the greatest factor by which the points, once turned and centred, may grow and still fit the printer.
double room_to_grow(const Vec3 *points, int count, const Transform *turn, const Settings *settings);

// Returns the share of the printer's size that leaves room for the bead's width, and for the nozzle to rise.
double usable_share(const Settings *settings);

// Returns a copy with its own vertices, which shares the triangles.
Mesh mesh_moved(Arena *arena, const Mesh *mesh, const Transform *transform);
