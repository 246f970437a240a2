// Chooses the layers: tries the schemes that the rims suggest, counts the paths of each, and keeps the best.
// After Zhong, Xu, Zhao and Lu (2023), with closed forms in place of their volumetric optimiser.
#include "curve/curve.h"

#include "base/together.h"
#include "curve/count.h"
#include "curve/ease.h"
#include "curve/sample_field.h"
#include "curve/schemes.h"

#include <limits.h>

enum { MAX_ORDERS = 24, MIN_TRIALS = 3 };

static const double FULL_WORK = 2.5e5;                  // triangles and bead points of trials that gain nothing
static const double VERTEX_WORK = 20;                   // the same, for each vertex that refining adds
static const double PAIR_WORK = 0.003;                  // and for each pair of samples that deciding compares
static const double TRIAL_EFFORT = 0.05;                // of the planner's own search
static const double CLEAR_WIN = 0.75;                   // of the paths of flat layers
static const double SMOOTH = 1, SHORT = 0.4, SHARP = 0; // fades
static const double LIGHT_EASING = 0.2;                 // of rim_easing
static const double UNSEEN_MM = 0.005;                  // rounds to nothing in a message

typedef struct {
    Scheme scheme;
    double fade;
    Arena *arena; // holds the field; NULL for flat layers
    LayerField field;
    Count count;
    int closed_rims; // on walls that are steep enough to show stair steps
    double rim_moved_mm;
    Vec3 moved_at;
} Candidate;

typedef struct {
    Scheme scheme;
    Arena *arena;
    bool holds;
    RimLevels levels;
    double pairs; // of samples that were compared
} Solution;

typedef struct {
    const Task *task;
    const Settings *settings;
    Arena *arena; // scratch
    Outline outline;
    Decider decider;
    Candidate flat, best;
    double effort, work_left;
    int trials;
    Solution solved; // the last, which serves the same scheme with another fade
    Schemes schemes;
    Scheme flat_floors; // level_floors of flat layers, if that is known
} FieldSearch;

static void measure_easing(const Outline *outline, const RimLevels *levels, Candidate *candidate) {
    for (int i = 0; i < outline->samples.count; i++) {
        double moved = fabs(levels->height[i] - outline->samples.at[i].at.z);
        if (moved > candidate->rim_moved_mm)
            candidate->rim_moved_mm = moved, candidate->moved_at = outline->samples.at[i].at;
    }
}

static const Solution *solve_scheme(FieldSearch *search, Scheme scheme) {
    Solution *solved = &search->solved;
    if (solved->arena && solved->scheme.at == scheme.at && solved->scheme.count == scheme.count) return solved;
    arena_free(solved->arena);
    *solved = (Solution){.scheme = scheme, .arena = arena_child(search->arena), .pairs = -search->decider.work};
    double spread = search->settings->curve_thickening / 100;
    solved->holds = solve_levels(&search->decider, solved->arena, &scheme, spread, &solved->levels);
    solved->pairs += search->decider.work;
    return solved;
}

// Its scheme must be the last that was solved, and must hold.
static void count_candidate(const Task *task, const FieldSearch *search, Candidate *candidate) {
    const Limits *limits = &search->decider.limits;
    const RimLevels *levels = &search->solved.levels;
    Arena *scratch = arena_child(task->arena);
    Task own = task_scratch(task);
    Extension extension = extend_levels(scratch, &search->outline, limits, levels, candidate->fade);
    Mesh eased = ease_surface(&own, &search->outline, limits, levels);
    measure_easing(&search->outline, levels, candidate);
    candidate->arena = own.arena;
    candidate->field = sample_field(&own, &eased, search->outline.is_held, &extension);
    candidate->field.shell = search->flat.field.shell;
    arena_free(scratch);
    for (int i = 0; i < candidate->scheme.count; i++) {
        const Loop *loop = bend_closes(&search->outline, candidate->scheme.at[i]);
        candidate->closed_rims += loop && fabs(loop->fall) > sin(atan(limits->slope));
    }
    candidate->count =
        count_field(task, &search->outline, &candidate->field, search->settings, TRIAL_EFFORT * search->effort);
}

// Of two that need as many paths, the one with more closed rims wins, then the one with fewer bends, then the
// smoother.
static bool is_better(const Candidate *a, const Candidate *b) {
    if (a->count.paths != b->count.paths) return a->count.paths < b->count.paths;
    if (a->count.paths == INT_MAX) return !a->arena;
    if (a->closed_rims != b->closed_rims) return a->closed_rims > b->closed_rims;
    if (a->scheme.count != b->scheme.count) return a->scheme.count < b->scheme.count;
    return a->fade >= b->fade;
}

static void free_candidate(const Candidate *candidate) {
    arena_free(candidate->count.arena);
    arena_free(candidate->arena);
}

static void keep_better(FieldSearch *search, const Candidate *candidate) {
    bool better = is_better(candidate, &search->best);
    const Candidate *loser = better ? &search->best : candidate;
    if (loser->arena) free_candidate(loser); // flat layers are kept for a rematch
    if (better) search->best = *candidate;
}

static bool may_try(const FieldSearch *search) { return search->trials < MIN_TRIALS || search->work_left > 0; }

// Returns the candidate's paths. A trial that saves a path costs no work.
static int judge_candidate(FieldSearch *search, Candidate candidate) {
    if (is_better(&candidate, &search->best) &&
        has_layer_in_its_own_way(search->task, &candidate.count.order.elements, search->settings))
        candidate.count.paths = INT_MAX;
    search->trials++;
    int new_vertices = candidate.field.mesh.vertex_count - search->outline.mesh.vertex_count;
    if (candidate.count.paths >= search->best.count.paths)
        search->work_left -= candidate.count.work + VERTEX_WORK * new_vertices + PAIR_WORK * search->solved.pairs;
    keep_better(search, &candidate);
    return candidate.count.paths;
}

// Returns the scheme's paths, or INT_MAX if it was not counted.
static int try_scheme(FieldSearch *search, Scheme scheme, double fade) {
    if (!scheme.count || !may_try(search) || !solve_scheme(search, scheme)->holds) return INT_MAX;
    Candidate candidate = {.scheme = scheme, .fade = fade};
    count_candidate(search->task, search, &candidate);
    return judge_candidate(search, candidate);
}

static oc_status count_flat(const Task *task, void *data) {
    FieldSearch *search = data;
    search->flat.count =
        count_field(task, &search->outline, &search->flat.field, search->settings, TRIAL_EFFORT * search->effort);
    return OC_OK;
}

// The plan's own search may find fewer paths than a trial's. So where flat layers lose narrowly, they get that search.
static bool is_flat_close(const FieldSearch *search) {
    int paths = search->best.count.paths;
    return paths > search->flat.count.unhampered && paths > CLEAR_WIN * search->flat.count.paths;
}

static void rematch_flat(FieldSearch *search) {
    if (!search->best.arena || !is_flat_close(search)) return;
    recount(search->task, &search->flat.count, search->effort);
    if (search->flat.count.paths <= search->best.count.paths)
        recount(search->task, &search->best.count, search->effort);
    keep_better(search, &search->flat);
}

// That search takes one thread, so it is made while other schemes are tried, unless flat layers have lost already.
static oc_status prepare_rematch(const Task *task, void *data) {
    FieldSearch *search = data;
    prepare_recount(task, &search->flat.count, search->effort);
    return OC_OK;
}

// Whether the nozzle's reach costs paths, beyond those that the layers' peaks and forks need.
static bool is_hampered(const FieldSearch *search) { return search->best.count.paths > search->best.count.unhampered; }

// Whether there are more peaks than the rims account for. Bending makes some where the surface is flatter than a layer.
static bool has_other_peaks(const FieldSearch *search) {
    const Candidate *best = &search->best;
    int level_rims = search->outline.rim_count - search->outline.loops.count;
    return best->count.summits >
           scheme_peaks(&search->outline, search->arena, &best->scheme) + best->closed_rims + level_rims;
}

static Scheme scheme_with(Arena *arena, Scheme scheme, Bend bend) {
    Scheme longer = {scheme.at, scheme.count, 0};
    PUSH(arena, longer, bend);
    return longer;
}

static Scheme scheme_without(Arena *arena, Scheme scheme, int left_out) {
    Scheme rest = {0};
    for (int i = 0; i < scheme.count; i++)
        if (i != left_out) PUSH(arena, rest, scheme.at[i]);
    return rest;
}

// Takes back each bend from `first` on that the count does not need.
static void prune(FieldSearch *search, int first) {
    for (int i = search->best.scheme.count - 1; i >= first && search->work_left > 0; i--)
        try_scheme(search, scheme_without(search->arena, search->best.scheme, i), search->best.fade);
}

typedef struct {
    const FieldSearch *search;
    Candidate wide, sharp;
} TwoFades;

static oc_status count_wide(const Task *task, void *data) {
    TwoFades *fades = data;
    count_candidate(task, fades->search, &fades->wide);
    return OC_OK;
}

static oc_status count_sharp(const Task *task, void *data) {
    TwoFades *fades = data;
    count_candidate(task, fades->search, &fades->sharp);
    return OC_OK;
}

// Tries the floors with the best fade so far and, if that saves no path, with a sharp one: a wide fade may tilt the
// arms' own layers, and so lose what the floor gained. Sets the paths of each, or INT_MAX.
static void try_two_fades(FieldSearch *search, Scheme floors, int *wide, int *sharp) {
    int before = search->best.count.paths;
    TwoFades fades = {search, {.scheme = floors, .fade = search->best.fade}, {.scheme = floors, .fade = SHARP}};
    // On layers that are bent already it mostly comes to the second, so both are counted at once. The outcome is the
    // same.
    if (search->task->threads > 1 && search->best.arena && may_try(search) && solve_scheme(search, floors)->holds) {
        (void)task_together(search->task, count_wide, count_sharp, &fades);
        *wide = judge_candidate(search, fades.wide);
        bool is_needed = *wide >= before && may_try(search);
        *sharp = is_needed ? judge_candidate(search, fades.sharp) : INT_MAX;
        if (!is_needed) free_candidate(&fades.sharp);
    } else {
        *wide = try_scheme(search, floors, fades.wide.fade);
        *sharp = *wide >= before ? try_scheme(search, floors, SHARP) : INT_MAX;
    }
}

// A level floor often helps only together with others, so all are tried at once before they are tried one by one.
static oc_status try_floors(const Task *task, void *data) {
    (void)task;
    FieldSearch *search = data;
    Candidate start = search->best;
    Scheme floors = !start.scheme.count && search->flat_floors.count
                        ? search->flat_floors
                        : level_floors(&search->decider, search->arena, &start.scheme, 1);
    if (floors.count == start.scheme.count) return OC_OK;
    int paths, sharp_paths;
    try_two_fades(search, floors, &paths, &sharp_paths);
    if (sharp_paths < start.count.paths) try_scheme(search, floors, SHORT);
    if (search->best.count.paths < start.count.paths) {
        Scheme light = level_floors(&search->decider, search->arena, &start.scheme, LIGHT_EASING);
        if (light.count > start.scheme.count) try_scheme(search, light, search->best.fade);
        prune(search, start.scheme.count);
    } else if (paths > start.count.paths) {
        for (int i = start.scheme.count; i < floors.count && may_try(search); i++)
            try_scheme(search, scheme_with(search->arena, search->best.scheme, floors.at[i]), start.fade);
    }
    return OC_OK;
}

// The first scheme has been tried. It falls short if bending made new peaks, or got in the nozzle's way.
static void try_other_schemes(FieldSearch *search, const Schemes *schemes) {
    try_scheme(search, schemes->at[0], SHARP);
    for (int i = 1; i < schemes->count; i++) try_scheme(search, schemes->at[i], SMOOTH);
    if (search->best.arena) {
        prune(search, 0);
        return;
    }
    for (int i = 0; i < schemes->at[0].count && schemes->at[0].count > 1 && may_try(search); i++)
        try_scheme(search, scheme_with(search->arena, search->best.scheme, schemes->at[0].at[i]), SMOOTH);
}

static oc_status try_first_scheme(const Task *task, void *data) {
    (void)task;
    FieldSearch *search = data;
    try_scheme(search, search->schemes.at[0], SMOOTH);
    return OC_OK;
}

static bool is_unbeatable(const Candidate *candidate) { return candidate->count.paths == 1 && candidate->closed_rims; }

// A scheme that leaves no peak may well be unbeatable. Beside any other, flat layers are counted at once.
static void try_first_and_flat(FieldSearch *search) {
    const Schemes *schemes = &search->schemes;
    if (schemes->count && scheme_peaks(&search->outline, search->arena, &schemes->at[0]) > 0) {
        (void)task_together(search->task, try_first_scheme, count_flat, search);
    } else {
        if (schemes->count) try_first_scheme(search->task, search);
        if (!is_unbeatable(&search->best)) count_flat(search->task, search);
    }
}

static void search_schemes(FieldSearch *search) {
    const Scheme none = {0};
    const Schemes *schemes = &search->schemes;
    search->schemes = propose_schemes(&search->decider, search->arena, MAX_ORDERS);
    if (!schemes->count) {
        if (scheme_peaks(&search->outline, search->arena, &none) < 2) return;
        search->flat_floors = level_floors(&search->decider, search->arena, &none, 1);
        if (!search->flat_floors.count) return;
    }
    try_first_and_flat(search);
    if (is_unbeatable(&search->best)) return;
    keep_better(search, &search->flat);
    if (schemes->count && (!search->best.arena || has_other_peaks(search))) try_other_schemes(search, schemes);
    if (is_hampered(search) && may_try(search)) {
        if (search->task->threads > 1 && is_flat_close(search))
            (void)task_together(search->task, try_floors, prepare_rematch, search);
        else
            try_floors(search->task, search);
    }
    rematch_flat(search);
}

static void tell_of_easing(const Task *task, const Candidate *chosen) {
    if (chosen->rim_moved_mm < UNSEEN_MM) return;
    task_notice(task, SEVERITY_INFO, "rim_moved", "A rim is moved by up to %.2f mm, so that a layer can follow it.",
                chosen->rim_moved_mm);
    task_remedy(task, "Keep rims as drawn", "rim_easing=0");
    task_place(task, chosen->moved_at.x, chosen->moved_at.y, chosen->moved_at.z);
}

static Candidate best_candidate(const Task *task, const Shell *shell, const Settings *settings) {
    Candidate flat = {.fade = SMOOTH, .field = flat_layers(task, shell, settings), .count.paths = INT_MAX};
    if (!settings->curved_layers) return flat;
    Limits limits = curve_limits(settings, shell->base_layers);
    Task outlining = task_scratch(task);
    FieldSearch search = {task,
                          settings,
                          arena_child(task->arena),
                          find_outline(&outlining, &shell->surface, &limits),
                          .flat = flat,
                          .best = flat,
                          .effort = settings->search_effort / 100.0};
    if (search.outline.loops.count) {
        search.decider = decider_new(search.arena, &search.outline, &limits);
        search.work_left = FULL_WORK * search.effort;
        search_schemes(&search);
    }
    arena_free(search.arena);
    arena_free(search.best.arena ? search.flat.count.arena
                                 : outlining.arena); // a curved field may share the outline's mesh
    return search.best;
}

oc_status choose_layers(const Task *task, const Shell *shell, const Settings *settings, Layering *layering) {
    Candidate best = best_candidate(task, shell, settings);
    *layering = (Layering){.field = best.field, .rim_moved_mm = best.rim_moved_mm};
    tell_of_easing(task, &best);
    task_stage(task, "ordering", 0.45);
    double effort = settings->search_effort / 100.0;
    if (!best.count.arena) return order_field(task, &layering->field, settings, effort, &layering->order);
    recount(task, &best.count, effort);
    layering->order = best.count.order;
    for (int i = 0; i < best.count.notices.count; i++) task_pass_on(task, &best.count.notices.at[i]);
    return OC_OK;
}
