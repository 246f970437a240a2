// Textures, measured as waves around the axis of a tube.
#include "path/finish/texture.h"
#include "support/harness.h"
#include "support/prints.h"
#include "support/solids.h"

#include <string.h>

static const double DEPTH = 0.3 * 6;
static const double RADIUS = 10 * 24 / (2 * PI); // holds ten waves of the usual spacing

static Settings textured(Texture texture) {
    Settings settings = clay_rig();
    settings.texture = (int)texture;
    return settings;
}

typedef struct {
    double depth; // mm
    double crest; // radians around the axis, times the count of waves
} Wave;

// Finds the part of one layer's radius that repeats `count` times around the Z axis of the model.
static Wave wave_of(const Plan *plan, int layer, int count) {
    const Moves *moves = &plan->toolpath.moves;
    Vec3 centre = on_bed(plan, 0, 0);
    double sum[3] = {0, 0, 0}, plain[3] = {0, 0, 0};
    for (const Move *move = moves->at + 1; move < moves->at + moves->count; move++) {
        if (move->layer != layer || move->role != OC_ROLE_WALL) continue;
        Vec3 to = vec_sub(move->tip, centre), from = vec_sub(move[-1].tip, centre), middle = vec_mix(from, to, 0.5);
        double angle = count * atan2(middle.y, middle.x),
               step = fabs(remainder(atan2(to.y, to.x) - atan2(from.y, from.x), 2 * PI));
        const double parts[3] = {step, step * cos(angle), step * sin(angle)};
        for (int k = 0; k < 3; k++) {
            plain[k] += parts[k];
            sum[k] += parts[k] * hypot(middle.x, middle.y);
        }
    }
    assert_true(plain[0] > 0);
    double cosine = sum[1] - plain[1] * sum[0] / plain[0], sine = sum[2] - plain[2] * sum[0] / plain[0];
    return (Wave){2 * hypot(cosine, sine) / plain[0], atan2(sine, cosine)};
}

static double crest_shift(Wave from, Wave to) { return remainder(to.crest - from.crest, 2 * PI); }

static void ripples_close_around_the_wall_and_stand_upright(void **state) {
    Settings settings = textured(TEXTURE_RIPPLE);
    Mesh tube = plain_tube(*state, RADIUS + 1, RADIUS + 1, 40); // 10.3 waves would fit
    Plan plan = planned(*state, &tube, &settings);
    assert_int_equal(count_runs(&plan), 1);
    for (int layer = 5; layer < 35; layer++) {
        assert_near(wave_of(&plan, layer, 10).depth, DEPTH, 0.06);
        assert_near(crest_shift(wave_of(&plan, 5, 10), wave_of(&plan, layer, 10)), 0, 0.05);
    }
}

static void crests_spread_with_the_girth_then_change_their_count(void **state) {
    Settings settings = textured(TEXTURE_RIPPLE);
    Mesh cone = plain_tube(*state, RADIUS, RADIUS + 30, 60);
    Plan plan = planned(*state, &cone, &settings);
    assert_near(wave_of(&plan, 40, 10).depth, DEPTH, 0.1);
    assert_near(crest_shift(wave_of(&plan, 5, 10), wave_of(&plan, 40, 10)), 0, 0.1);
    assert_near(wave_of(&plan, 52, 16).depth, DEPTH, 0.1); // at 1.6 times the girth
}

static void weave_swings_against_the_row_below_without_a_jump(void **state) {
    Settings settings = textured(TEXTURE_WEAVE);
    settings.texture_layers = 1;
    Mesh tube = plain_tube(*state, RADIUS, RADIUS, 20);
    Plan plan = planned(*state, &tube, &settings);
    for (int layer = 5; layer < 14; layer++)
        assert_near(fabs(crest_shift(wave_of(&plan, layer, 10), wave_of(&plan, layer + 1, 10))), PI, 0.1);
    Beads beads = beads_between(*state, &plan, 4, 15);
    Vec3 centre = on_bed(&plan, 0, 0);
    for (const Bead *bead = beads.at; bead < beads.at + beads.count; bead++) {
        double outward = flat_distance(bead->to, centre) - flat_distance(bead->from, centre);
        assert_true(fabs(outward) < 0.7 * flat_distance(bead->from, bead->to));
    }
}

static void twist_leans_the_crests(void **state) {
    Settings settings = textured(TEXTURE_RIPPLE);
    settings.texture_twist = 45;
    Mesh tube = plain_tube(*state, RADIUS, RADIUS, 20);
    Plan plan = planned(*state, &tube, &settings);
    assert_near(crest_shift(wave_of(&plan, 6, 10), wave_of(&plan, 12, 10)), 2 * PI * 6 / 24, 0.05);
}

static void bumps_only_stand_out_and_ribs_only_swell(void **state) {
    Mesh tube = plain_tube(*state, RADIUS, RADIUS, 30);
    for (int texture = TEXTURE_BUMPS; texture <= TEXTURE_RIBS; texture++) {
        Settings settings = textured((Texture)texture);
        Plan plan = planned(*state, &tube, &settings);
        Beads beads = beads_between(*state, &plan, 0, INFINITY);
        Span radii = radii_of(&beads, OC_ROLE_WALL, on_bed(&plan, 0, 0));
        double widest = 0;
        for (int i = 0; i < beads.count; i++) widest = max(widest, beads.at[i].width);
        assert_near(radii.lo, RADIUS, 0.15);
        assert_near(radii.hi, RADIUS + (texture == TEXTURE_BUMPS ? DEPTH : 0), 0.15);
        assert_near(widest, 6 + (texture == TEXTURE_RIBS ? 2 * DEPTH : 0), 0.1);
    }
}

static void base_and_rim_stay_plain(void **state) {
    Settings settings = textured(TEXTURE_RIPPLE);
    settings.base_layers = 2;
    Mesh tube = plain_tube(*state, RADIUS, RADIUS, 20);
    Plan plan = planned(*state, &tube, &settings);
    Beads base = beads_between(*state, &plan, 0, 2), rim = beads_between(*state, &plan, 19.999, 21);
    assert_near(radii_of(&base, OC_ROLE_WALL, on_bed(&plan, 0, 0)).hi, RADIUS, 0.1);
    assert_near(radii_of(&rim, OC_ROLE_WALL, on_bed(&plan, 0, 0)).hi, RADIUS, 0.1);
}

static void ripples_of_an_open_sheet_line_up_both_ways(void **state) {
    Settings settings = textured(TEXTURE_RIPPLE);
    Mesh sheet = upright_sheet(*state, (double[]){0, 120}, (double[]){10, 105}, 20);
    Plan plan = planned(*state, &sheet, &settings);
    Beads lower = beads_between(*state, &plan, 5.5, 6.5), upper = beads_between(*state, &plan, 14.5, 15.5);
    double deepest = 0;
    for (const Bead *bead = upper.at; bead < upper.at + upper.count; bead++) {
        if (fabs(bead->to.x - on_bed(&plan, 60, 0).x) > 35) continue;
        deepest = max(deepest, fabs(bead->to.y - on_bed(&plan, 0, 100).y));
        assert_true(distance_to_beads(&lower, bead->to) < 0.1);
    }
    assert_near(deepest, DEPTH, 0.06);
}

static void each_path_can_have_its_own_texture(void **state) {
    Settings settings = textured(TEXTURE_RIBS);
    settings.patch_textures = "none, ripple";
    Mesh row = row_of_tubes(*state, 3, 20, 70, 15);
    Plan plan = planned(*state, &row, &settings);
    const Moves *moves = &plan.toolpath.moves;
    double swing[3] = {0, 0, 0}, widest[3] = {0, 0, 0};
    for (int i = 1, path = 0; i + 1 < moves->count && path < 3; i++) {
        if (moves->at[i].role == OC_ROLE_TRAVEL) continue;
        Vec3 p = vec_sub(moves->at[i].tip, on_bed(&plan, 0, 0));
        swing[path] = max(swing[path], fabs(hypot(remainder(p.x, 70), p.y) - 20));
        widest[path] = max(widest[path], moves->at[i].width);
        path += moves->at[i + 1].role == OC_ROLE_TRAVEL;
    }
    for (int path = 0; path < 3; path++) {
        assert_near(swing[path], path == 1 ? DEPTH : 0, 0.15);
        assert_near(widest[path], path == 2 ? 6 + 2 * DEPTH : 6, 0.1);
    }
    assert_false(has_warning(&plan, "spare_textures"));
    settings.patch_textures = "none,,weave,bumps";
    plan = planned(*state, &row, &settings);
    assert_true(has_warning(&plan, "spare_textures"));
}

static void unknown_texture_is_refused_by_its_place(void **state) {
    const Task *task = *state;
    Settings settings = clay_rig();
    settings.patch_textures = "weave,rippel";
    Mesh tube = plain_tube(task, 30, 30, 10);
    Plan plan;
    assert_int_equal(plan_print(task, &tube, &settings, &plan), OC_ERROR_USAGE);
    assert_non_null(strstr(task->journal->error, "entry 2"));
}

static void order_allows_for_the_texture(void **state) {
    // 9 mm between centre lines clears a bead's 3 and the nozzle's 2.6, but not with 3 mm of ripple on each.
    Mesh twins = row_of_tubes(*state, 2, 20, 49, 30);
    Settings plain = clay_rig(), rippled = textured(TEXTURE_RIPPLE);
    plain.hops = rippled.hops = false;
    rippled.texture_depth = 0.5;
    assert_int_equal(planned(*state, &twins, &plain).replay.paths, 2);
    assert_true(planned(*state, &twins, &rippled).replay.paths > 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(ripples_close_around_the_wall_and_stand_upright),
        TEST(crests_spread_with_the_girth_then_change_their_count),
        TEST(weave_swings_against_the_row_below_without_a_jump),
        TEST(twist_leans_the_crests),
        TEST(bumps_only_stand_out_and_ribs_only_swell),
        TEST(base_and_rim_stay_plain),
        TEST(ripples_of_an_open_sheet_line_up_both_ways),
        TEST(each_path_can_have_its_own_texture),
        TEST(unknown_texture_is_refused_by_its_place),
        TEST(order_allows_for_the_texture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
