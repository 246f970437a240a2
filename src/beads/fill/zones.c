// Decides which layers on a slope give way to a fill. An element goes only where that cannot change the order of
// printing: it lies wholly on the slope, in a chain with no fork, and with nothing else near.
#include "beads/fill/stages.h"

#include "base/limits.h"

#include <stdlib.h>

static const double MIN_GAP_SHARE = 0.15; // of an element's length, for it to give way
static const double MIN_ZONE_AREA = 0.3;  // square bead widths with gaps
// A fill is printed in one go, so it must stay well below the carriage, and should not sink far from its border.
static const double TALLEST_NOZZLE_SHARE = 0.4, TALLEST_WIDTHS = 2;
static const double OPEN_SHEET_SHARE = 0.5; // of that height: an open sheet can wind back over itself

enum { NO_ELEMENT, KEPT, REMOVED }; // on a slope, in one layer; a later one outranks an earlier

// How much of an element lies on a slope.
typedef struct {
    int slope;
    double length, gap_length; // mm
} Footprint;

// One slope, layer by layer.
typedef struct {
    int first, count; // layers
    int *state;
    IntList *elements;
} Tiers;

Neighbours find_neighbours(Arena *arena, const Elements *elements) {
    Neighbours neighbours = {NEW(arena, IntList, elements->list.count), NEW(arena, IntList, elements->list.count)};
    for (int i = 0; i < elements->links.count; i++) {
        SurfaceLink link = elements->links.at[i];
        PUSH(arena, neighbours.lowers[link.upper], link.lower);
        PUSH(arena, neighbours.uppers[link.lower], link.upper);
    }
    return neighbours;
}

static bool lists(const IntList *list, int item) {
    for (int i = 0; i < list->count; i++)
        if (list->at[i] == item) return true;
    return false;
}

bool is_crowded(const Elements *elements, const Neighbours *neighbours, int element, double reach) {
    const Element *own = &elements->list.at[element];
    int end = elements_first_of_layer(elements, own->layer + 2);
    for (int other = elements_first_of_layer(elements, own->layer); other < end; other++)
        if (other != element && !lists(&neighbours->uppers[element], other) &&
            isfinite(elements_approach(own, &elements->list.at[other], reach, reach).distance))
            return true;
    return false;
}

int clip_to_layers(const LayerField *field, int triangle, double lo, double hi, Vec3 corners[5]) {
    int count = 0;
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        int a = field->mesh.corners[edge], b = field->mesh.corners[next_corner(edge)];
        double from = field->layer[a], to = field->layer[b];
        if (from > lo && from <= hi) corners[count++] = field->mesh.vertices[a];
        double limits[2] = {from < to ? lo : hi, from < to ? hi : lo};
        for (int k = 0; k < 2; k++)
            if ((from > limits[k]) != (to > limits[k]))
                corners[count++] =
                    vec_mix(field->mesh.vertices[a], field->mesh.vertices[b], (limits[k] - from) / (to - from));
    }
    return count;
}

// Band b lies between layers b - 1 and b.
static void triangle_bands(const LayerField *field, int triangle, int *lowest, int *highest) {
    const int *v = field->mesh.corners + 3 * triangle;
    const double *layer = field->layer;
    *lowest = (int)max(0, ceil(min(layer[v[0]], min(layer[v[1]], layer[v[2]])) - 0.5));
    *highest = (int)max(0, ceil(max(layer[v[0]], max(layer[v[1]], layer[v[2]])) - 0.5));
}

// Returns the element of a layer that passes through p, or -1.
static int element_through(const Elements *elements, int layer, Vec3 p, double reach) {
    int found = -1;
    for (int e = elements_first_of_layer(elements, layer), end = elements_first_of_layer(elements, layer + 1); e < end;
         e++) {
        if (box_flat_distance_squared(&elements->list.at[e].boxes[1], &(Box){p, p}) > square(reach)) continue;
        double distance = element_nearest(&elements->list.at[e], p, 0).distance;
        if (distance < reach) reach = distance, found = e;
    }
    return found;
}

static Tiers new_tiers(Arena *arena, const Slope *slope) {
    int first = MAX_LAYERS, end = 0;
    for (int i = 0, lowest, highest; i < slope->triangles.count; i++) {
        triangle_bands(slope->field, slope->triangles.at[i], &lowest, &highest);
        first = min_int(first, lowest), end = max_int(end, highest);
    }
    return (Tiers){first, end - first, NEW(arena, int, end - first), NEW(arena, IntList, end - first)};
}

static Tiers measure_footprints(Arena *arena, const Slopes *slopes, int number, const Elements *elements, double width,
                                Footprint *footprints) {
    const Slope *slope = &slopes->list.at[number];
    Tiers tiers = new_tiers(arena, slope);
    for (int i = 0, lowest, highest; i < slope->triangles.count; i++) {
        int triangle = slope->triangles.at[i];
        triangle_bands(slope->field, triangle, &lowest, &highest);
        for (int layer = lowest; layer < highest; layer++) {
            Vec3 ends[5]; // a band of no height: each end of the crossing comes twice
            if (clip_to_layers(slope->field, triangle, layer + 0.5, layer + 0.5, ends) != 4) continue;
            int e = element_through(elements, layer, vec_mix(ends[0], ends[2], 0.5), width / 4);
            if (e < 0) continue;
            if (footprints[e].slope != number) {
                footprints[e] = (Footprint){number, 0, 0};
                PUSH(arena, tiers.elements[layer - tiers.first], e);
            }
            footprints[e].length += flat_distance(ends[0], ends[2]);
            if (has_gaps(slope->field, triangle, width)) footprints[e].gap_length += flat_distance(ends[0], ends[2]);
        }
    }
    return tiers;
}

static bool is_in_plain_chain(const Neighbours *neighbours, int element) {
    const IntList *lowers = &neighbours->lowers[element], *uppers = &neighbours->uppers[element];
    return lowers->count + uppers->count > 0 &&
           (lowers->count == 0 || (lowers->count == 1 && neighbours->uppers[lowers->at[0]].count == 1)) &&
           (uppers->count == 0 || (uppers->count == 1 && neighbours->lowers[uppers->at[0]].count == 1));
}

// Another surface that rises within the element's box could lie under the fill, or stand in its way.
static bool surrounds_stranger(const Elements *elements, const Footprint *footprints, int element) {
    const Element *own = &elements->list.at[element];
    int end = elements_first_of_layer(elements, own->layer + 1);
    for (int other = elements_first_of_layer(elements, own->layer); other < end; other++)
        if (footprints[other].slope != footprints[element].slope &&
            box_flat_distance_squared(&own->boxes[1], &elements->list.at[other].boxes[1]) <= 0)
            return true;
    return false;
}

static bool may_give_way(const Elements *elements, const Neighbours *neighbours, const Footprint *footprints, int e,
                         const Settings *settings) {
    const Element *element = &elements->list.at[e];
    if (footprints[e].length < element->length - settings->bead_width / 2) return false;
    if (footprints[e].gap_length < MIN_GAP_SHARE * element->length) return false;
    if (elements->base_layers > 0 && element->layer <= elements->base_layers) return false;
    if (!element->closed && neighbours->lowers[e].count == 0) return false; // a sheet starts at its lowest edge
    return is_in_plain_chain(neighbours, e) && !surrounds_stranger(elements, footprints, e) &&
           !is_crowded(elements, neighbours, e, settings->nozzle_body_radius + settings->bead_width);
}

static bool is_last_of_chain(const Neighbours *neighbours, const bool *removed, int e) {
    if (neighbours->uppers[e].count > 0) return false;
    while (neighbours->lowers[e].count > 0) {
        e = neighbours->lowers[e].at[0];
        if (!removed[e]) return false;
    }
    return true;
}

static void mark_removed(const Elements *elements, const Neighbours *neighbours, const Footprint *footprints,
                         const Settings *settings, const Tiers *tiers, bool *removed) {
    double tallest = min(TALLEST_NOZZLE_SHARE * settings->nozzle_length, TALLEST_WIDTHS * settings->bead_width);
    double foot = INFINITY; // mm: the lowest point of the run of layers that is being removed
    for (int tier = 0; tier < tiers->count; tier++) {
        const IntList *own = &tiers->elements[tier];
        for (int i = 0; i < own->count; i++) {
            int e = own->at[i];
            Box box = elements->list.at[e].boxes[1];
            removed[e] =
                box.hi.z - min(foot, box.lo.z) < tallest * (elements->list.at[e].closed ? 1 : OPEN_SHEET_SHARE) &&
                may_give_way(elements, neighbours, footprints, e, settings) &&
                !is_last_of_chain(neighbours, removed, e);
            if (removed[e]) foot = min(foot, box.lo.z);
            tiers->state[tier] = max_int(tiers->state[tier], removed[e] ? REMOVED : KEPT);
        }
        if (tiers->state[tier] == KEPT) foot = INFINITY;
    }
}

static double gap_area(const Slope *slope, const Zone *zone, double width) {
    double area = 0;
    for (int i = 0; i < zone->triangles.count; i++) {
        if (!has_gaps(slope->field, zone->triangles.at[i], width)) continue;
        Vec3 at[5];
        int count = clip_to_layers(slope->field, zone->triangles.at[i], zone->lower + 0.5, zone->upper + 0.5, at);
        for (int k = 2; k < count; k++) area += fabs(vec_cross(vec_sub(at[k - 1], at[0]), vec_sub(at[k], at[0])).z) / 2;
    }
    return area;
}

static bool is_under_base(const Elements *elements, const Zone *zone) {
    if (zone->upper >= elements->base_layers) return false;
    int end = elements_first_of_layer(elements, zone->upper + 1);
    for (int e = elements_first_of_layer(elements, zone->upper); e < end; e++)
        if (elements->list.at[e].closed) return true;
    return false;
}

// Returns the slope's zones, cut at each layer that it keeps.
static Zones cut_zones(Arena *arena, const Slope *slope, int number, const Tiers *tiers) {
    Zones zones = {0};
    RESERVE(arena, zones, tiers->count + 1);
    int *zone_of_band = NEW(arena, int, tiers->count + 1);
    for (int band = 0, lower = tiers->first - 1; band <= tiers->count; band++) {
        zone_of_band[band] = zones.count;
        if (band < tiers->count && tiers->state[band] != KEPT) continue;
        PUSH(arena, zones, (Zone){.slope = number, .lower = lower, .upper = tiers->first + band});
        lower = tiers->first + band;
    }
    for (int i = 0, lowest, highest; i < slope->triangles.count; i++) {
        triangle_bands(slope->field, slope->triangles.at[i], &lowest, &highest);
        for (int z = zone_of_band[lowest - tiers->first]; z <= zone_of_band[highest - tiers->first]; z++)
            PUSH(arena, zones.at[z].triangles, slope->triangles.at[i]);
    }
    return zones;
}

static int compare_zones(const void *a, const void *b) {
    const Zone *p = a, *q = b;
    return p->lower != q->lower ? p->lower - q->lower : p->slope - q->slope;
}

Zones clear_zones(const Task *task, Arena *arena, const Slopes *slopes, const Settings *settings, Elements *elements) {
    Neighbours neighbours = find_neighbours(arena, elements);
    Footprint *footprints = NEW(arena, Footprint, elements->list.count);
    bool *removed = NEW(arena, bool, elements->list.count);
    for (int e = 0; e < elements->list.count; e++) footprints[e].slope = -1;
    Zones wanted = {0};
    double width = settings->bead_width;
    for (int number = 0; number < slopes->list.count; number++) {
        const Slope *slope = &slopes->list.at[number];
        Tiers tiers = measure_footprints(arena, slopes, number, elements, width, footprints);
        mark_removed(elements, &neighbours, footprints, settings, &tiers, removed);
        Zones zones = cut_zones(arena, slope, number, &tiers);
        for (int z = 0; z < zones.count; z++) {
            const Zone *zone = &zones.at[z];
            if (zone->upper - zone->lower > 1 ||
                (gap_area(slope, zone, width) > MIN_ZONE_AREA * square(width) && !is_under_base(elements, zone)))
                PUSH(arena, wanted, *zone);
        }
    }
    if (wanted.count) qsort(wanted.at, (size_t)wanted.count, sizeof *wanted.at, compare_zones);
    elements_remove(task, elements, removed);
    return wanted;
}
