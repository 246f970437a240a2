// Asks about the tags of a 3MF's XML.
#pragma once

#include "mesh/formats/package.h"
#include "mesh/formats/scan.h"

#include <string.h>

static inline bool tag_is(const XmlTag *tag, const char *parent, const char *name) {
    return strcmp(tag->name, name) == 0 && strcmp(tag->parent, parent) == 0;
}

// `keyword` is in lower case, and the value may be in any.
bool attribute_is(const XmlTag *tag, const char *name, const char *keyword);
// A missing attribute has no words.
Scanner scan_attribute(const XmlTag *tag, const char *name);
oc_status fail_attribute(const Task *task, const XmlTag *tag, const char *name);
oc_status get_numbers(const Task *task, const XmlTag *tag, const char *name, double *numbers, int count);
// Takes a whole number of 32 bits that is not negative.
oc_status get_index(const Task *task, const XmlTag *tag, const char *name, int64_t *index);

// Refuses a list that has reached MAX_3MF_INSTANCES.
oc_status check_instance_count(const Task *task, int count);
