// Points are inserted one by one with Lawson's flips, and the sides are forced in by Sloan's (1993). Until then all
// coordinates are whole numbers, small enough that a turn's sign is exact.
#include "geometry/delaunay.h"

#include "geometry/flips.h"

static const double FINEST_UNIT = 1e-4; // mm
static const double MAX_UNITS = 1e7;    // across the polygons: products then fit a double's 53 bits
enum { MAX_DETOURS = 12 };

// Returns the vertex at p, new or old. The search starts at vertex `near`.
static int insert_point(FlipMesh *mesh, Vec3 p, int near) {
    int first = mesh->leaving.at[near] / 3 * 3, on_edge = -1;
    // The edge that is tried first varies, so the walk cannot go round in a circle for ever.
    for (unsigned i = 0, dice = 0; i < 3;) {
        int e = first + (int)((i + (dice >> 16)) % 3);
        double side = flat_turn(flip_start(mesh, e), flip_start(mesh, next_corner(e)), p);
        if (side < 0) {
            first = mesh->edges.at[e].twin / 3 * 3, on_edge = -1, i = 0, dice = dice * 1664525 + 1013904223;
            continue;
        }
        if (side == 0) on_edge = e;
        i++;
    }
    for (int e = first; e < first + 3; e++)
        if (flat_distance_squared(flip_start(mesh, e), p) == 0) return mesh->edges.at[e].from;
    return flip_insert(mesh, on_edge >= 0 ? on_edge : first, p, on_edge >= 0);
}

// Going from coarse to fine keeps the flips few, and each point near one that is already there.
static int *insert_polygon(FlipMesh *mesh, const Polygon *polygon, Vec3 origin, double unit) {
    int *vertices = NEW(mesh->arena, int, polygon->count), widest = 1;
    while (widest < polygon->count) widest *= 2;
    for (int stride = widest; stride >= 1; stride /= 2)
        for (int i = stride == widest ? 0 : stride; i < polygon->count; i += 2 * stride) {
            Vec3 p = vec_sub(polygon->points[i], origin);
            int near = i ? vertices[i - stride] : mesh->points.count - 1;
            vertices[i] = insert_point(mesh, (Vec3){round(p.x / unit), round(p.y / unit), 0}, near);
        }
    return vertices;
}

static int next_around(const FlipMesh *mesh, int e) { return mesh->edges.at[next_corner(next_corner(e))].twin; }

// One of the two must not be a corner of the frame, since the edges around those do not close.
static int find_edge(const FlipMesh *mesh, int a, int b) {
    int pivot = max_int(a, b), e = mesh->leaving.at[pivot];
    while (mesh->edges.at[next_corner(e)].from != min_int(a, b)) e = next_around(mesh, e);
    return pivot == a ? e : mesh->edges.at[e].twin;
}

// Lists the ends of the edges that the line from a toward b crosses, and returns the first vertex that it meets. If a
// side is in the way, sets `blocked` and returns that side's nearer end.
static int list_crossings(const FlipMesh *mesh, int a, int b, IntList *crossed, bool *blocked) {
    Vec3 from = mesh->points.at[a], to = mesh->points.at[b];
    int e = mesh->leaving.at[a];
    for (;; e = next_around(mesh, e)) {
        Vec3 right = flip_start(mesh, next_corner(e)), left = flip_start(mesh, next_corner(next_corner(e)));
        double side = flat_turn(from, to, right);
        if (side == 0 && vec_dot(vec_sub(right, from), vec_sub(to, from)) > 0)
            return mesh->edges.at[next_corner(e)].from;
        if (side < 0 && flat_turn(from, to, left) > 0) break;
    }
    for (e = next_corner(e);;) {
        int right = mesh->edges.at[e].from, left = mesh->edges.at[next_corner(e)].from;
        if (mesh->edges.at[e].sides) {
            *blocked = true;
            double balance = flat_turn(from, to, mesh->points.at[right]) + flat_turn(from, to, mesh->points.at[left]);
            return balance > 0 ? right : left;
        }
        PUSH(mesh->arena, *crossed, right);
        PUSH(mesh->arena, *crossed, left);
        int ahead = next_corner(mesh->edges.at[e].twin), behind = next_corner(ahead);
        double side = flat_turn(from, to, flip_start(mesh, behind));
        if (side == 0) return mesh->edges.at[behind].from;
        e = side > 0 ? ahead : behind;
    }
}

static void clear_crossings(FlipMesh *mesh, int a, int b, IntList *crossed) {
    const Vec3 *p = mesh->points.at;
    for (int i = 0; i < crossed->count; i += 2) {
        int u = crossed->at[i], v = crossed->at[i + 1], e = find_edge(mesh, u, v);
        int c = mesh->edges.at[next_corner(next_corner(e))].from;
        int d = mesh->edges.at[next_corner(next_corner(mesh->edges.at[e].twin))].from;
        if (flat_turn(p[c], p[d], p[u]) * flat_turn(p[c], p[d], p[v]) < 0) {
            flip_edge(mesh, e);
            if (flat_turn(p[a], p[b], p[c]) * flat_turn(p[a], p[b], p[d]) >= 0) continue;
            u = c, v = d;
        }
        PUSH(mesh->arena, *crossed, u);
        PUSH(mesh->arena, *crossed, v);
    }
}

// A side that would cross another is bent so that it only touches it.
static bool force_side(FlipMesh *mesh, int a, int b, IntList *crossed) {
    int goals[MAX_DETOURS + 1] = {b}, depth = 0, detours = 0;
    while (depth >= 0) {
        if (a == goals[depth]) {
            depth--;
            continue;
        }
        bool blocked = false;
        crossed->count = 0;
        int met = list_crossings(mesh, a, goals[depth], crossed, &blocked);
        if (blocked) {
            if (++detours > MAX_DETOURS) return false;
            goals[++depth] = met;
            continue;
        }
        clear_crossings(mesh, a, met, crossed);
        FlipEdge *edge = &mesh->edges.at[find_edge(mesh, a, met)];
        mesh->edges.at[edge->twin].sides = ++edge->sides;
        a = met;
    }
    return true;
}

// Returns the triangles that lie behind an odd number of sides, with the mesh cut open along all sides.
static FlipMesh keep_inside(const FlipMesh *mesh) {
    enum { UNSEEN, OUTSIDE, INSIDE };
    int count = mesh->edges.count / 3, *state = NEW(mesh->arena, int, count), *queue = NEW(mesh->arena, int, count);
    int *kept_as = NEW(mesh->arena, int, count), kept = 0;
    queue[0] = mesh->leaving.at[0] / 3, state[queue[0]] = OUTSIDE;
    for (int i = 0, end = 1; i < end; i++)
        for (int t = queue[i], e = 3 * t; e < 3 * t + 3; e++) {
            FlipEdge edge = mesh->edges.at[e];
            if (edge.twin < 0 || state[edge.twin / 3] != UNSEEN) continue;
            state[edge.twin / 3] = edge.sides % 2 ? OUTSIDE + INSIDE - state[t] : state[t];
            queue[end++] = edge.twin / 3;
        }
    for (int t = 0; t < count; t++) kept_as[t] = state[t] == INSIDE ? kept++ : -1;
    FlipMesh inside = *mesh;
    inside.edges = (FlipEdges){0};
    for (int e = 0; e < mesh->edges.count; e++) {
        FlipEdge edge = mesh->edges.at[e];
        if (state[e / 3] != INSIDE) continue;
        PUSH(mesh->arena, inside.edges,
             (FlipEdge){edge.from, edge.sides ? -1 : 3 * kept_as[edge.twin / 3] + edge.twin % 3, 0});
    }
    return inside;
}

static void divide_sides(FlipMesh *mesh, double shortest, double longest) {
    // A flip can move a side to an edge that the pass has already seen.
    for (int before = -1; before != mesh->edges.count;) {
        before = mesh->edges.count;
        for (int e = 0; e < mesh->edges.count; e++) {
            if (mesh->edges.at[e].twin >= 0) continue;
            Vec3 a = flip_start(mesh, e), b = flip_start(mesh, next_corner(e));
            double length_squared = flat_distance_squared(a, b);
            if (length_squared <= square(shortest)) continue;
            Vec3 apex = flip_start(mesh, next_corner(next_corner(e)));
            if (length_squared > square(longest)) {
                double pieces = ceil(sqrt(length_squared) / longest);
                flip_divide(mesh, e, vec_mix(a, b, floor(pieces / 2) / pieces));
            } else if (length_squared > flat_distance_squared(apex, vec_mix(a, b, 0.5)) &&
                       vec_dot(vec_sub(apex, a), vec_sub(b, a)) > 0 && vec_dot(vec_sub(apex, b), vec_sub(a, b)) > 0) {
                flip_divide(mesh, e, vec_mix(a, b, 0.5));
            }
        }
    }
}

static Triangulation number_wedges(Arena *arena, const FlipMesh *mesh, Vec3 origin, double unit) {
    int count = mesh->edges.count, sides = 0;
    for (int e = 0; e < count; e++) sides += mesh->edges.at[e].twin < 0;
    Triangulation result = {NEW(arena, Vec3, sides), NEW(arena, int, sides), 0,
                            NEW(arena, int, count),  NEW(arena, int, count), count / 3};
    for (int e = 0; e < count; e++) {
        result.twins[e] = mesh->edges.at[e].twin;
        if (result.twins[e] >= 0) continue;
        for (int around = e; around >= 0; around = next_around(mesh, around))
            result.corners[around] = result.point_count;
        result.points[result.point_count++] = vec_add(origin, vec_scale(flip_start(mesh, e), unit));
    }
    for (int e = 0; e < count; e++)
        if (result.twins[e] < 0) result.next[result.corners[e]] = result.corners[next_corner(e)];
    return result;
}

bool triangulate(Arena *arena, const Polygons *polygons, double shortest, double longest, Triangulation *result) {
    Box box = box_empty();
    for (int i = 0; i < polygons->count; i++) box = box_join(box, polygon_box(&polygons->at[i]));
    *result = (Triangulation){0};
    if (box.lo.x > box.hi.x) return true;
    double size = max(box_size(box).x, box_size(box).y), unit = max(FINEST_UNIT, size / MAX_UNITS);
    double span = ceil(size / unit) + 1;
    Vec3 origin = {box.lo.x, box.lo.y, 0};
    FlipMesh mesh =
        flip_mesh_new(arena, (Vec3){-span, -span, 0}, (Vec3){5 * span, -span, 0}, (Vec3){-span, 5 * span, 0});

    int **vertices = NEW(arena, int *, polygons->count);
    for (int i = 0; i < polygons->count; i++) vertices[i] = insert_polygon(&mesh, &polygons->at[i], origin, unit);
    IntList crossed = {0};
    for (int i = 0; i < polygons->count; i++)
        for (int k = 0, count = polygons->at[i].count; k < count; k++)
            if (!force_side(&mesh, vertices[i][k], vertices[i][(k + 1) % count], &crossed)) return false;

    FlipMesh inside = keep_inside(&mesh);
    flip_all(&inside);
    divide_sides(&inside, shortest / unit, longest / unit);
    *result = number_wedges(arena, &inside, origin, unit);
    return true;
}
