// Sets each move's speed and flow, and the heaters and the fan, without moving any.
//
// A turn is a run of beads of one layer. One that would be too quick gets a speed limit. That limit lifts by degrees
// along the path before and after, since a sudden change of speed leaves a band on the wall.
#include "base/ranges.h"
#include "path/feed.h"
#include "path/schedule/schedule.h"
#include "printer/by_height.h"

// A limit lifts by min_print_speed over this many bead widths of path: at most a turn or two of a small neck.
static const double LIFTING_WIDTHS = 100;
// Limits come in steps of this share of min_print_speed, so that most moves keep the feed of the one before.
static const double SPEED_STEP = 0.02;

enum { REFINEMENTS = 3 };

typedef struct {
    const Settings *settings;
    const Drying *drying;
    HeightBands bands;
    const Move *paused; // as they were
    Move *moves;
    int count;
    float *length, *speed, *limit; // for each move: mm, and mm/s before and from the layer times; 0 mm on a travel
} Pacer;

typedef struct {
    int first, end; // moves
    double height;  // mm: the middle of its tips' range
} TimedTurn;

// The pace is rounded up, since the feed will be rounded down.
static void set_speed(const Settings *settings, Move *move, double speed) {
    double usual = usual_speed(settings, move);
    move->pace = (float)(speed / usual);
    if (move->pace * usual < speed) move->pace = nextafterf(move->pace, INFINITY);
}

// Copies each move, and gives it its flow and speed.
static void set_flows(int first, int end, void *data) {
    const Pacer *pacer = data;
    for (int i = first; i < end; i++) {
        Move *move = &pacer->moves[i];
        *move = pacer->paused[i];
        if (i == 0 || move->role == OC_ROLE_TRAVEL) continue;
        Vec3 from = pacer->paused[i - 1].tip;
        const Settings *here = settings_at(&pacer->bands, move->tip.z);
        move->extra_flow = (float)((1 + move->extra_flow) * (here->flow / pacer->settings->flow) - 1);
        double length = vec_distance(from, move->tip), speed = wanted_speed(here, move);
        if (here->max_flow > 0) speed = within_limit(speed, length, move_volume(from, move), here->max_flow);
        if (speed != wanted_speed(pacer->settings, move)) set_speed(pacer->settings, move, speed);
        pacer->length[i] = (float)length;
        pacer->speed[i] = (float)speed;
    }
}

// Finds the turn after `turn`, and returns false if there is none.
static bool next_turn(const Pacer *pacer, TimedTurn *turn) {
    const Move *moves = pacer->moves;
    int first = turn->end;
    while (first < pacer->count && moves[first].role == OC_ROLE_TRAVEL) first++;
    if (first == pacer->count) return false;
    double lowest = INFINITY, highest = -INFINITY;
    turn->first = first;
    for (int i = first; i < pacer->count; i++) {
        if (moves[i].role == OC_ROLE_TRAVEL) continue;
        if (moves[i].layer != moves[first].layer || moves[i].levels_rim != moves[first].levels_rim) break;
        lowest = min(lowest, moves[i].tip.z);
        highest = max(highest, moves[i].tip.z);
        turn->end = i + 1;
    }
    turn->height = (lowest + highest) / 2;
    return true;
}

// Returns a speed limit under which the turn takes the time. Each refinement allows for the moves that are slower
// than the limit anyway, and none overshoots.
static double limit_for(const Pacer *pacer, TimedTurn turn, double seconds, double min_speed) {
    if (seconds <= 0) return INFINITY;
    double unlimited = 0, limit = 0;
    for (int i = turn.first; i < turn.end; i++)
        if (pacer->length[i] > 0) unlimited += pacer->length[i] / pacer->speed[i];
    if (unlimited >= seconds) return INFINITY;
    for (int round = 0; round < REFINEMENTS; round++) {
        double fast_mm = 0, slow_seconds = 0;
        for (int i = turn.first; i < turn.end; i++) {
            if (pacer->speed[i] > limit)
                fast_mm += pacer->length[i];
            else if (pacer->length[i] > 0)
                slow_seconds += pacer->length[i] / pacer->speed[i];
        }
        limit = max(limit, fast_mm / (seconds - slow_seconds));
    }
    double step = SPEED_STEP * pacer->settings->min_print_speed;
    return max(floor(limit / step) * step, min_speed);
}

// Returns whether any turn is limited.
static bool limit_turns(const Pacer *pacer) {
    bool any = false;
    for (TimedTurn turn = {.end = 1}; next_turn(pacer, &turn);) {
        const Settings *here = settings_at(&pacer->bands, turn.height);
        double limit = limit_for(pacer, turn, here->min_layer_time, here->min_print_speed);
        for (int i = 0; pacer->drying && i < pacer->drying->slowings.count; i++) {
            const Slowing *slowing = &pacer->drying->slowings.at[i];
            if (turn.height > slowing->from && turn.height <= slowing->to)
                limit = min(limit, limit_for(pacer, turn, slowing->seconds, slowing->min_speed));
        }
        for (int i = turn.first; i < turn.end; i++) pacer->limit[i] = (float)limit;
        any |= isfinite(limit);
    }
    return any;
}

// Carries each limit along the path, forward or backward, lifting it as it goes.
static void spread_limits(const Pacer *pacer, int from, int direction) {
    const Settings *settings = pacer->settings;
    double step = SPEED_STEP * settings->min_print_speed,
           steps_per_mm = 1 / (SPEED_STEP * LIFTING_WIDTHS * settings->bead_width);
    double source = INFINITY, distance = 0;
    for (int i = from; i > 0 && i < pacer->count; i += direction) {
        double carried = source + step * floor(distance * steps_per_mm);
        distance += pacer->length[i];
        if (pacer->moves[i].role == OC_ROLE_TRAVEL)
            source = INFINITY;
        else if (pacer->limit[i] <= source || pacer->limit[i] < carried)
            source = pacer->limit[i], distance = 0;
        else
            pacer->limit[i] = (float)carried;
    }
}

static void slow_short_turns(const Pacer *pacer) {
    if (!limit_turns(pacer)) return;
    spread_limits(pacer, 1, 1);
    spread_limits(pacer, pacer->count - 1, -1);
    for (int i = 1; i < pacer->count; i++)
        if (pacer->moves[i].role != OC_ROLE_TRAVEL && pacer->limit[i] < pacer->speed[i])
            set_speed(pacer->settings, &pacer->moves[i], pacer->limit[i]);
}

static bool same_climate(Climate a, Climate b) {
    return a.nozzle_temperature == b.nozzle_temperature && a.bed_temperature == b.bed_temperature &&
           a.fan_speed == b.fan_speed;
}

static Climate climate_of(const Settings *settings, int move, bool cools) {
    return (Climate){move, settings->nozzle_temperature, settings->bed_temperature, cools ? settings->fan_speed : 0};
}

// Heaters and fans take seconds to follow, so they change only between turns, even where a curved one leaves a range.
static void list_climates(Arena *arena, const Pacer *pacer, Toolpath *toolpath) {
    bool differs = false;
    for (int i = 0; i < pacer->bands.count; i++)
        differs |=
            !same_climate(climate_of(&pacer->bands.at[i].settings, 0, true), climate_of(pacer->settings, 0, true));
    if (!differs) return;
    Climate last = {.fan_speed = -1};
    for (TimedTurn turn = {.end = 1}; next_turn(pacer, &turn);) {
        Climate climate =
            climate_of(settings_at(&pacer->bands, turn.height), turn.first, pacer->moves[turn.first].layer > 0);
        if (!same_climate(climate, last)) PUSH(arena, toolpath->climates, climate);
        last = climate;
    }
}

static void warn_of_unreached_range(const Task *task, const Moves *moves, const Settings *settings) {
    double start = by_height_last_start(task, settings), top = 0;
    for (int i = 0; start > 0 && i < moves->count; i++)
        if (moves->at[i].role != OC_ROLE_TRAVEL) top = max(top, moves->at[i].tip.z);
    if (start > 0 && top <= start + HEIGHT_ROUNDING_MM)
        task_warn(task, "range_above_print",
                  "A range of by_height starts at %g mm, but the print ends at %.4g mm, so it changes nothing. Give "
                  "heights within the print.",
                  start, top);
}

// A pause of a known length counts in the print's time, and the clay dries during it.
static void time_pauses(Arena *arena, double seconds, Toolpath *toolpath) {
    if (seconds <= 0 || !toolpath->inserts.count) return;
    Insert *inserts = toolpath->inserts.at = COPY(arena, Insert, toolpath->inserts.at, toolpath->inserts.count);
    toolpath->inserts.capacity = 0;
    for (int i = 0; i < toolpath->inserts.count; i++)
        if (inserts[i].message && inserts[i].seconds <= 0) inserts[i].seconds = seconds;
}

Toolpath pace_toolpath(const Task *task, const Toolpath *paused, const Settings *settings, const Drying *drying) {
    Toolpath timed = *paused;
    time_pauses(task->arena, settings->pause_seconds, &timed);
    int count = paused->moves.count;
    if (!count || !(settings->min_layer_time > 0 || settings->max_flow > 0 || *settings->by_height ||
                    (drying && drying->slowings.count)))
        return timed;
    warn_of_unreached_range(task, &paused->moves, settings);
    Moves room = {0};
    RESERVE(task->arena, room, count);
    timed.moves = (Moves){room.at, count, 0};
    Task scratch = task_scratch(task);
    Pacer pacer = {settings,
                   drying,
                   height_bands(&scratch, settings),
                   paused->moves.at,
                   timed.moves.at,
                   count,
                   NEW(scratch.arena, float, count),
                   NEW(scratch.arena, float, count),
                   NEW(scratch.arena, float, count)};
    task_parallel_ranges(&scratch, count, set_flows, &pacer);
    slow_short_turns(&pacer);
    list_climates(task->arena, &pacer, &timed);
    arena_free(scratch.arena);
    return timed;
}
