// Elements are added from the bottom up to the bodies that they rest on, and each body's centre of mass is compared
// with its feet. Two legs may each fall over before they meet, though the finished shell would stand.
#include "support/balance.h"

#include "base/sets.h"
#include "support/advice.h"

static const double COSINES[COMPASS_POINTS] = {1,  0.8660254,  0.5,  0, -0.5, -0.8660254,
                                               -1, -0.8660254, -0.5, 0, 0.5,  0.8660254};

static double reach_toward(int point, Vec3 p) {
    return p.x * COSINES[point] + p.y * COSINES[(point + 3 * COMPASS_POINTS / 4) % COMPASS_POINTS];
}

Feet feet_none(void) {
    Feet feet;
    for (int k = 0; k < COMPASS_POINTS; k++) feet.reach[k] = -INFINITY;
    return feet;
}

void feet_add(Feet *feet, Vec3 p) {
    for (int k = 0; k < COMPASS_POINTS; k++) feet->reach[k] = max(feet->reach[k], reach_toward(k, p));
}

double feet_margin(const Feet *feet, Vec3 p) {
    double margin = INFINITY;
    for (int k = 0; k < COMPASS_POINTS; k++) margin = min(margin, feet->reach[k] - reach_toward(k, p));
    return margin;
}

static Body weigh(const Element *element, double ground) {
    Body body = {.feet = feet_none()};
    for (int i = 0; i < element->count; i++) {
        const BeadPoint *point = &element->points[i];
        double length = element->arc[min_int(i + 1, element->count - 1)] - element->arc[max_int(i - 1, 0)];
        double mass = length / 2 * point->width * point->thickness;
        body.mass += mass;
        body.moment = vec_add(body.moment, vec_scale(point->tip, mass));
        if (point->tip.z - point->thickness <= ground) feet_add(&body.feet, point->tip);
    }
    return body;
}

void bodies_join(int *sets, Body *bodies, int a, int b) {
    a = sets_find(sets, a);
    b = sets_find(sets, b);
    if (a == b) return;
    sets_join(sets, a, b);
    Body *whole = &bodies[min_int(a, b)];
    const Body *other = &bodies[max_int(a, b)];
    whole->mass += other->mass;
    whole->moment = vec_add(whole->moment, other->moment);
    for (int k = 0; k < COMPASS_POINTS; k++) whole->feet.reach[k] = max(whole->feet.reach[k], other->feet.reach[k]);
}

double body_lean(const Body *body, const Settings *settings) {
    if (body->mass <= 0 || body->feet.reach[0] == -INFINITY) return 0;
    return -feet_margin(&body->feet, vec_scale(body->moment, 1 / body->mass)) - settings->bead_width / 2;
}

Lean measure_lean(const Task *task, const Elements *elements, const Need *need, bool supported,
                  const Settings *settings) {
    Arena *scratch = arena_child(task->arena);
    int count = elements->list.count, *sets = sets_new(scratch, count);
    Body *bodies = NEW(scratch, Body, count);
    for (int i = 0; i < count; i++) bodies[i] = weigh(&elements->list.at[i], settling_depth(settings));
    for (int i = 0; i < need->spots.count && supported; i++) {
        int element = need->beads.at[need->spots.at[i].bead]->element;
        if (element >= 0 && !need->blocked[i]) feet_add(&bodies[element].feet, need->spots.at[i].tip);
    }
    const IntList *lowers = list_lowers(scratch, elements);
    Lean lean = {0};
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < lowers[i].count; k++) bodies_join(sets, bodies, i, lowers[i].at[k]);
        if (lean.mm <= settings->lean_limit) lean.first = elements->list.at[i].points[0].tip;
        lean.mm = max(lean.mm, body_lean(&bodies[sets_find(sets, i)], settings));
    }
    arena_free(scratch);
    return lean;
}

void warn_of_toppling(const Task *task, Lean lean, const Settings *settings) {
    if (lean.mm <= settings->lean_limit) return;
    task_warn(
        task, "toppling",
        "From Z %.0f near X %.0f, Y %.0f, the unfinished print leans out past its feet, by up to %.0f mm, and may "
        "topple. Prop it as it grows, lower overhang_limit so that --supports carries more of it, or choose "
        "another way up.",
        lean.first.z, lean.first.x, lean.first.y, ceil(lean.mm));
    offer_another_way_up(task, settings);
    task_place(task, lean.first.x, lean.first.y, lean.first.z);
}
