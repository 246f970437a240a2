// On seeded random wavy rims, the chosen layers keep the printer's limits everywhere, between the vertices too.
#include "curve/curve.h"
#include "curve/envelope.h"
#include "layers/elements.h"
#include "printer/nozzle.h"
#include "support/harness.h"
#include "support/rims.h"

#include <stdlib.h>

enum { PROBES = 600 };

typedef struct {
    Vec3 at;
    double layer;
} Probe;

static Mesh random_tube(const Task *task, uint64_t *seed, double size) {
    WavyTube tube = {.radius = size * random_between(seed, 35, 60)};
    tube.height = size * random_between(seed, 28, 60);
    tube.flare = random_between(seed, -0.2, 0.6);
    tube.rows = (int)random_between(seed, 1, 20);
    for (int i = 0; i < RIM_WAVES; i++) {
        tube.waves[i].lobes = (int)random_between(seed, 1 + 2 * i, 4 + 2 * i);
        tube.waves[i].rise = size * random_between(seed, 0, 16) / (1 + 2 * i);
        tube.waves[i].phase = random_between(seed, 0, 2 * PI);
    }
    return wavy_tube(task, tube);
}

static Probe random_probe(const LayerField *field, uint64_t *seed) {
    const int *v = field->mesh.corners + 3 * (int)random_between(seed, 0, field->mesh.triangle_count);
    const Vec3 *at = field->mesh.vertices;
    double a = random_between(seed, 0, 1), b = random_between(seed, 0, 1);
    return (Probe){vec_mix(vec_mix(at[v[0]], at[v[1]], a), at[v[2]], b),
                   mix(mix(field->layer[v[0]], field->layer[v[1]], a), field->layer[v[2]], b)};
}

// One inequality holds the thickness range, the slope limit and the carriage's clearance.
static void assert_rises_within_limits(const LayerField *field, const Settings *rig, uint64_t *seed) {
    Nozzle nozzle = nozzle_from_settings(rig);
    Probe probes[PROBES];
    for (int i = 0; i < PROBES; i++) probes[i] = random_probe(field, seed);
    double worst = 0;
    for (const Probe *p = probes; p < probes + PROBES; p++)
        for (const Probe *q = probes; q < probes + PROBES; q++) {
            double step = q->at.z - p->at.z + min(nozzle.slope * flat_distance(p->at, q->at), nozzle.length);
            worst = max(worst, q->layer - p->layer - step / (step > 0 ? rig->min_layer_height : rig->max_layer_height));
        }
    assert_between(worst, 0, 0.1);
}

static int euler_characteristic(const Mesh *mesh) {
    int rim_edges = 0;
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) rim_edges += mesh->across[edge] < 0;
    return mesh->vertex_count - (mesh->triangle_count + rim_edges) / 2;
}

static void assert_connected(const Mesh *mesh, const Mesh *model) {
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        int twin = mesh->across[edge];
        if (twin < 0) continue;
        assert_int_equal(mesh->across[twin], edge);
        assert_int_equal(mesh->corners[edge], mesh->corners[next_corner(twin)]);
    }
    assert_int_equal(euler_characteristic(mesh), euler_characteristic(model));
}

// Slopes are taken over two bead widths. The tip rides half a thickness up, so a swelling bead adds a little.
static void assert_bead_within_limits(const Element *element, const Settings *rig) {
    double reach = 2 * rig->bead_width;
    assert_between(box_size(element->boxes[1]).z, 0, rig->nozzle_length);
    for (int i = 0; i < element->count; i++) {
        BeadPoint here = element->points[i], ahead = element_at(element, element->arc[i] + reach);
        assert_between(here.thickness, rig->min_layer_height, rig->max_layer_height);
        assert_between(degrees(atan2(fabs(ahead.tip.z - here.tip.z), reach)), 0, rig->slope_limit + 1.5);
    }
}

static void try_rims(const Task *task, Settings rig, double size) {
    const char *wanted = getenv("ONECOIL_SEEDS"); // for a longer search
    int count = wanted ? (int)strtol(wanted, NULL, 10) : 10, curved = 0;
    for (int number = 0; number < count; number++) {
        Task trial = task_trial(task);
        uint64_t seed = (uint64_t)number;
        Mesh mesh = random_tube(&trial, &seed, size);
        Layering layering;
        Elements elements;
        Shell shell = plain_shell(&mesh, &rig);
        assert_ok(&trial, choose_layers(&trial, &shell, &rig, &layering));
        LayerField field = layering.field;
        assert_ok(&trial, slice_elements(&trial, &field, &rig, &elements));
        curved += field.thickness != NULL;
        assert_connected(&field.mesh, &mesh);
        assert_rises_within_limits(&field, &rig, &seed);
        for (int v = 0; v < mesh.vertex_count; v++)
            assert_between(vec_distance(mesh.vertices[v], field.mesh.vertices[v]), 0,
                           rig.rim_easing * rig.layer_height);
        assert_near(elements.list.at[0].boxes[1].lo.z, rig.layer_height, 1e-6);
        assert_near(elements.list.at[0].boxes[1].hi.z, rig.layer_height, 1e-6);
        for (int i = 0; i < elements.list.count; i++) assert_bead_within_limits(&elements.list.at[i], &rig);
        arena_free(trial.arena);
    }
    assert_between(curved, count / 2.0, count);
}

static void random_rims_keep_the_limits_of_the_clay_rig(void **state) { try_rims(*state, clay_rig(), 1); }

static void random_rims_keep_the_limits_of_the_fdm_rig(void **state) { try_rims(*state, fdm_rig(), 0.3); }

static void random_rims_keep_a_narrow_thickness_range_and_a_short_nozzle(void **state) {
    Settings rig = clay_rig();
    rig.min_layer_height = 0.7, rig.max_layer_height = 1.1, rig.nozzle_length = 15;
    try_rims(*state, rig, 1);
}

static Vec3 random_point(uint64_t *seed) {
    Vec3 p;
    p.x = random_between(seed, -30, 30), p.y = random_between(seed, -30, 30), p.z = random_between(seed, 20, 40);
    return p;
}

// Returns the tightest bound that a thousand points along each anchor set, on the side of this sign.
static double sampled_bound(const Anchors *anchors, const Limits *limits, Vec3 p, double sign) {
    double best = -INFINITY;
    for (const Anchor *anchor = anchors->at; anchor < anchors->at + anchors->count; anchor++)
        for (int i = 0; i <= 1000; i++) {
            Vec3 at = vec_mix(anchor->from, anchor->to, i / 1000.0);
            double step = sign * (at.z - p.z) + limits->slope * flat_distance(at, p);
            best = max(best, sign * mix(anchor->from_level, anchor->to_level, i / 1000.0) -
                                 step * (step > 0 ? limits->fast : limits->slow));
        }
    return sign * best;
}

static void the_envelope_matches_a_search_of_every_anchor(void **state) {
    const Task *task = *state;
    Settings rig = clay_rig();
    Limits limits = curve_limits(&rig, 0);
    uint64_t seed = 1;
    Anchors anchors = {0};
    for (int i = 0; i < 13; i++) {
        Vec3 from = random_point(&seed), to = vec_mix(from, random_point(&seed), 0.3);
        double shift = random_between(&seed, -3, 3);
        PUSH(task->arena, anchors, (Anchor){from, to, from.z + shift, to.z - shift});
    }
    Envelope envelope = envelope_new(task->arena, &anchors, &limits, gauge_full(&limits));
    EnvelopeHint hint = {0};
    for (int i = 0; i < 100; i++) {
        Vec3 p = random_point(&seed);
        assert_near(envelope_bound(&envelope, ENVELOPE_LOW, p, -INFINITY, &hint),
                    sampled_bound(&anchors, &limits, p, 1), 0.02);
        assert_near(envelope_bound(&envelope, ENVELOPE_HIGH, p, INFINITY, &hint),
                    sampled_bound(&anchors, &limits, p, -1), 0.02);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(random_rims_keep_the_limits_of_the_clay_rig),
        TEST(random_rims_keep_the_limits_of_the_fdm_rig),
        TEST(random_rims_keep_a_narrow_thickness_range_and_a_short_nozzle),
        TEST(the_envelope_matches_a_search_of_every_anchor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
