// The field's gradient shows where to look, and the beads themselves show what is left bare there.
#include "curve/bare.h"

#include "beads/fill/slopes.h"
#include "printer/job_settings.h"

enum { MAX_PROBES = 2000, LAYERS_AROUND = 8 };

static const double SUSPECT_SPACING = 0.3; // bead widths between layers, seen from above
static const double WIDEST_MISS = 0.35;    // bead widths
static const double WIDEST_RIM_MISS = 0.4; // bead widths, at the very tip of a corner
static const double NOTABLY_BENT = 0.01;   // layers
static const double BARE_LAYERS = 0.75;    // a point further than this from every bead is bare
static const double MAX_BARE_SHARE = 0.004;

static double flat_layer(const Settings *settings, double z) {
    return flat_layer_number(z, first_layer_mm(settings), settings->layer_height);
}

static bool is_suspect(const LayerField *field, const Settings *settings, double steepest_filled, int triangle) {
    int vertex = field->mesh.corners[3 * triangle];
    if (field->layer[vertex] == flat_layer(settings, field->mesh.vertices[vertex].z)) return false;
    Vec3 normal = triangle_normal(&field->mesh, triangle);
    return square(normal.x) + square(normal.y) >= square(steepest_filled * normal.z) &&
           has_gaps(field, triangle, SUSPECT_SPACING * settings->bead_width);
}

// Returns the distance from p to the nearest bead of the layers around `layer`.
static double miss_at(const Elements *elements, Vec3 p, double layer) {
    double miss = INFINITY;
    int end = elements_first_of_layer(elements, (int)layer + LAYERS_AROUND + 1);
    for (int e = elements_first_of_layer(elements, (int)layer - LAYERS_AROUND); e < end && miss > 0; e++) {
        const Element *element = &elements->list.at[e];
        if (box_flat_distance_squared(&element->boxes[1], &(Box){p, p}) > square(miss + element->half_width)) continue;
        Nearest nearest = element_nearest(element, p, 0);
        BeadPoint bead = element_point(element, nearest);
        double aside = max(nearest.distance - bead.width / 2, 0);
        miss = min(miss, hypot(aside, max(0, max(p.z - bead.tip.z, bead.tip.z - bead.thickness - p.z))));
    }
    return miss;
}

static double miss_at_centre(const LayerField *field, const Elements *elements, int triangle) {
    Vec3 p = {0, 0, 0};
    double layer = 0;
    for (int corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        p = vec_add(p, vec_scale(corner_point(&field->mesh, corner), 1.0 / 3));
        layer += field->layer[field->mesh.corners[corner]] / 3;
    }
    return miss_at(elements, p, layer);
}

bool leaves_rim_bare(const Outline *outline, const LayerField *field, const Elements *elements,
                     const Settings *settings) {
    double reach = max(WIDEST_RIM_MISS * settings->bead_width, (settings->rim_easing + 0.5) * settings->layer_height);
    for (const Loop *loop = outline->loops.at; loop < outline->loops.at + outline->loops.count; loop++)
        for (int i = loop->first; i < loop->first + loop->count; i++) {
            const Sample *sample = &outline->samples.at[i];
            double layer = field->layer[loop->rim.points[sample->point].vertex];
            bool bent = fabs(layer - flat_layer(settings, sample->at.z)) > NOTABLY_BENT;
            if (bent && miss_at(elements, sample->at, layer) > reach) return true;
        }
    return false;
}

bool leaves_wall_bare(const Task *task, const LayerField *field, const Elements *elements, const Settings *settings) {
    IntList suspects = {0};
    double area = 0, bare_area = 0, steepest_filled = steepest_fill(settings);
    for (int t = 0; t < field->mesh.triangle_count; t++)
        if (is_suspect(field, settings, steepest_filled, t)) PUSH(task->arena, suspects, t);
    for (int i = 0, stride = suspects.count / MAX_PROBES + 1; i < suspects.count; i += stride) {
        double miss = miss_at_centre(field, elements, suspects.at[i]);
        if (miss > max(WIDEST_MISS * settings->bead_width, settings->layer_height)) return true;
        if (miss > BARE_LAYERS * settings->layer_height)
            bare_area += stride * vec_length(triangle_normal(&field->mesh, suspects.at[i]));
    }
    for (int t = 0; t < field->mesh.triangle_count && bare_area > 0; t++)
        area += vec_length(triangle_normal(&field->mesh, t));
    return bare_area > MAX_BARE_SHARE * area;
}
