// Supports that are printed beforehand: their shape, their paths, and when they are set in.
#include "shapes.h"
#include "support/prints.h"
#include "support/shell.h"

static Settings with_supports(Settings rig) {
    rig.supports = true;
    return rig;
}

// Its level lid, at Z 30, needs a support beneath all of it.
static Plan table_plan(const Task *task, Settings settings) {
    const double profile[][2] = {{25, 0}, {25, 30}, {0, 30}};
    Mesh table = shape_lathe(task, profile, COUNT_OF(profile), 64);
    settings.close_lid = true;
    return planned(task, &table, &settings);
}

static Mesh low_dome(const Task *task) { return lobed_pot(task, (Pot){40, 0, 0, 20, 4}); }

// Returns the mm of the shell's bead that has no bead, of shell or support, within three quarters of a width aside and
// three layers beneath.
static double unsupported_mm(const Task *task, const Plan *plan) {
    double width = plan->settings.bead_width, depth = 3 * plan->settings.layer_height + 0.5, length = 0;
    Beads shell = beads_between(task, plan, 0, INFINITY), all = shell;
    all.capacity = 0;
    const Moves *moves = &plan->supports.toolpath.moves;
    for (int i = 1; i < moves->count; i++)
        if (moves->at[i].role == OC_ROLE_SUPPORT)
            PUSH(task->arena, all, (Bead){.from = moves->at[i - 1].tip, .to = moves->at[i].tip});
    for (const Bead *bead = shell.at; bead < shell.at + shell.count; bead++) {
        bool rests = bead->role != OC_ROLE_FILL;
        for (const Bead *under = all.at; under < all.at + all.count && !rests; under++) {
            double drop = bead->to.z - under->to.z;
            if (drop < bead->thickness || drop > depth) continue;
            Vec3 near = vec_mix(under->from, under->to, flat_nearest_on_segment(bead->to, under->from, under->to));
            rests = flat_distance(near, bead->to) <= 0.75 * width;
        }
        if (!rests) length += flat_distance(bead->from, bead->to);
    }
    return length;
}

static void one_support_in_one_path_carries_a_roof_on_both_rigs(void **state) {
    const Settings rigs[] = {clay_rig(), fdm_rig()};
    for (int i = 0; i < COUNT_OF(rigs); i++) {
        Plan bare = table_plan(*state, rigs[i]), plan = table_plan(*state, with_supports(rigs[i]));
        double roof_mm = PI * square(25 - rigs[i].bead_width / 2) / rigs[i].bead_width;
        assert_near(unsupported_mm(*state, &bare), roof_mm, 0.2 * roof_mm);
        assert_between(unsupported_mm(*state, &plan), 0, 0.01 * roof_mm);
        assert_int_equal(plan.supports.pieces.count, 1);
        assert_int_equal(plan.supports.paths, 1);
        assert_false(has_warning(&plan, "overhang"));
    }
}

static void support_stands_on_the_bed_and_leaves_a_gap_for_the_film(void **state) {
    Settings settings = with_supports(clay_rig());
    settings.support_gap = 0.4;
    Plan plan = table_plan(*state, settings);
    Box box = plan.supports.pieces.at[0].box;
    double underside = INFINITY;
    Beads roof = beads_between(*state, &plan, 0, INFINITY);
    for (const Bead *bead = roof.at; bead < roof.at + roof.count; bead++)
        if (bead->role == OC_ROLE_FILL) underside = min(underside, bead->to.z - bead->thickness);
    assert_between(underside - box.hi.z, 0.4 - 1e-3, 1.4);
    assert_between(box_size(box).x, 2 * (25 - 2 * 6), 2 * (25 - 3)); // within the wall's inner face
    assert_near(plan.supports.toolpath.moves.at[2].tip.z, 0.6, 0.5);
}

static void body_is_a_closed_solid_of_the_size_that_is_printed(void **state) {
    Plan plan = table_plan(*state, with_supports(clay_rig()));
    Mesh body = plan.supports.body;
    mesh_connect(*state, &body);
    double volume = 0;
    for (int c = 0; c < 3 * body.triangle_count; c++) assert_true(body.across[c] >= 0);
    for (int t = 0; t < body.triangle_count; t++)
        volume += vec_dot(corner_point(&body, 3 * t), triangle_normal(&body, t)) / 6;
    double height = plan.supports.pieces.at[0].box.hi.z;
    assert_near(mesh_box(&body).hi.z, height, 0.5);
    assert_between(sqrt(volume / height / PI), 25 - 6, 25 - 3); // from its beads' centres to the wall's inner face
}

// Returns the replay of the same moves if every support stood there from the start.
static Replay replay_without_pauses(const Task *task, const Plan *plan) {
    Toolpath toolpath = plan->toolpath;
    toolpath.inserts.at = COPY(task->arena, Insert, toolpath.inserts.at, toolpath.inserts.count);
    for (int i = 0; i < toolpath.inserts.count; i++)
        toolpath.inserts.at[i] = (Insert){.material = toolpath.inserts.at[i].material};
    return replay_toolpath(task, &toolpath, &plan->settings);
}

static void support_that_the_carriage_clears_stands_from_the_start(void **state) {
    Plan plan = table_plan(*state, with_supports(clay_rig()));
    assert_int_equal(plan.supports.pauses, 0);
    assert_int_equal(plan.replay.paths, 1);
    assert_int_equal(plan.toolpath.inserts.count, 1);
    assert_int_equal(replay_without_pauses(*state, &plan).fault_count, 0);
}

static void support_that_would_be_hit_is_set_in_at_a_pause_on_both_rigs(void **state) {
    Settings rigs[] = {with_supports(clay_rig()), with_supports(fdm_rig())};
    rigs[0].nozzle_length = 12;
    for (int i = 0; i < COUNT_OF(rigs); i++) {
        Plan plan = table_plan(*state, rigs[i]);
        const SupportPiece *piece = plan.supports.pieces.at;
        assert_int_equal(plan.supports.pauses, 1);
        assert_between(piece->pause_at_mm, piece->box.hi.z - rigs[i].nozzle_length, 30.5);
        assert_mentions(plan.toolpath.inserts.at[0].message, "Set in support 1");
        assert_int_equal(plan.replay.paths, 2);
        assert_int_equal(plan.replay.fault_count, 0);
        assert_between(replay_without_pauses(*state, &plan).collision_mm, 1, 30);
    }
}

// A ring that hangs at Z 10 beside a post, so that nothing else lies on the bed near its support.
static Mesh post_and_ring(const Task *task) {
    Mesh post = plain_tube(task, 15, 15, 20), ring = plain_tube(task, 10, 10, 10);
    ring = shape_moved(task, &ring, (Vec3){90, 0, 10});
    return shape_union(task, &post, &ring);
}

static void outline_is_drawn_around_the_support_before_the_pause(void **state) {
    Settings settings = with_supports(clay_rig());
    settings.support_pause = PAUSE_ALWAYS;
    Mesh mesh = post_and_ring(*state);
    Plan plan = planned(*state, &mesh, &settings);
    assert_int_equal(plan.supports.pauses, 1);
    assert_false(has_warning(&plan, "mid_air"));
    double foot = box_size(plan.supports.pieces.at[0].box).x / 2, length = 0;
    const Moves *moves = &plan.toolpath.moves;
    for (int i = 1; i < moves->count; i++) {
        if (moves->at[i].role != OC_ROLE_SKIRT) continue;
        assert_true(i < plan.toolpath.inserts.at[0].before_move);
        assert_between(flat_distance(moves->at[i].tip, on_bed(&plan, 90, 0)), foot + 3, foot + 9);
        length += flat_distance(moves->at[i - 1].tip, moves->at[i].tip);
    }
    assert_between(length, 2 * PI * (foot + 3), 2 * PI * (foot + 9));
}

static void shell_that_needs_none_gets_no_support(void **state) {
    Mesh tube = plain_tube(*state, 20, 30, 30);
    Settings settings = with_supports(clay_rig());
    Plan plan = planned(*state, &tube, &settings);
    assert_int_equal(plan.supports.toolpath.moves.count + plan.toolpath.inserts.count + plan.notices.count, 0);
}

static void support_on_a_base_is_refused_with_the_remedy(void **state) {
    const Task *task = *state;
    Mesh dome = low_dome(task);
    Settings settings = with_supports(clay_rig());
    settings.base_layers = 2;
    Plan plan;
    assert_int_equal(plan_print(task, &dome, &settings, &plan), OC_ERROR_UNPRINTABLE);
    assert_mentions(task->journal->error, "base_layers=0");
    settings.partial_supports = true;
    plan = planned(task, &dome, &settings);
    assert_true(has_warning(&plan, "support_blocked"));
    assert_int_equal(plan.supports.pieces.count, 0);
}

// The roof rises further than this nozzle is long, so one support stands inside another.
static void nested_supports_are_printed_apart_in_fewer_paths(void **state) {
    Mesh dome = lobed_pot(*state, (Pot){70, 0, 0, 20, 14});
    Settings settings = with_supports(clay_rig());
    settings.nozzle_length = 10, settings.overhang_limit = 0.3, settings.partial_supports = true;
    settings.nozzle_body_radius = 10, settings.nozzle_cone_height = 8;
    Plan in_place = planned(*state, &dome, &settings);
    settings.spread_supports = true;
    Plan apart = planned(*state, &dome, &settings);
    int count = apart.supports.pieces.count;
    assert_between(count, 2, 3);
    assert_between(apart.supports.paths, count, count * ceil(34.0 / 10));
    assert_true(apart.supports.paths < in_place.supports.paths);
    assert_near(apart.support_estimate.volume_mm3 / in_place.support_estimate.volume_mm3, 1, 0.02);
    const SupportPiece *inner = &apart.supports.pieces.at[count - 1];
    assert_near(flat_distance(box_centre(inner->box), on_bed(&apart, 0, 0)), 0, 6);
    assert_between(vec_length(inner->shift), 60, 185);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(one_support_in_one_path_carries_a_roof_on_both_rigs),
        TEST(support_stands_on_the_bed_and_leaves_a_gap_for_the_film),
        TEST(body_is_a_closed_solid_of_the_size_that_is_printed),
        TEST(support_that_the_carriage_clears_stands_from_the_start),
        TEST(support_that_would_be_hit_is_set_in_at_a_pause_on_both_rigs),
        TEST(outline_is_drawn_around_the_support_before_the_pause),
        TEST(shell_that_needs_none_gets_no_support),
        TEST(support_on_a_base_is_refused_with_the_remedy),
        TEST(nested_supports_are_printed_apart_in_fewer_paths),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
