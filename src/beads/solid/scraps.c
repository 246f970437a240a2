// Finds scraps among a layer's regions, and among the links between layers.
#include "beads/solid/scraps.h"

// In bead widths.
static const double HAIRLINE_WIDTHS = 0.2; // the beads on both sides of a narrower gap fuse anyway
static const double SPLINTER_WIDTHS = 1.5; // from the region beside it

static const double TALLEST_MM = 1; // what is higher was drawn to be seen

// Where a surface has been offset into itself, its sections have splinters that hang on by a point or not at all.
Polygons without_splinters(Arena *arena, const Polygons *material, double width) {
    Polygons closed = polygons_offset(arena, material, HAIRLINE_WIDTHS * width / 2, 0);
    closed = polygons_offset(arena, &closed, -HAIRLINE_WIDTHS * width / 2, 0);
    closed = polygons_union(arena, &closed, material);
    Regions regions = polygons_regions(arena, &closed);
    Polygons kept = {0}, small = {0};
    for (const Polygons *region = regions.at; region < regions.at + regions.count; region++) {
        if (polygon_area(region->at) < square(width))
            PUSH(arena, small, region->at[0]);
        else
            for (int i = 0; i < region->count; i++) PUSH(arena, kept, region->at[i]);
    }
    Polygons covered = small.count ? polygons_offset(arena, &kept, SPLINTER_WIDTHS * width, 0) : small;
    for (const Polygon *splinter = small.at; splinter < small.at + small.count; splinter++) {
        int near = 0;
        while (near < splinter->count && polygons_contain(&covered, splinter->points[near])) near++;
        if (near < splinter->count) PUSH(arena, kept, *splinter);
    }
    return kept;
}

static double tallest_scrap(const Settings *settings) {
    return max(settings->layer_height, min(settings->bead_width, TALLEST_MM)) + 1e-3;
}

void drop_hanging_tips(const Task *task, const Settings *settings, Elements *elements) {
    Arena *scratch = arena_child(task->arena);
    const Element *list = elements->list.at;
    const SurfaceLink *links = elements->links.at;
    int count = elements->list.count;
    double *start = NEW(scratch, double, count); // mm: the lowest that each stands on, directly or not
    bool *hangs = NEW(scratch, bool, count), *removed = NEW(scratch, bool, count);
    for (int e = 0; e < count; e++)
        start[e] = list[e].layer ? list[e].boxes[1].lo.z - list[e].points->thickness : -INFINITY;
    for (int i = 0; i < elements->links.count; i++)
        start[links[i].upper] = min(start[links[i].upper], start[links[i].lower]);
    for (int e = 0; e < count; e++) hangs[e] = list[e].boxes[1].hi.z - start[e] <= tallest_scrap(settings);
    for (int e = count - 1, i = elements->links.count - 1; e >= 0; e--) {
        bool carries = false, joins = true;
        for (; i >= 0 && links[i].lower == e; i--) {
            carries = true;
            joins &= removed[links[i].upper] || isinf(start[links[i].upper]);
        }
        removed[e] = hangs[e] && carries && joins;
    }
    elements_remove(task, elements, removed);
    arena_free(scratch);
}

typedef struct {
    double summit; // mm: the highest that it leads to
    int uppers;
    bool is_kept; // some line that it rests on is neither ragged nor a tooth
    bool rests;
} Branch;

// A rim is ragged where a line forks, and all its branches end at once. Lettering on a floor forks too, but beside a
// wall that goes on.
void drop_teeth(const Task *task, const ShellPart *part, const Settings *settings, Elements *elements) {
    if (!part->is_hollow) return;
    Arena *scratch = arena_child(task->arena);
    const Element *list = elements->list.at;
    Branch *branches = NEW(scratch, Branch, elements->list.count);
    for (int e = 0; e < elements->list.count; e++) branches[e].summit = list[e].boxes[1].hi.z;
    for (int i = elements->links.count - 1; i >= 0; i--) {
        SurfaceLink link = elements->links.at[i];
        branches[link.lower].summit = max(branches[link.lower].summit, branches[link.upper].summit);
        branches[link.lower].uppers++;
        branches[link.upper].rests = true;
    }
    double tallest = tallest_scrap(settings), height = 0;
    bool *removed = NEW(scratch, bool, elements->list.count);
    Vec3 place = {0, 0, 0};
    for (int e = 0, i = 0; e < elements->list.count; e++) {
        removed[e] = branches[e].rests && !branches[e].is_kept;
        double above = branches[e].summit - list[e].boxes[1].hi.z;
        bool is_ragged = branches[e].uppers > 1 && above <= tallest && list[e].boxes[1].hi.z > part->floor + tallest;
        for (; i < elements->links.count && elements->links.at[i].lower == e; i++)
            branches[elements->links.at[i].upper].is_kept |= !is_ragged && !removed[e];
        if (is_ragged && above > height) height = above, place = list[e].points->tip;
    }
    if (height > 0) {
        elements_remove(task, elements, removed);
        task_notice(task, SEVERITY_INFO, "rim_levelled",
                    "The top %.1f mm of a ragged rim is left out, since each of its teeth would cost a path.", height);
        task_place(task, place.x, place.y, place.z);
    }
    arena_free(scratch);
}
