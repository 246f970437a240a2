// Cuts the stage at a series of heights, joins the rows, and hangs each lump of weight on the nodes around it.
#include "collapse/structure.h"

#include "base/sets.h"

// At fineness 1.
enum { USUAL_NODES = 200, MIN_ROWS = 6, ELEVATION_CUTS = 32 };
// The wall is stressed most, and bent most sharply, at its foot. Rows there start this close, and spread by as much.
static const double FOOT_ROW = 0.35;
// The weight on a wall lessens toward its top, so the gap between rows goes from this much less to as much more.
static const double GRADING = 0.4;
// A row that is nearer to the nozzle would cut through a spiral's unfinished turn.
static const double LAYERS_UNDER_NOZZLE = 1.5;

// A cut takes the mean over a bead's width of height, which evens out a weave. Over a whole number of layers, the mean
// also follows a leaning wall without its steps.
static WallSection cut_at(Arena *arena, const Deposit *deposit, const PrintStage *stage, double z) {
    double layer = deposit->layer_height, ceiling = (z < stage->height ? stage->height : stage->top) - layer;
    double layers = min(round(deposit->bead_width / layer), floor(2 * min(z - deposit->ground, ceiling - z) / layer));
    return cut_deposit(arena, deposit, stage->filaments, z, max(layers, 1) * layer / 2);
}

static double lowest_cut(const Deposit *deposit) { return deposit->ground + deposit->layer_height / 2; }
static double highest_cut(const Deposit *deposit, double top) {
    return top - LAYERS_UNDER_NOZZLE * deposit->layer_height;
}

bool has_walls(const Deposit *deposit, const PrintStage *stage) {
    return highest_cut(deposit, stage->top) > lowest_cut(deposit) + deposit->layer_height / 2;
}

// Returns the root mean square of how far the walls move sideways from one row to the next.
static double shift_between(const MeshRow *lower, const MeshRow *upper) {
    double sum = 0, count = 0;
    for (int i = 0; i < upper->nodes.count; i++) {
        RowPlace partner;
        if (find_partner(upper, &upper->nodes.at[i], lower, &partner)) sum += square(partner.distance), count++;
    }
    return count > 0 ? sqrt(sum / count) : 0;
}

Elevation measure_elevation(const Task *task, const Deposit *deposit) {
    const PrintStage *last = &deposit->stages.at[deposit->stages.count - 1];
    double lo = lowest_cut(deposit), hi = highest_cut(deposit, last->top);
    int count = 2 + (int)clamp((hi - lo) / deposit->bead_width, 0, ELEVATION_CUTS - 2);
    Elevation elevation = {count, NEW(task->arena, double, count), NEW(task->arena, double, count),
                           NEW(task->arena, double, count)};
    Arena *arenas[] = {arena_child(task->arena), arena_child(task->arena)};
    MeshRow below = {0};
    for (int i = 0; i < count; i++) {
        arena_clear(arenas[i % 2]);
        elevation.z[i] = mix(lo, hi, i / (count - 1.0));
        WallSection section = cut_at(arenas[i % 2], deposit, last, elevation.z[i]);
        MeshRow row = place_nodes(arenas[i % 2], &section, max(hi / count, 2 * deposit->bead_width), 1, &below);
        if (i) {
            double slant = hypot(row.z - below.z, shift_between(&below, &row));
            elevation.slant[i] = elevation.slant[i - 1] + slant;
            elevation.area[i] = elevation.area[i - 1] + slant * (row.length + below.length) / 2;
        }
        below = row;
        task_poll(task);
    }
    arena_free(arenas[0]), arena_free(arenas[1]);
    return elevation;
}

// Looks a value up in one rising column of the elevation, and returns the same place in another.
static double convert(const Elevation *elevation, const double *from, const double *to, double value) {
    int i = 1;
    while (i < elevation->count - 1 && from[i] < value) i++;
    return mix(to[i - 1], to[i], (value - from[i - 1]) / (from[i] - from[i - 1]));
}

typedef LIST(double) RowSlants;

// Adds rows above the last, up to `top` mm along the wall. `foot` is the first gap's share of the usual one.
static void add_heights(Arena *arena, RowSlants *slants, double top, double gap, double foot) {
    int first = slants->count;
    double start = slants->at[first - 1], at = 0;
    for (int i = 1; i == 1 || at < top - start - gap / 2; i++)
        PUSH(arena, *slants, at += gap * min(i * foot, mix(1 - GRADING, 1 + GRADING, (start + at) / top)));
    for (int i = first; i < slants->count; i++) slants->at[i] = start + slants->at[i] * (top - start) / at;
}

// The first cut is half a layer up. Its row goes down to the ground along the slant of the wall.
static void ground_first_row(Arena *arena, const Deposit *deposit, MeshRow *foot, const MeshRow *next) {
    Vec3 *places = NEW(arena, Vec3, foot->nodes.count);
    for (int i = 0; i < foot->nodes.count; i++) {
        RowPlace above;
        places[i] = foot->nodes.at[i].at;
        if (find_partner(foot, &foot->nodes.at[i], next, &above))
            places[i] = vec_mix(places[i], above.at, max(-1, (deposit->ground - foot->z) / (next->z - foot->z)));
    }
    foot->z = deposit->ground;
    for (int i = 0; i < foot->nodes.count; i++) {
        foot->nodes.at[i].at = (Vec3){places[i].x, places[i].y, foot->z};
        foot->nodes.at[i].held = true;
    }
    row_index(arena, foot);
}

static void make_rows(Arena *arena, const Deposit *deposit, const Elevation *elevation, const PrintStage *stage,
                      double fineness, Structure *structure) {
    double top = highest_cut(deposit, stage->top), slant = convert(elevation, elevation->z, elevation->slant, top);
    double area = convert(elevation, elevation->z, elevation->area, top);
    double size = max(sqrt(area / USUAL_NODES), deposit->bead_width) / fineness;
    double gap = max(min(size, slant / (MIN_ROWS * fineness)), deposit->layer_height);
    // While a lower branch is printed, its top needs a row too.
    double branch = convert(elevation, elevation->z, elevation->slant, highest_cut(deposit, stage->height));
    bool has_branch = branch > gap && branch < slant - gap;
    RowSlants slants = {0};
    PUSH(arena, slants, 0.0);
    add_heights(arena, &slants, has_branch ? branch : slant, gap, max(FOOT_ROW, deposit->layer_height / 2 / gap));
    if (has_branch) add_heights(arena, &slants, slant, gap, 1 + GRADING);

    Arena *scratch = arena_child(arena);
    for (int i = 0; i < slants.count; i++) {
        double z = convert(elevation, elevation->slant, elevation->z, slants.at[i]);
        WallSection section = cut_at(scratch, deposit, stage, z);
        MeshRow row = place_nodes(arena, &section, size, fineness, i ? &structure->rows.at[i - 1] : NULL);
        PUSH(arena, structure->rows, row);
        arena_clear(scratch);
    }
    arena_free(scratch);
    ground_first_row(arena, deposit, &structure->rows.at[0], &structure->rows.at[1]);
}

static void set_shares(MeshPlace *place, int slot, const MeshRow *row, RowPlace on_row, double share) {
    for (int k = 0; k < 2; k++) {
        place->nodes[slot + k] = row->first + row->edges.at[on_row.edge].nodes[k];
        place->shares[slot + k] = (float)(share * (k ? on_row.along : 1 - on_row.along));
    }
}

MeshPlace structure_place(const Structure *structure, Vec3 p) {
    const MeshRow *lower = structure->rows.at;
    while (lower + 2 < structure->rows.at + structure->rows.count && lower[1].z < p.z) lower++;
    const MeshRow *upper = lower + 1;
    while (lower > structure->rows.at && !lower->edges.count) lower--;
    RowPlace below = row_nearest(lower, p), above = row_nearest(upper, p);
    double up = clamp((p.z - lower->z) / (upper->z - lower->z), 0, 1);
    MeshPlace place = {0};
    if (below.edge < 0 && above.edge < 0) return place;
    if (below.edge < 0 || above.edge < 0) {
        up = below.edge < 0;
    } else {
        // Where its wall begins or ends between the rows, one of the two places is on another wall.
        double width = lower->nodes.at[nearer_node(lower, below)].profile.width;
        if (flat_distance(p, vec_mix(below.at, above.at, up)) > min(below.distance, above.distance) + width / 2)
            up = above.distance < below.distance;
    }
    if (up < 1) set_shares(&place, 0, lower, below, 1 - up);
    if (up > 0) set_shares(&place, 2, upper, above, up);
    return place;
}

static void hold_carried_nodes(Structure *structure, const Deposit *deposit, const PrintStage *stage) {
    for (int i = 0; i < stage->lumps; i++) {
        if (!deposit->lumps.at[i].carried) continue;
        MeshPlace place = structure_place(structure, deposit->lumps.at[i].at);
        int nearest = 0;
        for (int k = 1; k < 4; k++)
            if (place.shares[k] > place.shares[nearest]) nearest = k;
        if (place.shares[nearest] > 0) structure->nodes.at[place.nodes[nearest]].held = true;
    }
}

static double facet_area(const Structure *structure, Facet facet) {
    Vec3 a = structure->nodes.at[facet.nodes[0]].at, b = structure->nodes.at[facet.nodes[1]].at;
    return vec_length(vec_cross(vec_sub(b, a), vec_sub(structure->nodes.at[facet.nodes[2]].at, a))) / 2;
}

// Takes out the facets and edges that no chain of facets ties to a held node.
static void drop_loose_parts(Arena *arena, Structure *structure) {
    int count = structure->nodes.count, *parts = sets_new(arena, count + 1), kept = 0;
    double all = 0, loose = 0;
    for (int i = 0; i < count; i++)
        if (structure->nodes.at[i].held) sets_join(parts, i, count);
    for (int i = 0; i < structure->facets.count; i++) {
        const int *nodes = structure->facets.at[i].nodes;
        // One whose level edge has no length has no stiffness either.
        if (flat_distance(structure->nodes.at[nodes[0]].at, structure->nodes.at[nodes[1]].at) <
            1e-3 * structure->nodes.at[nodes[0]].profile.width)
            continue;
        structure->facets.at[kept++] = structure->facets.at[i];
        sets_join(parts, nodes[0], nodes[1]), sets_join(parts, nodes[0], nodes[2]);
    }
    structure->facets.count = kept, kept = 0;
    int ground = sets_find(parts, count);
    for (int i = 0; i < structure->facets.count; i++) {
        Facet facet = structure->facets.at[i];
        all += facet_area(structure, facet);
        if (sets_find(parts, facet.nodes[0]) == ground)
            structure->facets.at[kept++] = facet;
        else
            loose += facet_area(structure, facet);
    }
    structure->facets.count = kept;
    structure->loose = all > 0 ? loose / all : 1;
    for (int i = 0; i < count; i++) structure->nodes.at[i].held |= sets_find(parts, i) != ground;
    for (MeshRow *row = structure->rows.at; row < LIST_END(structure->rows); row++) {
        int before = row->edges.count;
        row->edges.count = 0;
        for (int i = 0; i < before; i++)
            if (sets_find(parts, row->first + row->edges.at[i].nodes[0]) == ground &&
                sets_find(parts, row->first + row->edges.at[i].nodes[1]) == ground)
                row->edges.at[row->edges.count++] = row->edges.at[i];
        if (row->edges.count < before) row_index(arena, row);
    }
}

Structure mesh_stage(Arena *arena, const Deposit *deposit, const Elevation *elevation, const PrintStage *stage,
                     double fineness) {
    Structure structure = {.seconds = stage->seconds};
    make_rows(arena, deposit, elevation, stage, fineness, &structure);
    for (int r = 0; r < structure.rows.count; r++) {
        MeshRow *row = &structure.rows.at[r];
        row->first = structure.nodes.count;
        for (int i = 0; i < row->nodes.count; i++) PUSH(arena, structure.nodes, row->nodes.at[i]);
        if (r) join_rows(arena, row - 1, row, r, &structure.facets);
    }
    hold_carried_nodes(&structure, deposit, stage);
    drop_loose_parts(arena, &structure);
    structure.volumes = NEW(arena, double, structure.nodes.count + 1);
    structure.places = NEW(arena, MeshPlace, stage->lumps);
    for (int i = 0; i < stage->lumps; i++) {
        const Lump *lump = &deposit->lumps.at[i];
        const MeshPlace *place = &structure.places[i];
        structure.places[i] = structure_place(&structure, lump->at);
        for (int k = 0; k < 4 && !lump->carried; k++)
            structure.volumes[place->nodes[k]] += place->shares[k] * lump->volume;
    }
    return structure;
}
