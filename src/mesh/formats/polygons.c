// Cuts polygons into triangles: a fan where they are convex, and otherwise by clipping ears (Meisters 1975).
#include "geometry/grid.h"
#include "mesh/formats/soup.h"

// Tests of a corner against an ear: so many for any file, and so many more for each corner.
enum { WORK_FOR_ANY_FILE = 50000000, WORK_PER_CORNER = 16 };

typedef struct {
    const int *vertices;
    int count;
    Vec3 *points;        // in the polygon's plane, running anticlockwise
    int *before, *after; // the ring of corners not yet clipped
    IntList hollows;     // corners that are not convex at first; only these can lie in an ear
    Grid grid;           // of the hollows
    int64_t *work_left;
} FacePolygon;

static void add_triangle(Soup *soup, int a, int b, int c) {
    int *corners = soup->corners.at + soup->corners.count;
    corners[0] = a, corners[1] = b, corners[2] = c;
    soup->corners.count += 3;
}

static Vec3 polygon_normal(const Vec3 *all, const int *vertices, int count) {
    Vec3 normal = {0}, origin = all[vertices[0]];
    for (int i = 2; i < count; i++)
        normal = vec_add(normal, vec_cross(vec_sub(all[vertices[i - 1]], origin), vec_sub(all[vertices[i]], origin)));
    return normal;
}

// A fan from the first corner is right when none of its triangles is flat or faces backward.
static bool fan_fits(const Vec3 *all, const int *vertices, int count, Vec3 normal) {
    Vec3 origin = all[vertices[0]];
    for (int i = 2; i < count; i++)
        if (vec_dot(normal, vec_cross(vec_sub(all[vertices[i - 1]], origin), vec_sub(all[vertices[i]], origin))) <= 0)
            return false;
    return true;
}

// Drops the normal's main axis, which rounds nothing.
static Vec3 flatten(Vec3 p, Vec3 normal) {
    double main = max(fabs(normal.x), max(fabs(normal.y), fabs(normal.z)));
    if (fabs(normal.z) == main) return (Vec3){p.x, normal.z > 0 ? p.y : -p.y, 0};
    if (fabs(normal.y) == main) return (Vec3){p.z, normal.y > 0 ? p.x : -p.x, 0};
    return (Vec3){p.y, normal.x > 0 ? p.z : -p.z, 0};
}

static double turn(Vec3 a, Vec3 b, Vec3 c) { return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); }

static bool is_convex(const FacePolygon *polygon, int corner) {
    const Vec3 *points = polygon->points;
    return turn(points[polygon->before[corner]], points[corner], points[polygon->after[corner]]) > 0;
}

static void index_hollows(Arena *arena, FacePolygon *polygon) {
    Box *boxes = NEW(arena, Box, polygon->count), all = box_empty();
    for (int i = 0; i < polygon->count; i++) {
        all = box_add(all, polygon->points[i]);
        if (is_convex(polygon, i)) continue;
        boxes[polygon->hollows.count] = (Box){polygon->points[i], polygon->points[i]};
        PUSH(arena, polygon->hollows, i);
    }
    const double min_cell = 1e-9;
    double cell = max(vec_length(box_size(all)) / sqrt(polygon->count), min_cell);
    polygon->grid = grid_new(arena, boxes, polygon->hollows.count, cell);
}

static bool is_ear(const FacePolygon *polygon, int corner) {
    --*polygon->work_left;
    if (!is_convex(polygon, corner)) return false;
    const Vec3 *points = polygon->points;
    Vec3 a = points[polygon->before[corner]], b = points[corner], c = points[polygon->after[corner]];
    Box box = box_add(box_add((Box){a, a}, b), c);
    GridSearch search = grid_search(&polygon->grid, box_centre(box), max(box_size(box).x, box_size(box).y) / 2);
    for (int i; (i = grid_next(&search)) >= 0;) {
        --*polygon->work_left;
        int hollow = polygon->hollows.at[i];
        Vec3 p = points[hollow];
        if (polygon->after[hollow] < 0 || turn(c, a, p) < 0 || turn(a, b, p) < 0 || turn(b, c, p) < 0) continue;
        // Where a bridge leads to a hole, corners come twice.
        if (flat_distance_squared(p, a) > 0 && flat_distance_squared(p, b) > 0 && flat_distance_squared(p, c) > 0)
            return false;
    }
    return true;
}

// A polygon that crosses itself runs out of ears. Any corner then goes, so that the count still comes right.
static void clip_ears(Soup *soup, FacePolygon *polygon) {
    for (int left = polygon->count, corner = 0, misses = 0; left > 2 && *polygon->work_left > 0;) {
        int before = polygon->before[corner], after = polygon->after[corner];
        if (misses < left && !is_ear(polygon, corner)) {
            misses++;
            corner = after;
            continue;
        }
        add_triangle(soup, polygon->vertices[before], polygon->vertices[corner], polygon->vertices[after]);
        polygon->after[before] = after, polygon->before[after] = before, polygon->after[corner] = -1;
        corner = polygon->after[after]; // skipping one keeps the ears small
        left--, misses = 0;
    }
}

static void cut_concave(Arena *arena, Soup *soup, FacePolygon *polygon, Vec3 normal) {
    int count = polygon->count;
    polygon->points = NEW(arena, Vec3, count);
    polygon->before = NEW(arena, int, count), polygon->after = NEW(arena, int, count);
    for (int i = 0; i < count; i++) {
        polygon->points[i] = flatten(soup->vertices.at[polygon->vertices[i]], normal);
        polygon->before[i] = (i + count - 1) % count, polygon->after[i] = (i + 1) % count;
    }
    index_hollows(arena, polygon);
    clip_ears(soup, polygon);
}

oc_status soup_cut_polygons(const Task *task, Soup *soup) {
    RESERVE(soup->arena, soup->corners, 3L * soup->triangle_count);
    Arena *scratch = arena_child(soup->arena);
    int64_t work_left = WORK_FOR_ANY_FILE;
    for (int at = 0; at < soup->polygons.count; at += 1 + soup->polygons.at[at]) {
        const int count = soup->polygons.at[at], *vertices = soup->polygons.at + at + 1;
        Vec3 normal = polygon_normal(soup->vertices.at, vertices, count);
        if (vec_dot(normal, normal) == 0 || fan_fits(soup->vertices.at, vertices, count, normal)) {
            for (int i = 2; i < count; i++) add_triangle(soup, vertices[0], vertices[i - 1], vertices[i]);
            continue;
        }
        work_left += (int64_t)WORK_PER_CORNER * count;
        cut_concave(scratch, soup, &(FacePolygon){.vertices = vertices, .count = count, .work_left = &work_left},
                    normal);
        arena_clear(scratch);
        if (work_left <= 0)
            return FAIL(task, OC_ERROR_LIMIT,
                        "a face of %d corners is too tangled to cut into triangles; export the model as triangles",
                        count);
    }
    return OC_OK;
}
