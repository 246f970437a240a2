// Thickets are the surface at a distance from their rods, and collars are sums of waves.
#include "support/random_shells.h"

#include "shapes.h"
#include "support/harness.h"

enum { RODS = 4, WAVES = 3 };

typedef struct {
    Vec3 foot[RODS], head[RODS];
    double radius[RODS];
} Thicket;

static double thicket_distance(Vec3 p, const void *data) {
    const Thicket *thicket = data;
    double nearest = INFINITY;
    for (int i = 0; i < RODS; i++) {
        Vec3 axis = vec_sub(thicket->head[i], thicket->foot[i]);
        double u = min(vec_dot(vec_sub(p, thicket->foot[i]), axis) / vec_dot(axis, axis), 1);
        nearest = min(nearest, vec_distance(p, vec_mix(thicket->foot[i], thicket->head[i], u)) - thicket->radius[i]);
    }
    return nearest;
}

Mesh random_thicket(const Task *task, uint64_t *seed) {
    Thicket thicket;
    for (int i = 0; i < RODS; i++) {
        thicket.foot[i].x = random_between(seed, -25, 25), thicket.foot[i].y = random_between(seed, -25, 25);
        thicket.head[i].x = random_between(seed, -30, 30), thicket.head[i].y = random_between(seed, -30, 30);
        thicket.foot[i].z = 0, thicket.head[i].z = random_between(seed, 35, 80);
        thicket.radius[i] = random_between(seed, 8, 16);
    }
    return shape_solid(task, thicket_distance, &thicket, (Box){{-45, -45, 0}, {45, 45, 60}}, 3.5);
}

typedef struct {
    double turns, flare, swell[WAVES], rise[WAVES], phase[WAVES];
} Collar;

static Vec3 collar_point(double u, double v, const void *data) {
    const Collar *collar = data;
    double angle = 2 * PI * collar->turns * u, radius = 35 + collar->flare * v, height = 45;
    for (int i = 0; i < WAVES; i++) {
        radius += collar->swell[i] * sin((i + 2) * angle + 3 * v + collar->phase[i]);
        height += collar->rise[i] * sin((2 * i + 2) * angle + collar->phase[i]);
    }
    return (Vec3){radius * cos(angle), radius * sin(angle), height * v};
}

Mesh random_collar(const Task *task, uint64_t *seed) {
    Collar collar = {.turns = min(1, random_between(seed, 0.5, 1.5))};
    collar.flare = random_between(seed, -15, 25);
    for (int i = 0; i < WAVES; i++) {
        collar.swell[i] = random_between(seed, 0, 4);
        collar.rise[i] = random_between(seed, 0, 9);
        collar.phase[i] = random_between(seed, 0, 2 * PI);
    }
    return shape_sheet(task, collar_point, &collar, 90, 16);
}
