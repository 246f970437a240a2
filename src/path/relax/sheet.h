// Beads that lie side by side on one sheet of the surface, as lines of spots that know their neighbours.
#pragma once

#include "base/arena.h"
#include "geometry/vec.h"

typedef enum {
    SPOT_STEEP, // on a wall that keeps its place and its width
    SPOT_LAYER, // on a layer across a low slope, which may overlap the layers beside it
    SPOT_FILL,
} SpotKind;

enum { NO_SPOT = -1 };

static const double FILL_SHIFT = 0.9, LAYER_SHIFT = 0.35; // bead widths: the furthest that a spot moves

// A point on a bead's centre line. Those of one line follow each other, less than a bead apart.
typedef struct {
    Vec3 at;
    Vec3 home;       // where it was at first
    double arc;      // mm along all the lines, with a jump between them
    int beside[2];   // the neighbour to the right and to the left, or NO_SPOT
    float thickness; // mm
    float freedom;   // the share of the furthest shift, and of the most widening, that the order leaves room for
    SpotKind kind;
    bool pinned;
    bool is_shared; // the bead here is one pass of two, or a thin ramp
    bool continues; // a bead runs from the spot before to this one
} SheetSpot;

typedef struct {
    LIST(SheetSpot) spots;
    double width;      // mm: of a bead
    double wall_inset; // mm by which a steep wall reaches further than one bead
    double stagger;    // mm of unevenness beside a steep wall that is meant, and must be kept
} Sheet;

// Finds the neighbours of the spots that are not steep and, unless that is NULL, `wanted`. Pins any on a second pass.
void find_spots_beside(Arena *scratch, const Sheet *sheet, const bool *wanted);

// Moves the spots that are not pinned toward even spacing and smooth bends. It needs their neighbours, and renews them.
void even_out(Arena *scratch, const Sheet *sheet);

// The width that a bead should have at a spot, in mm.
typedef struct {
    double share;   // for its share of the area
    double pinhole; // to reach the middle of a pinhole beside it; 0 or less if there is none
} Room;

// Returns the room of each spot; a steep one has none.
Room *measure_rooms(Arena *arena, const Sheet *sheet);

static inline bool has_before(const Sheet *sheet, int i) { return sheet->spots.at[i].continues; }
static inline bool has_after(const Sheet *sheet, int i) {
    return i + 1 < sheet->spots.count && sheet->spots.at[i + 1].continues;
}
static inline double flat_dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y; }
static inline Vec3 flat_way(Vec3 from, Vec3 to) { return (Vec3){to.x - from.x, to.y - from.y, 0}; }

static inline Vec3 left_normal(const Sheet *sheet, int i) {
    Vec3 way = flat_way(sheet->spots.at[i - has_before(sheet, i)].at, sheet->spots.at[i + has_after(sheet, i)].at);
    return vec_unit((Vec3){-way.y, way.x, 0});
}

static inline bool may_neighbour(const Sheet *sheet, const SheetSpot *spot, const SheetSpot *other) {
    const double own_arc = 0.9;     // bead widths: nearer along its own line than this, a spot is no neighbour
    const double thicknesses = 1.5; // a bead further above or below lies on another sheet
    return fabs(other->arc - spot->arc) > own_arc * sheet->width &&
           fabs(other->at.z - spot->at.z) <= thicknesses * max(spot->thickness, other->thickness);
}

// A place on a line: `along` of the way from one spot to another.
typedef struct {
    int from, to;
    double along;
    Vec3 at;
} Foot;

// Returns the place nearest to p on the stretches that meet at a spot's neighbour.
static inline Foot foot_beside(const Sheet *sheet, const SheetSpot *spot, int other, Vec3 p) {
    const SheetSpot *spots = sheet->spots.at;
    int before = other - has_before(sheet, other), after = other + has_after(sheet, other);
    int to = flat_dot(flat_way(spots[other].at, p), flat_way(spots[before].at, spots[after].at)) > 0 ? after : before;
    double along =
        may_neighbour(sheet, spot, &spots[to]) ? flat_nearest_on_segment(p, spots[other].at, spots[to].at) : 0;
    return (Foot){other, to, along, vec_mix(spots[other].at, spots[to].at, along)};
}
