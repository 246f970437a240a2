// Built-in printers, a print of a few moves for any of them, and what `check` makes of G-code.
#pragma once

#include "check/findings.h"
#include "support/moves.h"

Settings opened_printer(const Task *task, const char *printer);

// A square of 20 mm about the bed's centre, laid on the bed and again at `height`. The nozzle ends 2 mm above it.
Sketch square_frame(const Task *task, Settings settings, double height);
// Adds a pause where the sketch ends, and one more bead after it.
void add_pause_and_bead(Sketch *sketch, Insert pause);

// Its notices are only this check's.
Findings findings_for(const Task *task, const Settings *settings, const char *gcode);
// Returns NULL if there is none with this code.
const Notice *notice_in(const Notices *notices, const char *code);

// Fails the test unless the text holds each of the parts, one after the other.
#define assert_in_order(text, ...) check_in_order(text, (const char *const[]){__VA_ARGS__, NULL})
void check_in_order(const char *text, const char *const *parts);
