// A part is proved by planning it in full, with supports.
#include "split/part.h"

#include "base/sets.h"
#include "geometry/turn.h"
#include "job.h"
#include "place/orient.h"
#include "shell/pieces.h"

#include <string.h>

static const double ON_PLANE_MM = 0.002; // nearer than this, a cut would leave slivers that an STL file cannot hold
static const double SURVEY_DETAIL = 0.5;
enum { VOTES = 200, WAYS_TRIED = 4 };

// Returns the half that has the nearest tile on this side of the plane.
static int nearest_half(const Tiling *tiling, const PlaneCut *cut, Vec3 p, bool is_above) {
    double nearest = INFINITY;
    int found = 0;
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < cut->halves[side].tiles.count; i++) {
            const Vec3 at = tiling->tiles.at[cut->halves[side].tiles.at[i]].at, step = vec_sub(at, p);
            if (vec_dot(step, step) < nearest && (height_above(cut->plane, at) > 0) == is_above)
                nearest = vec_dot(step, step), found = side;
        }
    return found;
}

// Each island of the divided mesh goes to the half that most of its surface is near.
static int *label_triangles(Arena *arena, const Mesh *mesh, const Tiling *tiling, const PlaneCut *cut) {
    const int count = mesh->triangle_count;
    int *islands = sets_new(arena, count), *labels = NEW(arena, int, count);
    bool *is_above = NEW(arena, bool, count);
    double *votes = NEW(arena, double, count), *uncounted = NEW(arena, double, count);
    for (int t = 0; t < count; t++) is_above[t] = height_above(cut->plane, triangle_centre(mesh, t)) > 0;
    for (int edge = 0; edge < 3 * count; edge++)
        if (mesh->across[edge] > edge && is_above[edge / 3] == is_above[mesh->across[edge] / 3])
            sets_join(islands, edge / 3, mesh->across[edge] / 3);
    const double area_each = mesh_area(mesh) / VOTES;
    for (int t = 0; t < count; t++) {
        const int island = sets_find(islands, t);
        uncounted[island] += vec_length(triangle_normal(mesh, t)) / 2;
        if (island != t && uncounted[island] < area_each) continue;
        const double weight = max(uncounted[island], 1e-12);
        votes[island] += nearest_half(tiling, cut, triangle_centre(mesh, t), is_above[t]) ? weight : -weight;
        uncounted[island] = 0;
    }
    for (int t = 0; t < count; t++) labels[t] = votes[sets_find(islands, t)] > 0;
    return labels;
}

bool cut_mesh(const Task *task, const Mesh *mesh, const Tiling *tiling, const PlaneCut *cut, Mesh halves[2]) {
    Arena *scratch = arena_child(task->arena);
    const Mesh divided = subdivide_at_plane(scratch, mesh, cut->plane, ON_PLANE_MM);
    const MeshPiece *pieces = mesh_separate(task->arena, &divided, label_triangles(scratch, &divided, tiling, cut), 2);
    halves[0] = pieces[0].mesh, halves[1] = pieces[1].mesh;
    arena_free(scratch);
    return halves[0].triangle_count && halves[1].triangle_count;
}

static oc_status prove_by_slicing(const Task *task, const Mesh *mesh, const Settings *settings, Proof *proof) {
    Plan *plan = NEW(task->arena, Plan, 1);
    TRY(plan_print(task, mesh, settings, plan));
    *proof = (Proof){.paths = plan->replay.paths,
                     .pauses = plan->supports.pauses,
                     .minutes = plan->estimate.minutes + plan->support_estimate.minutes,
                     .volume_mm3 = plan->estimate.volume_mm3,
                     .support_mm3 = plan->support_estimate.volume_mm3,
                     .blocked_mm = plan->supports.blocked_mm,
                     .hanging_mm = plan->supports.hanging_mm,
                     .lean_mm = plan->supports.lean_mm};
    for (const Notice *notice = plan->notices.at; notice < LIST_END(plan->notices); notice++)
        proof->may_sag |= notice->severity != SEVERITY_INFO && strcmp(notice->code, "support_blocked") == 0;
    for (int i = 0; i < plan->planned.moves.count; i++)
        proof->has_base |= plan->planned.moves.at[i].role == OC_ROLE_BASE;
    return OC_OK;
}

// A wall just past a cautious overhang limit is too steep for a support to get under. Every dome has such a band,
// however it is cut, so only the bead that hangs counts.
bool is_carried(const Proof *proof, const Settings *settings) {
    return proof->hanging_mm <= blocked_allowance(settings) || !proof->may_sag;
}

bool is_sound(const Proof *proof, const Settings *settings) {
    return proof->paths && is_carried(proof, settings) && proof->lean_mm <= settings->lean_limit;
}

static bool is_better(const Proof *proof, const Proof *other, const Settings *settings) {
    if (is_sound(proof, settings) != is_sound(other, settings)) return is_sound(proof, settings);
    return proof->may_sag != other->may_sag ? other->may_sag : proof->blocked_mm < other->blocked_mm;
}

static bool is_flawless(const Proof *proof, const Settings *settings) {
    return is_sound(proof, settings) && !proof->may_sag;
}

// A trial slice counts every spot, where a plan forgives a place that is mostly carried.
static bool is_promising(const Appraisal *appraisal, const Settings *settings) {
    return appraisal->stable && appraisal->blocked_mm2 <= 2 * blocked_allowance(settings) * settings->bead_width;
}

// Slices the part one way up, and keeps that way if it is the best so far.
static void try_way(const Task *task, const Settings *settings, const Transform *turn, SplitPart *part) {
    Task trial = task_trial(task);
    const Transform onto = onto_bed(part->mesh.vertices, part->mesh.vertex_count, *turn, settings);
    const Mesh placed = mesh_moved(trial.arena, &part->mesh, &onto);
    Proof proof;
    if (prove_by_slicing(&trial, &placed, settings, &proof) != OC_OK)
        task_set_error(task, "%s", trial.journal->error);
    else if (!part->proof.paths || is_better(&proof, &part->proof, settings))
        *part = (SplitPart){part->mesh, onto, proof, false};
    arena_free(trial.arena);
}

static Mesh wet_mesh(Arena *arena, const Mesh *mesh, const Settings *settings) {
    const Transform wet = transform_scaled(transform_identity(), wet_growth(settings));
    return mesh_moved(arena, mesh, &wet);
}

void stand_part(const Task *task, const Settings *settings, bool last_chance, SplitPart *part) {
    Task scratch = task_scratch(task);
    const Mesh wet = wet_mesh(scratch.arena, &part->mesh, settings);
    const Appraisals ways = best_orientations(&scratch, &wet, settings);
    for (int i = 0; i < ways.count && !is_flawless(&part->proof, settings); i++)
        if (ways.at[i].room >= 1 && (last_chance || is_promising(&ways.at[i], settings)))
            try_way(&scratch, settings, &ways.at[i].turn, part);
    arena_free(scratch.arena);
}

void stand_cut_part(const Task *task, const Settings *settings, const Tiling *tiling, const TileSet *set,
                    SplitPart *part) {
    Task scratch = task_scratch(task);
    const Mesh wet = wet_mesh(scratch.arena, &part->mesh, settings);
    const Survey survey = survey_mesh(&scratch, &wet, SURVEY_DETAIL, settings);
    const Keyed *ways = rank_ways_up(scratch.arena, tiling, set, settings);
    for (int i = 0, tried = 0; i < WAYS_UP && tried < WAYS_TRIED && !is_flawless(&part->proof, settings); i++) {
        if (ways[i].key > ways[0].key + 1) break;
        const Appraisal way = appraise_orientation(scratch.arena, &survey, way_up(ways[i].item), true, settings);
        if (way.room < 1 || !way.stable || way.lean_mm > 2 * settings->lean_limit) continue;
        try_way(&scratch, settings, &way.turn, part);
        tried++;
    }
    arena_free(scratch.arena);
}

void try_without_base(const Task *task, const Settings *settings, SplitPart *part) {
    Task trial = task_trial(task);
    Settings open = *settings;
    open.base_layers = 0;
    const Mesh placed = mesh_moved(trial.arena, &part->mesh, &part->onto);
    Proof proof;
    if (prove_by_slicing(&trial, &placed, &open, &proof) == OC_OK && is_sound(&proof, settings))
        part->proof = proof, part->omits_base = true;
    arena_free(trial.arena);
}
