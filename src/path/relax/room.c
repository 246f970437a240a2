// A bead's room to one side is the radius of the largest empty disc that touches it there, and its neighbour is the
// other bead that this disc touches.
#include "path/relax/sheet.h"

#include "geometry/grid.h"

// In bead widths.
static const double REACH = 2;           // a side with no bead this near is a free edge
static const double IN_LINE = 0.12;      // a spot this close to the tangent is no neighbour
static const double TWIN_DISTANCE = 0.3; // one in line and this near is a second pass
static const double MIN_PINHOLE = 0.04;  // by which a disc is wider than the gap
static const double MAX_SWELL = 0.25;    // over a pinhole; more would be a lump

static const double OBLIQUE_ROOM = 0.62; // of the distance to a neighbour that lies more ahead than beside

// Where a path runs along a bead twice, the passes must stay on one another.
static bool is_twin(const Sheet *sheet, const SheetSpot *spot, const SheetSpot *other, double aside) {
    return other->kind != SPOT_STEEP && fabs(aside) <= IN_LINE * sheet->width && may_neighbour(sheet, spot, other);
}

// The spots in the order of a grid's items, so that a search reads them in runs.
typedef struct {
    Grid grid;
    struct {
        double x, y;
    } * at;
    int *found; // has room for every spot
} SpotGrid;

// Lists the spots that may be twins, or lie in a disc of this diameter that touches p on either side. Few do, in no
// order that a branch could predict. Returns how many.
static int sift_spots(const SpotGrid *spots, Vec3 p, Vec3 left, double diameter, double twin_distance) {
    int count = 0;
    for (GridSearch search = grid_search(&spots->grid, p, diameter); grid_next_row(&search);)
        for (int slot = search.next, end = search.end; slot < end; slot++) {
            double x = spots->at[slot].x - p.x, y = spots->at[slot].y - p.y;
            spots->found[count] = spots->grid.items[slot];
            count += x * x + y * y <= max(fabs(x * left.x + y * left.y) * diameter, square(twin_distance));
        }
    return count;
}

// Finds, on either side, the spot that the largest empty disc touches.
static void look_around(const Sheet *sheet, const SpotGrid *spots, int i) {
    SheetSpot *spot = &sheet->spots.at[i];
    int *beside = spot->beside;
    Vec3 left = left_normal(sheet, i);
    double width = sheet->width, reach = REACH * width + sheet->wall_inset;
    double smallest[2] = {reach, reach}; // diameters
    beside[0] = beside[1] = NO_SPOT;
    // Most spots have both neighbours at about one width, and need no wider search.
    for (double within = 0.6 * reach;; within = reach) {
        for (int n = 0, count = sift_spots(spots, spot->at, left, within, TWIN_DISTANCE * width); n < count; n++) {
            int k = spots->found[n];
            Vec3 to = flat_way(spot->at, sheet->spots.at[k].at);
            double aside = flat_dot(to, left);
            int side = aside > 0;
            if (flat_dot(to, to) < square(TWIN_DISTANCE * width) && is_twin(sheet, spot, &sheet->spots.at[k], aside))
                spot->pinned = spot->is_shared = true;
            if (flat_dot(to, to) >= fabs(aside) * smallest[side] || fabs(aside) <= IN_LINE * width) continue;
            if (!may_neighbour(sheet, spot, &sheet->spots.at[k])) continue;
            smallest[side] = flat_dot(to, to) / fabs(aside);
            beside[side] = k;
        }
        if (max(smallest[0], smallest[1]) <= within) return;
    }
}

void find_spots_beside(Arena *scratch, const Sheet *sheet, const bool *wanted) {
    Arena *arena = arena_child(scratch);
    int count = sheet->spots.count;
    Box *boxes = NEW(arena, Box, count);
    for (int i = 0; i < count; i++) boxes[i].lo = boxes[i].hi = sheet->spots.at[i].at;
    SpotGrid spots = {grid_new(arena, boxes, count, sheet->width / 2),
                      arena_alloc(arena, (size_t)count, sizeof *spots.at), NEW(arena, int, count + 1)};
    for (int slot = 0; slot < count; slot++) { // a point lies in one cell
        Vec3 at = sheet->spots.at[spots.grid.items[slot]].at;
        spots.at[slot].x = at.x, spots.at[slot].y = at.y;
    }
    for (int i = 0; i < count; i++)
        if ((!wanted || wanted[i]) && sheet->spots.at[i].kind != SPOT_STEEP) look_around(sheet, &spots, i);
    arena_free(arena);
}

// Returns the radius of the disc that touches p on the side of `normal`, and passes through q.
static double disc_radius(Vec3 p, Vec3 normal, Vec3 q) {
    Vec3 to = flat_way(p, q);
    return flat_dot(to, to) / max(2 * flat_dot(to, normal), 1e-9);
}

// Where three beads meet, as at the tip of a turn, the disc between them is wider than the gap from any one to the
// next.
static Room room_toward(const Sheet *sheet, const SheetSpot *spot, Vec3 normal, int other) {
    double half_width = sheet->width / 2;
    if (other == NO_SPOT) return (Room){half_width, 0};
    double radius = disc_radius(spot->at, normal, sheet->spots.at[other].at);
    Foot foot = foot_beside(sheet, spot, other, vec_add(spot->at, vec_scale(normal, radius)));
    radius = min(radius, disc_radius(spot->at, normal, foot.at));
    double gap = flat_distance(spot->at, foot.at);
    Room room = {min(radius, OBLIQUE_ROOM * gap), 0};
    if (2 * radius - gap > MIN_PINHOLE * sheet->width) room.pinhole = 2 * radius;
    SpotKind kind = sheet->spots.at[other].kind;
    if (spot->kind == SPOT_LAYER) // it may overlap on its other side, so it can close any slit
        return (Room){kind == SPOT_FILL ? room.share : max(room.share, half_width), max(room.pinhole, 2 * room.share)};
    if (kind == SPOT_STEEP)
        return (Room){max(2 * room.share - half_width - sheet->wall_inset, 0), room.pinhole - sheet->wall_inset};
    return room;
}

// Returns one over the radius of the bend, positive to the left.
static double bend_at(const Sheet *sheet, int i, Vec3 normal) {
    if (!has_before(sheet, i) || !has_after(sheet, i)) return 0;
    const SheetSpot *spot = &sheet->spots.at[i];
    Vec3 turn = vec_sub(vec_unit(flat_way(spot->at, spot[1].at)), vec_unit(flat_way(spot[-1].at, spot->at)));
    double sharpest = 2 / sheet->width;
    return clamp(2 * flat_dot(turn, normal) / (spot[1].arc - spot[-1].arc), -sharpest, sharpest);
}

// A bead that swelled at a free edge, or where it leaves a wall, would stand out as a lump.
static bool may_swell(const Sheet *sheet, int i) {
    const SheetSpot *spot = &sheet->spots.at[i];
    for (int k = max_int(i - 2, 0); k <= min_int(i + 2, sheet->spots.count - 1); k++)
        if (sheet->spots.at[k].kind == SPOT_STEEP) return false;
    return spot->beside[0] != NO_SPOT && spot->beside[1] != NO_SPOT;
}

// Round the outside of a bend there is more area than the room suggests, and round the inside less.
static Room room_at(const Sheet *sheet, int spot) {
    const SheetSpot *own = &sheet->spots.at[spot];
    Vec3 normal = left_normal(sheet, spot);
    Room right = room_toward(sheet, own, vec_scale(normal, -1), own->beside[0]);
    Room left = room_toward(sheet, own, normal, own->beside[1]);
    double bend = bend_at(sheet, spot, normal);
    return (Room){left.share * (1 - bend * left.share / 2) + right.share * (1 + bend * right.share / 2),
                  may_swell(sheet, spot) ? max(left.pinhole, right.pinhole) : 0};
}

Room *measure_rooms(Arena *arena, const Sheet *sheet) {
    Room *rooms = NEW(arena, Room, sheet->spots.count);
    for (int i = 0; i < sheet->spots.count; i++) {
        if (sheet->spots.at[i].kind == SPOT_STEEP) continue;
        rooms[i] = room_at(sheet, i);
        rooms[i].pinhole = min(rooms[i].pinhole, rooms[i].share + MAX_SWELL * sheet->width);
    }
    return rooms;
}
