// Walks along a rim by the field's layer numbers. A ripple of less than a layer is neither a peak nor a valley.
#include "order/valley.h"

enum { MAX_COMPARED = 256 }; // points of one flank

static const double RIPPLE = 1; // layers

typedef struct RimPlace {
    const Rim *rim;
    int index;
} Place;

static Place step_along(Place place, int steps) {
    int count = place.rim->count;
    return (Place){place.rim, ((place.index + steps) % count + count) % count};
}

static Vec3 point_of(const ValleyFinder *finder, Place place) {
    return finder->field->mesh.vertices[place.rim->points[place.index].vertex];
}

static double layer_of(const ValleyFinder *finder, Place place) {
    return finder->field->layer[place.rim->points[place.index].vertex];
}

ValleyFinder valley_finder_new(Arena *arena, const LayerField *field, double bead_width) {
    ValleyFinder finder = {.field = field, .bead_width = bead_width, .rims = find_rims(arena, &field->mesh)};
    LIST(Box) boxes = {0};
    for (int n = 0; n < finder.rims.count; n++) {
        const Rim *rim = &finder.rims.at[n];
        for (int i = 0; i < rim->count; i++) {
            Place place = {rim, i};
            Vec3 start = point_of(&finder, place);
            PUSH(arena, finder.places, place);
            PUSH(arena, boxes, box_add((Box){start, start}, point_of(&finder, step_along(place, 1))));
        }
    }
    finder.grid = grid_new(arena, boxes.at, boxes.count, bead_width);
    return finder;
}

// Returns the start of the nearest rim edge within a bead's width; its rim is NULL if there is none.
static Place nearest_edge(const ValleyFinder *finder, Vec3 p) {
    Place nearest = {NULL, 0};
    double reach = finder->bead_width;
    GridSearch search = grid_search(&finder->grid, p, reach);
    for (int i; (i = grid_next(&search)) >= 0;) {
        Place place = finder->places.at[i];
        double distance = segment_distance(p, point_of(finder, place), point_of(finder, step_along(place, 1)));
        if (distance < reach) reach = distance, nearest = place;
    }
    return nearest;
}

// Returns how many steps in direction `way` lead to the next peak (`sign` 1) or valley (-1).
static int steps_to_turn(const ValleyFinder *finder, Place start, int way, int sign) {
    int steps = 0;
    double furthest = sign * layer_of(finder, start);
    for (int step = 1; step < start.rim->count; step++) {
        double layer = sign * layer_of(finder, step_along(start, way * step));
        if (layer < furthest - RIPPLE) break;
        if (layer > furthest) furthest = layer, steps = step;
    }
    return steps;
}

// Returns the lowest point of the rim between the peaks on either side of `place`.
static Place floor_near(const ValleyFinder *finder, Place place) {
    Place floor = place;
    for (int way = -1; way <= 1; way += 2)
        for (int step = steps_to_turn(finder, place, way, 1); step > 0; step--)
            if (point_of(finder, step_along(place, way * step)).z < point_of(finder, floor).z)
                floor = step_along(place, way * step);
    return floor;
}

static Flank measure_flank(const ValleyFinder *finder, Place floor, int way) {
    int steps = steps_to_turn(finder, floor, way, 1), stride = steps / MAX_COMPARED + 1;
    Place peak = step_along(floor, way * steps);
    Vec3 bottom = point_of(finder, floor), top = point_of(finder, peak);
    double steepest = atan2(top.z - bottom.z, flat_distance(top, bottom));
    for (int i = 0; i <= steps; i += stride)
        for (int k = i + stride; k <= steps; k += stride) {
            Vec3 a = point_of(finder, step_along(floor, way * i)), b = point_of(finder, step_along(floor, way * k));
            if (vec_distance(a, b) < finder->bead_width) continue;
            steepest = max(steepest, atan2(b.z - a.z, flat_distance(a, b)));
            break;
        }
    bool arches = rim_fall(&finder->field->mesh, peak.rim->points[peak.index].edge) < 0;
    return (Flank){top.z - bottom.z, degrees(steepest), arches};
}

bool find_valley(const ValleyFinder *finder, Vec3 end, int whole, Valley *valley) {
    Place start = nearest_edge(finder, end);
    if (!start.rim) return false;
    int way = layer_of(finder, step_along(start, 1)) < layer_of(finder, start) ? 1 : -1;
    Place turn = step_along(start, way * steps_to_turn(finder, start, way, -1)), floor = floor_near(finder, turn);
    if (layer_of(finder, turn) < whole || rim_fall(&finder->field->mesh, floor.rim->points[floor.index].edge) < 0)
        return false;
    *valley = (Valley){floor.rim->points[floor.index].vertex,
                       {measure_flank(finder, floor, 1), measure_flank(finder, floor, -1)}};
    return true;
}
