// Hundreds of ways up are appraised on a survey, and the best are nudged to better ones. Only the last few are sliced,
// to measure them and count their paths.
#include "place/orient.h"

#include "geometry/turn.h"
#include "place/rests.h"
#include "place/trial_slice.h"
#include "shell/shell.h"

#include <assert.h>

static const double ALIKE_DEGREES = 20;
static const double TILT_DEGREES = 15; // a lesser turn from a foot is a tilt, not another way up
static const double FOOT_SHARE =
    0.4; // of the surface's square root: the first layer of a foot a sixth as wide as its pot
static const double SLIGHT_SHARE = 0.03;      // of the surface: overhang for which no pot is turned off its foot
static const double AS_GOOD = 1.05;           // times the support
static const double BLOCKED_HEIGHT_MM = 1500; // of support, that blocked surface counts as needing
static const double LEAN_SHARE = 0.1;         // of the surface, that counts as needing a support as tall as the lean
static const double UNTURNED_CONTACT = 2;     // times the first layer's length, that is worth turning the model for
static const double PATH_APPEAL = 100;        // more than any other difference in appeal
static const double NEGLIGIBLE_LAYERS = 10;   // of a pillar one bead wide
enum { SPHERE_DIRECTIONS = 500, BEST_FEW = 4, NUDGES = 6, NUDGE_ROUNDS = 3 };

typedef struct {
    const Survey *survey;
    const Settings *settings;
    const Vec3 *ups;
    Appraisal *appraisals;
} AppraisalRound;

static void appraise_one(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker;
    const AppraisalRound *all = data;
    all->appraisals[index] = appraise_orientation(scratch, all->survey, all->ups[index], false, all->settings);
}

static void appraise_all(const Task *task, const Survey *survey, const Points *ups, const Settings *settings,
                         Appraisals *appraisals) {
    RESERVE(task->arena, *appraisals, appraisals->count + ups->count);
    task_parallel(task, ups->count, appraise_one,
                  &(AppraisalRound){survey, settings, ups->at, appraisals->at + appraisals->count});
    appraisals->count += ups->count;
}

// 0 is best.
static int grade(const Appraisal *appraisal, const Settings *settings) {
    return appraisal->room == 0
               ? 8
               : 4 * (appraisal->room < 1) + 2 * !appraisal->stable + !is_feasible(appraisal, settings);
}

// The support's volume, with surface that is blocked and a lean past the limit counted as more of it.
static double burden(const Appraisal *appraisal, const Settings *settings) {
    return appraisal->support_mm3 + appraisal->blocked_mm2 * BLOCKED_HEIGHT_MM +
           LEAN_SHARE * max(0, appraisal->lean_mm - settings->lean_limit) * appraisal->area_mm2;
}

static bool is_as_good(const Appraisal *appraisal, const Appraisal *best, const Settings *settings) {
    double negligible = square(settings->bead_width) * NEGLIGIBLE_LAYERS * settings->layer_height;
    return grade(appraisal, settings) <= grade(best, settings) &&
           burden(appraisal, settings) <= AS_GOOD * burden(best, settings) + negligible;
}

// Decides between equals: fewer paths, then a longer first layer and less turning.
static double appeal(const Appraisal *appraisal, const Settings *settings) {
    double contact = (appraisal->contact_mm + settings->bead_width) * (appraisal->up.z == 1 ? UNTURNED_CONTACT : 1);
    return log(contact) + appraisal->up.z - PATH_APPEAL * appraisal->paths;
}

// Returns the best that is not yet `out`, or -1.
static int pick_best(const Appraisals *all, const bool *out, const Settings *settings) {
    int lightest = -1;
    for (int i = 0; i < all->count; i++) {
        if (out[i]) continue;
        int worse = lightest < 0 ? -1 : grade(&all->at[i], settings) - grade(&all->at[lightest], settings);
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

// A lean only adds to the burden, so it is estimated just for those that would win without it.
static Appraisals pick_few(Arena *arena, const Survey *survey, Appraisals *all, const Settings *settings) {
    Appraisals few = {0};
    bool *out = NEW(arena, bool, all->count);
    for (int best; few.count < BEST_FEW && (best = pick_best(all, out, settings)) >= 0;) {
        if (!all->at[best].has_lean) {
            Arena *scratch = arena_child(arena);
            all->at[best] = appraise_orientation(scratch, survey, all->at[best].up, true, settings);
            arena_free(scratch);
            continue;
        }
        PUSH(arena, few, all->at[best]);
        for (int i = 0; i < all->count; i++)
            out[i] |= vec_dot(all->at[i].up, all->at[best].up) > cos(radians(ALIKE_DEGREES));
    }
    return few;
}

static Points nudged(Arena *arena, const Appraisals *few, double angle) {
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

static bool stands_on_a_foot(const Appraisal *appraisal, const Settings *settings) {
    return appraisal->room >= 1 && appraisal->stable && sticks_to_bed(appraisal, settings) &&
           appraisal->contact_mm >= FOOT_SHARE * sqrt(appraisal->area_mm2);
}

// A small tilt may save a little support, but it trades a flat foot for a wedge of support under all of it. So no way
// up is kept that is near a firm rest, and has a shorter first layer.
static void drop_tilts(Appraisals *all, int rests, const Settings *settings) {
    int kept = rests;
    for (int i = 1; i < all->count; i++) {
        Appraisal *tilted = &all->at[i];
        bool is_tilt = false;
        for (int k = 0; k < rests && !is_tilt; k++) {
            const Appraisal *rest = &all->at[k];
            is_tilt = k != i && stands_on_a_foot(rest, settings) &&
                      vec_dot(rest->up, tilted->up) > cos(radians(TILT_DEGREES)) &&
                      tilted->contact_mm < (k < i ? AS_GOOD : 1 / AS_GOOD) * rest->contact_mm;
        }
        if (i < rests && is_tilt) tilted->room = 0;
        if (i >= rests && !is_tilt) all->at[kept++] = *tilted;
    }
    all->count = kept;
}

// The first of those returned is the mesh as it stands.
static Appraisals search_orientations(const Task *task, const Mesh *mesh, const Survey *survey,
                                      const Settings *settings) {
    Points ups = resting_ups(task, mesh, survey);
    const int rests = ups.count, directions = SPHERE_DIRECTIONS;
    for (int d = 0; d < directions; d++) PUSH(task->arena, ups, sphere_direction(d, directions));
    Appraisals all = {0};
    appraise_all(task, survey, &ups, settings, &all);
    drop_tilts(&all, rests, settings);
    for (int round = 0; round < NUDGE_ROUNDS; round++) {
        Appraisals few = pick_few(task->arena, survey, &all, settings);
        ups = nudged(task->arena, &few, sqrt(4 * PI / directions) / (2 << round));
        appraise_all(task, survey, &ups, settings, &all);
        drop_tilts(&all, rests, settings);
    }
    return all;
}

typedef struct {
    const Mesh *mesh;
    const Settings *settings;
    Appraisals appraisals;
} Finalists;

static void add_finalist(Arena *arena, Finalists *finalists, const Appraisal *appraisal) {
    for (int i = 0; i < finalists->appraisals.count; i++)
        if (vec_distance(finalists->appraisals.at[i].up, appraisal->up) < 1e-4) return;
    PUSH(arena, finalists->appraisals, *appraisal);
}

static void slice_for_trial_one(const Task *worker, Arena *scratch, int index, void *data) {
    const Finalists *finalists = data;
    Appraisal *appraisal = &finalists->appraisals.at[index];
    appraisal->has_lean = true;
    if (appraisal->room < 1) return;
    trial_slice(&(Task){scratch, 1, worker->journal}, finalists->mesh, finalists->settings, appraisal);
    if (appraisal->paths == 0) appraisal->room = 0;
}

// Whoever drew a pot on its foot meant it to be printed so, with its small overhangs.
static bool is_on_own_foot(const Appraisal *appraisal, const Settings *settings) {
    return appraisal->up.z == 1 && stands_on_a_foot(appraisal, settings) &&
           appraisal->lean_mm <= settings->lean_limit &&
           appraisal->overhang_mm2 <= SLIGHT_SHARE * appraisal->area_mm2 * square(appraisal->growth);
}

static void prefer_own_foot(Arena *arena, const Appraisal *drawn, Appraisals *few, const Settings *settings) {
    if (!is_on_own_foot(drawn, settings)) return;
    Appraisals ranked = {0};
    PUSH(arena, ranked, *drawn);
    for (int i = 0; i < few->count && ranked.count < BEST_FEW; i++)
        if (vec_dot(few->at[i].up, drawn->up) <= cos(radians(ALIKE_DEGREES))) PUSH(arena, ranked, few->at[i]);
    *few = ranked;
}

// A survey mistakes fine detail for overhang. So the mesh as it stands and on its firmest foot always get to the final.
Appraisals best_orientations(const Task *task, const Mesh *mesh, const Settings *settings) {
    Task scratch = task_scratch(task);
    Survey survey = survey_mesh(&scratch, mesh, 1, settings);
    Appraisals all = search_orientations(&scratch, mesh, &survey, settings);
    Appraisals few = pick_few(scratch.arena, &survey, &all, settings);
    Finalists finalists = {mesh, settings, {0}};
    const Appraisal *firmest = &all.at[0];
    for (int i = 0; i < all.count; i++)
        if (all.at[i].room >= 1 && all.at[i].contact_mm > AS_GOOD * firmest->contact_mm) firmest = &all.at[i];
    RESERVE(scratch.arena, finalists.appraisals, BEST_FEW);
    if (all.at[0].stable) add_finalist(scratch.arena, &finalists, &all.at[0]);
    if (firmest->stable) add_finalist(scratch.arena, &finalists, firmest);
    for (int i = 0; i < few.count && (finalists.appraisals.count < BEST_FEW || i < BEST_FEW - 1); i++)
        add_finalist(scratch.arena, &finalists, &few.at[i]);
    task_parallel(&scratch, finalists.appraisals.count, slice_for_trial_one, &finalists);
    few = pick_few(task->arena, &survey, &finalists.appraisals, settings);
    assert(finalists.appraisals.at && finalists.appraisals.count > 0);
    prefer_own_foot(task->arena, &finalists.appraisals.at[0], &few, settings);
    arena_free(scratch.arena);
    return few;
}

// Gives the surface that will be printed, turned as asked and at about its final size.
static oc_status surface_to_search(const Task *task, const Mesh *model, const Transform *turn, const Settings *settings,
                                   Mesh *surface) {
    Vec3 size = box_size(moved_box(model->vertices, model->vertex_count, turn));
    double span = max(size.x, max(size.y, size.z));
    double scale = settings->height > 0 ? settings->height / max(size.z, span / 4) : settings->scale;
    Transform transform = transform_scaled(*turn, scale * wet_growth(settings));
    transform = onto_bed(model->vertices, model->vertex_count, transform, settings);
    Mesh placed = mesh_moved(task->arena, model, &transform);
    Shell shell;
    TRY(read_sheets(task, &placed, settings, &shell));
    *surface = shell.surface;
    return OC_OK;
}

oc_status choose_orientation(const Task *task, const Mesh *model, const Settings *settings, Transform *turn,
                             Orientations *orientations) {
    Task trial = task_trial(task);
    Mesh surface;
    if (surface_to_search(&trial, model, turn, settings, &surface) != OC_OK)
        return FAIL(task, OC_ERROR_UNPRINTABLE, "%s", trial.journal->error);
    Appraisals best = best_orientations(&trial, &surface, settings);

    // Where nothing fits, the turn stays, so that the refusal speaks of the model as the user knows it.
    Transform asked = *turn;
    for (int i = 0; i < best.count && best.at[i].room >= 1; i++) {
        const Appraisal *appraisal = &best.at[i];
        Transform whole = transform_then(&asked, &appraisal->turn);
        if (i == 0) *turn = whole;
        PUSH(task->arena, *orientations,
             (Orientation){{whole.m[2][0], whole.m[2][1], whole.m[2][2]},
                           turn_angles(&whole),
                           appraisal->support_mm3 * pow(appraisal->growth, 3),
                           appraisal->paths,
                           is_feasible(appraisal, settings)});
    }
    if (best.count && !is_feasible(&best.at[0], settings) && !is_on_own_foot(&best.at[0], settings)) {
        task_warn(task, "no_orientation",
                  "No way up lets supports reach all the overhangs from the bed; this one comes nearest. Cut the model "
                  "with `onecoil split`.");
        if (!settings->supports || !settings->partial_supports)
            task_remedy(task, "Support what can be reached", "supports=true partial_supports=true");
    }
    arena_free(trial.arena);
    return OC_OK;
}
