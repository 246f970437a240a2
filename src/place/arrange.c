// Bottom-left packing of convex shadows, the largest first. Along one row of the bed, each model that already stands
// rules out one interval, so the first free place in a row is found exactly.
//
// The lower of two models is printed first, so its height alone tells which part of the head must pass beside it.
#include "place/arrange.h"

#include "base/vectorize.h"
#include "beads/envelope.h"
#include "printer/bed.h"
#include "printer/nozzle.h"

#include <stdlib.h>

enum { ROWS = 500, CENTRING_STEPS = 20 };
enum { FACING_X = 0, FACING_Y = FOOTPRINT_SIDES / 4, HALF_TURN = FOOTPRINT_SIDES / 2 };

static const double ROUNDING_MM = 1e-6;

typedef struct {
    double lo, hi;
} RowSpan;

typedef struct {
    const Settings *settings;
    Nozzle nozzle;
    Vec3 normals[FOOTPRINT_SIDES];
    double rim; // mm by which beads and brim reach past a model's surface
    BedFootprint keep_out;
    Apartness apartness;
} Packing;

static Vec3 side_normal(int side) {
    double angle = 2 * PI * side / FOOTPRINT_SIDES;
    Vec3 normal = {cos(angle), sin(angle), 0};
    return side % FACING_Y ? normal : (Vec3){round(normal.x), round(normal.y), 0};
}

static Packing packing_new(const Settings *settings) {
    Packing packing = {settings, nozzle_from_settings(settings),
                       .rim = (0.5 + settings->brim_loops) * settings->bead_width + wall_spread(settings)};
    Vec3 half = {settings->keep_out_width / 2, settings->keep_out_depth / 2, 0};
    packing.keep_out.place = vec_add(half, (Vec3){settings->keep_out_x, settings->keep_out_y, 0});
    for (int side = 0; side < FOOTPRINT_SIDES; side++) {
        Vec3 normal = packing.normals[side] = side_normal(side);
        packing.keep_out.reach[side] = fabs(normal.x) * half.x + fabs(normal.y) * half.y;
    }
    return packing;
}

VECTORIZED static void measure_spans(const Mesh *mesh, const double *restrict x, const double *restrict y,
                                     double *restrict reach) {
    for (int v = 0; v < mesh->vertex_count; v++) {
        Vec3 p = mesh->vertices[v];
#pragma GCC unroll 1
        for (int side = 0; side < FOOTPRINT_SIDES; side++)
            reach[side] = max(x[side] * p.x + y[side] * p.y, reach[side]);
    }
}

BedFootprint footprint_of(const Mesh *mesh) {
    Box box = mesh_box(mesh);
    BedFootprint footprint = {.height = box.hi.z, .place = {box_centre(box).x, box_centre(box).y, 0}};
    double x[FOOTPRINT_SIDES], y[FOOTPRINT_SIDES], reach[FOOTPRINT_SIDES];
    for (int side = 0; side < FOOTPRINT_SIDES; side++)
        x[side] = side_normal(side).x, y[side] = side_normal(side).y, reach[side] = -INFINITY;
    measure_spans(mesh, x, y, reach);
    for (int side = 0; side < FOOTPRINT_SIDES; side++)
        footprint.reach[side] = reach[side] - vec_dot(side_normal(side), footprint.place);
    return footprint;
}

// ---- What two models need between them

// Two models are far enough apart when this many mm lie between them across any one of the sides that count.
typedef struct {
    double mm;
    int first_side, side_step;
} ModelGap;

static bool head_can_pass(const Packing *packing, Apartness part) {
    if (part >= APART_CARRIAGE && isinf(packing->nozzle.carriage_radius)) return false;
    return part < APART_GANTRY || packing->settings->gantry_axis != GANTRY_ANY;
}

static Apartness needed_apartness(const Packing *packing, const BedFootprint *a, const BedFootprint *b) {
    double height = min(a->height, b->height);
    if (height <= packing->nozzle.length) return APART_NOZZLE;
    return height <= packing->nozzle.gantry_height ? APART_CARRIAGE : APART_GANTRY;
}

static ModelGap gap_for(const Packing *packing, Apartness part) {
    const Settings *settings = packing->settings;
    if (part == APART_WALLS) return (ModelGap){0, 0, 1};
    double radius = max(packing->nozzle.body_radius, part == APART_NOZZLE ? 0 : packing->nozzle.carriage_radius);
    // The standing bead may be widened, and both it and the nozzle may stray from the surface.
    double mm = radius + settings->bead_width + 2 * wall_spread(settings);
    if (part < APART_GANTRY) return (ModelGap){mm, 0, 1};
    return (ModelGap){mm, settings->gantry_axis == GANTRY_X ? FACING_Y : FACING_X, HALF_TURN};
}

static ModelGap gap_to_keep(const Packing *packing, const BedFootprint *a, const BedFootprint *b) {
    const Settings *settings = packing->settings;
    Apartness part = (Apartness)min_int((int)needed_apartness(packing, a, b), (int)packing->apartness);
    while (!head_can_pass(packing, part)) part--;
    ModelGap gap = gap_for(packing, part);
    gap.mm = max(gap.mm, 2 * packing->rim + (settings->model_gap > 0 ? settings->model_gap : settings->bead_width));
    return gap;
}

// Returns the X at which `moving`, at this Y, would be too near `standing`; empty if hi <= lo.
static RowSpan too_near(const Packing *packing, const BedFootprint *standing, const BedFootprint *moving, ModelGap gap,
                        double y) {
    RowSpan span = {-INFINITY, INFINITY};
    for (int side = gap.first_side; side < FOOTPRINT_SIDES && span.lo < span.hi; side += gap.side_step) {
        Vec3 normal = packing->normals[side];
        double limit = vec_dot(normal, standing->place) + standing->reach[side] + gap.mm +
                       moving->reach[(side + HALF_TURN) % FOOTPRINT_SIDES] - normal.y * y;
        if (normal.x > 0) span.hi = min(span.hi, limit / normal.x);
        if (normal.x < 0) span.lo = max(span.lo, limit / normal.x);
        if (normal.x == 0 && limit <= ROUNDING_MM) span.hi = -INFINITY;
    }
    return span;
}

static bool is_too_near(const Packing *packing, const BedFootprint *standing, const BedFootprint *moving,
                        ModelGap gap) {
    RowSpan span = too_near(packing, standing, moving, gap, moving->place.y);
    return moving->place.x > span.lo + ROUNDING_MM && moving->place.x < span.hi - ROUNDING_MM;
}

Apartness lacking_apartness(const BedFootprint *a, const BedFootprint *b, const Settings *settings) {
    Packing packing = packing_new(settings);
    for (Apartness part = APART_WALLS; part <= needed_apartness(&packing, a, b); part++)
        if (!head_can_pass(&packing, part) || is_too_near(&packing, a, b, gap_for(&packing, part))) return part;
    return APART_NOT;
}

// ---- The bed

// Returns the X at which a model, at this Y, lies `margin` mm within the bed's edge; empty if hi < lo.
static RowSpan within_bed(const Packing *packing, const BedFootprint *footprint, double y, double margin) {
    Vec3 centre = bed_centre(packing->settings), half = vec_scale(bed_size(packing->settings), 0.5);
    bool is_round = packing->settings->bed_shape == BED_ROUND;
    // A model that is arranged keeps to where a delta's dome is above all of it. The replay judges one placed by hand.
    const Settings *settings = packing->settings;
    double headroom = settings->bed_z - footprint->height - settings->travel_lift - settings->max_layer_height;
    if (is_round && settings->bed_dome > 0 && !footprint->is_fixed)
        half.x *= clamp(headroom / settings->bed_dome, 0, 1);
    RowSpan span = {-INFINITY, INFINITY};
    for (int side = 0; side < FOOTPRINT_SIDES; side += is_round ? 1 : FACING_Y) {
        Vec3 normal = packing->normals[side];
        // A round bed counts as the polygon within it.
        double edge = is_round ? half.x * cos(PI / FOOTPRINT_SIDES) : normal.x != 0 ? half.x : half.y;
        double limit = vec_dot(normal, centre) + edge - margin - footprint->reach[side] - normal.y * y;
        if (normal.x > 0) span.hi = min(span.hi, limit / normal.x);
        if (normal.x < 0) span.lo = max(span.lo, limit / normal.x);
        if (normal.x == 0 && limit < -ROUNDING_MM) span.hi = -INFINITY;
    }
    return span;
}

static bool is_within_bed(const Packing *packing, const BedFootprint *footprint, double margin) {
    if (has_keep_out(packing->settings) &&
        is_too_near(packing, &packing->keep_out, footprint, (ModelGap){margin, 0, 1}))
        return false;
    RowSpan span = within_bed(packing, footprint, footprint->place.y, margin);
    return footprint->place.x >= span.lo - ROUNDING_MM && footprint->place.x <= span.hi + ROUNDING_MM;
}

bool footprint_is_on_bed(const BedFootprint *footprint, const Settings *settings) {
    Packing packing = packing_new(settings);
    return is_within_bed(&packing, footprint, 0);
}

bool footprint_meets_keep_out(const BedFootprint *footprint, const Settings *settings) {
    Packing packing = packing_new(settings);
    return has_keep_out(settings) && is_too_near(&packing, &packing.keep_out, footprint, (ModelGap){packing.rim, 0, 1});
}

// ---- Packing

static int compare_spans(const void *a, const void *b) {
    double first = ((const RowSpan *)a)->lo, second = ((const RowSpan *)b)->lo;
    return (first > second) - (first < second);
}

// Finds a place for order[index] among those before it. `spans` is room to work in.
static bool find_place(const Packing *packing, BedFootprint **order, int index, ModelGap *gaps, RowSpan *spans) {
    BedFootprint *moving = order[index];
    Vec3 centre = bed_centre(packing->settings), size = bed_size(packing->settings);
    double front = centre.y - size.y / 2 + packing->rim + moving->reach[FACING_Y + HALF_TURN];
    double back = centre.y + size.y / 2 - packing->rim - moving->reach[FACING_Y];
    for (int i = 0; i < index; i++) gaps[i] = gap_to_keep(packing, order[i], moving);
    for (int row = 0; row <= ROWS; row++) {
        double y = mix(front, back, (double)row / ROWS);
        RowSpan open = within_bed(packing, moving, y, packing->rim);
        int count = 0;
        for (int i = has_keep_out(packing->settings) ? -1 : 0; i < index && open.lo <= open.hi; i++) {
            spans[count] = i < 0 ? too_near(packing, &packing->keep_out, moving, (ModelGap){packing->rim, 0, 1}, y)
                                 : too_near(packing, order[i], moving, gaps[i], y);
            count += spans[count].lo < spans[count].hi;
        }
        qsort(spans, (size_t)count, sizeof *spans, compare_spans);
        for (int i = 0; i < count && spans[i].lo < open.lo; i++) open.lo = max(open.lo, spans[i].hi);
        if (open.lo > open.hi) continue;
        moving->place = (Vec3){open.lo, y, 0};
        return true;
    }
    return false;
}

static bool may_shift(const Packing *packing, BedFootprint **order, int fixed, int count, Vec3 shift) {
    for (int i = fixed; i < count; i++) {
        BedFootprint moved = *order[i];
        moved.place = vec_add(moved.place, shift);
        if (!is_within_bed(packing, &moved, packing->rim)) return false;
        for (int k = 0; k < fixed; k++)
            if (is_too_near(packing, order[k], &moved, gap_to_keep(packing, order[k], &moved))) return false;
    }
    return true;
}

// Moves all that are not fixed together, as far toward the middle of the bed as they may go.
static void centre_group(const Packing *packing, BedFootprint **order, int fixed, int count) {
    Box box = box_empty();
    for (int i = fixed; i < count; i++) {
        const double *reach = order[i]->reach;
        box = box_add(box, vec_add(order[i]->place, (Vec3){reach[FACING_X], reach[FACING_Y], 0}));
        box = box_add(box, vec_sub(order[i]->place, (Vec3){reach[HALF_TURN], reach[FACING_Y + HALF_TURN], 0}));
    }
    for (int step = CENTRING_STEPS; step > 0; step--) {
        Vec3 shift = vec_scale(vec_sub(bed_centre(packing->settings), box_centre(box)), (double)step / CENTRING_STEPS);
        if (!may_shift(packing, order, fixed, count, shift)) continue;
        for (int i = fixed; i < count; i++) order[i]->place = vec_add(order[i]->place, shift);
        return;
    }
}

static void line_up_behind_bed(const Settings *settings, BedFootprint **order, int count) {
    Vec3 at = vec_add(bed_centre(settings), (Vec3){-bed_size(settings).x / 2, bed_size(settings).y / 2, 0});
    for (int i = 0; i < count; i++) {
        const double *reach = order[i]->reach;
        order[i]->place = vec_add(at, (Vec3){reach[HALF_TURN], reach[FACING_Y + HALF_TURN] + settings->bead_width, 0});
        at.x += reach[HALF_TURN] + reach[FACING_X] + settings->bead_width;
    }
}

static double footprint_area(const BedFootprint *footprint) {
    const double *reach = footprint->reach;
    return (reach[FACING_X] + reach[HALF_TURN]) * (reach[FACING_Y] + reach[FACING_Y + HALF_TURN]);
}

static int compare_footprints(const void *first, const void *second) {
    const BedFootprint *a = *(BedFootprint *const *)first, *b = *(BedFootprint *const *)second;
    if (a->is_fixed != b->is_fixed) return b->is_fixed - a->is_fixed;
    if (footprint_area(a) != footprint_area(b)) return footprint_area(a) < footprint_area(b) ? 1 : -1;
    return (a > b) - (a < b);
}

int arrange_footprints(const Task *task, BedFootprint *footprints, int count, const Settings *settings) {
    Packing packing = packing_new(settings);
    BedFootprint **order = NEW(task->arena, BedFootprint *, count);
    ModelGap *gaps = NEW(task->arena, ModelGap, count);
    RowSpan *spans = NEW(task->arena, RowSpan, count);
    int fixed = 0, placed = 0;
    for (int i = 0; i < count; i++) {
        order[i] = &footprints[i];
        fixed += footprints[i].is_fixed;
    }
    qsort(order, (size_t)count, sizeof(BedFootprint *), compare_footprints);
    for (packing.apartness = APART_GANTRY;; packing.apartness--) {
        if (!head_can_pass(&packing, packing.apartness)) continue;
        for (placed = fixed; placed < count && find_place(&packing, order, placed, gaps, spans);) placed++;
        if (placed == count || packing.apartness == APART_WALLS) break;
        task_poll(task);
    }
    // Smaller ones may still fit after one that did not.
    for (int next = placed + 1; next < count; next++) {
        BedFootprint *unplaced = order[placed];
        order[placed] = order[next], order[next] = unplaced;
        placed += find_place(&packing, order, placed, gaps, spans);
    }
    if (placed == count && fixed < count) centre_group(&packing, order, fixed, count);
    line_up_behind_bed(settings, order + placed, count - placed);
    return placed;
}
