// A part is kept once a real slice has shown that it prints. Any other is cut again.
#include "split/split.h"

#include "base/heap.h"
#include "geometry/turn.h"
#include "place/orient.h"
#include "printer/bed.h"
#include "shell/shell.h"
#include "split/planes.h"

#include <stdio.h>

static const double BLOCKED_WIDTHS = 6;  // of bead that may be left without support, as where a small tip closes
static const double SMALLEST_WIDTHS = 5; // a part with less surface than a square this size is not cut again
enum { MAX_PARTS = 64 };

typedef struct {
    Settings settings;        // for slicing a part as it lies
    char error[MESSAGE_SIZE]; // of the last slice that failed
} Splitter;

static bool is_carried(const Proof *proof, const Settings *settings) {
    return proof->blocked_mm <= BLOCKED_WIDTHS * settings->bead_width;
}

static bool is_sound(const Proof *proof, const Settings *settings) {
    return is_carried(proof, settings) && proof->lean_mm <= settings->lean_limit;
}

// Looks for the way up that slices with least left unsupported, and returns whether any slices. Unless this is the
// part's `last_chance`, it tries only those that are feasible and stable.
static bool stand_part(const Task *task, Splitter *splitter, bool last_chance, SplitPart *part) {
    const Settings *settings = &splitter->settings;
    Task scratch = task_scratch(task);
    Appraisals appraisals = best_orientations(&scratch, &part->mesh, settings);
    bool found = false;
    for (int i = 0; i < appraisals.count && !(found && is_sound(&part->proof, settings)); i++) {
        const Appraisal *appraisal = &appraisals.at[i];
        if (appraisal->room < 1 || !(last_chance || (is_feasible(appraisal, settings) && appraisal->stable))) continue;
        Task trial = task_trial(&scratch);
        Transform onto = onto_bed(part->mesh.vertices, part->mesh.vertex_count, appraisal->turn, settings);
        Mesh placed = mesh_moved(trial.arena, &part->mesh, &onto);
        Proof proof;
        if (prove_by_slicing(&trial, &placed, settings, &proof) != OC_OK) {
            (void)snprintf(splitter->error, sizeof splitter->error, "%s", trial.journal->error);
        } else if (!found || is_sound(&proof, settings) || proof.blocked_mm < part->proof.blocked_mm) {
            *part = (SplitPart){part->mesh, onto, proof};
            found = true;
        }
        arena_free(trial.arena);
    }
    arena_free(scratch.arena);
    return found;
}

static oc_status refuse_too_many(const Task *task) {
    return FAIL(task, OC_ERROR_UNPRINTABLE,
                "The model would need more than %d parts. Make it smaller with --scale or --height, or simpler.",
                MAX_PARTS);
}

static oc_status cut_until_printable(const Task *task, Splitter *splitter, const Mesh *whole, Split *split) {
    const Settings *settings = &splitter->settings;
    double whole_area = mesh_area(whole), done_area = 0;
    Meshes waiting = {0};
    PUSH(task->arena, waiting, *whole);
    while (waiting.count) {
        if (split->parts.count + waiting.count > MAX_PARTS) return refuse_too_many(task);
        task_stage(task, "splitting", done_area / whole_area);
        SplitPart part = {.mesh = waiting.at[--waiting.count]};
        double area = mesh_area(&part.mesh);
        bool small = area < square(SMALLEST_WIDTHS * settings->bead_width);
        bool stands = stand_part(task, splitter, small, &part);
        if (stands && (small || is_sound(&part.proof, settings))) {
            PUSH(task->arena, split->parts, part);
            done_area += area;
            continue;
        }
        Cut cut = small ? (Cut){0} : best_cut(task, &part.mesh, settings);
        if (cut.parts.count < 2)
            return FAIL(task, OC_ERROR_UNPRINTABLE,
                        "One part cannot be printed any way up, and is too small to cut again. Enlarge the model, or "
                        "remove its finest details. %s",
                        splitter->error);
        for (int i = 0; i < cut.parts.count; i++) PUSH(task->arena, waiting, cut.parts.at[i]);
    }
    return OC_OK;
}

static void sort_upward(Arena *arena, Split *split) {
    Keyed *order = NEW(arena, Keyed, split->parts.count);
    const SplitPart *parts = COPY(arena, SplitPart, split->parts.at, split->parts.count);
    for (int i = 0; i < split->parts.count; i++) order[i] = (Keyed){box_centre(mesh_box(&parts[i].mesh)).z, i};
    keyed_sort(order, split->parts.count);
    for (int i = 0; i < split->parts.count; i++) split->parts.at[i] = parts[order[i].item];
}

static oc_status assemble(const Task *task, const Mesh *model, const Settings *settings, Transform *assembly) {
    Transform turn = asked_turn(settings);
    double scale;
    TRY(asked_scale(task, model, &turn, settings, &scale));
    Settings about_origin = *settings;
    about_origin.bed_origin = ORIGIN_CENTRE;
    *assembly = onto_bed(model->vertices, model->vertex_count, transform_scaled(turn, scale), &about_origin);
    double span = vec_length(box_size(moved_box(model->vertices, model->vertex_count, assembly)));
    return span > MAX_PARTS * vec_length(bed_size(settings)) / 8 ? refuse_too_many(task) : OC_OK;
}

oc_status split_model(const Task *task, const Mesh *model, const Settings *settings, Split *split) {
    TRY(settings_check(task, settings));
    *split = (Split){0};
    TRY(assemble(task, model, settings, &split->assembly));
    Mesh placed = mesh_moved(task->arena, model, &split->assembly);
    placed.corners = COPY(task->arena, int, model->corners, 3 * model->triangle_count);
    placed.across = COPY(task->arena, int, model->across, 3 * model->triangle_count);

    Splitter splitter = {.settings = *settings};
    Settings *own = &splitter.settings;
    own->up = UP_Z;
    own->scale = 1;
    own->height = own->rotate_x = own->rotate_y = own->rotate_z = 0;
    own->supports = true;
    Shell whole;
    TRY(read_sheets(task, &placed, own, &whole));
    own->base_layers = whole.base_layers;
    TRY(cut_until_printable(task, &splitter, &whole.surface, split));
    sort_upward(task->arena, split);
    split->seams = find_seams(task, split->parts.at, split->parts.count);
    for (int i = 0; i < split->parts.count; i++)
        if (!is_carried(&split->parts.at[i].proof, settings))
            task_warn(
                task, "support_blocked",
                "Part %d is too small to cut again, and no support reaches %.0f mm of its bead. Enlarge the model.",
                i + 1, split->parts.at[i].proof.blocked_mm);
    split->notices = task->journal->notices;
    task_stage(task, "done", 1);
    return OC_OK;
}
