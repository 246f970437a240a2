// Notices as JSON and as text.
#pragma once

#include "base/json.h"

// Adds the notice's code, severity, message, remedies and place to an object.
void json_notice_fields(Json entry, const Notice *notice);
// Adds the list `notices`. With `also_plain`, adds `warnings` and `warning_codes` too, which leave out mere
// information.
void json_notices(Json parent, const Notices *notices, bool also_plain);

// Writes a line for each, which begins "Warning: ", or "Note: " for mere information.
void write_notices(Writer *writer, const Notices *notices);
