// What the firmware would refuse or change in G-code, and what the replay cannot follow.
#pragma once

#include "base/task.h"

typedef enum {
    REMARK_LONG_LINE,
    REMARK_LONG_E,
    REMARK_BEAD_AREA,
    REMARK_COLD,
    REMARK_MACRO,
    REMARK_HOMING,
    REMARK_PROBING,
    REMARK_SKIPPED,
    REMARK_STOP,
    REMARK_UNREADABLE,
    REMARK_KINDS
} RemarkKind;

typedef struct {
    int count, first_line;
} Remark;

typedef struct {
    const char *code; // of its notice
    Severity severity;
    const char *clause; // whose subject is the line
} RemarkText;

RemarkText remark_text(RemarkKind kind);
