// Reads attributes, and names the one that is wrong.
#include "mesh/formats/tags.h"

#include "mesh/formats/limits.h"

bool attribute_is(const XmlTag *tag, const char *name, const char *keyword) {
    const char *value = xml_attribute(tag, name);
    return value && word_is((Bytes){value, strlen(value)}, keyword);
}

Scanner scan_attribute(const XmlTag *tag, const char *name) {
    const char *value = xml_attribute(tag, name);
    return value ? (Scanner){value, value + strlen(value), 1} : (Scanner){name, name, 1};
}

oc_status fail_attribute(const Task *task, const XmlTag *tag, const char *name) {
    const char *value = xml_attribute(tag, name);
    if (!value) return FAIL(task, OC_ERROR_FORMAT, "<%s> has no %s; export the model again", tag->name, name);
    return FAIL(task, OC_ERROR_FORMAT, "<%s> cannot have %s=\"%s\"; mend the model and export it again", tag->name,
                name, word_quoted(task->arena, (Bytes){value, strlen(value)}));
}

oc_status get_numbers(const Task *task, const XmlTag *tag, const char *name, double *numbers, int count) {
    Scanner scanner = scan_attribute(tag, name);
    for (int i = 0; i < count; i++)
        if (!scan_number(&scanner, &numbers[i])) return fail_attribute(task, tag, name);
    return scan_has_word(&scanner) ? fail_attribute(task, tag, name) : OC_OK;
}

oc_status get_index(const Task *task, const XmlTag *tag, const char *name, int64_t *index) {
    Scanner scanner = scan_attribute(tag, name);
    if (scan_integer(&scanner, index) && !scan_has_word(&scanner) && *index >= 0 && *index <= UINT32_MAX) return OC_OK;
    return fail_attribute(task, tag, name);
}

oc_status check_instance_count(const Task *task, int count) {
    if (count < MAX_3MF_INSTANCES) return OC_OK;
    return FAIL(task, OC_ERROR_LIMIT, "the 3MF is past the limit of %d objects and instances; merge them",
                MAX_3MF_INSTANCES);
}
