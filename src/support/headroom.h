// How high a support may stand. Each height map gives the highest top for a support's bead centred on a node.
#pragma once

#include "check/overhang.h"
#include "geometry/height_map.h"

// A support widens toward the bed by this much for each mm of height, on every side, so as not to topple.
#define SUPPORT_DRAFT 0.125

// The steeper a wall, the further aside the beads below push its support. Returns how many bead widths from a bead
// with this bare share the support's own bead lies; at a whole width, the two only touch.
static inline double wall_standoff(double bare) { return min(1, 1.7 - 2.4 * bare); }

// Marks the spots that no support can reach from the bed. Returns the room beneath the whole shell around the spots.
HeightMap mark_blocked(const Task *task, Need *need, const Settings *settings);

// Lowers a height map to what can be set down from above before bead `first`, and is then never hit.
void keep_clear_of_nozzle(const Task *task, const BeadMoves *beads, int first, const Settings *settings,
                          HeightMap *room);

// Lowers a height map to the bed within `reach` of the finite nodes of `taken`.
void keep_away(const Task *task, const HeightMap *taken, double reach, HeightMap *room);

// Returns the node from which a support that fills this room would carry the spot, or -1.
int carrying_node(const HeightMap *room, const Spot *spot, const Settings *settings);

static inline bool room_reaches(const HeightMap *room, const Spot *spot, const Settings *settings) {
    return carrying_node(room, spot, settings) >= 0;
}
