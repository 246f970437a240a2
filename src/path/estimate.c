// Time and material. With an acceleration, speeds are planned as firmware plans them: a limit at each corner by
// junction deviation, a pass back and a pass forward, then a trapezoid of speed over each move.
#include "path/estimate.h"
#include "path/feed.h"
#include "printer/firmware.h"

// How far a corner may be thought of as rounded; between the usual values of Marlin and Klipper.
static const double JUNCTION_DEVIATION_MM = 0.02;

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

// Returns for each move the greatest speed at its end from which all that follows can still be braked for.
static float *plan_braking(Arena *arena, const Moves *moves, const Settings *settings) {
    float *exits = NEW(arena, float, moves->count);
    double e_per_volume = e_per_mm3(settings), entry = 0;
    TimedMove next = {0};
    for (int i = moves->count - 1; i > 0; i--) {
        TimedMove leg = leg_of(&moves->at[i], settings, e_per_volume);
        if (leg.length > 0) {
            exits[i] = (float)(entry > 0 ? min(entry, corner_speed(&leg, &next, settings->z_jerk)) : 0);
            entry = speed_after(exits[i], &leg);
            next = leg;
        }
        if (settings->retraction > 0 && starts_or_ends_path(&moves->at[i])) entry = 0;
    }
    return exits;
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

Estimate estimate_toolpath(const Task *task, const Toolpath *toolpath, const Settings *settings, float *seconds) {
    const Moves *moves = &toolpath->moves;
    Arena *scratch = arena_child(task->arena);
    const float *exits = settings->acceleration > 0 ? plan_braking(scratch, moves, settings) : NULL;
    double retraction_seconds = settings->retraction / allowed_e_speed(settings, settings->retraction_speed);
    double e_per_volume = e_per_mm3(settings), elapsed = 0, speed = 0;
    Estimate estimate = {.seconds = seconds};
    if (seconds && moves->count) seconds[0] = 0;
    for (int i = 1, insert = 0; i < moves->count; i++) {
        for (; insert < toolpath->inserts.count && toolpath->inserts.at[insert].before_move <= i; insert++) {
            elapsed += toolpath->inserts.at[insert].seconds;
            estimate.waiting_minutes += toolpath->inserts.at[insert].seconds / 60;
        }
        const Move *move = &moves->at[i];
        TimedMove leg = leg_of(move, settings, e_per_volume);
        if (move->role != OC_ROLE_TRAVEL && starts_or_ends_path(move) && estimate.bead_mm > 0) {
            estimate.travels++;
            elapsed += 2 * retraction_seconds;
        }
        if (leg.length > 0) {
            elapsed += exits ? trapezoid_seconds(&leg, exits[i], &speed) : leg.length / leg.speed;
            if (leg.speed < leg.wanted)
                estimate.limited_minutes += (leg.length / leg.speed - leg.length / leg.wanted) / 60;
        }
        *(move->role == OC_ROLE_TRAVEL ? &estimate.travel_mm : &estimate.bead_mm) += leg.length;
        estimate.volume_mm3 += leg.volume;
        if (seconds) seconds[i] = (float)elapsed;
    }
    estimate.minutes = elapsed / 60;
    estimate.grams = estimate.volume_mm3 / 1000 * settings->density;
    arena_free(scratch);
    return estimate;
}
