// Each block is written as it will be in the file, read back as the firmware would run it, and replayed against all
// that stands on the bed by then.
#include "gcode/verify.h"

#include "check/reader.h"
#include "check/replay.h"
#include "gcode/blocks.h"
#include "gcode/custom.h"
#include "printer/bed.h"
#include "printer/commands.h"
#include "printer/firmware.h"
#include "printer/spelling.h"

#include <string.h>

// In mm. Printers purge and wipe this far past the volume that their profiles state, so up to here the profile is more
// likely wrong than the G-code.
static const double USUAL_OVERTRAVEL = 20;

static const char TRUSTED[] = "; trusted";

typedef struct {
    const Task *task;
    Task scratch;
    Blocks blocks;
    GcodeInMemory text;
    Writer writer;
    const char *name, *own_gcode; // of the block
    int laid;                     // how many of the toolpath's moves come before it
    bool is_repeat;               // its notices have been given
} BlockCheck;

static const char *line_start(const BlockCheck *check, int number) {
    const char *line = gathered_text(&check->text).at;
    for (; number > 1 && strchr(line, '\n'); number--) line = strchr(line, '\n') + 1;
    return line;
}

static const char *line_text(const BlockCheck *check, int number) {
    const char *line = line_start(check, number);
    return copy_trimmed(check->scratch.arena, line, strcspn(line, ";\n"));
}

// A line that the user marks may leave the volume, as to wipe on a pad below the bed. It is replayed at the nearest
// place within it, so that it still cannot hit the print.
static void excuse_trusted_moves(const BlockCheck *check, ReadPrint *print) {
    const Settings *settings = check->blocks.head.settings;
    const char *line = gathered_text(&check->text).at;
    if (!strstr(line, TRUSTED)) return;
    Vec3 centre = bed_centre(settings), half = vec_scale(bed_size(settings), 0.5);
    for (int i = 1, number = 1; i < print->toolpath.moves.count; i++) {
        for (; number < print->lines.at[i]; number++) line = strchr(line, '\n') + 1;
        const char *mark = strstr(line, TRUSTED);
        if (!mark || mark > line + strcspn(line, "\n")) continue;
        Vec3 *tip = &print->toolpath.moves.at[i].tip;
        Vec3 offset = {clamp(tip->x - centre.x, -half.x, half.x), clamp(tip->y - centre.y, -half.y, half.y), 0};
        if (settings->bed_shape == BED_ROUND && vec_length(offset) > half.x)
            offset = vec_scale(vec_unit(offset), half.x);
        Vec3 within = vec_add(centre, offset);
        *tip = (Vec3){within.x, within.y, clamp(tip->z, 0, bed_ceiling(settings, within))};
    }
}

static void warn_of_remarks(const BlockCheck *check, const ReadPrint *print) {
    bool is_bare = check->blocks.top <= 0;
    for (int kind = 0; kind < REMARK_KINDS; kind++) {
        if (!print->remarks[kind].count || (kind == REMARK_MACRO && (is_bare || !*check->own_gcode))) continue;
        // With only supports on the bed and no word on homing, the warning would come with every such print.
        if (kind == REMARK_HOMING && !check->laid && check->blocks.toolpath->resume_height <= 0) continue;
        RemarkText text = remark_text((RemarkKind)kind);
        task_notice(check->task, kind == REMARK_MACRO ? SEVERITY_INFO : text.severity, text.code,
                    "In %s, \"%.60s\" %s.", check->name, line_text(check, print->remarks[kind].first_line),
                    text.clause);
    }
    if (print->ends_cold && !check->laid && !print->remarks[REMARK_COLD].count)
        task_notice(check->task, SEVERITY_DANGER, "cold_extrusion",
                    "%s leaves the nozzle too cold to extrude. End it with M109 S{nozzle_temperature}.", check->name);
}

// Other slicers' placeholders reach the printer as they are. Only RepRapFirmware has a use for braces.
static void warn_of_placeholders(const BlockCheck *check) {
    if (check->blocks.head.settings->firmware == FIRMWARE_REPRAP) return;
    int number = 1;
    for (const char *line = gathered_text(&check->text).at; *line; line += *line == '\n', number++) {
        if (strcspn(line, "{[") < strcspn(line, ";\n") && !command_is_listed(command_name(line).text, "M0 M117")) {
            task_warn(check->task, "placeholder",
                      "In %s, \"%.60s\" has a placeholder that onecoil does not know. Write a number, or a setting's "
                      "name in braces, such as {nozzle_temperature}.",
                      check->name, line_text(check, number));
            return;
        }
        line += strcspn(line, "\n");
    }
}

static void offer_remedies(const BlockCheck *check, const Fault *fault, Vec3 place) {
    const Task *task = check->task;
    const Settings *settings = check->blocks.head.settings;
    bool is_collision = fault->kind <= FAULT_GANTRY, resumes = check->blocks.toolpath->resume_height > 0;
    if (is_collision && !check->laid && resumes && settings->resume_z == RESUME_HOMED)
        task_remedy(task, "Start from the nozzle resting on the print", "resume_z=touching");
    if (is_collision && !check->laid && !resumes)
        task_remedy(task, "Set the supports in after homing", "support_pause=always");
    if (fault->kind == FAULT_OUTSIDE && bed_margin(settings, place) < -settings->bed_overtravel &&
        fault->depth_mm <= USUAL_OVERTRAVEL)
        task_remedy(task, "The printer reaches there", "bed_overtravel=%g", ceil(-bed_margin(settings, place)));
    task_place(task, place.x, place.y, place.z);
}

static const char *advice(const BlockCheck *check, const Fault *fault) {
    if (fault->kind == FAULT_BED || fault->kind == FAULT_OUTSIDE)
        return "Correct that line or the profile; or if the printer does reach there, end the line with \"; trusted\"";
    if (fault->kind == FAULT_KEEP_OUT || check->laid) return "Correct that G-code, or the profile";
    if (check->blocks.toolpath->resume_height <= 0) return "Set support_pause = always, so that the bed is bare then";
    return *check->own_gcode ? "Correct resume_gcode" : "Set resume_z to kept or touching, which do not home Z";
}

static oc_status report_faults(const BlockCheck *check, const ReadPrint *print, const Replay *replay) {
    const Task *task = check->task;
    const Fault *fault = &replay->faults[0];
    bool is_mild = true;
    for (int i = 0; i < replay->fault_count && is_mild; i++) {
        is_mild = replay->faults[i].kind == FAULT_OUTSIDE && replay->faults[i].depth_mm <= USUAL_OVERTRAVEL;
        if (!is_mild || replay->faults[i].depth_mm > fault->depth_mm) fault = &replay->faults[i];
    }
    if (!replay->fault_count || (is_mild && check->is_repeat)) return OC_OK;
    const char *line = line_text(check, print->lines.at[fault->worst_move]);
    const char *what = fault_text(check->scratch.arena, fault, &print->toolpath);
    if (is_mild)
        task_warn(task, "own_gcode_outside",
                  "In %s, at \"%.60s\", %s. If the printer reaches there, say so in its profile.", check->name, line,
                  what);
    else
        task_set_error(task, "In %s, at \"%.60s\", %s. %s.", check->name, line, what, advice(check, fault));
    offer_remedies(check, fault, print->toolpath.moves.at[fault->worst_move].tip);
    return is_mild ? OC_OK : OC_ERROR_UNSAFE;
}

// A block that stays above all that stands can hit nothing, and most do.
static void add_what_stands(const BlockCheck *check, Toolpath *block) {
    const Toolpath *toolpath = check->blocks.toolpath;
    double lowest = INFINITY;
    for (int i = 0; i < block->moves.count; i++) lowest = min(lowest, block->moves.at[i].tip.z);
    if (lowest + GCODE_ROUNDING_MM >= check->blocks.top) return;
    Arena *arena = check->scratch.arena;
    PUSH(arena, block->inserts, (Insert){.material = {toolpath->moves.at, check->laid, 0}});
    for (int i = 0; i < toolpath->inserts.count; i++) {
        const Insert *insert = &toolpath->inserts.at[i];
        if (!insert->message || (check->laid && insert->before_move <= check->laid))
            PUSH(arena, block->inserts, (Insert){.material = insert->material});
    }
}

static oc_status replay_block(BlockCheck *check, BlockStart start) {
    const Settings *settings = check->blocks.head.settings;
    ReadPrint print;
    TRY(writer_finish(check->task, &check->writer));
    TRY(read_gcode_block(&check->scratch, gathered_text(&check->text), settings, start, &print));
    if (!check->is_repeat) {
        warn_of_placeholders(check);
        warn_of_remarks(check, &print);
    }
    excuse_trusted_moves(check, &print);
    add_what_stands(check, &print.toolpath);
    Replay replay = replay_toolpath(&check->scratch, &print.toolpath, settings);
    TRY(report_faults(check, &print, &replay));
    check->text.text.count = 0;
    return OC_OK;
}

// A resumed print finds the nozzle where the failed one left it: at worst, resting on its top.
static oc_status replay_start(BlockCheck *check) {
    const Toolpath *toolpath = check->blocks.toolpath;
    const Settings *settings = check->blocks.head.settings;
    bool resumes = toolpath->resume_height > 0;
    check->own_gcode = resumes ? settings->resume_gcode : settings->start_gcode;
    check->name = !resumes ? "start_gcode" : *check->own_gcode ? "resume_gcode" : "the resumed start";
    if (resumes && !*check->own_gcode && settings->resume_z == RESUME_HOMED && !homes_at_top(settings) &&
        settings->z_home == Z_HOME_UNKNOWN) {
        task_set_error(check->task, "The profile does not say where Z homes, so homing might hit the print. Set "
                                    "z_home, or set resume_z to kept or touching.");
        task_remedy(check->task, "Start from the nozzle resting on the print", "resume_z=touching");
        return OC_ERROR_UNPRINTABLE;
    }
    BlockStart start = {.is_occupied = check->blocks.top > 0, .is_placed = resumes, .at = toolpath->moves.at[0].tip};
    start.at.z = check->blocks.top;
    write_start(&check->scratch, &check->blocks);
    return replay_block(check, start);
}

// Brings the head to where it is before a move, and takes in the beads on the way.
static BlockStart advance_to(BlockCheck *check, int before_move) {
    Blocks *blocks = &check->blocks;
    const Move *moves = blocks->toolpath->moves.at;
    for (; check->laid < max_int(before_move, 1); check->laid++)
        if (moves[check->laid].role != OC_ROLE_TRAVEL) blocks->top = max(blocks->top, moves[check->laid].tip.z);
    head_assume(&blocks->head, moves[check->laid - 1].tip);
    return (BlockStart){
        .is_occupied = true, .is_placed = true, .is_printing = true, .at = head_position(&blocks->head)};
}

static oc_status replay_blocks(BlockCheck *check) {
    Blocks *blocks = &check->blocks;
    const Toolpath *toolpath = blocks->toolpath;
    TRY(replay_start(check));
    check->own_gcode = blocks->head.settings->pause_gcode;
    check->name = *check->own_gcode ? "pause_gcode" : "a pause";
    for (int i = 0; i < toolpath->inserts.count; i++) {
        const Insert *insert = &toolpath->inserts.at[i];
        if (!insert->message) continue;
        BlockStart start = advance_to(check, insert->before_move);
        blocks->top = max(blocks->top, insert_top(insert));
        write_pause(blocks, insert);
        TRY(replay_block(check, start));
        check->is_repeat |= insert->seconds <= 0 || blocks->head.settings->pause_seconds > 0;
    }
    check->name = "end_gcode", check->own_gcode = blocks->head.settings->end_gcode;
    check->is_repeat = false;
    BlockStart start = advance_to(check, toolpath->moves.count);
    write_end(blocks);
    return replay_block(check, start);
}

static oc_status check_arcs(const Task *task, const Settings *settings) {
    if (!settings->arcs) return OC_OK;
    bool is_skipped = command_is_skipped(settings, "G2") || command_is_skipped(settings, "G3");
    if (is_skipped)
        task_set_error(task, "The printer skips G2 or G3 (see skipped_commands), and would leave out most of the "
                             "print. Set arcs = false.");
    else if (settings->firmware == FIRMWARE_KLIPPER)
        task_warn(task, "arcs",
                  "Klipper skips arcs unless printer.cfg has a [gcode_arcs] section. Check that it does.");
    else
        return OC_OK;
    task_remedy(task, "Write no arcs", "arcs=false");
    return is_skipped ? OC_ERROR_UNPRINTABLE : OC_OK;
}

oc_status verify_blocks(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    TRY(refuse_skipped_pause(task, toolpath, settings));
    TRY(check_arcs(task, settings));
    warn_of_pauses(task, toolpath, settings);
    BlockCheck check = {.task = task, .scratch = task_scratch(task)};
    Arena *arena = check.text.arena = check.scratch.arena;
    check.writer = writer_new(arena, gather_text, &check.text);
    check.blocks = blocks_new(arena, &check.writer, toolpath, settings);
    oc_status status = replay_blocks(&check);
    arena_free(arena);
    return status;
}

oc_status verify_blocks_quietly(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    int count = task->journal->notices.count;
    oc_status status = verify_blocks(task, toolpath, settings);
    task->journal->notices.count = count;
    return status;
}
