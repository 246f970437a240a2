// A body drawn for vase mode has a face where the pot is open. That is a level summit, or a slanted or wavy one within
// a sharp edge. A ledge has a wall rising from it, a dome has its peak in the middle, and a facet or the side of a roof
// has neighbours that face up too; none of these is a mouth.
#include "shell/mouths.h"

#include "base/sets.h"
#include "geometry/rims.h"
#include "shell/feet.h"
#include "shell/parts.h"
#include "shell/sections.h"

static const double LEVEL_MM = 1e-3;     // the most that the corners of a level triangle differ in height
static const double PEAK_MM = 0.01;      // by which a dome at least rises above its edge
static const double UPWARD = 0.34;       // the least upward part of a mouth's normal: a slant of 70°
static const double WALL_UPWARD = 0.5;   // the greatest of the wall around a slanted mouth
static const double SMOOTH = 0.9;        // the cosine between neighbours above which their edge is not sharp
static const double WALLED_SHARE = 0.8;  // of a slanted mouth's border: the least that is a sharp edge over a wall
static const double RISING_SHARE = 0.15; // of a mouth's border: the most from which a handle or a spout rises
static const double NARROWEST = 3;       // bead widths across; a smaller face is closed, unless it is the very top

typedef struct {
    double area;                    // seen from above
    double border, walled, rising;  // mm
    double top, border_top, bottom; // heights
} TopFace;

typedef struct {
    const Mesh *mesh;
    bool level; // looks for level faces, or else for slanted ones
    int *sets;  // of triangles
    bool *is_top;
} TopSearch;

static Vec3 unit_normal(const Mesh *mesh, int t) { return vec_unit(triangle_normal(mesh, t)); }

static bool is_top_triangle(const Mesh *mesh, int t, bool level) {
    double a = corner_point(mesh, 3 * t).z, b = corner_point(mesh, 3 * t + 1).z, c = corner_point(mesh, 3 * t + 2).z;
    if (level)
        return max(a, max(b, c)) - min(a, min(b, c)) < LEVEL_MM && a > ON_BED_MM && triangle_normal(mesh, t).z >= 0;
    return unit_normal(mesh, t).z > UPWARD;
}

static void gather_faces(TopSearch *search, const unsigned char *use) {
    const Mesh *mesh = search->mesh;
    for (int t = 0; t < mesh->triangle_count; t++)
        search->is_top[t] = use[t] == USE_PRINTED && is_top_triangle(mesh, t, search->level);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        int t = edge / 3, other = mesh->across[edge] / 3;
        if (mesh->across[edge] < edge || !search->is_top[t] || !search->is_top[other]) continue;
        if (search->level || vec_dot(unit_normal(mesh, t), unit_normal(mesh, other)) > SMOOTH)
            sets_join(search->sets, t, other);
    }
}

static void measure_border(const Mesh *mesh, int edge, TopFace *face) {
    int across = mesh->across[edge];
    Vec3 start = corner_point(mesh, edge), normal = unit_normal(mesh, edge / 3), other = unit_normal(mesh, across / 3);
    Vec3 beyond = vec_sub(corner_point(mesh, next_corner(next_corner(across))), start);
    double length = edge_length(mesh, edge);
    face->border += length;
    face->border_top = max(face->border_top, start.z);
    if (vec_dot(beyond, normal) > 0 && beyond.z > 0)
        face->rising += length;
    else if (other.z < WALL_UPWARD && vec_dot(normal, other) < SMOOTH)
        face->walled += length;
}

static TopFace *measure_faces(Arena *arena, const TopSearch *search, int *labels, int *count) {
    const Mesh *mesh = search->mesh;
    LIST(TopFace) faces = {0};
    for (int t = 0; t < mesh->triangle_count; t++) {
        int first = sets_find(search->sets, t);
        labels[t] = !search->is_top[t] ? -1 : first == t ? faces.count : labels[first];
        if (labels[t] < 0) continue;
        if (first == t) PUSH(arena, faces, (TopFace){.bottom = INFINITY});
        TopFace *face = &faces.at[labels[t]];
        face->area += triangle_normal(mesh, t).z / 2;
        for (int edge = 3 * t; edge < 3 * t + 3; edge++) {
            face->top = max(face->top, corner_point(mesh, edge).z);
            face->bottom = min(face->bottom, corner_point(mesh, edge).z);
            if (mesh->across[edge] >= 0 && sets_find(search->sets, mesh->across[edge] / 3) != first)
                measure_border(mesh, edge, face);
        }
    }
    *count = faces.count;
    return faces.at;
}

static bool is_mouth(const TopFace *face, bool level, double top, const Settings *settings) {
    if (face->rising > RISING_SHARE * face->border || face->area <= 0) return false;
    bool is_wide = face->area > PI * square(NARROWEST * settings->bead_width / 2);
    if (level) return is_wide || face->top > top - ON_BED_MM;
    return is_wide && face->walled > WALLED_SHARE * face->border && face->top < face->border_top + PEAK_MM;
}

// Returns the longest way round, anticlockwise.
static Polygon outer_rim(Arena *arena, const Mesh *face) {
    Rims rims = find_rims(arena, face);
    Polygon outer = {0};
    for (const Rim *rim = rims.at; rim < LIST_END(rims); rim++) {
        Polygon polygon = {NEW(arena, Vec3, rim->count), rim->count};
        for (int i = 0; i < rim->count; i++) polygon.points[i] = face->vertices[rim->points[i].vertex];
        if (fabs(polygon_area(&polygon)) > fabs(polygon_area(&outer))) outer = polygon;
    }
    return outer;
}

// A top face within another part, or one that something stands on, is a ledge at most. A handle or a letter that only
// grazes its edge does not close it.
static bool is_covered(const Task *task, const Mesh *solid, const Mouth *mouth, const Settings *settings) {
    static const double GRAZED_SHARE = 0.05;
    Task scratch = task_scratch(task);
    Polygons above = material_at(&scratch, solid, mouth->top + settings->layer_height / 2, settings->bead_width / 20);
    Polygons shared = polygons_intersection(scratch.arena, &above, &mouth->outline);
    bool covered = polygons_area(&shared) > GRAZED_SHARE * polygons_area(&mouth->outline);
    for (int i = 0; i < above.count; i++) {
        Polygons beyond = polygons_difference(scratch.arena, &(Polygons){&above.at[i], 1, 0}, &mouth->outline);
        covered |= beyond.count == 0 && polygon_area(&above.at[i]) > 0;
    }
    arena_free(scratch.arena);
    return covered;
}

static void add_mouths(const Task *task, const Mesh *solid, bool level, bool is_joined, const Settings *settings,
                       unsigned char *use, Mouths *mouths) {
    Arena *scratch = arena_child(task->arena);
    int triangles = solid->triangle_count, *labels = NEW(scratch, int, triangles), count, chosen = 0;
    TopSearch search = {solid, level, sets_new(scratch, triangles), NEW(scratch, bool, triangles)};
    gather_faces(&search, use);
    const TopFace *faces = measure_faces(scratch, &search, labels, &count);
    int *number = NEW(scratch, int, count);
    double top = mesh_box(solid).hi.z;
    for (int i = 0; i < count; i++) number[i] = is_mouth(&faces[i], level, top, settings) ? chosen++ : -1;
    for (int t = 0; t < triangles; t++) labels[t] = labels[t] < 0 ? -1 : number[labels[t]];
    const MeshPiece *pieces = mesh_separate(scratch, solid, labels, chosen);
    for (int i = 0; i < count; i++) {
        if (number[i] < 0) continue;
        const MeshPiece *piece = &pieces[number[i]];
        Polygon rim = outer_rim(scratch, &piece->mesh);
        Mouth mouth = {polygons_union(task->arena, &(Polygons){&rim, 1, 0}, NULL), faces[i].bottom, faces[i].top};
        bool may_be_covered = (is_joined || faces[i].rising > 0) && mouth.top < top - ON_BED_MM;
        if (may_be_covered && is_covered(task, solid, &mouth, settings)) continue;
        for (int t = 0; t < piece->mesh.triangle_count; t++) use[piece->triangles[t]] = USE_MOUTH;
        PUSH(task->arena, *mouths, mouth);
        task_poll(task);
    }
    arena_free(scratch);
}

Mouths find_mouths(const Task *task, const Mesh *solid, bool is_joined, const Settings *settings, unsigned char *use) {
    Mouths mouths = {0};
    // Whoever left the floor out would have left out a mouth as well.
    if (!is_bottomless(solid)) add_mouths(task, solid, false, is_joined, settings, use, &mouths);
    add_mouths(task, solid, true, is_joined, settings, use, &mouths);
    return mouths;
}
