// Each section of wall is printed once for each bead, at the heights and flows that it had. Laps all run the same way,
// so every bead is a true spiral; the path steps across at the seam, outward in one turn and inward in the next. An
// open section is run back and forth.
#include "path/finish/side_by_side.h"

#include "path/finish/finish.h"
#include "path/finish/moves.h"
#include "path/finish/perimeters.h"
#include "path/finish/sections.h"
#include "printer/nozzle.h"

// In bead widths.
static const double SHORTEST_MOVE = 0.02, SHORTEST_LINK = 0.25, STRAIGHT = 1e-4;
static const double NEAR_END = 1.5; // two ends that are nearer may be joined

static const double MIN_FLOW = 0.5; // of the thinnest layer's: with less, the bead tears

typedef struct {
    Arena *arena;
    const Settings *settings;
    Moves moves;
} Coil;

static Vec3 last_tip(const Moves *moves) { return moves->at[moves->count - 1].tip; }

static bool extends(const Moves *moves, const Move *move) {
    if (moves->count < 2) return false;
    const Move *last = &moves->at[moves->count - 1];
    if (last->width != move->width || last->thickness != move->thickness || last->role != move->role) return false;
    Vec3 from = last[-1].tip, on_line = vec_mix(from, move->tip, flat_nearest_on_segment(last->tip, from, move->tip));
    return vec_distance(on_line, last->tip) < STRAIGHT * move->width;
}

static void draw(Coil *coil, Move move) {
    if (flat_distance(last_tip(&coil->moves), move.tip) < SHORTEST_MOVE * coil->settings->bead_width) return;
    if (extends(&coil->moves, &move)) coil->moves.count--;
    PUSH(coil->arena, coil->moves, move);
}

// The ends of two beads nearly fill the way between them, so the step across is thin. A start right above the nozzle is
// left out, which makes a ramp of the first move.
static void step_to(Coil *coil, Move start) {
    const Settings *settings = coil->settings;
    if (!coil->moves.count) {
        PUSH(coil->arena, coil->moves, start);
    } else if (flat_distance(last_tip(&coil->moves), start.tip) > SHORTEST_LINK * settings->bead_width) {
        start.thickness = (float)settings->min_layer_height;
        start.width = (float)settings->bead_width;
        start.role = OC_ROLE_LINK;
        start.element = -1;
        draw(coil, start);
    }
}

typedef enum { PASS_WHOLE, PASS_LOWER, PASS_UPPER } PerimeterPass;

static void run_perimeter(Coil *coil, const Moves *perimeter, bool backward, PerimeterPass pass) {
    double thinnest = MIN_FLOW * coil->settings->min_layer_height;
    for (int step = 0; step < perimeter->count; step++) {
        int i = backward ? perimeter->count - 1 - step : step;
        Move move = perimeter->at[backward && step ? i + 1 : i];
        move.tip = perimeter->at[i].tip;
        if (pass != PASS_WHOLE) move.thickness /= 2;
        if (pass == PASS_LOWER) move.tip.z -= move.thickness;
        move.thickness = (float)max(move.thickness, thinnest);
        move.width = (float)max(move.width, thinnest * coil->settings->bead_width / move.thickness);
        if (pass == PASS_UPPER) move.role = OC_ROLE_LINK;
        if (step)
            draw(coil, move);
        else
            step_to(coil, move);
    }
}

static bool runs_anticlockwise(const Moves *moves) {
    double area = 0;
    for (int i = 2; i < moves->count; i++)
        area +=
            vec_cross(vec_sub(moves->at[i - 1].tip, moves->at[0].tip), vec_sub(moves->at[i].tip, moves->at[0].tip)).z;
    return area >= 0;
}

// Leaves out the empty perimeters, and puts first the side that is nearer to the nozzle. A path starts on the outside,
// where the priming can reach it. Returns the count.
static int order_perimeters(const Coil *coil, const Section *section, bool backward, Moves *perimeters) {
    int count = 0;
    for (int i = 0; i < coil->settings->wall_beads; i++)
        if (perimeters[i].count) perimeters[count++] = perimeters[i];
    if (count < 2) return count;
    bool from_left = !runs_anticlockwise(&section->moves);
    if (coil->moves.count) {
        const Moves *left = &perimeters[count - 1];
        Vec3 tip = last_tip(&coil->moves);
        from_left = flat_distance(tip, backward ? last_tip(left) : left->at[0].tip) <
                    flat_distance(tip, backward ? last_tip(perimeters) : perimeters->at[0].tip);
    }
    for (int i = 0; from_left && i < count / 2; i++) {
        Moves held = perimeters[i];
        perimeters[i] = perimeters[count - 1 - i];
        perimeters[count - 1 - i] = held;
    }
    return count;
}

// A lap ends one layer above its start. Where a texture or a lean shifts the wall by a bead in that layer, the end of
// one perimeter lies over the start of the next, which must then ride over it.
static void ride_over_end(const Settings *settings, const Moves *laid, Moves *next) {
    double reach = 2 * wall_thickness(settings), slope = nozzle_from_settings(settings).slope;
    int tail = laid->count - 1;
    for (double length = 0; tail > laid->count / 2 && length < reach; tail--)
        length += flat_distance(laid->at[tail].tip, laid->at[tail - 1].tip);
    double arc = 0;
    for (int i = 0; i < next->count / 2 && arc < reach; arc += flat_distance(next->at[i].tip, next->at[i + 1].tip), i++)
        for (const Move *end = laid->at + tail; end < LIST_END(*laid); end++) {
            Vec3 *tip = &next->at[i].tip;
            tip->z = max(tip->z, end->tip.z - settings->layer_height / 2 - slope * flat_distance(*tip, end->tip));
        }
}

static void run_lap(Coil *coil, Moves *perimeters, int count) {
    for (int k = 0; k < count; k++) {
        for (int laid = 0; laid < k; laid++) ride_over_end(coil->settings, &perimeters[laid], &perimeters[k]);
        run_perimeter(coil, &perimeters[k], false, PASS_WHOLE);
    }
}

// Returns whether the path could go on from this section's start, by running the next piece of wall backward.
static bool may_turn_back(const Sections *sections, int index, const Settings *settings) {
    int next = index + 1;
    if (next < sections->count && sections->at[next].kind == SECTION_LINK) next++;
    if (next == sections->count) return true;
    double gap = flat_distance(sections->at[index].moves.at[0].tip, last_tip(&sections->at[next].moves));
    return sections->at[next].kind == SECTION_OPEN && gap < NEAR_END * settings->bead_width;
}

// An even number of passes ends where it began. Where that leads nowhere, the first bead is laid in two halves.
// Returns whether the nozzle is left at the section's start.
static bool run_open(Coil *coil, const Moves *perimeters, int count, bool backward, bool may_end_at_start) {
    bool ends_at_start = backward == (count % 2 == 1);
    bool halves = count && ends_at_start && !may_end_at_start;
    for (int i = 0; i < count; i++, backward = !backward) {
        if (i == 0 && halves) {
            run_perimeter(coil, perimeters, backward, PASS_LOWER);
            backward = !backward;
        }
        run_perimeter(coil, &perimeters[i], backward, i == 0 && halves ? PASS_UPPER : PASS_WHOLE);
    }
    return count && ends_at_start && !halves;
}

// A link or a fill goes on from wherever the nozzle is. A short link gives way to the step to the next perimeter.
static void run_plain(Coil *coil, const Section *section, bool leads_to_wall) {
    const Moves *moves = &section->moves;
    if (!coil->moves.count) step_to(coil, moves->at[0]);
    if (section->kind == SECTION_LINK && leads_to_wall &&
        moves_length(moves->at, moves->count) < 2 * coil->settings->bead_width)
        return;
    for (int i = 1; i < moves->count; i++) draw(coil, moves->at[i]);
}

static Moves thicken_path(const Task *task, const Elements *elements, const Settings *settings, const Moves *path) {
    Arena *cuts = arena_child(task->arena), *scratch = arena_child(cuts);
    Sections sections = cut_sections(cuts, path, elements, settings->bead_width);
    Coil coil = {task->arena, settings, {0}};
    bool backward = false;
    for (int i = 0; i < sections.count; i++) {
        const Section *section = &sections.at[i];
        if (section->kind > SECTION_OPEN) {
            if (!backward) run_plain(&coil, section, i + 1 == sections.count || section[1].kind != SECTION_OTHER);
            continue;
        }
        Moves *perimeters = find_perimeters(scratch, elements, settings, section->moves.at, section->moves.count);
        int count = order_perimeters(&coil, section, backward, perimeters);
        if (section->kind == SECTION_OPEN)
            backward = run_open(&coil, perimeters, count, backward, may_turn_back(&sections, i, settings));
        if (section->kind == SECTION_LAP) run_lap(&coil, perimeters, count);
        arena_clear(scratch);
        task_poll(task);
    }
    arena_free(cuts);
    return coil.moves.count > 1 ? coil.moves : *path;
}

oc_status lay_side_by_side(const Task *task, const Elements *elements, const Settings *settings, Paths *paths) {
    TRY(check_move_count(task, paths, settings->wall_beads / settings->bead_width,
                         "lower wall_beads, or make the model smaller"));
    for (int i = 0; i < paths->count; i++)
        paths->at[i].moves = thicken_path(task, elements, settings, &paths->at[i].moves);
    return OC_OK;
}
