// The fuzzing targets. Each gives some bytes to the public API, and checks what must hold for any input.
#pragma once

#include "base/file.h"

typedef struct {
    const char *name;
    // Returns NULL, or the fault in words. Refusing the input with a message is no fault.
    const char *(*run)(oc_context *context, Bytes input);
} FuzzTarget;

// The last has no name.
extern const FuzzTarget fuzz_targets[];

// Returns NULL when no target has this name.
const FuzzTarget *fuzz_target(const char *name);

// Returns the fault in a refusal, or NULL.
const char *judge_refusal(const oc_context *context, oc_status status);

// Returns the fault in saving the settings and reading them back, or NULL. It frees them.
const char *judge_settings(oc_context *context, oc_settings *settings);

// The input of "3mf_xml" is the parts of a package, with this byte between them. Zipping them afterwards keeps the
// checksums right, so that mutations reach the XML.
enum { PART_SEPARATOR = '\f' };

// The input of "slice" is these bytes, each of which picks a setting; a count of vertices; three bytes for each
// vertex, in steps of SLICE_STEP_MM; and three bytes for each triangle.
enum { SLICE_SETTING_BYTES = 6 };
#define SLICE_STEP_MM 0.25
