// The steps that finish the beads, in order. Surfaces, with the skins of plain bodies, are sliced into lines; walls and
// joined bodies are sliced into regions.
#include "beads/beads.h"

#include "beads/fill/fill.h"
#include "beads/foot.h"
#include "beads/height_widths.h"
#include "beads/solid/lids.h"
#include "beads/solid/middles.h"
#include "beads/solid/skins.h"
#include "beads/solid/stack.h"
#include "beads/widen.h"

static oc_status print_surface(const Task *task, const LayerField *field, const Settings *settings,
                               Elements *elements) {
    const Shell *shell = &field->shell;
    TRY(slice_elements(task, field, settings, elements));
    fit_middles(task, shell, settings, elements);
    spread_feet(task, settings, elements);
    finish_skins(task, shell, settings, false, elements);
    add_drains(task, shell, settings, elements);
    TRY(fill_surface(task, field, settings, elements));
    bridge_lids(task, shell, settings, elements);
    if (settings->infill) finish_skins(task, shell, settings, true, elements);
    return OC_OK;
}

// A middle surface stands in for its wall only on curved layers.
static bool is_sliced_into_regions(const LayerField *field, const ShellPart *part) {
    return part->by_regions && !(part->has_middle && field->thickness);
}

// Parts that are sliced into lines and have the same base are printed together, so that their fills allow for each
// other. Returns for each part the first that it is printed with.
static int *batch_parts(Arena *arena, const LayerField *field) {
    const Shell *shell = &field->shell;
    int *batches = NEW(arena, int, shell->parts.count), *first_with_base = NEW(arena, int, shell->base_layers + 1);
    for (int i = 0; i < shell->parts.count; i++) {
        int *first = &first_with_base[shell->parts.at[i].base_layers];
        if (!is_sliced_into_regions(field, &shell->parts.at[i]) && !*first) *first = i + 1;
        batches[i] = is_sliced_into_regions(field, &shell->parts.at[i]) ? i : *first - 1;
    }
    return batches;
}

static oc_status print_parts(const Task *task, const LayerField *field, const Settings *settings, Elements *elements) {
    const Shell *shell = &field->shell;
    Arena *scratch = arena_child(task->arena);
    const int *parts = field_parts(scratch, field), *batches = batch_parts(scratch, field);
    int *labels = NEW(scratch, int, field->mesh.triangle_count);
    for (int t = 0; t < field->mesh.triangle_count; t++) labels[t] = batches[parts[t]];
    leave_out_lids(scratch, field, parts, settings, labels);
    LayerField *pieces = field_pieces(scratch, field, parts, labels, shell->parts.count);
    *elements = (Elements){.base_layers = shell->base_layers};
    for (int i = 0; i < shell->parts.count; i++) {
        const ShellPart *part = &shell->parts.at[i];
        if (batches[i] != i) continue;
        Elements own;
        pieces[i].shell.base_layers = part->base_layers;
        if (!is_sliced_into_regions(field, part)) {
            TRY(print_surface(task, &pieces[i], settings, &own));
        } else {
            if (part->has_middle) pieces[i] = flat_layers_on(scratch, field, &part->solid);
            TRY(print_solid(task, &pieces[i], part, settings, &own));
        }
        elements_append(task->arena, elements, &own);
    }
    arena_free(scratch);
    elements_sort(task, elements);
    return OC_OK;
}

oc_status make_beads(const Task *task, const LayerField *field, const Settings *settings, Elements *elements) {
    TRY((field->shell.parts.count ? print_parts : print_surface)(task, field, settings, elements));
    if (elements->list.count == 0) {
        Vec3 size = box_size(mesh_box(&field->mesh));
        return FAIL(task, OC_ERROR_UNPRINTABLE,
                    "no layer of %g mm crosses a wall of the model, which is %.3g x %.3g x %.3g mm; enlarge it with "
                    "--scale or --height, or stand it up with --up",
                    settings->layer_height, size.x, size.y, size.z);
    }
    widen_by_height(task, settings, elements);
    widen_feet(task, settings, elements);
    return shape_walls(task, settings, elements);
}
