// Cuts a model into parts that can each be printed.
#pragma once

#include "geometry/mesh.h"
#include "printer/settings.h"

// What a trial slice of a part, with supports, gave.
typedef struct {
    int paths, pauses;
    double minutes, volume_mm3;
    double support_mm3;
    double blocked_mm; // of overhanging bead that no support reaches
    double lean_mm;    // past its feet, before it is done
    double hanging_mm; // of that, with its middle over air
    bool may_sag;      // the slice warns of what is blocked
    bool has_base;
} Proof;

typedef struct {
    Mesh mesh;      // where it lies in the assembled whole
    Transform onto; // from there to the bed
    Proof proof;
    bool omits_base; // it stands on a seam, which the base would close
} SplitPart;

// Where two parts meet.
typedef struct {
    int a, b; // a < b
    double length_mm;
    Vec3 centre; // in the assembled whole
} Seam;

typedef LIST(Seam) Seams;

typedef struct {
    Transform assembly;    // from the model to the assembled whole: turned, scaled and stood on the origin
    LIST(SplitPart) parts; // from the bottom up
    Seams seams;
    Notices notices;
} Split;

oc_status split_model(const Task *task, const Mesh *model, const Settings *settings, Split *split);

// Finds where the parts' rims lie on each other.
Seams find_seams(const Task *task, const SplitPart *parts, int count);
