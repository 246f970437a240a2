// Time and material. With an acceleration, speeds are planned as firmware plans them: a limit at each corner by
// junction deviation, a pass back and a pass forward, then a trapezoid of speed over each move.
//
// A speed is forgotten within the distance that it takes to reach it. So threads take sections of the toolpath, and
// each starts its passes from rest, that far outside.
#include "path/estimate.h"
#include "path/feed.h"
#include "printer/firmware.h"

// How far a corner may be thought of as rounded; between the usual values of Marlin and Klipper.
static const double JUNCTION_DEVIATION_MM = 0.02;

enum { MAX_SECTIONS = 16, SHORTEST_SECTION = 8192 }; // moves

// One move, as the motors see it.
typedef struct {
    Vec3 step;
    double length, volume;
    double wanted, speed; // mm/s, before and after the limits
    double acceleration;  // mm/s²
} TimedMove;

static inline TimedMove leg_of(const Move *move, const Settings *settings, double e_per_volume) {
    TimedMove leg = {.step = vec_sub(move->tip, move[-1].tip), .wanted = wanted_speed(settings, move)};
    leg.length = vec_length(leg.step);
    leg.volume = move->role == OC_ROLE_TRAVEL ? 0 : move_volume(move[-1].tip, move);
    leg.speed = allowed_speed(settings, leg.wanted, leg.step, leg.length, leg.volume * e_per_volume);
    leg.acceleration = within_limit(settings->acceleration, leg.length, fabs(leg.step.z), settings->z_acceleration);
    return leg;
}

static bool starts_or_ends_path(const Move *move) {
    return (move->role == OC_ROLE_TRAVEL) != (move[-1].role == OC_ROLE_TRAVEL);
}

static double corner_speed(const TimedMove *in, const TimedMove *out, double z_jerk) {
    double cosine = vec_dot(in->step, out->step) / (in->length * out->length);
    double sine_of_half = sqrt(clamp((1 + cosine) / 2, 0, 1)), speed = min(in->speed, out->speed);
    speed = within_limit(speed, 1, fabs(in->step.z / in->length - out->step.z / out->length), z_jerk);
    if (sine_of_half >= 1) return speed;
    double radius = JUNCTION_DEVIATION_MM * sine_of_half / (1 - sine_of_half);
    return min(speed, sqrt(min(in->acceleration, out->acceleration) * radius));
}

static double speed_after(double speed, const TimedMove *leg) {
    return sqrt(square(speed) + 2 * leg->acceleration * leg->length);
}

typedef struct {
    const Toolpath *toolpath;
    const Settings *settings;
    double e_per_volume;
    int section_length, first_bead; // moves
    float *exits; // for each move, the greatest speed at its end from which all that follows can still be braked for
    float *seconds;
    Estimate sections[MAX_SECTIONS];
    double section_seconds[MAX_SECTIONS];
} Timer;

static inline TimedMove leg_at(const Timer *timer, int i) {
    return leg_of(&timer->toolpath->moves.at[i], timer->settings, timer->e_per_volume);
}

static int section_start(const Timer *timer, int section) {
    return min_int(1 + section * timer->section_length, timer->toolpath->moves.count);
}

// Returns the nearest move, from `from` on in this direction, at whose far end the speed no longer matters at `from`.
static int beyond_memory(const Timer *timer, int from, int direction) {
    double gained = 0, needed = 0; // squares of speeds
    int i = from;
    for (; i > 1 && i < timer->toolpath->moves.count - 1; i += direction) {
        TimedMove leg = leg_at(timer, i);
        if (needed == 0 && leg.length > 0) needed = square(leg.speed);
        gained += 2 * leg.acceleration * leg.length;
        if (gained > 2 * needed) break;
    }
    return i;
}

static void plan_braking(const Task *worker, Arena *scratch, int section, void *data) {
    (void)worker, (void)scratch;
    const Timer *timer = data;
    const Moves *moves = &timer->toolpath->moves;
    int first = section_start(timer, section), end = section_start(timer, section + 1);
    double entry = 0;
    TimedMove next = {0};
    for (int i = end < moves->count ? beyond_memory(timer, end, 1) : end - 1; i >= first; i--) {
        TimedMove leg = leg_at(timer, i);
        if (leg.length > 0) {
            float exit = (float)(entry > 0 ? min(entry, corner_speed(&leg, &next, timer->settings->z_jerk)) : 0);
            if (i < end) timer->exits[i] = exit;
            entry = speed_after(exit, &leg);
            next = leg;
        }
        if (timer->settings->retraction > 0 && starts_or_ends_path(&moves->at[i])) entry = 0;
    }
}

// Returns the seconds that a leg takes, and turns the speed at its start into that at its end.
static double trapezoid_seconds(const TimedMove *leg, double greatest_exit, double *speed) {
    double entry = *speed, exit = min(greatest_exit, speed_after(entry, leg));
    double ends = (square(entry) + square(exit)) / 2;
    double peak = min(leg->speed, sqrt(ends + leg->acceleration * leg->length));
    double ramps_mm = (square(peak) - ends) / leg->acceleration;
    *speed = exit;
    return (2 * peak - entry - exit) / leg->acceleration + (leg->length - ramps_mm) / peak;
}

static double speed_before(const Timer *timer, int move) {
    double speed = 0;
    for (int i = move > 1 ? beyond_memory(timer, move - 1, -1) : move; i < move; i++) {
        TimedMove leg = leg_at(timer, i);
        if (leg.length > 0) trapezoid_seconds(&leg, timer->exits[i], &speed);
    }
    return speed;
}

static void time_section(const Task *worker, Arena *scratch, int section, void *data) {
    (void)worker, (void)scratch;
    Timer *timer = data;
    const Toolpath *toolpath = timer->toolpath;
    const Settings *settings = timer->settings;
    int first = section_start(timer, section), end = section_start(timer, section + 1), insert = 0;
    double retraction_seconds = settings->retraction / allowed_e_speed(settings, settings->retraction_speed);
    double elapsed = 0, speed = timer->exits ? speed_before(timer, first) : 0;
    Estimate estimate = {0};
    while (section > 0 && insert < toolpath->inserts.count && toolpath->inserts.at[insert].before_move < first)
        insert++;
    for (int i = first; i < end; i++) {
        for (; insert < toolpath->inserts.count && toolpath->inserts.at[insert].before_move <= i; insert++) {
            elapsed += toolpath->inserts.at[insert].seconds;
            estimate.waiting_minutes += toolpath->inserts.at[insert].seconds / 60;
        }
        const Move *move = &toolpath->moves.at[i];
        TimedMove leg = leg_at(timer, i);
        if (move->role != OC_ROLE_TRAVEL && starts_or_ends_path(move) && i > timer->first_bead) {
            estimate.travels++;
            elapsed += 2 * retraction_seconds;
        }
        if (leg.length > 0) {
            elapsed += timer->exits ? trapezoid_seconds(&leg, timer->exits[i], &speed) : leg.length / leg.speed;
            if (leg.speed < leg.wanted)
                estimate.limited_minutes += (leg.length / leg.speed - leg.length / leg.wanted) / 60;
        }
        *(move->role == OC_ROLE_TRAVEL ? &estimate.travel_mm : &estimate.bead_mm) += leg.length;
        estimate.volume_mm3 += leg.volume;
        if (timer->seconds) timer->seconds[i] = (float)elapsed;
    }
    timer->section_seconds[section] = elapsed;
    timer->sections[section] = estimate;
}

static Estimate join_sections(const Timer *timer, int count) {
    Estimate all = {.seconds = timer->seconds};
    double elapsed = 0;
    for (int section = 0; section < count; section++) {
        const Estimate *own = &timer->sections[section];
        for (int i = section_start(timer, section), end = section_start(timer, section + 1); timer->seconds && i < end;
             i++)
            timer->seconds[i] = (float)(elapsed + timer->seconds[i]);
        elapsed += (float)timer->section_seconds[section]; // as rounded for its last move, so that the times never fall
        all.minutes += timer->section_seconds[section] / 60, all.limited_minutes += own->limited_minutes;
        all.waiting_minutes += own->waiting_minutes, all.volume_mm3 += own->volume_mm3;
        all.bead_mm += own->bead_mm, all.travel_mm += own->travel_mm, all.travels += own->travels;
    }
    all.grams = all.volume_mm3 / 1000 * timer->settings->density;
    return all;
}

Estimate estimate_toolpath(const Task *task, const Toolpath *toolpath, const Settings *settings, float *seconds) {
    const Moves *moves = &toolpath->moves;
    Task scratch = task_scratch(task);
    Timer timer = {toolpath,
                   settings,
                   e_per_mm3(settings),
                   max_int(SHORTEST_SECTION, moves->count / MAX_SECTIONS + 1),
                   .first_bead = 1,
                   .seconds = seconds};
    while (timer.first_bead < moves->count &&
           (moves->at[timer.first_bead].role == OC_ROLE_TRAVEL || !(leg_at(&timer, timer.first_bead).length > 0)))
        timer.first_bead++;
    if (seconds && moves->count) seconds[0] = 0;
    int count = moves->count > 1 ? (moves->count - 2) / timer.section_length + 1 : 0;
    if (settings->acceleration > 0) {
        timer.exits = NEW(scratch.arena, float, moves->count);
        task_parallel(&scratch, count, plan_braking, &timer);
    }
    task_parallel(&scratch, count, time_section, &timer);
    arena_free(scratch.arena);
    return join_sections(&timer, count);
}
