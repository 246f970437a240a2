// A perimeter cuts across the inside of a corner, and rounds its outside. Where another wall is near, the perimeters
// close up and narrow, so that each wall keeps to its own half of the gap.
#include "path/finish/perimeters.h"

#include "path/finish/finish.h"
#include "path/finish/layer_height.h"
#include "path/finish/moves.h"
#include "path/finish/smooth.h"
#include "printer/nozzle.h"

static const double STEP_WIDTHS = 1.0 / 3;
static const double FAN_ANGLE = 0.35;   // radians: a sharper corner is rounded in steps of this
static const double FACING = 0.8;       // the least cosine at which another wall counts as lying alongside
static const double TAPER = 0.3;        // how fast the room may change, in mm for each mm along
static const double CLEAR_SHARE = 0.98; // of its offset: a point that is nearer to the wall's centre cuts a corner

// A place on the wall's centre line.
typedef struct {
    Move move;
    Vec3 right;     // longer than 1 at a mitre
    double room[2]; // mm that the wall takes to the right, and to the left
} Station;

typedef LIST(Station) Stations;

static Element centre_line(Arena *arena, const Move *moves, int count) {
    Element line = {.points = NEW(arena, BeadPoint, count), .count = count};
    for (int i = 0; i < count; i++) line.points[i] = (BeadPoint){moves[i].tip, 0, moves[i].width, 0, OC_ROLE_WALL};
    element_measure(arena, &line);
    return line;
}

static void add_corner(Arena *arena, Stations *stations, Move move, Vec3 before, Vec3 after) {
    double turn = turn_between(before, after);
    if (fabs(turn) < FAN_ANGLE) {
        Vec3 mitre = vec_scale(vec_add(before, after), 1 / (1 + vec_dot(before, after)));
        PUSH(arena, *stations, (Station){.move = move, .right = mitre});
        return;
    }
    int steps = 1 + (int)(fabs(turn) / FAN_ANGLE);
    for (int i = 0; i <= steps; i++) {
        double angle = atan2(before.y, before.x) + turn * i / steps;
        PUSH(arena, *stations, (Station){.move = move, .right = {cos(angle), sin(angle), 0}});
    }
}

static Stations place_stations(Arena *arena, const Move *moves, int count, double width) {
    Stations stations = {0};
    for (int i = 1; i < count; i++) {
        Vec3 from = moves[i - 1].tip, right = right_of(from, moves[i].tip);
        int parts = 1 + (int)(flat_distance(from, moves[i].tip) / (STEP_WIDTHS * width));
        for (int part = i > 1; part < parts; part++)
            PUSH(arena, stations, (Station){.move = move_part(from, moves[i], (double)part / parts), .right = right});
        add_corner(arena, &stations, moves[i], right, i + 1 < count ? right_of(moves[i].tip, moves[i + 1].tip) : right);
    }
    return stations;
}

// Returns how much of a station's room on one side is left beside another wall. Two sides of a loop that face each
// other run opposite ways; what runs the same way in the station's own lap is its other end, a layer above or below.
static double room_beside(const Element *wall, bool is_own_lap, const Station *station, int side, int *hint) {
    Vec3 p = station->move.tip, toward = vec_scale(vec_unit(station->right), side ? -1 : 1);
    double room = station->room[side];
    Vec3 probe = vec_add(p, vec_scale(toward, room));
    if (box_flat_distance_squared(&wall->boxes[1], &(Box){probe, probe}) > square(room)) return room;
    Nearest nearest = element_nearest(wall, probe, *hint);
    *hint = nearest.stretch;
    BeadPoint foot = element_point(wall, nearest);
    Vec3 across = right_of(wall->points[nearest.stretch].tip, wall->points[nearest.stretch + 1].tip);
    if (is_own_lap && vec_dot(across, station->right) > 0) return room;
    double gap = flat_distance(p, foot.tip);
    bool is_ahead = gap > room / 16 && vec_dot(vec_sub(foot.tip, p), toward) > FACING * gap;
    return is_ahead && foot.role == OC_ROLE_WALL && fabs(vec_dot(across, toward)) > FACING ? min(room, gap / 2) : room;
}

static void make_room_for(const Element *wall, bool is_own_lap, Stations *stations) {
    int hint = 0;
    for (Station *station = stations->at; station < LIST_END(*stations); station++)
        for (int side = 0; side < 2; side++) station->room[side] = room_beside(wall, is_own_lap, station, side, &hint);
}

static void make_room_in_layer(const Elements *elements, const Element *line, int own, double reach,
                               Stations *stations) {
    const Element *list = elements->list.at;
    for (int step = -1; step <= 1; step += 2)
        for (int e = own + step; e >= 0 && e < elements->list.count && list[e].layer == list[own].layer; e += step)
            if (box_flat_distance_squared(&list[e].boxes[1], &line->boxes[1]) < square(reach))
                make_room_for(&list[e], false, stations);
}

static void taper_from(Station *station, const Station *other) {
    double change = TAPER * flat_distance(station->move.tip, other->move.tip);
    for (int side = 0; side < 2; side++) station->room[side] = min(station->room[side], other->room[side] + change);
}

static void raise_toward(Move *move, const Move *other, double slope) {
    move->tip.z = max(move->tip.z, other->tip.z - slope * flat_distance(move->tip, other->tip));
}

// On the inside of a bend a perimeter is shorter than the wall, so a curved layer would make it steeper than the limit.
static void limit_slope(Moves *perimeter, const Settings *settings) {
    double slope = nozzle_from_settings(settings).slope;
    for (int i = 1; i < perimeter->count; i++) raise_toward(&perimeter->at[i], &perimeter->at[i - 1], slope);
    for (int i = perimeter->count - 2; i >= 0; i--) raise_toward(&perimeter->at[i], &perimeter->at[i + 1], slope);
}

// A perimeter that cuts across a deep notch leaves the wall, and must still follow a curved layer.
static void follow_layer_to(Arena *arena, Moves *perimeter, const LayerSheet *layer, Move to, double width) {
    if (!perimeter->count || layer->is_level) return;
    Vec3 from = perimeter->at[perimeter->count - 1].tip;
    int parts = (int)(flat_distance(from, to.tip) / (STEP_WIDTHS * width));
    for (int part = 1; part < parts && parts > 2; part++) {
        double share = (double)part / parts;
        Move move = move_part(from, to, share);
        move.tip.z =
            mix(from.z + layer_rise(layer, from, move.tip), to.tip.z + layer_rise(layer, to.tip, move.tip), share);
        PUSH(arena, *perimeter, move);
    }
}

static Moves trace_perimeter(Arena *arena, const Element *line, const Stations *stations, const LayerSheet *layer,
                             const Settings *settings, int bead) {
    double share = settings->bead_width / wall_thickness(settings); // of the wall, that one bead is wide
    double from_right = share * (0.5 + bead * (1 - settings->bead_overlap));
    Moves perimeter = {0};
    int hint = 0;
    for (int i = 0; i < stations->count; i++) {
        const Station *station = &stations->at[i];
        double offset = mix(station->room[0], -station->room[1], from_right);
        Move move = station->move;
        move.tip = vec_add(move.tip, vec_scale(station->right, offset));
        move.width = (float)(share * (station->room[0] + station->room[1]));
        Nearest nearest = element_nearest(line, move.tip, hint);
        hint = nearest.stretch;
        if (nearest.distance + 1e-6 < CLEAR_SHARE * fabs(offset)) continue;
        move.tip.z += layer_rise(layer, station->move.tip, move.tip);
        follow_layer_to(arena, &perimeter, layer, move, settings->bead_width);
        PUSH(arena, perimeter, move);
    }
    limit_slope(&perimeter, settings);
    if (perimeter.count < 2) perimeter.count = 0;
    return perimeter;
}

Moves *find_perimeters(Arena *arena, const Elements *elements, const Settings *settings, const Move *moves, int count) {
    Moves smoothed = smooth_detail(arena, moves, count, wall_thickness(settings) / 2);
    moves = smoothed.at;
    count = smoothed.count;
    Element line = centre_line(arena, moves, count);
    Stations stations = place_stations(arena, moves, count, settings->bead_width);
    double beads = wall_thickness(settings) / settings->bead_width;
    for (int i = 0; i < stations.count; i++)
        stations.at[i].room[0] = stations.at[i].room[1] = beads * stations.at[i].move.width / 2;
    int own = moves[count / 2].element;
    make_room_for(&line, elements->list.at[own].closed, &stations);
    make_room_in_layer(elements, &line, own, 2 * beads * line.half_width, &stations);
    for (int i = 1; i < stations.count; i++) taper_from(&stations.at[i], &stations.at[i - 1]);
    for (int i = stations.count - 2; i >= 0; i--) taper_from(&stations.at[i], &stations.at[i + 1]);
    LayerSheet layer = layer_sheet(elements, elements->list.at[own].layer, nozzle_from_settings(settings).slope);
    Moves *perimeters = NEW(arena, Moves, settings->wall_beads);
    for (int bead = 0; bead < settings->wall_beads; bead++)
        perimeters[bead] = trace_perimeter(arena, &line, &stations, &layer, settings, bead);
    return perimeters;
}
