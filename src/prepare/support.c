// From the shell's paths to its overhangs and supports, and back to the paths with an outline and pauses.
#include "prepare/support.h"

#include "path/route.h"
#include "path/travel.h"
#include "prepare/outline.h"
#include "prepare/ribs.h"

#include <stdio.h>

// A bead with this much of its width bare falls, whatever the material. Supports are held to it.
static const double FALLING_SHARE = 0.75;
static const double MOST_FALLING_PCT = 0.5;
static const double SLENDER = 6; // height over width, past which a support may topple

// The pieces that are set in at one moment.
typedef struct {
    Insert insert;
    int first_bead;
    int first_piece, piece_count; // in Supports
} Batch;

typedef LIST(Batch) Batches;

typedef struct {
    const Task *task, *scratch;
    const Settings *settings;
    Need need;
    Relief room;
    Pieces pieces;
    Elements elements;
    Batches batches;
} Work;

// Adds an element to what stands on the bed, and to its piece's figures. Two half beads make a whole one.
static void add_material(const Work *work, const Element *element, Moves *material, SupportPiece *piece) {
    for (int i = 0; i < element->count; i++) {
        const BeadPoint *point = &element->points[i];
        Move move = {.tip = point->tip, .pace = 1, .element = -1, .layer = element->layer};
        if (i > 0) {
            move.width = (float)work->settings->bead_width;
            move.thickness = point->thickness;
            move.role = OC_ROLE_SUPPORT;
            piece->volume_mm3 +=
                (element->arc[i] - element->arc[i - 1]) * point->thickness * (point[-1].width + point->width) / 2;
        }
        PUSH(work->task->arena, *material, move);
        double half = work->settings->bead_width / 2;
        piece->box = box_join(piece->box, (Box){{move.tip.x - half, move.tip.y - half, 0},
                                                {move.tip.x + half, move.tip.y + half, move.tip.z}});
    }
}

// Keeps only the pieces that are large enough to print.
static oc_status slice_pieces(Work *work, Supports *supports) {
    Batches *batches = &work->batches;
    for (int p = 0; p < work->pieces.count; p++) {
        Piece piece = work->pieces.at[p];
        int first = work->elements.list.count;
        TRY(slice_piece(work->scratch, &piece, work->settings, &work->elements));
        if (work->elements.list.count == first) continue;
        if (!batches->count || batches->at[batches->count - 1].first_bead != piece.first_bead)
            PUSH(work->task->arena, *batches,
                 (Batch){.first_bead = piece.first_bead, .first_piece = supports->pieces.count});
        Batch *batch = &batches->at[batches->count - 1];
        batch->piece_count++;
        SupportPiece figures = {.box = box_empty()};
        figures.pause = piece.first_bead > 0 || work->settings->support_pause == PAUSE_ALWAYS;
        if (figures.pause) figures.pause_at_mm = work->need.beads.at[piece.first_bead][-1].tip.z;
        for (int i = first; i < work->elements.list.count; i++)
            add_material(work, &work->elements.list.at[i], &batch->insert.material, &figures);
        work->pieces.at[supports->pieces.count] = piece;
        PUSH(work->task->arena, supports->pieces, figures);
    }
    work->pieces.count = supports->pieces.count;
    return OC_OK;
}

// Measures the shell again on the supports' real beads, and marks the spots that would still fall as blocked.
// Returns their length.
static double mark_falling(Work *work) {
    Arena *arena = work->scratch->arena;
    Need *need = &work->need;
    Beads beads = {0};
    for (int i = 0; i < work->batches.count; i++) beads_add(arena, &beads, &work->batches.at[i].insert.material);
    int first = beads.count;
    for (int i = 0; i < need->beads.count; i++) PUSH(arena, beads, need->beads.at[i]);
    bool *asked = NEW(arena, bool, beads.count);
    for (int i = 0; i < need->spots.count; i++) asked[first + need->spots.at[i].bead] = true;
    Spots falling = find_bare_spots(work->scratch, &beads, asked, FALLING_SHARE, work->settings);

    double length = 0;
    for (int i = 0, k = 0; i < need->spots.count; i++) {
        const Spot *spot = &need->spots.at[i];
        while (k < falling.count && falling.at[k].bead < first + spot->bead) k++;
        for (int j = k; j < falling.count && falling.at[j].bead == first + spot->bead; j++) {
            if (vec_distance(falling.at[j].tip, spot->tip) > 0) continue;
            need->blocked[i] = true;
            length += spot->length;
        }
    }
    return length;
}

static oc_status refuse_blocked(const Task *task, const Supports *supports) {
    const Overhang *largest = supports->overhangs.at;
    for (int i = supports->overhangs.count - 1; i >= 0; i--)
        if (supports->overhangs.at[i].blocked) largest = &supports->overhangs.at[i];
    return FAIL(task, OC_ERROR_UNPRINTABLE,
                "Support for %.0f mm of overhanging bead, as at X %.0f, Y %.0f, Z %.1f, would have to stand on the "
                "model. Let --up auto look for a better way up, or cut the model with `onecoil split`. To plan the "
                "other supports all the same, add --set partial_supports=true.",
                ceil(supports->blocked_mm), largest->at.x, largest->at.y, largest->at.z);
}

static oc_status print_pieces(Work *work, Supports *supports) {
    elements_sort(work->scratch, &work->elements);
    Route route;
    TRY(route_elements(work->scratch, &work->elements, work->settings, 0, &route));
    for (int p = 0; p < route.paths.count; p++)
        for (int i = 0; i < route.paths.at[p].moves.count; i++) {
            Move *move = &route.paths.at[p].moves.at[i];
            if (move->role != OC_ROLE_TRAVEL) move->role = OC_ROLE_SUPPORT;
        }
    supports->paths = route.paths.count;
    supports->body = pieces_body(work->task, &work->pieces, work->settings);
    return connect_paths(work->task, &route.paths, work->settings, &supports->toolpath);
}

static void announce(const Work *work, Supports *supports) {
    for (int i = 0; i < work->batches.count; i++) {
        Batch *batch = &work->batches.at[i];
        const SupportPiece *piece = &supports->pieces.at[batch->first_piece];
        if (!piece->pause) continue;
        char text[MESSAGE_SIZE];
        if (batch->piece_count == 1)
            (void)snprintf(text, sizeof text, "Set in support %d at X %.0f Y %.0f", batch->first_piece + 1,
                           box_centre(piece->box).x, box_centre(piece->box).y);
        else
            (void)snprintf(text, sizeof text, "Set in supports %d to %d", batch->first_piece + 1,
                           batch->first_piece + batch->piece_count);
        batch->insert.message = arena_string(work->task->arena, text);
        supports->pauses++;
    }
    for (int p = 0; p < supports->pieces.count; p++) {
        Vec3 size = box_size(supports->pieces.at[p].box);
        if (size.z > SLENDER * least(size.x, size.y))
            task_warn(
                work->task, "slender_support",
                "Support %d is %.0f mm tall, and the shell leaves it a foot only %.0f mm wide. Fix it to the bed, "
                "or let --up auto look for a better way up.",
                p + 1, size.z, least(size.x, size.y));
    }
}

static bool lays_shell(const Path *path) {
    for (int i = 1; i < path->moves.count; i++)
        if (is_shell_role(path->moves.at[i].role)) return true;
    return false;
}

// Returns the first bead after the priming.
static int first_shell_bead(const Paths *paths, const Beads *beads) {
    int path = 0, bead = 0;
    while (path < paths->count - 1 && !lays_shell(&paths->at[path])) path++;
    while (bead < beads->count - 1 && beads->at[bead] != &paths->at[path].moves.at[1]) bead++;
    return bead;
}

// Returns the shell's paths with the outline after the priming, and cut wherever a batch is set in.
static Paths with_supports(const Work *work, const Paths *shell, const Supports *supports) {
    Arena *arena = work->task->arena;
    bool standing = !supports->pieces.at[0].pause;
    Paths outline = outline_pieces(work->task, &work->pieces, &work->room, standing, work->settings), paths = {0};
    int next = standing ? 1 : 0;
    for (int p = 0; p < shell->count; p++) {
        Path rest = shell->at[p];
        if (outline.count && lays_shell(&rest)) {
            for (int i = 0; i < outline.count; i++) PUSH(arena, paths, outline.at[i]);
            outline.count = 0;
        }
        for (int i = 1; i < rest.moves.count && next < work->batches.count; i++) {
            const Batch *batch = &work->batches.at[next];
            if (&rest.moves.at[i] != work->need.beads.at[batch->first_bead]) continue;
            if (i > 1) PUSH(arena, paths, (Path){{rest.moves.at, i, 0}, rest.patch, rest.insert});
            rest = (Path){{rest.moves.at + i - 1, rest.moves.count - i + 1, 0}, rest.patch, &batch->insert};
            i = 1;
            next++;
        }
        PUSH(arena, paths, rest);
    }
    if (standing) paths.at[0].insert = &work->batches.at[0].insert;
    return paths;
}

static oc_status meet_need(Work *work, Paths *paths, Supports *supports) {
    const Settings *settings = work->settings;
    Need *need = &work->need;
    work->room = room_under_shell(work->scratch, need, settings);
    for (int i = 0; i < need->spots.count; i++)
        need->blocked[i] = !room_reaches(&work->room, &need->spots.at[i], settings);
    double falling_mm = 0;
    if (settings->supports) {
        int earliest = settings->support_pause == PAUSE_ALWAYS ? first_shell_bead(paths, &need->beads) : 0;
        work->pieces = shape_pieces(work->scratch, need, &work->room, earliest, settings);
        TRY(slice_pieces(work, supports));
        falling_mm = mark_falling(work);
    }
    list_overhangs(work->task, need, settings, supports);
    if (100 * falling_mm > MOST_FALLING_PCT * need->bead_mm && supports->blocked_mm > 0 && !settings->partial_supports)
        return refuse_blocked(work->task, supports);
    warn_of_overhangs(work->task, supports, settings);
    if (!supports->pieces.count) return OC_OK;
    TRY(print_pieces(work, supports));
    announce(work, supports);
    *paths = with_supports(work, paths, supports);
    return OC_OK;
}

oc_status plan_supports(const Task *task, const LayerField *field, const Elements *elements, const Settings *settings,
                        Paths *paths, Supports *supports) {
    (void)field;
    *supports = (Supports){0};
    Task scratch = task_scratch(task);
    Work work = {.task = task, .scratch = &scratch, .settings = settings};
    work.need = find_need(&scratch, elements, paths, settings);
    oc_status status = work.need.spots.count ? meet_need(&work, paths, supports) : OC_OK;
    arena_free(scratch.arena);
    return status;
}
