// Finds a material's stiffness and strength from the heights at which test prints fell.
#pragma once

#include "base/writer.h"
#include "printer/settings.h"

// `text` is as oc_fit_clay takes it. Changes the settings only on success, and tells `writer` what was found.
oc_status fit_material(const Task *task, const char *text, Settings *settings, Writer *writer);
