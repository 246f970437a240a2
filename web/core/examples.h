// The gallery, in the manner of onecoil.h, so that the page makes its examples without downloading them.
#pragma once

#include "onecoil.h"

// These return NULL when the index is out of range.
OC_API const char *studio_example_name(int index);
OC_API const char *studio_example_description(int index);

// Writes the same STL as onecoil-example.
OC_API oc_status studio_example_write(oc_context *context, const char *name, double fineness, oc_sink sink, void *user);
