// Lists the largest places of each kind, and points for a viewer to draw.
#include "output/differences.h"

#include "geometry/vec_json.h"

enum { MAX_LISTED = 200 };

static void add_places(Json list, const Differences *all, const char *size_key) {
    for (int i = 0; i < min_int(all->places.count, MAX_LISTED); i++) {
        const Difference *place = &all->places.at[i];
        Json entry = json_object(list, NULL);
        json_measure(entry, size_key, place->size);
        json_point(entry, "at", place->at);
        json_point(entry, "low", place->box.lo);
        json_point(entry, "high", place->box.hi);
    }
}

static void add_points(Json list, const Points *points) {
    for (int i = 0; i < points->count; i++) {
        const double coordinates[] = {points->at[i].x, points->at[i].y, points->at[i].z};
        for (int axis = 0; axis < 3; axis++) json_measure(list, NULL, round(100 * coordinates[axis]) / 100);
    }
}

void add_coverage(Json report, const Coverage *coverage) {
    Json json = json_object(report, "coverage");
    json_measure(json, "left_out_pct", coverage->left_out_pct);
    json_measure(json, "left_out_mm2", coverage->left_out.size);
    json_measure(json, "added_mm", coverage->added.size);
    add_places(json_array(json, "left_out"), &coverage->left_out, "area_mm2");
    add_places(json_array(json, "added"), &coverage->added, "length_mm");
    add_points(json_array(json, "left_out_points"), &coverage->left_out.points);
    add_points(json_array(json, "added_points"), &coverage->added.points);
    json_measure(json, "point_spacing_mm", max(coverage->left_out.spacing, coverage->added.spacing));
}
