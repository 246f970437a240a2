// Priming loops, the lead-in, the brim, and eased starts and ends.
#include "beads/envelope.h"
#include "path/finish/finish.h"
#include "printer/bed.h"
#include "support/harness.h"
#include "support/prints.h"
#include "support/solids.h"

static Beads skirt_of(const Task *task, const Plan *plan) {
    Beads beads = {0};
    const Moves *moves = &plan->toolpath.moves;
    for (const Move *move = moves->at + 1; move < moves->at + moves->count; move++)
        if (move->role == OC_ROLE_SKIRT)
            PUSH(task->arena, beads, (Bead){move[-1].tip, move->tip, move->width, move->thickness, 0, move->role});
    return beads;
}

static void priming_loops_run_on_into_the_first_path(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 8);
    for (int variant = 0; variant < 4; variant++) {
        Settings settings = clay_rig();
        settings.prime_loops = 2;
        settings.base_layers = variant % 2 * 3;
        settings.wall_beads = 1 + variant / 2;
        Plan plan = planned(*state, &tube, &settings);
        Beads skirt = skirt_of(*state, &plan);
        double inner = 30 + 3 * settings.wall_beads + 12 + 3;
        assert_int_equal(count_runs(&plan), 1);
        assert_near(radii_of(&skirt, OC_ROLE_SKIRT, on_bed(&plan, 0, 0)).hi, inner + 6, 0.7);
        assert_near(beads_length(&skirt, OC_ROLE_SKIRT), 2 * PI * (2 * inner + 6), 25);
    }
}

static void lead_in_has_the_length_asked_for(void **state) {
    Mesh sheet = upright_sheet(*state, (double[]){0, 60}, (double[]){0, 60}, 6);
    for (int length = 50; length <= 650; length += 600) {
        Settings settings = clay_rig();
        settings.lead_in = length;
        Plan plan = planned(*state, &sheet, &settings);
        Beads skirt = skirt_of(*state, &plan);
        assert_int_equal(count_runs(&plan), 1);
        // It crosses the gap too, and a long one steps from loop to loop.
        assert_between(beads_length(&skirt, OC_ROLE_SKIRT) - 18, length - 1, length + length / 40.0);
    }
}

static void each_foot_gets_a_brim_without_a_travel(void **state) {
    Settings settings = clay_rig();
    settings.brim_loops = 2;
    Mesh twins = row_of_tubes(*state, 2, 20, 90, 20);
    Plan plan = planned(*state, &twins, &settings);
    Beads skirt = skirt_of(*state, &plan);
    assert_int_equal(count_runs(&plan), 2);
    for (int foot = 0; foot < 2; foot++)
        for (int loop = 0; loop < 2; loop++)
            assert_true(min(distance_to_beads(&skirt, on_bed(&plan, 90 * foot, 25.4 + 6 * loop)),
                            distance_to_beads(&skirt, on_bed(&plan, 90 * foot, -25.4 - 6 * loop))) < 0.2);
    assert_near(beads_length(&skirt, OC_ROLE_SKIRT), 2 * 2 * PI * (25.4 + 31.4), 20);
}

static void loops_keep_off_other_feet(void **state) {
    Settings settings = clay_rig();
    settings.brim_loops = 2;
    settings.prime_loops = 1;
    Mesh row = row_of_tubes(*state, 3, 15, 42, 20);
    Plan plan = planned(*state, &row, &settings);
    Beads skirt = skirt_of(*state, &plan);
    assert_int_equal(count_runs(&plan), 3);
    for (int foot = 0; foot < 3; foot++) assert_true(distance_to_beads(&skirt, on_bed(&plan, 42 * foot, 0)) > 14.9);
    // Only the steps onto the three feet come nearer than the brim does.
    int near = 0;
    for (int i = 0; i < skirt.count; i++) {
        Vec3 p = vec_sub(skirt.at[i].to, on_bed(&plan, 0, 0));
        near += hypot(p.x - 42 * clamp(round(p.x / 42), 0, 2), p.y) < 15 + 5;
    }
    assert_in_range(near, 1, 3);
}

static void later_brim_gives_way_to_what_is_printed(void **state) {
    Settings settings = clay_rig();
    settings.brim_loops = 2;
    settings.nozzle_body_radius = 14;
    settings.nozzle_cone_height = 2;
    Mesh twins = row_of_tubes(*state, 2, 20, 66, 30);
    Plan plan = planned(*state, &twins, &settings);
    assert_int_equal(count_runs(&plan), 2);
    assert_true(has_warning(&plan, "brim_crowded"));
}

static void priming_stays_on_a_round_bed(void **state) {
    Settings settings = clay_rig();
    settings.bed_shape = BED_ROUND;
    settings.bed_origin = ORIGIN_CENTRE;
    settings.bed_x = 120;
    Mesh tube = plain_tube(*state, 45, 45, 6);
    for (settings.prime_loops = 1; settings.prime_loops <= 2; settings.prime_loops++) {
        Plan plan = planned(*state, &tube, &settings);
        Beads skirt = skirt_of(*state, &plan);
        assert_between(radii_of(&skirt, OC_ROLE_SKIRT, on_bed(&plan, 0, 0)).hi, 53.9, 57);
        assert_int_equal(has_warning(&plan, "skirt_cut"), settings.prime_loops == 2);
    }
}

static void every_path_starts_and_ends_slowly(void **state) {
    Settings settings = clay_rig();
    settings.ease_length = 40;
    settings.ease_speed = 0.2;
    settings.ease_start_flow = 1.4;
    settings.ease_end_flow = 0.6;
    Mesh twins = row_of_tubes(*state, 2, 20, 90, 10);
    Plan plan = planned(*state, &twins, &settings);
    const Moves *moves = &plan.toolpath.moves;
    double slowed = 0;
    int ends = 0;
    for (const Move *move = moves->at + 1; move + 1 < moves->at + moves->count; move++) {
        if (move->role == OC_ROLE_TRAVEL) continue;
        slowed += (1 - move->pace) * flat_distance(move[-1].tip, move->tip);
        if (move[-1].role != OC_ROLE_TRAVEL && move[1].role != OC_ROLE_TRAVEL) continue;
        ends++;
        assert_near(move->pace, 0.2, 0.06);
        assert_near(move->width, 6 * (move[-1].role == OC_ROLE_TRAVEL ? 1.4 : 0.6), 0.2);
    }
    assert_int_equal(ends, 4);
    assert_near(slowed, 4 * 40 * 0.8 / 2, 0.5);
}

static void default_settings_leave_the_paths_alone(void **state) {
    Settings settings = clay_rig();
    Mesh tube = plain_tube(*state, 30, 30, 8);
    Elements elements = flat_elements(*state, &tube, &settings);
    Paths paths = flat_route(*state, &tube, &settings).paths;
    const Move *before = paths.at[0].moves.at;
    assert_ok(*state, finish_paths(*state, &elements, NULL, &settings, &paths));
    assert_ptr_equal(paths.at[0].moves.at, before);
    assert_near(wall_spread(&settings), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(priming_loops_run_on_into_the_first_path), TEST(lead_in_has_the_length_asked_for),
        TEST(each_foot_gets_a_brim_without_a_travel),   TEST(loops_keep_off_other_feet),
        TEST(later_brim_gives_way_to_what_is_printed),  TEST(priming_stays_on_a_round_bed),
        TEST(every_path_starts_and_ends_slowly),        TEST(default_settings_leave_the_paths_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
