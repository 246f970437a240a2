// The steps from a region to its line: skeleton, counts of beads, loops, joints.
#include "beads/region/region.h"

#include "beads/bead_limits.h"
#include "beads/region/loops.h"
#include "beads/region/skin.h"

// Bead widths. Infill lines a hollow with a bead on each side, so a narrower one would save nothing.
static const double THINNEST_HOLLOW = 3;

RegionStyle region_style(const Settings *settings) {
    double width = settings->bead_width;
    return (RegionStyle){.width = width,
                         .narrowest = narrowest_bead(settings),
                         .tolerance = settings->tolerance * width,
                         .z = settings->layer_height,
                         .thickness = settings->layer_height,
                         .inner_role = OC_ROLE_FILL,
                         .infill_spacing = settings->infill_spacing * width,
                         .infill_angle = radians(settings->infill_angle)};
}

Element styled_contour(Arena *arena, const Polygon *polygon, const RegionStyle *style, oc_role role) {
    Element line = {NEW(arena, BeadPoint, polygon->count + 1), polygon->count + 1, style->layer, .closed = true};
    for (int i = 0; i < line.count; i++)
        line.points[i] = styled_bead(style, polygon->points[i % polygon->count], style->width, role);
    element_measure(arena, &line);
    return line;
}

// Adds the infill, and returns what is left to fill: one bead around the hollow, and all that is too thin for one.
static Polygons hollow_out(Arena *arena, const Polygons *region, const RegionStyle *style, BeadLoops *loops) {
    Polygons simple = polygons_simplified(arena, region, style->tolerance / 2);
    Polygons inside = polygons_offset(arena, &simple, -style->width, 0);
    Polygons hollow = without_thin_parts(arena, &inside, THINNEST_HOLLOW * style->width);
    add_infill(arena, &hollow, style, loops);
    return polygons_difference(arena, &simple, &hollow);
}

RegionLines region_fill(const Task *task, const Polygons *region, const RegionStyle *style) {
    if (polygons_area(region) < smallest_dot(style)) return (RegionLines){0};
    Arena *scratch = arena_child(task->arena);
    BeadLoops loops = {0};
    Polygons solid = style->infill == INFILL_NONE ? *region : hollow_out(scratch, region, style, &loops);
    Skeleton skeleton = skeleton_new(scratch, &solid, style->width, style->tolerance / 2);
    RegionLines lines = {0};
    Element strip;
    if (trace_strip(scratch, &skeleton, style, &strip)) {
        lines = region_lines_at(task->arena, &(RegionLines){&strip, 1, 0}, style);
    } else if (skeleton.mesh.triangle_count > 0) {
        Beadings beadings = choose_beadings(scratch, &skeleton, style->width);
        trace_loops(scratch, &skeleton, &beadings, style, &loops);
        lines = connect_loops(task->arena, scratch, &loops, style);
    }
    arena_free(scratch);
    return lines;
}

RegionLines region_skin(const Task *task, const Polygon *outline, const RegionStyle *style) {
    Arena *scratch = arena_child(task->arena);
    Polygons simple = polygons_simplified(scratch, &(Polygons){(Polygon *)outline, 1, 0}, style->tolerance);
    BeadLoops loops = {0};
    if (simple.count > 0) {
        Element contour = styled_contour(scratch, &simple.at[0], style, OC_ROLE_WALL);
        PUSH(scratch, loops, (BeadLoop){share_room(scratch, scratch, &contour, style->tolerance / 2), true});
    }
    if (simple.count > 0 && style->infill != INFILL_NONE) {
        // The sides of a slit have moved, so the hollow is taken from the bead and not from the outline.
        Polygon *centres = &simple.at[0];
        *centres = (Polygon){NEW(scratch, Vec3, loops.at[0].line.count), loops.at[0].line.count - 1};
        for (int i = 0; i < centres->count; i++) centres->points[i] = loops.at[0].line.points[i].tip;
        Polygons hollow = polygons_offset(scratch, &simple, -style->width / 2, 0);
        add_infill(scratch, &hollow, style, &loops);
    }
    RegionLines lines = connect_loops(task->arena, scratch, &loops, style);
    arena_free(scratch);
    return lines;
}
