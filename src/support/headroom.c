// The shell's beads and the nozzle's moves are drawn on a height map as lines, then widened by their own shape.
#include "support/headroom.h"

#include "printer/bed.h"
#include "printer/nozzle.h"

static const double CELL = 1.0 / 6; // bead widths
// Beads have round edges, so two whose centres are more than this share of a width apart can overlap in height a
// little.
static const double FLAT_SHARE = 0.85;
static const double CARRYING_REACH = 0.7; // bead widths from a support's bead to one that it carries
// A bead is drawn up to 0.7 cells from where it lies, and a support's edge may fall a cell beyond the last node.
static const double DRAWING_ERROR = 1.7;
enum { BLOCKS = 32 }; // along each side of the bed, for the carriage

typedef struct {
    const Settings *settings;
    Nozzle nozzle;
    double touching; // mm between the centres of a shell's bead and a support's
    double error;    // mm
} Shapes;

static Shapes shapes_for(const BeadMoves *beads, const HeightMap *room, const Settings *settings) {
    double widest = settings->bead_width;
    for (int i = 0; i < beads->count; i++) widest = max(widest, beads->at[i]->width);
    return (Shapes){settings, nozzle_from_settings(settings), (widest + settings->bead_width) / 2,
                    DRAWING_ERROR * room->cell};
}

static double under_bead(double distance, const void *data) {
    const Shapes *shapes = data;
    const Settings *settings = shapes->settings;
    double gap = settings->support_gap * settings->layer_height;
    return distance <= FLAT_SHARE * shapes->touching ? -gap : settings->layer_height - gap;
}

static double under_nozzle(double distance, const void *data) {
    const Shapes *shapes = data;
    return nozzle_clearance(&shapes->nozzle, max(0, distance - shapes->error), shapes->settings->bead_width / 2);
}

static double to_the_bed(double distance, const void *data) {
    (void)distance;
    (void)data;
    return -INFINITY;
}

static void stop_at_bed(HeightMap *room) {
    for (int node = 0; node < height_map_nodes(room); node++) room->z[node] = (float)max(room->z[node], 0);
}

// Draws the lowest tip over each node, or the lowest underside, of the beads from `first` up to `end`.
static HeightMap draw_beads(Arena *arena, const HeightMap *like, const BeadMoves *beads, int first, int end,
                            bool undersides) {
    HeightMap lines = height_map_like(arena, like, INFINITY);
    for (int i = first; i < end; i++) {
        const Move *move = beads->at[i];
        height_map_lower_along(&lines, move[-1].tip, move->tip, undersides ? move->thickness : 0);
    }
    return lines;
}

// Returns the beads that could stand in the way of a support for some spot: those near one, and not above it.
static BeadMoves beads_near_spots(Arena *arena, const Need *need, Box box, double reach, const Settings *settings) {
    HeightMap tops = height_map_new(arena, box, 2 * reach, reach, -INFINITY);
    for (const Spot *spot = need->spots.at; spot < LIST_END(need->spots); spot++) {
        int middle = height_map_node(&tops, spot->tip);
        float top = (float)(spot->tip.z + (1 + settings->support_gap) * settings->layer_height);
        for (int k = 0; k < 9; k++) {
            int beside = middle + (k / 3 - 1) * tops.columns + k % 3 - 1;
            int node = (int)clamp(beside, 0, height_map_nodes(&tops) - 1);
            tops.z[node] = (float)max(tops.z[node], top);
        }
    }
    BeadMoves near = {0};
    double per_mm = 1 / tops.cell;
    for (int i = 0; i < need->beads.count; i++) {
        const Move *move = need->beads.at[i];
        Box own = box_add((Box){move->tip, move->tip}, move[-1].tip);
        int first_column = (int)max(0, (own.lo.x - tops.x) * per_mm + 0.5);
        int last_column = (int)min(tops.columns - 1, (own.hi.x - tops.x) * per_mm + 0.5);
        int last_row = (int)min(tops.rows - 1, (own.hi.y - tops.y) * per_mm + 0.5);
        double top = -INFINITY;
        for (int row = (int)max(0, (own.lo.y - tops.y) * per_mm + 0.5); row <= last_row; row++)
            for (int column = first_column; column <= last_column; column++)
                top = max(top, tops.z[row * tops.columns + column]);
        if (own.lo.z - move->thickness <= top) PUSH(arena, near, move);
    }
    return near;
}

HeightMap mark_blocked(const Task *task, Need *need, const Settings *settings) {
    Box box = box_empty();
    for (int i = 0; i < need->spots.count; i++) box = box_add(box, need->spots.at[i].tip);
    double width = settings->bead_width, margin = 3 * width;
    if (settings->supports) margin += 3 * width + settings->nozzle_body_radius + SUPPORT_DRAFT * box.hi.z;
    HeightMap room = height_map_new(task->arena, box, margin, CELL * width, (float)settings->bed_z);
    for (int node = 0; node < height_map_nodes(&room); node++)
        if (bed_margin(settings, height_map_point(&room, node)) < width / 2 + room.cell) room.z[node] = 0;

    Arena *scratch = arena_child(task->arena);
    Shapes shapes = shapes_for(&need->beads, &room, settings);
    BeadMoves beads = settings->supports
                          ? need->beads
                          : beads_near_spots(scratch, need, box, width + shapes.touching + 3 * room.cell, settings);
    HeightMap undersides = draw_beads(scratch, &room, &beads, 0, beads.count, true);
    height_map_lower_around(scratch, &room, &undersides, shapes.touching + room.cell, under_bead, &shapes);
    // A support may reach under a bead's round edge, but on the bed that makes a flange that sticks to the shell.
    for (int node = 0; node < height_map_nodes(&undersides); node++)
        if (undersides.z[node] > settings->min_layer_height / 2) undersides.z[node] = INFINITY;
    keep_away(task, &undersides, shapes.touching + room.cell, &room);
    arena_free(scratch);
    for (int i = 0; i < need->spots.count; i++)
        need->blocked[i] = room_reaches(&room, &need->spots.at[i], settings) ? BLOCK_NONE : BLOCK_MODEL;
    return room;
}

// The carriage reaches far, so it is drawn on a few large blocks that cover the bed.
static void keep_under_carriage(Arena *scratch, const BeadMoves *beads, int first, const Shapes *shapes,
                                HeightMap *room) {
    Vec3 half = vec_scale(bed_size(shapes->settings), 0.5), centre = bed_centre(shapes->settings);
    Box bed = {vec_sub(centre, half), vec_add(centre, half)};
    double block = 2 * max(half.x, half.y) / BLOCKS, lowest = INFINITY;
    for (int i = first; i < beads->count; i++) lowest = min(lowest, min(beads->at[i][-1].tip.z, beads->at[i]->tip.z));
    HeightMap roof = height_map_new(scratch, bed, block, block, (float)(lowest + shapes->nozzle.gantry_height));
    HeightMap tips = draw_beads(scratch, &roof, beads, first, beads->count, false);
    double reach = shapes->nozzle.carriage_radius + shapes->touching + 2 * block;
    for (int a = 0; a < height_map_nodes(&tips); a++)
        for (int b = 0; b < height_map_nodes(&roof) && tips.z[a] < INFINITY; b++)
            if (flat_distance_squared(height_map_point(&tips, a), height_map_point(&roof, b)) < square(reach))
                roof.z[b] = (float)min(roof.z[b], tips.z[a] + shapes->nozzle.length);
    for (int node = 0; node < height_map_nodes(room); node++) {
        int over = height_map_node(&roof, height_map_point(room, node));
        if (over >= 0) room->z[node] = (float)min(room->z[node], roof.z[over] - shapes->settings->layer_height);
    }
}

void keep_away(const Task *task, const HeightMap *taken, double reach, HeightMap *room) {
    Arena *scratch = arena_child(task->arena);
    height_map_lower_around(scratch, room, taken, reach, to_the_bed, NULL);
    stop_at_bed(room);
    arena_free(scratch);
}

void keep_clear_of_nozzle(const Task *task, const BeadMoves *beads, int first, const Settings *settings,
                          HeightMap *room) {
    Arena *scratch = arena_child(task->arena);
    Shapes shapes = shapes_for(beads, room, settings);
    keep_under_carriage(scratch, beads, first, &shapes, room);
    HeightMap tips = draw_beads(scratch, room, beads, first, beads->count, false);
    double reach = shapes.nozzle.body_radius + settings->bead_width / 2 + shapes.error;
    height_map_lower_around(scratch, room, &tips, reach, under_nozzle, &shapes);
    HeightMap printed = draw_beads(scratch, room, beads, 0, first, false);
    keep_away(task, &printed, shapes.touching + room->cell / 2, room);
    arena_free(scratch);
}

int carrying_node(const HeightMap *room, const Spot *spot, const Settings *settings) {
    int node =
        height_map_highest_near(room, spot->tip, max(CARRYING_REACH, wall_standoff(spot->bare)) * settings->bead_width);
    double needed = spot_underside(spot) - settling_depth(settings) + settings->layer_height / 2;
    return node >= 0 && room->z[node] > 0 && room->z[node] >= needed ? node : -1;
}
