// Sorts a model's triangles into parts, and tells solids from open surfaces.
#include "shell/solids.h"

#include "base/sets.h"

enum {
    SECTIONS = 8,
    FEWEST_WALL_SECTIONS = 2,
    MAX_PARTS_NESTED = 256, // among more parts than this, cavities are not looked for
};

static const double HOLE_SHARE = 0.05;  // of its area: the most that a solid's rim length, squared, may be
static const double CAVITY_SHARE = 0.5; // of a hollow part's area: the least that its inside has
static const double CAVITY_BULK = 0.2;  // of its box: the least that a cavity fills
// A section's perimeter squared, over that of a disc of the same area. A ring has its diameter over its thickness.
static const double SLENDER_SECTION = 1.5, RING_SECTION = 8;

static void measure_part(const Mesh *model, Part *part) {
    double rim = 0;
    Vec3 origin = corner_point(model, 3 * part->triangles[0]);
    origin.z = 0; // so that an opening on the bed takes nothing from the volume
    part->box = box_empty();
    for (int i = 0; i < part->count; i++) {
        int t = part->triangles[i];
        Vec3 normal = triangle_normal(model, t);
        part->area += vec_length(normal) / 2;
        part->volume += vec_dot(normal, vec_sub(corner_point(model, 3 * t), origin)) / 6;
        for (int edge = 3 * t; edge < 3 * t + 3; edge++) {
            Vec3 a = corner_point(model, edge);
            part->box = box_add(part->box, a);
            if (model->across[edge] >= 0) continue;
            Vec3 b = corner_point(model, next_corner(edge));
            if (max(a.z, b.z) > ON_BED_MM) rim += vec_distance(a, b);
        }
    }
    part->closed = square(rim) < HOLE_SHARE * part->area;
}

// A cavity nearly fills its shell's box, and touches none of its sides.
static bool is_cavity_of(const Part *inner, const Part *outer) {
    Vec3 below = vec_sub(inner->box.lo, outer->box.lo), above = vec_sub(outer->box.hi, inner->box.hi);
    double narrowest = min(min(min(below.x, below.y), below.z), min(min(above.x, above.y), above.z));
    Vec3 size = box_size(inner->box);
    bool is_bulky = fabs(inner->volume) > CAVITY_BULK * size.x * size.y * size.z; // unlike a cup within a cup
    return narrowest > ON_BED_MM && is_bulky && inner->area > CAVITY_SHARE * outer->area &&
           fabs(inner->volume) < fabs(outer->volume);
}

static void find_cavities(Parts *parts) {
    for (int i = 0; i < parts->count; i++) {
        Part *outer = &parts->at[i];
        for (int j = 0; j < parts->count && outer->closed && !outer->is_cavity && outer->cavity < 0; j++) {
            Part *inner = &parts->at[j];
            if (!inner->closed || inner->is_cavity || inner->cavity >= 0 || !is_cavity_of(inner, outer)) continue;
            outer->cavity = j;
            inner->is_cavity = true;
        }
    }
}

Parts find_parts(Arena *arena, const Mesh *model) {
    int count = model->triangle_count, *sets = sets_new(arena, count), *part_of = NEW(arena, int, count);
    for (int edge = 0; edge < 3 * count; edge++)
        if (model->across[edge] > edge) sets_join(sets, edge / 3, model->across[edge] / 3);
    Parts parts = {0};
    RESERVE(arena, parts, 1);
    for (int t = 0; t < count; t++) {
        int root = sets_find(sets, t);
        part_of[t] = root == t ? parts.count : part_of[root];
        if (root == t) PUSH(arena, parts, (Part){.cavity = -1});
        parts.at[part_of[t]].count++;
    }
    int *room = sets; // no longer needed as sets
    for (int i = 0; i < parts.count; i++) {
        parts.at[i].triangles = room;
        room += parts.at[i].count;
        parts.at[i].count = 0;
    }
    for (int t = 0; t < count; t++) {
        Part *part = &parts.at[part_of[t]];
        part->triangles[part->count++] = t;
    }
    for (int i = 0; i < parts.count; i++) measure_part(model, &parts.at[i]);
    if (parts.count <= MAX_PARTS_NESTED) find_cavities(&parts);
    return parts;
}

typedef struct {
    double area, perimeter;
} LevelSection;

static void add_to_section(LevelSection *section, const Vec3 *corners, double z) {
    Vec3 ends[2] = {{0, 0, 0}, {0, 0, 0}};
    for (int k = 0; k < 3; k++) {
        Vec3 a = corners[k], b = corners[(k + 1) % 3];
        if ((a.z > z) != (b.z > z)) ends[b.z > z] = vec_mix(a, b, (z - a.z) / (b.z - a.z));
    }
    section->area += vec_cross(ends[0], ends[1]).z / 2;
    section->perimeter += flat_distance(ends[0], ends[1]);
}

bool may_have_wall(const Mesh *model, const Part *part, double thickest) {
    LevelSection sections[SECTIONS] = {{0, 0}};
    double step = box_size(part->box).z / SECTIONS;
    if (step <= 0) return false;
    for (int i = 0; i < part->count; i++) {
        Vec3 p[3];
        for (int k = 0; k < 3; k++) p[k] = vec_sub(corner_point(model, 3 * part->triangles[i] + k), part->box.lo);
        double bottom = min(p[0].z, min(p[1].z, p[2].z)), top = max(p[0].z, max(p[1].z, p[2].z));
        for (int s = (int)(bottom / step); s < SECTIONS && (s + 0.5) * step < top; s++)
            add_to_section(&sections[s], p, (s + 0.5) * step);
    }
    int walls = 0;
    for (int s = 0; s < SECTIONS; s++) {
        double area = fabs(sections[s].area), perimeter = sections[s].perimeter;
        double slender = 2 * area < thickest * perimeter ? SLENDER_SECTION : RING_SECTION;
        walls += square(perimeter) > slender * 4 * PI * area;
    }
    return walls >= FEWEST_WALL_SECTIONS;
}

void builder_add(MeshBuilder *builder, const Mesh *mesh, const int *triangles, int count, bool turned, int *renumber) {
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 3; k++) {
            int vertex = mesh->corners[3 * (triangles ? triangles[i] : i) + (turned ? 2 - k : k)];
            if (!renumber[vertex]) {
                PUSH(builder->arena, builder->vertices, mesh->vertices[vertex]);
                renumber[vertex] = builder->vertices.count;
            }
            PUSH(builder->arena, builder->corners, renumber[vertex] - 1);
        }
    }
    for (int i = 0; i < 3 * count; i++) renumber[mesh->corners[triangles ? 3 * triangles[i / 3] + i % 3 : i]] = 0;
}

void builder_triangle(MeshBuilder *builder, int a, int b, int c) {
    PUSH(builder->arena, builder->corners, a);
    PUSH(builder->arena, builder->corners, b);
    PUSH(builder->arena, builder->corners, c);
}

Mesh builder_mesh(const Task *task, const MeshBuilder *builder) {
    Mesh mesh = {builder->vertices.at, builder->corners.at, NULL, builder->vertices.count, builder->corners.count / 3};
    mesh_connect(task, &mesh);
    return mesh;
}
