// The levels cut the surface into bands. Each connected piece of a band links the elements along its lower edge to
// those along its upper edge.
#include "layers/links.h"

#include "base/heap.h"
#include "base/sets.h"

// A piece with more pairs than this, such as a plate between many pins, links only near neighbours.
enum { MAX_PAIRS = 1024 };

// The sets' members: the surface just below each element, just above each, and each vertex.
static int below(int element) { return 2 * element; }
static int above(int element) { return 2 * element + 1; }

static int *find_pieces(Arena *arena, const Levels *levels, const int *first_element, int element_count) {
    const Mesh *mesh = levels->mesh;
    int first_vertex = 2 * element_count, *sets = sets_new(arena, first_vertex + mesh->vertex_count);
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int *corners = mesh->corners + 3 * t, *lines = levels->line + levels->first_slot[t];
        int crossed = levels->first_slot[t + 1] - levels->first_slot[t];
        if (crossed == 0) {
            sets_join(sets, first_vertex + corners[0], first_vertex + corners[1]);
            sets_join(sets, first_vertex + corners[0], first_vertex + corners[2]);
            continue;
        }
        int lowest = triangle_lowest_band(levels, t);
        const int *first = first_element + lowest;
        for (int i = 1; i < crossed; i++)
            sets_join(sets, above(first[i - 1] + lines[i - 1]), below(first[i] + lines[i]));
        for (int c = 0; c < 3; c++) {
            int i = levels->band[corners[c]] - lowest;
            sets_join(sets, first_vertex + corners[c],
                      i ? above(first[i - 1] + lines[i - 1]) : below(first[0] + lines[0]));
        }
    }
    return sets;
}

static int nearest_by_box(const Elements *elements, int element, const IntList *others) {
    const Box *box = &elements->list.at[element].boxes[1];
    Keyed best = {INFINITY, 0};
    for (int i = 0; i < others->count; i++) {
        Keyed other = {box_flat_distance_squared(box, &elements->list.at[others->at[i]].boxes[1]), others->at[i]};
        if (keyed_before(other, best)) best = other;
    }
    return best.item;
}

static void link_piece(Arena *arena, const IntList *lowers, const IntList *uppers, Elements *elements) {
    if ((double)lowers->count * uppers->count <= MAX_PAIRS) {
        for (int i = 0; i < lowers->count; i++)
            for (int j = 0; j < uppers->count; j++)
                PUSH(arena, elements->links, (SurfaceLink){lowers->at[i], uppers->at[j]});
        return;
    }
    for (int i = 0; i < lowers->count; i++)
        PUSH(arena, elements->links, (SurfaceLink){lowers->at[i], nearest_by_box(elements, lowers->at[i], uppers)});
    for (int j = 0; j < uppers->count; j++)
        PUSH(arena, elements->links, (SurfaceLink){nearest_by_box(elements, uppers->at[j], lowers), uppers->at[j]});
}

void link_elements(const Task *task, const Levels *levels, const int *first_element, Elements *elements) {
    Arena *scratch = arena_child(task->arena);
    int count = elements->list.count, *sets = find_pieces(scratch, levels, first_element, count);
    IntList *lowers = NEW(scratch, IntList, 2 * count), *uppers = NEW(scratch, IntList, 2 * count);
    for (int e = 0; e < count; e++) {
        int over = sets_find(sets, above(e)), under = sets_find(sets, below(e));
        PUSH(scratch, lowers[over], e);
        PUSH(scratch, uppers[under], e);
    }
    for (int piece = 0; piece < 2 * count; piece++) link_piece(task->arena, &lowers[piece], &uppers[piece], elements);
    arena_free(scratch);
    elements_tidy_links(elements);
}
