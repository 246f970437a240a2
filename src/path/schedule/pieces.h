// A toolpath taken apart at its travels, so that its paths can be cut and put together again.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// Either an unbroken run of beads, or an insert that comes before the next run.
typedef struct {
    const Move *beads;
    int count;
    Vec3 start, end;         // `end` stands for the last bead's tip, which may lie further on
    bool cut_start, cut_end; // they were not a path's own ends, and are yet to be eased
    const Insert *insert;
} PathPiece;

typedef LIST(PathPiece) PathPieces;

PathPieces take_apart(Arena *arena, const Toolpath *toolpath);
// `scratch` holds what is needed only meanwhile.
oc_status put_together(const Task *task, Arena *scratch, const PathPieces *pieces, const Settings *settings,
                       Toolpath *toolpath);

static inline Vec3 piece_from(const PathPiece *piece, int bead) {
    return bead ? piece->beads[bead - 1].tip : piece->start;
}

static inline Move piece_bead(const PathPiece *piece, int bead) {
    Move move = piece->beads[bead];
    if (bead == piece->count - 1) move.tip = piece->end;
    return move;
}

// Cuts a run at a share of one bead's length. Returns the part before, and leaves the rest.
PathPiece piece_cut(PathPiece *piece, int bead, double share);

// Returns the first bead that rises above the height or lies in a layer after `last_layer`, or the count.
int piece_first_above(const PathPiece *piece, double height, int last_layer);

// Returns the first layer in which one of the pieces rises above the height, or INT_MAX.
int first_layer_above(const PathPieces *pieces, double height);

// Returns the height of the highest bead.
double pieces_top(const PathPieces *pieces);

static inline PathPiece insert_piece(Arena *arena, Insert insert) {
    return (PathPiece){.insert = COPY(arena, Insert, &insert, 1)};
}
