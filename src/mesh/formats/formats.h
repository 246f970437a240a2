// The readers. Each takes a whole file and fills a soup; the task's arena is only for its working memory.
#pragma once

#include "base/file.h"
#include "mesh/formats/soup.h"

// Also true of one that is cut off or has bytes to spare.
bool is_binary_stl(Bytes bytes);
oc_status read_binary_stl(const Task *task, Bytes bytes, Soup *soup);

// The text formats take any encoding that extends ASCII.
bool is_text_stl(Bytes bytes);
oc_status read_text_stl(const Task *task, Bytes bytes, Soup *soup);

// OBJ has no signature, so its reader also refuses files of no known format.
oc_status read_obj(const Task *task, Bytes bytes, Soup *soup);
