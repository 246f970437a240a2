// Distances come from two sweeps in which each node tries the boundary segments of its neighbours (Danielsson 1980).
// The distance to the boundary segment that wins is exact, so rings are smooth even on a coarse lattice.
#include "beads/fill/lattice.h"

#include "base/heap.h"

// Nodes to a ring's spacing. A large region takes fewer, to save time.
static const double FINE_NODES = 4, COARSE_NODES = 2.5;
static const double PLENTY_OF_NODES = 1e5, MAX_NODES = 1e8;
static const double MARGIN_SPACINGS = 1.5;
static const double LONGEST_SHORE_CELLS = 4;
static const double SEED_CELLS = 2; // a boundary segment this far outside the region still counts

enum { NO_SHORE = -1 };

Lattice lattice_new(Arena *arena, Box box, double spacing) {
    double margin = MARGIN_SPACINGS * spacing;
    double width = box_size(box).x + 2 * margin, depth = box_size(box).y + 2 * margin;
    double cell = clamp(sqrt(width * depth / PLENTY_OF_NODES), spacing / FINE_NODES, spacing / COARSE_NODES);
    if (!(width * depth / square(cell) < MAX_NODES)) arena_escape(arena, OC_ERROR_MEMORY);
    Lattice lattice = {.x = box.lo.x - margin,
                       .y = box.lo.y - margin,
                       .cell = cell,
                       .columns = (int)(width / cell) + 2,
                       .rows = (int)(depth / cell) + 2};
    lattice.inside = NEW(arena, bool, lattice_size(&lattice));
    return lattice;
}

// These give the first column or row that lies at or beyond a coordinate.
static int column_from(const Lattice *lattice, double x) {
    return (int)clamp(ceil((x - lattice->x) / lattice->cell), 0, lattice->columns);
}

static int row_from(const Lattice *lattice, double y) {
    return (int)clamp(ceil((y - lattice->y) / lattice->cell), 0, lattice->rows);
}

void lattice_enclose(Arena *scratch, Lattice *lattice, const Element *outlines, int count) {
    LIST(Keyed) crossings = {0}; // keyed by the first node beyond
    for (const Element *outline = outlines; outline < outlines + count; outline++)
        for (int i = 0; i + 1 < outline->count; i++) {
            Vec3 a = outline->points[i].tip, b = outline->points[i + 1].tip;
            Vec3 low = a.y < b.y ? a : b, high = a.y < b.y ? b : a; // so that triangles agree on a shared edge
            for (int row = row_from(lattice, low.y), end = row_from(lattice, high.y); row < end; row++) {
                double along = clamp((lattice->y + row * lattice->cell - low.y) / (high.y - low.y), 0, 1);
                int node = row * lattice->columns + column_from(lattice, mix(low.x, high.x, along));
                PUSH(scratch, crossings, (Keyed){node, node});
            }
        }
    if (crossings.count) keyed_sort(crossings.at, crossings.count);
    for (int i = 0; i + 1 < crossings.count; i += 2)
        for (int node = crossings.at[i].item; node < crossings.at[i + 1].item; node++) lattice->inside[node] = true;
}

static bool holds(const Lattice *lattice, Vec3 p) {
    return p.x >= lattice->x && p.x <= lattice->x + (lattice->columns - 1) * lattice->cell && p.y >= lattice->y &&
           p.y <= lattice->y + (lattice->rows - 1) * lattice->cell;
}

void lattice_add_boundary(Arena *arena, Lattice *lattice, BoundarySegment segment) {
    int pieces = 1 + (int)(flat_distance(segment.from, segment.to) / (LONGEST_SHORE_CELLS * lattice->cell));
    for (int i = 0; i < pieces; i++) {
        BoundarySegment piece = segment;
        piece.from = vec_mix(segment.from, segment.to, (double)i / pieces);
        piece.to = vec_mix(segment.from, segment.to, (i + 1.0) / pieces);
        if (holds(lattice, piece.from) || holds(lattice, piece.to)) PUSH(arena, lattice->boundary, piece);
    }
}

static void try_segment(Lattice *lattice, int node, Vec3 p, int segment) {
    if (segment == NO_SHORE || segment == lattice->segment[node]) return;
    double depth = segment_depth(&lattice->boundary.at[segment], p);
    if (depth >= lattice->depth[node]) return;
    lattice->depth[node] = depth;
    lattice->segment[node] = segment;
}

static void seed_segment(Lattice *lattice, int segment) {
    Box box = box_add(box_add(box_empty(), lattice->boundary.at[segment].from), lattice->boundary.at[segment].to);
    double reach = SEED_CELLS * lattice->cell;
    int first = column_from(lattice, box.lo.x - reach), end = column_from(lattice, box.hi.x + reach);
    for (int row = row_from(lattice, box.lo.y - reach); row < row_from(lattice, box.hi.y + reach); row++)
        for (int node = row * lattice->columns + first; node < row * lattice->columns + end; node++)
            try_segment(lattice, node, lattice_point(lattice, node), segment);
}

// Passes boundary segments along a row, from the row before too. Far outside the region nothing reads the depth.
static void sweep_row(Lattice *lattice, int row, int row_before) {
    const int *before = lattice->segment + row_before * lattice->columns;
    int first = row * lattice->columns, last = lattice->columns - 1;
    Vec3 p = lattice_point(lattice, first);
    for (int column = 1; column < last; column++) {
        int node = first + column;
        if (!lattice->inside[node]) continue;
        p.x = lattice->x + column * lattice->cell;
        int left = lattice->segment[node - 1];
        try_segment(lattice, node, p, left);
        for (int k = column - 1; k <= column + 1; k++)
            if (before[k] != left && (k < column || before[k] != before[k - 1]))
                try_segment(lattice, node, p, before[k]);
    }
    for (int column = last - 1; column > 0; column--) {
        p.x = lattice->x + column * lattice->cell;
        if (lattice->inside[first + column])
            try_segment(lattice, first + column, p, lattice->segment[first + column + 1]);
    }
}

double lattice_measure(Arena *arena, Lattice *lattice) {
    int size = lattice_size(lattice);
    if (!lattice->segment) lattice->segment = NEW(arena, int, size);
    if (!lattice->depth) lattice->depth = NEW(arena, double, size);
    for (int node = 0; node < size; node++) lattice->segment[node] = NO_SHORE, lattice->depth[node] = INFINITY;
    for (int segment = 0; segment < lattice->boundary.count; segment++) seed_segment(lattice, segment);
    for (int row = 1; row < lattice->rows; row++) sweep_row(lattice, row, row - 1);
    for (int row = lattice->rows - 2; row >= 0; row--) sweep_row(lattice, row, row + 1);
    double greatest = 0;
    for (int node = 0; node < size; node++) {
        double *depth = &lattice->depth[node];
        if (lattice->segment[node] == NO_SHORE)
            *depth = 0;
        else if (!lattice->inside[node])
            *depth = min(2 * lattice->boundary.at[lattice->segment[node]].offset - *depth, *depth);
        else if (*depth > greatest)
            greatest = *depth, lattice->deepest = node;
    }
    return greatest;
}
