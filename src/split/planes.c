// Planes in many directions are tried with a quick survey of each part that they leave, and the best few again with a
// full one. A cut's cost is the number of parts that it is expected to lead to.
#include "split/planes.h"

#include "base/heap.h"
#include "place/orient.h"
#include "printer/bed.h"

static const double QUICK = 0.2, THOROUGH = 0.6; // detail of the surveys
static const double SEARCH_TRIANGLES = 20000;
// Costs, in parts.
static const double UNPRINTABLE_COST = 0.7, BLOCKED_COST = 5, CRUMB_COST = 0.8, SUPPORT_COST = 2, SLIVER_COST = 0.5;
static const double SLANT_COST = 0.2, UPRIGHT_COST = 0.02; // a square cut is easier to join, and a level one easiest
static const double UNEVEN_COST = 0.05, LEANING_COST = 0.6;
static const double SLIVER_SHARE = 0.03;
enum { STEPS = 12, SECOND_ROUND = 12 }; // twelfths take in halves, thirds and quarters

typedef struct {
    const Mesh *mesh;
    const Settings *settings;
    double area, detail;
    LIST(Plane) planes;
    Keyed *costs; // with the numbers of the planes to try
} PlaneSearch;

// The size of a box that is sure to fit the printer.
static Vec3 usable_size(const Settings *settings) {
    Vec3 size = vec_scale(bed_size(settings), usable_share(settings));
    if (settings->bed_shape == BED_ROUND) size.x = size.y = size.x * sqrt(0.5);
    return size;
}

// Returns into how many boxes that fit the printer square cuts would divide the mesh's box.
static double boxes_needed(const Mesh *mesh, const Settings *settings) {
    Vec3 size = box_size(mesh_box(mesh)), usable = usable_size(settings);
    double plan = min(ceil(size.x / usable.x + 1e-9) * ceil(size.y / usable.y + 1e-9),
                      ceil(size.y / usable.x + 1e-9) * ceil(size.x / usable.y + 1e-9));
    return plan * ceil(size.z / usable.z + 1e-9);
}

static double part_cost(const Task *task, const PlaneSearch *search, const Mesh *part) {
    double boxes = boxes_needed(part, search->settings), share = mesh_area(part) / search->area;
    double cost = UNEVEN_COST * square(share) + (share < SLIVER_SHARE ? SLIVER_COST : 0);
    Appraisal appraisal = likely_orientations(task, part, search->detail, 1, search->settings).at[0];
    if (appraisal.room < 1) return cost + max(boxes, 2);
    cost += is_feasible(&appraisal, search->settings) && appraisal.stable ? 1 : max(boxes, 1 + UNPRINTABLE_COST);
    if (appraisal.lean_mm > search->settings->lean_limit) cost += LEANING_COST;
    return cost + BLOCKED_COST * sqrt(appraisal.blocked_mm2 / search->area) +
           SUPPORT_COST * appraisal.support_mm3 / pow(search->area, 1.5);
}

static void try_plane(const Task *worker, Arena *scratch, int index, void *data) {
    const PlaneSearch *search = data;
    const Task task = {scratch, 1, worker->journal};
    Plane plane = search->planes.at[search->costs[index].item];
    Cut cut = cut_mesh(&task, search->mesh, plane);
    double squareness = max(fabs(plane.normal.x), max(fabs(plane.normal.y), fabs(plane.normal.z)));
    double cost = cut.parts.count < 2 ? INFINITY
                                      : CRUMB_COST * cut.crumbs + SLANT_COST * (1 - squareness) +
                                            UPRIGHT_COST * (1 - fabs(plane.normal.z));
    for (int i = 0; i < cut.parts.count && cost < INFINITY; i++) cost += part_cost(&task, search, &cut.parts.at[i]);
    search->costs[index].key = cost;
}

// The directions are those of a cube's faces, edges and corners. What is too large gets only square cuts, since a
// slanting one hardly makes its box smaller.
static void list_planes(Arena *arena, PlaneSearch *search) {
    enum { CENTRE = 13 }; // of the 27 points of the cube; those after it mirror those before
    Vec3 usable = usable_size(search->settings);
    bool too_large = boxes_needed(search->mesh, search->settings) > 1;
    for (int d = 0; d < CENTRE; d++) {
        int x = d % 3, y = d / 3 % 3, z = d / 9;
        Vec3 normal = vec_unit((Vec3){1 - x, 1 - y, 1 - z});
        if (too_large && (x != 1) + (y != 1) + (z != 1) > 1) continue;
        double lo = INFINITY, hi = -INFINITY;
        for (int v = 0; v < search->mesh->vertex_count; v++) {
            lo = min(lo, vec_dot(search->mesh->vertices[v], normal));
            hi = max(hi, vec_dot(search->mesh->vertices[v], normal));
        }
        for (int step = 1; step < STEPS; step++)
            PUSH(arena, search->planes, (Plane){normal, mix(lo, hi, (double)step / STEPS)});
        int lengths = (int)ceil((hi - lo) / (z != 1 ? usable.z : min(usable.x, usable.y))), half = lengths / 2;
        if (lengths > 4) PUSH(arena, search->planes, (Plane){normal, mix(lo, hi, (double)half / lengths)});
    }
}

Cut best_cut(const Task *task, const Mesh *mesh, const Settings *settings) {
    Task scratch = task_scratch(task);
    PlaneSearch search = {.mesh = mesh, .settings = settings, .area = mesh_area(mesh), .detail = QUICK};
    Mesh coarse;
    if (mesh->triangle_count > SEARCH_TRIANGLES) {
        coarse = mesh_coarsened(scratch.arena, mesh, sqrt(3 * search.area / SEARCH_TRIANGLES),
                                NEW(scratch.arena, int, mesh->vertex_count));
        mesh_connect(&scratch, &coarse);
        if (coarse.triangle_count) search.mesh = &coarse;
    }
    list_planes(scratch.arena, &search);
    search.costs = NEW(scratch.arena, Keyed, search.planes.count);
    for (int i = 0; i < search.planes.count; i++) search.costs[i].item = i;
    task_parallel(&scratch, search.planes.count, try_plane, &search);
    keyed_sort(search.costs, search.planes.count);
    search.detail = THOROUGH;
    task_parallel(&scratch, SECOND_ROUND, try_plane, &search);
    keyed_sort(search.costs, SECOND_ROUND);
    Plane plane = search.planes.at[search.costs[0].item];
    arena_free(scratch.arena);
    return cut_mesh(task, mesh, plane);
}
