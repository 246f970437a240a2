// What checking a G-code file finds, and its two written forms.
#pragma once

#include "base/file.h"
#include "base/writer.h"
#include "check/replay.h"
#include "path/estimate.h"

typedef struct {
    const char *code; // stable, such as "nozzle"
    const char *message;
    int line, first_line; // where it is worst, and where it begins
    double depth_mm;
    Vec3 at;
} LineFault;

typedef struct {
    Toolpath toolpath; // as read
    Settings settings; // by which its moves take the file's own speeds
    int paths, support_paths, moves;
    Estimate estimate;
    double collision_mm, outside_mm;
    int collision_line, outside_line; // 0 for none
    LIST(LineFault) faults;
    Notices notices;
} Findings;

oc_status check_gcode(const Task *task, Bytes bytes, const Settings *settings, Findings *findings);

oc_status write_findings_json(const Task *task, const Findings *findings, Writer *writer);
void write_findings_summary(const Findings *findings, Writer *writer);
