// Several models on one bed.
#include "printer/bed.h"
#include "printer/setting.h"
#include "support/harness.h"
#include "support/mesh_files.h"
#include "support/prints.h"

#include <string.h>

static void add_cup(const Task *task, Scene *scene, const char *name, double radius, double height) {
    Mesh tube = plain_tube(task, radius, radius, height);
    Bytes file = mesh_file(task, &tube, FILE_OBJ);
    Model *model = NEW(task->arena, Model, 1);
    assert_ok(task, model_read(task, file.at, file.size, model));
    PUSH(task->arena, *scene, (SceneModel){model, .name = name});
}

static Scene cups(const Task *task, int count, double radius, double height) {
    Scene scene = {0};
    for (int i = 0; i < count; i++) add_cup(task, &scene, i ? "cup" : "first", radius, height);
    return scene;
}

static Placement placed(const Task *task, const Scene *scene, const Settings *settings) {
    Placement placement;
    assert_ok(task, place_scene(task, scene, settings, &placement));
    return placement;
}

static int paths_of(const Task *task, const Scene *scene, const Settings *settings) {
    Plan plan;
    assert_ok(task, plan_scene(task, scene, settings, &plan));
    return plan.replay.paths;
}

static bool was_noted(const Task *task, const char *code) {
    for (int i = 0; i < task->journal->notices.count; i++)
        if (strcmp(task->journal->notices.at[i].code, code) == 0) return true;
    return false;
}

// A head with a short nozzle, and a carriage and gantry like a desktop printer's.
static Settings small_head(const Task *task, const char *gantry_axis) {
    Settings settings = clay_rig();
    settings.nozzle_length = 5, settings.carriage_radius = 50, settings.gantry_height = 20;
    assert_ok(task, setting_parse(task, setting_named("gantry_axis"), gantry_axis, &settings));
    return settings;
}

static void cups_lower_than_the_nozzle_stand_close_around_the_middle(void **state) {
    Scene scene = cups(*state, 1, 20, 10);
    Settings settings = clay_rig();
    settings.copies = 3;
    Placement placement = placed(*state, &scene, &settings);
    assert_near(placement.size.x, 3 * 40 + 2 * 12, 0.1); // between two surfaces lie two half beads and a bead's gap
    assert_near(flat_distance(box_centre(mesh_box(&placement.mesh)), bed_centre(&settings)), 0, 1e-6);
    assert_int_equal(paths_of(*state, &scene, &settings), 3);
    assert_false(was_noted(*state, "models_interleaved"));
}

static void taller_cups_leave_room_for_the_carriage(void **state) {
    Scene scene = cups(*state, 4, 20, 15);
    Settings settings = small_head(*state, "any");
    assert_int_equal(paths_of(*state, &scene, &settings), 4);
    assert_false(was_noted(*state, "models_interleaved"));
}

static void one_model_may_be_taller_than_the_gantry(void **state) {
    Scene scene = cups(*state, 1, 20, 40);
    add_cup(*state, &scene, "low", 20, 15);
    Settings settings = small_head(*state, "any");
    assert_int_equal(paths_of(*state, &scene, &settings), 2);
    assert_false(was_noted(*state, "models_interleaved"));
}

static void models_taller_than_the_gantry_stand_apart_across_its_beam(void **state) {
    Scene scene = cups(*state, 2, 20, 40);
    for (int along_x = 0; along_x < 2; along_x++) {
        Settings settings = small_head(*state, along_x ? "x" : "y");
        Vec3 size = placed(*state, &scene, &settings).size;
        assert_between(along_x ? size.y : size.x, 2 * 40 + 50, 2 * 40 + 50 + 8);
        assert_int_equal(paths_of(*state, &scene, &settings), 2);
    }
}

static void a_small_bed_gives_up_the_gap_before_it_refuses(void **state) {
    const Task *task = *state;
    Scene scene = cups(task, 1, 20, 15);
    Settings settings = small_head(task, "any");
    settings.bed_x = 110, settings.bed_y = 50, settings.copies = 2;
    assert_true(paths_of(task, &scene, &settings) > 2);
    assert_true(was_noted(task, "models_interleaved"));
    settings.copies = 3;
    assert_int_equal(place_scene(task, &scene, &settings, &(Placement){0}), OC_ERROR_UNPRINTABLE);
    assert_string_equal(task->journal->failure.remedies.at[0].changes, "copies=2");
    assert_ok(task, lay_out_scene(task, &scene, &settings, &(Placement){0}));
}

static void assert_on_bed(const Placement *placement, const Settings *settings) {
    for (int v = 0; v < placement->mesh.vertex_count; v++)
        assert_true(bed_margin(settings, placement->mesh.vertices[v]) >= settings->bead_width / 3);
}

static void models_keep_within_a_round_bed_and_out_of_a_no_go_area(void **state) {
    Scene scene = cups(*state, 1, 20, 10);
    Settings round = clay_rig(), cornered = clay_rig();
    round.bed_shape = BED_ROUND, round.bed_origin = ORIGIN_CENTRE, round.bed_x = 200, round.copies = 7;
    Placement placement = placed(*state, &scene, &round);
    assert_on_bed(&placement, &round);
    cornered.bed_x = cornered.bed_y = 110, cornered.keep_out_width = cornered.keep_out_depth = 50;
    for (cornered.copies = 1; cornered.copies <= 2; cornered.copies++) {
        placement = placed(*state, &scene, &cornered);
        assert_on_bed(&placement, &cornered);
    }
}

static void tall_models_keep_under_a_deltas_dome(void **state) {
    Scene scene = cups(*state, 1, 20, 70);
    Settings delta = clay_rig();
    delta.bed_shape = BED_ROUND, delta.bed_x = 300, delta.bed_z = 100, delta.bed_dome = 50, delta.copies = 4;
    Mesh mesh = placed(*state, &scene, &delta).mesh;
    for (int v = 0; v < mesh.vertex_count; v++) assert_true(mesh.vertices[v].z < bed_ceiling(&delta, mesh.vertices[v]));
    delta.copies = 1, delta.height = 95; // its rim is 27 mm aside, where the dome is 91 mm high
    assert_int_equal(place_scene(*state, &scene, &delta, &(Placement){0}), OC_ERROR_UNPRINTABLE);
}

static void each_model_has_its_own_size_and_place(void **state) {
    const Task *task = *state;
    Scene scene = cups(task, 2, 20, 10);
    Settings settings = clay_rig();
    settings.height = 15;
    assert_ok(task, scene_model_set(task, &scene.at[1], "scale", "2"));
    assert_ok(task, scene_model_set(task, &scene.at[1], "place", "235,5; 185"));
    Placement placement = placed(task, &scene, &settings);
    const PlacedModel *models = placement.models.at;
    assert_near(models[0].size.z, 15, 1e-6);
    assert_near(vec_distance(transform_point(&models[1].transform, (Vec3){0, 0, 10}), (Vec3){235.5, 185, 20}), 0, 1e-4);
    assert_true(flat_distance(models[0].place, models[1].place) >= 30 + 40 + 12 - 0.1);
    assert_int_equal(scene_model_set(task, &scene.at[0], "bead_width", "3"), OC_ERROR_USAGE);
    assert_int_equal(scene_model_set(task, &scene.at[0], "place", "12"), OC_ERROR_USAGE);

    assert_ok(task, scene_model_set(task, &scene.at[0], "place", "240,185"));
    placed(task, &scene, &settings);
    assert_true(was_noted(task, "models_overlap"));
}

static void a_refusal_names_its_model_and_offers_a_remedy_that_works(void **state) {
    const Task *task = *state;
    static const char *const MISTAKES[][2] = {{"scale", "50"}, {"scale", "0.01"}, {"place", "5,5"}};
    for (int i = 0; i < COUNT_OF(MISTAKES); i++) {
        Scene scene = cups(task, 2, 20, 10);
        Settings settings = clay_rig();
        assert_ok(task, scene_model_set(task, &scene.at[1], MISTAKES[i][0], MISTAKES[i][1]));
        assert_int_equal(place_scene(task, &scene, &settings, &(Placement){0}), OC_ERROR_UNPRINTABLE);
        assert_memory_equal(task->journal->error, "cup: ", 5);
        char *changes = arena_string(task->arena, task->journal->failure.remedies.at[0].changes), *rest;
        assert_non_null(strstr(changes, " model=1"));
        for (char *name = strtok_r(changes, " ", &rest); strcmp(name, "model=1") != 0;
             name = strtok_r(NULL, " ", &rest)) {
            char *value = name + strcspn(name, "=");
            *value++ = '\0';
            assert_ok(task, scene_model_set(task, &scene.at[1], name, value));
        }
        placed(task, &scene, &settings);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(cups_lower_than_the_nozzle_stand_close_around_the_middle),
        TEST(taller_cups_leave_room_for_the_carriage),
        TEST(one_model_may_be_taller_than_the_gantry),
        TEST(models_taller_than_the_gantry_stand_apart_across_its_beam),
        TEST(a_small_bed_gives_up_the_gap_before_it_refuses),
        TEST(models_keep_within_a_round_bed_and_out_of_a_no_go_area),
        TEST(tall_models_keep_under_a_deltas_dome),
        TEST(each_model_has_its_own_size_and_place),
        TEST(a_refusal_names_its_model_and_offers_a_remedy_that_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
