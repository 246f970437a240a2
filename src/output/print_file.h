// The file that a printer is given: G-code with its pictures, plain or packed.
#pragma once

#include "gcode/gcode.h"

// Draws the pictures that the settings ask for, and writes the print with them.
oc_status write_print_file(const Task *task, Print print, const Settings *settings, bool is_packed, Writer *writer);
