// Joins loops that lie side by side. A joint cuts a gap in each of two loops, and links their ends by two bridges that
// hold what the gaps held. Each loop seeks its first joint right beside the one that it was reached by. From ring to
// ring the bridges then run on into each other, which makes the connected Fermat spiral of Zhao et al. 2016.
//
// The search is depth first, so the outer loop gets a second joint only for what cannot be reached through the first.
#include "base/heap.h"
#include "beads/region/loops.h"
#include "geometry/grid.h"

// Of the distance at which two beads just touch. The later are for what the first leaves, as behind a pinch.
static const double REACHES[] = {1.2, 1.7, 2.5};
// Of the bead's width. Two round ends this near leave a notch a fortieth of the width deep.
static const double PRESSED_GAP = 0.3;
// Bridges that slant by 45 degrees are a bead's width apart with this gap, and the line needs no sharper bend.
static const double SLANTED_GAP = 1.4142;
static const double SLANTED_FROM = 0.9;      // of how straight and parallel the loops run for four bead widths
static const double GOLDEN_SHARE = 0.381966; // of a turn from one variant's joints to the next's
static const double SPECK = 2;               // bead widths of length
static const double CLOSING_IN = 0.25;       // mm for each mm along

// Cuts 2i and 2i + 1 make joint i.
typedef struct {
    int loop;
    double arc, half;  // its middle, and half its length
    int other_of_loop; // a list of the loop's cuts; -1 ends it
    int beside[2];     // the cuts before and after it along the loop
    bool parallel;     // the joint's two loops run the same way
} LoopCut;

// The march along one loop in search of others.
typedef struct {
    int loop, heading;
    double start, done; // arc, mm
} March;

typedef struct {
    Arena *arena;
    const BeadLoops *loops;
    const RegionStyle *style;
    Grid grid;
    double widest;
    bool *joined;
    int *last_cut, *last_seen, searches, loose;
    LIST(LoopCut) cuts;
    LIST(March) marches, members; // under way, and all of the current line
} Connector;

static const Element *line_of(const Connector *connector, int loop) { return &connector->loops->at[loop].line; }

static Vec3 chord_at(const Element *line, double arc, double half) {
    return vec_sub(element_at(line, arc + half).tip, element_at(line, arc - half).tip);
}

static bool is_uncut(const Connector *connector, int loop, double arc, double half) {
    for (int i = connector->last_cut[loop]; i >= 0; i = connector->cuts.at[i].other_of_loop) {
        const LoopCut *cut = &connector->cuts.at[i];
        if (fabs(remainder(cut->arc - arc, line_of(connector, loop)->length)) < cut->half + half - 1e-9) return false;
    }
    return true;
}

static void add_cut(Connector *connector, LoopCut cut) {
    double length = line_of(connector, cut.loop)->length;
    cut.arc -= length * floor(cut.arc / length);
    cut.other_of_loop = connector->last_cut[cut.loop];
    connector->last_cut[cut.loop] = connector->cuts.count;
    PUSH(connector->arena, connector->cuts, cut);
}

static void begin_march(Connector *connector, March march) {
    connector->joined[march.loop] = true;
    connector->loose--;
    PUSH(connector->arena, connector->marches, march);
    PUSH(connector->arena, connector->members, march);
}

// Returns the loose loop nearest to a bead, of those within reach, or -1.
static int loose_loop_near(Connector *connector, BeadPoint bead, double reach, Nearest *place) {
    double farthest = reach * (max(bead.width, connector->widest) + connector->widest) / 2;
    int found = -1;
    connector->searches++;
    GridSearch search = grid_search(&connector->grid, bead.tip, farthest);
    for (int loop; (loop = grid_next(&search)) >= 0;) {
        if (connector->joined[loop] || connector->last_seen[loop] == connector->searches) continue;
        connector->last_seen[loop] = connector->searches;
        const Element *line = line_of(connector, loop);
        if (box_flat_distance_squared(&line->boxes[1], &(Box){bead.tip, bead.tip}) > square(farthest)) continue;
        Nearest nearest = element_nearest(line, bead.tip, 0);
        double touching = max((bead.width + element_point(line, nearest).width) / 2, connector->style->narrowest);
        if (nearest.distance < min(farthest, reach * touching))
            farthest = nearest.distance, found = loop, *place = nearest;
    }
    return found;
}

// Tries for a joint where the march stands, and moves it on.
static void step(Connector *connector, March *march, double reach) {
    const BeadLoop *own = &connector->loops->at[march->loop];
    double arc = march->start + march->heading * march->done, width = connector->style->width;
    BeadPoint bead = element_at(&own->line, arc);
    double room = min(own->line.length / 4, max(bead.width, width / 2) * SLANTED_GAP);
    Nearest place;
    int loop = loose_loop_near(connector, element_at(&own->line, arc + march->heading * room / 2), reach, &place);
    const BeadLoop *other = &connector->loops->at[max_int(loop, 0)];
    // While the two are still closing in, a joint further on will be shorter and squarer.
    if (loop < 0 ||
        element_nearest(&other->line, element_at(&own->line, arc + march->heading * room * 0.75).tip, place.stretch)
                .distance < place.distance - CLOSING_IN * room / 4) {
        march->done += loop < 0 ? room / 2 : room / 4;
        return;
    }
    double shortest = min(own->line.length, other->line.length);
    double alike =
        vec_dot(chord_at(&own->line, arc, 2 * width), chord_at(&other->line, place.arc, 2 * width)) / square(4 * width);
    bool pressed = own->shows || other->shows, slanted = !pressed && fabs(alike) > SLANTED_FROM && shortest > 8 * width;
    double half = min(room / SLANTED_GAP * (pressed ? PRESSED_GAP : slanted ? SLANTED_GAP : 1), shortest / 4) / 2;
    arc += march->heading * half;
    march->done += 2 * half;
    if (!is_uncut(connector, march->loop, arc, half)) return;
    place = element_nearest(&other->line, element_at(&own->line, arc).tip, place.stretch);
    bool parallel = vec_dot(chord_at(&own->line, arc, half), chord_at(&other->line, place.arc, half)) > 0;
    int heading = parallel ? march->heading : -march->heading;
    double other_arc = place.arc - (slanted ? heading * min(place.distance, 2 * half) : 0);
    add_cut(connector, (LoopCut){march->loop, arc, half, .parallel = parallel});
    add_cut(connector, (LoopCut){loop, other_arc, half, .parallel = parallel});
    // Behind the face's joint the next one keeps its distance, or its bridges would lie on those.
    double skip = pressed ? width : 0;
    if (connector->members.count == 1) skip += connector->style->variant * GOLDEN_SHARE * other->line.length;
    begin_march(connector, (March){loop, heading, other_arc + heading * (half + skip), 0});
}

static void march_on(Connector *connector, double reach) {
    while (connector->marches.count > 0 && connector->loose > 0) {
        March *march = &connector->marches.at[connector->marches.count - 1];
        if (march->done < line_of(connector, march->loop)->length)
            step(connector, march, reach);
        else
            connector->marches.count--;
    }
    connector->marches.count = 0;
}

// Returns where a line from the loop's centre toward the back of the bed leaves it. That moves little from layer to
// layer, even as a wall twists, where a corner or the hindmost point would jump. Sets which way is anticlockwise.
static double seam_of(const Element *line, int *heading) {
    double area = 0, moment = 0, seam = 0, hindmost = -INFINITY;
    Vec3 origin = line->points[0].tip;
    for (int i = 0; i + 1 < line->count; i++) {
        Vec3 a = vec_sub(line->points[i].tip, origin), b = vec_sub(line->points[i + 1].tip, origin);
        area += vec_cross(a, b).z, moment += vec_cross(a, b).z * (a.x + b.x) / 3;
    }
    *heading = area < 0 ? -1 : 1;
    double x = origin.x + (area != 0 ? moment / area : 0);
    for (int i = 0; i + 1 < line->count; i++) {
        Vec3 a = line->points[i].tip, b = line->points[i + 1].tip;
        if ((a.x > x) == (b.x > x)) continue;
        double u = (x - a.x) / (b.x - a.x);
        if (mix(a.y, b.y, u) > hindmost) hindmost = mix(a.y, b.y, u), seam = mix(line->arc[i], line->arc[i + 1], u);
    }
    return seam;
}

static void order_cuts(Connector *connector, int loop) {
    Heap order = {0};
    for (int i = connector->last_cut[loop]; i >= 0; i = connector->cuts.at[i].other_of_loop)
        PUSH(connector->arena, order, (Keyed){connector->cuts.at[i].arc, i});
    if (order.count > 1) keyed_sort(order.at, order.count);
    for (int i = 0; i < order.count; i++) {
        int before = order.at[i].item, after = order.at[(i + 1) % order.count].item;
        connector->cuts.at[before].beside[1] = after, connector->cuts.at[after].beside[0] = before;
    }
}

// Adds `length` mm of a loop, with both ends. Each point takes the role of the stretch that follows it.
static void add_run(Arena *arena, BeadPoints *points, const Element *line, double from, int heading, double length) {
    from -= line->length * floor(from / line->length);
    int stretch = element_stretch_at(line, from), stretches = line->count - 1;
    double left = length - (heading > 0 ? line->arc[stretch + 1] - from : from - line->arc[stretch]);
    PUSH(arena, *points, element_at(line, from));
    while (left > 1e-9) {
        stretch = (stretch + heading + stretches) % stretches;
        BeadPoint point = line->points[heading > 0 ? stretch : stretch + 1];
        point.role = line->points[stretch].role;
        PUSH(arena, *points, point);
        left -= line->arc[stretch + 1] - line->arc[stretch];
    }
    PUSH(arena, *points, element_at(line, from + heading * length));
}

static BeadPoint cut_end(const Connector *connector, int cut, int side) {
    const LoopCut *at = &connector->cuts.at[cut];
    return element_at(line_of(connector, at->loop), at->arc + side * at->half);
}

// Leaves a cut at its end on this side, and returns the side of the other cut at which the bridge arrives.
static int add_bridge(const Connector *connector, BeadPoints *points, int cut, int side) {
    int turned = connector->cuts.at[cut].parallel ? 1 : -1;
    BeadPoint from = cut_end(connector, cut, side), to = cut_end(connector, cut ^ 1, side * turned);
    double both = flat_distance(from.tip, to.tip) +
                  flat_distance(cut_end(connector, cut, -side).tip, cut_end(connector, cut ^ 1, -side * turned).tip);
    double width = 2 * connector->cuts.at[cut].half * (from.width + to.width) / max(both, 1e-9);
    from.width = to.width = (float)clamp(width, connector->style->narrowest / 2, max(from.width, to.width));
    from.role = to.role = connector->style->inner_role;
    PUSH(connector->arena, *points, from);
    PUSH(connector->arena, *points, to);
    return side * turned;
}

// Starts at one end of the root's first cut, and so comes to that joint last.
static BeadPoints walk_line(Connector *connector, int first_cut, int first_heading) {
    BeadPoints points = {0};
    int cut = first_cut, heading = first_heading;
    do {
        const LoopCut *from = &connector->cuts.at[cut];
        int next = from->beside[heading > 0];
        const LoopCut *to = &connector->cuts.at[next];
        const Element *line = line_of(connector, from->loop);
        double apart = (to->arc - from->arc) * heading;
        if (apart <= 0) apart += line->length;
        add_run(connector->arena, &points, line, from->arc + heading * from->half, heading,
                max(apart - from->half - to->half, 0));
        heading = add_bridge(connector, &points, next, -heading);
        cut = next ^ 1;
    } while (cut != first_cut);
    PUSH(connector->arena, points, points.at[0]);
    return points;
}

static Element connect_from(Arena *arena, Connector *connector, int root) {
    const Element *outer = line_of(connector, root);
    int first_cut = connector->cuts.count, heading;
    double seam = seam_of(outer, &heading);
    connector->members.count = 0;
    begin_march(connector, (March){root, heading, seam, 0});
    march_on(connector, REACHES[0]);
    for (int pass = 1; pass < COUNT_OF(REACHES) && connector->loose > 0; pass++) {
        for (int i = 0; i < connector->members.count; i++)
            PUSH(connector->arena, connector->marches, connector->members.at[i]);
        march_on(connector, REACHES[pass]);
    }
    BeadPoints points = {0};
    if (connector->last_cut[root] < 0) {
        add_run(connector->arena, &points, outer, seam, heading, outer->length);
        points.at[points.count - 1] = points.at[0];
    } else {
        for (int i = 0; i < connector->members.count; i++) order_cuts(connector, connector->members.at[i].loop);
        points = walk_line(connector, first_cut, heading);
    }
    Element line = {COPY(arena, BeadPoint, points.at, points.count), points.count, outer->layer, .closed = true};
    element_measure(arena, &line);
    return line;
}

static double outer_length(const Element *line) {
    double length = 0;
    for (int i = 0; i + 1 < line->count; i++)
        if (line->points[i].role == OC_ROLE_WALL) length += line->arc[i + 1] - line->arc[i];
    return length;
}

RegionLines connect_loops(Arena *arena, Arena *scratch, const BeadLoops *loops, const RegionStyle *style) {
    int count = loops->count;
    Connector connector = {scratch,
                           loops,
                           style,
                           .widest = style->narrowest,
                           .joined = NEW(scratch, bool, count),
                           .last_cut = NEW(scratch, int, count),
                           .last_seen = NEW(scratch, int, count),
                           .loose = count};
    Box *boxes = NEW(scratch, Box, count);
    Heap roots = {0};
    for (int i = 0; i < count; i++) {
        const Element *line = &loops->at[i].line;
        boxes[i] = line->boxes[1], connector.last_cut[i] = -1;
        connector.widest = max(connector.widest, 2 * line->half_width);
        // A loop around the whole region comes before a long one around a fin.
        heap_push(scratch, &roots, -outer_length(line) * (box_size(boxes[i]).x + box_size(boxes[i]).y), i);
    }
    connector.grid = grid_new(scratch, boxes, count, 4 * style->width);
    RegionLines lines = {0};
    while (connector.loose > 0) {
        int root = heap_pop(&roots).item;
        if (connector.joined[root]) continue;
        Element line = connect_from(arena, &connector, root);
        if (lines.count == 0 || line.length > SPECK * style->width) PUSH(arena, lines, line);
    }
    return lines;
}
