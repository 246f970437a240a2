// The beads and the model's faces are both drawn into one lattice of cubes, and each looks for the other around itself.
// That costs one pass over the moves and one over the triangles. The few samples that find nothing are then asked
// whether they were meant to: a face within a body is no skin, and a bead within a wall is no stray.
#include "beads/textures.h"
#include "check/coverage/insides.h"
#include "check/coverage/places.h"
#include "geometry/rays.h"
#include "shell/pieces.h"

// A cube's side is this share of the reach, or up to a bead's width where the surface would fill too many.
static const double FINEST_SHARE = 1.0 / 4.5, SURFACE_CUBES = 100000;
static const double LEVEL_MM = 0.02; // a face this near the bed, or the very top, lies there
static const double GOLDEN = 0.6180339887498949;
static const double SLIVER_SAMPLES = 2e6; // long slivers take turns once they would need more
enum { POLL_EVERY = 65536 };

enum {
    HAS_BEAD = 1,
    HAS_FACE = 2,
    HAS_BODY = 4,
    NEAR_BEAD = 8,
    FAR_FROM_BEADS = 16,
    NEAR_FACE = 32,
    FAR_FROM_FACES = 64
};

// A piece of a face with no bead near it.
typedef struct {
    Vec3 at;
    float area;
    int triangle;
} BareSample;

typedef struct {
    Arena *arena;
    const Shell *shell;
    const Mesh *mesh;
    const Settings *settings;
    double top, reach, step; // mm; `step` is between samples
    Voxels voxels;
    VoxelSteps around;
    LIST(BareSample) bare;
    double material; // mm³ that should be printed
    WallColumns walls;
    LevelHulls bodies; // both are made when first asked for
} Comparison;

static const ShellPart *part_of(const Comparison *work, int triangle) {
    static const ShellPart SURFACE = {.reading = READ_AS_SURFACE};
    return work->shell->parts.count ? &work->shell->parts.at[work->shell->model.part[triangle]] : &SURFACE;
}

// Searches once for each cube, and notes the answer as `near` or as the flag after it.
static inline bool finds(Comparison *work, Cell cell, uint8_t *flags, int wanted, int near) {
    if (!(*flags & (wanted | near | 2 * near)))
        *flags |= voxels_find(&work->voxels, cell, &work->around, wanted) ? near : 2 * near;
    return *flags & (wanted | near);
}

static bool is_in_wall(Comparison *work, Vec3 p) {
    if (!work->walls.first) work->walls = find_wall_columns(work->arena, &work->voxels, work->shell);
    return wall_holds(&work->walls, &work->voxels, p);
}

static bool is_in_body(Comparison *work, Vec3 p) {
    if (!work->bodies.lines) work->bodies = find_level_hulls(work->arena, &work->voxels, HAS_BODY);
    return is_surrounded(&work->bodies, &work->voxels, p);
}

static bool lays_shell(const Move *move) { return is_shell_role(move->role) && move->width > 0; }

// ---- What is left out

static void draw_line(Comparison *work, Vec3 from, Vec3 to) {
    const int count = 1 + (int)(vec_distance(from, to) * work->voxels.per_mm);
    const Vec3 step = vec_scale(vec_sub(to, from), 1.0 / count);
    for (int i = 0; i < count; i++) {
        from = vec_add(from, step);
        *voxel_flags(&work->voxels, cell_at(&work->voxels, from)) |= HAS_BEAD;
    }
}

// A bead that is wider than usual also gets a line toward each edge.
static void draw_beads(Comparison *work, const Moves *moves) {
    for (int i = 1; i < moves->count; i++) {
        const Move *move = &moves->at[i];
        if (!lays_shell(move)) continue;
        const Vec3 down = {0, 0, move->thickness / 2};
        const Vec3 from = vec_sub(move[-1].tip, down), to = vec_sub(move->tip, down);
        draw_line(work, from, to);
        const double extra = (move->width - work->settings->bead_width) / 2;
        if (extra < work->voxels.side / 4) continue;
        const Vec3 aside = vec_scale(vec_unit((Vec3){from.y - to.y, to.x - from.x, 0}), extra);
        draw_line(work, vec_add(from, aside), vec_add(to, aside));
        draw_line(work, vec_sub(from, aside), vec_sub(to, aside));
    }
}

// A surface or a body has a floor only as its base.
static bool should_be_printed(const Comparison *work, int triangle, const Vec3 corners[3]) {
    const ShellPart *part = part_of(work, triangle);
    const double hi = max(corners[0].z, max(corners[1].z, corners[2].z));
    if (work->shell->parts.count && work->shell->use[triangle] != USE_PRINTED) return false;
    if (part->reading == READ_AS_WALL) return work->settings->modelled_floor || hi > part->floor + LEVEL_MM;
    return hi > LEVEL_MM;
}

// A level face at the very top of a surface is printed only on request.
static bool is_open_lid(const Comparison *work, int triangle) {
    return !work->settings->close_lid && part_of(work, triangle)->reading == READ_AS_SURFACE &&
           triangle_box(work->mesh, triangle).lo.z >= work->top - LEVEL_MM;
}

// Each face of a wall stands for half of it.
static double depth_behind(const Comparison *work, int triangle) {
    const ShellPart *part = part_of(work, triangle);
    return part->reading == READ_AS_WALL ? part->thickness / 2 : wall_thickness(work->settings);
}

static inline void sample_face(Comparison *work, Vec3 p, double area, int triangle, int marks, bool is_wanted) {
    const Cell cell = cell_at(&work->voxels, p);
    uint8_t *flags = voxel_flags(&work->voxels, cell);
    const bool is_first = !(*flags & FAR_FROM_BEADS);
    *flags |= marks;
    if (!is_wanted || finds(work, cell, flags, HAS_BEAD, NEAR_BEAD)) return;
    BareSample *last = work->bare.count ? &work->bare.at[work->bare.count - 1] : NULL;
    if (!is_first && last && vec_distance(last->at, p) < work->voxels.side)
        last->area += (float)area;
    else
        PUSH(work->arena, work->bare, (BareSample){p, (float)area, triangle});
}

// Samples lie in rows that stand on the longest edge, `stride` steps apart.
static void draw_face(Comparison *work, int triangle, double stride) {
    Vec3 corners[3];
    double lengths[3];
    int k = 0;
    for (int i = 0; i < 3; i++) corners[i] = corner_point(work->mesh, 3 * triangle + i);
    for (int i = 0; i < 3; i++) {
        const Vec3 edge = vec_sub(corners[(i + 1) % 3], corners[i]);
        lengths[i] = vec_dot(edge, edge);
        if (lengths[i] > lengths[k]) k = i;
    }
    const Vec3 a = corners[k], base = vec_sub(corners[(k + 1) % 3], a), apex = vec_sub(corners[(k + 2) % 3], a);
    const double length = sqrt(lengths[k]), area = vec_length(vec_cross(base, apex)) / 2;
    if (area <= 0) return;
    const bool is_wanted = should_be_printed(work, triangle, corners);
    const bool is_mouth = work->shell->parts.count && work->shell->use[triangle] == USE_MOUTH;
    const int marks = (is_mouth ? 0 : HAS_FACE) | (part_of(work, triangle)->reading == READ_AS_BODY ? HAS_BODY : 0);
    if (is_wanted && !is_open_lid(work, triangle)) work->material += area * depth_behind(work, triangle);
    if (length <= work->step) {
        sample_face(work, vec_add(a, vec_scale(vec_add(base, apex), 1.0 / 3)), area, triangle, marks, is_wanted);
        return;
    }
    const double foot = vec_dot(apex, base) / lengths[k], height = 2 * area / length;
    const Vec3 up = vec_sub(apex, vec_scale(base, foot));
    const int rows = (int)ceil(length / work->step / clamp(work->step / height, 1, stride));
    const double phase = 0.02 + 0.96 * fmod(triangle * GOLDEN, 1);
    for (int row = 0; row < rows; row++) {
        const double along = (row + phase) / rows, share = along < foot ? along / foot : (1 - along) / (1 - foot);
        const int count = 1 + (int)(share * height / work->step);
        const Vec3 step = vec_scale(up, share / count);
        Vec3 p = vec_add(vec_add(a, vec_scale(base, along)), vec_scale(step, 0.5));
        for (int i = 0; i < count; i++, p = vec_add(p, step))
            sample_face(work, p, 2 * area * share / rows / count, triangle, marks, is_wanted);
    }
}

static bool is_hidden(Comparison *work, const BareSample *sample) {
    const ShellPart *part = part_of(work, sample->triangle);
    const Vec3 normal = vec_unit(triangle_normal(work->mesh, sample->triangle));
    const Vec3 outside = vec_add(sample->at, vec_scale(normal, 2 * work->voxels.side));
    if (part->reading == READ_AS_BODY)
        return sample->at.z < part->raised + work->voxels.side ? is_in_body(work, sample->at) && normal.z < 0
                                                               : part->by_regions && is_in_body(work, outside);
    return part->reading == READ_AS_WALL && work->settings->infill && is_in_wall(work, outside);
}

// Where a face is so flat that the layers on it lie more than a bead apart, only a fill can cover it.
static bool is_unfilled_slope(const Comparison *work, int triangle) {
    const Vec3 normal = triangle_normal(work->mesh, triangle);
    return !work->settings->fill_slopes && part_of(work, triangle)->reading != READ_AS_WALL &&
           hypot(normal.x, normal.y) * work->settings->bead_width < fabs(normal.z) * work->settings->layer_height;
}

// The core of a thick wall is too far from any face for that to show a hollow in it. Every second cube is asked.
static void add_hollows(Comparison *work, StraySamples *lost) {
    const Voxels *voxels = &work->voxels;
    const double step = 2 * voxels->side;
    (void)is_in_wall(work, voxels->origin);
    for (Cell cell = {0}; cell.y < voxels->size.y; cell.y += 2)
        for (cell.x = 0; cell.x < voxels->size.x; cell.x += 2) {
            const int *first = work->walls.first + cell.y * voxels->size.x + cell.x;
            for (int s = first[0]; s < first[1]; s++) {
                const double bottom = work->walls.spans.at[s].bottom + work->reach;
                for (int i = 0; bottom + i * step < work->walls.spans.at[s].top - work->reach; i++) {
                    Vec3 p = cell_middle(voxels, cell);
                    p.z = bottom + i * step;
                    if (!voxels_find(voxels, cell_at(voxels, p), &work->around, HAS_BEAD | HAS_FACE))
                        PUSH(work->arena, *lost, (StraySample){p, square(step), square(step) * step});
                }
            }
        }
}

static void find_left_out(const Task *task, Comparison *work, Coverage *coverage) {
    StraySamples lost = {0}, lid = {0};
    double asked = 0, material = 0;
    for (int i = 0; i < work->bare.count; i++) {
        const BareSample *sample = &work->bare.at[i];
        if (is_open_lid(work, sample->triangle)) {
            PUSH(work->arena, lid, (StraySample){sample->at, sample->area, 0});
            continue;
        }
        if (is_hidden(work, sample)) continue;
        const double own = sample->area * depth_behind(work, sample->triangle);
        PUSH(work->arena, lost, (StraySample){sample->at, sample->area, own});
        asked += is_unfilled_slope(work, sample->triangle) ? own : 0;
    }
    bool has_solid_wall = false;
    for (int i = 0; i < work->shell->parts.count; i++)
        has_solid_wall |= work->shell->parts.at[i].reading == READ_AS_WALL;
    if (has_solid_wall && !work->settings->infill && work->settings->modelled_floor) add_hollows(work, &lost);
    for (int i = 0; i < lost.count; i++) material += lost.at[i].material;
    coverage->open_lid = gather_places(task->arena, work->arena, &lid, work->reach, square(work->settings->bead_width));
    coverage->left_out =
        gather_places(task->arena, work->arena, &lost, work->reach, square(work->settings->bead_width));
    if (!coverage->left_out.places.count) return;
    coverage->left_out_pct = min(100, 100 * material / work->material);
    coverage->unasked_pct = min(100, 100 * max(0, material - asked) / work->material);
}

// ---- What is added

static bool stands_over(const Box *box, Vec3 p, double margin) {
    return box_flat_distance_squared(box, &(Box){p, p}) <= square(margin);
}

static bool closes_a_mouth(const Comparison *work, const ShellPart *part, Vec3 p) {
    if (work->settings->close_lid || work->settings->infill) return false;
    for (const Mouth *mouth = part->mouths.at; mouth < LIST_END(part->mouths); mouth++)
        if (p.z > mouth->bottom - work->reach && polygons_contain(&mouth->outline, p)) return true;
    return false;
}

// The samples of a face miss a cube here and there, and a line may leave through it.
static bool is_about_in_body(Comparison *work, Vec3 p) {
    for (int step = -1; step <= 1; step++)
        if (is_in_body(work, (Vec3){p.x, p.y, p.z + step * work->voxels.side})) return true;
    return false;
}

static bool is_meant_in(Comparison *work, const ShellPart *part, Vec3 p, oc_role role) {
    if (!stands_over(&part->box, p, work->reach)) return false;
    if (part->raised > 0 && p.z < part->raised + work->reach && polygons_contain(&part->foot, p)) return true;
    if (part->reading == READ_AS_WALL)
        return (role == OC_ROLE_BASE && !work->settings->modelled_floor) || is_in_wall(work, p);
    if (role == OC_ROLE_BASE) return !polygons_contain(&part->drains, p);
    return part->reading == READ_AS_BODY && !closes_a_mouth(work, part, p) && is_about_in_body(work, p);
}

static bool is_meant(Comparison *work, Vec3 p, oc_role role) {
    for (int i = 0; i < work->shell->parts.count; i++)
        if (is_meant_in(work, &work->shell->parts.at[i], p, role)) return true;
    return role == OC_ROLE_BASE && !work->shell->parts.count;
}

static void find_added(const Task *task, Comparison *work, const Moves *moves, Coverage *coverage) {
    StraySamples strays = {0};
    const double step = work->reach;
    double ahead = 0; // mm to the next sample
    for (int i = 1; i < moves->count; i++) {
        const Move *move = &moves->at[i];
        if (!lays_shell(move)) continue;
        const double length = vec_distance(move[-1].tip, move->tip);
        while (ahead < length) {
            Vec3 p = vec_mix(move[-1].tip, move->tip, ahead / length);
            p.z -= move->thickness / 2;
            ahead += step;
            const Cell cell = cell_at(&work->voxels, p);
            if (!finds(work, cell, voxel_flags(&work->voxels, cell), HAS_FACE, NEAR_FACE) &&
                !is_meant(work, p, move->role))
                PUSH(work->arena, strays, (StraySample){p, step, step * move->width * move->thickness});
        }
        ahead -= length;
    }
    coverage->added = gather_places(task->arena, work->arena, &strays, 2 * step, 1.5 * step);
}

// ---- Both

// From a bead's middle: half of it, a whole width more, and whatever the settings ask to move it by.
static double reach_of(const Settings *settings) {
    const double inset = settings->bead_position == BEAD_INSIDE ? wall_thickness(settings) / 2 : 0;
    const double widening = settings->even_thickness ? settings->max_widening : 1;
    return 1.5 * settings->bead_width + widening * wall_inset(settings) + inset + texture_reach(settings);
}

// Of a wall that is printed by its outer side, no face is marked as printed. That side then joins the model.
static const Shell *with_outer_sides(Arena *arena, const Shell *shell) {
    const int drawn = shell->model.mesh.triangle_count, count = drawn + shell->surface.triangle_count;
    Shell *both = COPY(arena, Shell, shell, 1);
    both->model =
        (PartMesh){meshes_joined(arena, (Mesh[]){shell->model.mesh, shell->surface}, 2), NEW(arena, int, count)};
    both->use = NEW(arena, unsigned char, count);
    bool *is_marked = NEW(arena, bool, shell->parts.count);
    for (int t = 0; t < count; t++) {
        const int part = both->model.part[t] = t < drawn ? shell->model.part[t] : shell->surface_part[t - drawn];
        if (t < drawn) is_marked[part] |= shell->use[t] == USE_PRINTED;
        both->use[t] = t < drawn ? shell->use[t] : is_marked[part] ? USE_MOUTH : USE_PRINTED;
    }
    return both;
}

Coverage measure_coverage(const Task *task, const Shell *shell, const Toolpath *toolpath, const Settings *settings) {
    Arena *scratch = arena_child(task->arena);
    if (settings->modelled_wall == WALL_OUTER && shell->parts.count) shell = with_outer_sides(scratch, shell);
    const Mesh *mesh = shell->parts.count ? &shell->model.mesh : &shell->surface;
    Comparison work = {scratch, shell, mesh, settings, .reach = reach_of(settings)};
    Box box = mesh_box(mesh);
    work.top = box.hi.z;
    for (int i = 1; i < toolpath->moves.count; i++)
        if (lays_shell(&toolpath->moves.at[i])) box = box_add(box, toolpath->moves.at[i].tip);
    double area = 0, edges = 0;
    for (int t = 0, stride = 1 + mesh->triangle_count / POLL_EVERY; t < mesh->triangle_count; t += stride) {
        area += stride * vec_length(triangle_normal(mesh, t)) / 2;
        edges += stride * max(edge_length(mesh, 3 * t), edge_length(mesh, 3 * t + 1));
    }
    const double side = clamp(sqrt(area / SURFACE_CUBES), FINEST_SHARE * work.reach, work.reach / 1.5);
    work.voxels = voxels_new(work.arena, box_grown(box, 2 * work.reach), side);
    work.step = work.voxels.side;
    // Two points in cubes lie nearer or further than the cubes' middles. The doubt goes to the print.
    work.around = steps_within(work.arena, &work.voxels, max(work.reach + work.step / 2, 2 * work.step));

    draw_beads(&work, &toolpath->moves);
    for (int t = 0; t < mesh->triangle_count; t++) {
        if (t % POLL_EVERY == 0) task_poll(task);
        draw_face(&work, t, max(1, edges / work.step / SLIVER_SAMPLES));
    }
    Coverage coverage = {0};
    find_left_out(task, &work, &coverage);
    find_added(task, &work, &toolpath->moves, &coverage);
    arena_free(work.arena);
    return coverage;
}
