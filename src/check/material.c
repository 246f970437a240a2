// A grid of cells under a grid of blocks, each knowing its highest bead.
//
// The grids only rule beads out. What they leave is measured exactly, so their size never changes a result.
#include "check/material.h"

enum { BLOCK = 8, MAX_CELLS_ACROSS = 2048, CELLS_A_STEP = 4 };

// Cells grow until the beads cross no more of them than about this.
static const double MAX_PASSAGES = 2e7;

Material material_new(Arena *arena, Box extent, double cell_mm, double bead_mm) {
    Vec3 size = box_size(extent);
    cell_mm = max(cell_mm, max(max(size.x, size.y) / MAX_CELLS_ACROSS, bead_mm / MAX_PASSAGES));
    Material material = {.arena = arena, .corner = extent.lo, .cell_mm = cell_mm, .per_mm = 1 / cell_mm};
    material.columns = (int)(size.x / cell_mm) + 1;
    material.rows = (int)(size.y / cell_mm) + 1;
    material.block_columns = material.columns / BLOCK + 1;
    material.cell_tops = NEW(arena, float, material.columns *material.rows);
    material.newest = NEW(arena, int, material.columns *material.rows);
    material.block_tops = NEW(arena, float, material.block_columns *(material.rows / BLOCK + 1));
    return material;
}

// Gives X and Y in cells from the grid's corner.
static Vec3 in_cells(const Material *material, Vec3 p) {
    return (Vec3){(p.x - material->corner.x) * material->per_mm, (p.y - material->corner.y) * material->per_mm, p.z};
}

static int cell_index(double place, int count) { return (int)clamp(place, 0, count - 1); }

static void add_passage(Material *material, int column, int row, double top) {
    int cell = row * material->columns + column;
    float *cell_top = &material->cell_tops[cell];
    float *block_top = &material->block_tops[row / BLOCK * material->block_columns + column / BLOCK];
    *cell_top = (float)max(*cell_top, top);
    *block_top = (float)max(*block_top, top);
    Passage passage = {material->beads.count - 1, material->newest[cell] - 1, *cell_top};
    PUSH(material->arena, material->passages, passage);
    material->newest[cell] = material->passages.count;
}

// Returns the share of the way from a to b at which a line leaves this column or row for the last one.
static double leaving(double a, double b, int index, int last) {
    return index == last ? INFINITY : (index + (last > index) - a) / (b - a);
}

void material_add(Material *material, Stroke top, double half_width) {
    StoredBead bead = {{(float)top.from.x, (float)top.from.y, (float)top.from.z},
                       {(float)top.to.x, (float)top.to.y, (float)top.to.z},
                       (float)half_width,
                       0};
    PUSH(material->arena, material->beads, bead);
    material->highest = max(material->highest, max(top.from.z, top.to.z));
    material->widest_half = max(material->widest_half, half_width);

    Vec3 a = in_cells(material, top.from), b = in_cells(material, top.to);
    int column = cell_index(a.x, material->columns), last_column = cell_index(b.x, material->columns);
    int row = cell_index(a.y, material->rows), last_row = cell_index(b.y, material->rows);
    double entry_z = a.z;
    while (column != last_column || row != last_row) {
        double by_column = leaving(a.x, b.x, column, last_column), by_row = leaving(a.y, b.y, row, last_row);
        double exit_z = mix(a.z, b.z, min(by_column, by_row));
        add_passage(material, column, row, max(entry_z, exit_z));
        entry_z = exit_z;
        if (by_column <= by_row)
            column += last_column > column ? 1 : -1;
        else
            row += last_row > row ? 1 : -1;
    }
    add_passage(material, column, row, max(entry_z, b.z));
}

typedef struct {
    Material *material;
    const HeadPart *part;
    Stroke tip;
    double deepest;
    // A plane that leans with the stroke and never rises above the part's underside. A bead below it is no deeper.
    Vec3 lean;
    double plane_z;
    // One step of the stroke.
    Box step;     // X and Y in cells
    double reach; // in cells
} DepthSearch;

static double above_plane(const DepthSearch *search, Vec3 p) {
    return p.z - search->lean.x * p.x - search->lean.y * p.y;
}

static void set_plane(DepthSearch *search) {
    Vec3 way = vec_sub(search->tip.to, search->tip.from);
    double length = flat_distance(search->tip.from, search->tip.to), slope = search->part->slope;
    if (length > 0) search->lean = vec_scale(way, clamp(way.z / length, -slope, slope) / length);
    search->plane_z =
        search->part->base + min(above_plane(search, search->tip.from), above_plane(search, search->tip.to));
}

static void test_bead(DepthSearch *search, StoredBead *bead) {
    if (bead->last_search == search->material->searches) return;
    bead->last_search = search->material->searches;
    Stroke top = {{bead->from[0], bead->from[1], bead->from[2]}, {bead->to[0], bead->to[1], bead->to[2]}};
    if (max(above_plane(search, top.from), above_plane(search, top.to)) - search->plane_z <= search->deepest) return;
    search->deepest = max(search->deepest, sweep_depth(search->part, search->tip, top, bead->half_width));
}

// Returns the lowest that the part's underside comes over a square of cells, during this step.
static double lowest_over(const DepthSearch *search, int column, int row, int size) {
    const Box *step = &search->step;
    const HeadPart *part = search->part;
    double dx = part->measure.x * max(0, max(column - step->hi.x, step->lo.x - (column + size)));
    double dy = part->measure.y * max(0, max(row - step->hi.y, step->lo.y - (row + size)));
    double distance = sqrt(square(dx) + square(dy));
    if (distance > search->reach) return INFINITY;
    return step->lo.z + part->base + part->slope * distance * search->material->cell_mm;
}

static void search_cell(DepthSearch *search, int column, int row) {
    const Material *material = search->material;
    double lowest = lowest_over(search, column, row, 1);
    int cell = row * material->columns + column;
    if (material->cell_tops[cell] - lowest <= search->deepest) return;
    for (int i = material->newest[cell] - 1; i >= 0; i = material->passages.at[i].older) {
        const Passage *passage = &material->passages.at[i];
        if (passage->top - lowest <= search->deepest) return;
        test_bead(search, &material->beads.at[passage->bead]);
    }
}

// Columns or rows, both ends included.
typedef struct {
    int first, last;
} CellSpan;

static CellSpan span_near(double lo, double hi, double reach, double measure, int count) {
    if (measure == 0) return (CellSpan){0, count - 1};
    return (CellSpan){(int)clamp(lo - reach, 0, count), (int)clamp(hi + reach + 1, 0, count) - 1};
}

static CellSpan span_in_block(CellSpan span, int block) {
    return (CellSpan){max_int(span.first, block * BLOCK), min_int(span.last, block * BLOCK + BLOCK - 1)};
}

static void search_cells(DepthSearch *search, CellSpan columns, CellSpan rows, double bar) {
    for (int row = rows.first; row <= rows.last; row++) {
        const float *tops = search->material->cell_tops + (size_t)row * (size_t)search->material->columns;
        for (int column = columns.first; column <= columns.last; column++)
            if (tops[column] > bar) search_cell(search, column, row);
    }
}

static void search_step(DepthSearch *search) {
    const Material *material = search->material;
    const HeadPart *part = search->part;
    const Box *step = &search->step;
    double bar = step->lo.z + part->base + search->deepest; // only what stands above this can matter
    if (material->highest <= bar) return;
    double reach = part->radius + material->widest_half;
    if (part->slope * reach > material->highest - bar) reach = (material->highest - bar) / part->slope;
    search->reach = reach * material->per_mm;
    CellSpan columns = span_near(step->lo.x, step->hi.x, search->reach, part->measure.x, material->columns);
    CellSpan rows = span_near(step->lo.y, step->hi.y, search->reach, part->measure.y, material->rows);
    for (int y = rows.first / BLOCK; y <= rows.last / BLOCK; y++)
        for (int x = columns.first / BLOCK; x <= columns.last / BLOCK; x++) {
            double top = material->block_tops[y * material->block_columns + x];
            if (top > bar && top - lowest_over(search, x * BLOCK, y * BLOCK, BLOCK) > search->deepest)
                search_cells(search, span_in_block(columns, x), span_in_block(rows, y), bar);
        }
}

double material_depth(Material *material, const HeadPart *part, Stroke tip, double enough) {
    double overall = material->highest - min(tip.from.z, tip.to.z) - part->base;
    if (overall <= enough || !material->beads.count) return enough;
    if (isinf(part->radius)) return overall;
    DepthSearch search = {.material = material, .part = part, .tip = tip, .deepest = enough};
    set_plane(&search);
    material->searches++;
    Vec3 from = in_cells(material, tip.from), to = in_cells(material, tip.to), start = from;
    int steps = 1 + (int)(flat_distance(from, to) / max(CELLS_A_STEP, part->radius * material->per_mm));
    for (int i = 1; i <= steps; i++) {
        Vec3 end = i < steps ? vec_mix(from, to, (double)i / steps) : to;
        search.step = box_add((Box){start, start}, end);
        search_step(&search);
        start = end;
    }
    return search.deepest;
}
