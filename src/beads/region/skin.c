// Each point gives way to the nearest stretch that runs against it. Only the stretches concerned get more points.
#include "beads/region/skin.h"

#include "base/sets.h"

// Cosines between two headings. Sides that meet at 60 degrees overlap no more than at any corner; from 37 degrees on
// they give way in full. Fading in between keeps a changing corner from jumping between layers.
static const double AGAINST_FROM = -0.5, AGAINST_FULLY = -0.8;
static const double STEP = 0.5;     // bead widths between the points of a stretch that gives way
static const double ON_LINE = 1e-9; // mm

// Bead widths from one side to the other, by way of the tip. A shallower groove or ridge is detail that the bead
// smooths over, and moving its sides would only make loops.
static const double SHORTEST_FOLD = 3;

typedef enum { ACROSS_AIR = -1, ACROSS_MATERIAL = 1 } Across;

typedef struct {
    Arena *arena;
    const Element *contour;
    Across across;
    Vec3 *headings;   // of each stretch
    IntList *against; // for each stretch, those that it may have to give way to
} Crowding;

// Returns how many mm p lies from a stretch's line, on the side in question.
static double offset_from(const Crowding *crowding, int stretch, Vec3 p) {
    Vec3 away = vec_sub(p, crowding->contour->points[stretch].tip);
    return crowding->across * vec_cross(crowding->headings[stretch], away).z;
}

static void compare_stretches(Crowding *crowding, int i, int j) {
    if (vec_dot(crowding->headings[i], crowding->headings[j]) >= AGAINST_FROM) return;
    const BeadPoint *a = &crowding->contour->points[i], *b = &crowding->contour->points[j];
    double u, v, distance_squared = stretches_approach(a[0].tip, a[1].tip, b[0].tip, b[1].tip, &u, &v);
    if (distance_squared >= square(0.99 * (a->width + b->width) / 2)) return;
    // The two sides of a tip share a point, so points a little further on tell what lies between. Two on one line are a
    // slit.
    double between = offset_from(crowding, j, vec_mix(a[0].tip, a[1].tip, mix(u, 0.5, 0.1))) +
                     offset_from(crowding, i, vec_mix(b[0].tip, b[1].tip, mix(v, 0.5, 0.1)));
    if (between < crowding->across * ON_LINE) return;
    PUSH(crowding->arena, crowding->against[i], j);
    PUSH(crowding->arena, crowding->against[j], i);
}

static void compare_nodes(Crowding *crowding, int a, int b) {
    const Element *contour = crowding->contour;
    if (!(box_flat_distance_squared(&contour->boxes[a], &contour->boxes[b]) < square(2 * contour->half_width))) return;
    if (a < contour->leaves) {
        compare_nodes(crowding, 2 * a, 2 * b);
        compare_nodes(crowding, 2 * a, 2 * b + 1);
        if (a != b) compare_nodes(crowding, 2 * a + 1, 2 * b);
        compare_nodes(crowding, 2 * a + 1, 2 * b + 1);
        return;
    }
    Stretches first = leaf_stretches(contour, a), second = leaf_stretches(contour, b);
    for (int i = first.first; i < first.end; i++)
        for (int j = max_int(second.first, i + 1); j < second.end; j++) compare_stretches(crowding, i, j);
}

static bool is_deep(const Crowding *crowding, int stretch) {
    const Element *contour = crowding->contour;
    const BeadPoint *own = &contour->points[stretch];
    int steps = 1 + (int)((contour->arc[stretch + 1] - contour->arc[stretch]) / (STEP * own->width));
    for (int k = 0; k < crowding->against[stretch].count; k++)
        for (int step = 0, other = crowding->against[stretch].at[k]; step <= steps; step++) {
            const BeadPoint *ends = &contour->points[other];
            Vec3 p = vec_mix(own[0].tip, own[1].tip, (double)step / steps);
            double u = flat_nearest_on_segment(p, ends[0].tip, ends[1].tip);
            double apart = mix(contour->arc[stretch], contour->arc[stretch + 1], (double)step / steps) -
                           mix(contour->arc[other], contour->arc[other + 1], u);
            if (flat_distance(p, vec_mix(ends[0].tip, ends[1].tip, u)) < own->width &&
                fabs(remainder(apart, contour->length)) > SHORTEST_FOLD * own->width)
                return true;
        }
    return false;
}

// Forgets the folds that are nowhere deep, and returns whether any are left.
static bool keep_deep_folds(Crowding *crowding) {
    int count = crowding->contour->count - 1, *folds = sets_new(crowding->arena, count);
    bool *deep = NEW(crowding->arena, bool, count), any = false;
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < crowding->against[i].count; k++) sets_join(folds, i, crowding->against[i].at[k]);
        if (crowding->against[i].count && crowding->against[(i + 1) % count].count)
            sets_join(folds, i, (i + 1) % count);
    }
    for (int i = 0; i < count; i++)
        if (crowding->against[i].count && !deep[sets_find(folds, i)] && is_deep(crowding, i))
            any = deep[sets_find(folds, i)] = true;
    for (int i = 0; i < count; i++)
        if (!deep[sets_find(folds, i)]) crowding->against[i].count = 0;
    return any;
}

// Returns the point as it lies once it has given way, if that takes more than `most` mm, which is then raised.
static void give_way(const Crowding *crowding, int stretch, BeadPoint point, double *most, BeadPoint *moved) {
    for (int k = 0; k < crowding->against[stretch].count; k++) {
        int other = crowding->against[stretch].at[k];
        const BeadPoint *ends = &crowding->contour->points[other];
        BeadPoint near = bead_mix(ends[0], ends[1], flat_nearest_on_segment(point.tip, ends[0].tip, ends[1].tip));
        double cosine = vec_dot(crowding->headings[stretch], crowding->headings[other]);
        double gap = flat_distance(point.tip, near.tip),
               share = (cosine - AGAINST_FROM) / (AGAINST_FULLY - AGAINST_FROM);
        double overlap = min(share, 1) * ((point.width + near.width) / 2 - gap) / 2;
        if (overlap <= *most) continue;
        // Square to the line halfway between the two. At the very tip where they meet, each has its own copy of the
        // point.
        Vec3 along = vec_unit(vec_sub(crowding->headings[stretch], crowding->headings[other]));
        Vec3 away = vec_scale((Vec3){along.y, -along.x, 0}, crowding->across);
        *most = overlap, *moved = point;
        if (crowding->across == ACROSS_MATERIAL) moved->width -= (float)min(overlap, point.width / 2);
        moved->tip = vec_add(point.tip, vec_scale(away, crowding->across == ACROSS_AIR ? overlap : overlap / 2));
    }
}

// A point that a neighbour has moved past would make the line run back.
static void add_moved(Arena *arena, BeadPoints *points, BeadPoint point, Vec3 heading, bool has_moved,
                      bool *last_has_moved) {
    if (points->count > 1 && vec_dot(vec_sub(point.tip, points->at[points->count - 1].tip), heading) < -1e-9 &&
        has_moved != *last_has_moved) {
        if (!has_moved) return;
        points->count--;
    }
    PUSH(arena, *points, point);
    *last_has_moved = has_moved;
}

static BeadPoints moved_points(const Crowding *crowding) {
    const Element *contour = crowding->contour;
    int stretches = contour->count - 1;
    BeadPoints points = {0};
    bool last_has_moved = false;
    for (int i = 0; i < stretches; i++) {
        const BeadPoint *ends = &contour->points[i];
        double length = contour->arc[i + 1] - contour->arc[i];
        int before = (i + stretches - 1) % stretches;
        bool is_concerned = crowding->against[before].count || crowding->against[i].count ||
                            crowding->against[(i + 1) % stretches].count;
        int steps = is_concerned ? 1 + (int)(length / (STEP * ends->width)) : 1;
        for (int k = 0; k < steps; k++) {
            BeadPoint point = bead_mix(ends[0], ends[1], (double)k / steps), moved = point, arriving = point;
            double most = 0, arriving_most = 0;
            give_way(crowding, i, point, &most, &moved);
            if (k == 0) give_way(crowding, before, point, &arriving_most, &arriving);
            if (arriving_most > 0 || (k == 0 && most == 0))
                add_moved(crowding->arena, &points, arriving, crowding->headings[before], arriving_most > 0,
                          &last_has_moved);
            if (most > 0 || k > 0)
                add_moved(crowding->arena, &points, moved, crowding->headings[k || arriving_most > 0 ? i : before],
                          most > 0, &last_has_moved);
        }
    }
    PUSH(crowding->arena, points, points.at[0]);
    return points;
}

static Element share_across(Arena *arena, Arena *scratch, const Element *contour, Across across, double tolerance) {
    Crowding crowding = {scratch, contour, across, NEW(scratch, Vec3, contour->count),
                         NEW(scratch, IntList, contour->count)};
    for (int i = 0; i + 1 < contour->count; i++) {
        Vec3 along = vec_sub(contour->points[i + 1].tip, contour->points[i].tip);
        crowding.headings[i] = vec_unit((Vec3){along.x, along.y, 0});
    }
    compare_nodes(&crowding, 1, 1);
    if (!keep_deep_folds(&crowding)) return *contour;
    BeadPoints points = moved_points(&crowding);
    Element shared = *contour;
    shared.count = simplify_beads(scratch, points.at, points.count, tolerance);
    shared.points = COPY(arena, BeadPoint, points.at, shared.count);
    element_measure(arena, &shared);
    return shared;
}

// A slit that has been widened may come near the far side, so slits go first.
Element share_room(Arena *arena, Arena *scratch, const Element *contour, double tolerance) {
    Element apart = share_across(arena, scratch, contour, ACROSS_AIR, tolerance);
    return share_across(arena, scratch, &apart, ACROSS_MATERIAL, tolerance);
}
