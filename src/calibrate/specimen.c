// Draws each test print layer by layer, as the elements that slicing a model would give.
#include "calibrate/specimen.h"

#include "printer/bed.h"
#include "printer/nozzle.h"

#include <stdio.h>

enum { RUNGS = 5, RIDGES = 5, BANDS = 6, RING_POINTS = 96, POINTS_TO_A_FLANK = 8 };

// Fine beads would make a print too small to handle, so each size has a floor in mm.
static double sized(double count, double each_mm, double min_mm) { return max(count * each_mm, min_mm); }

static int layers_for(const Settings *settings, int count, double min_mm) {
    return (int)ceil(sized(count, settings->layer_height, min_mm) / settings->layer_height - 1e-9);
}

static BeadPoint plain_point(const Settings *settings, Vec3 tip) {
    return (BeadPoint){tip, (float)settings->layer_height, (float)settings->bead_width, 0, OC_ROLE_WALL};
}

static Vec3 on_ring(double radius, double turns, double z) {
    return (Vec3){radius * cos(2 * PI * turns), radius * sin(2 * PI * turns), z};
}

static void add_layer(Arena *arena, Specimen *specimen, BeadPoints points, bool closed) {
    if (closed) {
        BeadPoint first = points.at[0];
        PUSH(arena, points, first);
    }
    Element element = {
        .points = points.at, .count = points.count, .layer = specimen->elements.list.count, .closed = closed};
    PUSH(arena, specimen->elements.list, element);
}

// ---- Flow

static double rung_flow(int rung) { return 0.8 + 0.1 * rung; }

// The rungs are long so that a lagging extruder has settled by their middle, and far enough apart for calipers.
oc_status flow_specimen(const Task *task, const Settings *settings, Specimen *specimen) {
    double width = settings->bead_width, length = sized(20, width, 40), spacing = sized(5, width, 10);
    for (int layer = 0; layer < layers_for(settings, 6, 4); layer++) {
        BeadPoints points = {0};
        for (int i = 0; i < 2 * RUNGS; i++) {
            int rung = i / 2, side = (rung + i) % 2 ? 1 : -1;
            Vec3 tip = {side * length / 2, (rung - (RUNGS - 1) / 2.0) * spacing, (layer + 1) * settings->layer_height};
            BeadPoint point = plain_point(settings, tip);
            point.width = (float)(width * rung_flow(rung));
            PUSH(task->arena, points, point);
        }
        add_layer(task->arena, specimen, points, false);
    }
    char text[MESSAGE_SIZE];
    snprintf(
        text, sizeof text,
        "Measure each rung's thickness at its middle. From the front, the rungs have flow %.3g, %.3g, %.3g, %.3g and "
        "%.3g. Set flow to that of the rung nearest to %g mm.",
        settings->flow * rung_flow(0), settings->flow * rung_flow(1), settings->flow * rung_flow(2),
        settings->flow * rung_flow(3), settings->flow * rung_flow(4), width);
    specimen->instructions = arena_string(task->arena, text);
    return OC_OK;
}

// ---- Slope

// How much of the thickness range the bending layers use.
static const double BENDING_SHARE = 0.6;
// In layers: a range narrower than this would need a tower to build a ridge.
static const double MIN_RANGE = 0.1;

typedef struct {
    double height;         // of each ridge, in mm
    double flanks[RIDGES]; // mm from foot to crest, seen from above
    double valley, length; // mm between two ridges, and around the ring
} Ridges;

static double ridge_degrees(const Settings *settings, int ridge) {
    return slope_limit_degrees(settings) * (0.4 + 0.6 * ridge / (RIDGES - 1));
}

static Ridges lay_out_ridges(const Settings *settings) {
    double steepest = tan(radians(slope_limit_degrees(settings)));
    Ridges ridges = {.height = min(steepest * sized(3, settings->bead_width, 4), 0.8 * settings->nozzle_length),
                     .valley = sized(3, settings->bead_width, 4)};
    for (int i = 0; i < RIDGES; i++) {
        ridges.flanks[i] = ridges.height / tan(radians(ridge_degrees(settings, i)));
        ridges.length += 2 * ridges.flanks[i] + ridges.valley;
    }
    return ridges;
}

// A layer's height and thickness, in the valleys and on the crests.
typedef struct {
    double valley_z, crest_z, valley_thickness, crest_thickness;
} Course;

static void add_ridged_layer(Arena *arena, const Settings *settings, const Ridges *ridges, Course course,
                             Specimen *specimen) {
    static const double rises[] = {0, 0, 1, 0}; // at the ends of a valley, a flank up and a flank down
    BeadPoints points = {0};
    double arc = 0;
    for (int stretch = 0; stretch < 3 * RIDGES; stretch++) {
        double length = stretch % 3 ? ridges->flanks[stretch / 3] : ridges->valley;
        for (int i = 0; i < POINTS_TO_A_FLANK; i++) {
            double u = (double)i / POINTS_TO_A_FLANK, rise = mix(rises[stretch % 3], rises[stretch % 3 + 1], u);
            BeadPoint point =
                plain_point(settings, on_ring(ridges->length / (2 * PI), (arc + u * length) / ridges->length,
                                              mix(course.valley_z, course.crest_z, rise)));
            point.thickness = (float)mix(course.valley_thickness, course.crest_thickness, rise);
            PUSH(arena, points, point);
        }
        arc += length;
    }
    add_layer(arena, specimen, points, true);
}

oc_status slope_specimen(const Task *task, const Settings *settings, Specimen *specimen) {
    enum { FLAT_LAYERS = 2, FULL_SLOPE_LAYERS = 3 };
    double flat = settings->layer_height, thin = mix(flat, settings->min_layer_height, BENDING_SHARE);
    double range = mix(flat, settings->max_layer_height, BENDING_SHARE) - thin;
    if (range < MIN_RANGE * flat || slope_limit_degrees(settings) < 1)
        return FAIL(task, OC_ERROR_UNPRINTABLE,
                    "the slope test needs layers that can bend; set min_layer_height and max_layer_height further "
                    "apart, and slope_limit to the steepest slope to try");
    Ridges ridges = lay_out_ridges(settings);
    int bending = (int)ceil(ridges.height / range);
    Course course = {0};
    for (int layer = 0; layer < FLAT_LAYERS + bending + FULL_SLOPE_LAYERS; layer++) {
        bool bends = layer >= FLAT_LAYERS && layer < FLAT_LAYERS + bending;
        course.valley_z += course.valley_thickness = bends ? thin : flat;
        course.crest_z += course.crest_thickness = bends ? thin + ridges.height / bending : flat;
        add_ridged_layer(task->arena, settings, &ridges, course, specimen);
    }
    char text[MESSAGE_SIZE];
    snprintf(text, sizeof text,
             "From the widest to the narrowest, the ridges climb and fall at %.0f°, %.0f°, %.0f°, %.0f° and %.0f°. Set "
             "slope_limit to the steepest whose top beads are neither scraped nor loose.",
             ridge_degrees(settings, 0), ridge_degrees(settings, 1), ridge_degrees(settings, 2),
             ridge_degrees(settings, 3), ridge_degrees(settings, 4));
    specimen->instructions = arena_string(task->arena, text);
    specimen->curved = true;
    return OC_OK;
}

// ---- Overhang

static void add_round_layer(Arena *arena, const Settings *settings, double radius, double step, Specimen *specimen) {
    double z = (specimen->elements.list.count + 1) * settings->layer_height;
    BeadPoints points = {0};
    for (int i = 0; i < RING_POINTS; i++) {
        BeadPoint point = plain_point(settings, on_ring(radius, (double)i / RING_POINTS, z));
        point.lean = (float)(step / hypot(step, settings->layer_height));
        PUSH(arena, points, point);
    }
    add_layer(arena, specimen, points, true);
}

// A plumb collar below each band, and one at the rim, make the bands easy to count.
oc_status overhang_specimen(const Task *task, const Settings *settings, Specimen *specimen) {
    double radius = sized(4, settings->bead_width, 10);
    int collar = layers_for(settings, 2, 1), flare = layers_for(settings, 3, 1.6);
    for (int band = 0; band <= BANDS; band++) {
        for (int i = 0; i < collar; i++) add_round_layer(task->arena, settings, radius, 0, specimen);
        double step = (0.2 + 0.1 * band) * settings->bead_width;
        for (int i = 0; band < BANDS && i < flare; i++)
            add_round_layer(task->arena, settings, radius += step, step, specimen);
    }
    specimen->instructions =
        "From the bottom, the six bands overhang by 0.2, 0.3, 0.4, 0.5, 0.6 and 0.7 of a bead. Stop "
        "the printer when one falls. Set overhang_limit to that of the last band that kept its shape.";
    return OC_OK;
}

// ---- Prints that are meant to fall

// In bead widths. A wall this high stands only if its modulus is above 5 MPa, which is leather-hard.
static const double FALLING_HEIGHT = 35, WALL_LENGTH = 25, CONE_FOOT = 3;
static const double CONE_FLARE = 0.6; // mm out for each mm up, where the beads overlap well enough
static const double BED_SHARE = 0.85;

static const char FALLING_INSTRUCTIONS[] =
    "This print is meant to fall. Stay by it, stop the printer as it goes, and note the nozzle's height. Give the "
    "heights to `onecoil calibrate fit`, as in wall=62 slow-wall=70 cone=85 slow-cone=95. If it stands, give its full "
    "height, which errs on the safe side.";

static int falling_layers(const Settings *settings, double limit_mm) {
    double height = min(limit_mm, min(FALLING_HEIGHT * settings->bead_width, BED_SHARE * settings->bed_z));
    return max_int(2, (int)(height / settings->layer_height));
}

static double room_across(const Settings *settings) {
    return BED_SHARE * 2 * bed_margin(settings, bed_centre(settings)) - settings->bead_width;
}

oc_status wall_specimen(const Task *task, const Settings *settings, Specimen *specimen) {
    double length = min(WALL_LENGTH * settings->bead_width, room_across(settings));
    for (int layer = 0; layer < falling_layers(settings, INFINITY); layer++) {
        BeadPoints points = {0};
        for (int side = -1; side <= 1; side += 2)
            PUSH(task->arena, points,
                 plain_point(settings, (Vec3){side * length / 2, 0, (layer + 1) * settings->layer_height}));
        add_layer(task->arena, specimen, points, false);
    }
    specimen->instructions = FALLING_INSTRUCTIONS;
    return OC_OK;
}

oc_status cone_specimen(const Task *task, const Settings *settings, Specimen *specimen) {
    double foot = CONE_FOOT * settings->bead_width;
    double step = min(CONE_FLARE * settings->layer_height, settings->overhang_limit * settings->bead_width / 2);
    int layers = falling_layers(settings, (room_across(settings) / 2 - foot) / step * settings->layer_height);
    for (int layer = 0; layer < layers; layer++)
        add_round_layer(task->arena, settings, foot + layer * step, step, specimen);
    specimen->instructions = FALLING_INSTRUCTIONS;
    return OC_OK;
}
