// Finds the detours by their role: all but the outer bead is fill or base.
#include "path/face.h"

// Bead widths. Inner beads that rejoin the face further off, as along a partition, are part of the lap.
static const double WIDEST_JOINT = 2;
// Bead widths. A shorter run is only a bridge from one outer bead to another.
static const double SHORTEST_DETOUR = 3;
static const double SAME_ARC = 1e-6; // mm
enum { SAMPLES = 24 };

OuterFace face_of(Arena *arena, const Element *contour, double bead_width) {
    OuterFace face = {*contour, contour, .main = -1};
    const BeadPoint *points = contour->points;
    if (points[0].role != OC_ROLE_WALL) return face;
    BeadPoints lap = {0};
    double skipped = 0;
    for (int i = 0, end, copied = 0; i < contour->count; i = max_int(end, i + 1)) {
        for (end = i; end + 1 < contour->count && points[end].role != OC_ROLE_WALL;) end++;
        double length = contour->arc[end] - contour->arc[i];
        bool is_detour = length > SHORTEST_DETOUR * bead_width &&
                         flat_distance(points[i].tip, points[end].tip) < WIDEST_JOINT * bead_width;
        if (!is_detour && (i + 1 < contour->count || face.main < 0)) continue;
        for (; copied <= i; copied++) PUSH(arena, lap, points[copied]);
        if (!is_detour) break;
        // The stretch across the joint is like the bead before it, for the turn above to blend with.
        lap.at[lap.count - 1] = points[i - 1], lap.at[lap.count - 1].tip = points[i].tip;
        double gap = flat_distance(points[i].tip, points[end].tip), leaves = contour->arc[i] - skipped;
        face.main = face.detours.count;
        PUSH(arena, face.detours, (Detour){leaves, leaves + gap, contour->arc[i], contour->arc[end]});
        skipped += length - gap, copied = end;
    }
    if (face.main < 0) return face;
    face.lap.points = lap.at, face.lap.count = lap.count;
    element_measure(arena, &face.lap);
    return face;
}

static int detour_at(const OuterFace *face, double whole_arc) {
    for (int i = 0; i < face->detours.count; i++)
        if (whole_arc > face->detours.at[i].from && whole_arc < face->detours.at[i].to) return i;
    return -1;
}

bool share_joint(const OuterFace *lower, int below, const OuterFace *upper, int above) {
    Vec3 joint = element_at(&lower->lap, lower->detours.at[below].leaves).tip;
    double apart =
        arc_between(&upper->lap, element_nearest(&upper->lap, joint, 0).arc, upper->detours.at[above].leaves);
    return fabs(apart) < JOINT_REACH * upper->lap.length;
}

bool detours_line_up(const OuterFace *lower, const OuterFace *upper) {
    int misplaced = 0;
    for (int sample = 0; sample < SAMPLES && lower->main >= 0; sample++) {
        double arc = (sample + 0.5) / SAMPLES * upper->whole->length;
        int above = detour_at(upper, arc);
        if (above < 0) continue;
        int below = detour_at(lower, element_nearest(lower->whole, element_at(upper->whole, arc).tip, 0).arc);
        misplaced += below >= 0 && !share_joint(lower, below, upper, above);
    }
    return misplaced <= 1;
}

double face_whole_arc(const OuterFace *face, double lap_arc) {
    if (face->main < 0) return lap_arc;
    lap_arc -= face->lap.length * floor(lap_arc / face->lap.length);
    int passed = 0;
    for (int end = face->detours.count; passed < end;) {
        int middle = (passed + end) / 2;
        if (face->detours.at[middle].returns <= lap_arc)
            passed = middle + 1;
        else
            end = middle;
    }
    return passed ? lap_arc - face->detours.at[passed - 1].returns + face->detours.at[passed - 1].to : lap_arc;
}

double face_lap_arc(const OuterFace *face, double whole_arc) {
    if (face->main < 0 || isnan(whole_arc)) return whole_arc;
    return element_nearest(&face->lap, element_at(face->whole, whole_arc).tip, 0).arc;
}

double detour_distance(const OuterFace *face, int detour, double arc, int direction) {
    const Detour *own = &face->detours.at[detour];
    double to_end = direction * ((direction > 0 ? own->returns : own->leaves) - arc) - SAME_ARC;
    return to_end - face->lap.length * floor(to_end / face->lap.length) + SAME_ARC - (own->returns - own->leaves);
}

int next_detour(const OuterFace *face, double arc, int direction) {
    int next = -1;
    double nearest = INFINITY;
    for (int i = 0; i < face->detours.count; i++) {
        double distance = detour_distance(face, i, arc, direction);
        if (distance < nearest) nearest = distance, next = i;
    }
    return next;
}

void trace_detour(Pen *pen, const OuterFace *face, int detour, int direction, double drop, double share) {
    const Detour *own = &face->detours.at[detour];
    // The ends lie just inside, since the width changes at once where a bridge meets the face.
    double from = own->from + SAME_ARC, to = own->to - SAME_ARC;
    Walk walk = walk_new(face->whole, direction > 0 ? from : to, direction > 0 ? to : from, INFINITY);
    for (BeadPoint start = walk.point; walk_step(&walk); start = walk.point) {
        BeadPoint bead = walk.point;
        bead.tip.z -= drop * bead.thickness;
        bead.width = (start.width + bead.width) / 2;
        double thickness = min(share * (start.thickness + bead.thickness) / 2, pen->settings->max_layer_height);
        pen_draw(pen, bead, thickness, walk.arc);
    }
}
