// A lap is found by where the path comes back, and not by its elements, since a spiral's turn may be longer or shorter
// than its contour.
#include "path/finish/sections.h"

#include "path/finish/moves.h"

static const double SHORTEST_LAP = 0.6, LONGEST_LAP = 1.4; // of its contour's length
static const double LAP_GAP_WIDTHS = 1.5;                  // between the ends of a lap
// Layers that a lap may climb: a spiral whose seam drifts back climbs a little over one. The next bead of the wall
// starts as far below this one's end.
static const double STEEPEST_LAP = 1.2;
static const double RAMP_WIDTHS = 0.3;

static SectionKind kind_of(const Element *elements, const Move *move) {
    if (move->element >= 0 && elements[move->element].as_drawn) return SECTION_OTHER;
    if (move->role != OC_ROLE_WALL && move->role != OC_ROLE_LINK) return SECTION_OTHER;
    return move->element < 0 ? SECTION_LINK : SECTION_OPEN;
}

// A place on a path.
typedef struct {
    int move;
    double along; // 0 to 1
} PathPlace;

// Where the path doubles back on top of itself, its left and right change places: the beads would cross.
static bool turns_back(const Move *move) {
    bool is_new_pass = move->element != move[-1].element || move->role != move[-1].role;
    return is_new_pass && vec_dot(right_of(move[-2].tip, move[-1].tip), right_of(move[-1].tip, move->tip)) < 0;
}

// Leaves out the slope of a curved layer itself.
static double layers_climbed(const Element *element, Vec3 from, Vec3 to) {
    BeadPoint a = element_point(element, element_nearest(element, from, 0));
    BeadPoint b = element_point(element, element_nearest(element, to, 0));
    return ((to.z - b.tip.z) - (from.z - a.tip.z)) / b.thickness;
}

// Returns where the path comes back to `start`, which lies on move `first`, or a move of 0.
static PathPlace find_lap_end(const Moves *path, const Element *elements, int first, Vec3 start, double width) {
    PathPlace best = {0, 0};
    double nearest = LAP_GAP_WIDTHS * width, laps = 0, travelled = 0;
    Vec3 from = start;
    for (int i = first; i < path->count && laps < LONGEST_LAP; from = path->at[i++].tip) {
        const Move *move = &path->at[i];
        if (kind_of(elements, move) != SECTION_OPEN || !elements[move->element].closed) break;
        if (i > first && turns_back(move)) break;
        const Element *element = &elements[move->element];
        double step = flat_distance(from, move->tip), along = flat_nearest_on_segment(start, from, move->tip);
        laps += step / max(element->length, 1e-9);
        travelled += step;
        // A contour with a fill in it is far longer than its wall.
        double shortest = element->rigid ? 2 * PI * width : SHORTEST_LAP * element->length;
        if (travelled - (1 - along) * step < shortest) continue;
        Vec3 back = vec_mix(from, move->tip, along);
        double distance = flat_distance(start, back);
        if (distance >= nearest || layers_climbed(element, start, back) > STEEPEST_LAP) continue;
        nearest = distance;
        best = (PathPlace){i, along};
    }
    return best;
}

static bool continues(const Moves *path, const Element *elements, int i) {
    const Move *before = &path->at[i - 1], *move = &path->at[i];
    if (kind_of(elements, move) != kind_of(elements, before)) return false;
    return kind_of(elements, move) != SECTION_OPEN || (move->element == before->element && move->role == before->role);
}

// Returns the last move of a section that is no lap. It may be run backward, so it must not wind over its own start.
static int find_run_end(const Moves *path, const Element *elements, int first) {
    const Move *move = &path->at[first];
    bool winds = kind_of(elements, move) == SECTION_OPEN && elements[move->element].closed;
    double left = winds ? elements[move->element].length : INFINITY;
    int last = first;
    for (; last + 1 < path->count && continues(path, elements, last + 1); last++) {
        left -= flat_distance(path->at[last - 1].tip, path->at[last].tip);
        if (left <= 0 || path->at[last + 1].levels_rim != move->levels_rim) break;
    }
    return last;
}

// A short ramp up from the layer below must not be repeated beside itself.
static void level_ramp(Moves *moves, double width) {
    if (moves->count < 3) return;
    Move *at = moves->at;
    double ramp = flat_distance(at[0].tip, at[1].tip), rise = at[1].tip.z - at[0].tip.z;
    if (rise <= 0 || ramp > max(RAMP_WIDTHS * width, rise + 1e-6)) return;
    double slope = (at[2].tip.z - at[1].tip.z) / flat_distance(at[1].tip, at[2].tip);
    if (rise > slope * ramp) at[0].tip.z = at[1].tip.z - max(0, slope) * ramp;
    at[1].thickness = at[2].thickness;
}

static void add_move(Arena *arena, Moves *moves, Move move) {
    if (flat_distance(moves->at[moves->count - 1].tip, move.tip) > 1e-3 * move.width) PUSH(arena, *moves, move);
}

Sections cut_sections(Arena *arena, const Moves *path, const Elements *elements, double width) {
    Sections sections = {0};
    Move start = path->at[0];
    for (int first = 1; first < path->count;) {
        Section section = {.kind = kind_of(elements->list.at, &path->at[first])};
        PathPlace end = find_lap_end(path, elements->list.at, first, start.tip, width);
        if (end.move) section.kind = SECTION_LAP;
        if (!end.move) end = (PathPlace){find_run_end(path, elements->list.at, first), 1};
        PUSH(arena, section.moves, start);
        for (int i = first; i < end.move; i++) add_move(arena, &section.moves, path->at[i]);
        start = move_part(path->at[end.move - 1].tip, path->at[end.move], end.along);
        add_move(arena, &section.moves, start);
        bool is_spent = flat_distance(start.tip, path->at[end.move].tip) < 1e-3 * width;
        first = end.move + is_spent;
        if (section.kind <= SECTION_OPEN) level_ramp(&section.moves, width);
        bool is_stub = section.kind == SECTION_OPEN && path->count > 3 && sections.count &&
                       moves_length(section.moves.at, section.moves.count) < RAMP_WIDTHS * width;
        if (section.moves.count > 1 && !is_stub) PUSH(arena, sections, section);
    }
    return sections;
}
