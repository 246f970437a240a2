// Finds commands by name in the settings' G-code, and knows which of them a firmware skips.
#pragma once

#include "printer/settings.h"

typedef struct {
    char text[40];
} CommandName;

// Returns the name of the command that a line starts with, in capitals and with no leading zero: G1, M862.3 or PAUSE.
CommandName command_name(const char *line);
// `list` holds names, parted by spaces or commas.
bool command_is_listed(const char *name, const char *list);
// Returns the first line of `gcode` whose command is listed, or NULL.
const char *find_command_line(const char *gcode, const char *list);

// Returns whether this printer skips the command as unknown.
bool command_is_skipped(const Settings *settings, const char *name);
