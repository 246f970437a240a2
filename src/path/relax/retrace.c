// Only a joined path shows where it enters and leaves a fill. Where that makes it print a part of the fill twice, the
// line is read back from the moves, rejoined to begin and end there, and traced again.
#include "beads/fill/rings.h"
#include "beads/fill/stages.h"
#include "path/relax/relax.h"
#include "path/relax/rotation.h"
#include "path/trace.h"

// In bead widths.
static const double SAME_PLACE = 0.07;
static const double RAMP = 0.15; // a first move this short may climb from the layer below
static const double SEAM = 0.4;  // left open where a contour closed

// The moves that print one element. Corner 0 is where they start, and move i leads to corner i.
typedef struct {
    const Settings *settings;
    const Move *moves;
    int last;
    double *arcs; // for each corner
} FillRun;

// Returns the other corner at which the run passes one of its two ends, or that end itself.
static int second_visit(const FillRun *run, int end) {
    double width = run->settings->bead_width, nearest = SAME_PLACE * width;
    int found = end;
    for (int i = 0; i <= run->last; i++) {
        double distance = flat_distance(run->moves[i].tip, run->moves[end].tip);
        if (distance < nearest && fabs(run->arcs[i] - run->arcs[end]) > SAME_SEAM_WIDTHS * width)
            nearest = distance, found = i;
    }
    return found;
}

// Returns the corner at which the run turns around, on its way out from one corner and back to another.
static int turn_between(const FillRun *run, int first, int last) {
    double middle = (run->arcs[first] + run->arcs[last]) / 2;
    while (first < last && run->arcs[first + 1] - middle < middle - run->arcs[first]) first++;
    return first;
}

// Tells a true turn onto the upper pass from a run that only comes close to itself.
static bool doubles_back(const FillRun *run, int first, int last) {
    if (first == last) return true;
    int turn = turn_between(run, first, last);
    if (turn == first || turn == last) return false;
    const Move *move = &run->moves[turn];
    return move[1].thickness <= (float)run->settings->min_layer_height &&
           vec_dot(vec_sub(move->tip, move[-1].tip), vec_sub(move[1].tip, move->tip)) < 0;
}

static bool has_fill(const Move *moves, int first, int last) {
    for (int i = first + 1; i <= last; i++)
        if (moves[i].role == OC_ROLE_FILL) return true;
    return false;
}

// Adds the line from one corner to another, in either direction. A lower pass gets back the upper one's share.
static void add_pass(Arena *arena, const FillRun *run, int from, int to, bool is_lower, BeadPoints *points) {
    double width = run->settings->bead_width;
    for (int i = from, step = to > from ? 1 : -1; i != to; i += step) {
        const Move *move = &run->moves[max_int(i, i + step)];
        double thin = is_lower ? min(move->thickness, run->settings->min_layer_height) : 0;
        Vec3 start = move[-1].tip, end = move->tip;
        double length = flat_distance(start, end);
        if (length < RAMP * width) start.z = end.z;
        BeadPoint bead = {.thickness = (float)(move->thickness + thin), move->width, move->lean, move->role};
        if (points->count > 0 && bead.role != OC_ROLE_FILL) points->at[points->count - 1].role = bead.role;
        int pieces = 1 + (int)(length / (OPEN_LINE_STEP * width));
        for (int k = points->count > 0; k <= pieces; k++) {
            bead.tip = vec_mix(start, end, (double)(step > 0 ? k : pieces - k) / pieces);
            bead.tip.z += thin;
            PUSH(arena, *points, bead);
        }
    }
}

// See trace_element for the passes. Returns an empty line if no fill is printed twice.
static OpenLine read_line(Arena *arena, const FillRun *run) {
    int entry = second_visit(run, 0), exit = second_visit(run, run->last);
    OpenLine line = {0};
    BeadPoints *points = &line.points;
    if (exit < entry) { // a contour
        double lower = run->arcs[exit], upper = run->arcs[run->last] - run->arcs[entry];
        if (!has_fill(run->moves, 0, exit) || fabs(upper - lower) > RAMP * run->settings->bead_width) return line;
        add_pass(arena, run, 0, exit, true, points);
        line.exit = points->count - 1;
        add_pass(arena, run, exit, entry, false, points);
        while (points->count > line.exit + 1 &&
               flat_distance(points->at[points->count - 2].tip, points->at[0].tip) < SEAM * run->settings->bead_width)
            points->count--;
    } else if ((has_fill(run->moves, 0, entry) || has_fill(run->moves, exit, run->last)) &&
               doubles_back(run, 0, entry) && doubles_back(run, exit, run->last)) {
        add_pass(arena, run, turn_between(run, 0, entry), 0, true, points);
        line.entry = max_int(points->count - 1, 0);
        add_pass(arena, run, entry, exit, false, points);
        line.exit = points->count - 1;
        add_pass(arena, run, exit, turn_between(run, exit, run->last), true, points);
    }
    return line;
}

static void reverse(OpenLine *line) {
    int last = line->points.count - 1;
    for (int i = 0; i < last - i; i++) {
        BeadPoint point = line->points.at[i];
        line->points.at[i] = line->points.at[last - i], line->points.at[last - i] = point;
    }
    *line = (OpenLine){line->points, last - line->exit, last - line->entry};
}

static bool rotate_both_ends(Arena *arena, const Settings *settings, OpenLine *line) {
    bool changed = false;
    for (int end = 0; end < 2; end++) {
        changed |= rotate_to_exit(arena, line, settings->bead_width, steepest_fill(settings));
        reverse(line);
    }
    return changed;
}

// Returns the moves that print a line in place of a run. The first is only where they start.
static Moves trace_line(Arena *scratch, const FillRun *run, const OpenLine *line) {
    double width = run->settings->bead_width;
    BeadPoint *points = line->points.at;
    Vec3 entry = points[line->entry].tip, exit = points[line->exit].tip;
    for (int i = 0; i + 1 < line->points.count; i++)
        if (points[i + 1].role == OC_ROLE_FILL) points[i].role = OC_ROLE_FILL;
    Element element = {points, simplify_coil(scratch, points, line->points.count, run->settings->tolerance * width / 4),
                       .layer = run->moves[1].layer};
    element_measure(scratch, &element);
    Pen pen = {scratch, run->settings, .elements = &element};
    PUSH(scratch, pen.moves, (Move){.tip = run->moves[0].tip, .element = -1});
    trace_element(&pen,
                  (Stop){.entry = element_nearest(&element, entry, 0).arc, element_nearest(&element, exit, 0).arc},
                  false, false);
    for (int i = 1; i < pen.moves.count; i++)
        if (pen.moves.at[i].element >= 0) pen.moves.at[i].element = run->moves[1].element;
    return pen.moves;
}

// Returns no moves if the run is best as it is.
static Moves rejoined(Arena *scratch, FillRun run) {
    run.arcs = NEW(scratch, double, run.last + 1);
    for (int i = 1; i <= run.last; i++)
        run.arcs[i] = run.arcs[i - 1] + flat_distance(run.moves[i - 1].tip, run.moves[i].tip);
    OpenLine line = read_line(scratch, &run);
    if (line.points.count == 0 || !rotate_both_ends(scratch, run.settings, &line)) return (Moves){0};
    return trace_line(scratch, &run, &line);
}

void shorten_retraces(Arena *arena, const Element *elements, const Settings *settings, Path *path) {
    const Move *old = path->moves.at;
    Moves moves = {0};
    int copied = 0;
    for (int first = 0, last = 1; last < path->moves.count; first = last++) {
        while (last + 1 < path->moves.count && old[last + 1].element == old[last].element) last++;
        if (old[last].element < 0 || !elements[old[last].element].rigid || !has_fill(old, first, last)) continue;
        Arena *scratch = arena_child(arena);
        Moves better = rejoined(scratch, (FillRun){settings, old + first, .last = last - first});
        if (better.count > 0) {
            for (; copied <= first; copied++) PUSH(arena, moves, old[copied]);
            for (int i = 1; i < better.count; i++) PUSH(arena, moves, better.at[i]);
            copied = last + 1;
        }
        arena_free(scratch);
    }
    if (copied == 0) return;
    for (; copied < path->moves.count; copied++) PUSH(arena, moves, old[copied]);
    path->moves = (Moves){moves.at, moves.count, 0};
}
