// Douglas and Peucker's simplification, applied to a bead's size as well as its place.
#include "layers/element.h"

// How far a dropped point may differ from the line that replaces it.
static const double HEIGHT_SHARE = 0.04; // of the thickness: the next layer's gap changes by as much
static const double SIZE_SHARE = 0.03;   // of the thickness, or of the width
static const double LEAN_DIFFERENCE = 0.2;

enum { LONG_SPAN = 24 }; // points

typedef struct {
    const BeadPoint *points;
    double tolerance, per_aside; // mm; and one over its square
    bool is_even;                // no point can depart from a span in its height, its size or its role
} BeadLine;

static bool runs_evenly(const BeadPoint *points, int count, double tolerance) {
    const BeadPoint *first = points;
    double leeway = min(tolerance, HEIGHT_SHARE * first->thickness) / 4;
    for (const BeadPoint *p = points; p < points + count; p++)
        if (p->thickness != first->thickness || p->width != first->width || p->role != first->role ||
            !(fabs(p->tip.z - first->tip.z) <= leeway))
            return false;
    return true;
}

// Of every `stride`th point among those tried, returns the one that departs most from the span's line, or -1 if all
// are within the limits. It is inlined, so that the loop for even lines does without the rest.
__attribute__((always_inline)) static inline int worst_among(const BeadLine *line, bool is_even, Stretches span,
                                                             Stretches tried, int stride) {
    const BeadPoint *a = line->points + span.first, *b = line->points + span.end;
    double dx = b->tip.x - a->tip.x, dy = b->tip.y - a->tip.y, length_squared = dx * dx + dy * dy;
    double per_length = length_squared > 0 ? 1 / length_squared : 0;
    double thickness = max(min(a->thickness, b->thickness), 1e-6);
    double per_height = 1 / max(min(line->tolerance, HEIGHT_SHARE * thickness), 1e-9);
    double per_thickness = 1 / (SIZE_SHARE * thickness), per_width = 1 / (SIZE_SHARE * max(a->width, 1e-6));
    double worst = 1;
    int found = -1;
    for (int i = tried.first; i < tried.end; i += stride) {
        const BeadPoint *p = line->points + i;
        double x = p->tip.x - a->tip.x, y = p->tip.y - a->tip.y, u = clamp((x * dx + y * dy) * per_length, 0, 1);
        double aside = (square(x - u * dx) + square(y - u * dy)) * line->per_aside;
        double error = max(aside, square((p->lean - mix(a->lean, b->lean, u)) * (1 / LEAN_DIFFERENCE)));
        if (!is_even) {
            double height = square((p->tip.z - mix(a->tip.z, b->tip.z, u)) * per_height);
            double size = max(square((p->thickness - mix(a->thickness, b->thickness, u)) * per_thickness),
                              square((p->width - mix(a->width, b->width, u)) * per_width));
            error = max(error, max(height, size));
            if (p->role != a->role) return i;
        }
        if (error > worst) worst = error, found = i;
    }
    return found;
}

static int find_worst(const BeadLine *line, Stretches span, Stretches tried, int stride) {
    return line->is_even ? worst_among(line, true, span, tried, stride) : worst_among(line, false, span, tried, stride);
}

// Any point past the limits may divide a span. So a long one is sampled, and searched only around its worst sample,
// which finds a corner as well. No span is accepted until all its points have been tried.
static int worst_between(const BeadLine *line, Stretches span) {
    Stretches tried = {span.first + 1, span.end};
    if (tried.first == tried.end) return -1;
    if (span.end - span.first > LONG_SPAN) {
        int stride = (int)sqrt((span.end - span.first) / 2.0);
        int sample = find_worst(line, span, (Stretches){span.first + stride, span.end}, stride);
        if (sample >= 0) tried = (Stretches){sample - stride + 1, min_int(sample + stride, span.end)};
    }
    return find_worst(line, span, tried, 1);
}

int simplify_beads(Arena *scratch, BeadPoint *points, int count, double tolerance) {
    if (count < 3) return count;
    const BeadLine line = {points, tolerance, 1 / max(square(tolerance), 1e-18), runs_evenly(points, count, tolerance)};
    IntList ends = {0}; // of the spans still to do, the nearest last
    PUSH(scratch, ends, count - 1);
    int kept = 1;
    for (int first = 0; ends.count > 0;) {
        int end = ends.at[ends.count - 1], worst = worst_between(&line, (Stretches){first, end});
        if (worst >= 0) {
            PUSH(scratch, ends, worst);
            continue;
        }
        points[kept++] = points[end];
        first = end;
        ends.count--;
    }
    return kept;
}
