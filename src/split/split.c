// A part is kept once a real slice has shown that it prints. Any other is cut again.
#include "split/split.h"

#include "base/heap.h"
#include "geometry/turn.h"
#include "place/place.h"
#include "printer/bed.h"
#include "shell/shell.h"
#include "split/part.h"
#include "split/search.h"

static const double SMALLEST_WIDTHS = 5; // a part with less surface than a square this size is not cut again
static const double WALL_SHARE = 0.6;    // of the model's surface: with less left, a wall became its middle
enum { MAX_PARTS = 64 };

static oc_status refuse_too_many(const Task *task) {
    return FAIL(task, OC_ERROR_UNPRINTABLE,
                "The model would need more than %d parts. Make it smaller with --scale or --height, or simpler.",
                MAX_PARTS);
}

static oc_status cut_until_printable(const Task *task, const Settings *settings, const Mesh *whole, Split *split) {
    const double whole_area = mesh_area(whole);
    Meshes waiting = {0};
    PUSH(task->arena, waiting, *whole);
    while (waiting.count) {
        if (split->parts.count + waiting.count > MAX_PARTS) return refuse_too_many(task);
        double done_area = 0;
        for (int i = 0; i < split->parts.count; i++) done_area += mesh_area(&split->parts.at[i].mesh);
        task_stage(task, "splitting", done_area / whole_area);
        const Task trial = task_trial(task);
        SplitPart part = {.mesh = waiting.at[--waiting.count]};
        const bool small = mesh_area(&part.mesh) < square(SMALLEST_WIDTHS * settings->bead_width);
        stand_part(&trial, settings, small, &part);
        if (is_sound(&part.proof, settings) || (small && part.proof.paths))
            PUSH(task->arena, split->parts, part);
        else if (small || !cut_into_parts(task, &part.mesh, settings, split, &waiting))
            return FAIL(task, OC_ERROR_UNPRINTABLE,
                        "One part cannot be printed any way up, and is too small to cut again. Enlarge the model, or "
                        "remove its finest details. %s",
                        trial.journal->error);
    }
    return split->parts.count > MAX_PARTS ? refuse_too_many(task) : OC_OK;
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

static bool stands_on_a_seam(const Split *split, int number, const Settings *settings) {
    for (const Seam *seam = split->seams.at; seam < LIST_END(split->seams); seam++)
        if ((seam->a == number || seam->b == number) && transform_point(&split->parts.at[number].onto, seam->centre).z <
                                                            settings->base_layers * settings->layer_height)
            return true;
    return false;
}

static void advise_on_part(const Task *task, const Split *split, int number, const Settings *settings) {
    const SplitPart *part = &split->parts.at[number];
    const Vec3 middle = box_centre(mesh_box(&part->mesh));
    const Vec3 size = box_size(moved_box(part->mesh.vertices, part->mesh.vertex_count, &part->onto));
    const double thinnest = min(size.x, min(size.y, size.z));
    if (!is_carried(&part->proof, settings)) {
        task_warn(task, "support_blocked",
                  "Part %d is too small to cut again, and no support reaches %.0f mm of its bead. Enlarge the model.",
                  number + 1, part->proof.blocked_mm);
        task_place(task, middle.x, middle.y, middle.z);
    } else if (part->proof.may_sag) {
        task_notice(task, SEVERITY_INFO, "steep_overhang",
                    "In part %d, %.0f mm of bead leans a little past overhang_limit where no support fits, and another "
                    "cut would not help. Thinner layers would.",
                    number + 1, part->proof.blocked_mm);
        task_place(task, middle.x, middle.y, middle.z);
    }
    if (split->parts.count > 1 && thinnest < settings->thinnest_part) {
        task_warn(task, "thin_part", "Part %d is only %.0f mm across, and will be hard to handle. Enlarge the model.",
                  number + 1, thinnest);
        task_place(task, middle.x, middle.y, middle.z);
    }
}

oc_status split_model(const Task *task, const Mesh *model, const Settings *settings, Split *split) {
    TRY(settings_check(task, settings));
    *split = (Split){0};
    TRY(assemble(task, model, settings, &split->assembly));
    Mesh placed = mesh_moved(task->arena, model, &split->assembly);
    placed.corners = COPY(task->arena, int, model->corners, 3 * model->triangle_count);
    placed.across = COPY(task->arena, int, model->across, 3 * model->triangle_count);

    Settings *own = COPY(task->arena, Settings, settings, 1); // for slicing a part as it lies
    own->up = UP_Z;
    own->scale = 1;
    own->height = own->rotate_x = own->rotate_y = own->rotate_z = 0;
    own->supports = true;
    // These belong to one print. No part need reach their heights, and a refill says nothing of its shape.
    own->pause_at = own->by_height = "";
    own->resume_at = own->cartridge_ml = own->cartridge_left = own->resume_part = 0;
    Shell whole;
    TRY(read_sheets(task, &placed, own, &whole));
    own->base_layers = whole.base_layers;
    TRY(cut_until_printable(task, own, &whole.surface, split));
    sort_upward(task->arena, split);
    split->seams = find_seams(task, split->parts.at, split->parts.count);
    if (mesh_area(&whole.surface) < WALL_SHARE * mesh_area(&placed))
        task_notice(task, SEVERITY_INFO, "split_as_surface",
                    "The parts are the surface that the wall follows, without its drawn thickness. To print it thicker "
                    "than one bead, slice them with wall_beads.");
    for (int i = 0; i < split->parts.count; i++) {
        SplitPart *part = &split->parts.at[i];
        if (part->proof.has_base && stands_on_a_seam(split, i, own)) try_without_base(task, own, part);
        advise_on_part(task, split, i, own);
    }
    split->notices = task->journal->notices;
    task_stage(task, "done", 1);
    return OC_OK;
}
