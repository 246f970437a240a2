// Replays a toolpath against the physical rules. It shares no geometry with the planner.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

typedef enum { FAULT_NOZZLE, FAULT_CARRIAGE, FAULT_GANTRY, FAULT_BED, FAULT_OUTSIDE, FAULT_KEEP_OUT } FaultKind;

// A stretch of moves that are all at fault in one way.
typedef struct {
    FaultKind kind;
    int first_move, worst_move;
    double depth_mm; // of the worst: into material or the bed, or out of the printer's volume
} Fault;

enum { MAX_FAULTS_LISTED = 20 };

typedef struct {
    int paths; // unbroken runs of extrusion, without those that are only skirt
    // The deepest intrusion of nozzle, carriage or gantry into earlier material. Touches of under half a layer are
    // not looked for, and up to one layer is no fault.
    double collision_mm;
    int collision_move;
    double outside_mm; // the furthest that the tip leaves the printer's volume, through the bed too
    int outside_move;
    Fault faults[MAX_FAULTS_LISTED]; // the first ones; none when the toolpath is safe
    int fault_count;
} Replay;

Replay replay_toolpath(const Task *task, const Toolpath *toolpath, const Settings *settings);

// Fails with OC_ERROR_UNSAFE, and says where, if the replay found a fault.
oc_status replay_verdict(const Task *task, const Replay *replay, const Toolpath *toolpath, const Settings *settings);

// Returns a clause that says what happens and where.
const char *fault_text(Arena *arena, const Fault *fault, const Toolpath *toolpath);

// Counts the unbroken runs of the beads whose role passes the test.
int count_paths(const Moves *moves, const Settings *settings, bool (*counts)(oc_role));

static inline bool is_model_or_support(oc_role role) { return role != OC_ROLE_SKIRT; }

typedef struct {
    int first, last; // the moves that begin and end it
} PathSpan;

typedef LIST(PathSpan) PathSpans;

// Returns the paths that Replay.paths counts.
PathSpans find_paths(Arena *arena, const Moves *moves, const Settings *settings);
