// A triangle's circumcentre is near the medial axis, and is exact where the region is many sides wide. Where it is
// narrower, the node is moved until its disc touches the sides themselves, not just their ends.
#include "beads/region/skeleton.h"

#include "geometry/flips.h"

static const double SHORTEST_SIDE = 0.5, LONGEST_SIDE = 2; // bead widths
// A circumcentre misses the axis by side² / (16 radius), so from this many sides on by a fortieth of one.
static const double ROUGH_SIDES = 2.5;
// Of the angle between spokes. Sides that open by less than 45 degrees are a strip, as in Kuipers et al.
static const double STRIP_COSINE = -0.7071;
static const double UNSEEN_DIP = 0.2;    // bead widths by which the radius may fall between two nodes
static const double BLUNT_RADIUS = 0.04; // bead widths
static const double BLUNT_STEP = 0.15;   // radians
enum { ATTEMPTS = 4, NEWTON_STEPS = 2 };

static void find_borders(Arena *arena, Skeleton *skeleton) {
    const Triangulation *mesh = &skeleton->mesh;
    for (int v = 0; v < mesh->point_count; v++) {
        Vec3 along = vec_unit(vec_sub(mesh->points[mesh->next[v]], mesh->points[v]));
        skeleton->normals[v] = (Vec3){-along.y, along.x, 0};
        skeleton->previous[mesh->next[v]] = v;
        skeleton->border[v] = -1;
    }
    skeleton->is_hole = NEW(arena, bool, mesh->point_count);
    for (int first = 0; first < mesh->point_count; first++) {
        if (skeleton->border[first] >= 0) continue;
        double area = 0;
        for (int v = first; skeleton->border[v] < 0; v = mesh->next[v]) {
            skeleton->border[v] = skeleton->border_count;
            area += flat_turn(mesh->points[first], mesh->points[v], mesh->points[mesh->next[v]]);
        }
        skeleton->is_hole[skeleton->border_count++] = area < 0;
    }
}

static SpokeFoot nearest_foot(const Skeleton *skeleton, int corner, Vec3 p) {
    const Triangulation *mesh = &skeleton->mesh;
    int v = mesh->corners[corner];
    SpokeFoot foot = {mesh->points[v], 0};
    double nearest = flat_distance_squared(p, foot.at);
    for (int side = -1; side <= 1; side += 2) {
        Vec3 end = mesh->points[side < 0 ? skeleton->previous[v] : mesh->next[v]];
        // A side that faces away is the far side of a slit.
        if (side * flat_turn(mesh->points[v], end, p) <= 0) continue;
        Vec3 at = vec_mix(mesh->points[v], end, flat_nearest_on_segment(p, mesh->points[v], end));
        if (flat_distance_squared(p, at) < nearest)
            nearest = flat_distance_squared(p, at), foot = (SpokeFoot){at, side};
    }
    return foot;
}

// Returns the radius at which a disc that grows from `foot` along `normal` touches the side that starts at point v.
static double touching_radius(const Skeleton *skeleton, Vec3 foot, Vec3 normal, int v) {
    Vec3 a = vec_sub(skeleton->mesh.points[v], foot), b = vec_sub(skeleton->mesh.points[skeleton->mesh.next[v]], foot);
    Vec3 facing = skeleton->normals[v];
    double opening = 1 - vec_dot(normal, facing), radius = INFINITY;
    if (opening > 1e-9 && vec_dot(a, facing) < 0) {
        double to_line = -vec_dot(a, facing) / opening;
        double along = vec_dot(vec_sub(vec_scale(normal, to_line), a), vec_sub(b, a));
        if (along >= 0 && along <= flat_distance_squared(a, b)) return to_line;
    }
    if (vec_dot(a, normal) > 0) radius = vec_dot(a, a) / (2 * vec_dot(a, normal));
    if (vec_dot(b, normal) > 0) radius = min(radius, vec_dot(b, b) / (2 * vec_dot(b, normal)));
    return radius;
}

static Vec3 circumcentre(Vec3 a, Vec3 b, Vec3 c) {
    Vec3 u = vec_sub(b, a), v = vec_sub(c, a);
    double twice = 2 * max(flat_turn(a, b, c), 1e-18), uu = vec_dot(u, u), vv = vec_dot(v, v);
    return (Vec3){a.x + (v.y * uu - u.y * vv) / twice, a.y + (u.x * vv - v.x * uu) / twice, 0};
}

// A circumcentre lies beyond its triangle's blunt corner, on the way to the next one. That way leads out of the region
// only through a side that was too short to be divided, and only by edges that are shorter still.
static bool circumcentre_is_outside(const Triangulation *mesh, int node, double shortest_side) {
    for (int i = 0; i < 3; i++) {
        int e = 3 * node + i;
        Vec3 a = mesh->points[mesh->corners[e]], b = mesh->points[mesh->corners[next_corner(e)]];
        Vec3 apex = mesh->points[mesh->corners[next_corner(next_corner(e))]];
        if (vec_dot(vec_sub(a, apex), vec_sub(b, apex)) >= -1e-12) continue;
        if (mesh->twins[e] < 0) return true;
        if (flat_distance_squared(a, b) > square(shortest_side)) return false;
        node = mesh->twins[e] / 3, i = -1;
        shortest_side *= 0.999; // so that the walk ends, whatever rounding has done
    }
    return false;
}

// For a triangle whose edge `base` is a side of the region.
static void place_over_side(Skeleton *skeleton, int base, Vec3 centre) {
    const Triangulation *mesh = &skeleton->mesh;
    int end = next_corner(base), apex = next_corner(end), a = mesh->corners[base], far = mesh->corners[apex];
    Vec3 foot = vec_mix(mesh->points[a], mesh->points[mesh->next[a]], 0.5), normal = skeleton->normals[a];
    double radius = min(touching_radius(skeleton, foot, normal, far),
                        touching_radius(skeleton, foot, normal, skeleton->previous[far]));
    double side = 2 * flat_distance(foot, mesh->points[a]), height = max(vec_dot(vec_sub(centre, foot), normal), 0);
    radius = min(radius, height + (radius > ROUGH_SIDES * side ? 0 : side / 2));
    skeleton->nodes[base / 3].at = vec_add(foot, vec_scale(normal, radius));
    skeleton->feet[base] = (SpokeFoot){foot, 1};
    skeleton->feet[end] = (SpokeFoot){foot, -1};
    skeleton->feet[apex] = nearest_foot(skeleton, apex, skeleton->nodes[base / 3].at);
}

// Where the axis forks, Newton's method makes the three spokes equally long.
static void place_at_fork(Skeleton *skeleton, int first, Vec3 centre, double longest_step) {
    for (int step = 0;; step++) {
        Vec3 directions[3];
        double lengths[3];
        for (int i = 0; i < 3; i++) {
            skeleton->feet[first + i] = nearest_foot(skeleton, first + i, centre);
            lengths[i] = flat_distance(centre, skeleton->feet[first + i].at);
            directions[i] = vec_unit(vec_sub(centre, skeleton->feet[first + i].at));
        }
        Vec3 u = vec_sub(directions[0], directions[1]), v = vec_sub(directions[0], directions[2]);
        double turn = u.x * v.y - u.y * v.x, du = lengths[1] - lengths[0], dv = lengths[2] - lengths[0];
        Vec3 shift = {du * v.y - dv * u.y, dv * u.x - du * v.x, 0};
        if (step == NEWTON_STEPS || !(vec_length(shift) < fabs(turn) * min(longest_step, lengths[0] / 2))) break;
        centre = vec_add(centre, vec_scale(shift, 1 / turn));
    }
    skeleton->nodes[first / 3].at = centre;
}

static void place_node(Skeleton *skeleton, int node, double width) {
    const Triangulation *mesh = &skeleton->mesh;
    int first = 3 * node, base = -1;
    const Vec3 p[] = {mesh->points[mesh->corners[first]], mesh->points[mesh->corners[first + 1]],
                      mesh->points[mesh->corners[first + 2]]};
    double shortest = INFINITY;
    for (int i = 0; i < 3; i++)
        if (mesh->twins[first + i] < 0 && flat_distance_squared(p[i], p[(i + 1) % 3]) < shortest)
            shortest = flat_distance_squared(p[i], p[(i + 1) % 3]), base = first + i;
    Vec3 centre = circumcentre_is_outside(mesh, node, SHORTEST_SIDE * width)
                      ? vec_scale(vec_add(p[0], vec_add(p[1], p[2])), 1.0 / 3)
                      : circumcentre(p[0], p[1], p[2]);
    if (base >= 0)
        place_over_side(skeleton, base, centre);
    else
        place_at_fork(skeleton, first, centre, width / 2);

    SkeletonNode *placed = &skeleton->nodes[node];
    Vec3 spokes[3];
    for (int i = 0; i < 3; i++) {
        spokes[i] = vec_sub(placed->at, skeleton->feet[first + i].at);
        double length = vec_length(spokes[i]);
        placed->radius += length / 3;
        if (length > 0) spokes[i] = vec_scale(spokes[i], 1 / length);
    }
    bool surrounded = true;
    double widest = 1;
    for (int i = 0; i < 3; i++) {
        widest = min(widest, vec_dot(spokes[i], spokes[(i + 1) % 3]));
        surrounded &= vec_cross(spokes[i], spokes[(i + 1) % 3]).z > 1e-9;
    }
    placed->slope = surrounded ? 0 : sqrt(clamp((1 + widest) / 2, 0, 1));
    placed->steep = widest > STRIP_COSINE && !surrounded;
}

static Vec3 uphill(const Skeleton *skeleton, int node) {
    Vec3 sum = vec_add(spoke_direction(skeleton, 3 * node), spoke_direction(skeleton, 3 * node + 1));
    return vec_unit(vec_add(sum, spoke_direction(skeleton, 3 * node + 2)));
}

// The summit of a square lies on an edge, between two nodes that each see only one corner.
static void find_hidden_summits(Skeleton *skeleton) {
    for (int e = 0; e < 3 * skeleton->mesh.triangle_count; e++) {
        int node = e / 3, other = node_across(skeleton, e);
        if (other < node || !skeleton->nodes[node].steep || !skeleton->nodes[other].steep) continue;
        if (vec_dot(uphill(skeleton, node), uphill(skeleton, other)) > STRIP_COSINE) continue;
        SkeletonNode *higher =
            &skeleton->nodes[skeleton->nodes[node].radius > skeleton->nodes[other].radius ? node : other];
        higher->steep = false, higher->slope = 0;
    }
}

// Simplified outlines can cross where they ran close. If that is too tangled, they are kept closer to what was drawn.
static Triangulation triangulate_region(Arena *arena, const Polygons *region, double width, double tolerance) {
    Triangulation mesh = {0};
    for (int attempt = 0; attempt < ATTEMPTS; attempt++, tolerance /= 4) {
        Polygons simple = polygons_simplified(arena, region, tolerance);
        if (attempt > 0) simple = polygons_offset(arena, &simple, -tolerance, 0);
        if (triangulate(arena, &simple, SHORTEST_SIDE * width, LONGEST_SIDE * width, &mesh)) break;
    }
    return mesh;
}

static Skeleton skeleton_of(Arena *arena, Triangulation mesh, double width) {
    Skeleton skeleton = {.mesh = mesh,
                         .nodes = NEW(arena, SkeletonNode, mesh.triangle_count),
                         .feet = NEW(arena, SpokeFoot, 3 * mesh.triangle_count),
                         .previous = NEW(arena, int, mesh.point_count),
                         .normals = NEW(arena, Vec3, mesh.point_count),
                         .border = NEW(arena, int, mesh.point_count)};
    find_borders(arena, &skeleton);
    for (int node = 0; node < mesh.triangle_count; node++) place_node(&skeleton, node, width);
    find_hidden_summits(&skeleton);
    return skeleton;
}

// Returns the radians by which the boundary turns at a point, positive at an inner corner.
static double inner_turn(const Skeleton *skeleton, int v) {
    Vec3 before = skeleton->normals[skeleton->previous[v]], after = skeleton->normals[v];
    return atan2(vec_cross(after, before).z, vec_dot(before, after));
}

// Between two inner corners, as where two discs overlap, the axis has no node however long it is and however narrow
// the area gets. Returns for each point whether it is such a corner, or NULL if none is.
static bool *find_unseen_necks(Arena *arena, const Skeleton *skeleton, double width) {
    const Triangulation *mesh = &skeleton->mesh;
    bool *is_neck = NULL;
    for (int e = 0; e < 3 * mesh->triangle_count; e++) {
        if (mesh->twins[e] < 0) continue;
        const SkeletonNode *a = &skeleton->nodes[e / 3], *b = &skeleton->nodes[node_across(skeleton, e)];
        int v = mesh->corners[e], other = mesh->corners[next_corner(e)];
        double halfway = flat_distance(vec_mix(a->at, b->at, 0.5), mesh->points[v]);
        if ((a->radius + b->radius) / 2 - halfway < UNSEEN_DIP * width) continue;
        if (min(inner_turn(skeleton, v), inner_turn(skeleton, other)) < BLUNT_STEP / 10) continue;
        if (!is_neck) is_neck = NEW(arena, bool, mesh->point_count);
        is_neck[v] = true;
    }
    return is_neck;
}

// Puts a tiny arc around each of those corners. Every side of it then gets a node.
static Polygons with_blunt_necks(Arena *arena, const Skeleton *skeleton, const bool *is_neck, double width) {
    const Triangulation *mesh = &skeleton->mesh;
    Polygons borders = {0};
    for (int first = 0; first < mesh->point_count; first++) {
        if (skeleton->border[first] < borders.count) continue;
        Points points = {0};
        for (int v = first; v != first || !points.count; v = mesh->next[v]) {
            Vec3 from = skeleton->normals[skeleton->previous[v]];
            double turn = is_neck[v] ? inner_turn(skeleton, v) : 0;
            int steps = (int)ceil(turn / BLUNT_STEP);
            if (!steps) PUSH(arena, points, mesh->points[v]);
            for (int i = 0; steps && i <= steps; i++) {
                double angle = atan2(from.y, from.x) - turn * i / steps;
                PUSH(arena, points,
                     vec_add(mesh->points[v], vec_scale((Vec3){cos(angle), sin(angle), 0}, BLUNT_RADIUS * width)));
            }
        }
        PUSH(arena, borders, (Polygon){points.at, points.count});
    }
    return borders;
}

Skeleton skeleton_new(Arena *arena, const Polygons *region, double width, double tolerance) {
    Skeleton skeleton = skeleton_of(arena, triangulate_region(arena, region, width, tolerance), width);
    const bool *is_neck = find_unseen_necks(arena, &skeleton, width);
    if (!is_neck) return skeleton;
    Polygons blunt = with_blunt_necks(arena, &skeleton, is_neck, width);
    Triangulation mesh;
    bool is_untangled = triangulate(arena, &blunt, SHORTEST_SIDE * width, LONGEST_SIDE * width, &mesh);
    return is_untangled ? skeleton_of(arena, mesh, width) : skeleton;
}

// Where a strip turns a corner, its axis curves around the inner one. A bead keeps the outer corner sharp by staying
// halfway between the inner corner and each outer side instead.
Vec3 skeleton_middle(const Skeleton *skeleton, int node, double *width) {
    const SkeletonNode *on_axis = &skeleton->nodes[node];
    const SpokeFoot *feet = &skeleton->feet[3 * node];
    *width = 2 * on_axis->radius;
    if ((feet[0].side == 0) + (feet[1].side == 0) + (feet[2].side == 0) != 1) return on_axis->at;
    int inner = feet[0].side == 0 ? 0 : feet[1].side == 0 ? 1 : 2;
    Vec3 normals[2];
    double widths[2], shifts[2];
    for (int i = 0; i < 2; i++) {
        int outer = (inner + 1 + i) % 3;
        normals[i] = spoke_direction(skeleton, 3 * node + outer);
        widths[i] = max(vec_dot(vec_sub(feet[inner].at, feet[outer].at), normals[i]), 1.4 * on_axis->radius);
        shifts[i] = widths[i] / 2 - flat_distance(on_axis->at, feet[outer].at);
    }
    double cosine = vec_dot(normals[0], normals[1]);
    if (cosine < STRIP_COSINE) return on_axis->at;
    *width = (widths[0] + widths[1]) / 2;
    return vec_add(on_axis->at, vec_scale(vec_add(normals[0], normals[1]), (shifts[0] + shifts[1]) / 2 / (1 + cosine)));
}
