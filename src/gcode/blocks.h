// The G-code around the toolpath: the start, the pauses and the end, in each firmware's dialect.
#pragma once

#include "gcode/head.h"
#include "path/toolpath.h"

// Returns the place at the bed's edge that is furthest from the work, seen from above.
Vec3 parking_place(const Settings *settings, Box work);

// Heats, homes and primes, and leaves the nozzle over the toolpath's first point.
void write_start(Arena *scratch, Head *head, const Toolpath *toolpath, Vec3 parking);
// Parks no lower than parking.z, shows the message and waits, then comes back.
void write_pause(Arena *scratch, Head *head, const char *message, Vec3 parking);
// Stops the flow, parks no lower than parking.z, and cools down.
void write_end(Arena *scratch, Head *head, Vec3 parking);

// Writes a line of a prefix and users' text, made one line and cut to a length that every firmware reads.
void write_with_text(Arena *scratch, Writer *writer, const char *prefix, const char *text);
