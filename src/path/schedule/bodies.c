#include "path/schedule/bodies.h"

#include "base/sets.h"

#include <limits.h>

static Box shell_box(const PathPiece *piece) {
    Box box = box_empty();
    for (int i = 0; i < piece->count; i++)
        if (is_shell_role(piece->beads[i].role)) box = box_add(box, piece->beads[i].tip);
    return box;
}

// Joins the pieces into `sets`, and returns the least gap between those.
static double group_pieces(Arena *arena, const PathPieces *pieces, double reach, int *sets) {
    int *named = NEW(arena, int, pieces->count), count = 0;
    Box *boxes = NEW(arena, Box, pieces->count);
    for (int p = 0; p < pieces->count; p++) {
        Box box = shell_box(&pieces->at[p]);
        if (box.lo.x > box.hi.x) continue;
        for (int i = count - 1; i >= 0; i--) {
            if (box_flat_distance_squared(&boxes[i], &box) > square(reach)) continue;
            box = box_join(box, boxes[i]);
            sets_join(sets, p, named[i]);
            count--;
            boxes[i] = boxes[count], named[i] = named[count];
            i = count; // the larger box may touch one that was passed
        }
        boxes[count] = box, named[count++] = p;
    }
    double gap = INFINITY;
    for (int i = 0; i < count; i++)
        for (int k = 0; k < i; k++) gap = min(gap, sqrt(box_flat_distance_squared(&boxes[i], &boxes[k])));
    return gap;
}

PieceBodies find_bodies(Arena *arena, const PathPieces *pieces, double height, const Settings *settings) {
    int *sets = sets_new(arena, pieces->count), *layers = NEW(arena, int, pieces->count);
    double gap = group_pieces(arena, pieces, settings->bead_width, sets);
    for (int p = 0; p < pieces->count; p++) {
        int *layer = &layers[sets_find(sets, p)];
        layers[p] = INT_MAX; // a set is named by its first piece
        *layer = min_int(*layer, first_layer_above(&(PathPieces){&pieces->at[p], 1, 0}, height));
    }
    for (int p = 0; p < pieces->count; p++) layers[p] = layers[sets_find(sets, p)];
    return (PieceBodies){layers, gap};
}
