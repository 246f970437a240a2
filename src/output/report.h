// What a plan tells its user, besides the G-code.
#pragma once

#include "job.h"

// Gives a number of the report by its key.
oc_status report_figure(const Task *task, const Plan *plan, const char *key, double *value);

// Writes the JSON that docs/report.md describes.
oc_status write_report(const Task *task, const Plan *plan, Writer *writer);

// Writes a few lines for a terminal. Each warning is one line that begins "Warning: ".
void write_summary(const Plan *plan, Writer *writer);

// Writes OBJ with one polyline for each path: the nozzle's tip, in the printer's coordinates.
void write_polylines(const Task *task, const Toolpath *toolpath, Writer *writer);
