#include "support/moves.h"

#include "support/harness.h"
#include "support/public.h"

Sketch sketch_new(const Task *task, Settings settings, double x, double y, double z) {
    Sketch sketch = {.task = task, .settings = settings, .role = OC_ROLE_WALL};
    sketch_travel(&sketch, x, y, z);
    return sketch;
}

void sketch_travel(Sketch *sketch, double x, double y, double z) {
    Move move = {.tip = {x, y, z}, .pace = 1, .element = -1, .layer = sketch->layer};
    PUSH(sketch->task->arena, sketch->toolpath.moves, move);
}

void sketch_bead(Sketch *sketch, double x, double y, double z) {
    sketch_travel(sketch, x, y, z);
    Move *move = &sketch->toolpath.moves.at[sketch->toolpath.moves.count - 1];
    move->width = (float)sketch->settings.bead_width;
    move->thickness = (float)sketch->settings.layer_height;
    move->role = sketch->role;
}

const char *sketch_gcode(const Sketch *sketch) {
    const Task *task = sketch->task;
    Gathered text = {.arena = task->arena};
    Writer writer = writer_new(task->arena, gather, &text);
    Estimate estimate = estimate_toolpath(task, &sketch->toolpath, &sketch->settings, NULL);
    Print print = {.toolpath = &sketch->toolpath, .estimate = &estimate};
    assert_ok(task, write_gcode(task, &print, &sketch->settings, &writer));
    assert_ok(task, writer_finish(task, &writer));
    return text.bytes.at;
}
