// Walls are filled by the nonzero rule along upright lines, which joins parts that overlap without slicing them.
#include "check/coverage/insides.h"

#include "base/sort.h"

typedef LIST(RadixItem) ColumnHits;

static int column_of(const Voxels *voxels, Cell cell) { return cell.y * voxels->size.x + cell.x; }

// The key holds the column and then the height, as a share of the lattice's. The item is 1 going in, and -1 going out.
// An edge is followed from its lower end, so the triangles on both sides agree on which columns are whose.
static void add_hits(Arena *arena, const Voxels *voxels, const Mesh *mesh, int triangle, ColumnHits *hits) {
    Vec3 corners[3];
    for (int k = 0; k < 3; k++) {
        const Vec3 p = vec_scale(vec_sub(corner_point(mesh, 3 * triangle + k), voxels->origin), voxels->per_mm);
        corners[k] = (Vec3){p.x - 0.5, p.y - 0.5, p.z / voxels->size.z};
    }
    const double lo = min(corners[0].y, min(corners[1].y, corners[2].y));
    const double hi = max(corners[0].y, max(corners[1].y, corners[2].y));
    for (int y = (int)ceil(lo); y < hi; y++) {
        Vec3 ends[2] = {{0}}; // where an edge that runs up the rows crosses this one, and where one that runs down does
        for (int k = 0; k < 3; k++) {
            const bool is_down = corners[k].y > corners[(k + 1) % 3].y;
            const Vec3 a = corners[is_down ? (k + 1) % 3 : k], b = corners[is_down ? k : (k + 1) % 3];
            if (a.y <= y && y < b.y) ends[is_down] = vec_mix(a, b, (y - a.y) / (b.y - a.y));
        }
        const bool faces_up = ends[1].x < ends[0].x;
        const Vec3 left = ends[faces_up], right = ends[!faces_up];
        for (int x = (int)ceil(left.x); x < right.x; x++) {
            const double height = clamp(mix(left.z, right.z, (x - left.x) / (right.x - left.x)), 0, 1);
            const uint64_t column = (uint64_t)column_of(voxels, (Cell){x, y, 0});
            PUSH(arena, *hits, (RadixItem){column << 32 | (uint64_t)(height * UINT32_MAX), faces_up ? -1 : 1});
        }
    }
}

WallColumns find_wall_columns(Arena *arena, const Voxels *voxels, const Shell *shell) {
    const int count = voxels->size.x * voxels->size.y;
    WallColumns columns = {.first = NEW(arena, int, count + 1)};
    ColumnHits hits = {0};
    for (int t = 0; t < shell->model.mesh.triangle_count; t++)
        if (shell->parts.at[shell->model.part[t]].reading == READ_AS_WALL)
            add_hits(arena, voxels, &shell->model.mesh, t, &hits);
    if (hits.count) sort_keyed(hits.at, NEW(arena, RadixItem, hits.count), hits.count);
    const double mm = voxels->size.z * voxels->side / UINT32_MAX;
    for (int column = 0, i = 0; column < count; columns.first[++column] = columns.spans.count) {
        int winding = 0;
        for (; i < hits.count && hits.at[i].key >> 32 == (uint64_t)column; winding += hits.at[i++].item) {
            if (winding <= 0) continue;
            const double bottom = voxels->origin.z + mm * (uint32_t)hits.at[i - 1].key;
            PUSH(arena, columns.spans,
                 (HeightSpan){(float)bottom, (float)(voxels->origin.z + mm * (uint32_t)hits.at[i].key)});
        }
        if (winding) columns.spans.count = columns.first[column]; // it passes through a flaw, and tells nothing
    }
    return columns;
}

bool wall_holds(const WallColumns *columns, const Voxels *voxels, Vec3 p) {
    const int column = column_of(voxels, cell_at(voxels, p));
    for (int i = columns->first[column]; i < columns->first[column + 1]; i++)
        if (columns->spans.at[i].bottom <= p.z && p.z <= columns->spans.at[i].top) return true;
    return false;
}

// Lines are two cubes wide, so that none slips between the cubes of a wall.
static struct LineReach *line_through(const LevelHulls *hulls, const Voxels *voxels, Cell cell, int axis) {
    const int lines[HULL_AXES] = {cell.y, cell.x, cell.x + cell.y, cell.x - cell.y + voxels->size.y};
    return &hulls->lines[(cell.z * HULL_AXES + axis) * hulls->per_axis + lines[axis] / 2];
}

static int place_on_line(Cell cell, int axis) { return axis == 1 ? cell.y : cell.x; }

static void add_to_hulls(const LevelHulls *hulls, const Voxels *voxels, Cell cell) {
    for (int axis = 0; axis < HULL_AXES; axis++) {
        struct LineReach *line = line_through(hulls, voxels, cell, axis);
        const int place = place_on_line(cell, axis);
        if (!line->end || place < line->first) line->first = (int16_t)place;
        if (place >= line->end) line->end = (int16_t)(place + 1);
    }
}

LevelHulls find_level_hulls(Arena *arena, const Voxels *voxels, int flag) {
    const Cell size = voxels->size;
    LevelHulls hulls = {.per_axis = (size.x + size.y) / 2 + 1};
    hulls.lines = NEW(arena, struct LineReach, size.z * HULL_AXES * hulls.per_axis);
    for (Cell at = {0}; at.z < size.z; at.z += BRICK_SIDE)
        for (at.y = 0; at.y < size.y; at.y += BRICK_SIDE)
            for (at.x = 0; at.x < size.x; at.x += BRICK_SIDE) {
                const uint8_t *brick = *brick_at(voxels, at);
                for (int i = 0; brick && i < 1 << 3 * BRICK_BITS; i++) {
                    const Cell cell = {at.x + i % BRICK_SIDE, at.y + i / BRICK_SIDE % BRICK_SIDE,
                                       at.z + (i >> 2 * BRICK_BITS)};
                    if (brick[i] & flag) add_to_hulls(&hulls, voxels, cell);
                }
            }
    return hulls;
}

bool is_surrounded(const LevelHulls *hulls, const Voxels *voxels, Vec3 p) {
    const Cell cell = cell_at(voxels, p);
    for (int axis = 0; axis < HULL_AXES; axis++) {
        const struct LineReach *line = line_through(hulls, voxels, cell, axis);
        if (place_on_line(cell, axis) < line->first || place_on_line(cell, axis) >= line->end) return false;
    }
    return true;
}
