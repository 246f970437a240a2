// Assembles the stiffness, solves for the stress under the print's weight, and then for the load that buckles it.
#include "collapse/response.h"

#include "collapse/lanczos.h"
#include "collapse/triangle.h"

static const double KPA_PER_MM = 9.80665e-3; // under a column of density 1 g/cm³
// More would take minutes and gigabytes.
enum { MAX_NODES = 30000 };
// Crumbs that lie between two rows may be missed. More than that is a part which was begun in mid-air.
static const double MAX_LOOSE = 0.03;
// In wall widths: the standard deviation of a load that a yielding spot passes on.
static const double SPREAD = 1.5;
enum { SPREADING_STEPS = 12 };

static const char NO_SOLUTION[] = "the equations of its walls have no solution";

typedef struct {
    const Structure *structure;
    const Settings *settings;
    bool with_buckling;
    int *numbers; // for each node, its place in the order of elimination; -1 if it is held
    int free_count;
    IntList *earlier; // for each number, the neighbours that come before it and then itself, in order
    ShellTriangle *triangles;
    SparseMatrix matrix;
    SparseFactor *factor;
    Response response;
} Loading;

static void list_once(Arena *arena, IntList *list, int item) {
    int at = list->count;
    while (at > 0 && list->at[at - 1] > item) at--;
    if (at > 0 && list->at[at - 1] == item) return;
    PUSH(arena, *list, item);
    for (int i = list->count - 1; i > at; i--) list->at[i] = list->at[i - 1];
    list->at[at] = item;
}

// Lays out a matrix with `block` unknowns for each node, in the present order.
static void lay_out(Arena *arena, Loading *loading, int block) {
    const Facets *facets = &loading->structure->facets;
    loading->earlier = NEW(arena, IntList, loading->free_count);
    for (int i = 0; i < 9 * facets->count; i++) {
        const int *nodes = facets->at[i / 9].nodes;
        int row = loading->numbers[nodes[i % 3]], column = loading->numbers[nodes[i / 3 % 3]];
        if (row >= 0 && row <= column) list_once(arena, &loading->earlier[column], row);
    }
    SparseMatrix matrix = {.size = block * loading->free_count};
    matrix.first = NEW(arena, int, matrix.size + 1);
    for (int i = 0; i < matrix.size; i++)
        matrix.first[i + 1] = matrix.first[i] + block * (loading->earlier[i / block].count - 1) + i % block + 1;
    matrix.rows = NEW(arena, int, matrix.first[matrix.size]);
    matrix.values = NEW(arena, double, matrix.first[matrix.size]);
    for (int i = 0; i < matrix.size; i++)
        for (int k = 0; k < matrix.first[i + 1] - matrix.first[i]; k++)
            matrix.rows[matrix.first[i] + k] = block * loading->earlier[i / block].at[k / block] + k % block;
    loading->matrix = matrix;
}

// Ordering the nodes is far quicker than ordering their unknowns, and as good.
static void number_nodes(Arena *arena, Loading *loading) {
    int count = loading->structure->nodes.count;
    int *nodes = NEW(arena, int, count), *order = NEW(arena, int, count);
    loading->numbers = NEW(arena, int, count);
    for (int i = 0; i < count; i++) {
        loading->numbers[i] = loading->structure->nodes.at[i].held ? -1 : loading->free_count;
        if (loading->numbers[i] >= 0) nodes[loading->free_count++] = i;
    }
    if (!loading->free_count) return;
    lay_out(arena, loading, 1);
    if (!sparse_order(&loading->matrix, order)) arena_escape(arena, OC_ERROR_MEMORY);
    for (int i = 0; i < loading->free_count; i++) loading->numbers[nodes[order[i]]] = i;
    lay_out(arena, loading, NODE_UNKNOWNS);
}

static void assemble(const Loading *loading, const Facet *facet, const FacetMatrix *part, double factor) {
    for (int pair = 0; pair < 9; pair++) {
        int a = pair % 3, b = pair / 3, slot = 0;
        int row = loading->numbers[facet->nodes[a]], column = loading->numbers[facet->nodes[b]];
        if (row < 0 || row > column) continue;
        while (loading->earlier[column].at[slot] != row) slot++;
        for (int j = 0; j < NODE_UNKNOWNS; j++) {
            double *to =
                &loading->matrix.values[loading->matrix.first[NODE_UNKNOWNS * column + j] + NODE_UNKNOWNS * slot];
            for (int i = 0; i < (row == column ? j + 1 : NODE_UNKNOWNS); i++)
                to[i] += factor * part->at[NODE_UNKNOWNS * b + j][NODE_UNKNOWNS * a + i];
        }
    }
}

static double facet_minutes(const Structure *structure, const Facet *facet) {
    double laid = 0;
    for (int k = 0; k < 3; k++) laid += structure->nodes.at[facet->nodes[k]].seconds / 3;
    return max(0, structure->seconds - laid) / 60;
}

// Stresses hardly depend on the modulus, so any will do where only the strength is known.
static void assemble_stiffness(Arena *arena, Loading *loading) {
    const Structure *structure = loading->structure;
    const Settings *settings = loading->settings;
    loading->triangles = NEW(arena, ShellTriangle, structure->facets.count);
    for (int f = 0; f < structure->facets.count; f++) {
        const Facet *facet = &structure->facets.at[f];
        const ShellNode *all = structure->nodes.at;
        const ShellNode *const nodes[] = {&all[facet->nodes[0]], &all[facet->nodes[1]], &all[facet->nodes[2]]};
        double modulus = settings->stiffness + settings->stiffness_gain * facet_minutes(structure, facet);
        loading->triangles[f] = triangle_new(nodes, settings->stiffness > 0 ? modulus : 1, settings->layer_height);
        FacetMatrix stiffness = triangle_stiffness(&loading->triangles[f]);
        assemble(loading, facet, &stiffness, 1);
    }
}

static Resultants facet_resultants(const Loading *loading, int facet, const double *solution) {
    double unknowns[FACET_UNKNOWNS];
    for (int i = 0; i < FACET_UNKNOWNS; i++) {
        int number = loading->numbers[loading->structure->facets.at[facet].nodes[i / NODE_UNKNOWNS]];
        unknowns[i] = number < 0 ? 0 : solution[NODE_UNKNOWNS * number + i % NODE_UNKNOWNS];
    }
    return triangle_resultants(&loading->triangles[facet], unknowns);
}

static void take_shape(const Loading *loading, const double *solution, Vec3 *shape) {
    for (int i = 0; i < loading->structure->nodes.count; i++) {
        int first = NODE_UNKNOWNS * loading->numbers[i];
        if (first >= 0) shape[i] = (Vec3){solution[first], solution[first + 1], solution[first + 2]};
    }
}

// Clay that yields at a corner or a notch passes its load to the wall beside it. So usage diffuses along each row.
static void spread_along_row(const MeshRow *row, const double *areas, double *usage) {
    for (int step = 0; step < SPREADING_STEPS; step++) {
        for (int i = 0; i < row->edges.count; i++) {
            const int *ends = row->edges.at[step % 2 ? i : row->edges.count - 1 - i].nodes;
            const ShellNode *from = &row->nodes.at[ends[0]], *to = &row->nodes.at[ends[1]];
            int a = row->first + ends[0], b = row->first + ends[1];
            if (areas[a] <= 0 || areas[b] <= 0) continue;
            double rate =
                square(SPREAD * from->profile.width) / (2 * SPREADING_STEPS * flat_distance_squared(from->at, to->at));
            double flow = min(rate, 0.5) * min(areas[a], areas[b]) * (usage[a] - usage[b]);
            usage[a] -= flow / areas[a], usage[b] += flow / areas[b];
        }
    }
}

// A node takes the mean of the facets around it.
static void check_yield(Arena *arena, Loading *loading, const Resultants *resultants) {
    const Structure *structure = loading->structure;
    const Settings *settings = loading->settings;
    double *usage = loading->response.usage[FALL_YIELD], *areas = NEW(arena, double, structure->nodes.count);
    for (int f = 0; f < structure->facets.count; f++) {
        const Facet *facet = &structure->facets.at[f];
        double strength = settings->strength + settings->strength_gain * facet_minutes(structure, facet);
        double area = loading->triangles[f].area,
               used = triangle_stress(&loading->triangles[f], &resultants[f]) / strength;
        for (int k = 0; k < 3; k++) usage[facet->nodes[k]] += area * used, areas[facet->nodes[k]] += area;
    }
    for (int i = 0; i < structure->nodes.count; i++)
        if (areas[i] > 0) usage[i] /= areas[i];
    for (int i = 0; i < structure->rows.count; i++) spread_along_row(&structure->rows.at[i], areas, usage);
    double greatest = 1 / MAX_MARGIN;
    for (int i = 0; i < structure->nodes.count; i++) {
        if (!isfinite(usage[i])) loading->response.failure = NO_SOLUTION;
        greatest = max(greatest, usage[i]);
    }
    loading->response.margins[FALL_YIELD] = 1 / greatest;
}

static void check_buckling(const Task *task, Loading *loading, const Resultants *resultants) {
    const Structure *structure = loading->structure;
    Response *response = &loading->response;
    for (int i = 0; i < loading->matrix.first[loading->matrix.size]; i++) loading->matrix.values[i] = 0;
    for (int f = 0; f < structure->facets.count; f++) {
        FacetMatrix stiffness = triangle_geometric_stiffness(&loading->triangles[f], resultants[f].force);
        assemble(loading, &structure->facets.at[f], &stiffness, -1);
    }
    double used = 0, *mode = NEW(task->arena, double, loading->matrix.size), furthest = 0;
    if (!greatest_eigenvalue(task, loading->factor, &loading->matrix, 10 / MAX_MARGIN, &used, mode)) {
        response->failure = "the search for the buckling load did not settle";
        return;
    }
    Vec3 *shape = response->shapes[FALL_BUCKLING];
    take_shape(loading, mode, shape);
    for (int i = 0; i < structure->nodes.count; i++) furthest = max(furthest, vec_length(shape[i]));
    for (int i = 0; furthest > 0 && i < structure->nodes.count; i++)
        response->usage[FALL_BUCKLING][i] = max(0, used) * vec_length(shape[i]) / furthest;
    for (int i = 0; furthest > 0 && i < 2 * structure->facets.count; i++) {
        const int *nodes = structure->facets.at[i / 2].nodes;
        response->roughness =
            max(response->roughness, vec_distance(shape[nodes[0]], shape[nodes[1 + i % 2]]) / furthest);
    }
    response->margins[FALL_BUCKLING] = 1 / max(used, 1 / MAX_MARGIN);
}

static oc_status solve(const Task *task, void *data) {
    Loading *loading = data;
    const Structure *structure = loading->structure;
    double *solution = NEW(task->arena, double, loading->matrix.size), sum = 0;
    for (int i = 0; i < structure->nodes.count; i++)
        if (loading->numbers[i] >= 0)
            solution[NODE_UNKNOWNS * loading->numbers[i] + 2] =
                -KPA_PER_MM * loading->settings->density * structure->volumes[i];
    bool solvable = sparse_is_positive_definite(loading->factor);
    if (solvable) sparse_solve(loading->factor, solution);
    for (int i = 0; i < loading->matrix.size; i++) sum += solution[i];
    if (!solvable || !isfinite(sum)) {
        loading->response.failure = NO_SOLUTION;
        return OC_OK;
    }
    take_shape(loading, solution, loading->response.shapes[FALL_YIELD]);
    Resultants *resultants = NEW(task->arena, Resultants, structure->facets.count);
    for (int f = 0; f < structure->facets.count; f++) resultants[f] = facet_resultants(loading, f, solution);
    if (loading->settings->strength > 0) check_yield(task->arena, loading, resultants);
    if (loading->with_buckling) check_buckling(task, loading, resultants);
    return OC_OK;
}

static Response respond(const Task *task, const Structure *structure, const Settings *settings, bool with_buckling) {
    Loading loading = {.structure = structure, .settings = settings, .with_buckling = with_buckling};
    for (int cause = 0; cause < FALL_CAUSES; cause++) {
        loading.response.margins[cause] = MAX_MARGIN;
        loading.response.usage[cause] = NEW(task->arena, double, structure->nodes.count + 1);
        loading.response.shapes[cause] = NEW(task->arena, Vec3, structure->nodes.count + 1);
    }
    if (structure->loose > MAX_LOOSE) loading.response.failure = "part of it stands on nothing";
    if (structure->nodes.count > MAX_NODES) loading.response.failure = "its walls are too intricate to mesh";
    if (loading.response.failure) return loading.response;

    Task scratch = task_scratch(task);
    number_nodes(scratch.arena, &loading);
    if (loading.free_count) {
        assemble_stiffness(scratch.arena, &loading);
        loading.factor = sparse_factor(&loading.matrix);
        oc_status status = loading.factor ? task_run(&scratch, solve, &loading) : OC_ERROR_MEMORY;
        sparse_free(loading.factor);
        if (status != OC_OK) arena_escape(task->arena, status);
    }
    arena_free(scratch.arena);
    return loading.response;
}

Response load_structure(const Task *task, const Structure *structure, const Settings *settings) {
    return respond(task, structure, settings, settings->stiffness > 0);
}

Response settle_structure(const Task *task, const Structure *structure, const Settings *settings) {
    return respond(task, structure, settings, false);
}
