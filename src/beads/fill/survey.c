// A bead's width is level, so rings are spaced as seen from above, and then lifted onto the surface.
#include "beads/fill/survey.h"

static const double MIN_BARE_AREA = 0.12;       // square bead widths; the beads around less will widen over it
static const double COVERING_THICKNESSES = 1.1; // a bead further above or below the surface does not cover it
enum { SMOOTHING_PASSES = 3 };

typedef struct {
    Arena *arena;
    const Slopes *slopes;
    const Slope *slope;
    const Zone *zone;
    const Settings *settings;
    DistanceField distances;
} Surveyor;

static int clip(const Surveyor *surveyor, int triangle, Vec3 corners[5]) {
    const Zone *zone = surveyor->zone;
    return clip_to_layers(surveyor->slope->field, triangle, zone->lower + 0.5, zone->upper + 0.5, corners);
}

static Box zone_box(const Surveyor *surveyor) {
    Box box = box_empty();
    for (int i = 0; i < surveyor->zone->triangles.count; i++) {
        Vec3 corners[5];
        int count = clip(surveyor, surveyor->zone->triangles.at[i], corners);
        for (int k = 0; k < count; k++) box = box_add(box, corners[k]);
    }
    return box;
}

static void mark_inside(Surveyor *surveyor) {
    Arena *scratch = arena_child(surveyor->arena);
    for (int i = 0; i < surveyor->zone->triangles.count; i++) {
        Vec3 corners[5];
        int count = clip(surveyor, surveyor->zone->triangles.at[i], corners);
        distance_field_enclose(scratch, &surveyor->distances, &(Polygons){&(Polygon){corners, count}, 1, 0});
    }
    arena_free(scratch);
}

bool is_off_slope(const Slope *slope, BeadPoint bead) {
    bead.tip.z -= bead.thickness / 2;
    Ground ground = ground_at(slope, bead.tip, 0);
    return ground.found && fabs(ground.z - bead.tip.z) > COVERING_THICKNESSES * bead.thickness;
}

static void add_bead_boundary(Surveyor *surveyor, const Elements *elements, int e) {
    const Element *element = &elements->list.at[e];
    DistanceField *distances = &surveyor->distances;
    for (int i = 0; i + 1 < element->count; i++) {
        BeadPoint middle = bead_mix(element->points[i], element->points[i + 1], 0.5);
        if (is_off_slope(surveyor->slope, middle)) continue;
        double offset = middle.role == OC_ROLE_WALL ? -wall_inset(surveyor->settings) : 0;
        distance_field_add_boundary(surveyor->arena, distances,
                                    (BoundarySegment){element->points[i].tip, element->points[i + 1].tip, offset, e});
    }
}

// A ring's edge lies flush with a rim. Where the slope ends at a steeper surface, that surface's beads are nearer.
static void add_rim_boundary(Surveyor *surveyor) {
    const LayerField *field = surveyor->slope->field;
    const Zone *zone = surveyor->zone;
    for (int i = 0; i < 3 * zone->triangles.count; i++) {
        int edge = 3 * zone->triangles.at[i / 3] + i % 3, across = field->mesh.across[edge];
        if (across >= 0 && surveyor->slopes->slope_of[across / 3] == zone->slope) continue;
        int a = field->mesh.corners[edge], b = field->mesh.corners[next_corner(edge)];
        double from = field->layer[a], to = field->layer[b], lo = zone->lower + 0.5, hi = zone->upper + 0.5;
        if (max(from, to) <= lo || min(from, to) > hi) continue;
        double start = from == to ? 0 : (clamp(from, lo, hi) - from) / (to - from);
        double end = from == to ? 1 : (clamp(to, lo, hi) - from) / (to - from);
        Vec3 p = field->mesh.vertices[a], q = field->mesh.vertices[b];
        distance_field_add_boundary(
            surveyor->arena, &surveyor->distances,
            (BoundarySegment){vec_mix(p, q, start), vec_mix(p, q, end), surveyor->settings->bead_width / 2, RIM});
    }
}

// Where a layer's piece was dropped as a crumb, the zone ends at no bead. Returns whether it does anywhere.
static bool add_missing_boundary(Surveyor *surveyor) {
    DistanceField *distances = &surveyor->distances;
    double half_width = surveyor->settings->bead_width / 2;
    int before = distances->boundary.count, columns = distances->columns;
    for (int node = columns; node + columns < distance_field_size(distances); node++) {
        const bool *inside = &distances->inside[node];
        if (!*inside || distances->depth[node] < half_width + 1.5 * distances->cell) continue;
        Vec3 p = distance_field_point(distances, node);
        if (!(inside[-1] && inside[1] && inside[-columns] && inside[columns]))
            distance_field_add_boundary(surveyor->arena, distances, (BoundarySegment){p, p, half_width, RIM});
    }
    return distances->boundary.count > before;
}

// Lists the elements beside the bare part, and returns its area.
static double find_borders(const Surveyor *surveyor, Arena *arena, IntList *borders) {
    const DistanceField *distances = &surveyor->distances;
    bool *faces_bare = NEW(surveyor->arena, bool, distances->boundary.count);
    double area = 0;
    for (int node = 0; node < distance_field_size(distances); node++)
        if (distances->inside[node] && distances->depth[node] > BARE_DEPTH * surveyor->settings->bead_width)
            faces_bare[distances->segment[node]] = true, area += square(distances->cell);
    for (int segment = 0; segment < distances->boundary.count; segment++) {
        int e = distances->boundary.at[segment].border;
        if (faces_bare[segment] && e != RIM && (borders->count == 0 || borders->at[borders->count - 1] != e))
            PUSH(arena, *borders, e);
    }
    return area;
}

// Beads one width apart on a slope touch only if they are as thick as the rise between them.
static void lift_ring(const Surveyor *surveyor, const Ring *ring) {
    const Settings *settings = surveyor->settings;
    double *rises = NEW(surveyor->arena, double, ring->count), steepest = steepest_fill(settings);
    for (int i = 0; i < ring->count; i++) {
        BeadPoint *bead = &ring->points[i];
        Ground ground = ground_at(surveyor->slope, bead->tip, settings->bead_width);
        double grade = min(ground.grade, steepest);
        if (ground.found) bead->tip.z = ground.z - (ground.is_lid ? settings->layer_height / 2 : 0);
        bead->lean = (float)(1 / sqrt(1 + square(grade)));
        rises[i] = clamp(grade * settings->bead_width, settings->layer_height, settings->max_layer_height);
    }
    for (int i = 0; i < SMOOTHING_PASSES * ring->count; i++) {
        double beside = rises[(i + 1) % ring->count] + rises[(i + ring->count - 1) % ring->count];
        rises[i % ring->count] = rises[i % ring->count] / 2 + beside / 4;
    }
    for (int i = 0; i < ring->count; i++) {
        ring->points[i].thickness = (float)rises[i];
        ring->points[i].tip.z = max(ring->points[i].tip.z + rises[i] / 2, rises[i]);
    }
}

static void measure_zone(Surveyor *surveyor, const Elements *elements, Box box) {
    const Settings *settings = surveyor->settings;
    surveyor->distances = ring_distances_new(surveyor->arena, box, settings->bead_width);
    mark_inside(surveyor);
    int end = elements_first_of_layer(elements, surveyor->zone->upper + 1);
    for (int e = elements_first_of_layer(elements, surveyor->zone->lower); e < end; e++)
        if (box_flat_distance_squared(&box, &elements->list.at[e].boxes[1]) < square(settings->bead_width))
            add_bead_boundary(surveyor, elements, e);
    add_rim_boundary(surveyor);
    distance_field_measure(surveyor->arena, &surveyor->distances);
    if (add_missing_boundary(surveyor)) distance_field_measure(surveyor->arena, &surveyor->distances);
}

ZoneSurvey survey_zone(const Task *task, const Slopes *slopes, const Zone *zone, const Elements *elements,
                       const Settings *settings, BeadPoint bead) {
    Surveyor surveyor = {arena_child(task->arena), slopes, &slopes->list.at[zone->slope], zone, .settings = settings};
    ZoneSurvey survey = {0};
    Box box = zone_box(&surveyor);
    if (box.lo.x > box.hi.x) return survey;
    measure_zone(&surveyor, elements, box);
    const DistanceField *distances = &surveyor.distances;
    if (find_borders(&surveyor, task->arena, &survey.borders) > MIN_BARE_AREA * square(settings->bead_width)) {
        survey.deepest = distance_field_point(distances, distances->deepest);
        bead.tip.z = survey.deepest.z = box_centre(box).z;
        survey.rings = trace_rings(task, distances, bead, 0);
        for (int i = 0; i < survey.rings.list.count; i++) lift_ring(&surveyor, &survey.rings.list.at[i]);
        if (ground_at(surveyor.slope, survey.deepest, 0).is_lid)
            survey.lid_span = 2 * distances->depth[distances->deepest];
    }
    arena_free(surveyor.arena);
    return survey;
}
