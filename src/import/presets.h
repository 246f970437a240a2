// Another slicer's profiles, as names and texts.
#pragma once

#include "base/file.h"

typedef enum { SLICER_PRUSA, SLICER_ORCA, SLICER_CURA, SLICER_COUNT } OtherSlicer;

// A list's items are parted by commas, and a line of G-code ends with a line feed or with \n.
typedef struct {
    const char *key, *value;
} PresetEntry;

typedef struct {
    OtherSlicer slicer;
    const char *kind; // as "printer" in a bundle's [printer:NAME], or Cura's type; "" if it is not stated
    const char *name;
    LIST(PresetEntry) entries;
} Preset;

typedef LIST(Preset) Presets;

// Adds the presets in a file of any of the slicers: INI, JSON, G-code, or an archive of those. It adds none for
// other text.
oc_status read_presets(const Task *task, Bytes bytes, Presets *presets);

// Returns the last value of a key, or NULL.
const char *preset_value(const Preset *preset, const char *key);

// The presets that describe one printer. The first that has a key gives its value.
typedef struct {
    OtherSlicer slicer;
    LIST(Preset) presets;
    const char *missing_parent; // that was not found, or NULL
} PresetChain;

oc_status choose_presets(const Task *task, Presets *presets, const char *path, const char *wanted, PresetChain *chain);
const char *chain_value(const PresetChain *chain, const char *key);
