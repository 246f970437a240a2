// What a model means: the surface that the beads follow.
#pragma once

#include "geometry/mesh.h"
#include "printer/wall.h"

enum { WALL_MIDDLE, WALL_OUTER, WALL_BOTH }; // modelled_wall
enum { BEAD_CENTRED, BEAD_INSIDE };          // bead_position

typedef struct {
    Mesh surface;    // that the wall's centre follows, such as the middle of a modelled wall
    int base_layers; // as asked for, or as a drawn floor needs
} Shell;

oc_status read_shell(const Task *task, const Mesh *placed, const Settings *settings, Shell *shell);

// Takes a mesh as a surface, as it is.
static inline Shell plain_shell(const Mesh *surface, const Settings *settings) {
    return (Shell){.surface = *surface, .base_layers = settings->base_layers};
}
