// The settings as plain fields. The table in table/ describes each one, and everything else is made from it.
//
// A stored profile may leave a setting out, so a released name, meaning or default never changes.
#pragma once

#include "base/task.h"

#include <stdbool.h>

// The table's rows:
//     GROUP(title)
//     NUMBER(name, default, least, most, unit, label, help)    a double
//     WHOLE(name, default, least, most, unit, label, help)     an int
//     FLAG(name, default, label, help)                         a bool
//     CHOICE(name, default, "first|second", label, help)       an int: the choice's place, from 0
//     TEXT(name, default, label, help)                         a string, never NULL
// `label` is a few words for a form; `help` is whole sentences.
typedef struct {
#define GROUP(title)
#define NUMBER(name, ...) double name;
#define WHOLE(name, ...) int name;
#define FLAG(name, ...) bool name;
#define CHOICE(name, ...) int name;
#define TEXT(name, ...) const char *name;
#include "printer/table/all.def"
    const struct Picture *picture; // for the textures that need one; the scene lends it while it is sliced
} Settings;

// These are the reference clay rig's values.
static inline Settings settings_default(void) {
    return (Settings){
#define GROUP(title)
#define NUMBER(name, value, ...) .name = (value),
#define WHOLE NUMBER
#define FLAG NUMBER
#define CHOICE NUMBER
#define TEXT NUMBER
#include "printer/table/all.def"
    };
}

// Copies the texts too.
Settings settings_copy(Arena *arena, const Settings *settings);

// Refuses settings that contradict each other.
oc_status settings_check(const Task *task, const Settings *settings);
