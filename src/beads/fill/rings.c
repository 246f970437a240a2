// Rings are isolines of depth. Where opposite rings meet along a ridge they would leave a gap, or double up, so there
// the field is raised to make one thin ring that cuts the gap in thirds.
#include "beads/fill/rings.h"

#include "geometry/isolines.h"

// The range of the fitted spacing, in bead widths.
static const double CLOSEST_SPACING = 0.8, WIDEST_SPACING = 1.12;
// Within several rings a ridge may keep a wider gap, since relaxing shares it out among them.
static const double GAP_PER_RING = 0.25, WIDEST_INNER_GAP = 1.8;
static const double BAND_UNEVENNESS = 1.25, WIDEST_BAND_SPACING = 1.2;
// A ridge lies between two nodes when the ways to their boundary segments part by an angle with a cosine below this.
static const double RIDGE_COSINE = -0.4;
static const double THINNEST_RING_CELLS = 0.8; // from its middle; a thinner one would break up on the distances
static const double SHORTEST_RING = 0.9;       // spacings
// Nodes to a ring's spacing. A large region takes fewer, to save time.
static const double FINE_NODES = 4, COARSE_NODES = 2.5;
static const double PLENTY_OF_NODES = 1e5, MAX_NODES = 1e8;
static const double MARGIN_SPACINGS = 1.5;
enum { FEWEST_RING_POINTS = 6, SIMPLIFIED_AT_ONCE = 128 };

typedef struct {
    const DistanceField *distances;
    double width, spacing, stagger; // mm
    bool is_band;
    double *values; // for each node: ring n, counted from 1, is the isoline at n - 1/2
} RingLevels;

DistanceField ring_distances_new(Arena *arena, Box box, double spacing) {
    double margin = MARGIN_SPACINGS * spacing;
    double width = box_size(box).x + 2 * margin, depth = box_size(box).y + 2 * margin;
    double cell = clamp(sqrt(width * depth / PLENTY_OF_NODES), spacing / FINE_NODES, spacing / COARSE_NODES);
    if (!(width * depth / square(cell) < MAX_NODES)) arena_escape(arena, OC_ERROR_MEMORY);
    return distance_field_new(arena, (Vec3){box.lo.x - margin, box.lo.y - margin, 0}, cell, (int)(width / cell) + 2,
                              (int)(depth / cell) + 2, false);
}

// The innermost ring should lie half a spacing from the deepest point, and so one spacing from its own far side.
static double fit_spacing(double depth, double width) {
    double count = max(round(depth / width - 0.5), ceil(depth / (WIDEST_SPACING * width) - 0.5));
    return clamp(depth / (max(count, 1) + 0.5), CLOSEST_SPACING * width, WIDEST_SPACING * width);
}

static double ring_at_depth(const RingLevels *spaced, double depth) {
    return (depth + spaced->stagger) / spaced->spacing;
}

// Ring 0 is the border.
static double depth_of_ring(const RingLevels *spaced, double ring) {
    return max(0, ring * spaced->spacing - spaced->stagger);
}

static void raise_ridge(const RingLevels *spaced, Vec3 ridge, double depth) {
    const DistanceField *distances = spaced->distances;
    double clear = depth - WIDEST_GAP * spaced->width / 2, before = floor(ring_at_depth(spaced, clear));
    if (clear < 0) return;
    double widest = min(WIDEST_GAP + GAP_PER_RING * before, WIDEST_INNER_GAP) * spaced->width;
    if (2 * (depth - depth_of_ring(spaced, before)) < widest && depth < depth_of_ring(spaced, before + 1)) return;
    double radius = max((depth - depth_of_ring(spaced, before)) / 3, THINNEST_RING_CELLS * distances->cell);
    int reach = (int)(radius / distances->cell) + 2;
    int column = (int)round((ridge.x - distances->x) / distances->cell);
    int row = (int)round((ridge.y - distances->y) / distances->cell);
    for (int y = max_int(row - reach, 1); y <= min_int(row + reach, distances->rows - 2); y++)
        for (int x = max_int(column - reach, 1); x <= min_int(column + reach, distances->columns - 2); x++) {
            int node = y * distances->columns + x;
            double beyond = flat_distance(distance_field_point(distances, node), ridge) - radius;
            if (beyond < distances->cell)
                spaced->values[node] = max(spaced->values[node], before + 0.5 - beyond / (2 * radius));
        }
}

static void find_ridge(const RingLevels *spaced, int node, int other) {
    const DistanceField *distances = spaced->distances;
    if (!distances->inside[other] || distances->segment[node] == distances->segment[other]) return;
    const BoundarySegment *a = &distances->boundary.at[distances->segment[node]],
                          *b = &distances->boundary.at[distances->segment[other]];
    Vec3 p = distance_field_point(distances, node), q = distance_field_point(distances, other);
    Vec3 from_a = vec_sub(p, segment_foot(a, p)), from_b = vec_sub(q, segment_foot(b, q));
    from_a.z = from_b.z = 0;
    double dot = vec_dot(from_a, from_b);
    if (dot >= 0 || dot > RIDGE_COSINE * vec_length(from_a) * vec_length(from_b)) return;
    double lead = segment_depth(b, p) - distances->depth[node], lag = segment_depth(a, q) - distances->depth[other];
    Vec3 ridge = vec_mix(p, q, lead + lag > 0 ? clamp(lead / (lead + lag), 0, 1) : 0.5);
    raise_ridge(spaced, ridge, min(segment_depth(a, ridge), segment_depth(b, ridge)));
}

static void set_values(const RingLevels *spaced) {
    const DistanceField *distances = spaced->distances;
    int size = distance_field_size(distances), columns = distances->columns;
    double min_ridge = WIDEST_GAP * spaced->width / 2 - distances->cell;
    for (int node = 0; node < size; node++) spaced->values[node] = ring_at_depth(spaced, distances->depth[node]) - 0.5;
    for (int node = 0; node + columns + 1 < size; node++) {
        if (!distances->inside[node] || distances->depth[node] < min_ridge) continue;
        find_ridge(spaced, node, node + 1);
        for (int k = -1; k <= 1; k++) find_ridge(spaced, node, node + columns + k);
    }
}

// Finds the borders that are nearest to some bare node, and returns whether they are just two.
static bool has_two_borders(const RingLevels *spaced, int borders[2]) {
    const DistanceField *distances = spaced->distances;
    int count = 0;
    for (int node = 0; node < distance_field_size(distances); node++) {
        if (!distances->inside[node] || distances->depth[node] < BARE_DEPTH * spaced->width) continue;
        int border = distances->boundary.at[distances->segment[node]].border;
        if ((count > 0 && border == borders[0]) || (count > 1 && border == borders[1])) continue;
        if (count == 2) return false;
        borders[count++] = border;
    }
    return count == 2;
}

static const double *depth_from(Arena *arena, const DistanceField *distances, int border) {
    DistanceField own = *distances;
    own.boundary.at = NULL, own.boundary.count = own.boundary.capacity = 0;
    own.segment = NULL, own.depth = NULL;
    for (int i = 0; i < distances->boundary.count; i++)
        if (distances->boundary.at[i].border == border) PUSH(arena, own.boundary, distances->boundary.at[i]);
    distance_field_measure(arena, &own);
    return own.depth;
}

// A band of nearly even width, such as a ledge or a ring, is shared out between its two borders. So it can hold an odd
// number of rings, and has no ridge. Returns whether the region is such a band.
static bool set_band_values(Arena *arena, RingLevels *spaced) {
    const DistanceField *distances = spaced->distances;
    int borders[2], size = distance_field_size(distances);
    if (!has_two_borders(spaced, borders)) return false;
    const double *from = depth_from(arena, distances, borders[0]), *to = depth_from(arena, distances, borders[1]);
    double narrowest = INFINITY, widest = 0;
    for (int node = 0; node < size; node++)
        if (distances->inside[node] && distances->depth[node] > BARE_DEPTH * spaced->width / 2)
            narrowest = min(narrowest, from[node] + to[node]), widest = max(widest, from[node] + to[node]);
    if (widest > BAND_UNEVENNESS * narrowest || widest < WIDEST_GAP * spaced->width) return false;
    double middle = (narrowest + widest) / 2 / spaced->width;
    double gaps = max(round(middle), ceil(widest / spaced->width / WIDEST_BAND_SPACING));
    double shift = spaced->stagger * gaps / (middle * spaced->width);
    for (int node = 0; node < size; node++) {
        // An outside node knows only the border beside it.
        double share = from[node] / (from[node] + to[node] + 1e-9);
        if (!distances->inside[node]) share = to[node] == 0 ? from[node] / widest : 1 - to[node] / widest;
        spaced->values[node] = clamp(share * gaps + shift, 0, gaps - 0.01) - 0.5;
    }
    spaced->spacing = middle * spaced->width / gaps;
    return true;
}

static bool is_crossed(const RingLevels *spaced, int node) {
    const bool *inside = spaced->distances->inside + node, *above = inside + spaced->distances->columns;
    if (spaced->is_band && !(inside[0] || inside[1] || above[0] || above[1])) return false;
    const double *low = spaced->values + node, *high = low + spaced->distances->columns;
    double top = max(max(low[0], low[1]), max(high[0], high[1]));
    return top > 0.5 && ceil(top - 0.5) != ceil(min(min(low[0], low[1]), min(high[0], high[1])) - 0.5);
}

static void join_edges(Mesh *mesh, int a, int b) { mesh->across[a] = b, mesh->across[b] = a; }

// Returns two triangles for each cell that a ring crosses. A cell's six edges run: bottom, right, diagonal; diagonal,
// top, left.
static Mesh crossed_cells(Arena *arena, const RingLevels *spaced) {
    const DistanceField *distances = spaced->distances;
    int size = distance_field_size(distances), columns = distances->columns;
    IntList cells = {0};
    for (int row = 0; row + 1 < distances->rows; row++)
        for (int node = row * columns; node + 1 < (row + 1) * columns; node++)
            if (is_crossed(spaced, node)) PUSH(arena, cells, node);
    Mesh mesh = {NEW(arena, Vec3, size), NEW(arena, int, 6 * cells.count), NEW(arena, int, 6 * cells.count), size,
                 2 * cells.count};
    for (int i = 0, below = 0; i < cells.count; i++) {
        int node = cells.at[i];
        int corners[6] = {node, node + 1, node + columns + 1, node, node + columns + 1, node + columns};
        for (int k = 0; k < 6; k++) {
            mesh.corners[6 * i + k] = corners[k];
            mesh.across[6 * i + k] = -1;
            mesh.vertices[corners[k]] = distance_field_point(distances, corners[k]);
        }
        join_edges(&mesh, 6 * i + 2, 6 * i + 3);
        if (i > 0 && cells.at[i - 1] == node - 1) join_edges(&mesh, 6 * i + 5, 6 * (i - 1) + 1);
        while (cells.at[below] < node - columns) below++;
        if (cells.at[below] == node - columns) join_edges(&mesh, 6 * i, 6 * below + 4);
    }
    return mesh;
}

static double isoline_length(const Isoline *line) {
    double length = 0;
    for (int i = 0; i < line->count; i++)
        length += flat_distance(line->points[i].at, line->points[(i + 1) % line->count].at);
    return length;
}

static Ring resample(Arena *arena, const Isoline *line, double length, double step, BeadPoint bead) {
    Ring ring = {.count = max_int(FEWEST_RING_POINTS, (int)round(length / step))};
    ring.points = NEW(arena, BeadPoint, ring.count);
    double arc = 0;
    for (int i = 0, made = 0; i < line->count; i++) {
        Vec3 a = line->points[i].at, b = line->points[(i + 1) % line->count].at;
        double stretch = flat_distance(a, b);
        for (; made < ring.count && made * length / ring.count < arc + stretch; made++) {
            Vec3 p = vec_mix(a, b, (made * length / ring.count - arc) / stretch);
            bead.tip.x = p.x, bead.tip.y = p.y;
            ring.points[made] = bead;
        }
        arc += stretch;
    }
    return ring;
}

Rings trace_rings(const Task *task, const DistanceField *distances, BeadPoint bead, double stagger) {
    Task scratch = task_scratch(task);
    Rings rings = {.spacing = fit_spacing(distances->depth[distances->deepest], bead.width)};
    RingLevels spaced = {distances, bead.width, rings.spacing,
                         stagger,   false,      NEW(scratch.arena, double, distance_field_size(distances))};
    spaced.is_band = set_band_values(scratch.arena, &spaced);
    if (!spaced.is_band) set_values(&spaced);
    rings.spacing = spaced.spacing;
    Mesh cells = crossed_cells(scratch.arena, &spaced);
    Levels levels;
    if (levels_new(&scratch, &cells, spaced.values, &levels) != OC_OK) arena_escape(task->arena, OC_ERROR_MEMORY);
    for (int level = 0; level < levels.level_count; level++) {
        Isolines lines = levels_trace(&levels, level, scratch.arena);
        for (int i = 0; i < lines.count; i++) {
            const Isoline *line = &lines.at[i];
            double length = isoline_length(line);
            if (line->closed && length > SHORTEST_RING * rings.spacing)
                PUSH(task->arena, rings.list, resample(task->arena, line, length, rings.spacing / 2, bead));
        }
    }
    arena_free(scratch.arena);
    return rings;
}

int simplify_coil(Arena *scratch, BeadPoint *points, int count, double tolerance) {
    int kept = 1;
    for (int first = 0; first + 1 < count; first += SIMPLIFIED_AT_ONCE) {
        int size = min_int(SIMPLIFIED_AT_ONCE + 1, count - first);
        int left = simplify_beads(scratch, points + first, size, tolerance);
        for (int i = 1; i < left; i++) points[kept++] = points[first + i];
    }
    return kept;
}
