#include "support/printers.h"

#include "printer/bed.h"
#include "printer/profile.h"
#include "support/harness.h"

#include <string.h>

Settings opened_printer(const Task *task, const char *printer) {
    Settings settings;
    assert_ok(task, profile_open(task, printer, &settings));
    return settings;
}

Sketch square_frame(const Task *task, Settings settings, double height) {
    static const double corners[][2] = {{10, -10}, {10, 10}, {-10, 10}, {-10, -10}};
    Vec3 centre = bed_centre(&settings);
    Sketch sketch = sketch_new(task, settings, centre.x - 10, centre.y - 10, settings.layer_height + 2);
    for (sketch.layer = 0; sketch.layer < 2; sketch.layer++) {
        double z = sketch.layer ? height : settings.layer_height;
        sketch_travel(&sketch, centre.x - 10, centre.y - 10, z);
        for (int i = 0; i < 4; i++) sketch_bead(&sketch, centre.x + corners[i][0], centre.y + corners[i][1], z);
    }
    sketch_travel(&sketch, centre.x - 10, centre.y - 10, height + 2);
    return sketch;
}

void add_pause_and_bead(Sketch *sketch, Insert pause) {
    Vec3 above = sketch->toolpath.moves.at[sketch->toolpath.moves.count - 1].tip;
    pause.before_move = sketch->toolpath.moves.count;
    PUSH(sketch->task->arena, sketch->toolpath.inserts, pause);
    sketch_travel(sketch, above.x, above.y, above.z - 1);
    sketch_bead(sketch, above.x + 20, above.y, above.z - 1);
    sketch_travel(sketch, above.x + 20, above.y, above.z);
}

Findings findings_for(const Task *task, const Settings *settings, const char *gcode) {
    Task trial = task_trial(task);
    Findings findings;
    assert_ok(&trial, check_gcode(&trial, (Bytes){gcode, strlen(gcode)}, settings, &findings));
    return findings;
}

const Notice *notice_in(const Notices *notices, const char *code) {
    for (int i = 0; i < notices->count; i++)
        if (strcmp(notices->at[i].code, code) == 0) return &notices->at[i];
    return NULL;
}

void check_in_order(const char *text, const char *const *parts) {
    for (const char *rest = text; *parts; parts++) {
        const char *found = strstr(rest, *parts);
        if (found)
            rest = found + strlen(*parts);
        else
            fail_msg("\"%s\" does not come in its turn in:\n%.4000s", *parts, text);
    }
}
