// A path starts afresh for one of three reasons: nothing lies beneath it, the path beneath it had to stop, or the
// path beneath it went on elsewhere. The graph shows which, and the surface gives the figures.
#include "order/breaks.h"

#include "base/sets.h"
#include "order/valley.h"
#include "printer/nozzle.h"

#include <stdarg.h>
#include <stdio.h>

typedef struct {
    Arena *arena; // for the messages
    const Settings *settings;
    const Element *elements;
    const Cover *cover;
    Nozzle nozzle;
    ValleyFinder valleys;
    bool *told;        // for each vertex, whether a break names the valley there
    LIST(Edge) *below; // for each element, the edges that put something before it
    int *beneath;      // for each element, one that the surface leads down to, or -1
    int *above_count;  // for each element, how many the surface leads up to
    int *turn;         // for each element, its place in the printing order
    bool *ends_patch;  // for each element
    int *parts;        // disjoint sets of elements that rest on each other
    int *part_begins;  // for each of those sets, its first turn
} Explainer;

static bool is_resting(Edge edge) { return edge.kind == EDGE_STACK || edge.kind == EDGE_REST; }

static void survey_graph(Explainer *explainer, Arena *arena, const Graph *graph) {
    const Cover *cover = explainer->cover;
    int count = graph->node_count;
    explainer->below = arena_alloc(arena, (size_t)count, sizeof *explainer->below);
    explainer->turn = NEW(arena, int, count);
    explainer->ends_patch = NEW(arena, bool, count);
    explainer->parts = sets_new(arena, count);
    explainer->part_begins = NEW(arena, int, count);
    for (int n = 0; n < graph->edges.count; n++) {
        const Edge *edge = &graph->edges.at[n];
        if (edge_orders(*edge)) PUSH(arena, explainer->below[edge->to], *edge);
        if (is_resting(*edge)) sets_join(explainer->parts, edge->from, edge->to);
    }
    for (int turn = count - 1; turn >= 0; turn--) {
        explainer->turn[cover->order[turn]] = turn;
        explainer->part_begins[sets_find(explainer->parts, cover->order[turn])] = turn;
    }
    for (int patch = 1; patch <= cover->patch_count; patch++)
        explainer->ends_patch[cover->order[cover->first[patch] - 1]] = true;
}

static void survey_links(Explainer *explainer, Arena *arena, const Elements *elements) {
    explainer->beneath = NEW(arena, int, elements->list.count);
    explainer->above_count = NEW(arena, int, elements->list.count);
    for (int e = 0; e < elements->list.count; e++) explainer->beneath[e] = -1;
    for (int i = 0; i < elements->links.count; i++) {
        explainer->beneath[elements->links.at[i].upper] = elements->links.at[i].lower;
        explainer->above_count[elements->links.at[i].lower]++;
    }
}

__attribute__((format(printf, 6, 7))) static Break tell(const Explainer *explainer, const char *cause, double amount,
                                                        const char *unit, Vec3 at, const char *format, ...) {
    char message[MESSAGE_SIZE];
    int length = snprintf(message, sizeof message, "At X %.0f, Y %.0f, Z %.1f, ", at.x, at.y, at.z);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + length, sizeof message - (size_t)length, format, arguments);
    va_end(arguments);
    return (Break){.cause = cause, .message = arena_string(explainer->arena, message), .amount = amount, .unit = unit};
}

// Figures are rounded up, so that acting on one is enough.
static double tenths_up(double x) { return ceil(10 * x - 1e-6) / 10; }

static Vec3 middle_of(const Element *element) { return element_at(element, element->length / 2).tip; }

// Returns the edge on which the element rests that was printed last, or NULL.
static const Edge *last_footing(const Explainer *explainer, int element) {
    const Edge *last = NULL;
    for (int i = 0; i < explainer->below[element].count; i++) {
        const Edge *edge = &explainer->below[element].at[i];
        if (is_resting(*edge) && (!last || explainer->turn[edge->from] > explainer->turn[last->from])) last = edge;
    }
    return last;
}

static Break explain_new_start(const Explainer *explainer, int element) {
    const Element *start = &explainer->elements[element];
    Vec3 at = middle_of(start);
    if (start->layer > 0)
        return tell(explainer, "mid_air", 0, "", at,
                    "the wall begins in mid-air, so no path can climb to it. Turn the model, or give it a support.");
    if (explainer->part_begins[sets_find(explainer->parts, element)] == explainer->turn[element])
        return tell(explainer, "part", 0, "", at, "a separate part stands on the bed, and needs a path of its own.");
    return tell(explainer, "foot", 0, "", at, "another foot stands on the bed. It joins the rest only higher up.");
}

// Following either flank would do, so the easier one is the one to tell of.
static Flank easier_flank(const Explainer *explainer, const Valley *valley) {
    double hardship[2];
    for (int k = 0; k < 2; k++) {
        const Flank *flank = &valley->flanks[k];
        hardship[k] =
            max(flank->degrees / slope_limit_degrees(explainer->settings), flank->depth / explainer->nozzle.length);
    }
    return valley->flanks[hardship[1] < hardship[0]];
}

static Break explain_valley(const Explainer *explainer, const Valley *valley) {
    Vec3 at = explainer->valleys.field->mesh.vertices[valley->vertex];
    explainer->told[valley->vertex] = true;
    if (valley->flanks[0].arches && valley->flanks[1].arches)
        return tell(explainer, "opening", 0, "", at, "an opening parts the wall, and each side needs its own path.");
    Flank flank = easier_flank(explainer, valley);
    double limit = slope_limit_degrees(explainer->settings);
    double too_steep = tenths_up(flank.degrees - limit), too_deep = tenths_up(flank.depth - explainer->nozzle.length);
    if (too_steep > 0 && too_deep > 0)
        return tell(explainer, "steep_rim", too_steep, "°", at,
                    "the rim climbs out of a dip at %.1f°: too steep by %.1f° for a layer to follow. The nozzle is "
                    "also too short for the dip, by %.1f mm.",
                    limit + too_steep, too_steep, too_deep);
    if (too_steep > 0)
        return tell(explainer, "steep_rim", too_steep, "°", at,
                    "the rim climbs out of a dip at %.1f°: too steep by %.1f° for a layer to follow.",
                    limit + too_steep, too_steep);
    if (too_deep > 0)
        return tell(explainer, "deep_rim", too_deep, "mm", at,
                    "the rim dips %.1f mm: the nozzle is too short by %.1f mm for a layer to follow it.", flank.depth,
                    too_deep);
    if (!explainer->settings->curved_layers)
        return tell(explainer, "flat_layers", 0, "", at,
                    "flat layers part at a dip in the rim. It is gentle enough to try curved layers.");
    return tell(explainer, "rim", 0, "", at,
                "the layers part at a dip in the rim. It is gentle, but following it would take layers too thick or "
                "too thin, or would cost a path elsewhere.");
}

// Goes down the element's arm to where it leaves the others.
static Break explain_arm(const Explainer *explainer, int element) {
    int root = element, fork;
    while ((fork = explainer->beneath[root]) >= 0 && explainer->above_count[fork] == 1) root = fork;
    const Element *arm = &explainer->elements[root];
    if (fork < 0)
        return tell(explainer, "parting", 0, "", middle_of(&explainer->elements[element]),
                    "walls that were printed together draw apart, and each needs its own path.");
    Valley valleys[2];
    int found = 0, whole = explainer->elements[fork].layer;
    for (int k = 0; k < 2 && !arm->closed; k++)
        found += find_valley(&explainer->valleys, arm->points[k * (arm->count - 1)].tip, whole, &valleys[found]);
    if (found) return explain_valley(explainer, &valleys[found == 2 && explainer->told[valleys[0].vertex]]);
    return tell(explainer, "branch", 0, "", middle_of(&explainer->elements[element]),
                "the wall forks, and this branch needs a path of its own.");
}

// To run on without stopping, the patch would have to stand finished while all that now comes before it is printed.
static Break explain_carriage(const Explainer *explainer, int patch, int stopped, int blocker) {
    const Cover *cover = explainer->cover;
    const Element *start = &explainer->elements[cover->order[cover->first[patch]]];
    double lowest = INFINITY, highest = -INFINITY;
    for (int turn = explainer->turn[stopped] + 1; turn < cover->first[patch]; turn++)
        lowest = min(lowest, explainer->elements[cover->order[turn]].boxes[1].lo.z);
    for (int turn = cover->first[patch]; turn < cover->first[patch + 1]; turn++)
        highest = max(highest, explainer->elements[cover->order[turn]].boxes[1].hi.z);
    double gap = elements_approach(start, &explainer->elements[blocker], INFINITY, 0).distance - start->half_width;
    if (gap >= explainer->nozzle.carriage_radius) {
        double lack = tenths_up(highest - lowest - explainer->nozzle.gantry_height);
        return tell(
            explainer, "gantry", lack, "mm", middle_of(start),
            "this arm had to wait for a lower one, or the gantry would strike it. The gantry is too low by %.1f mm.",
            lack);
    }
    double lack = tenths_up(highest - lowest - explainer->nozzle.length);
    return tell(
        explainer, "short_nozzle", lack, "mm", middle_of(start),
        "this arm had to wait for a lower one, or the carriage would strike it. The nozzle is too short by %.1f mm.",
        lack);
}

// Finds where the patch comes closest to an arm that it had to wait for.
static Break explain_nozzle(const Explainer *explainer, int patch, int stopped, Edge closest) {
    const Element *elements = explainer->elements;
    Approach nearest = elements_approach(&elements[closest.to], &elements[closest.from], INFINITY, 0);
    for (int turn = explainer->cover->first[patch]; turn < explainer->cover->first[patch + 1]; turn++)
        for (int i = 0, element = explainer->cover->order[turn]; i < explainer->below[element].count; i++) {
            Edge edge = explainer->below[element].at[i];
            int blocker_turn = explainer->turn[edge.from];
            if (edge.kind != EDGE_NOZZLE || blocker_turn < explainer->turn[stopped] ||
                blocker_turn >= explainer->cover->first[patch])
                continue;
            Approach approach = elements_approach(&elements[element], &elements[edge.from], nearest.distance, 0);
            if (approach.distance < nearest.distance) nearest = approach, closest = edge;
        }
    double lack =
        max(tenths_up(explainer->nozzle.body_radius + elements[closest.to].half_width - nearest.distance), 0.1);
    return tell(
        explainer, "close_arms", lack, "mm", element_at(&elements[closest.to], nearest.arc_a).tip,
        "two arms stand too close by %.1f mm for the nozzle's body to pass between them, so they rise in turns.", lack);
}

// The path beneath stopped at `footing`. Looks for what had to be printed in between.
static Break explain_stop(const Explainer *explainer, int patch, const Edge *footing) {
    int element = footing->to;
    const Edge *blocker = NULL;
    for (int i = 0; i < explainer->below[element].count; i++) {
        const Edge *edge = &explainer->below[element].at[i];
        if (explainer->turn[edge->from] > explainer->turn[footing->from] && (!blocker || edge->kind == EDGE_CARRIAGE))
            blocker = edge;
    }
    if (blocker && blocker->kind == EDGE_CARRIAGE)
        return explain_carriage(explainer, patch, footing->from, blocker->from);
    if (blocker) return explain_nozzle(explainer, patch, footing->from, *blocker);
    return tell(explainer, "order", 0, "", middle_of(&explainer->elements[element]),
                "the path beneath stopped so that another arm could catch up.");
}

static Break explain_start(const Explainer *explainer, int patch) {
    int element = explainer->cover->order[explainer->cover->first[patch]];
    const Element *start = &explainer->elements[element];
    const Edge *footing = last_footing(explainer, element);
    if (!footing) return explain_new_start(explainer, element);
    if (footing->kind == EDGE_REST)
        return tell(explainer, "gap", 0, "", start->points[0].tip,
                    "the path beneath ends too far away to cross over, as in the middle of a filled slope.");
    if (explainer->ends_patch[footing->from]) return explain_stop(explainer, patch, footing);
    return explain_arm(explainer, element);
}

Breaks explain_breaks(const Task *task, const LayerField *field, const Elements *elements, const Graph *graph,
                      const Cover *cover, const Settings *settings) {
    Breaks breaks = {0};
    if (cover->patch_count < 2) return breaks;
    Arena *scratch = arena_child(task->arena);
    Explainer explainer = {task->arena,
                           settings,
                           elements->list.at,
                           cover,
                           nozzle_from_settings(settings),
                           .valleys = valley_finder_new(scratch, field, settings->bead_width),
                           .told = NEW(scratch, bool, field->mesh.vertex_count)};
    survey_graph(&explainer, scratch, graph);
    survey_links(&explainer, scratch, elements);
    for (int patch = 1; patch < cover->patch_count; patch++) {
        Break explained = explain_start(&explainer, patch);
        PUSH(task->arena, breaks, explained);
    }
    arena_free(scratch);
    return breaks;
}
