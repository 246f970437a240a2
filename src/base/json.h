// Builds JSON with cJSON, and remembers a failed allocation so that callers need not check each step.
//
// The tree is not arena memory: allocate nothing from an arena between json_new and json_finish.
#pragma once

#include "base/writer.h"

// An object or an array within a document.
typedef struct {
    struct cJSON *node;
    bool *failed; // shared by the whole document
} Json;

Json json_new(Arena *arena);
// Writes the document that `root` began, and frees it.
oc_status json_finish(const Task *task, Json root, Writer *writer);

// Each adds a value to an object, or with a NULL key to an array.
Json json_object(Json parent, const char *key);
Json json_array(Json parent, const char *key);
void json_text(Json parent, const char *key, const char *text);
void json_flag(Json parent, const char *key, bool flag);
void json_number(Json parent, const char *key, double value);
// Rounds to a millionth, which drops the noise of arithmetic.
void json_measure(Json parent, const char *key, double value);
