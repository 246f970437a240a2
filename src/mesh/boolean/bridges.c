// Holes are bridged from their rightmost points to the right, rightmost first, so no bridge meets a hole that waits
// (Eberly 2002).
#include "mesh/boolean/bridges.h"

#include "base/heap.h"
#include "geometry/polygon.h"

typedef struct {
    Vec3 at; // in the plane
    int vertex;
} FaceCorner;

typedef LIST(FaceCorner) FaceCorners;

typedef struct {
    Polygon polygon;
    const int *vertices;
    Box box;
    int depth, parent; // how many loops lie around it, and the smallest of them
} FaceLoop;

static double turn(Vec3 a, Vec3 b, Vec3 c) { return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); }

static FaceLoop *flatten_loops(Arena *arena, const Soup *soup, const VertexLoops *loops, Vec3 normal) {
    normal = vec_unit(normal);
    const Vec3 across = vec_unit(vec_cross(normal, fabs(normal.z) < 0.5 ? (Vec3){0, 0, 1} : (Vec3){1, 0, 0}));
    const Vec3 along = vec_cross(normal, across), origin = soup->vertices.at[loops->at[0].at[0]];
    FaceLoop *flat = NEW(arena, FaceLoop, loops->count);
    for (int i = 0; i < loops->count; i++) {
        const IntList *loop = &loops->at[i];
        Polygon polygon = {NEW(arena, Vec3, loop->count), loop->count};
        for (int k = 0; k < loop->count; k++) {
            Vec3 p = vec_sub(soup->vertices.at[loop->at[k]], origin);
            polygon.points[k] = (Vec3){vec_dot(p, across), vec_dot(p, along), 0};
        }
        flat[i] = (FaceLoop){polygon, loop->at, polygon_box(&polygon), 0, -1};
    }
    return flat;
}

static bool surrounds(const FaceLoop *outer, const FaceLoop *inner) {
    const Box *a = &outer->box, *b = &inner->box;
    return a->lo.x < b->lo.x && a->lo.y < b->lo.y && a->hi.x > b->hi.x && a->hi.y > b->hi.y &&
           polygon_contains(&outer->polygon, inner->polygon.points[0]);
}

static void nest_loops(FaceLoop *loops, int count) {
    for (int i = 0; i < count; i++)
        for (int k = 0; k < count; k++) {
            if (!surrounds(&loops[k], &loops[i])) continue;
            if (!loops[i].depth++ || loops[k].box.hi.x < loops[loops[i].parent].box.hi.x) loops[i].parent = k;
        }
}

// Adds a whole loop, anticlockwise if `is_outline`, from its rightmost point.
static void add_loop(Arena *arena, FaceCorners *face, const FaceLoop *loop, bool is_outline) {
    const Polygon *polygon = &loop->polygon;
    int first = 0, step = (polygon_area(polygon) > 0) == is_outline ? 1 : polygon->count - 1;
    for (int k = 1; k < polygon->count; k++)
        if (polygon->points[k].x > polygon->points[first].x) first = k;
    for (int i = 0, k = first; i < polygon->count; i++, k = (k + step) % polygon->count)
        PUSH(arena, *face, (FaceCorner){polygon->points[k], loop->vertices[k]});
}

static bool sees(const FaceCorners *face, int corner, Vec3 p) {
    const int count = face->count;
    const Vec3 q = face->at[corner].at, before = face->at[(corner + count - 1) % count].at;
    const Vec3 after = face->at[(corner + 1) % count].at;
    bool left_of_first = turn(before, q, p) > 0, left_of_second = turn(q, after, p) > 0;
    if (turn(before, q, after) > 0 ? !left_of_first || !left_of_second : !left_of_first && !left_of_second)
        return false;
    for (int i = 0; i < count; i++) {
        Vec3 a = face->at[i].at, b = face->at[(i + 1) % count].at;
        if (turn(p, q, a) * turn(p, q, b) < 0 && turn(a, b, p) * turn(a, b, q) < 0) return false;
    }
    return true;
}

// Where loops cross, perhaps no corner sees the point. Any bridge then keeps the mesh closed.
static int find_bridge(Arena *arena, const FaceCorners *face, Vec3 p, int64_t *work_left) {
    Heap nearest = {0};
    for (int i = 0; i < face->count; i++)
        if (face->at[i].at.x > p.x) heap_push(arena, &nearest, flat_distance_squared(face->at[i].at, p), i);
    while (nearest.count && (*work_left -= face->count / 8) > 0) {
        int corner = heap_pop(&nearest).item;
        if (sees(face, corner, p)) return corner;
    }
    return 0;
}

static void bridge_hole(Arena *arena, FaceCorners *face, const FaceLoop *hole, int64_t *work_left) {
    Arena *scratch = arena_child(arena);
    FaceCorners detour = {0};
    add_loop(scratch, &detour, hole, false);
    const FaceCorner start = detour.at[0];
    const int corner = find_bridge(scratch, face, start.at, work_left);
    PUSH(scratch, detour, start);
    for (int i = corner; i < face->count; i++) PUSH(scratch, detour, face->at[i]);
    face->count = corner + 1;
    for (int i = 0; i < detour.count; i++) PUSH(arena, *face, detour.at[i]);
    arena_free(scratch);
}

oc_status soup_add_loops(const Task *task, Soup *soup, const VertexLoops *loops, Vec3 normal, int64_t *work_left) {
    *work_left -= (int64_t)loops->count * loops->count / 8;
    if (!loops->count || *work_left < 0) return OC_OK;
    FaceLoop *flat = flatten_loops(task->arena, soup, loops, normal);
    nest_loops(flat, loops->count);
    for (int i = 0; i < loops->count; i++) {
        if (flat[i].depth % 2 && flat[flat[i].parent].depth % 2 == 0) continue;
        FaceCorners face = {0};
        add_loop(task->arena, &face, &flat[i], true);
        Heap holes = {0};
        for (int k = 0; k < loops->count && flat[i].depth % 2 == 0; k++)
            if (flat[k].parent == i && flat[k].depth % 2) heap_push(task->arena, &holes, -flat[k].box.hi.x, k);
        while (holes.count) bridge_hole(task->arena, &face, &flat[heap_pop(&holes).item], work_left);
        for (int k = 0; k < face.count; k++) TRY(soup_add_corner(task, soup, face.at[k].vertex, soup->vertices.count));
        TRY(soup_end_face(task, soup));
    }
    return OC_OK;
}
