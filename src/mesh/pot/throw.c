// Sweeps a pot's section up its profile. The profile is a monotone cubic (Fritsch and Butland, 1984), which never
// bulges past a handle: so the widest handle gives the pot's width.
#include "mesh/pot/pot.h"

// Fine enough that facets stay under a twentieth of a mm on a pot of 200 mm, and coarse enough to follow a drag.
enum { MIN_COLUMNS = 160, COLUMNS_PER_WAVE = 24, MIN_ROWS = 64, MAX_QUADS = 200000 };
static const double CORNER_STEP_DEGREES = 6, TWIST_STEP_DEGREES = 2;
static const double RIM_ZONE = 1.5; // times rim_depth: the height over which rows bend to follow the rim

static double chord_slope(const PotHandle *from) {
    return (from[1].radius - from->radius) / (from[1].height - from->height);
}

// `chord` is the slope of the span that asks.
static double slope_at(const Pot *pot, int index, double chord) {
    const PotHandle *handle = &pot->handles.at[index];
    if (index == 0 || index == pot->handles.count - 1 || handle->is_corner) return chord;
    double below = chord_slope(handle - 1), above = chord_slope(handle);
    if (below * above <= 0) return 0;
    double rise_below = handle->height - handle[-1].height, rise_above = handle[1].height - handle->height;
    double weight_below = 2 * rise_above + rise_below, weight_above = rise_above + 2 * rise_below;
    return (weight_below + weight_above) / (weight_below / below + weight_above / above);
}

static double radius_at(const Pot *pot, double height) {
    int span = 0;
    while (span + 2 < pot->handles.count && pot->handles.at[span + 1].height < height) span++;
    const PotHandle *from = &pot->handles.at[span];
    double rise = from[1].height - from->height, t = (height - from->height) / rise, chord = chord_slope(from);
    double bend = (slope_at(pot, span, chord) - chord) * (1 - t) - (slope_at(pot, span + 1, chord) - chord) * t;
    return mix(from->radius, from[1].radius, t) + rise * t * (1 - t) * bend;
}

// Replaces each corner by a parabola. The result starts in the middle of the first corner.
static Points rounded(Arena *arena, const Polygon *section, double share) {
    Points points = {0};
    int start = 0;
    for (int i = 0, n = section->count; i < n; i++) {
        Vec3 corner = section->points[i], before = section->points[(i + n - 1) % n],
             after = section->points[(i + 1) % n];
        Vec3 in = vec_sub(corner, before), out = vec_sub(after, corner);
        double turn = degrees(fabs(atan2(vec_cross(in, out).z, vec_dot(in, out))));
        int steps = share > 0 ? 2 * (int)(turn / CORNER_STEP_DEGREES / 2) : 0;
        if (i == 0) start = steps / 2;
        if (!steps) PUSH(arena, points, corner);
        Vec3 from = vec_mix(corner, before, share / 2), to = vec_mix(corner, after, share / 2);
        for (int step = 0; steps && step <= steps; step++) {
            double t = (double)step / steps;
            PUSH(arena, points, vec_mix(vec_mix(from, corner, t), vec_mix(corner, to, t), t));
        }
    }
    Points turned = {0};
    for (int i = 0; i < points.count; i++) PUSH(arena, turned, points.at[(start + i) % points.count]);
    return turned;
}

// Returns the section with its lobes, its farthest point at radius 1. Each z is the share of the way around.
static Points columns_of(Arena *arena, const Pot *pot) {
    Points corners = rounded(arena, &pot->section, pot->rounding / 100), columns = {0};
    double length = polygon_length(&(Polygon){corners.at, corners.count}), arc = 0, farthest = 0;
    double step = length / max(MIN_COLUMNS, COLUMNS_PER_WAVE * max(pot->lobes, pot->rim_waves));
    for (int i = 0; i < corners.count; i++) {
        Vec3 from = corners.at[i], to = corners.at[(i + 1) % corners.count];
        double side = flat_distance(from, to);
        for (int part = 0, parts = (int)ceil(side / step - 1e-6); part < parts; part++) {
            double around = (arc + side * part / parts) / length;
            double inset = pot->lobe_depth / 100 * square(sin(PI * pot->lobes * around));
            Vec3 p = vec_scale(vec_mix(from, to, (double)part / parts), 1 - inset);
            farthest = max(farthest, vec_length(p));
            PUSH(arena, columns, (Vec3){p.x, p.y, around});
        }
        arc += side;
    }
    for (Vec3 *p = columns.at; p < LIST_END(columns); p++) *p = (Vec3){p->x / farthest, p->y / farthest, p->z};
    return columns;
}

typedef LIST(double) RowHeights;

// Each handle has a row, and the others are spread by length along the profile.
static RowHeights rows_of(Arena *arena, const Pot *pot, int columns) {
    const PotHandle *first = pot->handles.at, *last = first + pot->handles.count - 1;
    double length = 0, wanted = min(max(MIN_ROWS, fabs(pot->twist) / TWIST_STEP_DEGREES), (double)MAX_QUADS / columns);
    for (const PotHandle *from = first; from < last; from++)
        length += hypot(from[1].radius - from->radius, from[1].height - from->height);
    RowHeights rows = {0};
    for (const PotHandle *from = first; from < last; from++) {
        double span = hypot(from[1].radius - from->radius, from[1].height - from->height);
        int parts = (int)max(4, ceil(wanted * span / length));
        for (int part = 0; part < parts; part++)
            PUSH(arena, rows, mix(from->height, from[1].height, (double)part / parts));
    }
    PUSH(arena, rows, last->height);
    return rows;
}

static Vec3 wall_point(const Pot *pot, Vec3 column, double height) {
    double foot = pot->handles.at[0].height, rim = pot->handles.at[pot->handles.count - 1].height;
    double in_zone = pot->rim_depth > 0 ? max(0, 1 - (rim - height) / (RIM_ZONE * pot->rim_depth)) : 0;
    height -= in_zone * pot->rim_depth * square(sin(PI * pot->rim_waves * column.z));
    double radius = radius_at(pot, height), angle = radians(pot->twist) * (height - foot) / (rim - foot);
    double cosine = radius * cos(angle), sine = radius * sin(angle);
    return (Vec3){cosine * column.x - sine * column.y, sine * column.x + cosine * column.y, height - foot};
}

static oc_status add_triangle(const Task *task, Soup *soup, int a, int b, int c) {
    const int corners[] = {a, b, c};
    for (int k = 0; k < 3; k++) TRY(soup_add_corner(task, soup, corners[k], soup->vertices.count));
    return soup_end_face(task, soup);
}

oc_status throw_pot(const Task *task, const Pot *pot, Soup *soup) {
    Points columns = columns_of(task->arena, pot);
    RowHeights rows = rows_of(task->arena, pot, columns.count);
    if ((double)rows.count * columns.count > 2 * MAX_QUADS)
        return FAIL(task, OC_ERROR_LIMIT,
                    "the pot's outline has too many corners for so many handles; simplify it, or set rounding = 0");
    for (int row = 0; row < rows.count; row++)
        for (int i = 0; i < columns.count; i++)
            TRY(soup_add_vertex(task, soup, wall_point(pot, columns.at[i], rows.at[row])));
    for (int a = 0, n = columns.count; a < (rows.count - 1) * n; a++) {
        int b = a % n == n - 1 ? a + 1 - n : a + 1;
        // The diagonal leans against the twist, which makes it the shorter one.
        TRY(add_triangle(task, soup, a, b, pot->twist > 0 ? a + n : b + n));
        TRY(add_triangle(task, soup, pot->twist > 0 ? b : a, b + n, a + n));
    }
    return OC_OK;
}
