// Shaded pictures, as PNG.
#pragma once

#include "base/file.h"
#include "check/coverage/coverage.h"

// Draws beads at their real size, a colour for each path, and travels in red. `supports` may be NULL.
Bytes draw_toolpath(const Task *task, const Toolpath *shell, const Toolpath *supports, const Settings *settings,
                    int width, int height);

// The same at the preview's size, with black dots for what is left out and magenta ones on what is added.
Bytes draw_preview(const Task *task, const Toolpath *shell, const Toolpath *supports, const Coverage *coverage,
                   const Settings *settings);

// The same, with the paint of each of the shell's moves given, unless `paints` is NULL.
Bytes draw_painted(const Task *task, const Toolpath *shell, const uint8_t *paints, const Toolpath *supports,
                   const Coverage *coverage, const Settings *settings);

// Draws meshes where they lie, each in the colour of the path with its number.
// The eye stands where preview_turn and preview_tilt of `view` put it.
Bytes draw_meshes_from(const Task *task, const Mesh *meshes, int count, const Settings *view, int width, int height);
