// Takes a toolpath apart, cuts its paths, and gives them new travels.
#include "path/schedule/pieces.h"

#include "path/finish/starts.h"
#include "path/travel.h"
#include "printer/by_height.h"

#include <limits.h>

PathPieces take_apart(Arena *arena, const Toolpath *toolpath) {
    const Move *moves = toolpath->moves.at;
    PathPieces pieces = {0};
    for (int i = 1, insert = 0; i < toolpath->moves.count; i++) {
        for (; insert < toolpath->inserts.count && toolpath->inserts.at[insert].before_move <= i; insert++)
            PUSH(arena, pieces, (PathPiece){.insert = &toolpath->inserts.at[insert]});
        if (moves[i].role == OC_ROLE_TRAVEL) continue;
        int first = i;
        while (i + 1 < toolpath->moves.count && moves[i + 1].role != OC_ROLE_TRAVEL) i++;
        PUSH(arena, pieces,
             (PathPiece){.beads = moves + first, i + 1 - first, .start = moves[first - 1].tip, .end = moves[i].tip});
    }
    return pieces;
}

static Path path_of(Arena *arena, const PathPiece *piece, const Settings *settings) {
    Path path = {.patch = -1, .insert = piece->insert};
    if (!piece->count) return path;
    RESERVE(arena, path.moves, piece->count + 1);
    PUSH(arena, path.moves, piece->beads[0]);
    path.moves.at[0].tip = piece->start;
    for (int i = 0; i < piece->count; i++) PUSH(arena, path.moves, piece_bead(piece, i));
    if (piece->cut_start || piece->cut_end) ease_cut_path(arena, settings, piece->cut_start, piece->cut_end, &path);
    return path;
}

oc_status put_together(const Task *task, Arena *scratch, const PathPieces *pieces, const Settings *settings,
                       Toolpath *toolpath) {
    Paths paths = {NEW(scratch, Path, pieces->count), pieces->count, 0};
    Move *next_start = NULL;
    for (int i = pieces->count - 1; i >= 0; i--) {
        Path *path = &paths.at[i];
        *path = path_of(scratch, &pieces->at[i], settings);
        if (path->moves.count)
            next_start = path->moves.at;
        else if (next_start)
            path->moves = (Moves){next_start, 1, 0};
    }
    return connect_lifted_paths(task, &paths, settings, toolpath);
}

PathPiece piece_cut(PathPiece *piece, int bead, double share) {
    PathPiece before = *piece;
    before.count = bead + (share > 0);
    before.end = vec_mix(piece_from(piece, bead), piece_bead(piece, bead).tip, share);
    before.cut_end = piece->cut_start = true;
    piece->start = before.end;
    piece->beads += bead;
    piece->count -= bead;
    return before;
}

int piece_first_above(const PathPiece *piece, double height, int last_layer) {
    int i = 0;
    while (i < piece->count && piece->beads[i].tip.z <= height + HEIGHT_ROUNDING_MM &&
           piece->beads[i].layer <= last_layer)
        i++;
    return i;
}

int first_layer_above(const PathPieces *pieces, double height) {
    int layer = INT_MAX;
    for (int p = 0; p < pieces->count; p++) {
        const PathPiece *piece = &pieces->at[p];
        int first = piece_first_above(piece, height, layer);
        if (first < piece->count) layer = min_int(layer, piece->beads[first].layer);
    }
    return layer;
}

double pieces_top(const PathPieces *pieces) {
    double top = 0;
    for (int p = 0; p < pieces->count; p++)
        for (int i = 0; i < pieces->at[p].count; i++) top = max(top, pieces->at[p].beads[i].tip.z);
    return top;
}
