// Takes the place of std::sort in the page's build of Clipper. Where a polygon starts depends on how a sort leaves
// equal items, and emscripten's C++ library leaves them otherwise than GCC's, which the program uses. This is Musser's
// introsort with GCC's pivots and threshold, so both lay the same beads.
#pragma once

#include <algorithm>

template <typename At, typename Less> At median_of_three(At a, At b, At c, Less less) {
    if (less(*a, *b)) return less(*b, *c) ? b : less(*a, *c) ? c : a;
    return less(*a, *c) ? a : less(*b, *c) ? c : b;
}

// Leaves short runs unsorted. Past `depth` the pivots have been bad, and the rest is left to the last pass.
template <typename At, typename Less> void partition_into_runs(At first, At end, int depth, Less less) {
    const int MAX_RUN = 16;
    while (end - first > MAX_RUN && depth-- > 0) {
        std::iter_swap(first, median_of_three(first + 1, first + (end - first) / 2, end - 1, less));
        At low = first + 1;
        for (At high = end - 1;; std::iter_swap(low++, high--)) {
            while (less(*low, *first)) ++low;
            while (less(*first, *high)) --high;
            if (low >= high) break;
        }
        partition_into_runs(low, end, depth, less);
        end = low;
    }
}

template <typename At, typename Less> void introsort(At first, At end, Less less) {
    int depth = 0;
    for (auto count = end - first; count > 1; count /= 2) depth += 2;
    partition_into_runs(first, end, depth, less);
    std::stable_sort(first, end, less);
}
