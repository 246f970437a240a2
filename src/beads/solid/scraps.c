// Finds scraps among a layer's regions, and among the links between layers.
#include "beads/solid/scraps.h"

// In bead widths.
static const double HAIRLINE_WIDTHS = 0.2; // the beads on both sides of a narrower gap fuse anyway
static const double SPLINTER_WIDTHS = 2;   // the farthest that any of a splinter lies from the region beside it

static const double TALLEST_MM = 1; // what is higher was drawn to be seen

static bool lies_beside(const Polygon *splinter, const Polygons *others, double reach) {
    Box box = polygon_box(splinter);
    Vec3 centre = box_centre(box);
    reach -= flat_distance(centre, box.lo);
    for (const Polygon *other = others->at; other < LIST_END(*others) && reach > 0; other++)
        for (int i = 0, before = other->count - 1; i < other->count; before = i++) {
            Vec3 a = other->points[before], b = other->points[i];
            if (flat_distance_squared(centre, vec_mix(a, b, flat_nearest_on_segment(centre, a, b))) < square(reach))
                return true;
        }
    return false;
}

// Where a surface has been offset into itself, its sections have splinters that hang on by a point or not at all.
Polygons without_splinters(Arena *arena, const Polygons *material, double width) {
    Polygons large = {0}, kept = {0};
    for (int i = 0; i < material->count; i++)
        if (fabs(polygon_area(&material->at[i])) >= square(width)) PUSH(arena, large, material->at[i]);
    int outlines = 0;
    for (const Polygon *polygon = material->at; polygon < LIST_END(*material); polygon++) {
        double area = polygon_area(polygon);
        if (area > 0 && area < square(width) && lies_beside(polygon, &large, SPLINTER_WIDTHS * width)) continue;
        outlines += area > 0;
        PUSH(arena, kept, *polygon);
    }
    if (outlines < 2) return kept;
    Polygons closed = polygons_offset(arena, &kept, HAIRLINE_WIDTHS * width / 2, 0);
    closed = polygons_offset(arena, &closed, -HAIRLINE_WIDTHS * width / 2, 0);
    return polygons_union(arena, &closed, &kept);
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
