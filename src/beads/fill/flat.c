// Sorts outlines into pieces, and joins each piece's rings and holes to its outer outline.
#include "beads/fill/flat.h"

#include "beads/fill/fermat.h"

static const double GOLDEN_SHARE = 0.381966; // of a turn from one seam to the next, so that they never line up
enum { HEIGHT_SAMPLES = 48 };

static bool encloses(const Element *outline, Vec3 p) {
    if (box_flat_distance_squared(&outline->boxes[1], &(Box){p, p}) > 0) return false;
    bool inside = false;
    for (int i = 0; i + 1 < outline->count; i++) {
        Vec3 a = outline->points[i].tip, b = outline->points[i + 1].tip;
        if ((a.y > p.y) != (b.y > p.y) && mix(a.x, b.x, (p.y - a.y) / (b.y - a.y)) > p.x) inside = !inside;
    }
    return inside;
}

static double box_area(const Element *outline) { return box_size(outline->boxes[1]).x * box_size(outline->boxes[1]).y; }

static bool box_holds(const Box *outer, const Box *inner) {
    return outer->lo.x < inner->lo.x && outer->lo.y < inner->lo.y && outer->hi.x > inner->hi.x &&
           outer->hi.y > inner->hi.y;
}

// Returns, for each outline, the one in which it is a hole, or itself. Outlines of parts that overlap stay apart.
static int *find_outers(Arena *arena, const Element *outlines, int count) {
    int *outers = NEW(arena, int, count);
    Box *boxes = NEW(arena, Box, count);
    for (int i = 0; i < count; i++) boxes[i] = outlines[i].boxes[1];
    Grid grid = grid_new(arena, boxes, count, 0);
    for (int i = 0; i < count; i++) {
        Vec3 p = outlines[i].points[0].tip;
        int around = 0, smallest = i;
        GridSearch search = grid_search(&grid, p, 0);
        for (int k; (k = grid_next(&search)) >= 0;) {
            if (!box_holds(&boxes[k], &boxes[i]) || !encloses(&outlines[k], p)) continue;
            if (around++ == 0 || box_area(&outlines[k]) < box_area(&outlines[smallest])) smallest = k;
        }
        outers[i] = around % 2 ? smallest : i;
    }
    return outers;
}

static bool is_level(const Element *outlines, int count) {
    Box box = box_empty();
    for (int i = 0; i < count; i++) box = box_join(box, outlines[i].boxes[1]);
    return box_size(box).z < 1e-3 * outlines[0].points[0].thickness;
}

// Stretches the rings between outlines that are not level, by inverse-distance weights (Shepard 1968).
static void follow_heights(Arena *arena, const Rings *rings, const Element *outlines, int count) {
    double length = 0;
    for (int i = 0; i < count; i++) length += outlines[i].length;
    BeadPoints samples = {0};
    for (int i = 0; i < count; i++) {
        int share = 1 + (int)(HEIGHT_SAMPLES * outlines[i].length / length);
        for (int k = 0; k < share; k++) PUSH(arena, samples, element_at(&outlines[i], outlines[i].length * k / share));
    }
    for (int r = 0; r < rings->list.count; r++)
        for (int i = 0; i < rings->list.at[r].count; i++) {
            BeadPoint *bead = &rings->list.at[r].points[i];
            double total = 0, z = 0, thickness = 0;
            for (int k = 0; k < samples.count; k++) {
                double weight = 1 / (flat_distance_squared(samples.at[k].tip, bead->tip) + 1e-9);
                total += weight, z += weight * samples.at[k].tip.z, thickness += weight * samples.at[k].thickness;
            }
            bead->tip.z = z / total;
            bead->thickness = (float)(thickness / total);
        }
}

static Rings piece_rings(const Task *task, const Element *piece, int count, BeadPoint bead, FlatFill fill) {
    Arena *scratch = arena_child(task->arena);
    DistanceField distances = ring_distances_new(scratch, piece[0].boxes[1], fill.spacing);
    Polygons outlines = {NEW(scratch, Polygon, count), count, 0};
    for (int i = 0; i < count; i++) {
        outlines.at[i] = (Polygon){NEW(scratch, Vec3, piece[i].count), piece[i].count - 1};
        for (int k = 0; k < piece[i].count; k++) outlines.at[i].points[k] = piece[i].points[k].tip;
    }
    distance_field_enclose(scratch, &distances, &outlines);
    for (int i = 0; i < count; i++)
        for (const BeadPoint *p = piece[i].points; p + 1 < piece[i].points + piece[i].count; p++)
            distance_field_add_boundary(scratch, &distances, (BoundarySegment){p[0].tip, p[1].tip, -fill.inset, i});
    distance_field_measure(scratch, &distances);
    Rings rings = trace_rings(task, &distances, bead, flat_stagger(fill.variant, fill.spacing, bead.thickness));
    if (!is_level(piece, count)) follow_heights(scratch, &rings, piece, count);
    arena_free(scratch);
    return rings;
}

// `members` lists the outer outline, then its holes. A hole that no bridge reaches becomes its own owner.
static void fill_piece(const Task *task, Element *outlines, const IntList *members, FlatFill fill, int *owners) {
    Task scratch = task_scratch(task);
    Element *piece = NEW(scratch.arena, Element, members->count), *outer = &outlines[members->at[0]];
    for (int i = 0; i < members->count; i++) piece[i] = outlines[members->at[i]];
    BeadPoint bead = {outer->points[0].tip, outer->points[0].thickness, (float)fill.spacing, 1, fill.role};
    Rings rings = piece_rings(&scratch, piece, members->count, bead, fill);
    Fermat fermat = fermat_new(scratch.arena, piece, members->count, &rings, bead, fill.inset);
    for (int i = 1; i < members->count; i++) fermat.loops.at[i].loose = true;
    Vec3 seam = element_at(outer, fill.variant * GOLDEN_SHARE * outer->length).tip;
    if (fermat_connect(&fermat, 0, fermat_nearest(&fermat, 0, seam)) > 0) {
        *outer = fermat_whole_line(task->arena, &fermat, 0, fill.tolerance);
        outer->layer = piece[0].layer;
        element_measure(task->arena, outer);
    }
    for (int i = 1; i < members->count; i++)
        if (fermat.loops.at[i].loose) owners[members->at[i]] = members->at[i];
    arena_free(scratch.arena);
}

int *fill_flat(const Task *task, Element *outlines, int count, FlatFill fill) {
    Arena *scratch = arena_child(task->arena);
    int *owners = COPY(task->arena, int, find_outers(scratch, outlines, count), count);
    IntList *pieces = NEW(scratch, IntList, count);
    for (int i = 0; i < count; i++)
        if (owners[i] == i) PUSH(scratch, pieces[i], i);
    for (int i = 0; i < count; i++) {
        if (owners[i] == i) continue;
        if (pieces[owners[i]].count)
            PUSH(scratch, pieces[owners[i]], i);
        else
            owners[i] = i; // outlines that cross can make a hole of a hole
    }
    for (int i = 0; i < count; i++)
        if (pieces[i].count) fill_piece(task, outlines, &pieces[i], fill, owners);
    arena_free(scratch);
    return owners;
}
