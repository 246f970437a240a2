// Follows each bead from spoke to spoke. The two spokes at the ends of an edge make a section across the region.
// From one section to the next the beads are matched from both sides inward, and those left over in the middle turn
// back in pairs. Every bead therefore closes, and none crosses another.
#include "beads/region/loops.h"

#include <assert.h>
#include <limits.h>

// Where the count of beads changes, the step in a face's width is drawn out to this many mm for each mm of its length.
// The line then bends by 7 degrees.
static const double STEEPEST_WIDENING = 0.25;
static const double STEEPEST_SLANT = 0.8; // a steeper node is a corner of the axis, and no slope along it
static const double LONGEST_MITRE = 2;    // depths: a sharper tip stays where it is as its bead widens
// Of the turn at an inner corner. Under 30 degrees, a mitre lies within a fiftieth of a bead of the arc.
static const double MITRED_COSINE = 0.866;

// Where a bead crosses a spoke.
typedef struct {
    int corner, level;
} Slot;

typedef struct {
    Vec3 at;
    Vec3 inward; // how it moves for each mm of depth; zero unless it lies on a face
    double depth, width;
    bool outer;
} LoopPoint;

typedef struct {
    int point;     // the first after it
    double rise;   // mm
    double before; // the share of it that the bead takes up beforehand
} WidthStep;

typedef struct {
    Arena *arena;
    const Skeleton *skeleton;
    const Beadings *beadings;
    const RegionStyle *style;
    int *first_slot; // for each corner, and one more
    bool *traced;    // for each slot
    LIST(LoopPoint) points;
    LIST(WidthStep) steps;
    BeadPoints beads;
} Tracer;

static int slot_count(const Tracer *tracer, int corner) {
    return tracer->first_slot[corner + 1] - tracer->first_slot[corner];
}

static int section_count(const Tracer *tracer, int edge) {
    return edge < 0 ? 0 : slot_count(tracer, edge) + slot_count(tracer, next_corner(edge));
}

// Places in a section are counted from its edge's start.
static Slot slot_in_section(const Tracer *tracer, int edge, int place) {
    if (place < slot_count(tracer, edge)) return (Slot){edge, place};
    return (Slot){next_corner(edge), section_count(tracer, edge) - 1 - place};
}

static bool corner_colour(const Tracer *tracer, int corner) {
    return tracer->beadings->colours[corner_border(tracer->skeleton, corner)];
}

static bool is_on_axis(const Tracer *tracer, Slot slot) {
    return slot.level == tracer->beadings->nodes[slot.corner / 3].count;
}

// Where the region widens, a bead crosses its spokes aslant, and is narrower than its share of them. `reach` is 1 for
// a bead on the axis, and 0 for one that keeps its distance from the boundary.
static double slant(const SkeletonNode *node, double reach) {
    double level = 1 - square(min(node->slope, STEEPEST_SLANT));
    return sqrt(level / (level + (1 - level) * square(reach)));
}

static LoopPoint point_on_axis(const Tracer *tracer, Slot slot) {
    const Skeleton *skeleton = tracer->skeleton;
    int node = slot.corner / 3;
    LoopPoint point = {skeleton->nodes[node].at, .depth = skeleton->nodes[node].radius,
                       .width = tracer->beadings->nodes[node].shared_width * slant(&skeleton->nodes[node], 1)};
    if (slot.level > 0) return point;
    point.at = skeleton_middle(skeleton, node, &point.width);
    point.depth = point.width / 2;
    if (flat_distance_squared(point.at, skeleton->nodes[node].at) < square(tracer->style->tolerance))
        point.width *= slant(&skeleton->nodes[node], 1);
    point.width = max(point.width, tracer->style->narrowest);
    for (int corner = 3 * node; corner < 3 * node + 3; corner++) {
        point.outer |= !skeleton->is_hole[corner_border(skeleton, corner)];
        if (!corner_colour(tracer, corner)) point.inward = spoke_direction(skeleton, corner);
    }
    return point;
}

static LoopPoint slot_point(const Tracer *tracer, Slot slot) {
    if (is_on_axis(tracer, slot)) return point_on_axis(tracer, slot);
    const Skeleton *skeleton = tracer->skeleton;
    const SkeletonNode *node = &skeleton->nodes[slot.corner / 3];
    const Beading *beading = &tracer->beadings->nodes[slot.corner / 3];
    Vec3 foot = skeleton->feet[slot.corner].at, inward = spoke_direction(skeleton, slot.corner);
    // The spokes of a node differ a little in length. That goes to the beads near the axis, not to the face.
    double depth = level_depth(beading, slot.level, tracer->beadings->width), radius = max(node->radius, 1e-9);
    depth += (flat_distance(foot, node->at) - radius) * square(depth / radius);
    double width = level_width(beading, slot.level, tracer->beadings->width);
    if (beading->ridge && slot.level >= beading->usual)
        width *=
            slant(node, (slot.level - beading->usual + 0.5) / (beading->count - beading->usual + beading->odd / 2.0));
    return (LoopPoint){vec_add(foot, vec_scale(inward, depth)), slot.level == 0 ? inward : (Vec3){0}, depth, width,
                       slot.level == 0 && !skeleton->is_hole[corner_border(skeleton, slot.corner)]};
}

static void add_point(Tracer *tracer, LoopPoint point) {
    assert(tracer->points.at || !tracer->points.count);
    if (tracer->points.count && flat_distance_squared(tracer->points.at[tracer->points.count - 1].at, point.at) < 1e-12)
        return;
    PUSH(tracer->arena, tracer->points, point);
}

// Neighbouring spokes can cross by a little. A point that lies behind the last would lay that bit three times.
static void add_ahead(Tracer *tracer, LoopPoint point, Vec3 inward, int heading) {
    const LoopPoint *last = tracer->points.count ? &tracer->points.at[tracer->points.count - 1] : NULL;
    if (!last || heading * vec_cross(vec_sub(point.at, last->at), inward).z > 0) add_point(tracer, point);
}

static void add_beside(Tracer *tracer, Vec3 corner, Vec3 inward, int heading, LoopPoint like) {
    like.at = vec_add(corner, vec_scale(inward, like.depth));
    if (like.inward.x != 0 || like.inward.y != 0) like.inward = inward;
    add_ahead(tracer, like, inward, heading);
}

// Adds the arc between two unit vectors around an inner corner, but for its ends. `turn` is 1 for anticlockwise.
static void add_arc(Tracer *tracer, Vec3 corner, Vec3 from, Vec3 to, int turn, LoopPoint like) {
    double angle = atan2(turn * vec_cross(from, to).z, vec_dot(from, to));
    if (angle < -PI / 2) angle += 2 * PI;
    int steps = (int)ceil(angle / max(sqrt(8 * tracer->style->tolerance / max(like.depth, 1e-9)), 0.05));
    for (int i = 1; i < steps; i++) {
        double c = cos(angle * i / steps), s = turn * sin(angle * i / steps);
        add_beside(tracer, corner, (Vec3){c * from.x - s * from.y, s * from.x + c * from.y, 0}, -turn, like);
    }
}

// Takes a bead past point v of the boundary, from one foot to another. `heading` is 1 if it runs with the boundary.
static void pass_corner(Tracer *tracer, int v, int heading, const SpokeFoot *feet[2], const LoopPoint ends[2]) {
    const Skeleton *skeleton = tracer->skeleton;
    if (feet[0]->side * heading > 0 || feet[1]->side * heading < 0) return;
    Vec3 corner = skeleton->mesh.points[v], before = skeleton->normals[skeleton->previous[v]];
    Vec3 after = skeleton->normals[v];
    double cosine = vec_dot(before, after);
    if (cosine > 1 - 1e-9) return;
    LoopPoint like = ends[0];
    like.depth = (ends[0].depth + ends[1].depth) / 2, like.width = (ends[0].width + ends[1].width) / 2;
    if (cosine > MITRED_COSINE || vec_cross(before, after).z > 0) {
        // Two narrow beads that follow a needle's sides would otherwise meet far outside the cell.
        double farthest = max(flat_distance(corner, ends[0].at), flat_distance(corner, ends[1].at));
        Vec3 mitre = vec_scale(vec_add(before, after), 1 / max(1 + cosine, 1e-12));
        if (feet[0]->side && feet[1]->side && vec_length(mitre) * like.depth <= 1.05 * farthest)
            add_beside(tracer, corner, mitre, heading, like);
        return;
    }
    Vec3 directions[2];
    for (int i = 0; i < 2; i++)
        directions[i] = feet[i]->side == 0 ? vec_unit(vec_sub(ends[i].at, corner)) : feet[i]->side < 0 ? before : after;
    if (feet[0]->side) add_beside(tracer, corner, directions[0], heading, like);
    add_arc(tracer, corner, directions[0], directions[1], -heading, like);
    if (feet[1]->side) add_beside(tracer, corner, directions[1], heading, like);
}

static void pass_through(Tracer *tracer, int edge, const Slot slots[2], const LoopPoint ends[2]) {
    const Skeleton *skeleton = tracer->skeleton;
    int v = skeleton->mesh.corners[slots[0].corner];
    if (is_on_axis(tracer, slots[0]) || is_on_axis(tracer, slots[1]) || v != skeleton->mesh.corners[slots[1].corner])
        return;
    const SpokeFoot *feet[] = {&skeleton->feet[slots[0].corner], &skeleton->feet[slots[1].corner]};
    pass_corner(tracer, v, slots[0].corner == edge ? 1 : -1, feet, ends);
}

// Follows a side of the region from one of its ends to the other.
static void pass_side(Tracer *tracer, int edge, const Slot slots[2], const LoopPoint ends[2]) {
    const Skeleton *skeleton = tracer->skeleton;
    int heading = slots[0].corner == edge ? 1 : -1;
    const SpokeFoot ahead = {.side = heading}, behind = {.side = -heading};
    const SpokeFoot *leaving[] = {&skeleton->feet[slots[0].corner], &ahead};
    const SpokeFoot *arriving[] = {&behind, &skeleton->feet[slots[1].corner]};
    pass_corner(tracer, skeleton->mesh.corners[slots[0].corner], heading, leaving, ends);
    pass_corner(tracer, skeleton->mesh.corners[slots[1].corner], heading, arriving, ends);
}

// Where four beads become two, the outer ones widen gradually. The inner pair narrows to a wedge between them.
static void end_in_wedge(Tracer *tracer, int edge, LoopPoint ends[2]) {
    const Triangulation *mesh = &tracer->skeleton->mesh;
    Vec3 across = vec_sub(ends[1].at, ends[0].at), ahead = {across.y, -across.x, 0};
    Vec3 section = vec_sub(mesh->points[mesh->corners[next_corner(edge)]], mesh->points[mesh->corners[edge]]);
    LoopPoint tip = ends[0];
    tip.at = vec_add(vec_mix(ends[0].at, ends[1].at, 0.5), vec_scale(ahead, copysign(1.5, vec_dot(across, section))));
    tip.width = 0;
    for (int i = 0; i < 2; i++)
        ends[i].at = vec_add(ends[i].at, vec_scale(across, i ? -0.25 : 0.25)), ends[i].width /= 2;
    if (tracer->points.count > 0) tracer->points.at[tracer->points.count - 1] = ends[0];
    add_point(tracer, tip);
}

// In a corner, a pair meets on the axis. Before a strip with a middle bead, it stops beside that bead.
static void turn_back(Tracer *tracer, int edge, LoopPoint ends[2]) {
    int near = edge / 3, far = node_across(tracer->skeleton, edge);
    const SkeletonNode *from = &tracer->skeleton->nodes[near], *to = &tracer->skeleton->nodes[far];
    const Beading *here = &tracer->beadings->nodes[near], *there = &tracer->beadings->nodes[far];
    LoopPoint tip = ends[0];
    double share = 0;
    if (!here->ridge || !there->ridge)
        share = from->radius > to->radius ? (from->radius - tip.depth) / (from->radius - to->radius) : 0;
    else if (there->odd && !here->odd)
        share = 1 - (there->shared_width + tip.width) / 2 / max(flat_distance(from->at, to->at), 1e-9);
    else if (!here->odd && here->count == 2 && there->count == 1)
        end_in_wedge(tracer, edge, ends);
    if (share <= 0) return;
    tip.at = vec_mix(from->at, to->at, min(share, 1));
    tip.inward = vec_scale(vec_add(ends[0].inward, ends[1].inward), 0.5);
    add_point(tracer, tip);
}

// Between two counts, both sides take up half, which keeps the volume. A corner takes up all, since it has the room.
static void note_step(Tracer *tracer, const Slot slots[2], const LoopPoint ends[2]) {
    const Beading *from = &tracer->beadings->nodes[slots[0].corner / 3],
                  *to = &tracer->beadings->nodes[slots[1].corner / 3];
    if (slots[1].level > 0 ||
        (from->ridge == to->ridge && (from->ridge ? from->count == to->count : ends[0].width == ends[1].width)))
        return;
    double before = from->ridge == to->ridge ? 0.5 : to->ridge;
    PUSH(tracer->arena, tracer->steps, (WidthStep){tracer->points.count, ends[1].width - ends[0].width, before});
}

// Moves a bead on from `slot` toward the node across `edge`. Sets where it arrives, and the edge that it goes on by.
static void advance(Tracer *tracer, Slot *slot, int *edge, LoopPoint *point) {
    int twin = tracer->skeleton->mesh.twins[*edge], here = section_count(tracer, *edge);
    int there = section_count(tracer, twin), through = min_int(here, there);
    int place = slot->corner == *edge ? slot->level : here - 1 - slot->level;
    // An odd bead that goes through keeps to the outline's side, so that the folds are on the other.
    int at_start = through / 2 + (through % 2 && !corner_colour(tracer, *edge)), at_end = through - at_start;
    bool passes = place < at_start || place >= here - at_end;
    int arrival = passes ? twin : *edge;
    int new_place = !passes ? at_start + here - at_end - 1 - place : (place < at_start ? there : here) - 1 - place;
    const Slot slots[] = {*slot, slot_in_section(tracer, arrival, new_place)};
    LoopPoint ends[] = {*point, slot_point(tracer, slots[1])};
    if (passes)
        pass_through(tracer, *edge, slots, ends);
    else if (twin < 0)
        pass_side(tracer, *edge, slots, ends);
    else
        turn_back(tracer, *edge, ends);
    if (passes) note_step(tracer, slots, ends);
    *slot = slots[1], *point = ends[1];
    *edge = slot->corner == arrival ? next_corner(next_corner(arrival)) : slot->corner;
    if ((!passes && twin >= 0) || is_on_axis(tracer, slots[0]) || is_on_axis(tracer, slots[1]))
        add_point(tracer, *point);
    else
        add_ahead(tracer, *point, vec_sub(point->at, tracer->skeleton->feet[slot->corner].at),
                  *edge == slot->corner ? 1 : -1);
}

// Widens the bead by `by` mm at point `first`, and by less and less from there on, to nothing by point `last`.
static void taper(const Tracer *tracer, double *widening, int first, int last, int heading, double by) {
    int count = tracer->points.count;
    const LoopPoint *points = tracer->points.at;
    double length = 0, longest = fabs(by) / STEEPEST_WIDENING, done = 0;
    first %= count, last %= count;
    for (int i = first, next; i != last && length < longest; i = next) {
        next = (i + heading + count) % count;
        length += flat_distance(points[i].at, points[next].at);
    }
    length = min(length, longest);
    for (int i = first, next; done < length; i = next) {
        next = (i + heading + count) % count;
        widening[i] += by * (1 - done / length);
        done += flat_distance(points[i].at, points[next].at);
    }
}

// The bead's edge on the boundary stays where it is.
static void draw_out_steps(Tracer *tracer) {
    int count = tracer->points.count, steps = tracer->steps.count;
    if (steps == 0) return;
    double *widening = NEW(tracer->arena, double, count);
    for (int i = 0; i < steps; i++) {
        WidthStep step = tracer->steps.at[i];
        taper(tracer, widening, step.point + count - 1, tracer->steps.at[(i + steps - 1) % steps].point, -1,
              step.rise * step.before);
        taper(tracer, widening, step.point, tracer->steps.at[(i + 1) % steps].point + count - 1, 1,
              -step.rise * (1 - step.before));
    }
    for (int i = 0; i < count; i++) {
        LoopPoint *point = &tracer->points.at[i];
        double length = vec_length(point->inward), by = clamp(widening[i], -point->width / 2, point->width);
        if (length == 0) continue;
        point->at = vec_add(point->at, vec_scale(point->inward, min(1, LONGEST_MITRE / length) * by / 2));
        point->width += by;
    }
}

// The loop starts at its point farthest back, which is a corner that simplifying would keep anyway.
static Element loop_line(Tracer *tracer) {
    const RegionStyle *style = tracer->style;
    int count = tracer->points.count, first = 0;
    assert(tracer->points.at && count > 0);
    for (int i = 1; i < count; i++)
        if (tracer->points.at[i].at.y > tracer->points.at[first].at.y) first = i;
    RESERVE(tracer->arena, tracer->beads, count + 1);
    for (int i = 0; i <= count; i++) {
        const LoopPoint *point = &tracer->points.at[first + i < count ? first + i : first + i - count];
        tracer->beads.at[i] = styled_bead(style, point->at, max(point->width, style->narrowest / 2),
                                          point->outer ? OC_ROLE_WALL : style->inner_role);
    }
    count = simplify_beads(tracer->arena, tracer->beads.at, count + 1, style->tolerance / 2);
    Element line = {COPY(tracer->arena, BeadPoint, tracer->beads.at, count), count, style->layer, .closed = true};
    element_measure(tracer->arena, &line);
    return line;
}

static void trace_loop(Tracer *tracer, Slot slot, BeadLoops *loops) {
    bool meets_ridge = false, shows = false;
    LoopPoint point = slot_point(tracer, slot);
    tracer->points.count = tracer->steps.count = 0;
    for (int edge = slot.corner; !tracer->traced[tracer->first_slot[slot.corner] + slot.level];) {
        tracer->traced[tracer->first_slot[slot.corner] + slot.level] = true;
        meets_ridge |= tracer->beadings->nodes[slot.corner / 3].ridge;
        shows |= slot.level == 0;
        advance(tracer, &slot, &edge, &point);
    }
    draw_out_steps(tracer);
    BeadLoop loop = {loop_line(tracer), shows};
    double area = 0;
    for (int i = 2; i < loop.line.count; i++)
        area += vec_cross(vec_sub(loop.line.points[i - 1].tip, loop.line.points[0].tip),
                          vec_sub(loop.line.points[i].tip, loop.line.points[0].tip))
                    .z /
                2;
    // Where two nodes of a branch are out of order, a sliver of a loop lies on the true one.
    if (loop.line.length < tracer->style->narrowest / 2 || (!meets_ridge && fabs(area) < square(tracer->style->width)))
        return;
    PUSH(tracer->arena, *loops, loop);
}

void trace_loops(Arena *arena, const Skeleton *skeleton, const Beadings *beadings, const RegionStyle *style,
                 BeadLoops *loops) {
    int corners = 3 * skeleton->mesh.triangle_count;
    Tracer tracer = {arena, skeleton, beadings, style, .first_slot = NEW(arena, int, corners + 1)};
    for (int corner = 0; corner < corners; corner++) {
        // The middle bead counts with the one spoke whose colour differs.
        bool colour = corner_colour(&tracer, corner),
             has_middle = colour != corner_colour(&tracer, next_corner(corner)) &&
                          colour != corner_colour(&tracer, next_corner(next_corner(corner)));
        int count = beadings->nodes[corner / 3].count + has_middle;
        if (count > INT_MAX - tracer.first_slot[corner]) arena_escape(arena, OC_ERROR_MEMORY);
        tracer.first_slot[corner + 1] = tracer.first_slot[corner] + count;
    }
    tracer.traced = NEW(arena, bool, tracer.first_slot[corners]);
    for (int corner = 0; corner < corners; corner++)
        for (int level = 0; level < slot_count(&tracer, corner); level++)
            if (!tracer.traced[tracer.first_slot[corner] + level]) trace_loop(&tracer, (Slot){corner, level}, loops);
}
