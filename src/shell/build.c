// Thickness alone does not tell a wall from a body: to a clay printer, a whole cup is only a few beads thick. A wall's
// sections are rings around a hollow, or strips that are far longer than they are wide, or the struts of a lattice.
#include "shell/build.h"

#include "shell/sections.h"

enum {
    SECTIONS = 16,
    LATTICE_OPENINGS = 4, // a pot with handles has fewer
};

static const double HOLLOW_SHARE = 0.5; // of a ring's material: the least area of its holes
// A region's outline squared, over that of a disc of the same area. A strip has about a third of its length over its
// width.
static const double SLENDER = 1.5, STRIP = 8;
static const double CORE_SHARE = 0.1;   // of a strip's area: the most that lies deeper than the strip is wide
static const double SPARSE_SHARE = 0.5; // of their convex outline: the most that the struts of a lattice fill
// In bead widths.
static const double SKINLESS_STRIP = 1.5; // across: one bead fills it, where a skin would lay two
static const double SKINLESS_LIMB = 1;    // across: the two sides of a skin would lie on each other
static const double SLIT = 0.5;           // a narrower gap is drawn to give a body ribs, and does not make it a wall

static double area_deeper_than(Arena *arena, const Polygons *region, double depth) {
    Polygons core = polygons_offset(arena, region, -depth, 0);
    return polygons_area(&core);
}

// Adds lengths to the shares.
static void survey_region(Arena *arena, const Polygons *region, double width, bool is_strut, Build *build) {
    double area = polygons_area(region), length = outline_length(region), across = 2 * area / length;
    double slenderness = square(length) / (4 * PI * area);
    bool is_hollow = polygon_area(&region->at[0]) - area > HOLLOW_SHARE * area;
    double skinless = (slenderness > SLENDER ? SKINLESS_STRIP : SKINLESS_LIMB) * width;
    bool is_sheet = is_hollow || is_strut ||
                    (slenderness > STRIP && area_deeper_than(arena, region, across) < CORE_SHARE * area) ||
                    (across < skinless && area_deeper_than(arena, region, skinless / 2) <= 0);
    build->hollow += is_hollow ? length : 0;
    build->sheet += is_sheet ? length : 0;
    build->slender += slenderness > SLENDER ? length : 0;
}

static Regions regions_without_slits(Arena *arena, const Polygons *material, double width) {
    Polygons grown = polygons_offset(arena, material, SLIT * width / 2, 0);
    Polygons closed = polygons_offset(arena, &grown, -SLIT * width / 2, 0);
    return polygons_regions(arena, &closed);
}

static double area_wider_than(Arena *arena, const Polygons *material, double width) {
    Polygons core = polygons_offset(arena, material, -width / 2, 0);
    core = polygons_offset(arena, &core, width / 2, 0);
    return polygons_area(&core);
}

// Euler's formula gives the openings of one closed part. Each further part makes it one fewer.
static bool is_pierced(const Mesh *solid) {
    return 1 - (solid->vertex_count - solid->triangle_count / 2) / 2 >= LATTICE_OPENINGS;
}

static bool is_sparse(Arena *arena, const Polygons *material) {
    Polygons outline = convex_outline(arena, material);
    return polygons_area(material) < SPARSE_SHARE * polygons_area(&outline);
}

// The struts of a pierced pot rise from a floor or a ring. Those that each stand on the bed are the limbs of a body.
static bool stands_on_limbs(const Task *task, const Mesh *solid, const ShellPart *part, const Settings *settings) {
    if (part->raised > 0 || part->floor > 0) return false;
    Polygons feet = material_at(task, solid, first_layer_mm(settings) / 2, settings->bead_width / 20);
    for (const Polygon *foot = feet.at; foot < LIST_END(feet); foot++)
        if (polygon_area(foot) < 0 || square(polygon_length(foot)) > SLENDER * 4 * PI * polygon_area(foot))
            return false;
    return feet.count > 1;
}

static int count_without_hole(const Regions *regions) {
    int count = 0;
    for (int i = 0; i < regions->count; i++) count += regions->at[i].count == 1;
    return count;
}

Build survey_build(const Task *task, const Mesh *solid, const ShellPart *part, const Settings *settings) {
    Task scratch = task_scratch(task);
    Arena *arena = scratch.arena;
    Box box = part->box;
    box.lo.z = max(box.lo.z, part->raised);
    double width = settings->bead_width, step = box_size(box).z / SECTIONS, tolerance = width / 20;
    const CrossSection *sections = cross_sections(&scratch, solid, box.lo.z + step / 2, step, SECTIONS, tolerance);
    Build build = {0};
    double length = 0, drawn_length = 0, area = 0;
    bool is_lattice = is_pierced(solid) && !stands_on_limbs(&scratch, solid, part, settings);
    for (const CrossSection *section = sections; section < sections + SECTIONS; section++) {
        Polygons material = polygons_union(arena, &section->lines, NULL);
        Regions regions = regions_without_slits(arena, &material, width);
        bool are_struts = is_lattice && is_sparse(arena, &material);
        for (int i = 0; i < regions.count; i++) {
            length += outline_length(&regions.at[i]);
            survey_region(arena, &regions.at[i], width, are_struts, &build);
        }
        drawn_length += outline_length(&section->lines);
        build.disputed += section->disputed;
        if (section->z <= part->floor) continue;
        area += polygons_area(&material);
        build.bulky += area_wider_than(arena, &material, 2 * thin_limit(settings)); // a wall that leans is wider
        build.pieces = max_int(build.pieces, count_without_hole(&regions));
    }
    Polygons top = material_at(&scratch, solid, box.hi.z - settings->layer_height, tolerance);
    Regions peaks = polygons_regions(arena, &top);
    build.pieces = max_int(build.pieces, count_without_hole(&peaks));
    arena_free(arena);
    length = max(length, 1e-9);
    return (Build){build.hollow / length,         build.sheet / length,
                   build.slender / length,        build.disputed / max(drawn_length, 1e-9),
                   build.bulky / max(area, 1e-9), build.pieces};
}
