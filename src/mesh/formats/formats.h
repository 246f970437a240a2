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

bool is_ply(Bytes bytes);
oc_status read_ply(const Task *task, Bytes bytes, Soup *soup);

bool is_off(Bytes bytes);
oc_status read_off(const Task *task, Bytes bytes, Soup *soup);

// OBJ has no signature: this looks for a vertex on any line, so ask it last.
bool is_obj(Bytes bytes);
oc_status read_obj(const Task *task, Bytes bytes, Soup *soup);

// True of any ZIP archive.
bool is_3mf(Bytes bytes);
oc_status read_3mf(const Task *task, Bytes bytes, Soup *soup);

typedef union {
    uint32_t bits;
    float number;
} FloatBits;

typedef union {
    uint64_t bits;
    double number;
} DoubleBits;
