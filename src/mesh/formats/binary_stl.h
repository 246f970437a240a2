// Binary STL, in batches of facets, so that a large file need not be held in memory.
#pragma once

#include "base/file.h"
#include "mesh/formats/merger.h"

enum { STL_TITLE_SIZE = 80, STL_HEADER_SIZE = 84, STL_FACET_SIZE = 50, STL_POINT_SIZE = 12 };

// Reads the file if it is plainly a large binary STL; otherwise it does nothing, and leaves `is_read` false.
oc_status stream_binary_stl(const Task *task, const char *path, Soup *soup, bool *is_read);
