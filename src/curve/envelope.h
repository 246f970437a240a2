// The lowest and the highest level that a point may have, given the levels along some lines in space.
#pragma once

#include "base/arena.h"
#include "curve/limits.h"

// A straight line along which the level is fixed. Lines, not points: points would leave a scallop between each two.
typedef struct {
    Vec3 from, to;
    double from_level, to_level;
} Anchor;

typedef LIST(Anchor) Anchors;

enum { MAX_PACES = 3 };

// Over a step, the level may gain at most the greatest of: up x the step's height + across x its limits_climb.
typedef struct {
    struct {
        double up, across;
    } paces[MAX_PACES];
} Gauge;

// Allows all that the limits allow.
Gauge gauge_full(const Limits *limits);
// Allows a level to depart from z alike in either direction, by `spread` per mm of height. It allows no more than
// limits do whose thickness range holds that spread.
Gauge gauge_even(double spread);

typedef enum { ENVELOPE_LOW, ENVELOPE_HIGH } EnvelopeSide;

typedef struct {
    Limits limits;
    Gauge gauge;
    const Anchor *anchors;
    int anchor_count;
    struct EnvelopeNode *nodes; // a tree over the anchors: the leaves first, and the root last
    int leaves, root;
    double reserve[2][MAX_PACES]; // for each side and pace, the greatest of level - up x z over all anchors
} Envelope;

// The anchors are borrowed. Searches are fastest when neighbours in the list are neighbours in space.
Envelope envelope_new(Arena *arena, const Anchors *anchors, const Limits *limits, Gauge gauge);

// What the last questions to one side of one envelope have shown. It starts as {0}.
typedef struct {
    int anchor;
    bool decides; // if not, none did
    // A bound that no anchor passed at an earlier point. It settles most questions nearby without a search.
    bool has_ceiling;
    double ceiling;
    Vec3 at;
} EnvelopeHint;

// Returns the lowest or the highest level that the anchors allow at p, to within a two-hundredth of a layer, or `known`
// if that is the tighter bound.
double envelope_bound(const Envelope *envelope, EnvelopeSide side, Vec3 p, double known, EnvelopeHint *hint);

// The same for a point just above or below the last. Where an anchor decided there, only its neighbours are asked.
double envelope_bound_beside(const Envelope *envelope, EnvelopeSide side, Vec3 p, double known, EnvelopeHint *hint);
