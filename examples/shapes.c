// Builds meshes from formulas: sheets from a grid of points, solids by marching tetrahedra.
#include "shapes.h"

// Takes each three points as a triangle.
static Mesh mesh_of_triangles(const Task *task, Arena *scratch, const Points *points) {
    Mesh soup = {points->at, NEW(scratch, int, points->count), NULL, points->count, points->count / 3};
    for (int corner = 0; corner < points->count; corner++) soup.corners[corner] = corner;
    return mesh_repair(task, &soup);
}

Mesh shape_sheet(const Task *task, SheetPoint point, const void *data, int columns, int rows) {
    Arena *scratch = arena_child(task->arena);
    int stride = columns + 1;
    Mesh soup = {.vertex_count = stride * (rows + 1), .triangle_count = 2 * columns * rows};
    soup.vertices = NEW(scratch, Vec3, soup.vertex_count);
    soup.corners = NEW(scratch, int, 3 * soup.triangle_count);
    for (int row = 0; row <= rows; row++)
        for (int column = 0; column <= columns; column++)
            soup.vertices[row * stride + column] = point((double)column / columns, (double)row / rows, data);

    int *corner = soup.corners;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            int first = row * stride + column;
            const int quad[] = {0, 1, stride + 1, 0, stride + 1, stride};
            for (int k = 0; k < COUNT_OF(quad); k++) *corner++ = first + quad[k];
        }
    }
    Mesh mesh = mesh_repair(task, &soup);
    arena_free(scratch);
    return mesh;
}

typedef struct {
    const double (*at)[2];
    int count;
} Profile;

static Vec3 lathe_point(double u, double v, const void *data) {
    const Profile *profile = data;
    const double *point = profile->at[lround(v * (profile->count - 1))];
    double angle = u < 1 ? 2 * PI * u : 0;
    return (Vec3){point[0] * cos(angle), point[0] * sin(angle), point[1]};
}

Mesh shape_lathe(const Task *task, const double (*profile)[2], int count, int sides) {
    return shape_sheet(task, lathe_point, &(Profile){profile, count}, sides, count - 1);
}

// ---- Solids

enum { ROOT_STEPS = 4 };

typedef struct {
    Vec3 at;
    double distance;
} Sample;

typedef struct {
    SolidDistance distance;
    const void *data;
    Box box;
    int columns, rows, levels; // cells along X, Y and Z
    Arena *arena;
    Points triangles;
} March;

// Finds the surface between two samples by false position. Every cell that shares the edge finds the same point.
static Vec3 crossing(const March *march, Sample inside, Sample outside) {
    for (int step = 0;; step++) {
        Vec3 at = vec_mix(outside.at, inside.at, outside.distance / (outside.distance - inside.distance));
        if (step == ROOT_STEPS) return at;
        Sample guess = {at, march->distance(at, march->data)};
        *(guess.distance < 0 ? &inside : &outside) = guess;
    }
}

static void add_triangle(March *march, Vec3 a, Vec3 b, Vec3 c) {
    const Vec3 corners[] = {a, b, c};
    for (int k = 0; k < 3; k++) PUSH(march->arena, march->triangles, corners[k]);
}

static void march_tetrahedron(March *march, const Sample cube[8], const int corners[4]) {
    Sample inside[4], outside[4];
    int inside_count = 0, outside_count = 0;
    for (int k = 0; k < 4; k++) {
        if (cube[corners[k]].distance < 0)
            inside[inside_count++] = cube[corners[k]];
        else
            outside[outside_count++] = cube[corners[k]];
    }
    Vec3 points[4];
    int count = 0;
    for (int i = 0; i < inside_count; i++)
        for (int o = 0; o < outside_count; o++) points[count++] = crossing(march, inside[i], outside[o]);
    if (count >= 3) add_triangle(march, points[0], points[1], points[2]);
    if (count == 4) add_triangle(march, points[1], points[3], points[2]);
}

static void sample_level(const March *march, int level, Sample *samples) {
    Box box = march->box;
    for (int row = 0; row <= march->rows; row++) {
        for (int column = 0; column <= march->columns; column++) {
            Vec3 at = {mix(box.lo.x, box.hi.x, (double)column / march->columns),
                       mix(box.lo.y, box.hi.y, (double)row / march->rows),
                       mix(box.lo.z, box.hi.z, (double)level / march->levels)};
            *samples++ = (Sample){at, march->distance(at, march->data)};
        }
    }
}

static void march_slab(March *march, const Sample *below, const Sample *above) {
    // Bits 0, 1 and 2 of a cube's corner step along X, Y and Z. All six share the long diagonal, so cubes agree.
    static const int tetrahedra[6][4] = {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7},
                                         {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}};
    int stride = march->columns + 1;
    for (int row = 0; row < march->rows; row++) {
        for (int column = 0; column < march->columns; column++) {
            Sample cube[8];
            int inside = 0;
            for (int k = 0; k < 8; k++) {
                cube[k] = (k & 4 ? above : below)[(row + (k >> 1 & 1)) * stride + column + (k & 1)];
                inside += cube[k].distance < 0;
            }
            if (inside == 0 || inside == 8) continue;
            for (int k = 0; k < COUNT_OF(tetrahedra); k++) march_tetrahedron(march, cube, tetrahedra[k]);
        }
    }
}

static int cells_along(double length, double cell_mm) { return max_int(1, (int)ceil(length / cell_mm)); }

Mesh shape_solid(const Task *task, SolidDistance distance, const void *data, Box box, double cell_mm) {
    Vec3 size = box_size(box);
    March march = {.distance = distance, .data = data, .box = box, .arena = arena_child(task->arena)};
    march.columns = cells_along(size.x, cell_mm);
    march.rows = cells_along(size.y, cell_mm);
    march.levels = cells_along(size.z, cell_mm);
    int per_level = (march.columns + 1) * (march.rows + 1);
    Sample *levels[] = {NEW(march.arena, Sample, per_level), NEW(march.arena, Sample, per_level)};
    for (int level = 0; level <= march.levels; level++) {
        sample_level(&march, level, levels[level % 2]);
        if (level > 0) march_slab(&march, levels[1 - level % 2], levels[level % 2]);
    }
    Mesh mesh = mesh_of_triangles(task, march.arena, &march.triangles);
    arena_free(march.arena);
    return mesh;
}

// ---- Combining

Mesh shape_moved(const Task *task, const Mesh *mesh, Vec3 shift) {
    Mesh moved = *mesh;
    moved.vertices = NEW(task->arena, Vec3, mesh->vertex_count);
    for (int v = 0; v < mesh->vertex_count; v++) moved.vertices[v] = vec_add(mesh->vertices[v], shift);
    return moved;
}

Mesh shape_union(const Task *task, const Mesh *a, const Mesh *b) {
    Arena *scratch = arena_child(task->arena);
    Points points = {0};
    for (int corner = 0; corner < 3 * a->triangle_count; corner++) PUSH(scratch, points, corner_point(a, corner));
    for (int corner = 0; corner < 3 * b->triangle_count; corner++) PUSH(scratch, points, corner_point(b, corner));
    Mesh mesh = mesh_of_triangles(task, scratch, &points);
    arena_free(scratch);
    return mesh;
}
