// Welding, cracks, winding and non-manifold edges.
#include "base/sort.h"
#include "shapes.h"
#include "support/harness.h"
#include "support/mesh_files.h"

typedef LIST(Vec3) Triangles; // three points each

static void add_triangle(const Task *task, Triangles *triangles, Vec3 a, Vec3 b, Vec3 c) {
    PUSH(task->arena, *triangles, a);
    PUSH(task->arena, *triangles, b);
    PUSH(task->arena, *triangles, c);
}

static void add_mesh(const Task *task, Triangles *triangles, Mesh mesh, Vec3 shift) {
    for (int c = 0; c < 3 * mesh.triangle_count; c++)
        PUSH(task->arena, *triangles, vec_add(corner_point(&mesh, c), shift));
}

static Triangles soup_of(const Task *task, Mesh mesh) {
    Triangles triangles = {0};
    add_mesh(task, &triangles, mesh, (Vec3){0});
    return triangles;
}

static Mesh repair(const Task *task, Triangles triangles, Repairs *repairs) {
    Mesh soup = {triangles.at, NEW(task->arena, int, triangles.count), NULL, triangles.count, triangles.count / 3};
    for (int c = 0; c < triangles.count; c++) soup.corners[c] = c;
    return mesh_repair_and_count(task, &soup, repairs);
}

static int rim_edges(Mesh mesh) {
    int count = 0;
    for (int edge = 0; edge < 3 * mesh.triangle_count; edge++) count += mesh.across[edge] < 0;
    return count;
}

static int edges_wound_alike(Mesh mesh) {
    int count = 0;
    for (int edge = 0; edge < 3 * mesh.triangle_count; edge++)
        count += mesh.across[edge] > edge && mesh.corners[edge] == mesh.corners[mesh.across[edge]];
    return count;
}

static int parts(const Task *task, Mesh mesh) {
    int *sets = mesh_part_sets(task->arena, &mesh), count = 0;
    for (int t = 0; t < mesh.triangle_count; t++) count += sets[t] == t;
    return count;
}

static double volume(Mesh mesh) {
    double sum = 0;
    for (int t = 0; t < mesh.triangle_count; t++) sum += vec_dot(corner_point(&mesh, 3 * t), triangle_normal(&mesh, t));
    return sum / 6;
}

static Mesh tube(const Task *task, double bottom, double top, int sides) {
    return shape_lathe(task, (const double[][2]){{40, bottom}, {40, top}}, 2, sides);
}

static Vec3 torus_point(double u, double v, const void *data) {
    (void)data;
    double radius = 40 + 10 * cos(2 * PI * v);
    return (Vec3){radius * cos(2 * PI * u), radius * sin(2 * PI * u), 10 * sin(2 * PI * v)};
}

static void swap_points(Vec3 *a, Vec3 *b) {
    Vec3 held = *a;
    *a = *b, *b = held;
}

// Mixes the triangles' order, their first corners and their winding.
static void shuffle(Triangles triangles, uint64_t *seed) {
    for (int t = 0; t < triangles.count / 3; t++) {
        Vec3 *own = triangles.at + 3 * t, *other = triangles.at + 3 * (int)random_between(seed, 0, t + 1);
        for (int k = 1; k < 3; k++) swap_points(&own[k], &own[(int)random_between(seed, 0, k + 1)]);
        for (int k = 0; k < 3; k++) swap_points(&own[k], &other[k]);
    }
}

static void jitter(Triangles triangles, double mm, uint64_t *seed) {
    for (Vec3 *p = triangles.at; p < triangles.at + triangles.count; p++) {
        p->x += random_between(seed, -mm, mm);
        p->y += random_between(seed, -mm, mm);
        p->z += random_between(seed, -mm, mm);
    }
}

// Halves random edges on one side only. With `has_slivers`, a triangle without area fills each gap.
static void add_t_junctions(const Task *task, Triangles *triangles, int count, bool has_slivers, uint64_t *seed) {
    Triangles slivers = {0};
    for (int i = 0; i < count; i++) {
        int whole = triangles->count / 3, edge = (int)random_between(seed, 0, 3 * whole);
        Vec3 a = triangles->at[edge], b = triangles->at[next_corner(edge)];
        Vec3 middle = triangles->at[edge] = vec_mix(a, b, random_between(seed, 0.3, 0.7));
        add_triangle(task, triangles, a, middle, triangles->at[next_corner(next_corner(edge))]);
        if (has_slivers) add_triangle(task, &slivers, a, b, middle);
    }
    for (int i = 0; i < slivers.count; i++) PUSH(task->arena, *triangles, slivers.at[i]);
}

static void keys_sort_and_equal_ones_keep_their_order(void **state) {
    const Task *task = *state;
    enum { COUNT = 5000 };
    RadixItem *entries = NEW(task->arena, RadixItem, COUNT);
    double *numbers = NEW(task->arena, double, COUNT);
    uint64_t seed = 1;
    for (int i = 0; i < COUNT; i++) {
        numbers[i] = round(random_between(&seed, -20, 20)) * pow(10, round(random_between(&seed, -9, 9)));
        entries[i] = (RadixItem){number_key(numbers[i]), i};
    }
    sort_keyed(entries, NEW(task->arena, RadixItem, COUNT), COUNT);
    for (int i = 1; i < COUNT; i++) {
        int a = entries[i - 1].item, b = entries[i].item;
        assert_true(numbers[a] < numbers[b] || (numbers[a] == numbers[b] && a < b));
    }
}

static void each_closed_part_is_welded_and_wound_outward(void **state) {
    const Task *task = *state;
    Triangles triangles = soup_of(task, box_mesh(task, (Vec3){2, 3, 4}));
    add_mesh(task, &triangles, box_mesh(task, (Vec3){1, 1, 5}), (Vec3){-9, 0, 1});
    for (uint64_t seed = 0, run = 0; run < 8; run++) {
        shuffle(triangles, &seed);
        Mesh mesh = repair(task, triangles, &(Repairs){0});
        assert_int_equal(mesh.vertex_count, 16);
        assert_int_equal(parts(task, mesh), 2);
        assert_int_equal(rim_edges(mesh) + edges_wound_alike(mesh), 0);
        assert_near(volume(mesh), 2 * 3 * 4 + 5, 1e-9);
    }
}

static void open_tube_faces_away_from_its_axis(void **state) {
    Mesh mesh = tube(*state, 500, 510, 24);
    for (int t = 0; t < mesh.triangle_count; t++) {
        Vec3 p = corner_point(&mesh, 3 * t);
        assert_true(vec_dot(triangle_normal(&mesh, t), (Vec3){p.x, p.y, 0}) > 0);
    }
}

static void order_and_winding_of_a_damaged_soup_do_not_matter(void **state) {
    const Task *task = *state;
    uint64_t seed = 2;
    Triangles triangles = soup_of(task, shape_sheet(task, torus_point, NULL, 20, 10));
    add_t_junctions(task, &triangles, 50, true, &seed);
    jitter(triangles, 0.001, &seed);
    Mesh first = repair(task, triangles, &(Repairs){0});
    shuffle(triangles, &seed);
    Mesh second = repair(task, triangles, &(Repairs){0});
    assert_int_equal(first.vertex_count, second.vertex_count);
    assert_int_equal(first.triangle_count, second.triangle_count);
    assert_memory_equal(first.vertices, second.vertices, first.vertex_count * sizeof(Vec3));
    assert_memory_equal(first.corners, second.corners, 3 * sizeof(int) * first.triangle_count);
    assert_memory_equal(first.across, second.across, 3 * sizeof(int) * first.triangle_count);
    for (int v = 1; v < first.vertex_count; v++) assert_true(first.vertices[v - 1].z <= first.vertices[v].z);
}

static void repeated_and_collapsed_triangles_are_dropped(void **state) {
    const Task *task = *state;
    Triangles triangles = soup_of(task, box_mesh(task, (Vec3){1, 1, 1}));
    add_triangle(task, &triangles, triangles.at[2], triangles.at[1], triangles.at[0]);
    add_triangle(task, &triangles, triangles.at[0], triangles.at[0], triangles.at[1]);
    add_triangle(task, &triangles, (Vec3){5, 5, 5}, (Vec3){6, 6, 6}, (Vec3){8, 8, 8});
    Repairs repairs;
    Mesh mesh = repair(task, triangles, &repairs);
    assert_int_equal(mesh.triangle_count, 12);
    assert_int_equal(mesh.vertex_count, 8);
    assert_int_equal(repairs.repeated_triangles, 1);
    assert_int_equal(repairs.degenerate_triangles, 2);
}

static void triangles_that_all_miss_by_a_hair_are_welded(void **state) {
    const Task *task = *state;
    Triangles triangles = soup_of(task, shape_sheet(task, torus_point, NULL, 30, 12));
    jitter(triangles, 0.003, &(uint64_t){3});
    Repairs repairs;
    Mesh mesh = repair(task, triangles, &repairs);
    assert_int_equal(mesh.vertex_count, 30 * 12);
    assert_int_equal(repairs.crack_vertices, 5 * 30 * 12); // six triangles meet at each vertex
    assert_int_equal(rim_edges(mesh) + edges_wound_alike(mesh), 0);
}

static void crack_tolerance_follows_the_size(void **state) {
    const Task *task = *state;
    const double scales[] = {0.001, 1, 1000}, gaps[] = {0.005, 0.1}; // the diagonal is about 130
    for (int s = 0; s < COUNT_OF(scales); s++) {
        for (int g = 0; g < COUNT_OF(gaps); g++) {
            Triangles triangles = soup_of(task, tube(task, 0, 30, 16));
            add_mesh(task, &triangles, tube(task, 30 + gaps[g], 60, 16), (Vec3){0});
            for (int i = 0; i < triangles.count; i++) triangles.at[i] = vec_scale(triangles.at[i], scales[s]);
            assert_int_equal(parts(task, repair(task, triangles, &(Repairs){0})), g + 1);
        }
    }
}

static void rim_finer_than_the_tolerance_is_left_alone(void **state) {
    const Task *task = *state;
    Mesh mesh = tube(task, 0, 5000, 1000); // edges of 0.25, against a tolerance of 0.5
    assert_int_equal(mesh.vertex_count, 2000);
    assert_int_equal(mesh.triangle_count, 2000);
}

static void t_junctions_close_with_or_without_slivers(void **state) {
    const Task *task = *state;
    Mesh torus = shape_sheet(task, torus_point, NULL, 12, 8);
    for (uint64_t run = 0; run < 40; run++) {
        uint64_t seed = run;
        Triangles triangles = soup_of(task, torus);
        add_t_junctions(task, &triangles, 150, run % 2, &seed);
        if (run % 4 >= 2) jitter(triangles, 0.001, &seed);
        Mesh mesh = repair(task, triangles, &(Repairs){0});
        assert_int_equal(rim_edges(mesh) + edges_wound_alike(mesh), 0);
        assert_int_equal(mesh.triangle_count, 2 * mesh.vertex_count); // Euler's formula for a torus
        for (int t = 0; t < mesh.triangle_count && run % 4 < 2; t++)
            assert_true(vec_length(triangle_normal(&mesh, t)) > 1e-3);
        assert_near(volume(mesh), volume(torus), 0.001 * volume(torus));
    }
}

static void fan_of_hair_thin_triangles_stays_closed(void **state) {
    const Task *task = *state;
    enum { SIDES = 4000 }; // the floor is a thin ellipse, so most of its triangles are slivers
    Triangles cone = {0};
    Vec3 *ring = NEW(task->arena, Vec3, SIDES);
    for (int i = 0; i < SIDES; i++) ring[i] = (Vec3){100 * cos(2 * PI * i / SIDES), 0.05 * sin(2 * PI * i / SIDES), 0};
    for (int i = 0; i < SIDES; i++) add_triangle(task, &cone, ring[i], ring[(i + 1) % SIDES], (Vec3){0, 0, 50});
    for (int i = 2; i < SIDES; i++) add_triangle(task, &cone, ring[0], ring[i - 1], ring[i]);
    Mesh mesh = repair(task, cone, &(Repairs){0});
    assert_int_equal(rim_edges(mesh), 0);
    assert_int_equal(parts(task, mesh), 1);
}

static void fin_does_not_open_a_tube(void **state) {
    const Task *task = *state;
    Triangles triangles = soup_of(task, tube(task, 0, 10, 4));
    // It carries straight on from one side of the square tube.
    add_triangle(task, &triangles, (Vec3){40, 0, 0}, (Vec3){40, 0, 10}, (Vec3){50, -10, 5});
    Repairs repairs;
    Mesh mesh = repair(task, triangles, &repairs);
    assert_int_equal(repairs.non_manifold_edges, 1);
    assert_int_equal(parts(task, mesh), 2);
    assert_int_equal(rim_edges(mesh), 2 * 4 + 3);
}

static void boxes_that_share_an_edge_stay_two_boxes(void **state) {
    const Task *task = *state;
    Mesh box = box_mesh(task, (Vec3){1, 1, 1});
    Triangles triangles = soup_of(task, box);
    add_mesh(task, &triangles, box, (Vec3){1, 1, 0});
    Mesh mesh = repair(task, triangles, &(Repairs){0});
    assert_int_equal(parts(task, mesh), 2);
    assert_int_equal(rim_edges(mesh), 0);
    assert_near(volume(mesh), 2, 1e-12);
}

static void crossing_sheets_carry_straight_on(void **state) {
    const Task *task = *state;
    const Vec3 tips[] = {{5, 0, 1}, {0, 5, 1}, {-5, 0, 1}, {0, -5, 1}};
    Triangles triangles = {0};
    for (int i = 0; i < COUNT_OF(tips); i++) add_triangle(task, &triangles, (Vec3){0}, (Vec3){0, 0, 2}, tips[i]);
    Mesh mesh = repair(task, triangles, &(Repairs){0});
    assert_int_equal(parts(task, mesh), 2);
    for (int edge = 0; edge < 12; edge++)
        if (mesh.across[edge] >= 0)
            assert_near(vec_distance(triangle_normal(&mesh, edge / 3), triangle_normal(&mesh, mesh.across[edge] / 3)),
                        0, 1e-12);
}

static Vec3 moebius_point(double u, double v, const void *data) {
    (void)data;
    double radius = 30 + 10 * (v - 0.5) * cos(PI * u);
    return (Vec3){radius * cos(2 * PI * u), radius * sin(2 * PI * u), 10 * (v - 0.5) * sin(PI * u)};
}

static void one_sided_band_stays_connected(void **state) {
    Mesh mesh = shape_sheet(*state, moebius_point, NULL, 30, 1);
    assert_int_equal(rim_edges(mesh), 60);
    assert_int_equal(edges_wound_alike(mesh), 1);
}

static void solids_that_share_a_face_become_one_but_a_two_sided_fin_stays(void **state) {
    const Task *task = *state;
    Triangles triangles = soup_of(task, box_mesh(task, (Vec3){1, 1, 1}));
    for (const int count = triangles.count; triangles.count < 2 * count;) { // its mirror image in X = 0
        Vec3 p[3];
        for (int k = 0; k < 3; k++) p[k] = triangles.at[triangles.count - count + k], p[k].x *= -1;
        add_triangle(task, &triangles, p[2], p[1], p[0]);
    }
    Repairs repairs;
    Mesh mesh = repair(task, triangles, &repairs);
    assert_int_equal(mesh.triangle_count, 20);
    assert_int_equal(rim_edges(mesh) + repairs.non_manifold_edges, 0);
    add_triangle(task, &triangles, (Vec3){1, 0, 0}, (Vec3){1, 0, 1}, (Vec3){2, -1, 0});
    add_triangle(task, &triangles, (Vec3){1, 0, 1}, (Vec3){1, 0, 0}, (Vec3){2, -1, 0});
    assert_int_equal(repair(task, triangles, &repairs).triangle_count, 21);
}

// Every second box is turned, so that some faces meet with the same diagonal and some with the other.
static void solids_that_abut_become_one_however_their_faces_are_cut(void **state) {
    const Task *task = *state;
    Triangles box = soup_of(task, box_mesh(task, (Vec3){1, 1, 1})), block = {0};
    for (int cell = 0; cell < 8; cell++) {
        int x = cell % 2, y = cell / 2 % 2, z = cell / 4;
        for (int i = 0; i < box.count; i++) {
            Vec3 p = box.at[i];
            PUSH(task->arena, block, vec_add((x + y + z) % 2 ? (Vec3){p.x, 1 - p.z, p.y} : p, (Vec3){x, y, z}));
        }
    }
    Repairs repairs;
    Mesh mesh = repair(task, block, &repairs);
    assert_int_equal(mesh.triangle_count, 6 * 4 * 2);
    assert_int_equal(rim_edges(mesh) + repairs.non_manifold_edges, 0);
}

static void sheet_with_two_sides_is_dropped_only_within_a_solid(void **state) {
    const Task *task = *state;
    for (int within = 0; within < 2; within++) {
        Triangles triangles = soup_of(task, box_mesh(task, (Vec3){1, 1, 1}));
        double y = within ? 0.4 : -0.4;
        const Vec3 p[] = {{0, 0, 0}, {0.6, y, 0.2}, {0.6, y, 0.8}, {0, 0, 1}};
        for (int i = 0; i < 4; i++) add_triangle(task, &triangles, p[i], p[(i + 1) % 4], p[(i + 2) % 4]);
        Repairs repairs;
        assert_int_equal(repair(task, triangles, &repairs).triangle_count, within ? 12 : 16);
    }
}

static void cubes_that_touch_along_edges_have_one_outside(void **state) {
    const Task *task = *state;
    Triangles box = soup_of(task, box_mesh(task, (Vec3){1, 1, 1}));
    uint64_t seed = 3;
    for (int trial = 0; trial < 20; trial++) {
        Triangles block = {0};
        for (int cell = 0; cell < 32; cell++) {
            int x = cell % 4, y = cell / 4 % 4, z = cell / 16;
            if (random_between(&seed, 0, 1) < 0.45) continue;
            for (int i = 0; i < box.count; i++) PUSH(task->arena, block, vec_add(box.at[i], (Vec3){x, y, z}));
        }
        Repairs repairs;
        Mesh mesh = repair(task, block, &repairs);
        double volume = 0;
        for (int t = 0; t < mesh.triangle_count; t++)
            volume += vec_dot(triangle_normal(&mesh, t), corner_point(&mesh, 3 * t)) / 6;
        assert_int_equal(rim_edges(mesh) + edges_wound_alike(mesh), 0);
        assert_near(volume, (double)block.count / box.count, 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(keys_sort_and_equal_ones_keep_their_order),
        TEST(each_closed_part_is_welded_and_wound_outward),
        TEST(open_tube_faces_away_from_its_axis),
        TEST(order_and_winding_of_a_damaged_soup_do_not_matter),
        TEST(repeated_and_collapsed_triangles_are_dropped),
        TEST(triangles_that_all_miss_by_a_hair_are_welded),
        TEST(crack_tolerance_follows_the_size),
        TEST(rim_finer_than_the_tolerance_is_left_alone),
        TEST(t_junctions_close_with_or_without_slivers),
        TEST(fan_of_hair_thin_triangles_stays_closed),
        TEST(fin_does_not_open_a_tube),
        TEST(boxes_that_share_an_edge_stay_two_boxes),
        TEST(crossing_sheets_carry_straight_on),
        TEST(one_sided_band_stays_connected),
        TEST(solids_that_share_a_face_become_one_but_a_two_sided_fin_stays),
        TEST(solids_that_abut_become_one_however_their_faces_are_cut),
        TEST(sheet_with_two_sides_is_dropped_only_within_a_solid),
        TEST(cubes_that_touch_along_edges_have_one_outside),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
