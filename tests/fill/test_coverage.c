// A fill covers its surface once: it leaves no pinhole at a turn, and prints no stretch twice.
#include "path/relax/rotation.h"
#include "shapes.h"
#include "support/beads.h"
#include "support/harness.h"

static const Vec3 CENTRE = {235, 185, 0}; // of the clay rig's bed

// Returns the diameter of the widest bare disc within `radius` of the centre, with each bead at its own width.
static double widest_pinhole(const Beads *beads, double radius) {
    enum { SAMPLES = 20000 };
    double widest = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double out = radius * sqrt((double)i / SAMPLES), angle = i * PI * (3 - sqrt(5)), bare = INFINITY;
        Vec3 p = {CENTRE.x + out * cos(angle), CENTRE.y + out * sin(angle), 0};
        for (const Bead *bead = beads->at; bead < beads->at + beads->count && bare > 0; bead++) {
            if (flat_distance_squared(p, bead->to) > square(2 * bead->width)) continue;
            Vec3 foot = vec_mix(bead->from, bead->to, flat_nearest_on_segment(p, bead->from, bead->to));
            bare = min(bare, flat_distance(p, foot) - bead->width / 2);
        }
        widest = max(widest, 2 * bare);
    }
    return widest;
}

// Three beads of one width that touch would leave a hole of 0.15 widths between them; at a turn it is over twice that.
static void beads_widen_over_the_pinholes_where_three_lobes_meet(void **state) {
    Mesh pot = lobed_pot(*state, (Pot){55, 0.3, 3, 4, -1});
    Settings settings = clay_rig();
    settings.base_layers = 1;
    Plan plan = planned(*state, &pot, &settings);
    Beads beads = beads_between(*state, &plan, 0, 1.01);
    assert_between(widest_pinhole(&beads, 30), 0, 0.15 * settings.bead_width);
}

static Vec3 saddle_point(double u, double v, const void *data) {
    (void)data;
    double x = 160 * u - 80, y = 160 * v - 80;
    return (Vec3){x, y, (x * x - y * y) / 700};
}

// Its fills meet the rim between one layer's end and the next one's start, so the path must cross each.
static void path_crosses_the_fills_of_a_saddle_without_a_second_pass(void **state) {
    Mesh saddle = shape_sheet(*state, saddle_point, NULL, 40, 40);
    Settings settings = clay_rig();
    settings.curved_layers = false;
    Plan plan = planned(*state, &saddle, &settings);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    double thin = 0;
    for (const Bead *bead = beads.at; bead < beads.at + beads.count; bead++)
        if (bead->role == OC_ROLE_FILL && bead->thickness < 0.9 * settings.layer_height)
            thin += flat_distance(bead->from, bead->to);
    assert_between(thin, 0, settings.bead_width); // the ramps at the ends of the four fills
    assert_int_equal(count_crossings(&beads), 0);
}

enum { ROWS = 5, ROW_POINTS = 61 };

// Rows one unit apart, run to and fro. The exit is on the first row, so nearly all would be printed twice.
static OpenLine meander(Arena *arena, oc_role role, double rise_per_row) {
    OpenLine line = {.exit = ROW_POINTS - 15};
    for (int row = 0; row < ROWS; row++)
        for (int i = 0; i < ROW_POINTS; i++) {
            Vec3 tip = {OPEN_LINE_STEP * (row % 2 ? ROW_POINTS - 1 - i : i), row, rise_per_row * row};
            PUSH(arena, line.points, (BeadPoint){tip, 1, 1, 1, role});
        }
    return line;
}

static void rotated_line_ends_at_its_exit_and_covers_the_same_ground(void **state) {
    Arena *arena = ((Task *)*state)->arena;
    OpenLine before = meander(arena, OC_ROLE_FILL, 0), after = before;
    assert_true(rotate_to_exit(arena, &after, 1, 0.3));
    const BeadPoint *points = after.points.at;
    assert_int_equal(after.exit, after.points.count - 1);
    assert_near(vec_distance(points[0].tip, before.points.at[0].tip), 0, 0);
    assert_near(vec_distance(points[after.exit].tip, before.points.at[before.exit].tip), 0, 0);
    Beads beads = {0};
    double arc = 0;
    for (int i = 1; i < after.points.count; i++) {
        PUSH(arena, beads, (Bead){points[i - 1].tip, points[i].tip, 1, 1, arc, OC_ROLE_FILL});
        arc += flat_distance(points[i - 1].tip, points[i].tip);
    }
    assert_int_equal(count_crossings(&beads), 0);
    for (int i = 0; i < before.points.count; i++)
        assert_between(distance_to_beads(&beads, before.points.at[i].tip), 0, 0.6);
}

static void rotating_never_cuts_a_wall_or_joins_too_steeply(void **state) {
    Arena *arena = ((Task *)*state)->arena;
    OpenLine wall = meander(arena, OC_ROLE_WALL, 0), stairs = meander(arena, OC_ROLE_FILL, 0.5);
    assert_false(rotate_to_exit(arena, &wall, 1, 0.3));
    assert_false(rotate_to_exit(arena, &stairs, 1, 0.3));
    assert_true(rotate_to_exit(arena, &stairs, 1, 0.6));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(beads_widen_over_the_pinholes_where_three_lobes_meet),
        TEST(path_crosses_the_fills_of_a_saddle_without_a_second_pass),
        TEST(rotated_line_ends_at_its_exit_and_covers_the_same_ground),
        TEST(rotating_never_cuts_a_wall_or_joins_too_steeply),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
