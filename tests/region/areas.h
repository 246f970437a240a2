// Generated regions, and measures of the lines that fill them. The bead is 1 mm wide.
#pragma once

#include "beads/region/region.h"
#include "support/harness.h"

static inline RegionStyle unit_style(void) {
    Settings settings = clay_rig();
    settings.bead_width = 1, settings.nozzle_diameter = 0.7;
    return region_style(&settings);
}

static inline void add_polygon(const Task *task, Polygons *area, const Vec3 *points, int count) {
    PUSH(task->arena, *area, (Polygon){COPY(task->arena, Vec3, points, count), count});
}

// A negative size gives a hole.
static inline void add_box(const Task *task, Polygons *area, double x, double y, double width, double depth) {
    double right = x + fabs(width), back = y + depth;
    const Vec3 solid[] = {{x, y, 0}, {right, y, 0}, {right, back, 0}, {x, back, 0}};
    const Vec3 hole[] = {solid[3], solid[2], solid[1], solid[0]};
    add_polygon(task, area, width > 0 ? solid : hole, 4);
}

static inline void add_circle(const Task *task, Polygons *area, double x, double y, double radius) {
    enum { CORNERS = 90 };
    Vec3 points[CORNERS];
    for (int i = 0; i < CORNERS; i++)
        points[i] = (Vec3){x + fabs(radius) * cos(2 * PI * i / CORNERS), y + radius * sin(2 * PI * i / CORNERS), 0};
    add_polygon(task, area, points, CORNERS);
}

static inline Polygons ring_area(const Task *task, double radius, double thickness) {
    Polygons area = {0};
    add_circle(task, &area, 0, 0, radius);
    add_circle(task, &area, 0, 0, thickness - radius);
    return area;
}

static inline Polygons only_region(const Task *task, const Polygons *area) {
    Regions regions = polygons_regions(task->arena, area);
    assert_int_equal(regions.count, 1);
    return regions.at[0];
}

static inline Element only_line(RegionLines lines) {
    assert_int_equal(lines.count, 1);
    return lines.at[0];
}

static inline Element filled(const Task *task, const Polygons *area, RegionStyle style) {
    Polygons region = only_region(task, area);
    return only_line(region_fill(task, &region, &style));
}

static inline double laid_area(const Element *line) {
    double area = 0;
    for (int i = 0; i + 1 < line->count; i++)
        area += (line->arc[i + 1] - line->arc[i]) * (line->points[i].width + line->points[i + 1].width) / 2;
    return area;
}

static inline double distance_to(const Element *line, double x, double y) {
    return element_nearest(line, (Vec3){x, y, 0}, 0).distance;
}

static inline double width_near(const Element *line, double x, double y) {
    return element_point(line, element_nearest(line, (Vec3){x, y, 0}, 0)).width;
}

// Counts the beads that cross the line at this Y between two X.
static inline int beads_crossing(const Element *line, double y, double left, double right) {
    int count = 0;
    for (int i = 0; i + 1 < line->count; i++) {
        Vec3 a = line->points[i].tip, b = line->points[i + 1].tip;
        if ((a.y > y) == (b.y > y)) continue;
        double x = mix(a.x, b.x, (y - a.y) / (b.y - a.y));
        count += x > left && x < right;
    }
    return count;
}

static inline int self_crossings(const Element *line) {
    int count = 0;
    for (const BeadPoint *a = line->points; a + 1 < line->points + line->count; a++)
        for (const BeadPoint *b = line->points; b + 1 < a; b++) {
            Vec3 u = vec_sub(a[1].tip, a->tip), v = vec_sub(b[1].tip, b->tip);
            count += vec_cross(u, vec_sub(b->tip, a->tip)).z * vec_cross(u, vec_sub(b[1].tip, a->tip)).z < -1e-12 &&
                     vec_cross(v, vec_sub(a->tip, b->tip)).z * vec_cross(v, vec_sub(a[1].tip, b->tip)).z < -1e-12;
        }
    return count;
}

// Returns the furthest that a point of the area lies from the edge of the nearest bead.
static inline double worst_void(const Polygons *area, const Element *line) {
    Box box = polygon_box(&area->at[0]);
    double worst = 0, step = 0.23;
    for (int row = 0; row * step < box_size(box).y; row++)
        for (int column = 0; column * step < box_size(box).x; column++) {
            Vec3 p = {box.lo.x + (column + 0.5) * step, box.lo.y + (row + 0.5) * step, 0};
            Nearest nearest = element_nearest(line, p, 0);
            double bare = nearest.distance - element_point(line, nearest).width / 2;
            if (bare > worst && polygons_contain(area, p)) worst = bare;
        }
    return worst;
}
