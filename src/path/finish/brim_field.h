// The bed around the print's feet, and the loops that keep an even distance from them.
#pragma once

#include "geometry/distance_field.h"
#include "layers/element.h"
#include "path/toolpath.h"
#include "printer/settings.h"

typedef struct {
    DistanceField distances; // from the edge of the nearest bead on the bed
    Mesh lattice;            // of its nodes
} BrimField;

typedef LIST(Element) SkirtLoops; // `layer` counts them outward

static inline bool is_on_the_bed(const Move *move, const Settings *settings) {
    return move->layer == 0 && move->tip.z - move->thickness < settings->layer_height / 2;
}

// Measures up to `reach` mm from the feet. The lattice is empty when nothing stands on the bed.
BrimField brim_field_new(const Task *task, const Paths *paths, const Settings *settings, double reach);

// Traces `count` levels of loops, the first at `first` mm from the feet and the others a bead apart.
oc_status brim_field_loops(const Task *task, const BrimField *brim_field, const Settings *settings, double first,
                           int count, SkirtLoops *loops);
