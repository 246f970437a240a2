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
static const double THINNEST_RING_CELLS = 0.8; // from its middle; a thinner one would break up on the lattice
static const double SHORTEST_RING = 0.9;       // spacings
enum { FEWEST_RING_POINTS = 6, SIMPLIFIED_AT_ONCE = 128 };

typedef struct {
    const Lattice *lattice;
    double width, spacing, stagger; // mm
    bool is_band;
    double *values; // for each node: ring n, counted from 1, is the isoline at n - 1/2
} RingField;

// The innermost ring should lie half a spacing from the deepest point, and so one spacing from its own far side.
static double fit_spacing(double depth, double width) {
    double count = max(round(depth / width - 0.5), ceil(depth / (WIDEST_SPACING * width) - 0.5));
    return clamp(depth / (max(count, 1) + 0.5), CLOSEST_SPACING * width, WIDEST_SPACING * width);
}

static double ring_at_depth(const RingField *field, double depth) { return (depth + field->stagger) / field->spacing; }

// Ring 0 is the border.
static double depth_of_ring(const RingField *field, double ring) {
    return max(0, ring * field->spacing - field->stagger);
}

static void raise_ridge(const RingField *field, Vec3 ridge, double depth) {
    const Lattice *lattice = field->lattice;
    double clear = depth - WIDEST_GAP * field->width / 2, before = floor(ring_at_depth(field, clear));
    if (clear < 0) return;
    double widest = min(WIDEST_GAP + GAP_PER_RING * before, WIDEST_INNER_GAP) * field->width;
    if (2 * (depth - depth_of_ring(field, before)) < widest && depth < depth_of_ring(field, before + 1)) return;
    double radius = max((depth - depth_of_ring(field, before)) / 3, THINNEST_RING_CELLS * lattice->cell);
    int reach = (int)(radius / lattice->cell) + 2;
    int column = (int)round((ridge.x - lattice->x) / lattice->cell);
    int row = (int)round((ridge.y - lattice->y) / lattice->cell);
    for (int y = max_int(row - reach, 1); y <= min_int(row + reach, lattice->rows - 2); y++)
        for (int x = max_int(column - reach, 1); x <= min_int(column + reach, lattice->columns - 2); x++) {
            int node = y * lattice->columns + x;
            double beyond = flat_distance(lattice_point(lattice, node), ridge) - radius;
            if (beyond < lattice->cell)
                field->values[node] = max(field->values[node], before + 0.5 - beyond / (2 * radius));
        }
}

static void find_ridge(const RingField *field, int node, int other) {
    const Lattice *lattice = field->lattice;
    if (!lattice->inside[other] || lattice->segment[node] == lattice->segment[other]) return;
    const BoundarySegment *a = &lattice->boundary.at[lattice->segment[node]],
                          *b = &lattice->boundary.at[lattice->segment[other]];
    Vec3 p = lattice_point(lattice, node), q = lattice_point(lattice, other);
    Vec3 from_a = vec_sub(p, segment_foot(a, p)), from_b = vec_sub(q, segment_foot(b, q));
    from_a.z = from_b.z = 0;
    double dot = vec_dot(from_a, from_b);
    if (dot >= 0 || dot > RIDGE_COSINE * vec_length(from_a) * vec_length(from_b)) return;
    double lead = segment_depth(b, p) - lattice->depth[node], lag = segment_depth(a, q) - lattice->depth[other];
    Vec3 ridge = vec_mix(p, q, lead + lag > 0 ? clamp(lead / (lead + lag), 0, 1) : 0.5);
    raise_ridge(field, ridge, min(segment_depth(a, ridge), segment_depth(b, ridge)));
}

static void set_values(const RingField *field) {
    const Lattice *lattice = field->lattice;
    int size = lattice_size(lattice), columns = lattice->columns;
    double min_ridge = WIDEST_GAP * field->width / 2 - lattice->cell;
    for (int node = 0; node < size; node++) field->values[node] = ring_at_depth(field, lattice->depth[node]) - 0.5;
    for (int node = 0; node + columns + 1 < size; node++) {
        if (!lattice->inside[node] || lattice->depth[node] < min_ridge) continue;
        find_ridge(field, node, node + 1);
        for (int k = -1; k <= 1; k++) find_ridge(field, node, node + columns + k);
    }
}

// Finds the borders that are nearest to some bare node, and returns whether they are just two.
static bool has_two_borders(const RingField *field, int borders[2]) {
    const Lattice *lattice = field->lattice;
    int count = 0;
    for (int node = 0; node < lattice_size(lattice); node++) {
        if (!lattice->inside[node] || lattice->depth[node] < BARE_DEPTH * field->width) continue;
        int border = lattice->boundary.at[lattice->segment[node]].border;
        if ((count > 0 && border == borders[0]) || (count > 1 && border == borders[1])) continue;
        if (count == 2) return false;
        borders[count++] = border;
    }
    return count == 2;
}

static const double *depth_from(Arena *arena, const Lattice *lattice, int border) {
    Lattice own = *lattice;
    own.boundary.at = NULL, own.boundary.count = own.boundary.capacity = 0;
    own.segment = NULL, own.depth = NULL;
    for (int i = 0; i < lattice->boundary.count; i++)
        if (lattice->boundary.at[i].border == border) PUSH(arena, own.boundary, lattice->boundary.at[i]);
    lattice_measure(arena, &own);
    return own.depth;
}

// A band of nearly even width, such as a ledge or a ring, is shared out between its two borders. So it can hold an odd
// number of rings, and has no ridge. Returns whether the region is such a band.
static bool set_band_values(Arena *arena, RingField *field) {
    const Lattice *lattice = field->lattice;
    int borders[2], size = lattice_size(lattice);
    if (!has_two_borders(field, borders)) return false;
    const double *from = depth_from(arena, lattice, borders[0]), *to = depth_from(arena, lattice, borders[1]);
    double narrowest = INFINITY, widest = 0;
    for (int node = 0; node < size; node++)
        if (lattice->inside[node] && lattice->depth[node] > BARE_DEPTH * field->width / 2)
            narrowest = min(narrowest, from[node] + to[node]), widest = max(widest, from[node] + to[node]);
    if (widest > BAND_UNEVENNESS * narrowest || widest < WIDEST_GAP * field->width) return false;
    double middle = (narrowest + widest) / 2 / field->width;
    double gaps = max(round(middle), ceil(widest / field->width / WIDEST_BAND_SPACING));
    double shift = field->stagger * gaps / (middle * field->width);
    for (int node = 0; node < size; node++) {
        // An outside node knows only the border beside it.
        double share = from[node] / (from[node] + to[node] + 1e-9);
        if (!lattice->inside[node]) share = to[node] == 0 ? from[node] / widest : 1 - to[node] / widest;
        field->values[node] = clamp(share * gaps + shift, 0, gaps - 0.01) - 0.5;
    }
    field->spacing = middle * field->width / gaps;
    return true;
}

static bool is_crossed(const RingField *field, int node) {
    const bool *inside = field->lattice->inside + node, *above = inside + field->lattice->columns;
    if (field->is_band && !(inside[0] || inside[1] || above[0] || above[1])) return false;
    const double *low = field->values + node, *high = low + field->lattice->columns;
    double top = max(max(low[0], low[1]), max(high[0], high[1]));
    return top > 0.5 && ceil(top - 0.5) != ceil(min(min(low[0], low[1]), min(high[0], high[1])) - 0.5);
}

static void join_edges(Mesh *mesh, int a, int b) { mesh->across[a] = b, mesh->across[b] = a; }

// Returns two triangles for each cell that a ring crosses. A cell's six edges run: bottom, right, diagonal; diagonal,
// top, left.
static Mesh crossed_cells(Arena *arena, const RingField *field) {
    const Lattice *lattice = field->lattice;
    int size = lattice_size(lattice), columns = lattice->columns;
    IntList cells = {0};
    for (int row = 0; row + 1 < lattice->rows; row++)
        for (int node = row * columns; node + 1 < (row + 1) * columns; node++)
            if (is_crossed(field, node)) PUSH(arena, cells, node);
    Mesh mesh = {NEW(arena, Vec3, size), NEW(arena, int, 6 * cells.count), NEW(arena, int, 6 * cells.count), size,
                 2 * cells.count};
    for (int i = 0, below = 0; i < cells.count; i++) {
        int node = cells.at[i];
        int corners[6] = {node, node + 1, node + columns + 1, node, node + columns + 1, node + columns};
        for (int k = 0; k < 6; k++) {
            mesh.corners[6 * i + k] = corners[k];
            mesh.across[6 * i + k] = -1;
            mesh.vertices[corners[k]] = lattice_point(lattice, corners[k]);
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

Rings trace_rings(const Task *task, const Lattice *lattice, BeadPoint bead, double stagger) {
    Task scratch = task_scratch(task);
    Rings rings = {.spacing = fit_spacing(lattice->depth[lattice->deepest], bead.width)};
    RingField field = {lattice, bead.width, rings.spacing,
                       stagger, false,      NEW(scratch.arena, double, lattice_size(lattice))};
    field.is_band = set_band_values(scratch.arena, &field);
    if (!field.is_band) set_values(&field);
    rings.spacing = field.spacing;
    Mesh cells = crossed_cells(scratch.arena, &field);
    Levels levels;
    if (levels_new(&scratch, &cells, field.values, &levels) != OC_OK) arena_escape(task->arena, OC_ERROR_MEMORY);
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
