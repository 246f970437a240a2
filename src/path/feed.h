// How fast each move runs. Firmware would slow a move to keep an axis within its limit; doing it here keeps the
// flow and the time estimate true.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// Returns the speed in mm/s of which a move's pace is a share.
static inline double usual_speed(const Settings *settings, const Move *move) {
    if (move->role == OC_ROLE_TRAVEL) return settings->travel_speed;
    return move->layer <= 0 && settings->first_layer_speed > 0 ? settings->first_layer_speed : settings->print_speed;
}

// Returns the speed in mm/s that the settings ask for.
static inline double wanted_speed(const Settings *settings, const Move *move) {
    double speed = usual_speed(settings, move);
    return move->pace > 0 ? speed * move->pace : speed;
}

// Slows a move of this length so that one axis, which covers `distance`, keeps within its limit; 0 is no limit.
static inline double within_limit(double speed, double length, double distance, double limit) {
    return limit > 0 && speed * distance > limit * length ? limit * length / distance : speed;
}

// Returns the greatest speed up to `speed` at which a step that extrudes `e` keeps every axis within its limit.
static inline double allowed_speed(const Settings *settings, double speed, Vec3 step, double length, double e) {
    speed = within_limit(speed, length, max(fabs(step.x), fabs(step.y)), settings->xy_speed_limit);
    speed = within_limit(speed, length, fabs(step.z), settings->z_speed_limit);
    return within_limit(speed, length, e, settings->e_speed_limit);
}

// The same for the extruder alone.
static inline double allowed_e_speed(const Settings *settings, double speed) {
    return within_limit(speed, 1, 1, settings->e_speed_limit);
}
