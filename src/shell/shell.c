// Reads each solid once, as a wall or as a body, and gathers the surface that the layers are laid out on.
#include "shell/shell.h"

#include "shell/build.h"
#include "shell/feet.h"
#include "shell/middle/middle.h"
#include "shell/mouths.h"
#include "shell/notices.h"
#include "shell/parts.h"
#include "shell/shift.h"
#include "shell/skin.h"

#include <string.h>

enum { MAX_BASE_LAYERS = 100 };

static const double SHEET_SHARE = 0.25;    // of its outlines: the least that lies in sheets, in a wall
static const double DISPUTED_SHARE = 0.25; // the most on which its faces may disagree
// The middle surface prints bulky places hollow. It may have more of them where flat layers would cost paths.
static const double BULKY_SHARE = 0.03, BULKY_SHARE_OF_CROWN = 0.25;
static const double MIDDLE_SHARE = 0.42; // of the solid's area: a middle surface with less than half has lost some

typedef struct {
    const Settings *settings;
    bool wants_sheets; // every wall is to be its middle surface
    Parts parts;
    LIST(Mesh) surfaces; // for each of the shell's parts
    Shell *shell;
} ShellReader;

// The parts that make one solid.
typedef struct {
    IntList members;
    Mesh mesh;
    double area;
    unsigned char *use; // for each triangle
} Solid;

static int floor_layers(double floor, const Settings *settings) {
    if (floor <= 0) return 0;
    return (int)clamp(1 + round((floor - first_layer_mm(settings)) / settings->layer_height), 1, MAX_BASE_LAYERS);
}

// A lid with a knob, or a coaster with letters: as a body its top would be closed, and hang over a hollow.
static bool is_covered_plate(const Task *task, const Solid *solid, const ShellPart *part, const Settings *settings) {
    if (!is_mostly_plate(&solid->mesh, part, settings)) return false;
    Task scratch = task_scratch(task);
    unsigned char *use = NEW(scratch.arena, unsigned char, solid->mesh.triangle_count);
    Mouths mouths = find_mouths(&scratch, &solid->mesh, solid->members.count > 1, settings, use);
    double open = 0;
    for (int i = 0; i < mouths.count; i++) open += polygons_area(&mouths.at[i].outline);
    arena_free(scratch.arena);
    return 2 * open < polygons_area(&part->foot);
}

static bool is_wall(const Task *task, const Solid *solid, const ShellPart *part, const Build *build,
                    const Settings *settings) {
    if (settings->read_solids != SOLIDS_AUTO) return settings->read_solids == SOLIDS_WALL;
    return part->thickness <= settings->thickest_wall * settings->bead_width &&
           (build->sheet > SHEET_SHARE || is_covered_plate(task, solid, part, settings));
}

static Mesh read_wall(const Task *task, const ShellReader *reader, const Solid *solid, const Build *build,
                      ShellPart *part) {
    const Settings *settings = reader->settings;
    part->reading = READ_AS_WALL;
    part->by_regions = true;
    part->base_layers = settings->modelled_floor ? 0 : settings->base_layers;
    bool may_curve = settings->curved_layers && build->pieces > 0 && part->thickness < thin_limit(settings) &&
                     build->bulky < (build->pieces > 1 ? BULKY_SHARE_OF_CROWN : BULKY_SHARE);
    if (!may_curve && !reader->wants_sheets) return solid->mesh;
    WallSheet sheet = find_wall_sheet(task, &solid->mesh, part->thickness, settings);
    if (mesh_area(&sheet.surface) < MIDDLE_SHARE * solid->area) return solid->mesh;
    part->has_middle = true;
    part->thickness = sheet.thickness;
    if (settings->modelled_floor) part->base_layers = floor_layers(part->floor, settings);
    return sheet.surface;
}

// Leaves out the triangles that are not printed, and those that only seal a flaw: it may be a narrow neck.
static Mesh printed_faces(Arena *arena, const ShellReader *reader, const Solid *solid) {
    int *labels = NEW(arena, int, solid->mesh.triangle_count);
    for (int i = 0, t = 0; i < solid->members.count; i++) {
        const Part *member = &reader->parts.at[solid->members.at[i]];
        for (int own = 0; own < member->sealed.triangle_count; own++, t++)
            labels[t] = own < member->drawn.mesh.triangle_count && solid->use[t] == USE_PRINTED ? 0 : -1;
    }
    return mesh_separate(arena, &solid->mesh, labels, 1)->mesh;
}

static Mesh read_body(const Task *task, const ShellReader *reader, const Solid *solid, ShellPart *part) {
    const Settings *settings = reader->settings;
    int materials = 0;
    for (int i = 0; i < solid->members.count; i++) materials += reader->parts.at[solid->members.at[i]].volume > 0;
    part->reading = READ_AS_BODY;
    part->floor = part->raised = 0;
    read_body_foot(task, &solid->mesh, settings, part);
    part->mouths = find_mouths(task, &solid->mesh, materials > 1, settings, solid->use);
    mark_insides(task->arena, &solid->mesh, solid->use);
    part->has_bores = memchr(solid->use, USE_UNWANTED, (size_t)solid->mesh.triangle_count) != NULL;
    for (int t = 0; settings->close_lid && t < solid->mesh.triangle_count; t++)
        if (solid->use[t] == USE_MOUTH) solid->use[t] = USE_PRINTED;
    Mesh skin = printed_faces(task->arena, reader, solid);
    part->by_regions = materials > 1 || is_tangled(task, &skin, settings);
    return part->by_regions ? solid->mesh : surface_inside(task, &skin, skin_inset(settings));
}

// Returns a mesh with no triangles if the solid has no inner side.
static Mesh read_outer_side(const Task *task, const Solid *solid, const Settings *settings, ShellPart *part) {
    WallSheet sheet = find_wall_sheet(task, &solid->mesh, part->thickness, settings);
    if (!sheet.surface.triangle_count) return sheet.surface;
    if (settings->modelled_floor && !settings->base_layers && part->raised == 0)
        part->base_layers = floor_layers(part->floor, settings);
    memset(solid->use, USE_UNWANTED, (size_t)solid->mesh.triangle_count);
    return sheet.surface;
}

static oc_status refuse_solid(const Task *task, const ShellPart *part) {
    Vec3 size = box_size(part->box), centre = box_centre(part->box);
    task_set_error(task,
                   "the solid of %.0f x %.0f x %.0f mm passes through itself so that it has no inside and outside; "
                   "repair it, or print its faces as they are with modelled_wall=both",
                   size.x, size.y, size.z);
    task_remedy(task, "Print every face", "modelled_wall=both");
    task_place(task, centre.x, centre.y, centre.z);
    return OC_ERROR_UNPRINTABLE;
}

static oc_status read_solid(const Task *task, const ShellReader *reader, const Solid *solid, ShellPart *part,
                            Mesh *surface) {
    const Settings *settings = reader->settings;
    if (settings->modelled_wall == WALL_BOTH) {
        *surface = printed_faces(task->arena, reader, solid);
        *surface = surface_inside(task, surface, skin_inset(settings));
        return OC_OK;
    }
    read_wall_foot(task, &solid->mesh, settings, part);
    Build build = survey_build(task, &solid->mesh, part, settings);
    if (build.disputed > DISPUTED_SHARE) return refuse_solid(task, part);
    part->is_hollow = build.hollow > 2 * SHEET_SHARE;
    part->solid = solid->mesh;
    if (settings->modelled_wall == WALL_OUTER && build.slender > SHEET_SHARE)
        *surface = read_outer_side(task, solid, settings, part);
    if (surface->triangle_count) return OC_OK;
    bool as_wall = settings->modelled_wall == WALL_MIDDLE && is_wall(task, solid, part, &build, settings);
    *surface = as_wall ? read_wall(task, reader, solid, &build, part) : read_body(task, reader, solid, part);
    return OC_OK;
}

static oc_status add_part(const Task *task, ShellReader *reader, IntList members) {
    Shell *shell = reader->shell;
    ShellPart part = {.box = box_empty(), .base_layers = reader->settings->base_layers};
    Solid solid = {.members = members};
    Mesh *meshes = NEW(task->arena, Mesh, members.count), surface = {0};
    for (int i = 0; i < members.count; i++) {
        const Part *member = &reader->parts.at[members.at[i]];
        meshes[i] = member->closed ? member->sealed : member->drawn.mesh;
        part.box = box_join(part.box, member->box);
        part.thickness += 2 * member->volume;
        solid.area += member->area;
    }
    solid.mesh = meshes_joined(task->arena, meshes, members.count);
    solid.use = NEW(task->arena, unsigned char, solid.mesh.triangle_count);
    bool is_closed = reader->parts.at[members.at[0]].closed;
    part.thickness = is_closed ? part.thickness / solid.area : 0;
    if (is_closed)
        TRY(read_solid(task, reader, &solid, &part, &surface));
    else
        surface = solid.mesh;
    for (int i = 0, first = 0; i < members.count; first += meshes[i++].triangle_count) {
        const MeshPiece *drawn = &reader->parts.at[members.at[i]].drawn;
        for (int t = 0; t < drawn->mesh.triangle_count; t++) {
            shell->model.part[drawn->triangles[t]] = shell->parts.count;
            shell->use[drawn->triangles[t]] = solid.use[first + t];
        }
    }
    PUSH(task->arena, shell->parts, part);
    PUSH(task->arena, reader->surfaces, surface);
    return OC_OK;
}

static void gather_surface(Arena *arena, const ShellReader *reader, Shell *shell) {
    shell->surface = meshes_joined(arena, reader->surfaces.at, reader->surfaces.count);
    shell->surface_part = NEW(arena, int, shell->surface.triangle_count);
    shell->base_layers = 0;
    for (int i = 0, t = 0; i < shell->parts.count; i++) {
        shell->base_layers = max_int(shell->base_layers, shell->parts.at[i].base_layers);
        for (int own = 0; own < reader->surfaces.at[i].triangle_count; own++) shell->surface_part[t++] = i;
    }
}

static oc_status read_parts(const Task *task, const Mesh *placed, ShellReader reader) {
    const Settings *settings = reader.settings;
    Shell *shell = reader.shell;
    *shell = plain_shell(placed, settings);
    if (settings->modelled_wall == WALL_BOTH && settings->bead_position == BEAD_CENTRED) return OC_OK;
    Task parting = task_scratch(task);
    reader.parts = find_parts(&parting, placed);
    bool has_solids = false;
    for (int i = 0; i < reader.parts.count; i++) has_solids |= reader.parts.at[i].closed;
    if (!has_solids) {
        arena_free(parting.arena);
        return OC_OK;
    }
    if (settings->modelled_wall == WALL_MIDDLE) join_touching_parts(task, &reader.parts, settings->bead_width / 4);
    IntList *members = NEW(task->arena, IntList, reader.parts.count);
    for (int i = 0; i < reader.parts.count; i++) PUSH(task->arena, members[reader.parts.at[i].first], i);
    shell->model = (PartMesh){*placed, NEW(task->arena, int, placed->triangle_count)};
    shell->use = NEW(task->arena, unsigned char, placed->triangle_count);
    for (int i = 0; i < reader.parts.count; i++) {
        if (members[i].count) TRY(add_part(task, &reader, members[i]));
        task_poll(task);
    }
    gather_surface(task->arena, &reader, shell);
    return OC_OK;
}

oc_status read_shell(const Task *task, const Mesh *placed, const Settings *settings, Shell *shell) {
    TRY(read_parts(task, placed, (ShellReader){.settings = settings, .shell = shell}));
    announce_readings(task, shell, settings);
    return OC_OK;
}

oc_status read_sheets(const Task *task, const Mesh *placed, const Settings *settings, Shell *shell) {
    TRY(read_parts(task, placed, (ShellReader){.settings = settings, .wants_sheets = true, .shell = shell}));
    *shell = (Shell){.surface = shell->surface, .base_layers = shell->base_layers};
    return OC_OK;
}
