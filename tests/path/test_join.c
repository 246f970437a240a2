#include "path/travel.h"
#include "support/harness.h"
#include "support/solids.h"

static Moves only_path(const Task *task, const Mesh *mesh, const Settings *rig) {
    Paths paths = flat_route(task, mesh, rig).paths;
    assert_int_equal(paths.count, 1);
    return paths.at[0].moves;
}

static double volume_of(Moves moves) {
    double volume = 0;
    for (int i = 1; i < moves.count; i++) volume += move_volume(moves.at[i - 1].tip, &moves.at[i]);
    return volume;
}

static double length_at_height(Moves moves, double z) {
    double length = 0;
    for (int i = 1; i < moves.count; i++)
        if (fabs(moves.at[i].tip.z - z) + fabs(moves.at[i - 1].tip.z - z) < 1e-9)
            length += flat_distance(moves.at[i - 1].tip, moves.at[i].tip);
    return length;
}

static void a_tube_is_one_ramp_between_a_flat_foot_and_a_level_rim(void **state) {
    Settings rig = clay_rig();
    Mesh tube = upright_tube(*state, 100, 30, 30, 20);
    Moves moves = only_path(*state, &tube, &rig);
    assert_near(length_at_height(moves, 1), 2 * PI * 30, 2);
    assert_near(length_at_height(moves, 20), 2 * PI * 30, 2);
    double stepped = 0;
    for (int i = 1; i < moves.count; i++) {
        double rise = moves.at[i].tip.z - moves.at[i - 1].tip.z;
        assert_true(rise >= -1e-9);
        if (rise > 0.01 * flat_distance(moves.at[i].tip, moves.at[i - 1].tip)) stepped += rise;
    }
    assert_near(stepped, 2 * rig.min_layer_height, 0.01); // onto the ramp, and off it
}

static void a_spiral_holds_the_walls_volume_and_is_nowhere_too_thin(void **state) {
    Settings rig = clay_rig();
    Mesh tube = upright_tube(*state, 100, 30, 30, 4);
    Moves moves = only_path(*state, &tube, &rig);
    assert_near(volume_of(moves) / (2 * PI * 30 * 4 * 6), 1, 0.005);
    for (int i = 1; i < moves.count; i++) assert_between(moves.at[i].thickness, 0.5 - 1e-6, 1 + 1e-6);
}

static void a_spiral_stays_on_a_leaning_wall(void **state) {
    Settings rig = clay_rig();
    Mesh cone = upright_tube(*state, 100, 20, 60, 20);
    Moves moves = only_path(*state, &cone, &rig);
    for (int i = 0; i < moves.count; i++) {
        Vec3 tip = moves.at[i].tip;
        assert_near(flat_distance(tip, (Vec3){100, 100, 0}), 20 + 2 * (tip.z - 0.5), 0.15);
    }
}

static void a_ledge_is_stepped_across_and_not_blended(void **state) {
    Settings rig = clay_rig();
    const double profile[][2] = {{50, 0}, {50, 10}, {20, 10}, {20, 20}};
    Mesh step = shape_lathe(*state, profile, COUNT_OF(profile), 96);
    Moves moves = only_path(*state, &step, &rig);
    for (int i = 0; i < moves.count; i++) assert_near(fabs(hypot(moves.at[i].tip.x, moves.at[i].tip.y) - 35), 15, 0.15);
}

static void a_sheet_is_one_zigzag_with_less_flow_at_its_turns(void **state) {
    Settings rig = clay_rig();
    Mesh sheet = upright_sheet(*state, (double[]){0, 100}, (double[]){0, 100}, 10);
    Moves moves = only_path(*state, &sheet, &rig);
    double length = 0;
    for (int i = 1; i < moves.count; i++) {
        Move move = moves.at[i];
        length += flat_distance(moves.at[i - 1].tip, move.tip);
        bool at_turn = fabs(move.tip.x - 50) + fabs(moves.at[i - 1].tip.x - 50) > 96.9;
        if (fabs(move.tip.x - moves.at[i - 1].tip.x) > 50)
            assert_near(move.thickness, 1, 1e-6);
        else if (at_turn)
            assert_between(move.thickness, 0.5, rig.turn_flow + 1e-6);
    }
    assert_near(length, 10 * 100, 1e-6);
}

// Each layer is 20 mm shorter than the one below at one end, and as long at the other.
static void a_long_gap_is_retraced_within_the_layers_thickness(void **state) {
    Settings rig = clay_rig();
    rig.turn_flow = 1;
    Mesh wedge = upright_sheet(*state, (double[]){0, 200}, (double[]){0, 80}, 6);
    Moves moves = only_path(*state, &wedge, &rig);
    double retraced = 0;
    for (int i = 1; i < moves.count; i++) {
        if (moves.at[i].role != OC_ROLE_LINK) continue;
        retraced += flat_distance(moves.at[i - 1].tip, moves.at[i].tip);
        assert_near(moves.at[i].thickness, 0.5, 1e-6);
        assert_between(moves.at[i].tip.z, moves.at[i].layer + 0.5, moves.at[i].layer + 1);
    }
    assert_near(retraced, 2 * 20, 0.01); // of five turns, the fewer are at the sloping end
    assert_near(volume_of(moves) / (140 * 6 * 6), 1, 0.01);
}

static void a_travel_crosses_above_everything_printed(void **state) {
    Settings rig = clay_rig();
    Mesh left = upright_tube(*state, 50, 15, 15, 30), right = upright_tube(*state, 150, 15, 15, 30);
    Mesh twins = shape_union(*state, &left, &right);
    Paths paths = flat_route(*state, &twins, &rig).paths;
    Toolpath toolpath;
    assert_ok(*state, connect_paths(*state, &paths, NULL, &rig, &toolpath));
    int crossings = 0;
    for (const Move *move = toolpath.moves.at + 1; move < toolpath.moves.at + toolpath.moves.count; move++) {
        if (move->role != OC_ROLE_TRAVEL || flat_distance(move[-1].tip, move->tip) == 0) continue;
        assert_near(min(move[-1].tip.z, move->tip.z), 30 + rig.travel_lift, 1e-9);
        crossings++;
    }
    assert_int_equal(crossings, 1);
}

static void going_downhill_the_nozzle_lifts_by_the_outlets_radius_times_the_slope(void **state) {
    Settings rig = clay_rig();
    rig.downhill_lift = 1.5;
    const Vec3 tips[] = {{0, 0, 10}, {40, 0, 20}, {80, 0, 10}, {120, 0, 10}};
    Path path = {0};
    for (int i = 0; i < COUNT_OF(tips); i++)
        PUSH(((Task *)*state)->arena, path.moves,
             (Move){.tip = tips[i], .width = 6, .thickness = 1, .role = OC_ROLE_WALL});
    Toolpath toolpath;
    assert_ok(*state, connect_paths(*state, &(Paths){&path, 1, 0}, NULL, &rig, &toolpath));
    int lifted = 0;
    for (const Move *move = toolpath.moves.at; move < toolpath.moves.at + toolpath.moves.count; move++) {
        if (move->role == OC_ROLE_TRAVEL) continue;
        double x = move->tip.x, lift = move->tip.z - max(10, 20 - fabs(x - 40) / 4);
        assert_near(lift, x > 40 && x <= 80 ? 1.5 * 2.6 / 4 : 0, 1e-9);
        lifted += lift > 0.1;
    }
    assert_int_equal(lifted, 2); // one radius past the crest, and at the foot
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_tube_is_one_ramp_between_a_flat_foot_and_a_level_rim),
        TEST(a_spiral_holds_the_walls_volume_and_is_nowhere_too_thin),
        TEST(a_spiral_stays_on_a_leaning_wall),
        TEST(a_ledge_is_stepped_across_and_not_blended),
        TEST(a_sheet_is_one_zigzag_with_less_flow_at_its_turns),
        TEST(a_long_gap_is_retraced_within_the_layers_thickness),
        TEST(a_travel_crosses_above_everything_printed),
        TEST(going_downhill_the_nozzle_lifts_by_the_outlets_radius_times_the_slope),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
