// The public calls for printers and settings.
#include "api/handles.h"
#include "check/reader.h"
#include "import/import.h"
#include "printer/describe.h"
#include "printer/nozzle.h"
#include "printer/profile.h"
#include "printer/setting.h"

int oc_printer_count(void) { return built_in_profile_count; }

const char *oc_printer_name(int index) {
    return index >= 0 && index < built_in_profile_count ? built_in_profiles[index].name : NULL;
}

typedef struct {
    const char *printer; // or NULL, to read the bytes
    Bytes bytes;
    oc_settings **settings;
} OpenCall;

static oc_status open_settings(const Task *task, void *data) {
    const OpenCall *call = data;
    if (!call->settings) return FAIL(task, OC_ERROR_USAGE, "the place for the settings is NULL; pass a pointer");
    if (!call->printer && !call->bytes.at)
        return FAIL(task, OC_ERROR_USAGE, "the printer is NULL; pass a built-in name or a profile");
    oc_settings *settings = NEW(task->arena, oc_settings, 1);
    settings->arena = task->arena;
    TRY(call->printer ? profile_open(task, call->printer, &settings->values)
                      : profile_read(task, call->bytes, &settings->values));
    *call->settings = settings;
    return OC_OK;
}

oc_status oc_settings_open(oc_context *context, const char *printer, oc_settings **settings) {
    if (settings) *settings = NULL;
    return api_create(context, open_settings, &(OpenCall){.printer = printer, .settings = settings});
}

oc_status oc_settings_read(oc_context *context, const void *bytes, size_t size, oc_settings **settings) {
    if (settings) *settings = NULL;
    return api_create(context, open_settings, &(OpenCall){.bytes = {bytes, size}, .settings = settings});
}

typedef struct {
    const char *path; // or NULL, to read the bytes
    Bytes bytes;
    const char *preset;
    oc_settings **settings;
} ImportCall;

// A profile may come within G-code.
static oc_status import_settings(const Task *task, void *data) {
    const ImportCall *call = data;
    if ((!call->path && !call->bytes.at) || !call->settings)
        return FAIL(task, OC_ERROR_USAGE, "an import needs a profile and a place for the settings; one is NULL");
    Task scratch = task_scratch(task);
    Bytes bytes = call->bytes;
    if (call->path) TRY(file_read(&scratch, call->path, LARGEST_GCODE, &bytes));
    if (bytes.size > LARGEST_GCODE)
        return FAIL(task, OC_ERROR_LIMIT, "the file is over %d MiB; check that it is a profile", LARGEST_GCODE >> 20);
    Import *import = NEW(task->arena, Import, 1);
    TRY(import_profile(task, bytes, call->path, call->preset, import));
    arena_free(scratch.arena);
    oc_settings *settings = NEW(task->arena, oc_settings, 1);
    *settings = (oc_settings){.arena = task->arena, .values = import->settings, .import = import};
    *call->settings = settings;
    return OC_OK;
}

oc_status oc_settings_import(oc_context *context, const void *bytes, size_t size, const char *preset,
                             oc_settings **settings) {
    if (settings) *settings = NULL;
    return api_create(context, import_settings, &(ImportCall){NULL, {bytes, size}, preset, settings});
}

oc_status oc_settings_import_file(oc_context *context, const char *path, const char *preset, oc_settings **settings) {
    if (settings) *settings = NULL;
    return api_create(context, import_settings, &(ImportCall){path, {NULL, 0}, preset, settings});
}

typedef struct {
    oc_settings *settings;
    double diameter;
} NozzleCall;

static oc_status fit_nozzle(const Task *task, void *data) {
    const NozzleCall *call = data;
    if (!call->settings) return FAIL(task, OC_ERROR_USAGE, "the settings are NULL; open a printer first");
    return change_nozzle(task, &call->settings->values, call->diameter);
}

oc_status oc_settings_change_nozzle(oc_context *context, oc_settings *settings, double diameter) {
    return api_call(context, fit_nozzle, &(NozzleCall){settings, diameter});
}

void oc_settings_free(oc_settings *settings) {
    if (settings) arena_free(settings->arena);
}

typedef struct {
    oc_settings *settings;
    const char *name, *value;
    const Setting *setting;
} SetCall;

static oc_status store_value(const Task *task, void *data) {
    const SetCall *call = data;
    return setting_parse(task, call->setting, call->value, &call->settings->values);
}

static oc_status set_setting(const Task *task, void *data) {
    SetCall *call = data;
    if (!call->settings || !call->name || !call->value)
        return FAIL(task, OC_ERROR_USAGE, "the settings, the name or the value is NULL; pass all three");
    TRY(setting_find(task, call->name, &call->setting));
    Task owner = {call->settings->arena, 1, task->journal}; // a text must last as long as the handle
    return task_run(&owner, store_value, call);
}

oc_status oc_settings_set(oc_context *context, oc_settings *settings, const char *name, const char *value) {
    return api_call(context, set_setting, &(SetCall){settings, name, value, NULL});
}

typedef struct {
    const oc_settings *settings;
    const char *name, **value;
} GetCall;

static oc_status get_setting(const Task *task, void *data) {
    const GetCall *call = data;
    if (!call->settings || !call->name || !call->value)
        return FAIL(task, OC_ERROR_USAGE, "the settings, the name or the place for the value is NULL; pass all three");
    const Setting *setting;
    TRY(setting_find(task, call->name, &setting));
    *call->value = setting_print(task->arena, setting, &call->settings->values);
    return OC_OK;
}

oc_status oc_settings_get(oc_context *context, const oc_settings *settings, const char *name, const char **value) {
    if (value) *value = NULL;
    return api_call(context, get_setting, &(GetCall){settings, name, value});
}

static oc_status write_settings(const Task *task, const void *handle, int output, Writer *writer) {
    const oc_settings *settings = handle;
    if (!settings && (output == OC_SETTINGS_INI || output == OC_SETTINGS_JSON))
        return FAIL(task, OC_ERROR_USAGE, "the settings are NULL; open a printer first");
    if ((output == OC_SETTINGS_IMPORT_JSON || output == OC_SETTINGS_IMPORT_SUMMARY) && !(settings && settings->import))
        return FAIL(task, OC_ERROR_USAGE, "these settings were not imported; make them with oc_settings_import");
    switch (output) {
    case OC_SETTINGS_IMPORT_JSON: return write_import_json(task, settings->import, writer);
    case OC_SETTINGS_IMPORT_SUMMARY: write_import_summary(settings->import, writer); return OC_OK;
    case OC_SETTINGS_INI: profile_write(task->arena, &settings->values, writer); return OC_OK;
    case OC_SETTINGS_JSON: return describe_values(task, &settings->values, writer);
    case OC_SETTINGS_TABLE: return describe_table(task, writer);
    case OC_SETTINGS_HELP: describe_for_terminal(task->arena, writer); return OC_OK;
    case OC_SETTINGS_REFERENCE: describe_as_markdown(task->arena, writer); return OC_OK;
    default: return FAIL(task, OC_ERROR_USAGE, "unknown output %d; pass an oc_settings_output", output);
    }
}

oc_status oc_settings_write(oc_context *context, const oc_settings *settings, oc_settings_output output, oc_sink sink,
                            void *user) {
    return api_write(context, write_settings, settings, (int)output, sink, user);
}
