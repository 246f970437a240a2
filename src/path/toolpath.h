// The nozzle's moves: first as separate paths, then in one list with the travels between them.
#pragma once

#include "base/task.h"
#include "geometry/vec.h"

// A straight move from the tip before. It lays width x thickness x its length seen from above.
typedef struct {
    Vec3 tip;
    float width, thickness; // mm, the mean over the move; 0 on a travel
    float pace;             // share of the usual speed
    float lean;             // of the surface, as in BeadPoint
    float along;            // share of the element's length from its first point
    int element;            // that it prints, or -1
    float extra_flow;       // share more material than width x thickness; negative for less
    int layer : 27;         // these three share a word, since moves take most of a plan's memory
    oc_role role : 4;
    bool levels_rim : 1; // part of a spiral's last turn, which runs over the ramp of its own layer
} Move;

typedef LIST(Move) Moves;

// What comes before a path: something that the user stands on the bed, a pause, or both. With neither, it only says
// why a path was cut there.
typedef struct {
    Moves material;      // its beads
    const char *message; // the printer parks, shows this and waits; NULL if it stands there from the start
    int before_move;     // in the toolpath
    const char *cause;   // stable: "pause_at", "refill", "drying" or "resume"; NULL for a support
    double seconds;      // that the printer waits before it goes on by itself; 0 waits for the user
    double prime_e;      // how far the extruder runs at the parking place afterwards
    double height;       // mm at which the print is paused; 0 for a support
} Insert;

// The heaters and the fan from one move on, where by_height sets them.
typedef struct {
    int before_move;
    int nozzle_temperature, bed_temperature; // °C
    int fan_speed;                           // %; 0 in the first layer
} Climate;

// One unbroken run of extrusion. It starts at its first move's tip; that move lays nothing.
typedef struct {
    Moves moves;
    int patch;            // that it prints, or -1
    const Insert *insert; // set in before this path, or NULL
} Path;

typedef LIST(Path) Paths;

// The first move is a travel. The last is one too, and leaves the nozzle above everything.
typedef struct {
    Moves moves;
    LIST(Insert) inserts;   // in order
    LIST(Climate) climates; // in order; empty where the settings hold throughout
    double resume_height;   // mm: the top of what a failed print left, which is among the inserts; otherwise 0
} Toolpath;

static inline bool is_shell_role(oc_role role) {
    return role != OC_ROLE_TRAVEL && role != OC_ROLE_SKIRT && role != OC_ROLE_SUPPORT;
}

static inline double move_volume(Vec3 from, const Move *move) {
    return flat_distance(from, move->tip) * move->width * move->thickness * (1 + move->extra_flow);
}
