// Waves too short to buckle one by one act together, as a sheet that is stiff along its crests and soft across them.
// They are found by their inflections, so drawn flutes count as textures do, and a corner is left as it is.
#include "collapse/midline.h"

#include <assert.h>

// In wall widths. A flat strip this wide buckles only at a seventh of its modulus, and clay has yielded by then.
static const double LONGEST_HALF_WAVE = 5;
static const double MIN_SWING = 0.1; // radians; less is the noise of measuring
enum { MIN_HALF_WAVES = 3 };

// A loop is laid out three times, so that its middle lap has neighbours on both sides.
typedef struct {
    Vec3 *points;
    double *arc;
    int count;
} Unrolled;

static void measure_arcs(Arena *arena, Unrolled *line) {
    line->arc = NEW(arena, double, line->count);
    for (int i = 1; i < line->count; i++)
        line->arc[i] = line->arc[i - 1] + flat_distance(line->points[i - 1], line->points[i]);
}

// Interpolates values that are given at the line's points. The search starts from point `near`.
static Vec3 value_at(const Unrolled *line, const Vec3 *values, double arc, int near) {
    int i = min_int(near, line->count - 2);
    while (i > 0 && line->arc[i] > arc) i--;
    while (i < line->count - 2 && line->arc[i + 1] < arc) i++;
    double length = line->arc[i + 1] - line->arc[i];
    return vec_mix(values[i], values[i + 1], length > 0 ? (arc - line->arc[i]) / length : 0);
}

static double room_around(const Unrolled *line, int i) {
    return min(line->arc[i], line->arc[line->count - 1] - line->arc[i]);
}

static double turn_between(Vec3 a, Vec3 b) { return atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y); }

static Vec3 direction_at(const Unrolled *line, int i) {
    return vec_sub(line->points[min_int(i + 2, line->count - 1)], line->points[max_int(i - 2, 0)]);
}

// Returns the points at which the heading stops turning one way, and turns back by MIN_SWING or more.
static IntList find_inflections(Arena *arena, const Unrolled *line) {
    IntList inflections = {0};
    double beyond = 0, way = 1; // how far the heading has turned since `extreme`; the way that it was turning
    for (int i = 1, extreme = 0; i < line->count; i++) {
        beyond += turn_between(direction_at(line, i - 1), direction_at(line, i));
        if (beyond * way < -MIN_SWING) {
            PUSH(arena, inflections, extreme);
            way = -way;
        }
        if (beyond * way >= 0) extreme = i, beyond = 0;
    }
    return inflections;
}

// Returns for each point the length of the wave that it lies in, or 0. Returns NULL where there are no waves at all.
static double *find_waves(Arena *arena, const Unrolled *line, double width) {
    IntList turns = find_inflections(arena, line);
    double *lengths = NULL;
    for (int first = 0, last; first < turns.count; first = last + 1) {
        for (last = first; last + 1 < turns.count; last++)
            if (line->arc[turns.at[last + 1]] - line->arc[turns.at[last]] > LONGEST_HALF_WAVE * width) break;
        if (last - first < MIN_HALF_WAVES) continue;
        if (!lengths) lengths = NEW(arena, double, line->count);
        for (int k = first; k < last; k++) {
            int from = min_int(max_int(k - 1, first), last - 2), to = from + (from + 4 <= last ? 4 : 2);
            double length = (line->arc[turns.at[to]] - line->arc[turns.at[from]]) * 2 / (to - from);
            // The waves run on to an end of the line that is near.
            bool to_start = k == first && line->arc[turns.at[k]] < length;
            bool to_end = k == last - 1 && line->arc[line->count - 1] - line->arc[turns.at[last]] < length;
            for (int i = to_start ? 0 : turns.at[k]; i < (to_end ? line->count : turns.at[k + 1] + 1); i++)
                lengths[i] = length;
        }
    }
    return lengths;
}

// Returns the mean of the values over one wave around each point.
static Vec3 *mean_over_waves(Arena *arena, const Unrolled *line, const double *lengths, const Vec3 *values) {
    Vec3 *sums = NEW(arena, Vec3, line->count), *means = COPY(arena, Vec3, values, line->count);
    for (int i = 1; i < line->count; i++)
        sums[i] =
            vec_add(sums[i - 1], vec_scale(vec_mix(values[i - 1], values[i], 0.5), line->arc[i] - line->arc[i - 1]));
    for (int i = 0; i < line->count; i++) {
        double length = lengths[i], all = line->arc[line->count - 1];
        if (length <= 0) continue;
        // Near an end, the mean of the last whole wave is carried on straight.
        double from = clamp(line->arc[i] - length / 2, 0, all - length), beyond = line->arc[i] - from - length / 2;
        Vec3 sum = vec_sub(value_at(line, sums, from + length, i), value_at(line, sums, from, i));
        Vec3 chord = vec_sub(value_at(line, values, from + length, i), value_at(line, values, from, i));
        means[i] = vec_scale(vec_add(sum, vec_scale(chord, beyond)), 1 / length);
    }
    return means;
}

// A mean draws a curve inward, so the mean of what it took away is put back.
static Unrolled smooth_waves(Arena *arena, const Unrolled *line, double width) {
    const double *lengths = find_waves(arena, line, width);
    if (!lengths) return *line;
    Unrolled smooth = {mean_over_waves(arena, line, lengths, line->points), NULL, line->count};
    const Vec3 *twice = mean_over_waves(arena, line, lengths, smooth.points);
    for (int i = 0; i < line->count; i++) smooth.points[i] = vec_mix(twice[i], smooth.points[i], 2);
    measure_arcs(arena, &smooth);
    return smooth;
}

// Over chords as long as the wall is wide: the wall does not feel finer bends, such as a model's facets.
static double curvature_at(const Unrolled *line, int i, double width) {
    double chord = min(width, room_around(line, i));
    if (chord < width / 2) return 0;
    Vec3 behind = value_at(line, line->points, line->arc[i] - chord, i);
    Vec3 ahead = value_at(line, line->points, line->arc[i] + chord, i);
    return fabs(turn_between(vec_sub(line->points[i], behind), vec_sub(ahead, line->points[i]))) / chord;
}

static void add_stretch(WallProfile *total, const Unrolled *line, const Unrolled *smooth, int i, double width) {
    Vec3 away = vec_sub(line->points[i], smooth->points[i]);
    double wave = square(vec_cross(vec_unit(direction_at(smooth, i)), away).z), cubed = width * square(width);
    profile_add(total, &(WallProfile){0, width, cubed / 12 + width * wave, 12 / cubed, 0},
                line->arc[i] - line->arc[i - 1]);
    profile_add(total, &(WallProfile){.width = width, .wave = wave}, smooth->arc[i] - smooth->arc[i - 1]);
}

Midline find_midline(Arena *arena, const WallLine *wall) {
    int count = wall->points.count, first = wall->closed ? count : 0;
    assert(count >= 2);
    Unrolled line = {.count = wall->closed ? 3 * count : count};
    line.points = NEW(arena, Vec3, line.count);
    double width = 0;
    for (int i = 0; i < line.count; i++) line.points[i] = wall->points.at[i % count].at;
    for (int i = 0; i < count; i++) width += wall->points.at[i].width / count;
    measure_arcs(arena, &line);
    Unrolled smooth = smooth_waves(arena, &line, width);

    Midline midline = {NEW(arena, MidlinePoint, count + 1), count + wall->closed};
    WallProfile total = {0};
    for (int i = 0; i < midline.count; i++) {
        WallPoint point = wall->points.at[i % count];
        if (i) add_stretch(&total, &line, &smooth, first + i, point.width);
        point.at = smooth.points[first + i];
        midline.points[i] = (MidlinePoint){point, smooth.arc[first + i] - smooth.arc[first],
                                           curvature_at(&smooth, first + i, point.width), total};
    }
    return midline;
}
