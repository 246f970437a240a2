// Chooses the surface that the bead follows. Of a modelled wall, the inner side is dropped, and the outer side moves
// to the middle. Thin or thick is decided for whole layers, so that each contour stays closed.
#include "shell/divide.h"
#include "shell/pairs.h"
#include "shell/rims.h"
#include "shell/sheets.h"
#include "shell/shell.h"
#include "shell/shift.h"
#include "shell/solids.h"

enum { EDGES_ACROSS = 24, MAX_THICK_BANDS = 8, MAX_BASE_LAYERS = 100 };

static const double THICKEST_WALL = 3; // times the thin limit, or the solid's mean thickness
static const double STEEP = 0.7; // the greatest upward part of the normal of a face that gives a layer's thickness

// The heights between which a wall is too thick for one bead.
typedef struct {
    double bottom[MAX_THICK_BANDS], top[MAX_THICK_BANDS];
    int count;
} Bands;

typedef struct {
    Mesh mesh;
    Sides sides;
    Bands thick;
} Solid;

static double thin_limit(const Settings *settings) { return settings->thin_wall * wall_thickness(settings); }

// Returns for each layer by how much area the thick part of the inner side exceeds the thin part.
static double *vote_thick(Arena *arena, const Solid *solid, const Settings *settings, int layers) {
    double *votes = NEW(arena, double, layers + 2);
    for (int t = 0; t < solid->mesh.triangle_count; t++) {
        const Face *face = &solid->sides.faces[t];
        if (face->kind != FACE_INNER || fabs(face->normal.z) > STEEP) continue;
        Box box = box_empty();
        for (int k = 0; k < 3; k++) box = box_add(box, corner_point(&solid->mesh, 3 * t + k));
        int first = (int)clamp(box.lo.z / settings->layer_height, 0, layers - 1);
        int end = 1 + (int)clamp(box.hi.z / settings->layer_height, 0, layers - 1);
        double vote = (face->thickness < thin_limit(settings) ? -1 : 1) * face->area / (end - first);
        votes[first] += vote;
        votes[end] -= vote;
    }
    for (int layer = 1; layer < layers; layer++) votes[layer] += votes[layer - 1];
    return votes;
}

static Bands find_thick_bands(Arena *arena, const Solid *solid, const Settings *settings) {
    double step = settings->layer_height, shortest = thin_limit(settings), top = mesh_box(&solid->mesh).hi.z;
    int layers = (int)(top / step) + 1;
    const double *votes = vote_thick(arena, solid, settings, layers);
    Bands bands = {0};
    for (int first = 0, end; first < layers; first = end + 1) {
        for (end = first; end < layers && votes[end] > square(ON_BED_MM);) end++;
        if ((end - first) * step < shortest) continue;
        bool continues = bands.count && first * step < bands.top[bands.count - 1] + shortest;
        if (!continues && bands.count < MAX_THICK_BANDS)
            bands.bottom[bands.count++] = first * step < solid->sides.floor + shortest ? -INFINITY : first * step;
        bands.top[bands.count - 1] = end * step > top - shortest ? INFINITY : end * step;
    }
    return bands;
}

// Returns 0 within a band.
static double distance_to_bands(const Bands *bands, double z) {
    double distance = INFINITY;
    for (int i = 0; i < bands->count; i++)
        distance = min(distance, max(0, max(bands->bottom[i] - z, z - bands->top[i])));
    return distance;
}

static void cut_at_height(const Task *task, Solid *solid, double z) {
    if (isinf(z)) return;
    int *parents;
    solid->mesh = divide_at_height(task, &solid->mesh, z, &parents);
    Face *faces = NEW(task->arena, Face, solid->mesh.triangle_count);
    for (int t = 0; t < solid->mesh.triangle_count; t++) faces[t] = solid->sides.faces[parents[t]];
    solid->sides.faces = faces;
}

static bool is_printed(const Solid *solid, int t) {
    if (!solid->sides.faces) return true;
    FaceKind kind = solid->sides.faces[t].kind;
    if (kind == FACE_FLOOR) return false;
    return is_outside(kind) || distance_to_bands(&solid->thick, triangle_centre(&solid->mesh, t).z) == 0;
}

static Shift shift_of(const Solid *solid, const Settings *settings, int t) {
    Shift shift = {vec_unit(triangle_normal(&solid->mesh, t)), {0, 0, 0}};
    if (!is_printed(solid, t) || triangle_centre(&solid->mesh, t).z < ON_BED_MM) return (Shift){0};
    // A bead reaches sideways, so a level face needs no room.
    double inset = settings->bead_position == BEAD_INSIDE ? wall_thickness(settings) / 2 : 0;
    inset *= hypot(shift.normal.x, shift.normal.y);
    const Face *face = solid->sides.faces ? &solid->sides.faces[t] : NULL;
    bool to_middle =
        face && settings->modelled_wall == WALL_MIDDLE && (face->kind == FACE_OUTER || face->kind == FACE_LIP);
    if (to_middle) shift.normal = face->normal;
    for (int k = 0; k < 3; k++) {
        shift.depth[k] = inset;
        if (!to_middle) continue;
        Vec3 p = corner_point(&solid->mesh, 3 * t + k);
        double half = min(face->thickness, thin_limit(settings)) / 2;
        double middle = clamp(half + vec_dot(face->normal, vec_sub(p, face->centre)), 0, half);
        shift.depth[k] = mix(inset, middle, min(1, distance_to_bands(&solid->thick, p.z) / thin_limit(settings)));
    }
    return shift;
}

static void add_printed(const Task *task, Solid *solid, const Settings *settings, MeshBuilder *surface) {
    Mesh *mesh = &solid->mesh;
    Shift *shifts = NEW(task->arena, Shift, mesh->triangle_count);
    IntList printed = {0};
    for (int t = 0; t < mesh->triangle_count; t++) {
        shifts[t] = shift_of(solid, settings, t);
        if (is_printed(solid, t)) PUSH(task->arena, printed, t);
    }
    shift_surface(task, mesh, shifts);
    MeshBuilder builder = {.arena = task->arena};
    builder_add(&builder, mesh, printed.at, printed.count, false, NEW(task->arena, int, mesh->vertex_count));
    Mesh part = builder_mesh(task, &builder);
    if (solid->sides.faces)
        part = level_ragged_rims(task, &part, usual_thickness(task->arena, solid->sides.faces, mesh->triangle_count));
    builder_add(surface, &part, NULL, part.triangle_count, false, NEW(task->arena, int, part.vertex_count));
}

static void find_wall(const Task *task, Solid *solid, const Settings *settings, double thickest) {
    if (!has_sheets(task, &solid->mesh, thickest)) return;
    Vec3 size = box_size(mesh_box(&solid->mesh));
    double longest = max(thin_limit(settings), max(max(size.x, size.y), size.z) / EDGES_ACROSS);
    Mesh divided = divide_long_edges(task, &solid->mesh, longest);
    solid->sides = find_sides(task, &divided, thin_limit(settings), thickest);
    if (!solid->sides.faces) return;
    solid->mesh = divided;
    if (settings->modelled_wall == WALL_OUTER) return;
    solid->thick = find_thick_bands(task->arena, solid, settings);
    for (int i = 0; i < solid->thick.count; i++) {
        cut_at_height(task, solid, solid->thick.bottom[i]);
        cut_at_height(task, solid, solid->thick.top[i]);
    }
}

static double thick_wall_thickness(const Solid *solid, const Settings *settings) {
    double area = 0, volume = 0;
    for (int t = 0; solid->sides.faces && t < solid->mesh.triangle_count; t++) {
        const Face *face = &solid->sides.faces[t];
        if (face->kind != FACE_INNER || face->opposite < 0 || face->thickness < thin_limit(settings)) continue;
        area += face->area;
        volume += face->area * face->thickness;
    }
    return area > 0 ? volume / area : 0;
}

// Returns whether an inner wall or a partition rises from the floor, which must then be as thick as drawn.
static bool floor_carries_a_wall(const Solid *solid) {
    for (int edge = 0; solid->sides.faces && edge < 3 * solid->mesh.triangle_count; edge++) {
        int across = solid->mesh.across[edge];
        if (across >= 0 && solid->sides.faces[edge / 3].kind == FACE_FLOOR && is_printed(solid, across / 3) &&
            triangle_centre(&solid->mesh, across / 3).z > solid->sides.floor)
            return true;
    }
    return false;
}

// The work on one model.
typedef struct {
    const Mesh *model;
    const Settings *settings;
    Parts parts;
    int *renumber;
    MeshBuilder surface;
    double floor;      // mm: the thickest that sets the base
    double thick_wall; // mm: the usual thickness of a wall that keeps both its sides, or 0
} SurfaceWork;

// Adds a part, wound outward, and its cavity.
static void add_part(const SurfaceWork *choice, const Part *part, MeshBuilder *builder) {
    builder_add(builder, choice->model, part->triangles, part->count, part->closed && part->volume < 0,
                choice->renumber);
    if (part->cavity < 0) return;
    const Part *cavity = &choice->parts.at[part->cavity];
    builder_add(builder, choice->model, cavity->triangles, cavity->count, cavity->volume > 0, choice->renumber);
}

// Returns whether the part's surface differs from the model's, and then adds it.
static bool add_if_changed(const Task *task, SurfaceWork *choice, const Part *part) {
    const Settings *settings = choice->settings;
    double mean_thickness = 2 * fabs(part->volume) / part->area;
    double thickest = THICKEST_WALL * max(thin_limit(settings), mean_thickness);
    double suspect = settings->modelled_wall == WALL_OUTER ? thickest : THICKEST_WALL * thin_limit(settings);
    bool may_be_walled =
        settings->modelled_wall != WALL_BOTH && (part->cavity >= 0 || may_have_wall(choice->model, part, suspect));
    if (!may_be_walled && settings->bead_position != BEAD_INSIDE) return false;
    Task scratch = task_scratch(task);
    MeshBuilder builder = {.arena = scratch.arena};
    add_part(choice, part, &builder);
    Solid solid = {.mesh = builder_mesh(&scratch, &builder)};
    if (may_be_walled) find_wall(&scratch, &solid, settings, thickest);
    bool changed = solid.sides.faces || settings->bead_position == BEAD_INSIDE;
    if (changed) add_printed(&scratch, &solid, settings, &choice->surface);
    if (solid.sides.floor > 0 && ((settings->modelled_floor && !settings->base_layers) || floor_carries_a_wall(&solid)))
        choice->floor = max(choice->floor, solid.sides.floor);
    if (solid.thick.count) choice->thick_wall = max(choice->thick_wall, thick_wall_thickness(&solid, settings));
    arena_free(scratch.arena);
    return changed;
}

oc_status read_shell(const Task *task, const Mesh *placed, const Settings *settings, Shell *shell) {
    Arena *scratch = arena_child(task->arena);
    SurfaceWork choice = {
        placed, settings, find_parts(scratch, placed), NEW(scratch, int, placed->vertex_count), {.arena = task->arena},
        0,      0};
    bool *changed = NEW(scratch, bool, choice.parts.count);
    for (int i = 0; i < choice.parts.count; i++) {
        const Part *part = &choice.parts.at[i];
        changed[i] = part->closed && !part->is_cavity && add_if_changed(task, &choice, part);
        task_poll(task);
    }
    *shell = plain_shell(placed, settings);
    if (choice.surface.corners.count) {
        for (int i = 0; i < choice.parts.count; i++)
            if (!changed[i] && !choice.parts.at[i].is_cavity) add_part(&choice, &choice.parts.at[i], &choice.surface);
        shell->surface = builder_mesh(task, &choice.surface);
    }
    if (choice.floor > 0)
        shell->base_layers =
            (int)clamp(round(choice.floor / settings->layer_height), max(1, settings->base_layers), MAX_BASE_LAYERS);
    if (choice.thick_wall > 0)
        task_warn(task, "thick_wall",
                  "the modelled wall is about %.1f mm thick, too thick for a printed wall of %.1f mm, so both of its "
                  "surfaces are printed; for one path, raise wall_beads or set modelled_wall=outer",
                  choice.thick_wall, wall_thickness(settings));
    arena_free(scratch);
    return OC_OK;
}
