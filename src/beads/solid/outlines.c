// Copies points, and looks heights up beside them.
#include "beads/solid/outlines.h"

static const double LEVEL_SHARE = 1e-3; // of its thickness: the most that a level contour's height varies
static const double SPREAD_WIDTHS = 3;  // the most that a foot is widened

Polygon contour_polygon(Arena *arena, const Element *contour) {
    Polygon polygon = {NEW(arena, Vec3, contour->count - 1), contour->count - 1};
    for (int i = 0; i < polygon.count; i++)
        polygon.points[i] = contour->points[contour->is_hole ? polygon.count - i : i].tip;
    return polygon;
}

Polygons contour_area(Arena *arena, const Element *contour) {
    Element outline = *contour;
    outline.is_hole = false;
    Polygon polygon = contour_polygon(arena, &outline);
    return (Polygons){COPY(arena, Polygon, &polygon, 1), 1, 0};
}

Element contour_along(Arena *arena, const Polygon *polygon, const Element *source, double tolerance) {
    Element contour = *source;
    contour.count = polygon->count + 1;
    contour.points = NEW(arena, BeadPoint, contour.count);
    for (int i = 0; i < contour.count; i++) {
        Vec3 p = polygon->points[i % polygon->count];
        contour.points[i] = source->points[0];
        contour.points[i].tip.x = p.x, contour.points[i].tip.y = p.y;
    }
    follow_contours(arena, &contour, source, 1, tolerance);
    return contour;
}

static bool are_level(const Element *contours, int count) {
    Box box = box_empty();
    for (int i = 0; i < count; i++) box = box_join(box, contours[i].boxes[1]);
    return box_size(box).z < LEVEL_SHARE * contours->points->thickness;
}

static BeadPoints divided(Arena *arena, const Element *line, double longest) {
    BeadPoints points = {0};
    for (const BeadPoint *p = line->points; p + 1 < line->points + line->count; p++) {
        int steps = 1 + (int)(flat_distance(p->tip, p[1].tip) / longest);
        for (int i = 0; i < steps; i++) PUSH(arena, points, bead_mix(*p, p[1], (double)i / steps));
    }
    PUSH(arena, points, line->points[line->count - 1]);
    return points;
}

void follow_contours(Arena *arena, Element *line, const Element *contours, int count, double tolerance) {
    bool is_level = are_level(contours, count);
    if (is_level && line->as_drawn) return;
    Arena *scratch = arena_child(arena);
    BeadPoints points = divided(scratch, line, is_level ? INFINITY : contours->points->width);
    int nearest = 0;
    Nearest place = {0};
    for (BeadPoint *point = points.at; point < LIST_END(points); point++) {
        place = element_nearest(&contours[nearest], point->tip, place.stretch);
        for (int i = 0; i < count; i++) {
            const Box at = {point->tip, point->tip};
            if (i == nearest || box_flat_distance_squared(&contours[i].boxes[1], &at) >= square(place.distance))
                continue;
            Nearest other = element_nearest(&contours[i], point->tip, 0);
            if (other.distance < place.distance) place = other, nearest = i;
        }
        BeadPoint source = element_point(&contours[nearest], place);
        point->tip.z = source.tip.z;
        point->thickness = source.thickness;
        if (!line->as_drawn && point->role == OC_ROLE_WALL) point->lean = source.lean;
    }
    line->count = is_level ? points.count : simplify_beads(scratch, points.at, points.count, tolerance);
    line->points = COPY(arena, BeadPoint, points.at, line->count);
    arena_free(scratch);
    element_measure(arena, line);
}

Polygons without_holes(Arena *arena, const Polygons *material) {
    Polygons outlines = {0};
    for (int i = 0; i < material->count; i++)
        if (polygon_area(&material->at[i]) > 0) PUSH(arena, outlines, material->at[i]);
    return outlines.count > 1 ? polygons_union(arena, &outlines, NULL) : outlines;
}

Polygons spread_under(Arena *arena, const Polygons *area, const Polygons *above, const Settings *settings) {
    double step = safe_step(settings), reach = SPREAD_WIDTHS * settings->bead_width;
    Polygons needed = polygons_offset(arena, above, -step, 0), missing = polygons_difference(arena, &needed, area);
    if (polygons_area(&missing) < square(step)) return *area;
    Polygons allowed = polygons_offset(arena, area, reach, 0);
    // Holes, marks and channels in the underside stay as they are drawn.
    Polygons within = without_holes(arena, &allowed);
    within = polygons_offset(arena, &within, -reach, 0);
    needed = polygons_intersection(arena, &needed, &allowed);
    Polygons gaps = polygons_difference(arena, &within, area);
    gaps = polygons_offset(arena, &gaps, -step / 10, 0); // rounding leaves slivers all along the outline
    gaps = polygons_offset(arena, &gaps, step / 10, 0);
    needed = polygons_difference(arena, &needed, &gaps);
    return polygons_union(arena, area, &needed);
}
