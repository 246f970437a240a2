// The formulas of the example models. Their numbers are sizes in mm and shares of the height, chosen by eye.
#include "gallery.h"

#include <string.h>

#define TAU (2 * PI)

// Follows a Catmull-Rom spline through evenly spaced values, as t runs from 0 to 1.
static double spline(const double *values, int count, double t) {
    double position = clamp(t, 0, 1) * (count - 1);
    int span = min_int((int)position, count - 2);
    double u = position - span, b = values[span], c = values[span + 1];
    double a = span > 0 ? values[span - 1] : 2 * b - c;
    double d = span + 2 < count ? values[span + 2] : 2 * c - b;
    return b + u * (c - a + u * (2 * a - 5 * b + 4 * c - d + u * (3 * (b - c) + d - a))) / 2;
}

#define SPLINE(t, ...) spline((const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__})), t)

static Vec3 around(double radius, double turns, double z) {
    return (Vec3){radius * cos(TAU * turns), radius * sin(TAU * turns), z};
}

static double cube(double x) { return x * x * x; }

// Joins two solids with a fillet of about this size.
static double blend(double a, double b, double fillet) {
    return min(a, b) - square(max(fillet - fabs(a - b), 0)) / (4 * fillet);
}

// The distance to a rod whose radius changes from end to end.
static double limb(Vec3 p, Vec3 from, Vec3 to, double from_radius, double to_radius) {
    Vec3 axis = vec_sub(to, from);
    double u = clamp(vec_dot(vec_sub(p, from), axis) / vec_dot(axis, axis), 0, 1);
    return vec_distance(p, vec_mix(from, to, u)) - mix(from_radius, to_radius, u);
}

static int steps(int usual, double fineness) { return max_int(3, (int)lround(usual * fineness)); }

static Mesh sheet(const Task *task, SheetPoint point, int columns, int rows, double fineness) {
    return shape_sheet(task, point, NULL, steps(columns, fineness), steps(rows, fineness));
}

// ---- Vases

// Each level is a Cassini curve with three foci, which parts at one point and so never leaves a floor in mid-air.
// Its lobes reach out to `outer`. They start at `inner`; while that is negative, it is the radius of the grooves.
static double branching_distance(Vec3 p, const void *data) {
    (void)data;
    double t = p.z / 140, radius = hypot(p.x, p.y);
    double outer = cube(SPLINE(t, 33, 42, 49, 52, 51, 48, 47, 50, 57));
    double inner = cube(SPLINE(t, -27, -29, -25, -17, -8, 1.5, 11, 20, 24));
    double angle = 3 * (atan2(p.y, p.x) - 0.9 * t);
    double to_focus = hypot(cube(radius) * cos(angle) - (outer + inner) / 2, cube(radius) * sin(angle));
    return to_focus - (outer - inner) / 2;
}

static Mesh branching_vase(const Task *task, double fineness) {
    return shape_solid(task, branching_distance, NULL, (Box){{-61, -61, 0}, {62, 62, 140}}, 2.5 / fineness);
}

static Vec3 twisted_point(double u, double v, const void *data) {
    (void)data;
    double flutes = 1 + 0.11 * SPLINE(v, 0.4, 1, 1, 1) * cos(7 * TAU * (u - 0.3 * v));
    return around(SPLINE(v, 30, 43, 48, 42, 30, 25, 32) * flutes, u, 140 * v);
}

static Mesh twisted_vase(const Task *task, double fineness) { return sheet(task, twisted_point, 168, 70, fineness); }

// Lies on its side, at an angle that no axis gives.
static Vec3 tilted_point(double u, double v, const void *data) {
    (void)data;
    Vec3 p = around(SPLINE(v, 28, 40, 42, 33, 21, 20, 27), u, 115 * v);
    double tilt = radians(62);
    return (Vec3){p.x * cos(tilt) + p.z * sin(tilt), p.y, p.z * cos(tilt) - p.x * sin(tilt)};
}

static Mesh tilted_vase(const Task *task, double fineness) { return sheet(task, tilted_point, 120, 60, fineness); }

// ---- Rims that rise and fall

static Vec3 bowl_point(double u, double v, const void *data) {
    (void)data;
    double wave = cos(5 * TAU * u) * v * v;
    return around(SPLINE(v, 32, 47, 57, 63, 66) + 3 * wave, u, 56 * v + 5 * wave);
}

static Mesh wavy_bowl(const Task *task, double fineness) { return sheet(task, bowl_point, 200, 40, fineness); }

static Vec3 crown_point(double u, double v, const void *data) {
    (void)data;
    double z = v * (62 + 13 * cos(6 * TAU * u));
    return around(SPLINE(z / 75, 52, 49, 50, 55, 63), u, z);
}

static Mesh crown(const Task *task, double fineness) { return sheet(task, crown_point, 216, 40, fineness); }

// ---- Open sheets

// Schwarz's P surface, drawn out along Z so that it leans less.
static double lattice_distance(Vec3 p, const void *data) {
    (void)data;
    return cos(TAU * p.x / 60) + cos(TAU * p.y / 60) + 0.9 * cos(TAU * p.z / 100);
}

static Mesh lattice(const Task *task, double fineness) {
    return shape_solid(task, lattice_distance, NULL, (Box){{-60, -60, 0}, {60, 60, 100}}, 3.1 / fineness);
}

static Vec3 screen_point(double u, double v, const void *data) {
    (void)data;
    return (Vec3){130 * (u - 0.5), 15 * sin(TAU * (2 * u + 0.3 * sin(PI * v))), 100 * v};
}

static Mesh screen(const Task *task, double fineness) { return sheet(task, screen_point, 120, 60, fineness); }

enum { WINDOWS = 5 };

// The wall is made of strips, one on each side of each window. They meet above and below it.
static Vec3 lantern_half_point(double u, double v, const void *data) {
    const int *half = data;
    double opening = 0.24 * sin(PI * clamp((v - 0.2) / 0.6, 0, 1));
    double across = *half % 2 ? mix(opening, 0.5, u) : mix(-0.5, -opening, u);
    int window = *half / 2;
    return around(SPLINE(v, 40, 49, 52, 48, 38), (window + across) / WINDOWS, 130 * v);
}

static Mesh lantern(const Task *task, double fineness) {
    Mesh wall = {0};
    for (int half = 0; half < 2 * WINDOWS; half++) {
        Mesh strip = shape_sheet(task, lantern_half_point, &half, steps(12, fineness), 20 * steps(4, fineness));
        wall = shape_union(task, &wall, &strip);
    }
    return wall;
}

static double bump(double x, double y, double width, double height) {
    return exp(-square(x / width) - square(y / height));
}

// A face that looks up, and rests on its cheeks.
static Vec3 mask_point(double u, double v, const void *data) {
    (void)data;
    double across = 2 * u - 1, along = 2 * v - 1;
    double x = 50 * across * sqrt(1 - 0.45 * along * along) * (1 + 0.12 * along);
    double y = 66 * along * sqrt(1 - 0.45 * across * across);
    double face = 34 * (1 - square(across)) * (1 - 0.75 * square(along));
    double nose = 13 * bump(x, y + 7, 8, y > -7 ? 22 : 7);
    double eyes = 7 * bump(fabs(x) - 19, y - 15, 11, 7) - 3 * bump(fabs(x) - 18, y - 28, 15, 5);
    return (Vec3){x, y, face + nose - eyes + 4 * bump(x, y + 31, 15, 5)};
}

static Mesh mask(const Task *task, double fineness) { return sheet(task, mask_point, 90, 110, fineness); }

// ---- Closed tops and solids

static Vec3 dome_point(double u, double v, const void *data) {
    (void)data;
    return around(v < 1 ? 55 * cos(v * PI / 2) : 0, u, 70 * sin(v * PI / 2));
}

static Mesh dome(const Task *task, double fineness) { return sheet(task, dome_point, 120, 60, fineness); }

static Mesh cup(const Task *task, double fineness) {
    const double wall = 6, floor_height = 4, height = 100;
    int rows = steps(30, fineness), count = 2 * (rows + 2);
    double(*profile)[2] = arena_alloc(task->arena, count, sizeof *profile);
    for (int row = 0; row <= rows; row++) {
        double outer_z = height * row / rows, inner_z = mix(floor_height, height, (double)row / rows);
        double *outer = profile[1 + row], *inner = profile[count - 2 - row];
        outer[0] = 32 + 16 * sin(outer_z / 52), outer[1] = outer_z;
        inner[0] = 32 + 16 * sin(inner_z / 52) - wall, inner[1] = inner_z;
    }
    profile[count - 1][1] = floor_height;
    return shape_lathe(task, (const double(*)[2])profile, count, steps(120, fineness));
}

// The wall is 2.4 mm thick. Sixteen flutes twist up it, and fade toward the foot.
static Mesh planter(const Task *task, double fineness) {
    const double wall = 2.4, floor_height = 3, height = 90, drain = 6;
    int rows = steps(40, fineness), count = 2 * (rows + 1) + 3;
    double(*profile)[2] = arena_alloc(task->arena, count, sizeof *profile);
    for (int row = 0; row <= rows; row++) {
        double outer_z = height * row / rows, inner_z = mix(floor_height, height, (double)row / rows);
        double *outer = profile[1 + row], *inner = profile[count - 3 - row];
        outer[0] = 38 + 17 * sin(outer_z / 50), outer[1] = outer_z;
        inner[0] = 38 + 17 * sin(inner_z / 50) - wall, inner[1] = inner_z;
    }
    profile[0][0] = profile[count - 2][0] = profile[count - 1][0] = drain;
    profile[count - 2][1] = floor_height;
    Mesh mesh = shape_lathe(task, (const double(*)[2])profile, count, steps(192, fineness));
    for (Vec3 *p = mesh.vertices; p < mesh.vertices + mesh.vertex_count; p++) {
        double depth = 1.8 * clamp((p->z - floor_height) / 30, 0, 1);
        double swell = 1 + depth * sin(16 * atan2(p->y, p->x) + p->z / 12) / hypot(p->x, p->y);
        p->x *= swell, p->y *= swell;
    }
    return mesh;
}

static Vec3 dumbbell_point(double u, double v, const void *data) {
    (void)data;
    // The first and last tenth of v run across the flat ends.
    double t = clamp((v - 0.1) / 0.8, 0, 1), end = min(1, min(v, 1 - v) / 0.1);
    return around(end * SPLINE(t, 34, 45, 39, 23, 19, 23, 39, 45, 34), u, 130 * t);
}

static Mesh dumbbell(const Task *task, double fineness) {
    return shape_sheet(task, dumbbell_point, NULL, steps(120, fineness), 10 * steps(8, fineness));
}

// A sitting bear, whose head and arms hang over its body whichever way it is turned.
static double figure_distance(Vec3 p, const void *data) {
    (void)data;
    p.x = fabs(p.x);
    double body = limb(p, (Vec3){0, 0, 28}, (Vec3){0, 0, 54}, 34, 26);
    double head = limb(p, (Vec3){0, -4, 102}, (Vec3){0, -26, 96}, 27, 11);
    double ear = vec_distance(p, (Vec3){21, 0, 125}) - 11;
    double arm = limb(p, (Vec3){24, -2, 66}, (Vec3){44, -26, 52}, 12, 11);
    double leg = limb(p, (Vec3){18, -10, 12}, (Vec3){34, -46, 11}, 16, 14);
    double bear = blend(blend(body, blend(head, ear, 5), 8), min(arm, leg), 6);
    return max(bear, -p.z);
}

static Mesh figure(const Task *task, double fineness) {
    return shape_solid(task, figure_distance, NULL, (Box){{-59, -64, -3.3}, {60, 38, 140}}, 3 / fineness);
}

// ---- Shapes that soft clay cannot hold

static Vec3 wide_bowl_point(double u, double v, const void *data) {
    (void)data;
    return around(SPLINE(v, 32, 53, 72, 88, 100), u, 75 * v);
}

static Mesh wide_bowl(const Task *task, double fineness) { return sheet(task, wide_bowl_point, 160, 40, fineness); }

// Each level is a superellipse, whose long sides are all but flat.
static Vec3 flat_vase_point(double u, double v, const void *data) {
    (void)data;
    Vec3 p = around(1, u, 220 * v);
    double radius = pow(pow(fabs(p.x), 12) + pow(fabs(p.y), 12), -1.0 / 12);
    return (Vec3){p.x * radius * SPLINE(v, 70, 78, 82, 80, 74), p.y * radius * 30, p.z};
}

static Mesh flat_vase(const Task *task, double fineness) { return sheet(task, flat_vase_point, 200, 40, fineness); }

const Example gallery[] = {
    {"branching-vase", "a trunk that parts into three necks", branching_vase},
    {"twisted-vase", "a fluted vase that prints as one spiral", twisted_vase},
    {"wavy-bowl", "a gentle rim, which curved layers can follow", wavy_bowl},
    {"crown", "a rim with six steep peaks", crown},
    {"lattice", "a patch of a triply periodic surface", lattice},
    {"screen", "an open sheet that prints as a zig-zag", screen},
    {"lantern", "a tube with five windows", lantern},
    {"dome", "a closed top, which needs a fill", dome},
    {"mask", "a low face, which needs supports", mask},
    {"cup", "a solid with a modelled wall and floor", cup},
    {"planter", "a fluted pot with a drawn wall and a drain hole", planter},
    {"dumbbell", "a closed solid, as drawn for vase mode", dumbbell},
    {"figure", "a sitting bear, which needs splitting", figure},
    {"tilted-vase", "a vase that must be stood up first", tilted_vase},
    {"wide-bowl", "a bowl whose foot yields in soft clay", wide_bowl},
    {"flat-vase", "a tall vase whose flat sides buckle in soft clay", flat_vase},
};

const int gallery_count = COUNT_OF(gallery);

const Example *gallery_find(const char *name) {
    for (int i = 0; i < gallery_count; i++)
        if (strcmp(gallery[i].name, name) == 0) return &gallery[i];
    return NULL;
}
