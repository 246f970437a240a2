// The last step to a toolpath: the lift on falling beads, and the travels between paths.
#pragma once

#include "order/standing.h"
#include "path/toolpath.h"
#include "printer/settings.h"

// Before an insert with a message, the nozzle rises above everything, the insert too; the pause comes there.
// `standing` is as for append_lifted.
oc_status connect_paths(const Task *task, const Paths *paths, const Standing *standing, const Settings *settings,
                        Toolpath *toolpath);

// The same for paths that were cut from a toolpath, and so have their lift already.
oc_status connect_lifted_paths(const Task *task, const Paths *paths, const Settings *settings, Toolpath *toolpath);
