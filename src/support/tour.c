// Three lines meet wherever a rib ends on the edge. Doubling every other arc of the edge makes that four, and a graph
// with an even count at every junction has a closed tour along all its lines, which Hierholzer's method finds.
#include "support/tour.h"

#include <stdlib.h>

static const double EASING = 0.02; // bead widths over which a tour changes width

typedef struct {
    Vec3 at;
    int loop, stretch; // it lies between this point of the loop and the next
    int rib;
    double arc; // mm along the loop
    int lines[4], line_count;
} Junction;

typedef struct {
    int from, to; // junctions; an arc runs forward along its loop
    double width;
    bool straight, used;
} Line;

typedef struct {
    Arena *arena;
    const EdgeLoops *loops;
    BeadPoint bead;
    LIST(Junction) junctions;
    LIST(Line) lines;
} TourGraph;

// One move of a tour: along a line to a junction.
typedef struct {
    int line, junction;
} Step;

static void add_line(TourGraph *network, Line line) {
    Junction *from = &network->junctions.at[line.from], *to = &network->junctions.at[line.to];
    from->lines[from->line_count++] = network->lines.count;
    to->lines[to->line_count++] = network->lines.count;
    PUSH(network->arena, network->lines, line);
}

// Returns how many ribs lie before p.
static int ribs_before(const Ribs *ribs, Vec3 p, int guess) {
    while (guess < ribs->count && ribs->at[guess].across < rib_across(p)) guess++;
    while (guess > 0 && ribs->at[guess - 1].across >= rib_across(p)) guess--;
    return guess;
}

// Returns the loop's length.
static double add_junctions(TourGraph *network, int number, const Ribs *ribs) {
    const EdgeLoop *loop = &network->loops->at[number];
    double arc = 0;
    for (int i = 0, lane = ribs_before(ribs, loop->at[0], 0); i < loop->count; i++) {
        Vec3 a = loop->at[i], b = loop->at[(i + 1) % loop->count];
        for (int last = ribs_before(ribs, b, lane); lane != last;) {
            int rib = lane < last ? lane++ : --lane;
            Vec3 at = vec_mix(a, b, (ribs->at[rib].across - rib_across(a)) / (rib_across(b) - rib_across(a)));
            PUSH(network->arena, network->junctions,
                 (Junction){.at = at, .loop = number, .stretch = i, .rib = rib, .arc = arc + flat_distance(a, at)});
        }
        arc += flat_distance(a, b);
    }
    return arc;
}

// Of the two ways to double every other arc, takes the shorter.
static void add_arcs(TourGraph *network, int first, double length) {
    int count = network->junctions.count - first;
    if (count == 0) return;
    const Junction *junctions = network->junctions.at + first;
    double even_mm = 0;
    for (int i = 0; i + 1 < count; i += 2) even_mm += junctions[i + 1].arc - junctions[i].arc;
    for (int i = 0; i < count; i++) {
        int passes = (i % 2 == 0) == (even_mm < length / 2) ? 2 : 1;
        Line arc = {.from = first + i, .to = first + (i + 1) % count, .width = network->bead.width / (double)passes};
        for (int pass = 0; pass < passes; pass++) add_line(network, arc);
    }
}

static int along_ribs(const void *first, const void *second) {
    const Junction *a = *(const Junction *const *)first, *b = *(const Junction *const *)second;
    if (a->rib != b->rib) return a->rib - b->rib;
    return a->at.x != b->at.x ? (a->at.x < b->at.x ? -1 : 1) : (a > b) - (a < b);
}

static void add_ribs(TourGraph *network, const Ribs *ribs) {
    int count = network->junctions.count;
    const Junction *base = network->junctions.at, **order = NEW(network->arena, const Junction *, count);
    for (int i = 0; i < count; i++) order[i] = base + i;
    qsort(order, (size_t)count, sizeof(const Junction *), along_ribs);
    for (int i = 0; i + 1 < count; i += 2)
        add_line(network, (Line){(int)(order[i] - base), (int)(order[i + 1] - base), ribs->at[order[i]->rib].width,
                                 .straight = true});
}

static void go_to(const TourGraph *network, BeadPoints *tour, Vec3 to, double width) {
    BeadPoint point = network->bead;
    point.width = (float)width;
    if (tour->count) {
        BeadPoint last = tour->at[tour->count - 1];
        double length = flat_distance(last.tip, to), easing = EASING * network->bead.width;
        if (length < easing) return;
        point.tip = vec_mix(last.tip, (Vec3){to.x, to.y, last.tip.z}, easing / length);
        if (last.width != point.width && length > 2 * easing) PUSH(network->arena, *tour, point);
    }
    point.tip = (Vec3){to.x, to.y, network->bead.tip.z};
    PUSH(network->arena, *tour, point);
}

static void follow_line(const TourGraph *network, Step step, BeadPoints *tour) {
    const Line *line = &network->lines.at[step.line];
    const Junction *from = &network->junctions.at[line->from], *to = &network->junctions.at[line->to];
    const EdgeLoop *loop = &network->loops->at[from->loop];
    int corners = line->straight ? 0 : to->stretch - from->stretch + (line->to < line->from ? loop->count : 0);
    for (int i = 1; i <= corners; i++) {
        int ahead = step.junction == line->to ? i : corners + 1 - i;
        go_to(network, tour, loop->at[(from->stretch + ahead) % loop->count], line->width);
    }
    go_to(network, tour, network->junctions.at[step.junction].at, line->width);
}

// A junction lists its rib last, and ribs are taken first, so that the tour seldom turns straight back.
static int unused_line(const TourGraph *network, int junction) {
    const Junction *here = &network->junctions.at[junction];
    for (int i = here->line_count - 1; i >= 0; i--)
        if (!network->lines.at[here->lines[i]].used) return here->lines[i];
    return -1;
}

static BeadPoints tour_from(const TourGraph *network, int start) {
    LIST(Step) trail = {0};
    BeadPoints tour = {0};
    PUSH(network->arena, trail, (Step){-1, start});
    go_to(network, &tour, network->junctions.at[start].at, network->bead.width);
    while (trail.count) {
        Step last = trail.at[trail.count - 1];
        int next = unused_line(network, last.junction);
        if (next >= 0) {
            Line *line = &network->lines.at[next];
            line->used = true;
            PUSH(network->arena, trail, (Step){next, line->from + line->to - last.junction});
        } else if (--trail.count) {
            follow_line(network, (Step){last.line, trail.at[trail.count - 1].junction}, &tour);
        }
    }
    return tour;
}

static bool is_hole(const EdgeLoops *loops, int number) {
    Vec3 p = loops->at[number].at[0];
    bool inside = false;
    for (int other = 0; other < loops->count; other++)
        for (int i = 0; other != number && i < loops->at[other].count; i++) {
            Vec3 a = loops->at[other].at[i], b = loops->at[other].at[(i + 1) % loops->at[other].count];
            if ((a.y > p.y) != (b.y > p.y) && mix(a.x, b.x, (p.y - a.y) / (b.y - a.y)) > p.x) inside = !inside;
        }
    return inside;
}

static void add_tour(const TourGraph *network, BeadPoints tour, Tours *tours) {
    if (tour.count < 3) return;
    if (flat_distance(tour.at[0].tip, tour.at[tour.count - 1].tip) < EASING * network->bead.width) tour.count--;
    BeadPoint first = tour.at[0];
    PUSH(network->arena, tour, first);
    PUSH(network->arena, *tours, tour);
}

Tours tour_region(Arena *arena, const EdgeLoops *loops, const Ribs *ribs, BeadPoint bead) {
    TourGraph network = {.arena = arena, .loops = loops, .bead = bead};
    Tours tours = {0};
    for (int number = 0; number < loops->count; number++) {
        int first = network.junctions.count;
        add_arcs(&network, first, add_junctions(&network, number, ribs));
        if (network.junctions.count > first || is_hole(loops, number)) continue;
        BeadPoints tour = {0};
        for (int i = 0; i < loops->at[number].count; i++) go_to(&network, &tour, loops->at[number].at[i], bead.width);
        add_tour(&network, tour, &tours);
    }
    add_ribs(&network, ribs);
    for (int start = 0; start < network.junctions.count; start++)
        if (unused_line(&network, start) >= 0) add_tour(&network, tour_from(&network, start), &tours);
    return tours;
}
