// Which layers are chosen, on rims whose answer can be worked out by hand.
#include "curve/count.h"
#include "curve/curve.h"
#include "curve/schemes.h"
#include "support/beads.h"
#include "support/harness.h"
#include "support/rims.h"
#include "support/solids.h"

// Its steepest slope is 4 x 5 / 50, or 22 degrees.
static const WavyTube GENTLE = {.radius = 50, .height = 60, .waves = {{4, 5, 0}}};

static LayerField chosen(const Task *task, const Mesh *mesh, const Settings *rig) {
    Layering layering;
    Shell shell = plain_shell(mesh, rig);
    assert_ok(task, choose_layers(task, &shell, rig, &layering));
    LayerField field = layering.field;
    return field;
}

static int paths(const Task *task, const Mesh *mesh, Settings rig) { return planned(task, mesh, &rig).replay.paths; }

static int flat_paths(const Task *task, const Mesh *mesh, Settings rig) {
    rig.curved_layers = false;
    return paths(task, mesh, rig);
}

static Element top_element(const Task *task, const LayerField *field, const Settings *rig) {
    Elements elements;
    assert_ok(task, slice_elements(task, field, rig, &elements));
    return elements.list.at[elements.list.count - 1];
}

static double furthest_moved(const Mesh *mesh, const LayerField *field) {
    double furthest = 0;
    for (int v = 0; v < mesh->vertex_count; v++)
        furthest = max(furthest, vec_distance(mesh->vertices[v], field->mesh.vertices[v]));
    return furthest;
}

static void a_gentle_rim_takes_one_path_in_place_of_one_for_each_peak(void **state) {
    Mesh mesh = wavy_tube(*state, GENTLE);
    assert_int_equal(flat_paths(*state, &mesh, clay_rig()), 4);
    assert_int_equal(paths(*state, &mesh, clay_rig()), 1);
}

static void a_gentle_rim_ends_in_one_closed_layer_whose_top_is_the_rim(void **state) {
    Settings rig = clay_rig();
    Mesh mesh = wavy_tube(*state, GENTLE);
    LayerField field = chosen(*state, &mesh, &rig);
    Element top = top_element(*state, &field, &rig);
    assert_true(top.closed);
    for (int i = 0; i < top.count; i++) {
        Vec3 tip = top.points[i].tip;
        assert_near(tip.z, 60 + 5 * cos(4 * atan2(tip.y, tip.x)), 0.15);
    }
    assert_near(furthest_moved(&mesh, &field), 0, 0);
}

static void a_slanted_rim_is_closed_although_that_saves_no_path(void **state) {
    Settings rig = clay_rig();
    Mesh mesh = wavy_tube(*state, (WavyTube){.radius = 40, .height = 60, .waves = {{1, 10, 0}}});
    LayerField field = chosen(*state, &mesh, &rig);
    assert_int_equal(flat_paths(*state, &mesh, rig), 1);
    assert_true(top_element(*state, &field, &rig).closed);
    assert_int_equal(paths(*state, &mesh, rig), 1);
}

static void layers_stay_flat_where_bending_gains_nothing(void **state) {
    Settings rig = clay_rig();
    Mesh level = upright_tube(*state, 100, 30, 40, 50),
         steep = wavy_tube(*state, (WavyTube){.radius = 40, .height = 60, .waves = {{4, 20, 0}}});
    assert_null(chosen(*state, &level, &rig).thickness);
    assert_null(chosen(*state, &steep, &rig).thickness);
}

// A quarter of each layer's thickness takes up a bend of 5 mm in 20 mm. Fading out may take twice that.
static void the_bend_fades_out_gently_below_the_rim(void **state) {
    Settings rig = clay_rig();
    Mesh mesh = wavy_tube(*state, (WavyTube){.radius = 50, .height = 150, .waves = {{4, 5, 0}}, .rows = 50});
    LayerField field = chosen(*state, &mesh, &rig);
    for (int v = 0; v < field.mesh.vertex_count; v++) {
        double z = field.mesh.vertices[v].z;
        if (z < 145 - 40) assert_near(field.layer[v], z, 1e-9);
        assert_near(1 / field.thickness[v], 1, z < 145 - 40 ? 1e-9 : 0.35);
    }
}

// From a valley to a peak, 39 mm on, the thickness swings by 0.7 mm. A crease would do that within one bead width.
static void thickness_changes_gently_along_a_bead(void **state) {
    Settings rig = clay_rig();
    Mesh mesh = wavy_tube(*state, GENTLE);
    LayerField field = chosen(*state, &mesh, &rig);
    Elements elements;
    assert_ok(*state, slice_elements(*state, &field, &rig, &elements));
    for (const Element *element = elements.list.at; element < elements.list.at + elements.list.count; element++)
        for (int i = 0; i < element->count; i++)
            assert_near(element_at(element, element->arc[i] + rig.bead_width).thickness, element->points[i].thickness,
                        0.3);
}

static void the_first_layer_and_the_base_stay_flat_under_a_low_rim(void **state) {
    Settings rig = clay_rig();
    rig.base_layers = 3;
    Mesh mesh = wavy_tube(*state, (WavyTube){.radius = 50, .height = 16, .waves = {{3, 4, 0}}, .rows = 1});
    LayerField field = chosen(*state, &mesh, &rig);
    Elements elements;
    assert_ok(*state, slice_elements(*state, &field, &rig, &elements));
    assert_true(elements.list.at[elements.list.count - 1].closed);
    for (int layer = 0; layer <= 3; layer++) {
        assert_near(elements.list.at[layer].boxes[1].lo.z, layer + 1, 1e-6);
        assert_near(elements.list.at[layer].boxes[1].hi.z, layer + 1, 1e-6);
    }
}

// Above the first layer, the peaks have 12 mm to fill and the valleys 2: six to one, where 0.5 to 2.5 mm allows five.
static void a_rim_too_near_the_bed_is_not_followed(void **state) {
    Mesh mesh = wavy_tube(*state, (WavyTube){.radius = 60, .height = 8, .waves = {{3, 5, 0}}});
    assert_int_equal(paths(*state, &mesh, clay_rig()), 3);
}

// The dip is 18.5 mm over 30, and a layer may fall 30 x tan 29.1 = 16.7 mm: each end must give way by 0.9 mm.
static void easing_moves_a_rim_only_as_far_as_it_must(void **state) {
    const Vec3 rim[] = {{0, 0, 78.5}, {30, 0, 60}, {40, 0, 90}};
    Settings rig = clay_rig();
    Mesh mesh = wall_under(*state, rim, COUNT_OF(rim));
    LayerField field = chosen(*state, &mesh, &rig);
    assert_near(furthest_moved(&mesh, &field), 0.9, 0.1);
    assert_int_equal(paths(*state, &mesh, rig), 1);
    rig.rim_easing = 0.8;
    assert_int_equal(paths(*state, &mesh, rig), 2);
}

// The dip is 13 mm under an 8 mm nozzle. Once a layer follows its lower 7 mm, the peaks stand 6 mm above the split.
static void a_valley_deeper_than_the_nozzle_is_cancelled_in_part(void **state) {
    const Vec3 rim[] = {{0, 0, 43}, {25, 0, 30}, {50, 0, 43}};
    Mesh mesh = wall_under(*state, rim, COUNT_OF(rim));
    assert_int_equal(flat_paths(*state, &mesh, fdm_rig()), 3);
    assert_int_equal(paths(*state, &mesh, fdm_rig()), 2);
}

// A wall folded double has five peaks. The front's gentle arc is the shallowest, but it falls where the back's two
// rise, 8 mm away. A layer can follow it, or both of them.
static void another_order_wins_where_the_shallowest_first_loses(void **state) {
    const Vec3 rim[] = {{0, 0, 60},  {90, 0, 50}, {104, 0, 80}, {104, 8, 80}, {95, 8, 45},
                        {88, 8, 62}, {58, 8, 48}, {52, 8, 62},  {22, 8, 48},  {10, 8, 80}};
    const Task *task = *state;
    Settings rig = clay_rig();
    Limits limits = curve_limits(&rig, 0);
    Mesh mesh = wall_under(task, rim, COUNT_OF(rim));
    Outline outline = find_outline(task, &mesh, &limits);
    Decider decider = decider_new(task->arena, &outline, &limits);
    Schemes greedy = propose_schemes(&decider, task->arena, 1);
    assert_int_equal(scheme_peaks(&outline, task->arena, &(Scheme){0}), 5);
    assert_int_equal(scheme_peaks(&outline, task->arena, &greedy.at[0]), 4);
    assert_int_equal(paths(task, &mesh, rig), 3);
}

static void neighbouring_pots_each_take_one_path_and_a_level_rim_stays_level(void **state) {
    const Task *task = *state;
    Settings rig = clay_rig();
    Mesh wavy = wavy_tube(task, GENTLE),
         other = wavy_tube(task, (WavyTube){.radius = 30, .height = 55, .waves = {{2, 5, 1}}});
    Mesh level = wavy_tube(task, (WavyTube){.radius = 20, .height = 57});
    other = shape_moved(task, &other, (Vec3){-90, 0, 0});
    level = shape_moved(task, &level, (Vec3){80, 0, 0});
    Mesh two = shape_union(task, &wavy, &other), mesh = shape_union(task, &two, &level);
    assert_int_equal(paths(task, &mesh, rig), 3);
    LayerField field = chosen(task, &mesh, &rig);
    for (int v = 0; v < field.mesh.vertex_count; v++)
        if (field.mesh.vertices[v].x > 55 && field.mesh.vertices[v].z == 57) assert_near(field.layer[v], 57, 1e-9);
}

// A solid with a level lid stands beside a wavy tube.
static void a_level_face_keeps_its_flat_layer(void **state) {
    const Task *task = *state;
    const double profile[][2] = {{20, 0}, {20, 56.5}, {10, 56.5}, {0, 56.5}};
    Settings rig = clay_rig();
    Mesh wavy = wavy_tube(task, GENTLE), solid = shape_lathe(task, profile, COUNT_OF(profile), 48);
    solid = shape_moved(task, &solid, (Vec3){80, 0, 0});
    Mesh mesh = shape_union(task, &wavy, &solid);
    LayerField field = chosen(task, &mesh, &rig);
    assert_non_null(field.thickness);
    for (int v = 0; v < field.mesh.vertex_count; v++)
        if (field.mesh.vertices[v].x > 55 && field.mesh.vertices[v].z > 56.49) assert_near(field.layer[v], 56.5, 1e-9);
}

// A wall on one foot, with a gentle droop in its lower edge.
static Vec3 hanging_point(double u, double v, const void *data) {
    (void)data;
    double x = 120 * u, foot = x < 20 ? 0 : x < 50 ? x - 20 : x < 80 ? 30 - 0.3 * (x - 50) : 21 + (x - 80);
    return (Vec3){x, 0, mix(foot, 80, v)};
}

static void a_lower_rim_is_followed_so_that_nothing_starts_in_mid_air(void **state) {
    Mesh mesh = shape_sheet(*state, hanging_point, NULL, 24, 12);
    assert_int_equal(flat_paths(*state, &mesh, clay_rig()), 2);
    assert_int_equal(paths(*state, &mesh, clay_rig()), 1);
}

// A window spans a third of the tube from 32 to 72 mm. Its sill rises to a gentle tooth in the middle.
static Mesh tube_with_window(const Task *task) {
    Mesh tube = wavy_tube(task, (WavyTube){.radius = 50, .height = 96});
    Mesh soup = {tube.vertices, tube.corners, NULL, tube.vertex_count, 0};
    for (int t = 0; t < tube.triangle_count; t++) {
        Vec3 inside = vec_mix(vec_mix(corner_point(&tube, 3 * t), corner_point(&tube, 3 * t + 1), 0.5),
                              corner_point(&tube, 3 * t + 2), 0.5);
        if (fabs(atan2(inside.y, inside.x)) < PI / 3 && inside.z > 32 && inside.z < 72) continue;
        for (int k = 0; k < 3; k++) soup.corners[3 * soup.triangle_count + k] = tube.corners[3 * t + k];
        soup.triangle_count++;
    }
    for (Vec3 *p = soup.vertices; p < soup.vertices + soup.vertex_count; p++)
        if (fabs(p->z - 32) < 1e-6) p->z += 6 * max(0, 1 - fabs(atan2(p->y, p->x)) / (PI / 6));
    return mesh_repair(task, &soup);
}

static void a_tooth_in_a_window_costs_no_path(void **state) {
    Mesh mesh = tube_with_window(*state);
    assert_int_equal(flat_paths(*state, &mesh, clay_rig()), 2);
    assert_int_equal(paths(*state, &mesh, clay_rig()), 1);
}

static void the_order_of_triangles_does_not_change_the_layers(void **state) {
    const Task *task = *state;
    Settings rig = clay_rig();
    Mesh mesh = wavy_tube(task, (WavyTube){.radius = 50, .height = 60, .waves = {{2, 12, 0}, {5, 4, 1}}, .flare = 0.1}),
         soup = mesh;
    soup.across = NULL;
    soup.corners = NEW(task->arena, int, 3 * mesh.triangle_count);
    for (int c = 0; c < 3 * mesh.triangle_count; c++) soup.corners[c] = mesh.corners[3 * mesh.triangle_count - 1 - c];
    Mesh reversed = mesh_repair(task, &soup);
    LayerField a = chosen(task, &mesh, &rig), b = chosen(task, &reversed, &rig);
    assert_non_null(a.thickness);
    assert_int_equal(a.mesh.vertex_count, b.mesh.vertex_count);
    assert_memory_equal(a.layer, b.layer, (size_t)a.mesh.vertex_count * sizeof *a.layer);
}

static void the_plan_says_how_far_easing_moved_a_rim(void **state) {
    Settings rig = clay_rig();
    Mesh gentle = wavy_tube(*state, GENTLE);
    Mesh steep = wavy_tube(*state, (WavyTube){.radius = 50, .height = 60, .waves = {{4, 9, 0}}});
    assert_near(planned(*state, &gentle, &rig).layering.rim_moved_mm, 0, 1e-6);
    Plan plan = planned(*state, &steep, &rig);
    assert_between(plan.layering.rim_moved_mm, 0.1, rig.rim_easing * rig.layer_height);
    assert_near(plan.layering.rim_moved_mm, furthest_moved(&plan.placement.mesh, &plan.layering.field), 1e-6);
    assert_true(has_warning(&plan, "rim_moved"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_plan_says_how_far_easing_moved_a_rim),
        TEST(a_gentle_rim_takes_one_path_in_place_of_one_for_each_peak),
        TEST(a_gentle_rim_ends_in_one_closed_layer_whose_top_is_the_rim),
        TEST(a_slanted_rim_is_closed_although_that_saves_no_path),
        TEST(layers_stay_flat_where_bending_gains_nothing),
        TEST(the_bend_fades_out_gently_below_the_rim),
        TEST(thickness_changes_gently_along_a_bead),
        TEST(the_first_layer_and_the_base_stay_flat_under_a_low_rim),
        TEST(a_rim_too_near_the_bed_is_not_followed),
        TEST(easing_moves_a_rim_only_as_far_as_it_must),
        TEST(a_valley_deeper_than_the_nozzle_is_cancelled_in_part),
        TEST(another_order_wins_where_the_shallowest_first_loses),
        TEST(neighbouring_pots_each_take_one_path_and_a_level_rim_stays_level),
        TEST(a_level_face_keeps_its_flat_layer),
        TEST(a_lower_rim_is_followed_so_that_nothing_starts_in_mid_air),
        TEST(a_tooth_in_a_window_costs_no_path),
        TEST(the_order_of_triangles_does_not_change_the_layers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
