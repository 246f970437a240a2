// Going on after a failed print: the beads that stand are taken out of the toolpath, and become an obstacle.
//
// What stands is either a beginning of the print, or each body's layers up to one.
#include "path/schedule/bodies.h"
#include "path/schedule/steps.h"
#include "printer/by_height.h"

#include <limits.h>

// Returns whether the run begins on something no higher than the height, and rises above it.
static bool passes(const PathPiece *piece, double height) {
    return piece->count && piece->beads[0].tip.z - piece->beads[0].thickness <= height + HEIGHT_ROUNDING_MM &&
           piece_first_above(piece, height, INT_MAX) < piece->count;
}

// Sets for each piece how many of its beads stand, and returns how many parts pass the height.
static int count_standing(const PathPieces *pieces, const Settings *settings, const int *layers, int *standing) {
    int parts = 0, failed = settings->resume_part;
    for (int p = 0; p < pieces->count; p++) {
        const PathPiece *piece = &pieces->at[p];
        bool is_part = passes(piece, settings->resume_at);
        parts += is_part;
        if (!failed || (is_part && parts == failed))
            standing[p] = piece_first_above(piece, settings->resume_at, failed ? INT_MAX : layers[p]);
        else
            standing[p] = parts < failed ? piece->count : 0;
    }
    return parts;
}

// Where the print builds its parts one after another, no moment of it has them all at one height.
static void warn_of_later_parts(const Task *task, const PathPieces *pieces, const int *standing, int layer, int parts,
                                const Settings *settings) {
    bool has_resumed = false;
    for (int p = 0; p < pieces->count; p++) {
        const PathPiece *piece = &pieces->at[p];
        if (has_resumed && standing[p] && piece->beads[0].layer < layer - 1) {
            task_warn(task, "resume_parts",
                      "The print reaches %g mm in %d part%s, and lays some lower beads only after the first. This "
                      "G-code takes everything up to that height to stand. If the print failed before then, set "
                      "resume_part to the part that failed, counted in printing order.",
                      settings->resume_at, parts, parts == 1 ? "" : "s");
            task_remedy(task, "The first part failed", "resume_part=1");
            task_place(task, piece->start.x, piece->start.y, piece->start.z);
            return;
        }
        has_resumed |= standing[p] < piece->count;
    }
}

static void add_standing(Arena *arena, const PathPiece *piece, int count, Moves *material) {
    if (!count) return;
    PUSH(arena, *material, (Move){.tip = piece->start, .pace = 1, .element = -1, .role = OC_ROLE_TRAVEL});
    for (int i = 0; i < count; i++) PUSH(arena, *material, piece_bead(piece, i));
}

// Keeps an insert, or drops it as past. A support that was set in stands.
static void sort_insert(const Task *task, const Insert *insert, bool is_past, Moves *material, bool *keeps) {
    bool is_support = insert->material.count > 0;
    *keeps = !is_past && (insert->message || !is_support);
    for (int i = 0; !*keeps && i < insert->material.count; i++) {
        PUSH(task->arena, *material, insert->material.at[i]);
        if (i == 0) material->at[material->count - 1].role = OC_ROLE_TRAVEL;
    }
}

static PathPieces keep_the_rest(const Task *task, Arena *scratch, const PathPieces *pieces, const int *standing,
                                Insert *stump) {
    PathPieces kept = {0};
    PUSH(scratch, kept, (PathPiece){.insert = stump});
    bool has_resumed = false;
    for (int p = 0, run = 0; p < pieces->count; p++) {
        PathPiece piece = pieces->at[p];
        while (run < p || (run + 1 < pieces->count && pieces->at[run].insert)) run++;
        bool keeps = standing[p] < piece.count;
        if (piece.insert) {
            bool is_past = piece.insert->material.count ? standing[run] > 0 : !has_resumed;
            sort_insert(task, piece.insert, is_past, &stump->material, &keeps);
        } else {
            add_standing(task->arena, &piece, standing[p], &stump->material);
            if (keeps && standing[p]) piece_cut(&piece, standing[p], 0);
            has_resumed |= keeps;
        }
        if (keeps) PUSH(scratch, kept, piece);
    }
    return kept;
}

static oc_status refuse(const Task *task, const char *label, const char *change) {
    task_remedy(task, label, "%s", change);
    return OC_ERROR_USAGE;
}

oc_status leave_out_standing(const Task *task, Arena *scratch, const Settings *settings, PathPieces *pieces,
                             double *standing_top) {
    double height = settings->resume_at;
    int layer = first_layer_above(pieces, height), *standing = NEW(scratch, int, pieces->count);
    if (layer == INT_MAX) {
        task_set_error(task, "resume_at is %g mm, but the print ends at %.4g mm; give the height of what stands",
                       height, pieces_top(pieces));
        return refuse(task, "Print from the bed", "resume_at=0 resume_part=0");
    }
    int parts = count_standing(pieces, settings, find_bodies(scratch, pieces, height, settings).layers, standing);
    if (settings->resume_part > parts) {
        task_set_error(task, "resume_part is %d, but the print reaches %g mm in only %d part%s; give a lower number",
                       settings->resume_part, height, parts, parts == 1 ? "" : "s");
        return refuse(task, "All parts stand", "resume_part=0");
    }
    warn_of_later_parts(task, pieces, standing, layer, parts, settings);
    Insert *stump = COPY(scratch, Insert, &((Insert){.cause = "resume", .height = height}), 1);
    *pieces = keep_the_rest(task, scratch, pieces, standing, stump);
    *standing_top = 0;
    for (int i = 0; i < stump->material.count; i++)
        if (stump->material.at[i].role != OC_ROLE_TRAVEL)
            *standing_top = max(*standing_top, stump->material.at[i].tip.z);
    if (*standing_top > 0) return OC_OK;
    task_set_error(task, "resume_at (%g mm) lies within the first layer; clear the bed and print from the start",
                   height);
    return refuse(task, "Print from the bed", "resume_at=0 resume_part=0");
}
