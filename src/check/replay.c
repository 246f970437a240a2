// Moves the head along a toolpath, lays each bead, and notes where the head meets one or leaves the printer.
// docs/safety.md states the rules.
#include "check/replay.h"

#include "check/material.h"
#include "printer/bed.h"
#include "printer/firmware.h"
#include "printer/nozzle.h"

enum { PART_COUNT = FAULT_GANTRY + 1, MOVES_BETWEEN_POLLS = 1 << 14, MAX_LEVELLING_MOVES = 256 };

// In bead widths: how far a part may brush into a bead's rounded side.
static const double BRUSH = 0.05;

typedef struct {
    const Settings *settings;
    const Toolpath *toolpath;
    HeadPart parts[PART_COUNT]; // by FaultKind
    Material material;
    float *lowest_ahead; // for each move, the lowest that the tip comes during it or later
    double min_touch;    // mm; shallower ones are not looked for
    double allowed;      // mm by which a soft bead may be pressed
    int last_faulty_move;
    Replay replay;
} Player;

// The cone and the slope may rise past the carriage's underside, since the carriage is a part of its own.
static void set_parts(HeadPart *parts, const Settings *settings) {
    double brush = BRUSH * settings->bead_width, flare = settings->nozzle_body_radius - settings->nozzle_tip_radius;
    double carriage = settings->carriage_radius > 0 ? max(0, settings->carriage_radius - brush) : INFINITY;
    parts[FAULT_NOZZLE] = (HeadPart){.slope = tan(radians(slope_limit_degrees(settings))),
                                     .cone_radius = settings->nozzle_tip_radius,
                                     .cone_slope = flare > 0 ? settings->nozzle_cone_height / flare : 0,
                                     .radius = settings->nozzle_tip_radius + max(0, flare) - brush,
                                     .measure = {1, 1, 0}};
    parts[FAULT_CARRIAGE] = (HeadPart){.base = settings->nozzle_length, .radius = carriage, .measure = {1, 1, 0}};
    parts[FAULT_GANTRY] =
        (HeadPart){.base = max(settings->gantry_height, settings->nozzle_length),
                   .radius = settings->gantry_axis == GANTRY_ANY ? INFINITY : carriage,
                   .measure = {settings->gantry_axis != GANTRY_X, settings->gantry_axis != GANTRY_Y, 0}};
}

// Returns how far a place lies outside the printer's volume; infinite if it is not a place at all.
static inline double distance_outside(const Settings *settings, Vec3 p, double overtravel) {
    if (!isfinite(p.x + p.y + p.z)) return INFINITY;
    Vec3 size = bed_size(settings), offset = vec_sub(p, bed_centre(settings));
    double aside = settings->bed_shape == BED_ROUND ? flat_distance(offset, (Vec3){0}) - size.x / 2
                                                    : max(fabs(offset.x) - size.x / 2, fabs(offset.y) - size.y / 2);
    return max(aside - overtravel, max(-p.z, p.z - bed_ceiling(settings, p)));
}

static inline bool is_within_reach(const Settings *settings, Vec3 p) {
    return distance_outside(settings, p, settings->bed_overtravel) <= GCODE_ROUNDING_MM;
}

// Whether a move after the first leaves a bead. One beyond the printer's reach is a fault already, and is left out.
static bool lays_bead(const Settings *settings, const Move *move) {
    return move->role != OC_ROLE_TRAVEL && is_within_reach(settings, move[-1].tip) &&
           is_within_reach(settings, move->tip);
}

// A bead that the tip never comes below can hit nothing. In a plain spiral, that is every bead.
static bool could_be_hit(const Player *player, const Move *move, int from_move) {
    return max(move[-1].tip.z, move->tip.z) > player->lowest_ahead[from_move] + player->min_touch &&
           lays_bead(player->settings, move);
}

static void add_to_extent(const Move *move, Box *extent, double *bead_mm) {
    *extent = box_add(box_add(*extent, move[-1].tip), move->tip);
    *bead_mm += flat_distance(move[-1].tip, move->tip);
}

static void prepare_material(Arena *arena, Player *player) {
    const Settings *settings = player->settings;
    const Moves *moves = &player->toolpath->moves;
    Box extent = box_empty();
    double lowest = INFINITY, bead_mm = 0;
    player->lowest_ahead = NEW(arena, float, moves->count);
    for (int i = moves->count - 1; i >= 0; i--) {
        lowest = min(min(moves->at[i].tip.z, moves->at[max_int(i - 1, 0)].tip.z), lowest);
        player->lowest_ahead[i] = (float)lowest;
        if (i > 0 && could_be_hit(player, &moves->at[i], i)) add_to_extent(&moves->at[i], &extent, &bead_mm);
    }
    for (int i = 0; i < player->toolpath->inserts.count; i++) {
        const Moves *beads = &player->toolpath->inserts.at[i].material;
        for (int k = 1; k < beads->count; k++)
            if (lays_bead(settings, &beads->at[k])) add_to_extent(&beads->at[k], &extent, &bead_mm);
    }
    if (extent.lo.x > extent.hi.x) extent = (Box){{0, 0, 0}, {0, 0, 0}};
    double cell_mm = (player->parts[FAULT_NOZZLE].radius + settings->bead_width / 2) / 3;
    player->material = material_new(arena, extent, max(cell_mm, settings->bead_width / 2), bead_mm);
}

// Returns the top of the bead laid at p, a place on this move, once the outlet's trailing edge has passed over it.
static Vec3 levelled(const Player *player, int index, Vec3 p) {
    const Moves *moves = &player->toolpath->moves;
    Vec3 top = p;
    double left = player->settings->nozzle_diameter / 2;
    int end = min_int(moves->count, index + MAX_LEVELLING_MOVES);
    for (int i = index; i < end && left > 0 && moves->at[i].role != OC_ROLE_TRAVEL; i++) {
        double length = vec_distance(p, moves->at[i].tip);
        top.z = min(top.z, length > left ? mix(p.z, moves->at[i].tip.z, left / length) : moves->at[i].tip.z);
        left -= length;
        p = moves->at[i].tip;
    }
    return top;
}

// The top is straight up to where the next moves begin to level it, so a long bead may need a joint there.
static void lay_bead(Player *player, int index) {
    const Move *move = &player->toolpath->moves.at[index];
    if (!could_be_hit(player, move, index)) return;
    Stroke top = {levelled(player, index, move[-1].tip), levelled(player, index, move->tip)};
    double length = vec_distance(move[-1].tip, move->tip), outlet = player->settings->nozzle_diameter / 2;
    double fall = (move[-1].tip.z - top.from.z) - (move->tip.z - top.to.z);
    if (length > outlet && fabs(fall) > player->min_touch / 4) {
        Vec3 joint = levelled(player, index, vec_mix(move[-1].tip, move->tip, 1 - outlet / length));
        material_add(&player->material, (Stroke){top.from, joint}, move->width / 2);
        top.from = joint;
    }
    material_add(&player->material, top, move->width / 2);
}

static void set_in(Player *player, const Insert *insert) {
    for (int i = 1; i < insert->material.count; i++) {
        const Move *move = &insert->material.at[i];
        if (lays_bead(player->settings, move))
            material_add(&player->material, (Stroke){move[-1].tip, move->tip}, move->width / 2);
    }
}

static void note_fault(Player *player, FaultKind kind, int index, double depth) {
    Replay *replay = &player->replay;
    Fault *last = replay->fault_count ? &replay->faults[replay->fault_count - 1] : NULL;
    if (last && last->kind == kind && player->last_faulty_move >= index - 1) {
        if (depth > last->depth_mm) last->depth_mm = depth, last->worst_move = index;
    } else if (replay->fault_count < MAX_FAULTS_LISTED) {
        replay->faults[replay->fault_count++] = (Fault){kind, index, index, depth};
    } else {
        return;
    }
    player->last_faulty_move = index;
}

// But for its no-go area the volume is convex, so a move is inside when its ends are.
static void check_volume(Player *player, int index) {
    const Settings *settings = player->settings;
    const Moves *moves = &player->toolpath->moves;
    const Move *move = &moves->at[index];
    bool has_bead = move->role != OC_ROLE_TRAVEL || (index + 1 < moves->count && move[1].role != OC_ROLE_TRAVEL);
    double outside = distance_outside(settings, move->tip, has_bead ? 0 : settings->bed_overtravel);
    FaultKind kind = outside == -move->tip.z ? FAULT_BED : FAULT_OUTSIDE;
    if (outside <= GCODE_ROUNDING_MM && has_keep_out(settings))
        outside = keep_out_depth(settings, moves->at[max_int(index - 1, 0)].tip, move->tip), kind = FAULT_KEEP_OUT;
    if (outside <= GCODE_ROUNDING_MM) return;
    if (outside > player->replay.outside_mm) player->replay.outside_mm = outside, player->replay.outside_move = index;
    note_fault(player, kind, index, outside);
}

static void check_collision(Player *player, int index) {
    Replay *replay = &player->replay;
    const Move *moves = player->toolpath->moves.at;
    Stroke tip = {moves[max_int(index - 1, 0)].tip, moves[index].tip};
    // Only a new record matters, or a fault while the list has room.
    double known = max(replay->collision_mm, player->min_touch);
    double enough = replay->fault_count < MAX_FAULTS_LISTED ? min(known, player->allowed) : known, depth = enough;
    if (player->material.highest - min(tip.from.z, tip.to.z) <= enough) return;
    if (!is_within_reach(player->settings, tip.from) || !is_within_reach(player->settings, tip.to)) return;
    FaultKind kind = FAULT_NOZZLE;
    for (int part = 0; part < PART_COUNT; part++) {
        double deeper = material_depth(&player->material, &player->parts[part], tip, depth);
        if (deeper > depth) depth = deeper, kind = (FaultKind)part;
    }
    if (depth > known) replay->collision_mm = depth, replay->collision_move = index;
    if (depth > player->allowed) note_fault(player, kind, index, depth);
}

// A falling move can run into its own bead, so that is laid first. A rising one is below what it has yet to lay.
static void play_move(Player *player, int index) {
    const Move *move = &player->toolpath->moves.at[index];
    bool falls = index > 0 && move->tip.z < move[-1].tip.z;
    check_volume(player, index);
    if (falls) lay_bead(player, index);
    check_collision(player, index);
    if (!falls && index > 0) lay_bead(player, index);
}

Replay replay_toolpath(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    Player player = {.settings = settings,
                     .toolpath = toolpath,
                     .min_touch = settings->layer_height / 2,
                     .allowed = settings->layer_height + GCODE_ROUNDING_MM,
                     .replay.paths = count_paths(&toolpath->moves, settings, is_model_or_support)};
    Arena *scratch = arena_child(task->arena);
    set_parts(player.parts, settings);
    prepare_material(scratch, &player);
    for (int i = 0, insert = 0; i < toolpath->moves.count; i++) {
        while (insert < toolpath->inserts.count && toolpath->inserts.at[insert].before_move <= i)
            set_in(&player, &toolpath->inserts.at[insert++]);
        play_move(&player, i);
        if (i % MOVES_BETWEEN_POLLS == 0) task_poll(task);
    }
    arena_free(scratch);
    return player.replay;
}
