// A quick walk along each element clears those that lie well on the ones below. Only the beads of the rest are
// measured, and their bare spots are gathered into places.
#include "check/overhang.h"

#include "base/sets.h"
#include "geometry/grid.h"
#include "path/nearby.h"

static const double DOUBT = 0.8;     // of the overhang limit: past this, an element's beads are measured
static const double SAME_PLACE = 2;  // bead widths between spots
static const double NEAR_ENOUGH = 1; // bead widths between the spots of one run

typedef struct {
    const Elements *elements;
    const Settings *settings;
    IntList *lowers; // for each element
    bool *doubtful;
} Screening;

// Returns how far aside the nearest bead beneath a point lies. The search stops early at `enough`.
static double offset_from_below(const Screening *screening, const IntList *lowers, BeadPoint point, double enough,
                                int *hints) {
    double offset = INFINITY, lowest = point.tip.z - point.thickness - settling_depth(screening->settings);
    if (lowest <= 0) return 0;
    for (int i = 0; i < lowers->count && offset > enough; i++) {
        const Element *lower = &screening->elements->list.at[lowers->at[i]];
        if (box_flat_distance_squared(&lower->boxes[1], &(Box){point.tip, point.tip}) > square(enough)) continue;
        Nearest nearest = element_nearby(lower, point.tip, hints[i], enough / 2);
        hints[i] = nearest.stretch;
        if (lower->points[nearest.stretch].tip.z >= lowest) offset = min(offset, nearest.distance);
    }
    return offset;
}

static void screen_element(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker;
    const Screening *screening = data;
    const Settings *settings = screening->settings;
    const Element *element = &screening->elements->list.at[index];
    const IntList *lowers = &screening->lowers[index];
    int *hints = NEW(scratch, int, lowers->count), stretch = 0;
    double allowed = DOUBT * settings->overhang_limit * settings->bead_width;
    double bridge = clamp(settings->longest_bridge, 0.25, 4) * settings->bead_width;
    for (double arc = 0; !screening->doubtful[index];) {
        double offset = offset_from_below(screening, lowers, element_ahead(element, arc, &stretch), allowed, hints);
        screening->doubtful[index] = offset > allowed;
        if (arc >= element->length) break;
        arc = min(element->length, arc + bridge + allowed - offset);
    }
}

IntList *list_lowers(Arena *arena, const Elements *elements) {
    IntList *lowers = NEW(arena, IntList, elements->list.count);
    for (int i = 0; i < elements->links.count; i++)
        PUSH(arena, lowers[elements->links.at[i].upper], elements->links.at[i].lower);
    return lowers;
}

// Returns for each element whether it may need support, or NULL if none does.
static const bool *screen_elements(const Task *task, const Elements *elements, const Settings *settings) {
    int count = elements->list.count;
    Screening screening = {elements, settings, list_lowers(task->arena, elements), NEW(task->arena, bool, count)};
    task_parallel(task, count, screen_element, &screening);
    for (int i = 0; i < count; i++)
        if (screening.doubtful[i]) return screening.doubtful;
    return NULL;
}

// A spiral's turn lies between two elements, so a bead is in doubt when its neighbour's element is.
static const bool *beads_in_doubt(Arena *arena, const BeadMoves *beads, const bool *doubtful) {
    bool *asked = NEW(arena, bool, beads->count);
    for (int i = 0, element = -1, before = -1; i < beads->count; i++) {
        const Move *move = beads->at[i];
        if (move->element >= 0 && move->element != element) {
            before = element;
            element = move->element;
        }
        asked[i] = element < 0 || doubtful[element] || (before >= 0 && doubtful[before]);
    }
    return asked;
}

static bool starts_on_nothing(const Need *need, const Spot *spot, const Settings *settings) {
    const Move *const *bead = &need->beads.at[spot->bead];
    bool starts_path = spot->bead == 0 || bead[-1] != bead[0] - 1;
    return starts_path && spot->bare >= 1 && flat_distance(bead[0][-1].tip, spot->tip) < settings->bead_width / 2;
}

// Keeps the runs of bare spots that are too long to bridge, or that a path starts with.
static void keep_long_runs(Arena *arena, Need *need, const Spots *bare, const Settings *settings) {
    need->mid_air = NEW(arena, bool, bare->count);
    for (int first = 0, end = 0; first < bare->count; first = end) {
        double length = 0;
        do length += bare->at[end++].length;
        while (end < bare->count && bare->at[end].bead <= bare->at[end - 1].bead + 2 &&
               vec_distance(bare->at[end].tip, bare->at[end - 1].tip) < NEAR_ENOUGH * settings->bead_width);
        bool mid_air = starts_on_nothing(need, &bare->at[first], settings);
        if (!mid_air && length <= settings->longest_bridge * settings->bead_width) continue;
        need->mid_air[need->spots.count] = mid_air;
        for (int i = first; i < end; i++) PUSH(arena, need->spots, bare->at[i]);
    }
}

// Spots that follow each other closely go by the first of them, so that finely cut beads cost no more than others.
static void gather_places(Arena *arena, Need *need, const Settings *settings) {
    const Spots *spots = &need->spots;
    int *sets = sets_new(arena, spots->count), *leaders = NEW(arena, int, spots->count), count = 0;
    Box *boxes = NEW(arena, Box, spots->count);
    double reach = SAME_PLACE * settings->bead_width;
    for (int i = 0; i < spots->count; i++) {
        Vec3 tip = spots->at[i].tip;
        if (count && vec_distance(tip, boxes[count - 1].lo) < reach / 2) {
            sets_join(sets, i, leaders[count - 1]);
        } else {
            leaders[count] = i;
            boxes[count++] = (Box){tip, tip};
        }
    }
    Grid grid = grid_new(arena, boxes, count, reach);
    for (int i = 0; i < count; i++) {
        GridSearch search = grid_search(&grid, boxes[i].lo, reach);
        for (int j; (j = grid_next(&search)) >= 0;)
            if (j < i && vec_distance(boxes[i].lo, boxes[j].lo) < reach) sets_join(sets, leaders[i], leaders[j]);
    }
    need->place = NEW(arena, int, spots->count);
    for (int i = 0; i < spots->count; i++)
        need->place[i] = sets_find(sets, i) == i ? need->place_count++ : need->place[sets_find(sets, i)];
}

Need find_need(const Task *task, const Elements *elements, const Paths *paths, const Settings *settings) {
    Need need = {0};
    const bool *doubtful = screen_elements(task, elements, settings);
    if (!doubtful) return need;
    for (int i = 0; i < paths->count; i++) beads_add(task->arena, &need.beads, &paths->at[i].moves);
    if (!need.beads.at) return need;
    for (int i = 0; i < need.beads.count; i++)
        need.bead_mm += flat_distance(need.beads.at[i][-1].tip, need.beads.at[i]->tip);
    const bool *asked = beads_in_doubt(task->arena, &need.beads, doubtful);
    Spots bare = find_bare_spots(task, &need.beads, asked, min(settings->overhang_limit, 0.999), settings);
    keep_long_runs(task->arena, &need, &bare, settings);
    gather_places(task->arena, &need, settings);
    need.blocked = NEW(task->arena, Block, need.spots.count);
    return need;
}
