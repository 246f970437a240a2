// Sorts a model's triangles into parts, tells solids from open surfaces, and finds which belong together.
#include "shell/parts.h"

#include "base/sets.h"
#include "geometry/grid.h"
#include "geometry/rims.h"
#include "shell/sections.h"

enum {
    MAX_PARTS_NESTED = 256, // among more parts than this, only those that are wound inward can be cavities
    TOUCH_SECTIONS = 5,
};

static const double HOLE_SHARE = 0.05;  // of its area: the most that the squares of a solid's rim lengths add up to
static const double THINNEST_MM = 1e-3; // a closed part that is thinner is a surface with two faces
static const double CAVITY_SHARE = 0.5; // of a hollow part's area: the least that its inside has
static const double CAVITY_BULK = 0.2;  // of its box: the least that a cavity fills
static const double TOUCH_WORK = 3e7;   // triangles sliced, after which parts touch if their boxes do
static const double SECTION_WORK = 500; // the same, for the polygons of one section

static double length_off_bed(const Mesh *mesh, const Rim *rim) {
    double length = 0;
    for (int i = 0; i < rim->count; i++) {
        int edge = rim->points[i].edge;
        if (max(corner_point(mesh, edge).z, corner_point(mesh, next_corner(edge)).z) > ON_BED_MM)
            length += edge_length(mesh, edge);
    }
    return length;
}

// Closes each rim that is not wholly on the bed with a fan.
static Mesh seal_flaws(const Task *task, const Mesh *mesh, const Rims *rims) {
    LIST(Vec3) vertices = {mesh->vertices, mesh->vertex_count, 0};
    IntList corners = {mesh->corners, 3 * mesh->triangle_count, 0};
    for (const Rim *rim = rims->at; rim < LIST_END(*rims); rim++) {
        if (length_off_bed(mesh, rim) == 0) continue;
        Vec3 centre = {0, 0, 0};
        for (int i = 0; i < rim->count; i++) {
            int edge = rim->points[i].edge;
            centre = vec_add(centre, vec_scale(corner_point(mesh, edge), 1.0 / rim->count));
            PUSH(task->arena, corners, mesh->corners[next_corner(edge)]);
            PUSH(task->arena, corners, mesh->corners[edge]);
            PUSH(task->arena, corners, vertices.count);
        }
        PUSH(task->arena, vertices, centre);
    }
    if (vertices.count == mesh->vertex_count) return *mesh;
    Mesh sealed = {vertices.at, corners.at, NULL, vertices.count, corners.count / 3};
    mesh_connect(task, &sealed);
    return sealed;
}

static double signed_volume(const Mesh *mesh) {
    Vec3 origin = {mesh->vertices[0].x, mesh->vertices[0].y, 0}; // so that an opening on the bed takes nothing away
    double volume = 0;
    for (int t = 0; t < mesh->triangle_count; t++)
        volume += vec_dot(triangle_normal(mesh, t), vec_sub(corner_point(mesh, 3 * t), origin)) / 6;
    return volume;
}

static Part measure_part(const Task *task, MeshPiece piece, int number) {
    const Mesh *mesh = &piece.mesh;
    Part part = {piece, *mesh, mesh_box(mesh), mesh_area(mesh), .first = number};
    Arena *scratch = arena_child(task->arena);
    Rims rims = find_rims(scratch, mesh);
    double holes = 0;
    for (int i = 0; i < rims.count; i++) holes += square(length_off_bed(mesh, &rims.at[i]));
    if (holes < HOLE_SHARE * part.area) {
        part.sealed = seal_flaws(task, mesh, &rims);
        part.volume = signed_volume(&part.sealed);
        part.closed = 2 * fabs(part.volume) > THINNEST_MM * part.area;
    }
    arena_free(scratch);
    return part;
}

// Files often wind a cavity outward. It then shows by nearly filling its shell's box.
static bool is_cavity_of(const Part *inner, const Part *outer) {
    Vec3 below = vec_sub(inner->box.lo, outer->box.lo), above = vec_sub(outer->box.hi, inner->box.hi);
    double narrowest = min(min(min(below.x, below.y), below.z), min(min(above.x, above.y), above.z));
    if (narrowest <= ON_BED_MM || fabs(inner->volume) >= fabs(outer->volume)) return false;
    Vec3 size = box_size(inner->box);
    bool is_bulky = fabs(inner->volume) > CAVITY_BULK * size.x * size.y * size.z; // unlike a cup within a cup
    return (inner->volume < 0 && outer->volume > 0) || (is_bulky && inner->area > CAVITY_SHARE * outer->area);
}

static void wind_parts(Arena *arena, Parts *parts) {
    int *shells = NEW(arena, int, parts->count), searches = 0;
    for (int i = 0; i < parts->count; i++) {
        const Part *inner = &parts->at[i];
        shells[i] = -1;
        if (!inner->closed || (parts->count > MAX_PARTS_NESTED && inner->volume > 0)) continue;
        if (searches++ > TOUCH_WORK / parts->count) continue;
        for (int j = 0; j < parts->count; j++)
            if (parts->at[j].closed && is_cavity_of(inner, &parts->at[j]) &&
                (shells[i] < 0 || fabs(parts->at[j].volume) < fabs(parts->at[shells[i]].volume)))
                shells[i] = j;
    }
    int *sets = sets_new(arena, parts->count);
    for (int i = 0; i < parts->count; i++) {
        Part *part = &parts->at[i];
        bool is_cavity = false; // what lies within a cavity is material again
        for (int around = shells[i]; around >= 0; around = shells[around]) is_cavity = !is_cavity;
        if (is_cavity) sets_join(sets, i, shells[i]);
        if (!part->closed || is_cavity == (part->volume < 0)) continue;
        part->sealed = mesh_inside_out(arena, &part->sealed);
        part->volume = -part->volume;
    }
    for (int i = 0; i < parts->count; i++) parts->at[i].first = sets_find(sets, i);
}

Parts find_parts(const Task *task, const Mesh *model) {
    Arena *scratch = arena_child(task->arena);
    int *sets = mesh_part_sets(scratch, model), *labels = NEW(scratch, int, model->triangle_count), count = 0;
    for (int t = 0; t < model->triangle_count; t++)
        labels[t] = sets_find(sets, t) == t ? count++ : labels[sets_find(sets, t)];
    const MeshPiece *pieces = mesh_separate(task->arena, model, labels, count);
    arena_free(scratch);
    Parts parts = {NEW(task->arena, Part, count), count, 0};
    for (int i = 0; i < count; i++) parts.at[i] = measure_part(task, pieces[i], i);
    wind_parts(task->arena, &parts);
    return parts;
}

static Polygons section_near(const Task *task, const Part *part, double z, double reach) {
    double margin = min(reach, box_size(part->box).z) / 4;
    return material_at(task, &part->sealed, clamp(z, part->box.lo.z + margin, part->box.hi.z - margin), reach / 4);
}

// Looks at a few of the heights that both parts reach, the lowest and the highest among them.
static bool parts_touch(const Task *task, const Part *a, const Part *b, double reach, double *work) {
    double lo = max(a->box.lo.z, b->box.lo.z), hi = min(a->box.hi.z, b->box.hi.z);
    if (lo > hi + reach || box_flat_distance_squared(&a->box, &b->box) > square(reach)) return false;
    bool touch = *work > TOUCH_WORK;
    Task scratch = task_scratch(task);
    for (int i = 0; i < TOUCH_SECTIONS && !touch; i++) {
        double z = mix(lo, hi, (double)((i + TOUCH_SECTIONS / 2) % TOUCH_SECTIONS) / (TOUCH_SECTIONS - 1));
        Polygons first = section_near(&scratch, a, z, reach), second = section_near(&scratch, b, z, reach);
        first = polygons_offset(scratch.arena, &first, reach, 0);
        touch = polygons_intersection(scratch.arena, &first, &second).count > 0;
        *work += a->sealed.triangle_count + b->sealed.triangle_count + SECTION_WORK;
    }
    arena_free(scratch.arena);
    return touch;
}

void join_touching_parts(const Task *task, Parts *parts, double reach) {
    Arena *scratch = arena_child(task->arena);
    int *sets = NEW(scratch, int, parts->count), *seen_by = NEW(scratch, int, parts->count);
    Box *boxes = NEW(scratch, Box, parts->count);
    for (int i = 0; i < parts->count; i++) sets[i] = parts->at[i].first, boxes[i] = parts->at[i].box;
    Grid grid = grid_new(scratch, boxes, parts->count, reach);
    double work = 0;
    for (int i = 1; i < parts->count; i++) {
        const Part *part = &parts->at[i];
        if (!part->closed || part->volume < 0) continue;
        Vec3 size = box_size(part->box);
        GridSearch search = grid_search(&grid, box_centre(part->box), max(size.x, size.y) / 2 + reach);
        for (int j; (j = grid_next(&search)) >= 0;) {
            if (j >= i || seen_by[j] == i || !parts->at[j].closed || parts->at[j].volume < 0) continue;
            seen_by[j] = i;
            if (sets_find(sets, i) != sets_find(sets, j) && parts_touch(task, part, &parts->at[j], reach, &work))
                sets_join(sets, i, j);
        }
        task_poll(task);
    }
    for (int i = 0; i < parts->count; i++) parts->at[i].first = sets_find(sets, i);
    arena_free(scratch);
}
