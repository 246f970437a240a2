// Lawson's flips.
#include "geometry/flips.h"

// Of the circle test's terms: far more than their rounding, so points on one circle are not flipped to and fro.
static const double CIRCLE_MARGIN = 1e-11;

static void set_edge(FlipMesh *mesh, int e, FlipEdge edge) {
    mesh->edges.at[e] = edge;
    mesh->leaving.at[edge.from] = e;
    if (edge.twin >= 0) mesh->edges.at[edge.twin].twin = e;
}

static int add_vertex(FlipMesh *mesh, Vec3 p) {
    PUSH(mesh->arena, mesh->points, p);
    PUSH(mesh->arena, mesh->leaving, 0);
    return mesh->points.count - 1;
}

static int add_triangle(FlipMesh *mesh) {
    RESERVE(mesh->arena, mesh->edges, mesh->edges.count + 3L);
    mesh->edges.count += 3;
    return mesh->edges.count - 3;
}

FlipMesh flip_mesh_new(Arena *arena, Vec3 a, Vec3 b, Vec3 c) {
    FlipMesh mesh = {.arena = arena};
    const Vec3 corners[] = {a, b, c};
    add_triangle(&mesh);
    for (int e = 0; e < 3; e++) set_edge(&mesh, e, (FlipEdge){add_vertex(&mesh, corners[e]), -1, 0});
    return mesh;
}

// Afterwards the two far edges of the twin's triangle lie at `edge` and after the twin, facing the near apex.
void flip_edge(FlipMesh *mesh, int edge) {
    int twin = mesh->edges.at[edge].twin;
    int before = next_corner(next_corner(edge)), twin_after = next_corner(twin), twin_before = next_corner(twin_after);
    FlipEdge near = mesh->edges.at[before], far = mesh->edges.at[twin_before];
    int kept = mesh->edges.at[twin_after].from;
    set_edge(mesh, edge, far);
    set_edge(mesh, twin, near);
    set_edge(mesh, before, (FlipEdge){near.from, twin_before, 0});
    set_edge(mesh, twin_before, (FlipEdge){far.from, before, 0});
    mesh->leaving.at[kept] = twin_after;
    mesh->leaving.at[mesh->edges.at[next_corner(edge)].from] = next_corner(edge);
}

static bool should_flip(const FlipMesh *mesh, int e) {
    FlipEdge edge = mesh->edges.at[e];
    if (edge.twin < 0 || edge.sides) return false;
    Vec3 d = flip_start(mesh, next_corner(next_corner(edge.twin)));
    Vec3 a = vec_sub(flip_start(mesh, e), d), b = vec_sub(flip_start(mesh, next_corner(e)), d);
    Vec3 c = vec_sub(flip_start(mesh, next_corner(next_corner(e))), d);
    double aa = a.x * a.x + a.y * a.y, bb = b.x * b.x + b.y * b.y, cc = c.x * c.x + c.y * c.y;
    double within = aa * (b.x * c.y - b.y * c.x) + bb * (c.x * a.y - c.y * a.x) + cc * (a.x * b.y - a.y * b.x);
    return within > CIRCLE_MARGIN * (aa * bb + bb * cc + cc * aa);
}

static void suspect(FlipMesh *mesh, int edge) { PUSH(mesh->arena, mesh->suspects, edge); }

static void flip_and_suspect(FlipMesh *mesh, int edge) {
    int twin = mesh->edges.at[edge].twin;
    flip_edge(mesh, edge);
    suspect(mesh, edge);
    suspect(mesh, next_corner(twin));
}

// The suspects all face the newest vertex.
static void restore(FlipMesh *mesh) {
    while (mesh->suspects.count > 0) {
        int edge = mesh->suspects.at[--mesh->suspects.count];
        if (should_flip(mesh, edge)) flip_and_suspect(mesh, edge);
    }
}

int flip_insert(FlipMesh *mesh, int edge, Vec3 p, bool on_edge) {
    int vertex = add_vertex(mesh, p), after = next_corner(edge), before = next_corner(after);
    FlipEdge ab = mesh->edges.at[edge], bc = mesh->edges.at[after], ca = mesh->edges.at[before];
    int second = add_triangle(mesh), third = add_triangle(mesh);
    set_edge(mesh, second, bc);
    set_edge(mesh, third, ca);
    set_edge(mesh, second + 2, (FlipEdge){vertex, -1, 0});
    set_edge(mesh, third + 2, (FlipEdge){vertex, -1, 0});
    set_edge(mesh, before, (FlipEdge){vertex, -1, 0});
    set_edge(mesh, after, (FlipEdge){bc.from, second + 2, 0});
    set_edge(mesh, second + 1, (FlipEdge){ca.from, third + 2, 0});
    set_edge(mesh, third + 1, (FlipEdge){ab.from, before, 0});
    suspect(mesh, second);
    suspect(mesh, third);
    if (on_edge)
        flip_and_suspect(mesh, edge);
    else
        suspect(mesh, edge);
    restore(mesh);
    return vertex;
}

void flip_divide(FlipMesh *mesh, int edge, Vec3 p) {
    int vertex = add_vertex(mesh, p), after = next_corner(edge), before = next_corner(after);
    int added = add_triangle(mesh);
    set_edge(mesh, added, (FlipEdge){vertex, -1, 0});
    set_edge(mesh, added + 1, mesh->edges.at[after]);
    set_edge(mesh, added + 2, (FlipEdge){mesh->edges.at[before].from, -1, 0});
    set_edge(mesh, after, (FlipEdge){vertex, added + 2, 0});
    suspect(mesh, before);
    suspect(mesh, added + 1);
    restore(mesh);
}

void flip_all(FlipMesh *mesh) {
    for (int e = 0; e < mesh->edges.count; e++) {
        if (mesh->edges.at[e].twin > e) suspect(mesh, e);
        while (mesh->suspects.count > 0) {
            int edge = mesh->suspects.at[--mesh->suspects.count], twin = mesh->edges.at[edge].twin;
            if (!should_flip(mesh, edge)) continue;
            flip_and_suspect(mesh, edge);
            suspect(mesh, twin);
            suspect(mesh, next_corner(edge));
        }
    }
}
