// Fills a region with rings of one width.
#include "beads/region/region.h"

#include "beads/fill/flat.h"

RegionStyle region_style(const Settings *settings) {
    double width = settings->bead_width;
    return (RegionStyle){.width = width,
                         .narrowest = min(width, 0.85 * settings->nozzle_diameter),
                         .tolerance = settings->tolerance * width,
                         .z = settings->layer_height,
                         .thickness = settings->layer_height,
                         .inner_role = OC_ROLE_FILL,
                         .infill_spacing = settings->infill_spacing * width,
                         .infill_angle = radians(settings->infill_angle)};
}

static Element contour(Arena *arena, const Polygon *outline, double width, const RegionStyle *style) {
    Element line = {NEW(arena, BeadPoint, outline->count + 1), outline->count + 1, style->layer, .closed = true};
    for (int i = 0; i < line.count; i++) {
        Vec3 p = outline->points[i % outline->count];
        line.points[i] = (BeadPoint){{p.x, p.y, style->z}, (float)style->thickness, (float)width, 0, OC_ROLE_WALL};
    }
    element_measure(arena, &line);
    return line;
}

RegionLines region_fill(const Task *task, const Polygons *region, const RegionStyle *style) {
    double length = 0;
    for (int i = 0; i < region->count; i++) length += polygon_length(&region->at[i]);
    double half = polygons_area(region) / length, width = half / max(1, round(half / style->width));
    Polygons centres = polygons_offset(task->arena, region, -width / 2, 0);
    Element *outlines = NEW(task->arena, Element, centres.count);
    for (int i = 0; i < centres.count; i++) outlines[i] = contour(task->arena, &centres.at[i], width, style);
    FlatFill fill = {width, 0, style->tolerance, style->inner_role, style->variant};
    int *owners = fill_flat(task, outlines, centres.count, fill);
    RegionLines lines = {0};
    for (int i = 0; i < centres.count; i++)
        if (owners[i] == i) PUSH(task->arena, lines, outlines[i]);
    return lines;
}

RegionLines region_skin(const Task *task, const Polygon *outline, const RegionStyle *style) {
    RegionLines lines = {0};
    PUSH(task->arena, lines, contour(task->arena, outline, style->width, style));
    return lines;
}
