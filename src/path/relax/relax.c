// Gathers the beads of each base layer, and of all low slopes, from every path into sheets. Has them evened out, and
// writes back their new places and widths.
#include "path/relax/relax.h"

#include "beads/bead_limits.h"
#include "beads/fill/flat.h"
#include "beads/fill/rings.h"
#include "beads/fill/stages.h"
#include "path/relax/sheet.h"

#include <stdlib.h>

// In bead widths.
static const double FINE_STEP = 0.33, COARSE_STEP = 0.65; // between spots: six to a turn-around, and under one to a gap
static const double WIDEST = 1.4142; // beyond this, two beads would be nearer to the usual width than one
static const double BORDER = 2;      // around a slope: a spot's neighbour, and that one's
static const double OFF_EDGE = 0.1;  // beyond a slope's edge, by which simplifying may have moved a point

static const double STEP_SHARE = 0.4;  // of a move
static const double WHOLE_SHARE = 0.9; // of a layer's height: a thinner bead is a ramp, or one pass of two

// Where a spot came from.
typedef struct {
    int path, move;
    float freedom;      // of that move, as in SheetSpot
    const Slope *slope; // that it lies on, or NULL
    double ground;      // mm: the slope's height there
} SpotSource;

// New moves in place of those from `first` to `last`.
typedef struct {
    int path, first, last;
    Moves moves;
} Edit;

typedef LIST(Edit) Edits;

typedef struct {
    const Settings *settings;
    const Paths *paths;
    const Standing *standing;
    Slopes slopes;
    Grid slope_grid;
    Box *surroundings; // of each slope
    Edits *edits;      // for each sheet: the base layers, then the slopes
    int base_layers;
} Relaxer;

typedef struct {
    const Relaxer *relaxer;
    Arena *arena;
    int base_layer; // or -1 for the slopes
    Sheet sheet;
    LIST(SpotSource) sources;
    Room *rooms; // for each spot
} Gathering;

static bool is_near_slope(const Relaxer *relaxer, Vec3 from, Vec3 to) {
    Box box = box_add((Box){from, from}, to);
    GridSearch search = grid_search(&relaxer->slope_grid, box_centre(box), flat_distance(from, to) / 2);
    for (int i; (i = grid_next(&search)) >= 0;) {
        const Box *around = &relaxer->surroundings[i];
        if (box.hi.z >= around->lo.z && box.lo.z <= around->hi.z && box_flat_distance_squared(&box, around) <= 0)
            return true;
    }
    return false;
}

// Finds the slope that a bead lies on, and returns whether it is flat enough there for the bead to move.
static bool find_slope(const Relaxer *relaxer, Vec3 tip, double thickness, SpotSource *source) {
    const Settings *settings = relaxer->settings;
    double nearest = max(thickness, settings->layer_height), grade = INFINITY;
    tip.z -= thickness / 2;
    GridSearch search = grid_search(&relaxer->slope_grid, tip, 0);
    for (int i; (i = grid_next(&search)) >= 0;) {
        const Slope *slope = &relaxer->slopes.list.at[i];
        if (tip.z < slope->box.lo.z - nearest || tip.z > slope->box.hi.z + nearest) continue;
        Ground ground = ground_at(slope, tip, 0);
        if (!ground.found || fabs(ground.z - tip.z) > nearest) continue;
        nearest = fabs(ground.z - tip.z), grade = ground.grade;
        source->slope = slope, source->ground = ground.z;
    }
    return grade < steepest_fill(settings);
}

static void add_spot(Gathering *gathering, SpotSource source, Vec3 at, bool continues) {
    const Settings *settings = gathering->relaxer->settings;
    const Move *move = &gathering->relaxer->paths->at[source.path].moves.at[source.move];
    SheetSpot spot = {at, at, .thickness = (float)max(move->thickness, settings->layer_height),
                      .freedom = source.freedom, .continues = continues};
    bool is_base = gathering->base_layer >= 0;
    bool is_gentle = !is_base && find_slope(gathering->relaxer, at, move->thickness, &source);
    if (move->role == (is_base ? OC_ROLE_BASE : OC_ROLE_FILL))
        spot.kind = SPOT_FILL;
    else if (is_gentle && move->role == OC_ROLE_WALL && settings->wall_beads == 1 &&
             move->layer >= gathering->relaxer->base_layers)
        spot.kind = SPOT_LAYER;
    spot.is_shared = move->thickness < WHOLE_SHARE * settings->layer_height;
    spot.pinned = spot.kind == SPOT_STEEP || !continues || !(is_base || is_gentle) || (spot.is_shared && !is_base);
    if (gathering->sheet.spots.count > 0) {
        SheetSpot *before = &gathering->sheet.spots.at[gathering->sheet.spots.count - 1];
        spot.arc = before->arc + (continues ? max(flat_distance(before->at, at), 1e-6) : BORDER * settings->bead_width);
        if (continues) before->freedom = fminf(before->freedom, spot.freedom); // it starts this bead
        if (!continues || spot.kind != before->kind || spot.pinned) before->pinned = true;
    }
    PUSH(gathering->arena, gathering->sheet.spots, spot);
    PUSH(gathering->arena, gathering->sources, source);
}

static bool belongs(const Gathering *gathering, const Move *move) {
    if (move->element < 0) return false; // a link lies across other beads
    const Element *element = &gathering->relaxer->standing->elements[move->element];
    // Drawn beads fit their room already, and infill is meant to be sparse.
    if (element->as_drawn || (move->role == OC_ROLE_FILL && !element->rigid)) return false;
    if (gathering->base_layer >= 0) return move->layer == gathering->base_layer;
    return is_near_slope(gathering->relaxer, move[-1].tip, move->tip);
}

// A turn needs close spots to take its best shape. A long move is a gentle bend, and needs few.
static int pieces_of(double widths) { return 1 + (int)(widths / clamp(widths * STEP_SHARE, FINE_STEP, COARSE_STEP)); }

static void gather(Gathering *gathering) {
    const Paths *paths = gathering->relaxer->paths;
    const double width = gathering->sheet.width, widening = (WIDEST - 1) / 2;
    const Drift drift = {(FILL_SHIFT + widening) * width, (LAYER_SHIFT + widening) * width};
    Rivals rivals = {.element = -1};
    for (int path = 0; path < paths->count; path++)
        for (int m = 1, last = -1; m < paths->at[path].moves.count; m++) {
            const Move *move = &paths->at[path].moves.at[m];
            if (!belongs(gathering, move)) continue;
            if (rivals.element != move->element)
                rivals = find_rivals(gathering->arena, gathering->relaxer->standing, move->element, drift);
            SpotSource source = {path, m, .freedom = (float)share_of_drift(&rivals, move[-1].tip, move->tip)};
            if (last != m - 1) add_spot(gathering, source, move[-1].tip, false);
            int pieces = pieces_of(flat_distance(move[-1].tip, move->tip) / width);
            for (int k = 1; k < pieces; k++)
                add_spot(gathering, source, vec_mix(move[-1].tip, move->tip, (double)k / pieces), true);
            add_spot(gathering, source, move->tip, true);
            last = m;
        }
    if (gathering->sheet.spots.count > 0) gathering->sheet.spots.at[gathering->sheet.spots.count - 1].pinned = true;
}

// A spot keeps its height above the surface. One that would leave the surface, or climb onto a steep part of it, goes
// back: the order allows for neither.
static void settle(const Gathering *gathering, SheetSpot *spot, const SpotSource *source) {
    const Settings *settings = gathering->relaxer->settings;
    if (!source->slope || flat_distance_squared(spot->at, spot->home) == 0) return;
    Ground ground = ground_at(source->slope, spot->at, OFF_EDGE * settings->bead_width);
    if (ground.found &&
        fabs(ground.z - source->ground) <= steepest_fill(settings) * flat_distance(spot->at, spot->home))
        spot->at.z = max(spot->home.z + ground.z - source->ground, min(spot->home.z, settings->layer_height));
    else
        spot->at = spot->home;
}

static const Move *source_move(const Gathering *gathering, int spot) {
    const SpotSource *source = &gathering->sources.at[spot];
    return &gathering->relaxer->paths->at[source->path].moves.at[source->move];
}

// Returns the width of the bead that leads to a spot, smoothed along the line but for a pinhole.
static double fitted_width(const Gathering *gathering, int i) {
    const Settings *settings = gathering->relaxer->settings;
    const SheetSpot *spots = gathering->sheet.spots.at;
    const Move *move = source_move(gathering, i);
    if (spots[i].kind == SPOT_STEEP) return move->width;
    double room = 0, total = 0, width = settings->bead_width, middle = (spots[i - 1].arc + spots[i].arc) / 2;
    for (int k = max_int(i - 2, 0); k <= min_int(i + 1, gathering->sheet.spots.count - 1); k++) {
        double weight = spots[k].kind == SPOT_STEEP ? 0 : max(0, width - fabs(spots[k].arc - middle));
        room += weight * gathering->rooms[k].share, total += weight;
    }
    double pinhole = max(gathering->rooms[i - 1].pinhole, gathering->rooms[i].pinhole);
    room = max(room / total, pinhole);
    // Its neighbours hold a bead in place, so it may be half as wide as a lone one. But it breaks up if it holds less
    // than a lone one does in the thinnest layer.
    double narrowest = narrowest_bead(settings) / width * max(0.5, settings->min_layer_height / move->thickness);
    // One pass of two may overhang the other, or stand back from it, by 45 degrees on each side.
    double leeway = spots[i].is_shared ? 2 * move->thickness / width : INFINITY;
    double widest = min(mix(1, WIDEST, spots[i].freedom), 1 + leeway);
    return move->width * clamp(room / width, min(max(narrowest, 1 - leeway), 1), widest);
}

// Returns the moves through spots `first` to `last`, which are all of one element, without needless points.
static Moves rewrite(const Gathering *gathering, Arena *arena, int first, int last) {
    const Settings *settings = gathering->relaxer->settings;
    const SheetSpot *spots = gathering->sheet.spots.at;
    int count = last - first + 1;
    BeadPoint *points = NEW(gathering->arena, BeadPoint, count);
    double *widths = NEW(gathering->arena, double, count);
    for (int k = count - 1; k >= 0; k--) {
        int leaving = min_int(first + k + 1, last);
        const Move *move = source_move(gathering, leaving);
        widths[k] = fitted_width(gathering, leaving);
        points[k] = (BeadPoint){spots[first + k].at, move->thickness, (float)widths[k], move->lean, move->role};
    }
    int kept = simplify_coil(gathering->arena, points, count, settings->tolerance * settings->bead_width);
    Moves moves = {0};
    double length = 0, area = 0, volume = 0;
    for (int i = first + 1; i <= last; i++) {
        Move move = *source_move(gathering, i);
        double stretch = flat_distance(spots[i - 1].at, spots[i].at) + 1e-9;
        length += stretch, area += stretch * widths[i - first - 1];
        volume += stretch * widths[i - first - 1] * move.thickness;
        if (i < last && (moves.count + 2 >= kept || vec_distance(spots[i].at, points[moves.count + 1].tip) > 0))
            continue;
        move.tip = spots[i].at, move.width = (float)(area / length), move.thickness = (float)(volume / area);
        PUSH(arena, moves, move);
        length = area = volume = 0;
    }
    return moves;
}

static bool is_changed(const Gathering *gathering, int i) {
    const SheetSpot *spot = &gathering->sheet.spots.at[i];
    if (spot->kind != SPOT_LAYER) return spot->kind == SPOT_FILL;
    return fabs(gathering->rooms[i].share / gathering->sheet.width - 1) > 1e-3 ||
           flat_distance_squared(spot->at, spot->home) > 0;
}

// Returns the last spot of the move that begins at `first`, and whether that move must be written back.
static int end_of_move(const Gathering *gathering, int first, bool *changed) {
    int last = first + 1;
    const Move *move = source_move(gathering, last);
    *changed = flat_distance_squared(gathering->sheet.spots.at[first].at, gathering->sheet.spots.at[first].home) > 0;
    for (; last < gathering->sources.count && source_move(gathering, last) == move; last++)
        *changed |= is_changed(gathering, last);
    return last - 1;
}

static void write_edits(const Gathering *gathering, Arena *arena, Edits *edits) {
    const SpotSource *sources = gathering->sources.at;
    for (int first = 0, last; first + 1 < gathering->sources.count; first = max_int(last, first + 1)) {
        bool changed = true;
        int end = last = first;
        while (changed && last + 1 < gathering->sources.count && gathering->sheet.spots.at[last + 1].continues &&
               source_move(gathering, last + 1)->element == source_move(gathering, first + 1)->element) {
            last = end_of_move(gathering, last, &changed);
            if (changed) end = last;
        }
        if (end == first) continue;
        Edit edit = {sources[end].path, sources[first + 1].move, sources[end].move,
                     rewrite(gathering, arena, first, end)};
        PUSH(arena, *edits, edit);
    }
}

static void relax_sheet(const Task *worker, Arena *scratch, int index, void *data) {
    const Relaxer *relaxer = data;
    const Settings *settings = relaxer->settings;
    Gathering gathering = {relaxer, scratch, index < relaxer->base_layers ? index : -1,
                           .sheet = {.width = settings->bead_width, .wall_inset = wall_inset(settings)}};
    if (gathering.base_layer >= 0)
        gathering.sheet.stagger = flat_stagger(index, settings->bead_width, settings->layer_height);
    gather(&gathering);
    if (gathering.sources.count == 0) return;
    find_spots_beside(scratch, &gathering.sheet, NULL);
    if (settings->relax) even_out(scratch, &gathering.sheet);
    gathering.rooms = measure_rooms(scratch, &gathering.sheet);
    for (int i = 0; i < gathering.sources.count; i++)
        settle(&gathering, &gathering.sheet.spots.at[i], &gathering.sources.at[i]);
    write_edits(&gathering, worker->arena, &relaxer->edits[index]);
}

static int compare_edits(const void *a, const void *b) {
    const Edit *p = a, *q = b;
    return p->path != q->path ? p->path - q->path : p->first - q->first;
}

// Applies the edits of one path, which are in order, and returns how many they were.
static int apply_edits(Arena *arena, const Edit *edits, int count, Path *path) {
    int own = 0, total = path->moves.count;
    for (; own < count && edits[own].path == edits[0].path; own++)
        total += edits[own].moves.count - (edits[own].last - edits[own].first + 1);
    Moves moves = {0};
    RESERVE(arena, moves, total);
    for (int m = 0, next = 0; m < path->moves.count; m++) {
        if (next == own || m < edits[next].first) {
            moves.at[moves.count++] = path->moves.at[m];
            continue;
        }
        for (int i = 0; i < edits[next].moves.count; i++) moves.at[moves.count++] = edits[next].moves.at[i];
        m = edits[next++].last;
    }
    path->moves = (Moves){moves.at, moves.count, 0};
    return own;
}

static void surround_slopes(Arena *arena, Relaxer *relaxer) {
    const Settings *settings = relaxer->settings;
    Vec3 margin = {BORDER * settings->bead_width, BORDER * settings->bead_width, 2 * settings->layer_height};
    relaxer->surroundings = NEW(arena, Box, relaxer->slopes.list.count);
    for (int i = 0; i < relaxer->slopes.list.count; i++) {
        Box box = relaxer->slopes.list.at[i].box;
        relaxer->surroundings[i] = (Box){vec_sub(box.lo, margin), vec_add(box.hi, margin)};
    }
    relaxer->slope_grid = grid_new(arena, relaxer->surroundings, relaxer->slopes.list.count, settings->bead_width);
}

void relax_fills(const Task *task, const LayerField *field, const Standing *standing, const Settings *settings,
                 Paths *paths) {
    Task scratch = task_scratch(task);
    Relaxer relaxer = {settings, paths, standing, .slopes = find_slopes(scratch.arena, field, settings),
                       .base_layers = field->shell.base_layers};
    for (int i = 0; i < paths->count && relaxer.slopes.list.count > 0; i++)
        shorten_retraces(task->arena, standing->elements, settings, &paths->at[i]);
    surround_slopes(scratch.arena, &relaxer);
    int sheet_count = relaxer.base_layers + (relaxer.slopes.list.count > 0);
    relaxer.edits = NEW(scratch.arena, Edits, sheet_count);
    task_parallel(&scratch, sheet_count, relax_sheet, &relaxer);
    Edits all = {0};
    for (int sheet = 0; sheet < sheet_count; sheet++)
        for (int i = 0; i < relaxer.edits[sheet].count; i++) PUSH(scratch.arena, all, relaxer.edits[sheet].at[i]);
    if (all.count) qsort(all.at, (size_t)all.count, sizeof *all.at, compare_edits);
    for (int i = 0; i < all.count;)
        i += apply_edits(task->arena, all.at + i, all.count - i, &paths->at[all.at[i].path]);
    arena_free(scratch.arena);
}
