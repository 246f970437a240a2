// Measures the wall to both sides of each bead with level rays.
#include "beads/solid/middles.h"

#include "beads/region/region.h"
#include "geometry/rays.h"

static const double SPACING_WIDTHS = 2; // between the places that are measured
static const double MAX_SLANT = 2;      // a level ray is longer than the wall is thick; past this, it runs into a rib

typedef struct {
    const Shell *shell;
    const Settings *settings;
    Elements *elements;
    RayTree *rays; // for each part
} MiddleFitter;

// Near a rim a ray may find no wall. The bead then keeps the width that it had.
static double width_at(const ShellPart *part, const RayTree *rays, BeadPoint point, Vec3 along, double before) {
    Vec3 middle = {point.tip.x, point.tip.y, point.tip.z - point.thickness / 2};
    Vec3 aside = vec_unit((Vec3){-along.y, along.x, 0});
    RayHit left = ray_exit(rays, middle, aside);
    if (left.triangle < 0 || left.distance > MAX_SLANT * part->thickness) return before;
    RayHit right = ray_exit(rays, middle, vec_scale(aside, -1));
    return right.triangle < 0 || right.distance > MAX_SLANT * part->thickness ? before : left.distance + right.distance;
}

static void fit_middle(const Task *worker, Arena *scratch, int e, void *data) {
    const MiddleFitter *fitter = data;
    const Settings *settings = fitter->settings;
    Element *element = &fitter->elements->list.at[e];
    const ShellPart *part = &fitter->shell->parts.at[element->part];
    if (!part->has_middle || element->layer < part->base_layers) return;
    RegionStyle style = region_style(settings);
    double width = part->thickness, measured = -INFINITY, spacing = SPACING_WIDTHS * style.width;
    BeadPoints points = {0};
    for (int i = 0; i + 1 < element->count; i++) {
        const BeadPoint *from = &element->points[i];
        double length = element->arc[i + 1] - element->arc[i];
        for (int k = 0, steps = 1 + (int)(length / spacing); k < steps; k++) {
            BeadPoint point = bead_mix(*from, from[1], (double)k / steps);
            double arc = element->arc[i] + length * k / steps;
            if (arc >= measured + spacing / 2 && length > 0) {
                width = width_at(part, &fitter->rays[element->part], point, vec_sub(from[1].tip, from->tip), width);
                measured = arc;
            }
            point.width = (float)clamp(width, style.narrowest, max(style.width, thin_limit(settings)));
            PUSH(scratch, points, point);
        }
    }
    BeadPoint last = element->points[element->count - 1];
    if (points.count) last.width = points.at[element->closed ? 0 : points.count - 1].width;
    PUSH(scratch, points, last);
    element->count = simplify_beads(scratch, points.at, points.count, style.tolerance / 2);
    element->points = COPY(worker->arena, BeadPoint, points.at, element->count);
    element_measure(worker->arena, element);
}

void fit_middles(const Task *task, const Shell *shell, const Settings *settings, Elements *elements) {
    if (!shell->parts.count || settings->wall_beads > 1) return;
    Arena *scratch = arena_child(task->arena);
    MiddleFitter fitter = {shell, settings, elements, NEW(scratch, RayTree, shell->parts.count)};
    for (int e = 0; e < elements->list.count; e++) {
        int part = elements->list.at[e].part;
        if (shell->parts.at[part].has_middle && !fitter.rays[part].mesh)
            fitter.rays[part] = ray_tree_new(scratch, &shell->parts.at[part].solid);
    }
    task_parallel(task, elements->list.count, fit_middle, &fitter);
    arena_free(scratch);
}
