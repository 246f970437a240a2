// A tile is the triangles that hang together within one cube of space, and face much the same way.
#include "split/tiles.h"

#include "base/sets.h"
#include "base/sort.h"
#include "check/footing.h"
#include "geometry/rays.h"
#include "geometry/subdivide.h"
#include "place/survey.h"
#include "support/support.h"

static const double CUBES_ON_SURFACE = 1500;
// Of the overhang limit. A tile's normal is a mean, and a spiral steps out further than flat layers do.
static const double DOUBTFUL = 0.7;
// A support's bead stands beside a leaning wall, so it needs this many bead widths free behind the bead and ahead of
// it.
static const double CLEAR_BEHIND = 0.3, CLEAR_AHEAD = 1.5;
enum { ENOUGH_TRIANGLES = 20000, MAX_SHADERS = 2 };

Vec3 way_up(int number) {
    static const Vec3 AXES[CUBE_AXES] = {{0, 0, 1},  {1, 0, 0},  {0, 1, 0},  {1, 0, 1},  {-1, 0, 1},
                                         {0, 1, 1},  {0, -1, 1}, {1, 1, 0},  {1, -1, 0}, {1, 1, 1},
                                         {-1, 1, 1}, {1, -1, 1}, {-1, -1, 1}};
    if (number >= 2 * CUBE_AXES) return sphere_direction(number - 2 * CUBE_AXES, WAYS_UP - 2 * CUBE_AXES);
    return vec_scale(vec_unit(AXES[number % CUBE_AXES]), number < CUBE_AXES ? 1 : -1);
}

static double overhanging_bead(const Tile *tile, Vec3 up, const Settings *settings) {
    const double level = fabs(vec_dot(tile->normal, up)), upright = sqrt(max(0, 1 - square(level)));
    const double past = level * settings->layer_height /
                        max(upright * max(settings->overhang_limit, HANGING_SHARE) * settings->bead_width, 1e-9);
    const double share = clamp((past - DOUBTFUL) / (1 - DOUBTFUL), 0, 1);
    return share * tile->area * max(upright / settings->layer_height, 1 / settings->bead_width);
}

static uint64_t tile_key(const Mesh *mesh, int triangle, Vec3 origin, double side) {
    const Vec3 p = vec_scale(vec_sub(triangle_centre(mesh, triangle), origin), 1 / side);
    const Vec3 n = triangle_normal(mesh, triangle);
    const double main = max(fabs(n.x), max(fabs(n.y), fabs(n.z)));
    const int facing = fabs(n.x) == main ? n.x > 0 : fabs(n.y) == main ? 2 + (n.y > 0) : 4 + (n.z > 0);
    return (((uint64_t)p.z << 20 | (uint64_t)p.y) << 20 | (uint64_t)p.x) << 3 | (uint64_t)facing;
}

// Returns the tile of each triangle.
static int *gather_tiles(const Task *task, Arena *scratch, const Mesh *mesh, double side, Tiling *tiling) {
    const int count = mesh->triangle_count;
    const Vec3 origin = box_grown(mesh_box(mesh), side / 3).lo;
    uint64_t *keys = NEW(scratch, uint64_t, count);
    int *sets = sets_new(scratch, count), *tile_of = NEW(scratch, int, count);
    for (int t = 0; t < count; t++) keys[t] = tile_key(mesh, t, origin, side);
    for (int edge = 0; edge < 3 * count; edge++)
        if (mesh->across[edge] > edge && keys[edge / 3] == keys[mesh->across[edge] / 3])
            sets_join(sets, edge / 3, mesh->across[edge] / 3);
    Points middles = {0};
    for (int t = 0; t < count; t++) {
        const int first = sets_find(sets, t);
        if (first == t) {
            PUSH(task->arena, tiling->tiles, (Tile){.at = triangle_centre(mesh, t)});
            PUSH(scratch, middles, (Vec3){0});
        }
        const int number = tile_of[t] = first == t ? tiling->tiles.count - 1 : tile_of[first];
        Tile *tile = &tiling->tiles.at[number];
        const Vec3 normal = triangle_normal(mesh, t);
        tile->normal = vec_add(tile->normal, normal);
        tile->area += vec_length(normal) / 2;
        middles.at[number] = vec_add(middles.at[number], vec_scale(triangle_centre(mesh, t), vec_length(normal) / 2));
    }
    for (int t = 0; t < count; t++) {
        Tile *tile = &tiling->tiles.at[tile_of[t]];
        const Vec3 middle = vec_scale(middles.at[tile_of[t]], 1 / max(tile->area, 1e-30)), p = triangle_centre(mesh, t);
        if (vec_distance(p, middle) < vec_distance(tile->at, middle)) tile->at = p;
    }
    for (int i = 0; i < tiling->tiles.count; i++) tiling->tiles.at[i].normal = vec_unit(tiling->tiles.at[i].normal);
    return tile_of;
}

static void find_joints(const Task *task, Arena *scratch, const Mesh *mesh, const int *tile_of, Tiling *tiling) {
    LIST(RadixItem) edges = {0};
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        const int a = tile_of[edge / 3], b = mesh->across[edge] < 0 ? a : tile_of[mesh->across[edge] / 3];
        if (a < b) PUSH(scratch, edges, (RadixItem){(uint64_t)a << 32 | (uint64_t)b, edge});
    }
    if (edges.count) sort_keyed(edges.at, NEW(scratch, RadixItem, edges.count), edges.count);
    for (int i = 0; i < edges.count; i++) {
        const uint64_t key = edges.at[i].key;
        if (!i || key != edges.at[i - 1].key)
            PUSH(task->arena, tiling->joints, (TileJoint){(int)(key >> 32), (int)(key & UINT32_MAX), 0});
        tiling->joints.at[tiling->joints.count - 1].length += (float)edge_length(mesh, edges.at[i].item);
    }
}

// Ties each body to the nearest of those before it, so that a cut can keep it with its neighbour.
static void tie_bodies(const Task *task, Arena *scratch, Tiling *tiling) {
    enum { TILES_COMPARED = 1000 };
    const int count = tiling->tiles.count, stride = 1 + count / TILES_COMPARED;
    const Tile *tiles = tiling->tiles.at;
    int *bodies = sets_new(scratch, count);
    for (int i = 0; i < tiling->joints.count; i++) sets_join(bodies, tiling->joints.at[i].a, tiling->joints.at[i].b);
    TileJoint *ties = NEW(scratch, TileJoint, count);
    for (int i = 0; i < count; i++) {
        const int body = bodies[i] = sets_find(bodies, i);
        if (body == i) ties[i].length = INFINITY;
        for (int k = 0; k < count && body; k += stride) {
            const float gap = (float)vec_distance(tiles[i].at, tiles[k].at);
            if (gap < ties[body].length && sets_find(bodies, k) < body) ties[body] = (TileJoint){k, i, gap};
        }
    }
    for (int i = 1; i < count; i++)
        if (bodies[i] == i) PUSH(task->arena, tiling->joints, (TileJoint){ties[i].a, ties[i].b, 0});
}

typedef struct {
    Tiling *tiling;
    const RayTree *tree;
    const int *tile_of;
    const Settings *settings;
} ShadingSearch;

static void add_nearest_hits(Arena *arena, const int *tile_of, RayHits *hits, Shading like, Shadings *shadings) {
    for (int kept = 0; kept < MAX_SHADERS && hits->count; kept++) {
        RayHit *nearest = hits->at;
        for (int k = 1; k < hits->count; k++)
            if (hits->at[k].distance < nearest->distance) nearest = &hits->at[k];
        like.lower = tile_of[nearest->triangle];
        PUSH(arena, *shadings, like);
        *nearest = hits->at[--hits->count];
    }
}

static void find_shadings(const Task *worker, Arena *scratch, int way, void *data) {
    const ShadingSearch *search = data;
    const Settings *settings = search->settings;
    Tiling *tiling = search->tiling;
    const Vec3 up = way_up(way), down = vec_scale(up, -1);
    TiledWay *own = &tiling->ways[way];
    own->heights = NEW(worker->arena, float, tiling->tiles.count);
    own->bead_mm = NEW(worker->arena, float, tiling->tiles.count);
    RayHits hits = {0};
    for (int i = 0; i < tiling->tiles.count; i++) {
        const Tile *tile = &tiling->tiles.at[i];
        own->heights[i] = (float)vec_dot(tile->at, up);
        own->bead_mm[i] = (float)overhanging_bead(tile, up, settings);
        const Shading like = {i, i, own->bead_mm[i] / 2};
        if (like.bead_mm == 0) continue;
        const double rise = vec_dot(tile->normal, up);
        const Vec3 ahead =
            vec_scale(vec_sub(tile->normal, vec_scale(up, rise)), (rise > 0 ? -1 : 1) * settings->bead_width);
        const Vec3 beneath = vec_add(tile->at, vec_scale(down, settling_depth(settings)));
        for (int side = 0; side < 2; side++) {
            const Vec3 from = vec_add(beneath, vec_scale(ahead, side ? CLEAR_AHEAD : -CLEAR_BEHIND));
            ray_hits(scratch, search->tree, from, down, &hits);
            add_nearest_hits(worker->arena, search->tile_of, &hits, like, &own->shadings);
        }
    }
}

Tiling tile_mesh(const Task *task, const Mesh *mesh, const Settings *settings) {
    Arena *scratch = arena_child(task->arena);
    Tiling tiling = {.area = mesh_area(mesh), .box = mesh_box(mesh)};
    const double side = max(sqrt(tiling.area / CUBES_ON_SURFACE), settings->bead_width / 2);
    const Mesh fine = subdivide_long_edges(scratch, mesh, side, ENOUGH_TRIANGLES);
    const int *tile_of = gather_tiles(task, scratch, &fine, side, &tiling);
    find_joints(task, scratch, &fine, tile_of, &tiling);
    tie_bodies(task, scratch, &tiling);
    const RayTree tree = ray_tree_new(scratch, &fine);
    task_parallel(task, WAYS_UP, find_shadings, &(ShadingSearch){&tiling, &tree, tile_of, settings});
    arena_free(scratch);
    return tiling;
}
