// What the firmware makes of G-code: the meaning of E, and the limits of each dialect.
#pragma once

#include "geometry/vec.h"
#include "printer/settings.h"

enum { FIRMWARE_MARLIN, FIRMWARE_KLIPPER, FIRMWARE_REPRAP };
enum { E_UNIT_FILAMENT, E_UNIT_VOLUME, E_UNIT_PATH };

enum { USUAL_COLDEST = 170 }; // °C

// G-code gives places to a thousandth of a mm, so two of them may differ by this with no difference meant.
static const double GCODE_ROUNDING_MM = 0.002;

// Each is infinite where the firmware has no such limit.
typedef struct {
    const char *name;
    double longest_command; // characters, without the comment
    double longest_e;       // in one move
    double longest_lone_e;  // in one move of the extruder alone
    double coldest;         // °C at which it extrudes, unless M302 allows less
} Firmware;

static inline Firmware firmware_of(const Settings *settings) {
    if (settings->firmware == FIRMWARE_KLIPPER) return (Firmware){"Klipper", INFINITY, INFINITY, 50, -INFINITY};
    if (settings->firmware == FIRMWARE_REPRAP) return (Firmware){"RepRapFirmware", 255, INFINITY, INFINITY, 160};
    return (Firmware){"Marlin", 95, 200, 200, USUAL_COLDEST};
}

static inline double filament_area(const Settings *settings) { return PI * square(settings->filament_diameter / 2); }

// Returns the E that lays one mm³.
static inline double e_per_mm3(const Settings *settings) {
    if (settings->e_unit == E_UNIT_VOLUME) return settings->flow;
    if (settings->e_unit == E_UNIT_FILAMENT) return settings->flow / filament_area(settings);
    double area = settings->e_per_mm_area > 0 ? settings->e_per_mm_area : settings->bead_width * settings->layer_height;
    return settings->flow * settings->e_per_mm / area;
}

// Returns the largest cross-section in mm² that the firmware will extrude. Klipper takes E to be filament.
static inline double largest_bead_area(const Settings *settings) {
    if (settings->firmware != FIRMWARE_KLIPPER) return INFINITY;
    return settings->max_bead_area > 0 ? settings->max_bead_area : 4 * square(settings->nozzle_diameter);
}
