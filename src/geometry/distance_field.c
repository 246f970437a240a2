// Distances come from two sweeps in which each node tries the segments of its neighbours (Danielsson 1980).
// The distance to the segment that wins is exact, so isolines are smooth even on a coarse lattice.
#include "geometry/distance_field.h"

#include "base/heap.h"

static const double LONGEST_SEGMENT_CELLS = 4;
static const double SEED_CELLS = 2; // a segment this far from the nodes inside still counts

DistanceField distance_field_new(Arena *arena, Vec3 corner, double cell, int columns, int rows, bool inside) {
    DistanceField field = {corner.x, corner.y, cell, columns, rows, .inside = NEW(arena, bool, (size_t)columns *rows)};
    for (int node = 0; inside && node < columns * rows; node++) field.inside[node] = true;
    return field;
}

// These give the first column or row that lies at or beyond a coordinate.
static int column_from(const DistanceField *field, double x) {
    return (int)clamp(ceil((x - field->x) / field->cell), 0, field->columns);
}

static int row_from(const DistanceField *field, double y) {
    return (int)clamp(ceil((y - field->y) / field->cell), 0, field->rows);
}

void distance_field_enclose(Arena *scratch, DistanceField *field, const Polygons *outlines) {
    LIST(Keyed) crossings = {0}; // keyed by the first node beyond
    for (int k = 0; k < outlines->count; k++)
        for (int i = 0, count = outlines->at[k].count; i < count; i++) {
            Vec3 a = outlines->at[k].points[i], b = outlines->at[k].points[(i + 1) % count];
            Vec3 low = a.y < b.y ? a : b, high = a.y < b.y ? b : a; // so that triangles agree on a shared edge
            for (int row = row_from(field, low.y), end = row_from(field, high.y); row < end; row++) {
                double along = clamp((field->y + row * field->cell - low.y) / (high.y - low.y), 0, 1);
                int node = row * field->columns + column_from(field, mix(low.x, high.x, along));
                PUSH(scratch, crossings, (Keyed){node, node});
            }
        }
    if (crossings.count) keyed_sort(crossings.at, crossings.count);
    for (int i = 0; i + 1 < crossings.count; i += 2)
        for (int node = crossings.at[i].item; node < crossings.at[i + 1].item; node++) field->inside[node] = true;
}

static bool holds(const DistanceField *field, Vec3 p) {
    return p.x >= field->x && p.x <= field->x + (field->columns - 1) * field->cell && p.y >= field->y &&
           p.y <= field->y + (field->rows - 1) * field->cell;
}

void distance_field_add_boundary(Arena *arena, DistanceField *field, BoundarySegment segment) {
    int pieces = 1 + (int)(flat_distance(segment.from, segment.to) / (LONGEST_SEGMENT_CELLS * field->cell));
    for (int i = 0; i < pieces; i++) {
        BoundarySegment piece = segment;
        piece.from = vec_mix(segment.from, segment.to, (double)i / pieces);
        piece.to = vec_mix(segment.from, segment.to, (i + 1.0) / pieces);
        if (holds(field, piece.from) || holds(field, piece.to)) PUSH(arena, field->boundary, piece);
    }
}

static void try_segment(DistanceField *field, int node, Vec3 p, int segment) {
    if (segment == NO_SEGMENT || segment == field->segment[node]) return;
    double depth = segment_depth(&field->boundary.at[segment], p);
    if (depth >= field->depth[node]) return;
    field->depth[node] = depth;
    field->segment[node] = segment;
}

static void seed_segment(DistanceField *field, int segment) {
    Box box = box_add(box_add(box_empty(), field->boundary.at[segment].from), field->boundary.at[segment].to);
    double reach = SEED_CELLS * field->cell;
    int first = column_from(field, box.lo.x - reach), end = column_from(field, box.hi.x + reach);
    for (int row = row_from(field, box.lo.y - reach); row < row_from(field, box.hi.y + reach); row++)
        for (int node = row * field->columns + first; node < row * field->columns + end; node++)
            try_segment(field, node, distance_field_point(field, node), segment);
}

// Passes segments along a row, from the row before too.
static void sweep_row(DistanceField *field, int row, int row_before) {
    const int *before = field->segment + row_before * field->columns;
    int first = row * field->columns, last = field->columns - 1;
    Vec3 p = distance_field_point(field, first);
    for (int column = 0; column <= last; column++) {
        int node = first + column;
        if (!field->inside[node]) continue;
        p.x = field->x + column * field->cell;
        int left = column > 0 ? field->segment[node - 1] : NO_SEGMENT;
        try_segment(field, node, p, left);
        for (int k = max_int(column - 1, 0); k <= min_int(column + 1, last); k++)
            if (before[k] != left && (k < column || k == 0 || before[k] != before[k - 1]))
                try_segment(field, node, p, before[k]);
    }
    for (int column = last - 1; column >= 0; column--) {
        p.x = field->x + column * field->cell;
        if (field->inside[first + column]) try_segment(field, first + column, p, field->segment[first + column + 1]);
    }
}

double distance_field_measure(Arena *arena, DistanceField *field) {
    int size = distance_field_size(field);
    if (!field->segment) field->segment = NEW(arena, int, size);
    if (!field->depth) field->depth = NEW(arena, double, size);
    for (int node = 0; node < size; node++) field->segment[node] = NO_SEGMENT, field->depth[node] = INFINITY;
    for (int segment = 0; segment < field->boundary.count; segment++) seed_segment(field, segment);
    for (int row = 1; row < field->rows; row++) sweep_row(field, row, row - 1);
    for (int row = field->rows - 2; row >= 0; row--) sweep_row(field, row, row + 1);
    double greatest = 0;
    for (int node = 0; node < size; node++) {
        double *depth = &field->depth[node];
        if (field->segment[node] == NO_SEGMENT)
            *depth = 0;
        else if (!field->inside[node])
            *depth = min(2 * field->boundary.at[field->segment[node]].offset - *depth, *depth);
        else if (*depth > greatest)
            greatest = *depth, field->deepest = node;
    }
    return greatest;
}

double distance_field_at(const DistanceField *field, Vec3 p) {
    double x = (p.x - field->x) / field->cell, y = (p.y - field->y) / field->cell;
    if (x < 0 || y < 0 || x >= field->columns - 1 || y >= field->rows - 1) return INFINITY;
    const double *low = field->depth + (int)y * field->columns + (int)x, *high = low + field->columns;
    return mix(mix(low[0], low[1], x - floor(x)), mix(high[0], high[1], x - floor(x)), y - floor(y));
}
