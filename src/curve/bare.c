// The field's gradient shows where to look, and the beads themselves show what is left bare there.
#include "curve/bare.h"

#include "beads/fill/slopes.h"
#include "printer/job_settings.h"

enum { MAX_PROBES = 2000, LAYERS_AROUND = 8 };

// Curved layers may leave bare no more than flat ones do. Those stop up to half a layer short of a rim, so that is the
// stair step which counts as covered, and a band of that height around the wall is the area that may go without.
static const double STAIR_LAYERS = 0.5;
// In bead widths. Two beads that each miss the middle by this much leave a slit of half a bead, which neither can
// sag across. Layers that lie closer than this, seen from above, overlap by three quarters, and need no look.
static const double SLIT_MISS = 0.25;
// In bead widths. Flat layers drop the crumbs at the tip of a corner that lie this near a bead, on top of the stair
// step.
static const double CORNER_MISS = 0.3;
static const double NOTABLY_BENT = 0.01; // layers; less is rounding

static double flat_layer(const Settings *settings, double z) {
    return flat_layer_number(z, first_layer_mm(settings), settings->layer_height);
}

static bool is_suspect(const LayerField *field, const Settings *settings, double steepest_filled, int triangle) {
    int vertex = field->mesh.corners[3 * triangle];
    if (field->layer[vertex] == flat_layer(settings, field->mesh.vertices[vertex].z)) return false;
    Vec3 normal = triangle_normal(&field->mesh, triangle);
    return square(normal.x) + square(normal.y) >= square(steepest_filled * normal.z) &&
           has_gaps(field, triangle, SLIT_MISS * settings->bead_width);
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
    double reach = max(CORNER_MISS * settings->bead_width, settings->rim_easing * settings->layer_height) +
                   STAIR_LAYERS * settings->layer_height;
    for (const Loop *loop = outline->loops.at; loop < LIST_END(outline->loops); loop++)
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
        if (miss > max(SLIT_MISS * settings->bead_width, settings->layer_height)) return true;
        if (miss > STAIR_LAYERS * settings->layer_height)
            bare_area += stride * vec_length(triangle_normal(&field->mesh, suspects.at[i]));
    }
    for (int t = 0; t < field->mesh.triangle_count && bare_area > 0; t++)
        area += vec_length(triangle_normal(&field->mesh, t));
    return bare_area > area * STAIR_LAYERS / (elements->list.at[elements->list.count - 1].layer + 1);
}
