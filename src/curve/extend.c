// The anchors leave each point a range of levels. Clamping z to that range keeps the limits, but leaves creases where
// the thickness jumps. The mean of fields that keep the limits keeps them too, so the *guide* is the mean of z + shift,
// clamped, over a span of shifts. It has a closed form, meets the anchors, and fades smoothly into flat layers.
//
// The guide uses an even gauge, under which an anchor at its flat level bends nothing. Where the anchors need more
// than that gauge allows, the guide is clamped once more, to the range that the full limits leave.
#include "curve/extend.h"

enum { SLOPE_STEPS = 8, MIN_SLOPE_STEP = 3 }; // shares of the slope limit that the guide may use

static const double MIN_SOFTNESS = 2;    // layers
static const double MET_LAYERS = 0.02;   // how near the guide must come to an anchor's level
static const double SPARE_SPREAD = 1.25; // the last clamp's thickness range, over the rims'

static Anchors list_anchors(Arena *arena, const Outline *outline, const RimLevels *levels) {
    Anchors anchors = {0};
    for (int i = 0; i < outline->samples.count; i++) {
        int next = outline->samples.at[i].next;
        Vec3 from = outline->samples.at[i].at, to = outline->samples.at[next].at;
        from.z = levels->height[i];
        to.z = levels->height[next];
        PUSH(arena, anchors, (Anchor){from, to, levels->level[i], levels->level[next]});
    }
    for (int i = 0; i < outline->held.count; i++) PUSH(arena, anchors, outline->held.at[i]);
    return anchors;
}

// Returns the mean of clamp(shift, lo, hi) over shifts from -softness to softness.
static double soft_clamp(double lo, double hi, double softness) {
    if (lo >= hi) return (lo + hi) / 2;
    double a = clamp(lo, -softness, softness), b = clamp(hi, -softness, softness);
    return (a + b) / 2 * (1 - (b - a) / (2 * softness)) + max(lo - softness, 0) + min(hi + softness, 0);
}

typedef double (*Bound)(const Envelope *envelope, EnvelopeSide side, Vec3 p, double known, EnvelopeHint *hint);

static double guide_at(const Extension *extension, Bound bound, Vec3 p, Hints *hints) {
    double room = min(extension->softness, extension->spread * (p.z - extension->limits.base));
    double lo = bound(&extension->guide, ENVELOPE_LOW, p, p.z - room, &hints->guide[ENVELOPE_LOW]);
    double hi = bound(&extension->guide, ENVELOPE_HIGH, p, p.z + room, &hints->guide[ENVELOPE_HIGH]);
    return p.z + soft_clamp(lo - p.z, hi - p.z, extension->softness);
}

static double level_within(const Extension *extension, Bound bound, Vec3 p, Hints *hints) {
    if (p.z <= extension->limits.base) return p.z;
    double level = guide_at(extension, bound, p, hints);
    if (extension->clamped) {
        level = bound(&extension->full, ENVELOPE_LOW, p, level, &hints->full[ENVELOPE_LOW]);
        level = bound(&extension->full, ENVELOPE_HIGH, p, level, &hints->full[ENVELOPE_HIGH]);
    }
    return clamp(level, limits_lowest(&extension->limits, p.z), limits_highest(&extension->limits, p.z));
}

double level_at(const Extension *extension, Vec3 p, Hints *hints) {
    return level_within(extension, envelope_bound, p, hints);
}

double level_beside(const Extension *extension, Vec3 p, Hints *hints) {
    return level_within(extension, envelope_bound_beside, p, hints);
}

// The full gauge allows all that the even one does, so where the guide's range holds z, the last clamp's does too.
bool may_bend_near(const Extension *extension, Vec3 p, double radius, Hints *hints) {
    double room = extension->softness + (extension->spread + extension->limits.slope) * radius;
    return envelope_bound(&extension->guide, ENVELOPE_LOW, p, p.z - room, &hints->guide[ENVELOPE_LOW]) > p.z - room ||
           envelope_bound(&extension->guide, ENVELOPE_HIGH, p, p.z + room, &hints->guide[ENVELOPE_HIGH]) < p.z + room;
}

static bool guide_misses(const Extension *extension, const Anchors *anchors) {
    Hints hints = {0};
    for (int n = 0; n < anchors->count; n++) {
        const Anchor *anchor = &anchors->at[n];
        if (fabs(level_at(extension, anchor->from, &hints) - anchor->from_level) > MET_LAYERS * extension->limits.layer)
            return true;
    }
    return false;
}

// Gives the guide the gentlest slope at which it meets the anchors, so that layers tilt little across a leaning wall.
// Returns false if it misses them even at the slope limit.
static bool soften_slope(Extension *extension, const Anchors *anchors) {
    for (int step = MIN_SLOPE_STEP; step <= SLOPE_STEPS; step++) {
        extension->guide.limits.slope = extension->limits.slope * step / SLOPE_STEPS;
        if (!guide_misses(extension, anchors)) return true;
    }
    return false;
}

Extension extend_levels(Arena *arena, const Outline *outline, const Limits *limits, const RimLevels *levels,
                        double fade) {
    Anchors anchors = list_anchors(arena, outline, levels);
    double deepest = 0, spread = min(limits->fast - 1, 1 - limits->slow);
    for (int i = 0; i < outline->samples.count; i++) deepest = max(deepest, fabs(levels->level[i] - levels->height[i]));
    // At a rim the guide departs from z by spread x deepest / softness for each mm of height. It is flat from
    // (deepest + softness) / spread below the rim, which must leave as much room as the narrowest range would.
    double ratio = min(spread / levels->spread, spread / levels->min_spread - 1);
    double softness = max(fade * deepest * ratio, MIN_SOFTNESS * limits->layer);
    Extension extension = {.limits = limits_narrowed(limits, max(spread, SPARE_SPREAD * levels->spread)),
                           .guide = envelope_new(arena, &anchors, limits, gauge_even(spread)),
                           .spread = spread,
                           .softness = softness};
    bool clamped = !soften_slope(&extension, &anchors);
    if (clamped) extension.full = envelope_new(arena, &anchors, limits, gauge_full(&extension.limits));
    extension.clamped = clamped;
    return extension;
}
