// Sampling a model's faces, rims and hull.
#include "place/survey.h"

#include "base/heap.h"

static const double FACE_SAMPLES = 12000, HULL_DIRECTIONS = 400, HULL_VERTICES = 60000; // at full detail
// Detail that is much finer than a bead does not print, so a small model takes fewer samples.
static const double SAMPLES_PER_SQUARE = 4, FEWEST_SAMPLES = 1500;
// Steps that spread points evenly over a square, whatever their number: 1 / p and 1 / p^2, where p^3 = p + 1.
static const double STEP_U = 0.7548776662466927, STEP_V = 0.5698402909980532;

Vec3 sphere_direction(int number, int count) {
    double z = 1 - (2 * number + 1.0) / count, radius = sqrt(1 - z * z), angle = number * PI * (3 - sqrt(5));
    return (Vec3){radius * cos(angle), radius * sin(angle), z};
}

// Merges the vertices within each cube of this size into one of them, and gives the new number of each in `merged`.
static Mesh mesh_coarsened(Arena *arena, const Mesh *mesh, double cube_mm, int *merged) {
    enum { SIDE = 1 << 16 }; // cubes, so that a double holds any cube's number exactly
    Arena *scratch = arena_child(arena);
    Box box = mesh_box(mesh);
    cube_mm = max(cube_mm, vec_length(box_size(box)) / (SIDE - 1));
    Keyed *cubes = NEW(scratch, Keyed, mesh->vertex_count);
    for (int v = 0; v < mesh->vertex_count; v++) {
        Vec3 p = vec_scale(vec_sub(mesh->vertices[v], box.lo), 1 / cube_mm);
        cubes[v] = (Keyed){(floor(p.z) * SIDE + floor(p.y)) * SIDE + floor(p.x), v};
    }
    keyed_sort(cubes, mesh->vertex_count);
    Points vertices = {0};

    for (int i = 0; i < mesh->vertex_count; i++) {
        if (i == 0 || cubes[i].key != cubes[i - 1].key) PUSH(arena, vertices, mesh->vertices[cubes[i].item]);
        merged[cubes[i].item] = vertices.count - 1;
    }
    IntList corners = {0};
    for (int c = 0; c < 3 * mesh->triangle_count; c++) {
        if (mesh->across[c] < 0) vertices.at[merged[mesh->corners[c]]] = corner_point(mesh, c); // keeps rims in place
        const int *v = mesh->corners + c - c % 3;
        if (merged[v[0]] != merged[v[1]] && merged[v[1]] != merged[v[2]] && merged[v[2]] != merged[v[0]])
            PUSH(arena, corners, merged[mesh->corners[c]]);
    }
    arena_free(scratch);
    return (Mesh){vertices.at, corners.at, NULL, vertices.count, corners.count / 3};
}

static void sample_faces(Arena *arena, const Mesh *mesh, const int *merged, double area_each, Survey *survey) {
    double covered = 0;
    for (int t = 0; t < mesh->triangle_count; t++) {
        Vec3 normal = triangle_normal(mesh, t), a = corner_point(mesh, 3 * t);
        Vec3 b = corner_point(mesh, 3 * t + 1), c = corner_point(mesh, 3 * t + 2);
        double area = vec_length(normal) / 2;
        survey->centre = vec_add(survey->centre, vec_scale(vec_add(a, vec_add(b, c)), area / 3 / survey->area));
        for (covered += area; (survey->faces.count + 0.5) * area_each < covered;) {
            double u = fmod(survey->faces.count * STEP_U, 1), v = fmod(survey->faces.count * STEP_V, 1);
            PUSH(arena, survey->faces,
                 (FaceSample){vec_mix(a, vec_mix(b, c, v), sqrt(u)), vec_unit(normal), merged[mesh->corners[3 * t]]});
        }
    }
}

static void sample_rims(Arena *arena, const Mesh *mesh, const int *merged, double spacing, double max_samples,
                        Survey *survey) {
    double total = 0, covered = 0;
    for (int c = 0; c < 3 * mesh->triangle_count; c++)
        if (mesh->across[c] < 0) total += vec_distance(corner_point(mesh, c), corner_point(mesh, next_corner(c)));
    spacing = max(spacing, total / max_samples);
    for (int c = 0; c < 3 * mesh->triangle_count; c++) {
        if (mesh->across[c] >= 0) continue;
        Vec3 a = corner_point(mesh, c), b = corner_point(mesh, next_corner(c)), along = vec_unit(vec_sub(b, a));
        Vec3 outward = vec_unit(vec_cross(along, triangle_normal(mesh, c / 3)));
        double length = vec_distance(a, b);
        for (covered += length; (survey->rims.count + 0.5) * spacing < covered;) {
            Vec3 at = vec_mix(b, a, (covered - (survey->rims.count + 0.5) * spacing) / length);
            PUSH(arena, survey->rims, (RimSample){at, along, outward, spacing, merged[mesh->corners[c]]});
        }
    }
}

static Points find_extremes(Arena *arena, const Mesh *mesh, double detail) {
    Arena *scratch = arena_child(arena);
    Points tried = {0}, extremes = {0};
    int stride = 1 + (int)(mesh->vertex_count / (HULL_VERTICES * detail));
    for (int v = 0; v < mesh->vertex_count; v += stride) PUSH(scratch, tried, mesh->vertices[v]);
    for (int c = 0; c < 3 * mesh->triangle_count && stride > 1 && tried.count < 2 * HULL_VERTICES; c++)
        if (mesh->across[c] < 0) PUSH(scratch, tried, corner_point(mesh, c));
    bool *taken = NEW(scratch, bool, tried.count);
    for (int d = 0, count = (int)(HULL_DIRECTIONS * detail); d < count && tried.count; d++) {
        Vec3 direction = sphere_direction(d, count);
        int best = 0;
        double furthest = -INFINITY;
        for (int i = 0; i < tried.count; i++) {
            double reach = vec_dot(tried.at[i], direction);
            if (reach <= furthest) continue;
            furthest = reach;
            best = i;
        }
        if (!taken[best]) PUSH(arena, extremes, tried.at[best]);
        taken[best] = true;
    }
    arena_free(scratch);
    return extremes;
}

Survey survey_mesh(const Task *task, const Mesh *mesh, double detail, const Settings *settings) {
    Survey survey = {.area = max(mesh_area(mesh), 1e-12)};
    const double samples =
        clamp(SAMPLES_PER_SQUARE * survey.area / square(settings->bead_width), FEWEST_SAMPLES, FACE_SAMPLES);
    const double area_each = survey.area / (samples * detail), spacing = sqrt(area_each);
    int *merged = NEW(task->arena, int, mesh->vertex_count);
    survey.coarse = mesh_coarsened(task->arena, mesh, 2 * spacing, merged);
    sample_faces(task->arena, mesh, merged, area_each, &survey);
    sample_rims(task->arena, mesh, merged, spacing, FACE_SAMPLES * detail, &survey);
    survey.extremes = find_extremes(task->arena, mesh, detail);
    return survey;
}
