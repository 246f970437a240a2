// Takes a pot's cross-section from an SVG drawing.
#pragma once

#include "base/file.h"
#include "base/writer.h"

// Writes the drawing's largest outline as "X,Y X,Y ...", with Y upward and the longer side 100.
oc_status write_svg_outline(const Task *task, Bytes svg, Writer *writer);
