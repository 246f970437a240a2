// Samples are sorted into cubes, and cubes that touch are joined.
#include "check/coverage/places.h"

#include "base/heap.h"
#include "base/sets.h"
#include "base/sort.h"

enum { AXIS_BITS = 20, MAX_POINTS = 4000 };

static const double COARSER = 1.3; // the step by which the points are thinned out

typedef struct {
    RadixItem *samples; // by cube
    IntList firsts;     // for each cube, its first in `samples`; one more entry ends the last
} SampleCubes;

static SampleCubes sort_into_cubes(Arena *arena, const StraySamples *samples, Box box, double side) {
    SampleCubes cubes = {.samples = NEW(arena, RadixItem, samples->count)};
    for (int i = 0; i < samples->count; i++) {
        const Vec3 p = vec_scale(vec_sub(samples->at[i].at, box.lo), 1 / side);
        const uint64_t x = (uint64_t)p.x + 1, y = (uint64_t)p.y + 1, z = (uint64_t)p.z + 1;
        cubes.samples[i] = (RadixItem){(z << AXIS_BITS | y) << AXIS_BITS | x, i};
    }
    sort_keyed(cubes.samples, NEW(arena, RadixItem, samples->count), samples->count);
    for (int i = 0; i < samples->count; i = keyed_run_end(cubes.samples, i, samples->count))
        PUSH(arena, cubes.firsts, i);
    PUSH(arena, cubes.firsts, samples->count);
    return cubes;
}

// Keys rise, so the neighbours in each of the nine rows around a cube are found by one pass.
static int *join_cubes(Arena *arena, const SampleCubes *cubes) {
    const int count = cubes->firsts.count - 1, *firsts = cubes->firsts.at;
    int *sets = sets_new(arena, count);
    for (int row = 0; row < 9; row++) {
        const int64_t step = ((int64_t)(row / 3 - 1) * (1 << AXIS_BITS) + (row % 3 - 1)) * (1 << AXIS_BITS);
        for (int i = 0, k = 0; i < count; i++) {
            const uint64_t beside = cubes->samples[firsts[i]].key + (uint64_t)step;
            while (k < count && cubes->samples[firsts[k]].key + 1 < beside) k++;
            for (int j = k; j < count && cubes->samples[firsts[j]].key <= beside + 1; j++) sets_join(sets, i, j);
        }
    }
    return sets;
}

static void spread_points(Arena *arena, Arena *scratch, const StraySamples *samples, Box box, Differences *all) {
    for (;; all->spacing *= COARSER) {
        Arena *attempt = arena_child(scratch);
        const SampleCubes cubes = sort_into_cubes(attempt, samples, box, all->spacing);
        const int count = cubes.firsts.count - 1;
        for (int i = 0; i < count && count <= MAX_POINTS; i++)
            PUSH(arena, all->points,
                 samples->at[cubes.samples[(cubes.firsts.at[i] + cubes.firsts.at[i + 1]) / 2].item].at);
        arena_free(attempt);
        if (count <= MAX_POINTS) return;
        all->spacing *= sqrt((double)count / MAX_POINTS) / sqrt(COARSER);
    }
}

Differences gather_places(Arena *arena, Arena *scratch, const StraySamples *samples, double gap, double smallest) {
    Differences all = {.spacing = gap / 3};
    if (!samples->count) return all;
    Box box = box_empty();
    for (int i = 0; i < samples->count; i++) box = box_add(box, samples->at[i].at);
    const SampleCubes cubes = sort_into_cubes(scratch, samples, box, gap);
    const int count = cubes.firsts.count - 1;
    int *sets = join_cubes(scratch, &cubes), *place_of = NEW(scratch, int, samples->count);
    Difference *places = NEW(scratch, Difference, count);
    for (int c = 0; c < count; c++) {
        const int set = sets_find(sets, c);
        if (set == c) places[c] = (Difference){samples->at[cubes.samples[cubes.firsts.at[c]].item].at, box_empty(), 0};
        for (int i = cubes.firsts.at[c]; i < cubes.firsts.at[c + 1]; i++) {
            const int sample = cubes.samples[i].item;
            place_of[sample] = set;
            places[set].size += samples->at[sample].size;
            places[set].box = box_add(places[set].box, samples->at[sample].at);
        }
    }
    StraySamples kept = {0};
    for (int i = 0; i < samples->count; i++) {
        Difference *place = &places[place_of[i]];
        const Vec3 middle = box_centre(place->box), p = samples->at[i].at;
        if (vec_distance(p, middle) < vec_distance(place->at, middle)) place->at = p;
        if (place->size >= smallest) PUSH(scratch, kept, samples->at[i]);
    }
    Heap largest = {0};
    for (int c = 0; c < count; c++)
        if (sets[c] == c && places[c].size >= smallest) heap_push(scratch, &largest, -places[c].size, c);
    while (largest.count) {
        PUSH(arena, all.places, places[heap_pop(&largest).item]);
        all.size += all.places.at[all.places.count - 1].size;
    }
    if (kept.count) spread_points(arena, scratch, &kept, box, &all);
    return all;
}
