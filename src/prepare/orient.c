// Hundreds of ways up are appraised on a survey, and the best are nudged to better ones. Only the last few are sliced,
// to count their paths.
#include "prepare/orient.h"

#include "order/cover.h"
#include "prepare/rests.h"
#include "prepare/turn.h"
#include "wall/wall.h"

static const double SPHERE_DIRECTIONS = 500; // at full detail
static const double ALIKE_DEGREES = 20;
static const double AS_GOOD = 1.05;         // times the support
static const double NEGLIGIBLE_LAYERS = 10; // of a pillar one bead wide
enum { BEST_FEW = 4, NUDGES = 6, NUDGE_ROUNDS = 3 };

typedef struct {
    const Survey *survey;
    const Settings *settings;
    const Vec3 *ups;
    Stance *stances;
} Appraisals;

static void appraise_one(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker;
    const Appraisals *all = data;
    all->stances[index] = appraise_stance(scratch, all->survey, all->ups[index], all->settings);
}

static void appraise_all(const Task *task, const Survey *survey, const Points *ups, const Settings *settings,
                         Stances *stances) {
    RESERVE(task->arena, *stances, stances->count + ups->count);
    task_parallel(task, ups->count, appraise_one,
                  &(Appraisals){survey, settings, ups->at, stances->at + stances->count});
    stances->count += ups->count;
}

// 0 is best.
static int grade(const Stance *stance) {
    return stance->room == 0 ? 8 : 4 * (stance->room < 1) + 2 * !stance->stable + !stance->feasible;
}

// Surface that is blocked counts as if it needed a support far taller than the model.
static double burden(const Stance *stance, const Settings *settings) {
    return stance->support_mm3 + stance->blocked_mm2 * 4 * settings->bed_z;
}

static bool is_as_good(const Stance *stance, const Stance *best, const Settings *settings) {
    double negligible = square(settings->bead_width) * NEGLIGIBLE_LAYERS * settings->layer_height;
    return grade(stance) <= grade(best) && burden(stance, settings) <= AS_GOOD * burden(best, settings) + negligible;
}

// Decides between equals: a longer first layer, and less turning.
static double appeal(const Stance *stance, const Settings *settings) {
    return log(stance->contact_mm + settings->bead_width) + stance->up.z;
}

// Returns the best that is not yet `out`, or -1.
static int pick_best(const Stances *all, const bool *out, const Settings *settings) {
    int lightest = -1;
    for (int i = 0; i < all->count; i++) {
        if (out[i]) continue;
        int worse = lightest < 0 ? -1 : grade(&all->at[i]) - grade(&all->at[lightest]);
        if (worse < 0 || (worse == 0 && burden(&all->at[i], settings) < burden(&all->at[lightest], settings)))
            lightest = i;
    }
    int best = lightest;
    for (int i = 0; i < all->count; i++)
        if (!out[i] && is_as_good(&all->at[i], &all->at[lightest], settings) &&
            appeal(&all->at[i], settings) > appeal(&all->at[best], settings) + 1e-6)
            best = i;
    return best;
}

static Stances pick_few(Arena *arena, const Stances *all, const Settings *settings) {
    Stances few = {0};
    bool *out = NEW(arena, bool, all->count);
    for (int best; few.count < BEST_FEW && (best = pick_best(all, out, settings)) >= 0;) {
        PUSH(arena, few, all->at[best]);
        for (int i = 0; i < all->count; i++)
            out[i] |= vec_dot(all->at[i].up, all->at[best].up) > cos(radians(ALIKE_DEGREES));
    }
    return few;
}

static Points nudged(Arena *arena, const Stances *few, double angle) {
    Points ups = {0};
    for (int i = 0; i < few->count; i++) {
        const Transform *turn = &few->at[i].turn; // its first two rows are square to the way up
        Vec3 x = {turn->m[0][0], turn->m[0][1], turn->m[0][2]}, y = vec_cross(few->at[i].up, x);
        for (int k = 0; k < NUDGES; k++) {
            Vec3 aside = vec_add(vec_scale(x, cos(2 * PI * k / NUDGES)), vec_scale(y, sin(2 * PI * k / NUDGES)));
            PUSH(arena, ups, vec_unit(vec_add(few->at[i].up, vec_scale(aside, angle))));
        }
    }
    return ups;
}

// The first of those returned is the mesh as it stands.
static Stances search_stances(const Task *task, const Mesh *mesh, double detail, const Settings *settings) {
    Survey survey = survey_mesh(task, mesh, detail);
    Points ups = resting_ups(task, mesh, &survey);
    int directions = (int)(SPHERE_DIRECTIONS * square(detail));
    for (int d = 0; d < directions; d++) PUSH(task->arena, ups, sphere_direction(d, directions));
    Stances all = {0};
    appraise_all(task, &survey, &ups, settings, &all);
    for (int round = 0; round < (int)(NUDGE_ROUNDS * detail); round++) {
        Stances few = pick_few(task->arena, &all, settings);
        ups = nudged(task->arena, &few, sqrt(4 * PI / directions) / (2 << round));
        appraise_all(task, &survey, &ups, settings, &all);
    }
    return all;
}

Stances best_stances(const Task *task, const Mesh *mesh, double detail, const Settings *settings) {
    Task scratch = task_scratch(task);
    Stances all = search_stances(&scratch, mesh, detail, settings), few = pick_few(task->arena, &all, settings);
    arena_free(scratch.arena);
    return few;
}

// One of the last few.
typedef struct {
    Stance stance;
    int paths;     // 0 if it cannot be sliced
    double growth; // that the setting `height` adds
} Finalist;

typedef struct {
    const Mesh *surface;
    const Settings *settings;
    Finalist at[BEST_FEW + 1];
    int count;
} Finalists;

static void count_paths(const Task *worker, Arena *scratch, int index, void *data) {
    Finalists *finalists = data;
    Finalist *finalist = &finalists->at[index];
    const Settings *settings = finalists->settings;
    const Mesh *surface = finalists->surface;
    Task trial = task_trial(&(Task){scratch, 1, worker->journal});
    double height = box_size(moved_box(surface->vertices, surface->vertex_count, &finalist->stance.turn)).z;
    finalist->growth = settings->height > 0 ? settings->height / most(height, settings->layer_height) : 1;
    if (finalist->stance.room < 0.5) return;
    Transform turn = transform_scaled(finalist->stance.turn, finalist->growth);
    turn = onto_bed(surface->vertices, surface->vertex_count, turn, settings);
    Mesh placed = mesh_moved(trial.arena, surface, &turn);
    LayerField field = flat_layers(&trial, &placed, settings);
    Elements elements;
    Graph graph;
    if (slice_elements(&trial, &field, settings, &elements) == OC_OK &&
        build_graph(&trial, &elements, settings, 0, &graph) == OC_OK)
        finalist->paths = find_cover(&trial, &graph, NULL, 0).patch_count;
}

// The model as it stands goes first if it is as good, in place of one that is like it.
static void choose_finalists(const Stance *as_is, const Stances *few, Finalists *finalists) {
    bool keeps = is_as_good(as_is, &few->at[0], finalists->settings);
    if (keeps) finalists->at[finalists->count++].stance = *as_is;
    for (int i = 0; i < few->count && finalists->count < BEST_FEW; i++)
        if (!keeps || few->at[i].up.z < cos(radians(ALIKE_DEGREES)))
            finalists->at[finalists->count++].stance = few->at[i];
}

static void rank_by_paths(Finalists *finalists) {
    Finalist *at = finalists->at;
    for (int first = 0; first < finalists->count; first++) {
        Stance lightest = at[first].stance;
        for (int i = first + 1; i < finalists->count; i++) {
            bool fewer = at[i].paths > 0 && (at[i].paths < at[first].paths || at[first].paths == 0);
            if (!fewer || !is_as_good(&at[i].stance, &lightest, finalists->settings)) continue;
            Finalist better = at[i];
            for (int k = i; k > first; k--) at[k] = at[k - 1];
            at[first] = better;
        }
    }
}

// Gives the surface that will be printed, turned as asked and at about its final size.
static oc_status surface_to_search(const Task *task, const Mesh *model, const Transform *turn, const Settings *settings,
                                   Mesh *surface) {
    Vec3 size = box_size(moved_box(model->vertices, model->vertex_count, turn));
    double span = most(size.x, most(size.y, size.z));
    double scale = settings->height > 0 ? settings->height / most(size.z, span / 4) : settings->scale;
    Transform transform = onto_bed(model->vertices, model->vertex_count, transform_scaled(*turn, scale), settings);
    Mesh placed = mesh_moved(task->arena, model, &transform);
    Settings own = *settings;
    return choose_surface(task, &placed, &own, surface);
}

oc_status choose_orientation(const Task *task, const Mesh *model, const Settings *settings, Transform *turn,
                             Orientations *orientations) {
    Task trial = task_trial(task);
    Mesh surface;
    if (surface_to_search(&trial, model, turn, settings, &surface) != OC_OK)
        return FAIL(task, OC_ERROR_UNPRINTABLE, "%s", trial.journal->error);
    Stances all = search_stances(&trial, &surface, 1, settings), few = pick_few(trial.arena, &all, settings);
    Finalists finalists = {.surface = &surface, .settings = settings};
    choose_finalists(&all.at[0], &few, &finalists);
    task_parallel(&trial, finalists.count, count_paths, &finalists);
    rank_by_paths(&finalists);

    // Where nothing fits, the refusal should speak of the model as the user knows it.
    Transform asked = *turn;
    for (int i = 0; i < finalists.count && finalists.at[i].stance.room >= 1; i++) {
        const Finalist *finalist = &finalists.at[i];
        Transform whole = transform_then(&asked, &finalist->stance.turn);
        if (i == 0) *turn = whole;
        PUSH(task->arena, *orientations,
             (Orientation){{whole.m[2][0], whole.m[2][1], whole.m[2][2]},
                           turn_angles(&whole),
                           finalist->stance.support_mm3 * pow(finalist->growth, 3),
                           finalist->paths,
                           finalist->stance.feasible});
    }
    if (orientations->count && !orientations->at[0].feasible)
        task_warn(task, "no_orientation",
                  "No way up lets supports reach all the overhangs from the bed; this one comes nearest. Cut the model "
                  "with `onecoil split`.");
    arena_free(trial.arena);
    return OC_OK;
}
