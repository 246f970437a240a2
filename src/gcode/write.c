// Writes a toolpath as G-code: the header, the start, each move with its labels for viewers, and the end.
#include "gcode/gcode.h"

#include "base/limits.h"
#include "gcode/arcs.h"
#include "gcode/blocks.h"
#include "gcode/header.h"
#include "path/feed.h"
#include "printer/firmware.h"
#include "printer/job_settings.h"

#include <limits.h>

enum { LINES_BETWEEN_POLLS = 1 << 16 };

typedef struct {
    Blocks blocks;
    const float *seconds; // at the end of each move; NULL without progress codes
    double next_percent;  // the time in seconds at which the share done next changes
    double e_per_volume;
    oc_role role;    // as last labelled; a travel after a custom block
    int layer;       // of the last bead
    int layer_count; // viewers want layers numbered as they come, though paths go back down
    int next_insert, next_climate;
    bool flowing;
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
    double done = printing->seconds[index - 1];
    if (done < printing->next_percent) return;
    double total = printing->seconds[printing->blocks.toolpath->moves.count - 1];
    int percent = total > 0 ? (int)(100 * done / total) : 0;
    write_format(printing->blocks.head.writer, "M73 P%d R%.0f\n", percent, ceil((total - done) / 60));
    printing->next_percent = total > 0 ? total * (percent + 1) / 100 : INFINITY;
}

// Returns the highest that the tip comes from this bead until a bead of another layer.
static double layer_top(const Moves *moves, const Move *first) {
    double top = first->tip.z;
    for (const Move *move = first; move < LIST_END(*moves); move++) {
        if (move->role == OC_ROLE_TRAVEL) continue;
        if (move->layer != first->layer) break;
        top = max(top, move->tip.z);
    }
    return top;
}

static void start_layer(Printing *printing, const Move *move) {
    Blocks *blocks = &printing->blocks;
    const Settings *settings = blocks->head.settings;
    write_format(blocks->head.writer, ";LAYER_CHANGE\n;Z:%.3f\n;HEIGHT:%g\n;LAYER:%d\n",
                 layer_top(&blocks->toolpath->moves, move),
                 move->layer <= 0 ? first_layer_mm(settings) : settings->layer_height, printing->layer_count++);
    printing->layer = move->layer;
    if (blocks->toolpath->climates.count) return;
    Climate climate = blocks->climate;
    climate.fan_speed = move->layer > 0 ? settings->fan_speed : 0; // the first layer of each part must stick
    write_climate(blocks, climate);
}

// Returns the first move from which something other than beads is to be written.
static int next_event(const Printing *printing) {
    const Toolpath *toolpath = printing->blocks.toolpath;
    int next = toolpath->moves.count;
    if (printing->next_insert < toolpath->inserts.count)
        next = min_int(next, toolpath->inserts.at[printing->next_insert].before_move);
    if (printing->next_climate < toolpath->climates.count)
        next = min_int(next, toolpath->climates.at[printing->next_climate].before_move);
    return next;
}

// Writes one bead, or an arc that stands for up to `count` of them. Returns how many.
static int write_beads(Printing *printing, const Move *move, int count) {
    Blocks *blocks = &printing->blocks;
    Head *head = &blocks->head;
    const Settings *settings = head->settings;
    if (blocks->retracted) head_run_extruder(head, settings->retraction, settings->retraction_speed);
    blocks->retracted = false;
    printing->flowing = true;
    if (move->layer != printing->layer) start_layer(printing, move);
    if (move->role != printing->role) write_format(head->writer, ";TYPE:%s\n", role_name(move->role));
    printing->role = move->role;
    head_state_width(head, move->width);
    blocks->top = max(blocks->top, move->tip.z);
    if (settings->arcs) {
        FittedArc arc = fit_arc(move, count, head->longest_e / printing->e_per_volume, settings);
        if (arc.moves) {
            Vec3 end = move[arc.moves - 1].tip;
            head_extrude_arc(head, end, arc.centre, arc.clockwise, arc.flat_length, arc.volume * printing->e_per_volume,
                             arc.speed);
            blocks->top = max(blocks->top, end.z);
            return arc.moves;
        }
    }
    head_extrude(head, move->tip, move_volume(move[-1].tip, move) * printing->e_per_volume,
                 wanted_speed(settings, move));
    return 1;
}

static void end_path(Printing *printing) {
    Head *head = &printing->blocks.head;
    if (!printing->flowing) return;
    head_zero_e(head);
    head_run_extruder(head, -head->settings->retraction, head->settings->retraction_speed);
    printing->flowing = false;
    printing->blocks.retracted = true;
}

static void write_events(Printing *printing, int index) {
    Blocks *blocks = &printing->blocks;
    const Toolpath *toolpath = blocks->toolpath;
    for (; printing->next_insert < toolpath->inserts.count; printing->next_insert++) {
        const Insert *insert = &toolpath->inserts.at[printing->next_insert];
        if (insert->before_move > index) break;
        if (!insert->message) continue;
        blocks->top = max(blocks->top, insert_top(insert));
        end_path(printing);
        write_pause(blocks, insert);
        printing->role = OC_ROLE_TRAVEL;
    }
    for (; printing->next_climate < toolpath->climates.count; printing->next_climate++) {
        if (toolpath->climates.at[printing->next_climate].before_move > index) break;
        write_climate(blocks, toolpath->climates.at[printing->next_climate]);
    }
}

static void write_moves(const Task *task, Printing *printing) {
    const Moves *moves = &printing->blocks.toolpath->moves;
    Head *head = &printing->blocks.head;
    for (int i = 0, event = 0, lines = 0; i < moves->count && !head->writer->refused; lines++) {
        const Move *move = &moves->at[i];
        if (i >= event) {
            write_events(printing, i);
            event = next_event(printing);
        }
        if (i > 0 && printing->seconds) write_progress(printing, i);
        if (i > 0 && move->role != OC_ROLE_TRAVEL) {
            i += write_beads(printing, move, event - i);
        } else {
            end_path(printing);
            head_travel(head, move->tip, wanted_speed(head->settings, move));
            i++;
        }
        if (lines % LINES_BETWEEN_POLLS == 0) task_poll(task);
    }
}

static int count_layer_changes(const Toolpath *toolpath) {
    int count = 0, layer = INT_MIN;
    for (int i = 1; i < toolpath->moves.count; i++) {
        const Move *move = &toolpath->moves.at[i];
        if (move->role == OC_ROLE_TRAVEL) continue;
        count += move->layer != layer;
        layer = move->layer;
    }
    return count;
}

// A move with too much E for the firmware is cut in pieces, so a wild flow could make a file of any size.
static oc_status check_size(const Task *task, const Print *print, const Settings *settings) {
    double e = print->estimate->volume_mm3 * e_per_mm3(settings);
    double retractions = 2 * (print->estimate->travels + 1) * settings->retraction;
    if (print->toolpath->moves.count + (e + retractions) / head_new(NULL, settings).longest_e <= MAX_MOVES)
        return OC_OK;
    return FAIL(task, OC_ERROR_LIMIT,
                "the G-code would have over %d moves; check flow and the meaning of E, or use thicker layers",
                MAX_MOVES);
}

oc_status write_gcode(const Task *task, const Print *print, const Settings *settings, Writer *writer) {
    const Toolpath *toolpath = print->toolpath;
    int layer_count = count_layer_changes(toolpath);
    if (!layer_count) return FAIL(task, OC_ERROR_UNPRINTABLE, "the plan lays no bead, so there is no G-code to write");
    TRY(check_size(task, print, settings));
    TRY(refuse_skipped_pause(task, toolpath, settings));
    Arena *scratch = arena_child(task->arena);
    Printing printing = {.blocks = blocks_new(scratch, writer, toolpath, settings),
                         .e_per_volume = e_per_mm3(settings),
                         .layer = INT_MIN};
    if (settings->progress_codes) printing.seconds = print->estimate->seconds;
    if (settings->progress_codes && !printing.seconds) {
        float *seconds = NEW(scratch, float, toolpath->moves.count);
        estimate_toolpath(task, toolpath, settings, seconds);
        printing.seconds = seconds;
    }
    write_header(scratch, print, settings, printing.blocks.work, layer_count, writer);
    write_start(task, &printing.blocks);
    write_moves(task, &printing);
    write_end(&printing.blocks);
    if (settings->progress_codes) write_text(writer, "M73 P100 R0\n");
    write_footer(scratch, print, settings, layer_count, writer);
    arena_free(scratch);
    return OC_OK;
}
