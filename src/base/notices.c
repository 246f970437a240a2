// The forms in which notices reach the user.
#include "base/notices.h"

#include <stdio.h>
#include <string.h>

static void add_changes(Json object, const char *changes) {
    char copy[MESSAGE_SIZE], *rest;
    snprintf(copy, sizeof copy, "%s", changes);
    for (char *name = strtok_r(copy, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        char *value = name + strcspn(name, "=");
        if (*value) *value++ = '\0';
        json_text(object, name, value);
    }
}

void json_notice_fields(Json entry, const Notice *notice) {
    static const char *const SEVERITIES[] = {"info", "warning", "danger"};
    json_text(entry, "code", notice->code);
    json_text(entry, "severity", SEVERITIES[notice->severity]);
    json_text(entry, "message", notice->message);
    Json remedies = json_array(entry, "remedies");
    for (int i = 0; i < notice->remedies.count; i++) {
        Json remedy = json_object(remedies, NULL);
        json_text(remedy, "label", notice->remedies.at[i].label);
        add_changes(json_object(remedy, "set"), notice->remedies.at[i].changes);
    }
    if (!notice->has_place) return;
    Json place = json_array(entry, "at");
    for (int axis = 0; axis < 3; axis++) json_measure(place, NULL, notice->place[axis]);
}

void json_notices(Json parent, const Notices *notices, bool also_plain) {
    Json list = json_array(parent, "notices");
    for (int i = 0; i < notices->count; i++) json_notice_fields(json_object(list, NULL), &notices->at[i]);
    if (!also_plain) return;
    Json texts = json_array(parent, "warnings"), codes = json_array(parent, "warning_codes");
    for (int i = 0; i < notices->count; i++) {
        if (notices->at[i].severity == SEVERITY_INFO) continue;
        json_text(texts, NULL, notices->at[i].message);
        json_text(codes, NULL, notices->at[i].code);
    }
}

void write_notices(Writer *writer, const Notices *notices) {
    for (int i = 0; i < notices->count; i++)
        write_format(writer, "%s: %s\n", notices->at[i].severity == SEVERITY_INFO ? "Note" : "Warning",
                     notices->at[i].message);
}
