// A thin frame around cJSON.
#include "base/json.h"

#include <cJSON.h>
#include <math.h>

Json json_new(Arena *arena) {
    bool *failed = NEW(arena, bool, 1);
    return (Json){cJSON_CreateObject(), failed};
}

oc_status json_finish(const Task *task, Json root, Writer *writer) {
    char *text = root.node && !*root.failed ? cJSON_Print(root.node) : NULL;
    cJSON_Delete(root.node);
    if (!text) return FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
    write_text(writer, text);
    write_text(writer, "\n");
    cJSON_free(text);
    return OC_OK;
}

static Json add(Json parent, const char *key, cJSON *item) {
    if (key ? cJSON_AddItemToObject(parent.node, key, item) : cJSON_AddItemToArray(parent.node, item))
        return (Json){item, parent.failed};
    cJSON_Delete(item);
    *parent.failed = true;
    return (Json){NULL, parent.failed};
}

Json json_object(Json parent, const char *key) { return add(parent, key, cJSON_CreateObject()); }
Json json_array(Json parent, const char *key) { return add(parent, key, cJSON_CreateArray()); }
void json_text(Json parent, const char *key, const char *text) { add(parent, key, cJSON_CreateString(text)); }
void json_flag(Json parent, const char *key, bool flag) { add(parent, key, cJSON_CreateBool(flag)); }
void json_number(Json parent, const char *key, double value) { add(parent, key, cJSON_CreateNumber(value)); }

// Adding zero turns -0 into 0.
void json_measure(Json parent, const char *key, double value) {
    json_number(parent, key, round(value * 1e6) / 1e6 + 0.0);
}
