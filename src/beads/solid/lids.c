// Rings that close a lid hang in the air, but a straight bead of plastic holds between two walls. The bridges run the
// way in which the longest is shortest, and turn on top of the wall.
#include "beads/solid/lids.h"

#include "beads/solid/outlines.h"
#include "shell/parts.h"

enum { DIRECTIONS = 12, TRIAL_LINES = 64 };

static const double LEVEL = 0.999; // the least upward part of the normal of a lid's face

// Lines across an outline, side by side.
typedef struct {
    Vec3 along, aside; // unit vectors
    double lo, hi;     // mm that the outline reaches aside
} Hatching;

static Hatching hatching_at(const Polygon *outline, double angle) {
    Hatching hatching = {{cos(angle), sin(angle), 0}, {-sin(angle), cos(angle), 0}, INFINITY, -INFINITY};
    for (int i = 0; i < outline->count; i++) {
        hatching.lo = min(hatching.lo, vec_dot(outline->points[i], hatching.aside));
        hatching.hi = max(hatching.hi, vec_dot(outline->points[i], hatching.aside));
    }
    return hatching;
}

// Gives the first and the last point at which line `index` of `count` meets the outline, and returns how often it does.
static int cross_outline(const Polygon *outline, const Hatching *hatching, int index, int count, Vec3 ends[2]) {
    double offset = mix(hatching->lo, hatching->hi, (index + 0.5) / count);
    int crossings = 0;
    for (int i = 0, before = outline->count - 1; i < outline->count; before = i++) {
        Vec3 a = outline->points[before], b = outline->points[i];
        double from = vec_dot(a, hatching->aside) - offset, to = vec_dot(b, hatching->aside) - offset;
        if ((from > 0) == (to > 0)) continue;
        Vec3 p = vec_mix(a, b, from / (from - to));
        if (!crossings || vec_dot(p, hatching->along) < vec_dot(ends[0], hatching->along)) ends[0] = p;
        if (!crossings || vec_dot(p, hatching->along) > vec_dot(ends[1], hatching->along)) ends[1] = p;
        crossings++;
    }
    return crossings;
}

// Returns the angle of the best bridges, or NAN if in every direction some would leave the outline.
static double bridge_angle(const Polygon *outline) {
    double shortest = INFINITY, best = NAN;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        Hatching hatching = hatching_at(outline, PI * direction / DIRECTIONS);
        double longest = 0;
        for (int i = 0; i < TRIAL_LINES; i++) {
            Vec3 ends[2];
            bool is_single = cross_outline(outline, &hatching, i, TRIAL_LINES, ends) == 2;
            longest = max(longest, is_single ? flat_distance(ends[0], ends[1]) : INFINITY);
        }
        if (longest < shortest) shortest = longest, best = PI * direction / DIRECTIONS;
    }
    return best;
}

static bool is_bridged(const Mouth *mouth, const Settings *settings) {
    return settings->close_lid && settings->hold_leaning && mouth->top - mouth->bottom < settings->layer_height / 2 &&
           mouth->outline.count == 1 && !isnan(bridge_angle(mouth->outline.at));
}

void leave_out_lids(Arena *scratch, const LayerField *field, const int *parts, const Settings *settings, int *labels) {
    if (!settings->close_lid) return;
    const Shell *shell = &field->shell;
    Mouths *lids = NEW(scratch, Mouths, shell->parts.count);
    for (int i = 0; i < shell->parts.count; i++)
        for (int k = 0; k < shell->parts.at[i].mouths.count && !shell->parts.at[i].by_regions; k++)
            if (is_bridged(&shell->parts.at[i].mouths.at[k], settings))
                PUSH(scratch, lids[i], shell->parts.at[i].mouths.at[k]);
    for (int t = 0; t < field->mesh.triangle_count; t++) {
        Vec3 centre = triangle_centre(&field->mesh, t), normal = vec_unit(triangle_normal(&field->mesh, t));
        for (const Mouth *lid = lids[parts[t]].at; lid < LIST_END(lids[parts[t]]); lid++)
            if (normal.z > LEVEL && centre.z > lid->bottom - ON_BED_MM && centre.z < lid->top + ON_BED_MM &&
                polygons_contain(&lid->outline, centre))
                labels[t] = -1;
    }
}

// Adds the contour's own points on the shorter way from one place on it to another.
static void turn_on_wall(Arena *arena, const Element *contour, Vec3 from, Vec3 to, BeadPoints *points) {
    double start = element_nearest(contour, from, 0).arc;
    double length = remainder(element_nearest(contour, to, 0).arc - start, contour->length);
    int steps = (int)(fabs(length) / contour->half_width);
    for (int i = 1; i < steps; i++) {
        BeadPoint point = points->at[0];
        point.tip = element_at(contour, start + length * i / steps).tip;
        PUSH(arena, *points, point);
    }
}

static void bridge(Arena *arena, Element *contour, double angle, double width) {
    Polygon outline = contour_polygon(arena, contour);
    Hatching hatching = hatching_at(&outline, angle);
    int count = (int)max(1, round((hatching.hi - hatching.lo) / width));
    BeadPoint bead = {.thickness = contour->points->thickness, (float)width, 1, OC_ROLE_FILL};
    BeadPoints points = {0};
    for (int i = 0; i < count; i++) {
        Vec3 ends[2];
        if (cross_outline(&outline, &hatching, i, count, ends) < 2) continue;
        if (points.count) turn_on_wall(arena, contour, points.at[points.count - 1].tip, ends[i % 2], &points);
        for (int k = 0; k < 2; k++) {
            bead.tip = ends[(i + k) % 2];
            PUSH(arena, points, bead);
        }
    }
    if (!points.count) return;
    *contour = (Element){points.at, points.count, contour->layer, .as_drawn = true, .part = contour->part};
    element_measure(arena, contour);
}

void bridge_lids(const Task *task, const Shell *shell, const Settings *settings, Elements *elements) {
    if (!settings->close_lid || !shell->parts.count) return;
    bool *carries = NEW(task->arena, bool, elements->list.count);
    for (int i = 0; i < elements->links.count; i++) carries[elements->links.at[i].lower] = true;
    for (int e = 0; e < elements->list.count; e++) {
        Element *contour = &elements->list.at[e];
        const Mouths *mouths = &shell->parts.at[contour->part].mouths;
        for (int i = 0; i < mouths->count && !carries[e] && contour->closed && !contour->rigid; i++) {
            const Mouth *mouth = &mouths->at[i];
            if (fabs(contour->points->tip.z - mouth->top) > settings->layer_height || !is_bridged(mouth, settings))
                continue;
            Box box = polygon_box(mouth->outline.at);
            if (box_flat_distance_squared(&box, &contour->boxes[1]) <= 0)
                bridge(task->arena, contour, bridge_angle(mouth->outline.at), settings->bead_width);
        }
    }
}
