// Pots made from text, and their sections from SVG.
#include "mesh/model.h"
#include "project/svg.h"
#include "support/mesh_files.h"
#include "support/public.h"

#include <string.h>

#define HEADING "onecoil pot 1\n"
#define CYLINDER HEADING "handle = 50 0\nhandle = 50 100\n"

static oc_status read_text(const Task *task, const char *text, Model *model) {
    return model_read(task, text, strlen(text), model);
}

static Mesh pot(const Task *task, const char *text) {
    Model model;
    assert_ok(task, read_text(task, text, &model));
    assert_string_equal(model.format, "pot");
    assert_int_equal(model.mesh.triangle_count, model.triangles_read);
    return model.mesh;
}

// Returns the box of the radii (x) and heights (z) of the vertices between two heights.
static Box ring(const Mesh *mesh, double lo, double hi) {
    Box box = box_empty();
    for (const Vec3 *p = mesh->vertices; p < mesh->vertices + mesh->vertex_count; p++)
        if (p->z >= lo - 1e-9 && p->z <= hi + 1e-9) box = box_add(box, (Vec3){hypot(p->x, p->y), 0, p->z});
    return box;
}

static void two_handles_make_a_cone(void **state) {
    Mesh cone = pot(*state, HEADING "handle = 30 0\nhandle = 60 40");
    assert_near(mesh_area(&cone), PI * (30 + 60) * 50, 2);
}

static void the_profile_passes_through_its_handles_and_never_past_them(void **state) {
    Mesh vase = pot(*state, HEADING "handle = 20 0\nhandle = 60 10\nhandle = 25 80\nhandle = 30 100");
    assert_near(ring(&vase, 10, 10).lo.x, 60, 1e-9);
    assert_near(ring(&vase, 0, 100).hi.x, 60, 1e-9);
    assert_near(ring(&vase, 10, 100).lo.x, 25, 1e-9);
}

static void a_corner_leaves_both_sides_straight(void **state) {
    Mesh cones = pot(*state, HEADING "handle = 30 0\nhandle = 60 40 corner\nhandle = 30 80");
    assert_near(mesh_area(&cones), 2 * PI * (30 + 60) * 50, 4);
}

static void a_square_turns_anticlockwise_by_its_twist(void **state) {
    Mesh square = pot(*state, CYLINDER "section = square\nrounding = 0\ntwist = 30");
    assert_near(ring(&square, 0, 0).lo.x, 50 / sqrt(2), 1e-6);
    Vec3 corner = {50 * cos(radians(75)), 50 * sin(radians(75)), 100};
    double nearest = INFINITY;
    for (int v = 0; v < square.vertex_count; v++) nearest = min(nearest, vec_distance(square.vertices[v], corner));
    assert_near(nearest, 0, 1e-6);
}

static void lobes_cut_in_and_rim_waves_cut_down(void **state) {
    Mesh lobed = pot(*state, CYLINDER "lobes = 6\nlobe_depth = 20\nrim_waves = 4\nrim_depth = 12");
    assert_near(ring(&lobed, 0, 0).hi.x, 50, 1e-6);
    assert_near(ring(&lobed, 0, 0).lo.x, 40, 1e-6);
    Box rim = box_empty();
    for (int edge = 0; edge < 3 * lobed.triangle_count; edge++)
        if (lobed.across[edge] < 0 && corner_point(&lobed, edge).z > 0) rim = box_add(rim, corner_point(&lobed, edge));
    assert_near(rim.hi.z, 100, 1e-6);
    assert_near(rim.lo.z, 88, 1e-6);
}

static void a_pot_reads_the_same_as_people_save_it(void **state) {
    Mesh clean =
        pot(*state, HEADING "handle = 35.5 0\nhandle = 50 60 corner\nhandle = 40 90\nlobes = 3\nlobe_depth = 12.5");
    Mesh typed = pot(
        *state, "\xef\xbb\xbf# mine\r\n\r\nOnecoil Pot 1\r\n  Handle=35,5 mm\t0\r\nhandle = 50, 60, Corner # belly\r\n"
                "handle = 40;90\r\nlobes = 3\r\nLobe depth = 12,5 %");
    assert_int_equal(typed.vertex_count, clean.vertex_count);
    assert_memory_equal(typed.vertices, clean.vertices, sizeof(Vec3) * (size_t)clean.vertex_count);
}

static void a_mistake_in_a_pot_is_named_with_its_line(void **state) {
    const Task *task = *state;
    static const char *const MISTAKES[][2] = {
        {"onecoil pot 2\n", "update onecoil"},
        {HEADING "handle = 50 0", "two handles"},
        {HEADING "handle = 50,0", "line 2: a handle is a radius and a height"},
        {CYLINDER "handle = 40 1,000", "line 4"},
        {CYLINDER "handle = 40 90", "not above"},
        {CYLINDER "handle = 0 120", "above 0"},
        {CYLINDER "twits = 3", "no \"twits\""},
        {CYLINDER "twist = nan", "-1440 to 1440"},
        {CYLINDER "lobes = 2.5", "whole number"},
        {CYLINDER "lobes = 2\nlobes = 3", "twice"},
        {CYLINDER "section = leaf.svg", "onecoil pot DRAWING.svg"},
        {CYLINDER "outline = 0,0 1,1 2,2", "no area"},
        {CYLINDER "rim_waves = 3\nrim_depth = 51", "at most 50"},
    };
    for (int i = 0; i < COUNT_OF(MISTAKES); i++) {
        assert_int_equal(read_text(task, MISTAKES[i][0], &(Model){0}), OC_ERROR_FORMAT);
        if (!strstr(task->journal->error, MISTAKES[i][1])) fail_msg("%s", task->journal->error);
    }
}

// ---- SVG

static oc_status outline_of(const Task *task, const char *shapes, Gathered *outline) {
    Buffer svg = {0};
    buffer_print(task->arena, &svg, "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 200 200'>%s</svg>", shapes);
    Writer writer = writer_new(task->arena, gather, outline);
    TRY(write_svg_outline(task, buffer_bytes(svg), &writer));
    return writer_finish(task, &writer);
}

// Returns the pot that has this drawing as its section.
static Mesh pot_of_svg(const Task *task, const char *shapes) {
    Gathered outline = {task->arena, {0}};
    assert_ok(task, outline_of(task, shapes, &outline));
    Buffer text = {0};
    buffer_print(task->arena, &text, CYLINDER "rounding = 0\noutline = %s", outline.bytes.at);
    return pot(task, text.at);
}

static void each_way_to_draw_a_circle_gives_one(void **state) {
    static const char *const CIRCLES[] = {
        "<circle cx='50' cy='60' r='20'/>",
        "<rect width='40' height='40' rx='99'/>",
        "<g transform='rotate(30 5 5), scale(1 2)'><ellipse rx='20' ry='10'/></g>",
        "<path d='M10 0a10 10 0 11-10-10A10,10,0,0,1,10,0z'/>",
        "<path d='M10 0A1 1 0 0 0-10 0 1 1 0 0 0 10 0'/>",
        "<path d='m10 0c0 5.523-4.477 10-10 10S-10 5.523-10 0s4.477-10 10-10 10 4.477 10 10Z'/>",
        ("<path d='M0 0H200V200H0z M9 9h5v5z' fill='none'/><defs><rect width='150' height='90'/></defs>"
         "<g style='display:none'><rect width='150' height='90'/></g><circle r='30'/><circle r='20'/>"),
    };
    for (int i = 0; i < COUNT_OF(CIRCLES); i++) {
        Mesh round = pot_of_svg(*state, CIRCLES[i]);
        assert_near(ring(&round, 0, 0).lo.x, 50, 0.1);
    }
}

static void a_drawing_lies_on_the_bed_as_it_is_seen(void **state) {
    // A right triangle whose square corner is at the lower left of the page; its centre is a third of the way along.
    Mesh wedge = pot_of_svg(*state, "<polygon points='0,0 0,30 60,30'/>");
    Box box = mesh_box(&wedge);
    assert_near(box.hi.x / box.lo.x, -2, 1e-3);
    assert_near(box.hi.y / box.lo.y, -2, 1e-3);
    assert_near(box.hi.x / box.hi.y, 2, 1e-3);
}

static void a_drawing_without_an_outline_is_refused(void **state) {
    const Task *task = *state;
    static const char *const BROKEN[] = {"<text>pot</text>", "<path d='M0 0L5'/>", "<path d='M0 0h9'/>", "<g>",
                                         "<circle r='5' transform='spin(3)'/>"};
    for (int i = 0; i < COUNT_OF(BROKEN); i++)
        assert_int_equal(outline_of(task, BROKEN[i], &(Gathered){task->arena, {0}}), OC_ERROR_FORMAT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(two_handles_make_a_cone),
        TEST(the_profile_passes_through_its_handles_and_never_past_them),
        TEST(a_corner_leaves_both_sides_straight),
        TEST(a_square_turns_anticlockwise_by_its_twist),
        TEST(lobes_cut_in_and_rim_waves_cut_down),
        TEST(a_pot_reads_the_same_as_people_save_it),
        TEST(a_mistake_in_a_pot_is_named_with_its_line),
        TEST(each_way_to_draw_a_circle_gives_one),
        TEST(a_drawing_lies_on_the_bed_as_it_is_seen),
        TEST(a_drawing_without_an_outline_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
