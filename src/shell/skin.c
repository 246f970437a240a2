// Tells a body's outside from its inside.
#include "shell/skin.h"

#include "base/sets.h"
#include "shell/parts.h"
#include "shell/sections.h"

enum { SECTIONS = 32 };

static const double DIMPLE_WIDTHS = 2;    // a pit or a dent that is no deeper is part of the outside
static const double PINHOLE_WIDTHS = 0.1; // across: even so narrow a bore would get a tube
static const double BURIED_SHARE = 0.01;  // of the contours' length: less within the solid is a flaw of its mesh

// Sums over a sheet's triangles, seen from above.
typedef struct {
    double area, outward;
    Vec3 moment, facing;
} SheetSums;

static bool is_on_bed(const Mesh *mesh, int t) {
    return max(corner_point(mesh, 3 * t).z, max(corner_point(mesh, 3 * t + 1).z, corner_point(mesh, 3 * t + 2).z)) <
           ON_BED_MM;
}

void mark_insides(Arena *arena, const Mesh *solid, unsigned char *use) {
    Arena *scratch = arena_child(arena);
    int count = solid->triangle_count, *sets = sets_new(scratch, count), *sheet_of = NEW(scratch, int, count);
    bool *is_side = NEW(scratch, bool, count);
    for (int t = 0; t < count; t++) is_side[t] = use[t] == USE_PRINTED && !is_on_bed(solid, t);
    for (int edge = 0; edge < 3 * count; edge++)
        if (solid->across[edge] > edge && is_side[edge / 3] && is_side[solid->across[edge] / 3])
            sets_join(sets, edge / 3, solid->across[edge] / 3);
    LIST(SheetSums) sheets = {0};
    RESERVE(scratch, sheets, 1);
    for (int t = 0; t < count; t++) {
        if (!is_side[t]) continue;
        sheet_of[t] = sets_find(sets, t) == t ? sheets.count : sheet_of[sets_find(sets, t)];
        if (sheet_of[t] == sheets.count) PUSH(scratch, sheets, (SheetSums){0});
        SheetSums *sums = &sheets.at[sheet_of[t]];
        Vec3 normal = triangle_normal(solid, t), centre = triangle_centre(solid, t);
        double area = vec_length(normal);
        normal.z = 0;
        *sums = (SheetSums){sums->area + area, sums->outward + vec_dot(normal, centre),
                            vec_add(sums->moment, vec_scale(centre, area)), vec_add(sums->facing, normal)};
    }
    for (int t = 0; t < count; t++) {
        const SheetSums *sums = &sheets.at[sheet_of[t]];
        // An inside faces toward its own centre.
        if (is_side[t] && sums->outward * sums->area < vec_dot(sums->facing, sums->moment)) use[t] = USE_UNWANTED;
    }
    arena_free(scratch);
}

static bool has_hole(const CrossSection *section, double across) {
    for (int i = 0; i < section->lines.count; i++)
        if (polygon_area(&section->lines.at[i]) < -square(across)) return true;
    return false;
}

static bool has_crossings(Arena *arena, const CrossSection *sections) {
    double drawn = 0, outer = 0;
    for (const CrossSection *section = sections; section < sections + SECTIONS; section++) {
        Polygons joined = polygons_union(arena, &section->lines, NULL);
        drawn += outline_length(&section->lines);
        outer += outline_length(&joined);
    }
    return outer < (1 - BURIED_SHARE) * drawn;
}

bool is_tangled(const Task *task, const Mesh *skin, const Settings *settings) {
    Task scratch = task_scratch(task);
    double width = settings->bead_width, step = max(mesh_box(skin).hi.z / SECTIONS, settings->layer_height);
    const CrossSection *sections =
        cross_sections(&scratch, skin, first_layer_mm(settings) / 2, step, SECTIONS, width / 4);
    bool found = has_hole(sections, width) || has_crossings(scratch.arena, sections);
    for (int i = 1, run = 0; i < SECTIONS && !found; i++) {
        run = has_hole(&sections[i], PINHOLE_WIDTHS * width) ? run + 1 : 0;
        found = (run - 1) * step > DIMPLE_WIDTHS * width;
    }
    arena_free(scratch.arena);
    return found;
}
