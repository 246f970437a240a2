#include "support/beads.h"

#include "shapes.h"
#include "support/harness.h"

#include <string.h>

Plan planned(const Task *task, const Mesh *model, const Settings *settings) {
    Plan plan;
    task->journal->notices = (Notices){0};
    assert_ok(task, plan_print(task, model, settings, &plan));
    return plan;
}

bool has_warning(const Plan *plan, const char *code) {
    for (int i = 0; i < plan->notices.count; i++)
        if (strcmp(plan->notices.at[i].code, code) == 0) return true;
    return false;
}

Beads beads_between(const Task *task, const Plan *plan, double lo, double hi) {
    Beads beads = {0};
    double arc = 0;
    for (int i = 1; i < plan->toolpath.moves.count; i++) {
        const Move *move = &plan->toolpath.moves.at[i];
        double length = flat_distance(move[-1].tip, move->tip);
        int pieces = 1 + (int)(4 * length / plan->settings.bead_width);
        for (int k = 0; k < pieces && is_shell_role(move->role) && length > 0; k++) {
            Vec3 from = vec_mix(move[-1].tip, move->tip, (double)k / pieces);
            Vec3 to = vec_mix(move[-1].tip, move->tip, (k + 1.0) / pieces);
            Bead bead = {from, to, move->width, move->thickness, arc + length * k / pieces, move->role};
            if (to.z >= lo && to.z <= hi) PUSH(task->arena, beads, bead);
        }
        arc += length;
    }
    return beads;
}

static double bead_length(const Bead *bead) { return flat_distance(bead->from, bead->to); }
static bool is_filling(const Bead *bead) { return bead->role == OC_ROLE_FILL || bead->role == OC_ROLE_BASE; }

double beads_length(const Beads *beads, oc_role role) {
    double length = 0;
    for (int i = 0; i < beads->count; i++) length += beads->at[i].role == role ? bead_length(&beads->at[i]) : 0;
    return length;
}

double beads_volume(const Beads *beads) {
    double volume = 0;
    for (int i = 0; i < beads->count; i++)
        volume += bead_length(&beads->at[i]) * beads->at[i].width * beads->at[i].thickness;
    return volume;
}

double distance_to_beads(const Beads *beads, Vec3 p) {
    double nearest = INFINITY;
    for (int i = 0; i < beads->count; i++) {
        Vec3 a = beads->at[i].from, b = beads->at[i].to;
        nearest = min(nearest, flat_distance_squared(p, vec_mix(a, b, flat_nearest_on_segment(p, a, b))));
    }
    return sqrt(nearest);
}

double worst_miss(const Beads *beads, const Settings *settings, double inner_radius, double outer_radius) {
    enum { SAMPLES = 1500 };
    double worst = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double radius = sqrt(mix(square(inner_radius), square(outer_radius), (double)i / SAMPLES));
        double angle = i * PI * (3 - sqrt(5));
        Vec3 p = {settings->bed_x / 2 + radius * cos(angle), settings->bed_y / 2 + radius * sin(angle), 0};
        worst = max(worst, distance_to_beads(beads, p));
    }
    return worst;
}

// Returns how many times `way` from p the line through them meets a bead, or infinity.
static double meets(Vec3 p, Vec3 way, const Bead *bead) {
    Vec3 run = vec_sub(bead->to, bead->from), to = vec_sub(bead->from, p);
    double across = vec_cross(way, run).z, along = across != 0 ? vec_cross(to, way).z / across : -1;
    return along >= 0 && along < 1 ? vec_cross(to, run).z / across : INFINITY;
}

int count_crossings(const Beads *beads) {
    int count = 0;
    for (int i = 0; i < beads->count; i++)
        for (int k = 0; k < beads->count && is_filling(&beads->at[i]); k++) {
            const Bead *bead = &beads->at[i];
            if (beads->at[k].role == OC_ROLE_LINK || fabs(beads->at[k].arc - bead->arc) < bead->width / 2) continue;
            double share = meets(bead->from, vec_sub(bead->to, bead->from), &beads->at[k]);
            count += share > 0.001 && share < 0.999;
        }
    return count;
}

Spacing measure_spacing(const Beads *beads, double width) {
    static const double BESIDE_COSINE = 0.7;
    static const double FREE_EDGE = 2; // widths: a side with no bead this near is not counted
    double length = 0, sum = 0, squares = 0, closest = INFINITY;
    for (int i = 0; i < beads->count; i++) {
        const Bead *bead = &beads->at[i];
        if (!is_filling(bead)) continue;
        Vec3 middle = vec_mix(bead->from, bead->to, 0.5), way = vec_sub(bead->to, bead->from);
        Vec3 left = vec_unit((Vec3){-way.y, way.x, 0});
        double gaps[2] = {FREE_EDGE, FREE_EDGE};
        for (int k = 0; k < beads->count; k++) {
            if (fabs(beads->at[k].arc - bead->arc) < width || beads->at[k].role == OC_ROLE_LINK) continue;
            Vec3 a = beads->at[k].from, b = beads->at[k].to;
            Vec3 to = vec_sub(vec_mix(a, b, flat_nearest_on_segment(middle, a, b)), middle);
            double gap = hypot(to.x, to.y), aside = vec_dot(to, left);
            if (fabs(aside) > BESIDE_COSINE * gap) gaps[aside > 0] = min(gaps[aside > 0], gap / width);
        }
        for (int side = 0; side < 2; side++) {
            double weight = gaps[side] < FREE_EDGE ? bead_length(bead) : 0;
            length += weight, sum += weight * gaps[side], squares += weight * square(gaps[side]);
            closest = min(closest, gaps[side]);
        }
    }
    return (Spacing){sum / length, sqrt(max(0, squares / length - square(sum / length))), closest};
}

enum { POT_SIDES = 120, ROOF_ROWS = 24 };

static Vec3 pot_point(double u, double v, const void *data) {
    const Pot *pot = data;
    double angle = 2 * PI * u, radius = pot->radius * (1 + pot->swell * cos(pot->lobes * angle));
    double row = pot->roof < 0 ? v : v * (ROOF_ROWS + 1), share = 1 - max(0, row - 1) / ROOF_ROWS;
    double z = pot->height * min(row, 1) + max(pot->roof, 0) * (1 - square(share));
    return (Vec3){share * radius * cos(angle), share * radius * sin(angle), z};
}

Mesh lobed_pot(const Task *task, Pot pot) {
    return shape_sheet(task, pot_point, &pot, POT_SIDES, pot.roof < 0 ? 1 : ROOF_ROWS + 1);
}
