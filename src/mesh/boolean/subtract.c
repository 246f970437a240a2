// The even-odd rule is right only where nothing overlaps, so each body is cut by itself, and by tools that lie apart.
#include "mesh/boolean/subtract.h"

#include "base/sets.h"
#include "geometry/rims.h"
#include "mesh/boolean/difference.h"
#include "mesh/repair.h"

// Tools grow by this share of the largest coordinate, a few times the rounding of a file's numbers. Then a face that
// was drawn flush with another cuts through it, and nothing only touches.
static const double GROWTH = 1e-6;
// A rim is a flaw of the export if a square of its length is no more than this share of the surface.
static const double FLAW_SHARE = 0.25;
enum { MAX_NUDGES = 4 };

typedef struct {
    Points vertices;
    IntList corners;
    Box box;
} CutBody;

typedef LIST(CutBody) CutBodies;

static void body_add(Arena *arena, CutBody *body, const CutBody *other) {
    body->box = body->vertices.count ? box_join(body->box, other->box) : other->box;
    for (int c = 0; c < other->corners.count; c++)
        PUSH(arena, body->corners, body->vertices.count + other->corners.at[c]);
    for (int v = 0; v < other->vertices.count; v++) PUSH(arena, body->vertices, other->vertices.at[v]);
}

static Mesh body_mesh(const CutBody *body) {
    return (Mesh){body->vertices.at, body->corners.at, NULL, body->vertices.count, body->corners.count / 3};
}

static CutBodies connected_parts(Arena *arena, const Mesh *mesh) {
    int *sets = mesh_part_sets(arena, mesh), *number = NEW(arena, int, mesh->vertex_count);
    int *owner = NEW(arena, int, mesh->vertex_count), count = mesh->triangle_count;
    RadixItem *triangles = NEW(arena, RadixItem, count);
    for (int t = 0; t < count; t++) triangles[t] = (RadixItem){(uint64_t)sets_find(sets, t), t};
    sort_keyed(triangles, NEW(arena, RadixItem, count), count);
    CutBodies parts = {0};
    for (int i = 0; i < count; i++) {
        if (!i || triangles[i].key != triangles[i - 1].key) PUSH(arena, parts, (CutBody){.box = box_empty()});
        CutBody *part = &parts.at[parts.count - 1];
        for (int k = 0; k < 3; k++) {
            int v = mesh->corners[3 * triangles[i].item + k];
            if (owner[v] != parts.count) {
                owner[v] = parts.count, number[v] = part->vertices.count;
                PUSH(arena, part->vertices, mesh->vertices[v]);
                part->box = box_add(part->box, mesh->vertices[v]);
            }
            PUSH(arena, part->corners, number[v]);
        }
    }
    return parts;
}

// Closes each rim with a fan. Unless `always`, a surface with a real opening is left as it is. Returns if it is closed.
static bool close_rims(const Task *task, CutBody *body, bool always) {
    Mesh mesh = body_mesh(body);
    mesh_connect(task, &mesh);
    const Rims rims = find_rims(task->arena, &mesh);
    const double longest = sqrt(FLAW_SHARE * mesh_area(&mesh));
    for (int r = 0; r < rims.count && !always; r++) {
        double length = 0;
        for (int i = 0; i < rims.at[r].count; i++) length += edge_length(&mesh, rims.at[r].points[i].edge);
        if (length > longest) return false;
    }
    for (int r = 0; r < rims.count; r++) {
        const Rim *rim = &rims.at[r];
        Vec3 sum = {0};
        for (int i = 0; i < rim->count; i++) {
            const int from = rim->points[i].vertex, to = rim->points[(i + 1) % rim->count].vertex;
            const bool runs_forward = body->corners.at[rim->points[i].edge] == from;
            const int fan[] = {runs_forward ? to : from, runs_forward ? from : to, body->vertices.count};
            for (int k = 0; k < 3; k++) PUSH(task->arena, body->corners, fan[k]);
            sum = vec_add(sum, body->vertices.at[from]);
        }
        PUSH(task->arena, body->vertices, vec_scale(sum, 1.0 / rim->count));
    }
    return true;
}

static bool is_wound_inward(const CutBody *body) {
    const Mesh mesh = body_mesh(body);
    double volume = 0;
    for (int t = 0; t < mesh.triangle_count; t++)
        volume += vec_dot(vec_sub(corner_point(&mesh, 3 * t), box_centre(body->box)), triangle_normal(&mesh, t));
    return volume < 0;
}

// Returns the narrowest of the bodies from `first` on that holds the cavity, or NULL.
static CutBody *find_holder(Arena *arena, const CutBodies *bodies, int first, const CutBody *cavity,
                            int64_t *work_left) {
    CutBody *holder = NULL;
    for (int i = first; i < bodies->count && --*work_left >= 0; i++) {
        CutBody *body = &bodies->at[i];
        if (!box_surrounds(&body->box, &cavity->box) || (holder && box_size(holder->box).x < box_size(body->box).x))
            continue;
        if (bodies->count > first + 1) {
            Arena *scratch = arena_child(arena);
            const Mesh mesh = body_mesh(body);
            const RayTree tree = ray_tree_new(scratch, &mesh);
            const bool holds = mesh_encloses(scratch, &tree, cavity->vertices.at[0]);
            *work_left -= body->corners.count;
            arena_free(scratch);
            if (!holds) continue;
        }
        holder = body;
    }
    return holder;
}

// Adds a volume's bodies: each is a connected part, with the cavities within it.
static void add_bodies(const Task *task, const Mesh *volume, bool is_tool, CutBodies *bodies, int64_t *work_left) {
    CutBodies parts = connected_parts(task->arena, volume), cavities = {0};
    const int first = bodies->count;
    for (int i = 0; i < parts.count; i++) {
        CutBodies *list = close_rims(task, &parts.at[i], is_tool) && is_wound_inward(&parts.at[i]) ? &cavities : bodies;
        PUSH(task->arena, *list, parts.at[i]);
    }
    for (int i = 0; i < cavities.count; i++) {
        CutBody *holder = find_holder(task->arena, bodies, first, &cavities.at[i], work_left);
        if (holder)
            body_add(task->arena, holder, &cavities.at[i]);
        else
            PUSH(task->arena, *bodies, cavities.at[i]);
    }
}

// Moves each vertex out along its normal, and all of them less far in a direction that no one draws.
static void nudge(Arena *arena, Mesh *tool, double step, int turn) {
    Vec3 *normals = NEW(arena, Vec3, tool->vertex_count);
    for (int c = 0; c < 3 * tool->triangle_count; c++) {
        Vec3 p = corner_point(tool, c), a = vec_unit(vec_sub(corner_point(tool, next_corner(c)), p));
        Vec3 b = vec_unit(vec_sub(corner_point(tool, next_corner(next_corner(c))), p)), normal = vec_cross(a, b);
        Vec3 *sum = &normals[tool->corners[c]];
        *sum = vec_add(*sum, vec_scale(vec_unit(normal), atan2(vec_length(normal), vec_dot(a, b))));
    }
    const Vec3 aside = vec_scale((Vec3){sin(turn + 1), sin(2.3 * turn + 2), sin(3.7 * turn + 0.5)}, 0.1);
    for (int v = 0; v < tool->vertex_count; v++)
        normals[v] = vec_add(tool->vertices[v], vec_scale(vec_add(vec_unit(normals[v]), aside), step));
    tool->vertices = normals;
}

static oc_status cut_once(const Task *task, const CutBody *tools, double step, int round, int64_t *work_left,
                          Mesh *mesh) {
    Mesh drawn = body_mesh(tools);
    mesh_connect(task, &drawn);
    for (int attempt = 0; attempt < MAX_NUDGES && *work_left >= 0; attempt++) {
        Mesh tool = drawn, rest;
        bool is_decided;
        nudge(task->arena, &tool, step * (1 + attempt), MAX_NUDGES * round + attempt);
        TRY(mesh_difference(task, mesh, &tool, work_left, &rest, &is_decided));
        if (!is_decided) continue;
        *mesh = rest;
        return OC_OK;
    }
    return FAIL(task, *work_left < 0 ? OC_ERROR_LIMIT : OC_ERROR_FORMAT,
                "its negative parts are too %s to be cut out; export the plate as STL from the slicer that made it",
                *work_left < 0 ? "many or too fine" : "damaged");
}

// Takes from those that wait as many tools as lie apart, and joins them.
static CutBody take_tools(Arena *arena, const CutBodies *tools, IntList *waiting, double margin, int64_t *work_left) {
    CutBody joined = {0};
    LIST(Box) taken = {0};
    int left = 0;
    for (int i = 0; i < waiting->count && *work_left >= 0; i++) {
        const CutBody *tool = &tools->at[waiting->at[i]];
        int k = 0;
        while (k < taken.count && !boxes_meet(&taken.at[k], &tool->box)) k++;
        *work_left -= 1 + k / 8;
        if (k < taken.count) {
            waiting->at[left++] = waiting->at[i];
            continue;
        }
        PUSH(arena, taken, box_grown(tool->box, margin));
        body_add(arena, &joined, tool);
    }
    waiting->count = left;
    return joined;
}

static oc_status cut_body(const Task *task, const CutBody *body, const CutBodies *tools, int64_t *work_left,
                          Soup *soup) {
    const Box *box = &body->box;
    const double step = GROWTH * max(vec_length(box->lo), vec_length(box->hi)) / 2, margin = 4 * MAX_NUDGES * step;
    IntList waiting = {0};
    for (int i = 0; i < tools->count; i++)
        if (boxes_meet(box, &tools->at[i].box)) PUSH(task->arena, waiting, i);
    *work_left -= tools->count / 8;
    Task holder = task_scratch(task);
    Mesh mesh = body_mesh(body);
    mesh_connect(&holder, &mesh);
    for (int round = 0; (waiting.count || *work_left < 0) && mesh.triangle_count; round++) {
        Task next = task_scratch(task);
        const CutBody joined = take_tools(next.arena, tools, &waiting, margin, work_left);
        *work_left -= 4 * (int64_t)mesh.triangle_count + 4 * (int64_t)joined.corners.count;
        TRY(cut_once(&next, &joined, step, round, work_left, &mesh));
        arena_free(holder.arena);
        holder = next;
    }
    mesh_orient(&holder, &mesh);
    wind_cavities(&holder, &mesh, NULL);
    return soup_add_mesh(task, soup, &mesh);
}

oc_status subtract_volumes(const Task *task, const Volumes *solids, const Volumes *negatives, int64_t *work_left,
                           Soup *soup) {
    CutBodies bodies = {0}, tools = {0};
    for (int i = 0; i < solids->count; i++) add_bodies(task, &solids->at[i], false, &bodies, work_left);
    for (int i = 0; i < negatives->count; i++) add_bodies(task, &negatives->at[i], true, &tools, work_left);
    for (int i = 0; i < bodies.count; i++) {
        Task work = task_scratch(task);
        TRY(cut_body(&work, &bodies.at[i], &tools, work_left, soup));
        arena_free(work.arena);
    }
    return OC_OK;
}
