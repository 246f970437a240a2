// Sparse infill is a set of closed cells, clipped to the hollow. Each is lined with one loop, which touches its
// neighbours along the ribs and the skin along its edge, so the loops join like those of any region. The pattern is
// fixed to the part, so every rib stands on the one below.
#include "beads/region/loops.h"

// Of the bead's width. A cell is left out where it is too thin for two beads, with a margin that keeps the spine.
static const double THINNEST_CELL = 0.9;
static const double SQRT_3 = 1.7320508075688772;

// In the pattern's frame, whose origin is the part's middle and whose X runs along the ribs.
typedef struct {
    Arena *arena;
    const RegionStyle *style;
    Box box; // of the hollow
    Polygons cells;
} Pattern;

static Vec3 turned(Vec3 p, double angle) {
    return (Vec3){p.x * cos(angle) - p.y * sin(angle), p.x * sin(angle) + p.y * cos(angle), 0};
}

static void add_cell(Pattern *pattern, const Vec3 *corners, int count) {
    Polygon cell = {NEW(pattern->arena, Vec3, count), count};
    for (int i = 0; i < count; i++)
        cell.points[i] =
            vec_add(turned(corners[i], pattern->style->infill_angle), box_centre(pattern->style->infill_box));
    PUSH(pattern->arena, pattern->cells, cell);
}

static void add_rectangle(Pattern *pattern, double left, double front, double right, double back) {
    add_cell(pattern, (Vec3[]){{left, front, 0}, {right, front, 0}, {right, back, 0}, {left, back, 0}}, 4);
}

// Only every other lane is a cell, so a rib is one bead. A spine of two beads strings the lanes together.
static void add_ribs(Pattern *pattern, double spacing, double half) {
    Box box = pattern->box;
    for (int row = (int)floor(box.lo.y / spacing / 2); (2 * row - 0.5) * spacing < box.hi.y; row++)
        add_rectangle(pattern, box.lo.x, (2 * row - 0.5) * spacing, box.hi.x, (2 * row + 0.5) * spacing);
    add_rectangle(pattern, -half, box.lo.y, half, box.hi.y);
}

static void add_grid(Pattern *pattern, double spacing, double half) {
    Box box = pattern->box;
    for (int row = (int)floor(box.lo.y / spacing); row * spacing < box.hi.y; row++)
        for (int column = (int)floor(box.lo.x / spacing); column * spacing < box.hi.x; column++)
            add_rectangle(pattern, column * spacing + half, row * spacing + half, (column + 1) * spacing - half,
                          (row + 1) * spacing - half);
}

static void add_honeycomb(Pattern *pattern, double spacing, double half) {
    Box box = pattern->box;
    double pitch = spacing * SQRT_3 / 2, radius = (spacing - 2 * half) / SQRT_3;
    for (int column = (int)floor(box.lo.x / pitch); (column - 1) * pitch < box.hi.x; column++)
        for (int row = (int)floor(box.lo.y / spacing) - 1; (row - 1) * spacing < box.hi.y; row++) {
            Vec3 centre = {column * pitch, (row + (column % 2 ? 0.5 : 0)) * spacing, 0}, corners[6];
            for (int i = 0; i < 6; i++) corners[i] = vec_add(centre, turned((Vec3){radius, 0, 0}, i * PI / 3));
            add_cell(pattern, corners, 6);
        }
}

static void add_spokes(Pattern *pattern, double spacing, double half) {
    Vec3 size = box_size(pattern->style->infill_box);
    int count = max_int(3, (int)round(PI * max(size.x, size.y) / spacing));
    double angle = PI / count, hub = half / sin(angle);
    double length = vec_length(pattern->box.lo) + vec_length(pattern->box.hi);
    for (int i = 0; i < count; i++) {
        Vec3 corners[] = {{hub, 0, 0}, {hub + length, -length * tan(angle), 0}, {hub + length, length * tan(angle), 0}};
        for (int k = 0; k < 3; k++) corners[k] = turned(corners[k], (2 * i + 1) * angle);
        add_cell(pattern, corners, 3);
    }
}

static Polygons pattern_cells(Arena *arena, const Polygons *hollow, const RegionStyle *style) {
    Pattern pattern = {arena, style, box_empty(), {0}};
    for (int i = 0; i < hollow->count; i++)
        for (int k = 0; k < hollow->at[i].count; k++) {
            Vec3 p = vec_sub(hollow->at[i].points[k], box_centre(style->infill_box));
            pattern.box = box_add(pattern.box, turned(p, -style->infill_angle));
        }
    double spacing = style->infill_spacing, half = style->width / 2;
    switch (style->infill) {
    case INFILL_NONE: break;
    case INFILL_RIBS: add_ribs(&pattern, spacing, half); break;
    case INFILL_GRID: add_grid(&pattern, spacing, half); break;
    case INFILL_HONEYCOMB: add_honeycomb(&pattern, spacing, half); break;
    case INFILL_SPOKES: add_spokes(&pattern, spacing, half); break;
    }
    return pattern.cells;
}

Polygons without_thin_parts(Arena *arena, const Polygons *area, double thinnest) {
    Polygons eroded = polygons_offset(arena, area, -thinnest / 2, 0);
    Polygons opened = polygons_offset(arena, &eroded, thinnest / 2, 0);
    return polygons_intersection(arena, &opened, area);
}

void add_infill(Arena *arena, const Polygons *hollow, const RegionStyle *style, BeadLoops *loops) {
    Polygons centres = polygons_offset(arena, hollow, -style->width / 2, 0);
    if (centres.count == 0) return;
    Polygons cells = pattern_cells(arena, hollow, style), clipped = polygons_intersection(arena, &centres, &cells);
    Polygons wide = without_thin_parts(arena, &clipped, THINNEST_CELL * style->width);
    Polygons linings = polygons_simplified(arena, &wide, style->tolerance / 2);
    for (int i = 0; i < linings.count; i++)
        PUSH(arena, *loops, (BeadLoop){styled_contour(arena, &linings.at[i], style, style->inner_role), false});
}
