// Rims are followed edge by edge. The hull is never built: the model is let roll until it lies on a face.
#include "place/rests.h"

#include "base/heap.h"
#include "base/sets.h"

static const double SAME_COSINE = 1 - 1e-9;
enum { MAX_RIMS = 12, MAX_FACES = 24, DROPS = 200, MAX_ROLLS = 60 };

// A rim's area vector is square to its plane. The triangles of a part are wound alike, so its edges run one way.
static void add_rim_planes(Arena *arena, Arena *scratch, const Mesh *mesh, Points *ups) {
    int *rims = sets_new(scratch, mesh->vertex_count);
    for (int c = 0; c < 3 * mesh->triangle_count; c++)
        if (mesh->across[c] < 0) sets_join(rims, mesh->corners[c], mesh->corners[next_corner(c)]);
    Vec3 *areas = NEW(scratch, Vec3, mesh->vertex_count);
    for (int c = 0; c < 3 * mesh->triangle_count; c++) {
        if (mesh->across[c] >= 0) continue;
        int rim = sets_find(rims, mesh->corners[c]);
        Vec3 from = vec_sub(corner_point(mesh, c), mesh->vertices[rim]);
        areas[rim] =
            vec_add(areas[rim], vec_cross(from, vec_sub(corner_point(mesh, next_corner(c)), mesh->vertices[rim])));
    }
    Heap largest = {0};
    for (int v = 0; v < mesh->vertex_count; v++)
        if (vec_length(areas[v]) > 0) heap_push(scratch, &largest, -vec_length(areas[v]), v);
    for (int i = 0; i < MAX_RIMS && largest.count; i++) {
        Vec3 normal = vec_unit(areas[heap_pop(&largest).item]);
        PUSH(arena, *ups, normal);
        PUSH(arena, *ups, vec_scale(normal, -1));
    }
}

// The points that touch the bed, seen from the centre of mass.
typedef struct {
    Vec3 at[3];
    int count;
} Touch;

static Vec3 flattened(Vec3 p, Vec3 up) { return vec_sub(p, vec_scale(up, vec_dot(p, up))); }

// Returns the level step from the centre of mass to the nearest part of what touches, and lets go of the points that
// lift as the model tips over that part. The step is zero when the model is at rest.
static Vec3 find_pivot(Touch *touch, Vec3 up) {
    Vec3 pivot = flattened(touch->at[0], up);
    Touch kept = {{touch->at[0]}, 1};
    int turning = 0;
    for (int i = 0; i < touch->count && touch->count > 1; i++) {
        Vec3 from = touch->at[i], to = touch->at[(i + 1) % touch->count];
        Vec3 a = flattened(from, up), b = flattened(to, up), edge = vec_sub(b, a);
        turning += vec_dot(vec_cross(a, b), up) > 0 ? 1 : -1;
        double along = clamp(-vec_dot(a, edge) / max(vec_dot(edge, edge), 1e-18), 0, 1);
        if (vec_length(vec_mix(a, b, along)) >= vec_length(pivot)) continue;
        pivot = vec_mix(a, b, along);
        kept = (Touch){{along < 1 ? from : to, to}, along > 0 && along < 1 ? 2 : 1};
    }
    if (turning == 3 || turning == -3) return (Vec3){0, 0, 0};
    *touch = kept;
    return pivot;
}

// Tips the model over its pivot until the next point lands, again and again. Returns the way up at the end.
static Vec3 roll_to_rest(const Survey *survey, Vec3 up) {
    const Points *points = &survey->extremes;
    Touch touch = {{vec_sub(points->at[0], survey->centre)}, 1};
    for (int i = 1; i < points->count; i++)
        if (vec_dot(vec_sub(points->at[i], survey->centre), up) < vec_dot(touch.at[0], up))
            touch.at[0] = vec_sub(points->at[i], survey->centre);
    for (int roll = 0; roll < MAX_ROLLS; roll++) {
        Vec3 falling = vec_unit(vec_scale(find_pivot(&touch, up), -1)), landing = touch.at[0];
        double tangent = INFINITY;
        for (int i = 0; i < points->count; i++) {
            Vec3 p = vec_sub(points->at[i], survey->centre), step = vec_sub(p, touch.at[0]);
            double ahead = vec_dot(step, falling);
            if (ahead <= 1e-6 || vec_dot(step, up) >= tangent * ahead) continue;
            tangent = vec_dot(step, up) / ahead;
            landing = p;
        }
        if (tangent == INFINITY || touch.count == 3) break;
        up = vec_unit(vec_sub(up, vec_scale(falling, tangent)));
        touch.at[touch.count++] = landing;
    }
    return up;
}

static void add_hull_faces(Arena *arena, Arena *scratch, const Survey *survey, Points *ups) {
    Vec3 *faces = NEW(scratch, Vec3, DROPS);
    Keyed *often = NEW(scratch, Keyed, DROPS);
    int count = 0;
    for (int drop = 0; drop < DROPS && survey->extremes.count; drop++) {
        faces[count] = roll_to_rest(survey, sphere_direction(drop, DROPS));
        int face = 0;
        while (face < count && vec_dot(faces[face], faces[count]) < SAME_COSINE) face++;
        often[face] = (Keyed){often[face].key - 1, face};
        count = max_int(count, face + 1);
    }
    keyed_sort(often, count);
    for (int i = 0; i < min_int(count, MAX_FACES); i++) PUSH(arena, *ups, faces[often[i].item]);
}

Points resting_ups(const Task *task, const Mesh *mesh, const Survey *survey) {
    static const Vec3 AXES[] = {{0, 0, 1}, {0, 0, -1}, {0, 1, 0}, {0, -1, 0}, {1, 0, 0}, {-1, 0, 0}};
    Points ups = {0};
    for (int i = 0; i < COUNT_OF(AXES); i++) PUSH(task->arena, ups, AXES[i]);
    Arena *scratch = arena_child(task->arena);
    add_rim_planes(task->arena, scratch, mesh, &ups);
    add_hull_faces(task->arena, scratch, survey, &ups);
    arena_free(scratch);
    return ups;
}
