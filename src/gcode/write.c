// Writes a toolpath as G-code: the header, the start, each move with its labels for viewers, and the end.
#include "gcode/gcode.h"

#include "base/limits.h"
#include "gcode/blocks.h"
#include "gcode/header.h"
#include "path/feed.h"
#include "printer/firmware.h"

#include <limits.h>

enum { MOVES_BETWEEN_POLLS = 1 << 16 };

typedef struct {
    Head head;
    Arena *scratch;
    const Print *print;
    const float *seconds; // at the end of each move; NULL without progress codes
    Vec3 parking;         // its height is the top of all that stands on the bed
    double e_per_volume;
    oc_role role;    // as last labelled; a travel after a custom block
    int layer;       // of the last bead
    int layer_count; // viewers want layers numbered as they come, though paths go back down
    int percent, next_insert;
    bool flowing, retracted, cooling;
} Printing;

// PrusaSlicer's names.
static const char *role_name(oc_role role) {
    switch (role) {
    case OC_ROLE_LINK: return "Perimeter";
    case OC_ROLE_FILL:
    case OC_ROLE_BASE: return "Solid infill";
    case OC_ROLE_SKIRT: return "Skirt/Brim";
    case OC_ROLE_SUPPORT: return "Support material";
    default: return "External perimeter";
    }
}

static void write_progress(Printing *printing, int index) {
    double total = printing->seconds[printing->print->toolpath->moves.count - 1], done = printing->seconds[index - 1];
    int percent = total > 0 ? (int)(100 * done / total) : 0;
    if (percent != printing->percent)
        write_format(printing->head.writer, "M73 P%d R%.0f\n", percent, ceil((total - done) / 60));
    printing->percent = percent;
}

// Returns the highest that the tip comes from this bead until a bead of another layer.
static double layer_top(const Moves *moves, const Move *first) {
    double top = first->tip.z;
    for (const Move *move = first; move < moves->at + moves->count; move++) {
        if (move->role == OC_ROLE_TRAVEL) continue;
        if (move->layer != first->layer) break;
        top = max(top, move->tip.z);
    }
    return top;
}

static void start_layer(Printing *printing, const Move *move) {
    const Settings *settings = printing->head.settings;
    Writer *writer = printing->head.writer;
    write_format(writer, ";LAYER_CHANGE\n;Z:%.3f\n;HEIGHT:%g\n;LAYER:%d\n",
                 layer_top(&printing->print->toolpath->moves, move), settings->layer_height,
                 printing->layer_count++);
    printing->layer = move->layer;
    bool cooling = settings->fan_speed > 0 && move->layer > 0; // the first layer of each part must stick
    if (cooling && !printing->cooling) write_format(writer, "M106 S%.0f\n", settings->fan_speed * 2.55);
    if (!cooling && printing->cooling) write_text(writer, "M107\n");
    printing->cooling = cooling;
}

static void write_bead(Printing *printing, const Move *move) {
    Head *head = &printing->head;
    if (printing->retracted) head_run_extruder(head, head->settings->retraction, head->settings->retraction_speed);
    printing->retracted = false;
    printing->flowing = true;
    if (move->layer != printing->layer) start_layer(printing, move);
    if (move->role != printing->role) write_format(head->writer, ";TYPE:%s\n", role_name(move->role));
    printing->role = move->role;
    head_state_width(head, move->width);
    head_extrude(head, move->tip, move_volume(move[-1].tip, move) * printing->e_per_volume,
                 wanted_speed(head->settings, move));
    printing->parking.z = max(printing->parking.z, move->tip.z);
}

static void end_path(Printing *printing) {
    Head *head = &printing->head;
    if (!printing->flowing) return;
    head_zero_e(head);
    head_run_extruder(head, -head->settings->retraction, head->settings->retraction_speed);
    printing->flowing = false;
    printing->retracted = true;
}

static void set_inserts(Printing *printing, int index) {
    const Toolpath *toolpath = printing->print->toolpath;
    for (; printing->next_insert < toolpath->inserts.count; printing->next_insert++) {
        const Insert *insert = &toolpath->inserts.at[printing->next_insert];
        if (insert->before_move > index) return;
        for (int i = 0; i < insert->material.count; i++)
            printing->parking.z = max(printing->parking.z, insert->material.at[i].tip.z);
        if (!insert->message) continue;
        end_path(printing);
        write_pause(printing->scratch, &printing->head, insert->message, printing->parking);
        printing->role = OC_ROLE_TRAVEL;
    }
}

static void write_moves(const Task *task, Printing *printing) {
    const Moves *moves = &printing->print->toolpath->moves;
    for (int i = 0; i < moves->count && !printing->head.writer->refused; i++) {
        const Move *move = &moves->at[i];
        set_inserts(printing, i);
        if (i > 0 && printing->seconds) write_progress(printing, i);
        if (i > 0 && move->role != OC_ROLE_TRAVEL) {
            write_bead(printing, move);
        } else {
            end_path(printing);
            head_travel(&printing->head, move->tip, wanted_speed(printing->head.settings, move));
        }
        if (i % MOVES_BETWEEN_POLLS == 0) task_poll(task);
    }
}

// Returns the box around the beads, and counts the changes of layer.
static Box survey(const Moves *moves, int *layer_count) {
    Box work = box_empty();
    int layer = INT_MIN;
    for (int i = 1; i < moves->count; i++) {
        const Move *move = &moves->at[i];
        if (move->role == OC_ROLE_TRAVEL) continue;
        if (move[-1].role == OC_ROLE_TRAVEL) work = box_add(work, move[-1].tip);
        work = box_add(work, move->tip);
        *layer_count += move->layer != layer;
        layer = move->layer;
    }
    return work;
}

// A move with too much E for the firmware is cut in pieces, so a wild flow could make a file of any size.
static oc_status check_size(const Task *task, const Print *print, const Head *head) {
    double e = print->estimate->volume_mm3 * e_per_mm3(head->settings);
    double retractions = 2 * (print->estimate->travels + 1) * head->settings->retraction;
    if (print->toolpath->moves.count + (e + retractions) / head->longest_e <= MAX_MOVES) return OC_OK;
    return FAIL(task, OC_ERROR_LIMIT,
                "the G-code would have over %d moves; check flow and the meaning of E, or use thicker layers",
                MAX_MOVES);
}

oc_status write_gcode(const Task *task, const Print *print, const Settings *settings, Writer *writer) {
    const Toolpath *toolpath = print->toolpath;
    Printing printing = {.head = head_new(writer, settings),
                         .print = print,
                         .e_per_volume = e_per_mm3(settings),
                         .layer = INT_MIN,
                         .percent = -1};
    int layer_count = 0;
    Box work = survey(&toolpath->moves, &layer_count);
    if (!layer_count) return FAIL(task, OC_ERROR_UNPRINTABLE, "the plan lays no bead, so there is no G-code to write");
    TRY(check_size(task, print, &printing.head));
    printing.scratch = arena_child(task->arena);
    printing.parking = parking_place(settings, work);
    if (settings->progress_codes) {
        float *seconds = NEW(printing.scratch, float, toolpath->moves.count);
        estimate_toolpath(task, toolpath, settings, seconds);
        printing.seconds = seconds;
    }
    write_header(printing.scratch, print, settings, work, layer_count, writer);
    write_start(printing.scratch, &printing.head, toolpath, printing.parking);
    write_moves(task, &printing);
    write_end(printing.scratch, &printing.head, printing.parking);
    if (settings->progress_codes) write_text(writer, "M73 P100 R0\n");
    arena_free(printing.scratch);
    return OC_OK;
}
