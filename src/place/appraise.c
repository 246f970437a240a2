// Faces flatter than the overhang limit, level lower rims and local lowest points need support. A plan of the lowest
// surface over each cell of the bed tells whether the way down from them is free.
#include "place/appraise.h"

#include "base/sets.h"
#include "geometry/height_map.h"
#include "geometry/turn.h"
#include "place/place.h"
#include "printer/job_settings.h"
#include "support/balance.h"

// How far the bed could lean before the model tips. A first layer of this many bead widths sticks, and needs less.
static const double STEADY_DEGREES = 9, STUCK_DEGREES = 2, STUCK_WIDTHS = 10;
static const double LEVEL = 0.9999;       // the cosine past which a face at the very top is a lid, and not printed
static const double BLOCKED_SQUARES = 3;  // bead widths squared that may be blocked, as at the tip of an ear...
static const double BLOCKED_SHARE = 1e-3; // ...or this share of the surface
enum { SPINS = 12, GROWTH_STEPS = 16 };

// A point that rests on the bed or on a support.
typedef struct {
    Vec3 at;
    int vertex; // of the coarse mesh, nearby
} BedContact;

typedef struct {
    const Survey *survey;
    const Settings *settings;
    Appraisal appraisal;
    Transform place; // the turn, with the centre over the origin and the lowest point on the bed
    HeightMap lowest;
    double top, ground; // mm; anything under `ground` rests on the bed
    double drop;        // mm by which a low slope falls within one cell
    Arena *scratch;
    LIST(BedContact) feet;
} Trial;

static void stand_on(Trial *trial, Vec3 at, int vertex) { PUSH(trial->scratch, trial->feet, (BedContact){at, vertex}); }

// A support can carry a bead from a little to one side, so of a face it is enough that one cell nearby is free.
static bool is_blocked(const Trial *trial, Vec3 p, double aside) {
    for (int k = 0; k < 4; k++) {
        int node =
            height_map_node(&trial->lowest, (Vec3){p.x + (k % 2 ? aside : -aside), p.y + (k / 2 ? aside : -aside), 0});
        if (node < 0 || trial->lowest.z[node] >= p.z - trial->drop) return false;
    }
    return true;
}

static void carry(Trial *trial, Vec3 p, int vertex, double area, double aside) {
    if (is_blocked(trial, p, aside)) {
        trial->appraisal.blocked_mm2 += area;
    } else {
        trial->appraisal.support_mm3 += area * p.z;
        stand_on(trial, p, vertex);
    }
}

static void draw_lowest(Trial *trial, Box box) {
    const Survey *survey = trial->survey;
    const Settings *settings = trial->settings;
    double cell = max(settings->bead_width / 2, 2 * sqrt(survey->area / max(survey->faces.count, 1)));
    HeightMap *lowest = &trial->lowest;
    *lowest = height_map_new(trial->scratch, box, cell, max(cell, vec_length(box_size(box)) / 256), INFINITY);
    for (int i = 0; i < survey->faces.count; i++) {
        Vec3 p = transform_point(&trial->place, survey->faces.at[i].at);
        int node = height_map_node(lowest, p);
        if (node >= 0) lowest->z[node] = (float)min(lowest->z[node], p.z);
    }
    double slope = settings->layer_height / (settings->overhang_limit * settings->bead_width);
    trial->drop = trial->ground + 2 * lowest->cell * slope;
}

static void carry_faces(Trial *trial) {
    const Survey *survey = trial->survey;
    const Settings *settings = trial->settings;
    double step = settings->overhang_limit * settings->bead_width, flat = step / hypot(step, settings->layer_height);
    double area = survey->area / max(survey->faces.count, 1);
    for (int i = 0; i < survey->faces.count; i++) {
        double level = fabs(vec_dot(survey->faces.at[i].normal, trial->appraisal.up));
        if (level < flat) continue;
        Vec3 p = transform_point(&trial->place, survey->faces.at[i].at);
        if (p.z < settings->layer_height) trial->appraisal.contact_mm += area / settings->bead_width;
        if (p.z < trial->ground)
            stand_on(trial, p, survey->faces.at[i].vertex);
        else if (level < LEVEL || p.z < trial->top - settings->layer_height / 2)
            carry(trial, p, survey->faces.at[i].vertex, area, trial->lowest.cell / 2);
    }
}

static void carry_rims(Trial *trial) {
    const Settings *settings = trial->settings;
    double step = (settings->overhang_limit + settings->longest_bridge) * settings->bead_width;
    double gentle = settings->layer_height / hypot(step, settings->layer_height);
    for (int i = 0; i < trial->survey->rims.count; i++) {
        const RimSample *rim = &trial->survey->rims.at[i];
        if (vec_dot(rim->outward, trial->appraisal.up) >= 0) continue;
        Vec3 p = transform_point(&trial->place, rim->at);
        if (p.z < settings->layer_height / 2) trial->appraisal.contact_mm += rim->length;
        if (p.z < trial->ground)
            stand_on(trial, p, rim->vertex);
        else if (fabs(vec_dot(rim->along, trial->appraisal.up)) < gentle)
            carry(trial, p, rim->vertex, rim->length * sqrt(pillar_area(settings)), 0);
    }
}

static void carry_starts(Trial *trial) {
    Arena *scratch = trial->scratch;
    const Mesh *mesh = &trial->survey->coarse;
    double *heights = NEW(scratch, double, mesh->vertex_count);
    for (int v = 0; v < mesh->vertex_count; v++) heights[v] = vec_dot(mesh->vertices[v], trial->appraisal.up);
    enum { UNUSED, LOWEST, ABOVE_ANOTHER } *rank = arena_alloc(scratch, (size_t)mesh->vertex_count, sizeof *rank);
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int *v = mesh->corners + 3 * t;
        double lowest = min(heights[v[0]], min(heights[v[1]], heights[v[2]]));
        for (int k = 0; k < 3; k++)
            rank[v[k]] = heights[v[k]] > lowest || rank[v[k]] == ABOVE_ANOTHER ? ABOVE_ANOTHER : LOWEST;
    }
    double area = pillar_area(trial->settings);
    for (int v = 0; v < mesh->vertex_count; v++) {
        if (rank[v] != LOWEST) continue;
        Vec3 p = transform_point(&trial->place, mesh->vertices[v]);
        if (p.z < trial->ground)
            stand_on(trial, p, v);
        else if (p.z < trial->top - trial->settings->layer_height / 2)
            carry(trial, p, v, area, 0);
    }
}

static bool stands_when_done(const Trial *trial) {
    const Settings *settings = trial->settings;
    const Survey *survey = trial->survey;
    Feet feet = feet_none();
    for (int i = 0; i < trial->feet.count; i++) feet_add(&feet, trial->feet.at[i].at);
    for (int i = 0; i < survey->extremes.count; i++) {
        Vec3 p = transform_point(&trial->place, survey->extremes.at[i]);
        if (p.z < trial->ground) feet_add(&feet, p);
    }
    Vec3 centre = transform_point(&trial->place, survey->centre);
    return feet_margin(&feet, centre) + settings->bead_width / 2 >=
           centre.z * tan(radians(sticks_to_bed(&trial->appraisal, settings) ? STUCK_DEGREES : STEADY_DEGREES));
}

// Builds the coarse mesh up in a few steps, and weighs each body that there is after each.
static double lean_while_growing(const Trial *trial) {
    double lean = 0;
    Mesh mesh = mesh_moved(trial->scratch, &trial->survey->coarse, &trial->place);
    int *sets = sets_new(trial->scratch, mesh.vertex_count);
    Body *bodies = NEW(trial->scratch, Body, mesh.vertex_count);
    for (int v = 0; v < mesh.vertex_count; v++) bodies[v].feet = feet_none();
    for (int i = 0; i < trial->feet.count; i++) feet_add(&bodies[trial->feet.at[i].vertex].feet, trial->feet.at[i].at);
    IntList steps[GROWTH_STEPS] = {{0}};
    for (int t = 0; t < mesh.triangle_count; t++) {
        double z =
            (corner_point(&mesh, 3 * t).z + corner_point(&mesh, 3 * t + 1).z + corner_point(&mesh, 3 * t + 2).z) / 3;
        PUSH(trial->scratch, steps[(int)clamp(z / trial->top * GROWTH_STEPS, 0, GROWTH_STEPS - 1)], t);
    }
    for (const IntList *step = steps; step < steps + GROWTH_STEPS; step++) {
        for (int i = 0; i < step->count; i++) {
            const int *v = mesh.corners + 3 * step->at[i];
            bodies_join(sets, bodies, v[0], v[1]);
            bodies_join(sets, bodies, v[0], v[2]);
            Body *body = &bodies[sets_find(sets, v[0])];
            double mass = vec_length(triangle_normal(&mesh, step->at[i]));
            body->mass += 3 * mass;
            for (int k = 0; k < 3; k++) body->moment = vec_add(body->moment, vec_scale(mesh.vertices[v[k]], mass));
        }
        for (int v = 0; v < mesh.vertex_count; v++)
            if (sets[v] == v) lean = max(lean, body_lean(&bodies[v], trial->settings));
    }
    return lean;
}

static void spin_to_fit(Appraisal *appraisal, const Points *points, const Settings *settings) {
    Transform upright = appraisal->turn;
    for (int spin = 0; spin < SPINS && appraisal->room < 1; spin++) {
        // A quarter turn is tried before the odd angles.
        Transform about_z = turn_about(2, 90.0 * (spin % 2) + 180.0 / SPINS * (spin - spin % 2) / 2);
        Transform turn = transform_then(&upright, &about_z);
        double room =
            room_to_grow(points->at, points->count, &turn, settings) * usable_share(settings) / appraisal->growth;
        if (room <= appraisal->room) continue;
        appraisal->room = room;
        appraisal->turn = turn;
    }
}

Appraisal appraise_orientation(Arena *scratch, const Survey *survey, Vec3 up, bool with_lean,
                               const Settings *settings) {
    Trial trial = {survey,
                   settings,
                   {.up = up, .turn = turn_upright(up), .growth = 1, .area_mm2 = survey->area, .has_lean = with_lean},
                   .place = turn_upright(up),
                   .ground = settling_depth(settings),
                   .scratch = scratch};
    Appraisal *appraisal = &trial.appraisal;
    Box box = box_join(moved_box(survey->extremes.at, survey->extremes.count, &trial.place),
                       moved_box(survey->coarse.vertices, survey->coarse.vertex_count, &trial.place));
    Vec3 centre = transform_point(&trial.place, survey->centre), origin = {centre.x, centre.y, box.lo.z};
    trial.place = transform_shifted(trial.place, vec_scale(origin, -1));
    box = (Box){vec_sub(box.lo, origin), vec_sub(box.hi, origin)};
    trial.top = box.hi.z;
    if (trial.top < settings->layer_height) return *appraisal; // it lies flat, and no layer would cross it
    if (settings->height > 0) appraisal->growth = settings->height * wet_factors(settings).z / trial.top;
    spin_to_fit(appraisal, &survey->extremes, settings);

    draw_lowest(&trial, box);
    carry_faces(&trial);
    carry_rims(&trial);
    carry_starts(&trial);
    appraisal->stable = stands_when_done(&trial);
    if (appraisal->stable && with_lean) appraisal->lean_mm = lean_while_growing(&trial);
    return *appraisal;
}

bool sticks_to_bed(const Appraisal *appraisal, const Settings *settings) {
    return appraisal->contact_mm >= STUCK_WIDTHS * settings->bead_width;
}

bool is_feasible(const Appraisal *appraisal, const Settings *settings) {
    return appraisal->blocked_mm2 <=
           max(BLOCKED_SQUARES * square(settings->bead_width), BLOCKED_SHARE * appraisal->area_mm2);
}
