// Keeps the elements and their links in order as they change.
#include "layers/elements.h"

#include "base/heap.h"

#include <stdlib.h>

static int compare_links(const void *a, const void *b) {
    const SurfaceLink *p = a, *q = b;
    return p->lower != q->lower ? p->lower - q->lower : p->upper - q->upper;
}

void elements_tidy_links(Elements *elements) {
    SurfaceLink *links = elements->links.at;
    if (elements->links.count < 2) return;
    qsort(links, (size_t)elements->links.count, sizeof *links, compare_links);
    int kept = 1;
    for (int i = 1; i < elements->links.count; i++)
        if (compare_links(&links[i], &links[kept - 1])) links[kept++] = links[i];
    elements->links.count = kept;
}

int elements_first_of_layer(const Elements *elements, int layer) {
    int lo = 0, hi = elements->list.count;
    while (lo < hi) {
        int middle = (lo + hi) / 2;
        if (elements->list.at[middle].layer < layer)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo;
}

void elements_remove(const Task *task, Elements *elements, const bool *removed) {
    Arena *scratch = arena_child(task->arena);
    int count = elements->list.count, *number = NEW(scratch, int, count), *seen_from = NEW(scratch, int, count);
    IntList *uppers = NEW(scratch, IntList, count), pending = {0};
    for (int i = 0; i < elements->links.count; i++)
        PUSH(scratch, uppers[elements->links.at[i].lower], elements->links.at[i].upper);
    elements->list.count = elements->links.count = 0;
    for (int e = 0; e < count; e++) {
        seen_from[e] = -1;
        number[e] = elements->list.count;
        if (!removed[e]) elements->list.at[elements->list.count++] = elements->list.at[e];
    }
    for (int e = 0; e < count; e++) {
        if (removed[e]) continue;
        PUSH(scratch, pending, e);
        while (pending.count > 0) {
            const IntList *next = &uppers[pending.at[--pending.count]];
            for (int i = 0; i < next->count; i++) {
                int upper = next->at[i];
                if (seen_from[upper] == e) continue;
                seen_from[upper] = e;
                if (removed[upper])
                    PUSH(scratch, pending, upper);
                else
                    PUSH(task->arena, elements->links, (SurfaceLink){number[e], number[upper]});
            }
        }
    }
    arena_free(scratch);
    elements_tidy_links(elements);
}

void elements_sort(const Task *task, Elements *elements) { elements_sort_by(task, elements, NULL); }

void elements_sort_by(const Task *task, Elements *elements, const double *within_layer) {
    Arena *scratch = arena_child(task->arena);
    int count = elements->list.count, *number = NEW(scratch, int, count);
    const Element *before = COPY(scratch, Element, elements->list.at, count);
    Keyed *order = NEW(scratch, Keyed, count);
    for (int e = 0; e < count; e++) order[e] = (Keyed){before[e].layer + (within_layer ? within_layer[e] : 0), e};
    keyed_sort(order, count);
    for (int e = 0; e < count; e++) {
        elements->list.at[e] = before[order[e].item];
        number[order[e].item] = e;
    }
    for (int i = 0; i < elements->links.count; i++) {
        SurfaceLink *link = &elements->links.at[i];
        *link = (SurfaceLink){number[link->lower], number[link->upper]};
    }
    arena_free(scratch);
    elements_tidy_links(elements);
}

void elements_append(Arena *arena, Elements *elements, const Elements *more) {
    int first = elements->list.count;
    for (int e = 0; e < more->list.count; e++) PUSH(arena, elements->list, more->list.at[e]);
    for (const SurfaceLink *link = more->links.at; link < LIST_END(more->links); link++)
        PUSH(arena, elements->links, (SurfaceLink){first + link->lower, first + link->upper});
}
