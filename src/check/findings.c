// Reads G-code, replays it, and turns what the replay says of moves into what it means for lines.
#include "check/findings.h"

#include "base/notices.h"
#include "check/reader.h"
#include "geometry/vec_json.h"
#include "printer/firmware.h"

// Of the print's time: below this, slowing for an axis is not worth a warning.
static const double NOTABLE_SLOWING = 0.01;

static void warn_of_remarks(const Task *task, const Remark *remarks, const Settings *settings) {
    for (int kind = 0; kind < REMARK_KINDS; kind++) {
        const Remark *remark = &remarks[kind];
        const char *firmware = firmware_of(settings).name;
        RemarkText text = remark_text((RemarkKind)kind);
        if (remark->count == 1)
            task_notice(task, text.severity, text.code, "On %s, line %d %s.", firmware, remark->first_line,
                        text.clause);
        if (remark->count > 1)
            task_notice(task, text.severity, text.code, "On %s, line %d (the first of %d such) %s.", firmware,
                        remark->first_line, remark->count, text.clause);
    }
}

static Estimate estimate_print(const Task *task, const ReadPrint *print, const Settings *plain) {
    Estimate estimate = estimate_toolpath(task, &print->toolpath, plain, NULL);
    estimate.minutes += print->lone_e_seconds / 60;
    if (estimate.limited_minutes > NOTABLE_SLOWING * estimate.minutes)
        task_warn(task, "speed_limit", "Some moves ask for more than the printer's speed limits, which adds %.1f min.",
                  estimate.limited_minutes);
    if (estimate.bead_mm <= 0) task_warn(task, "no_bead", "The file lays no bead, so only its travels were checked.");
    return estimate;
}

static void list_faults(Arena *arena, const Replay *replay, const ReadPrint *print, Findings *findings) {
    static const char *const codes[] = {
        [FAULT_NOZZLE] = "nozzle", [FAULT_CARRIAGE] = "carriage", [FAULT_GANTRY] = "gantry",
        [FAULT_BED] = "bed",       [FAULT_OUTSIDE] = "outside",   [FAULT_KEEP_OUT] = "keep_out"};
    for (const Fault *fault = replay->faults; fault < replay->faults + replay->fault_count; fault++) {
        LineFault entry = {codes[fault->kind],
                           fault_text(arena, fault, &print->toolpath),
                           print->lines.at[fault->worst_move],
                           print->lines.at[fault->first_move],
                           fault->depth_mm,
                           print->toolpath.moves.at[fault->worst_move].tip};
        PUSH(arena, findings->faults, entry);
    }
}

static bool is_support_role(oc_role role) { return role == OC_ROLE_SUPPORT; }

oc_status check_gcode(const Task *task, Bytes bytes, const Settings *settings, Findings *findings) {
    Task scratch = task_scratch(task);
    ReadPrint print;
    task_stage(task, "reading", 0);
    TRY(read_gcode(task, bytes, settings, &print));
    Settings plain = settings_copy(task->arena, settings); // the file has its own speeds and retractions
    plain.first_layer_speed = plain.retraction = 0;
    task_stage(task, "checking", 0.5);
    Replay replay = replay_toolpath(&scratch, &print.toolpath, settings);
    warn_of_remarks(task, print.remarks, settings);
    const Moves *moves = &print.toolpath.moves;
    *findings = (Findings){.toolpath = print.toolpath,
                           .settings = plain,
                           .paths = count_paths(moves, settings, is_shell_role),
                           .support_paths = count_paths(moves, settings, is_support_role),
                           .moves = moves->count - 1,
                           .estimate = estimate_print(&scratch, &print, &plain),
                           .collision_mm = replay.collision_mm,
                           .outside_mm = replay.outside_mm,
                           .collision_line = replay.collision_mm > 0 ? print.lines.at[replay.collision_move] : 0,
                           .outside_line = replay.outside_mm > 0 ? print.lines.at[replay.outside_move] : 0};
    list_faults(task->arena, &replay, &print, findings);
    findings->notices = task->journal->notices;
    arena_free(scratch.arena);
    task_stage(task, "done", 1);
    return OC_OK;
}

static void add_fault(Json entry, const LineFault *fault) {
    json_text(entry, "code", fault->code);
    json_number(entry, "line", fault->line);
    json_number(entry, "first_line", fault->first_line);
    json_measure(entry, "depth_mm", fault->depth_mm);
    json_point(entry, "at", fault->at);
    json_text(entry, "message", fault->message);
}

oc_status write_findings_json(const Task *task, const Findings *findings, Writer *writer) {
    Json root = json_new(task->arena);
    json_flag(root, "passed", !findings->faults.count);
    json_number(root, "paths", findings->paths);
    json_number(root, "support_paths", findings->support_paths);
    json_number(root, "moves", findings->moves);
    json_measure(root, "minutes", findings->estimate.minutes);
    json_measure(root, "volume_mm3", findings->estimate.volume_mm3);
    json_measure(root, "grams", findings->estimate.grams);
    json_measure(root, "bead_mm", findings->estimate.bead_mm);
    json_measure(root, "travel_mm", findings->estimate.travel_mm);
    json_measure(root, "collision_mm", findings->collision_mm);
    json_number(root, "collision_line", findings->collision_line);
    json_measure(root, "outside_mm", findings->outside_mm);
    json_number(root, "outside_line", findings->outside_line);
    Json faults = json_array(root, "faults");
    for (int i = 0; i < findings->faults.count; i++) add_fault(json_object(faults, NULL), &findings->faults.at[i]);
    json_notices(root, &findings->notices, true);
    return json_finish(task, root, writer);
}

static void write_faults(const Findings *findings, Writer *writer) {
    for (int i = 0; i < findings->faults.count; i++) {
        const LineFault *fault = &findings->faults.at[i];
        write_format(writer, "Fault at line %d: %s", fault->line, fault->message);
        if (fault->first_line != fault->line) write_format(writer, " (it begins at line %d)", fault->first_line);
        write_text(writer, ".\n");
    }
    if (findings->faults.count < MAX_FAULTS_LISTED) return;
    write_format(writer, "Only the first %d faults are listed.", MAX_FAULTS_LISTED);
    if (findings->collision_line)
        write_format(writer, " The deepest collision is %.2f mm, at line %d.", findings->collision_mm,
                     findings->collision_line);
    write_text(writer, "\n");
}

void write_findings_summary(const Findings *findings, Writer *writer) {
    const Estimate *estimate = &findings->estimate;
    write_format(writer, "%d path%s", findings->paths, findings->paths == 1 ? "" : "s");
    if (findings->support_paths) write_format(writer, ", and %d of support", findings->support_paths);
    write_format(writer, "; %.1f min; %.1f cm³ (%.0f g)\n", estimate->minutes, estimate->volume_mm3 / 1000,
                 estimate->grams);
    write_faults(findings, writer);
    write_text(writer, findings->faults.count ? "Failed: do not run this file on this printer.\n"
                                              : "Passed: no collision, and no move outside the printer.\n");
    write_notices(writer, &findings->notices);
}
