// Dynamic programming over the crossings from each element to the next. A crossing costs its length; an element costs
// what must be run twice to get from its entry to its exit.
#include "path/stops.h"

#include "path/pen.h"
#include "path/seam.h"

static const double RETRACE_COST = 1.5; // per mm, where a crossing costs 1
static const double DRIFT_COST = 1e-3;  // per mm that a spiral's seam must move
static const double SEAM_COST = 0.5;    // per mm from the seam asked for: worth retracing if it holds for 3 layers
static const double BLOCKED_COST = 1e9; // more than any detour
static const double LONGER_BY = 0.25;   // bead widths by which a long crossing may exceed the shortest

enum { SEAM_SAMPLES = 8, MAX_THREADS = 16 };

typedef struct {
    double exit, entry, length;
    double total; // the least cost of getting here
    int before;   // the crossing of the gap before that gives it
    enum { UNTESTED, CLEAR, BLOCKED } way;
} Connection;

// Between two stops that no free spiral joins.
typedef struct {
    const Element *from, *to;
    int stop; // that it leads to
    double longest;
    double seam; // the arc of `from` at which the user wants to leave it, or NAN
    LIST(Connection) crossings;
} Gap;

static void add_crossing(Arena *arena, Gap *gap, double exit, double entry, double length) {
    if (length > gap->longest) return;
    if ((gap->from->one_way && exit < gap->from->length) || (gap->to->one_way && entry > 0)) return;
    for (int i = 0; i < gap->crossings.count; i++) {
        const Connection *known = &gap->crossings.at[i];
        if (fabs(known->exit - exit) + fabs(known->entry - entry) < 0.1 * gap->to->half_width) return;
    }
    PUSH(arena, gap->crossings, (Connection){exit, entry, length, 0, -1, UNTESTED});
}

static void cross_from(Arena *arena, Gap *gap, double exit) {
    Nearest entry = element_nearest(gap->to, element_at(gap->from, exit).tip, 0);
    add_crossing(arena, gap, exit, entry.arc, entry.distance);
}

static void cross_to(Arena *arena, Gap *gap, double entry) {
    Nearest exit = element_nearest(gap->from, element_at(gap->to, entry).tip, 0);
    add_crossing(arena, gap, exit.arc, entry, exit.distance);
}

static void cross_between(Arena *arena, Gap *gap, double exit, double entry) {
    add_crossing(arena, gap, exit, entry,
                 flat_distance(element_at(gap->from, exit).tip, element_at(gap->to, entry).tip));
}

static void cross_at_ends(Arena *arena, Gap *gap) {
    const Element *from = gap->from, *to = gap->to;
    for (int i = 0; i < 4 && !from->closed && !to->closed; i++)
        cross_between(arena, gap, i & 1 ? from->length : 0, i & 2 ? to->length : 0);
    for (int i = 0; i < 2; i++) {
        if (!from->closed) cross_from(arena, gap, i ? from->length : 0);
        if (!to->closed) cross_to(arena, gap, i ? to->length : 0);
    }
}

static void find_crossings(Arena *arena, const Settings *settings, Gap *gap) {
    const Element *from = gap->from, *to = gap->to;
    RESERVE(arena, gap->crossings, 8); // as many as the ends give
    gap->seam = from->layer == to->layer ? NAN : seam_arc(settings, from);
    if (from->one_way || to->one_way) {
        gap->longest = INFINITY;
        cross_at_ends(arena, gap);
        return;
    }
    double direct = from->layer == to->layer ? from->half_width + to->half_width : settings->longest_connection;
    Approach nearest = elements_approach(from, to, INFINITY, from->layer == to->layer ? 0 : direct / 4);
    gap->longest = max(direct, nearest.distance + LONGER_BY * settings->bead_width);
    if (!isnan(gap->seam)) cross_from(arena, gap, gap->seam);
    cross_at_ends(arena, gap);
    add_crossing(arena, gap, nearest.arc_a, nearest.arc_b, nearest.distance);
    for (int i = 0; i < SEAM_SAMPLES && from->closed && to->closed; i++)
        cross_from(arena, gap, from->length * i / SEAM_SAMPLES);
}

// A contour is best left where it was entered, so each crossing suggests one for the gaps beside it.
static void thread_seams(Arena *arena, Gap *gaps, int count) {
    for (int g = 1; g < count; g++) {
        const Gap *before = &gaps[g - 1];
        if (!gaps[g].from->closed || gaps[g].from != before->to) continue;
        for (int i = max_int(0, before->crossings.count - MAX_THREADS); i < before->crossings.count; i++)
            cross_from(arena, &gaps[g], before->crossings.at[i].entry);
    }
    for (int g = count - 2; g >= 0; g--) {
        const Gap *after = &gaps[g + 1];
        if (!gaps[g].to->closed || gaps[g].to != after->from) continue;
        for (int i = max_int(0, after->crossings.count - MAX_THREADS); i < after->crossings.count; i++)
            cross_to(arena, &gaps[g], after->crossings.at[i].exit);
    }
}

static double retraced_length(const Element *element, double entry, double exit) {
    double apart = fabs(arc_between(element, entry, exit));
    return element->closed ? apart : element->length - apart;
}

// The best place for the other end of a path's first or last element.
static double opposite(const Element *element, double arc) {
    if (element->closed) return arc;
    return arc < element->length / 2 ? element->length : 0;
}

static double cost_within(const Gap *before, const Connection *in, const Gap *after, const Connection *out) {
    if (before->to == after->from) return RETRACE_COST * retraced_length(before->to, in->entry, out->exit);
    return DRIFT_COST * flat_distance(element_at(before->to, in->entry).tip, element_at(after->from, out->exit).tip);
}

static void add_up_costs(Gap *gaps, int count) {
    for (int g = 0; g < count; g++)
        for (int i = 0; i < gaps[g].crossings.count; i++) {
            Connection *crossing = &gaps[g].crossings.at[i];
            const Element *from = gaps[g].from;
            double best =
                g ? INFINITY : RETRACE_COST * retraced_length(from, opposite(from, crossing->exit), crossing->exit);
            for (int j = 0; g > 0 && j < gaps[g - 1].crossings.count; j++) {
                const Connection *in = &gaps[g - 1].crossings.at[j];
                double total = in->total + cost_within(&gaps[g - 1], in, &gaps[g], crossing);
                if (total < best) best = total, crossing->before = j;
            }
            if (!isnan(gaps[g].seam)) best += SEAM_COST * fabs(arc_between(from, gaps[g].seam, crossing->exit));
            crossing->total = best + crossing->length + (crossing->way == BLOCKED ? BLOCKED_COST : 0);
        }
}

static int best_last_crossing(const Gap *gap) {
    double best = INFINITY;
    int chosen = 0;
    for (int i = 0; i < gap->crossings.count; i++) {
        const Connection *crossing = &gap->crossings.at[i];
        double total = crossing->total +
                       RETRACE_COST * retraced_length(gap->to, crossing->entry, opposite(gap->to, crossing->entry));
        if (total < best) best = total, chosen = i;
    }
    return chosen;
}

// Tests the crossings that are chosen, and returns whether one turned out to be blocked. Its gap then gets the link
// for which the graph keeps the way clear.
static bool find_blocked(Arena *arena, const Standing *standing, Gap *gaps, int count) {
    bool found = false;
    for (int g = count - 1, i = count ? best_last_crossing(&gaps[g]) : 0; g >= 0; g--) {
        Gap *gap = &gaps[g];
        Connection *crossing = &gap->crossings.at[i];
        i = crossing->before;
        if (crossing->way != UNTESTED) continue;
        Vec3 from = element_at(gap->from, crossing->exit).tip, to = element_at(gap->to, crossing->entry).tip;
        int after = (int)(gap->from - standing->elements);
        bool is_clear = way_is_clear(standing, after, from, to) &&
                        (crossing->length <= standing->clearance->short_link ||
                         leaves_way_clear(standing, after, from, to, gap->to->half_width));
        crossing->way = is_clear ? CLEAR : BLOCKED;
        if (is_clear) continue;
        found = true;
        Approach kept = shortest_link(gap->from, gap->to, standing->clearance->short_link);
        gap->longest = INFINITY;
        add_crossing(arena, gap, kept.arc_a, kept.arc_b, kept.distance);
    }
    return found;
}

void choose_entries(Arena *scratch, const Standing *standing, const Settings *settings, Stop *stops, int count) {
    const Element *elements = standing->elements;
    Gap *gaps = NEW(scratch, Gap, count);
    int gap_count = 0;
    for (int i = 0; i < count; i++) stops[i].entry = stops[i].exit = NAN;
    for (int i = 0; i + 1 < count; i++) {
        int last = stops[i].blends ? i : last_of_blend(stops, count, i);
        if (last - i + 1 >= FREE_SPIRAL_CONTOURS) i = last;
        if (i + 1 == count) break;
        gaps[gap_count] = (Gap){&elements[stops[i].element], &elements[stops[i + 1].element], .stop = i + 1};
        find_crossings(scratch, settings, &gaps[gap_count++]);
    }
    thread_seams(scratch, gaps, gap_count);
    do add_up_costs(gaps, gap_count);
    while (find_blocked(scratch, standing, gaps, gap_count));
    for (int g = gap_count - 1, i = gap_count ? best_last_crossing(&gaps[g]) : 0; g >= 0; g--) {
        const Connection *crossing = &gaps[g].crossings.at[i];
        stops[gaps[g].stop - 1].exit = crossing->exit;
        stops[gaps[g].stop].entry = crossing->entry;
        i = crossing->before;
    }
    Stop *first = &stops[0], *last = &stops[count - 1];
    double first_seam = seam_arc(settings, &elements[first->element]);
    double last_seam = seam_arc(settings, &elements[last->element]);
    first->entry = isnan(first->exit) ? fmax(first_seam, 0) : opposite(&elements[first->element], first->exit);
    last->exit = isnan(last->entry) ? last_seam : opposite(&elements[last->element], last->entry);
}
