// From the shell's paths to its overhangs and supports, and back to the paths with an outline and pauses.
#include "support/support.h"

#include "path/route.h"
#include "path/travel.h"
#include "support/advice.h"
#include "support/balance.h"
#include "support/ribs.h"
#include "support/set_in.h"
#include "support/spread.h"

#include <stdio.h>

// A bead with this much of its width bare falls, whatever the material. Supports are held to it.
static const double FALLING_SHARE = 0.75;
static const double MAX_FALLING_PCT = 0.5;

typedef struct {
    const Task *task, *scratch;
    const Settings *settings;
    Need need;
    HeightMap room;
    Pieces pieces;
    Elements elements;
    IntList owners; // for each element, its piece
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
        const Move *before = work->need.beads.at[piece.first_bead];
        if (!batches->count || batches->at[batches->count - 1].before != before)
            PUSH(work->task->arena, *batches, (Batch){.before = before});
        SupportPiece figures = {.box = box_empty()};
        figures.pause = piece.first_bead > 0 || work->settings->support_pause == PAUSE_ALWAYS;
        if (figures.pause) figures.pause_at_mm = before[-1].tip.z;
        for (int i = first; i < work->elements.list.count; i++) {
            add_material(work, &work->elements.list.at[i], &batches->at[batches->count - 1].insert.material, &figures);
            PUSH(work->scratch->arena, work->owners, supports->pieces.count);
        }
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
    BeadMoves beads = {0};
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
            if (!need->blocked[i]) need->blocked[i] = BLOCK_NOZZLE;
            length += spot->length;
        }
    }
    return length;
}

static oc_status print_pieces(Work *work, Supports *supports) {
    if (work->settings->spread_supports) spread_pieces(supports->pieces.at, supports->pieces.count, work->settings);
    for (int e = 0; e < work->elements.list.count; e++) {
        Element *element = &work->elements.list.at[e];
        Vec3 shift = supports->pieces.at[work->owners.at[e]].shift;
        for (int i = 0; i < element->count; i++) element->points[i].tip = vec_add(element->points[i].tip, shift);
        element_measure(work->scratch->arena, element);
    }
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
    return connect_paths(work->task, &route.paths, NULL, work->settings, &supports->toolpath);
}

static void write_prompts(const Work *work, Supports *supports) {
    const Piece *pieces = work->pieces.at;
    for (int batch = 0, first = 0, end = 0; batch < work->batches.count; batch++, first = end) {
        while (end < work->pieces.count && pieces[end].first_bead == pieces[first].first_bead) end++;
        if (!supports->pieces.at[first].pause) continue;
        Vec3 centre = box_centre(supports->pieces.at[first].box);
        char text[MESSAGE_SIZE];
        if (end == first + 1)
            (void)snprintf(text, sizeof text, "Set in support %d at X %.0f Y %.0f", end, centre.x, centre.y);
        else
            (void)snprintf(text, sizeof text, "Set in supports %d to %d", first + 1, end);
        work->batches.at[batch].insert.message = arena_string(work->task->arena, text);
        supports->pauses++;
    }
}

static oc_status meet_need(Work *work, Paths *paths, Supports *supports) {
    const Settings *settings = work->settings;
    Need *need = &work->need;
    work->room = mark_blocked(work->scratch, need, settings);
    double falling_mm = 0;
    if (settings->supports) {
        work->pieces = shape_pieces(work->scratch, need, &work->room, settings);
        TRY(slice_pieces(work, supports));
        falling_mm = mark_falling(work);
    }
    list_overhangs(work->task, need, settings, supports);
    if (100 * falling_mm > MAX_FALLING_PCT * need->bead_mm && supports->blocked_mm > 0 && !settings->partial_supports)
        return refuse_blocked(work->task, need, supports, settings);
    warn_of_overhangs(work->task, need, supports, settings);
    if (!supports->pieces.count) return OC_OK;
    TRY(print_pieces(work, supports));
    write_prompts(work, supports);
    warn_of_pieces(work->task, supports, settings);
    *paths = set_in_supports(work->task, paths, &work->pieces, &work->batches, &work->room, settings);
    return OC_OK;
}

oc_status plan_supports(const Task *task, const Elements *elements, const Settings *settings, Paths *paths,
                        Supports *supports) {
    *supports = (Supports){0};
    Task scratch = task_scratch(task);
    Work work = {.task = task, .scratch = &scratch, .settings = settings};
    work.need = find_need(&scratch, elements, paths, settings);
    oc_status status = work.need.spots.count ? meet_need(&work, paths, supports) : OC_OK;
    Lean lean = measure_lean(task, elements, &work.need, settings->supports, settings);
    supports->lean_mm = lean.mm;
    warn_of_toppling(task, lean, settings);
    arena_free(scratch.arena);
    return status;
}
