// Thins the shape from each side in turn, taking only cells whose loss changes no connection (Yokoi's connectivity
// number is 1), and then follows what is left from fork to fork.
#include "collapse/skeleton.h"

#include "base/sets.h"
#include "geometry/vec.h"

#include <assert.h>

enum { BARE, PAINTED, OUTSIDE, FLOODED, TRACED };

typedef struct {
    Arena *arena;
    Stencil *stencil;
    int around[8];   // steps to the neighbours, in order round a cell; the even ones share a side
    uint16_t *depth; // for each cell, the round of thinning that first reached it
} Thinning;

static bool is_painted(const Thinning *thinning, int cell) {
    return thinning->stencil->marks[cell] == PAINTED || thinning->stencil->marks[cell] == TRACED;
}

static bool on_border(const Stencil *stencil, int cell) {
    int column = cell % stencil->columns, row = cell / stencil->columns;
    return !column || !row || column == stencil->columns - 1 || row == stencil->rows - 1;
}

// Floods the bare cells from one. Returns whether they are enclosed, and no more than `max_hole`.
static bool flood_hole(const Thinning *thinning, int start, int max_hole, IntList *flood) {
    uint8_t *marks = thinning->stencil->marks;
    flood->count = 0;
    PUSH(thinning->arena, *flood, start);
    marks[start] = FLOODED;
    for (int i = 0; i < flood->count; i++) {
        if (flood->count > max_hole || on_border(thinning->stencil, flood->at[i])) return false;
        for (int k = 0; k < 8; k += 2) {
            int next = flood->at[i] + thinning->around[k];
            if (marks[next] == OUTSIDE) return false;
            if (marks[next] != BARE) continue;
            marks[next] = FLOODED;
            PUSH(thinning->arena, *flood, next);
        }
    }
    return true;
}

static void close_holes(const Thinning *thinning, int max_hole) {
    Stencil *stencil = thinning->stencil;
    IntList flood = {0};
    for (int i = 0, count = stencil->cells.count; i < count; i++) {
        int start = stencil->cells.at[i] + 1;
        if (stencil->marks[start] != BARE) continue;
        bool is_hole = flood_hole(thinning, start, max_hole, &flood);
        for (int k = 0; k < flood.count; k++) {
            stencil->marks[flood.at[k]] = is_hole ? PAINTED : OUTSIDE;
            if (is_hole) PUSH(thinning->arena, stencil->cells, flood.at[k]);
        }
    }
}

static int count_neighbours(const Thinning *thinning, int cell) {
    int count = 0;
    for (int k = 0; k < 8; k++) count += is_painted(thinning, cell + thinning->around[k]);
    return count;
}

static bool may_go(const Thinning *thinning, int cell) {
    bool bare[8];
    int neighbours = 8, pieces = 0;
    for (int k = 0; k < 8; k++) neighbours -= bare[k] = !is_painted(thinning, cell + thinning->around[k]);
    for (int k = 0; k < 8; k += 2) pieces += bare[k] && !(bare[k + 1] && bare[(k + 2) % 8]);
    return pieces == 1 && neighbours > 1;
}

static void forget_bare_cells(const Thinning *thinning) {
    IntList *cells = &thinning->stencil->cells;
    int kept = 0;
    for (int i = 0; i < cells->count; i++)
        if (is_painted(thinning, cells->at[i])) cells->at[kept++] = cells->at[i];
    cells->count = kept;
}

static void thin(const Thinning *thinning) {
    static const int SIDES[] = {0, 4, 2, 6};
    const IntList *cells = &thinning->stencil->cells;
    int *exposed = NEW(thinning->arena, int, cells->count);
    for (int round = 1, before = -1; before != cells->count; round++) {
        before = cells->count;
        for (int side = 0; side < 4; side++) {
            int count = 0;
            for (int i = 0; i < cells->count; i++) {
                int cell = cells->at[i];
                if (!is_painted(thinning, cell) || is_painted(thinning, cell + thinning->around[SIDES[side]])) continue;
                if (!thinning->depth[cell]) thinning->depth[cell] = (uint16_t)round;
                if (may_go(thinning, cell)) exposed[count++] = cell;
            }
            for (int i = 0; i < count; i++)
                if (may_go(thinning, exposed[i])) thinning->stencil->marks[exposed[i]] = BARE;
        }
        forget_bare_cells(thinning);
    }
}

// Returns a neighbour other than `before`, or -1.
static int step_on(const Thinning *thinning, int cell, int before) {
    for (int k = 0; k < 8; k++) {
        int next = cell + thinning->around[k];
        if (next != before && is_painted(thinning, next)) return next;
    }
    return -1;
}

// Adds the cells from one on, away from `before`. Returns the fork at which they stop, the start of a loop, or -1.
static int follow(const Thinning *thinning, int before, int start, IntList *cells) {
    int cell = start;
    while (cell >= 0 && count_neighbours(thinning, cell) <= 2) {
        PUSH(thinning->arena, *cells, cell);
        int next = step_on(thinning, cell, before);
        before = cell, cell = next;
        if (cell == start) break;
    }
    return cell;
}

static bool prune(const Thinning *thinning) {
    const IntList *cells = &thinning->stencil->cells;
    IntList spurs = {0};
    for (int i = 0; i < cells->count; i++) {
        if (count_neighbours(thinning, cells->at[i]) != 1) continue;
        int first = spurs.count, fork = follow(thinning, -1, cells->at[i], &spurs);
        if (fork < 0 || spurs.count - first > 2 * thinning->depth[fork]) spurs.count = first;
    }
    for (int i = 0; i < spurs.count; i++) thinning->stencil->marks[spurs.at[i]] = BARE;
    forget_bare_cells(thinning);
    return spurs.count > 0;
}

// While bones are traced, `nearest` holds 1 + the number of each cell that is a fork.
static void add_bone(const Thinning *thinning, ThinShape *skeleton, int *forks, int fork, int start) {
    Bone bone = {skeleton->cells.count, .forks = {fork < 0 ? -1 : skeleton->nearest[fork] - 1, -1}};
    int stop = follow(thinning, fork, start, &skeleton->cells);
    bone.count = skeleton->cells.count - bone.first;
    assert(bone.count > 0);
    bone.closed = stop == start;
    if (stop >= 0 && !bone.closed) bone.forks[1] = skeleton->nearest[stop] - 1;
    for (int i = bone.first; i < skeleton->cells.count; i++) {
        thinning->stencil->marks[skeleton->cells.at[i]] = TRACED;
        bone.depth += thinning->depth[skeleton->cells.at[i]];
    }
    bone.depth = (bone.depth + bone.count / 2) / bone.count;
    if (bone.forks[0] >= 0 && bone.forks[1] >= 0 && bone.count < 2 * bone.depth)
        sets_join(forks, bone.forks[0], bone.forks[1]); // one crossing, which thinning has made into two forks
    else
        PUSH(thinning->arena, skeleton->bones, bone);
}

static void trace_bones(const Thinning *thinning, ThinShape *skeleton) {
    const IntList *cells = &thinning->stencil->cells;
    const uint8_t *marks = thinning->stencil->marks;
    int *numbers = skeleton->nearest;
    for (int i = 0; i < cells->count; i++)
        if (count_neighbours(thinning, cells->at[i]) > 2) numbers[cells->at[i]] = ++skeleton->fork_count;
    int *forks = sets_new(thinning->arena, skeleton->fork_count);
    for (int i = 0; i < cells->count; i++) {
        for (int k = 0, cell = cells->at[i]; numbers[cell] && k < 8; k++) {
            int next = cell + thinning->around[k];
            if (numbers[next])
                sets_join(forks, numbers[cell] - 1, numbers[next] - 1);
            else if (marks[next] == PAINTED)
                add_bone(thinning, skeleton, forks, cell, next);
        }
    }
    for (int neighbours = 1; neighbours <= 2; neighbours++) // lines from their ends, and then the loops
        for (int i = 0; i < cells->count; i++)
            if (marks[cells->at[i]] == PAINTED && count_neighbours(thinning, cells->at[i]) <= neighbours)
                add_bone(thinning, skeleton, forks, -1, cells->at[i]);
    for (int i = 0; i < 2 * skeleton->bones.count; i++) {
        int *fork = &skeleton->bones.at[i / 2].forks[i % 2];
        if (*fork >= 0) *fork = sets_find(forks, *fork);
    }
    for (int i = 0; i < cells->count; i++) numbers[cells->at[i]] = 0;
}

typedef struct {
    int column, row;
} StencilCell;

static int cells_apart_squared(StencilCell a, StencilCell b) {
    return (a.column - b.column) * (a.column - b.column) + (a.row - b.row) * (a.row - b.row);
}

// Spreads outward from the bones. A cell that is reached twice keeps the nearer source.
static void spread_nearest(const Thinning *thinning, ThinShape *skeleton, int margin) {
    static const StencilCell STEPS[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    int columns = thinning->stencil->columns, rows = thinning->stencil->rows;
    StencilCell *sources = NEW(thinning->arena, StencilCell, skeleton->cells.count);
    LIST(StencilCell) queue = {0};
    for (int b = 0; b < skeleton->bones.count; b++) {
        for (int i = skeleton->bones.at[b].first, end = i + skeleton->bones.at[b].count; i < end; i++) {
            sources[i] = (StencilCell){skeleton->cells.at[i] % columns, skeleton->cells.at[i] / columns};
            skeleton->nearest[skeleton->cells.at[i]] = i + 1;
            PUSH(thinning->arena, queue, sources[i]);
        }
    }
    for (int i = 0; i < queue.count; i++) {
        StencilCell at = queue.at[i];
        int source = skeleton->nearest[at.row * columns + at.column] - 1;
        int reach = thinning->depth[skeleton->cells.at[source]] + margin;
        for (int k = 0; k < 4; k++) {
            StencilCell next = {at.column + STEPS[k].column, at.row + STEPS[k].row};
            int distance = cells_apart_squared(next, sources[source]);
            if (next.column < 0 || next.row < 0 || next.column >= columns || next.row >= rows) continue;
            int *nearest = &skeleton->nearest[next.row * columns + next.column];
            if (*nearest ? distance >= cells_apart_squared(next, sources[*nearest - 1]) : distance > reach * reach)
                continue;
            if (!*nearest) PUSH(thinning->arena, queue, next);
            *nearest = source + 1;
        }
    }
}

ThinShape find_skeleton(Arena *arena, Stencil *stencil, int max_hole, int margin) {
    int row = stencil->columns, size = row * stencil->rows;
    Thinning thinning = {
        arena, stencil, {1, row + 1, row, row - 1, -1, -row - 1, -row, -row + 1}, NEW(arena, uint16_t, size)};
    close_holes(&thinning, max_hole);
    do thin(&thinning);
    while (prune(&thinning));
    ThinShape skeleton = {.nearest = NEW(arena, int, size)};
    trace_bones(&thinning, &skeleton);
    spread_nearest(&thinning, &skeleton, margin);
    return skeleton;
}
