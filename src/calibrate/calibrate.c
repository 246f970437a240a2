// Takes a test print through the same stages as a model, so that it shows what a model would get.
#include "calibrate/calibrate.h"

#include "base/file.h"
#include "beads/widen.h"
#include "calibrate/specimen.h"
#include "cure/stand.h"
#include "gcode/verify.h"
#include "path/finish/finish.h"
#include "path/route.h"
#include "path/travel.h"
#include "printer/bed.h"
#include "printer/spelling.h"

typedef struct {
    const char *name, *title;
    oc_status (*draw)(const Task *task, const Settings *settings, Specimen *specimen);
    double pace; // share of the usual speed
} TestPrint;

// A wall gains little height from a stiffer clay, so its slow print is very slow. A cone that is too slow never falls.
static const TestPrint TESTS[] = {{"flow", "flow test", flow_specimen, 1},
                                  {"slope", "slope test", slope_specimen, 1},
                                  {"overhang", "overhang test", overhang_specimen, 1},
                                  {"wall", "wall test", wall_specimen, 1},
                                  {"slow-wall", "slow wall test", wall_specimen, 0.125},
                                  {"cone", "cone test", cone_specimen, 1},
                                  {"slow-cone", "slow cone test", cone_specimen, 0.5}};

// Keeps the printer's priming and easing, and leaves out what would hide the bead.
static Settings plain_settings(Arena *arena, const Settings *settings, const TestPrint *test) {
    Settings plain = settings_copy(arena, settings), defaults = settings_default();
    plain.model_name = test->title;
    plain.texture = defaults.texture;
    plain.patch_textures = defaults.patch_textures;
    plain.wall_beads = defaults.wall_beads;
    plain.supports = plain.allow_sag = false;
    plain.cure = CURE_NONE;
    plain.by_height = defaults.by_height;
    plain.first_layer_height = defaults.first_layer_height;
    plain.print_speed *= test->pace;
    plain.min_print_speed *= test->pace;
    plain.min_layer_time /= test->pace;
    return plain;
}

// Centres the elements on the bed, and stacks each on the one before.
static oc_status stand_on_bed(const Task *task, const Settings *settings, Elements *elements, Vec3 *size) {
    Box box = box_empty();
    double margin = INFINITY;
    for (int i = 0; i < elements->list.count; i++) {
        Element *element = &elements->list.at[i];
        for (BeadPoint *point = element->points; point < element->points + element->count; point++) {
            point->tip = vec_add(point->tip, bed_centre(settings));
            box = box_add(box, point->tip);
            margin = min(margin, bed_margin(settings, point->tip) - point->width / 2);
        }
        element_measure(task->arena, element);
        if (i > 0) PUSH(task->arena, elements->links, (SurfaceLink){i - 1, i});
    }
    *size = (Vec3){box.hi.x - box.lo.x, box.hi.y - box.lo.y, box.hi.z};
    if (margin >= 0 && size->z <= settings->bed_z) return OC_OK;
    return FAIL(task, OC_ERROR_UNPRINTABLE,
                "with this bead the %s is %.0f × %.0f × %.0f mm, and does not fit the printer; check bead_width and "
                "the bed's size",
                settings->model_name, size->x, size->y, size->z);
}

static oc_status plan_test(const Task *task, const TestPrint *test, Plan *plan) {
    const Settings *settings = &plan->settings;
    Specimen specimen = {0};
    TRY(test->draw(task, settings, &specimen));
    TRY(stand_on_bed(task, settings, &specimen.elements, &plan->placement.size));
    Route route;
    TRY(route_elements(task, &specimen.elements, settings, 0, &route));
    TRY(finish_paths(task, &specimen.elements, NULL, settings, &route.paths));
    TRY(connect_paths(task, &route.paths, NULL, settings, &plan->toolpath));
    plan->toolpath = pace_toolpath(task, &plan->toolpath, settings, NULL);
    plan->instructions = specimen.instructions;
    plan->curved = specimen.curved;
    plan->layer_count = plan->element_count = specimen.elements.list.count;
    plan->lower_bound = route.cover.lower_bound;
    plan->estimate = estimate_toolpath(task, &plan->toolpath, settings, NULL);
    warn_of_firmware_limits(task, &plan->toolpath, settings);
    plan->replay = replay_toolpath(task, &plan->toolpath, settings);
    TRY(verify_blocks(task, &plan->toolpath, settings));
    plan->notices = task->journal->notices;
    return replay_verdict(task, &plan->replay, &plan->toolpath, settings);
}

oc_status plan_test_print(const Task *task, const char *test, const Settings *settings, Plan *plan) {
    TRY(settings_check(task, settings));
    for (int i = 0; i < COUNT_OF(TESTS); i++) {
        if (!same_name(test, TESTS[i].name)) continue;
        *plan = (Plan){.settings = plain_settings(task->arena, settings, &TESTS[i]),
                       .placement = {.transform = transform_identity(), .scale = 1}};
        return plan_test(task, &TESTS[i], plan);
    }
    return FAIL(
        task, OC_ERROR_USAGE,
        "there is no test named \"%.40s\"; choose flow, slope or overhang, or wall, slow-wall, cone or slow-cone",
        text_one_line(task->arena, test));
}

oc_status plan_calibration(const Task *task, const char *test, const Settings *settings, Plan *plan) {
    TRY(plan_test_print(task, test, settings, plan));
    return stand_plan(task, plan);
}
