// Each step changes contours in place, so that the surface's links and fills still apply.
#include "beads/solid/skins.h"

#include "beads/region/region.h"
#include "beads/solid/outlines.h"

void spread_feet(const Task *task, const Settings *settings, Elements *elements) {
    if (!settings->hold_leaning) return;
    Arena *scratch = arena_child(task->arena);
    int end = elements_first_of_layer(elements, max_int(1, elements->base_layers));
    for (int i = elements->links.count - 1; i >= 0; i--) {
        SurfaceLink link = elements->links.at[i];
        Element *lower = &elements->list.at[link.lower];
        const Element *upper = &elements->list.at[link.upper];
        if (link.lower >= end || !lower->closed || !upper->closed) continue;
        Polygons area = contour_area(scratch, lower), above = contour_area(scratch, upper);
        Polygons spread = spread_under(scratch, &area, &above, settings);
        if (spread.at != area.at && spread.count == 1)
            *lower = contour_along(task->arena, spread.at, lower, settings->tolerance * settings->bead_width);
        arena_clear(scratch);
    }
    arena_free(scratch);
}

static const ShellPart *body_of(const Shell *shell, const Element *element) {
    if (!shell->parts.count || !element->closed || element->rigid || element->is_hole) return NULL;
    const ShellPart *part = &shell->parts.at[element->part];
    return part->reading == READ_AS_BODY ? part : NULL;
}

typedef struct {
    const Shell *shell;
    const Settings *settings;
    bool infill;
    Elements *elements;
} Skinner;

static void finish_skin(const Task *worker, Arena *scratch, int e, void *data) {
    const Skinner *skinner = data;
    Element *contour = &skinner->elements->list.at[e];
    const ShellPart *part = body_of(skinner->shell, contour);
    if (!part || contour->count < 4 || (skinner->infill && contour->layer < part->base_layers)) return;
    RegionStyle style = region_style(skinner->settings);
    style.z = contour->points->tip.z;
    style.thickness = contour->points->thickness;
    style.layer = contour->layer;
    style.infill = skinner->infill ? (InfillPattern)skinner->settings->infill : INFILL_NONE;
    style.infill_box = part->box;
    Polygon outline = contour_polygon(scratch, contour);
    RegionLines lines = region_skin(&(Task){scratch, 1, worker->journal}, &outline, &style);
    if (lines.count != 1) return; // too small for a loop: it stays as it was sliced
    lines.at->part = contour->part;
    follow_contours(worker->arena, lines.at, contour, 1, style.tolerance);
    *contour = *lines.at;
}

void finish_skins(const Task *task, const Shell *shell, const Settings *settings, bool infill, Elements *elements) {
    if (shell->parts.count)
        task_parallel(task, elements->list.count, finish_skin, &(Skinner){shell, settings, infill, elements});
}

void add_drains(const Task *task, const Shell *shell, const Settings *settings, Elements *elements) {
    Arena *scratch = arena_child(task->arena);
    int count = elements->list.count;
    double wall = wall_thickness(settings), tolerance = settings->tolerance * settings->bead_width;
    for (int e = 0; e < count && elements->list.at[e].layer < elements->base_layers; e++) {
        const Element outline = elements->list.at[e];
        const ShellPart *part = body_of(shell, &outline);
        if (!part || !part->drains.count) continue;
        Polygons area = contour_area(scratch, &outline), room = polygons_offset(scratch, &area, -wall, 0);
        Polygons holes = polygons_offset(scratch, &part->drains, skin_inset(settings), tolerance);
        holes = polygons_intersection(scratch, &holes, &room);
        for (int i = 0; i < holes.count; i++)
            PUSH(task->arena, elements->list, contour_along(task->arena, &holes.at[i], &outline, tolerance));
    }
    arena_free(scratch);
    if (elements->list.count > count) elements_sort(task, elements);
}
