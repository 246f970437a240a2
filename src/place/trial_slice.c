// The elements are measured as they lie, each as a path of its own: joining them would change little.
#include "place/trial_slice.h"

#include "geometry/turn.h"
#include "order/order.h"
#include "place/place.h"
#include "support/balance.h"
#include "support/headroom.h"

static Paths unjoined_paths(Arena *arena, const Elements *elements) {
    Paths paths = {0};
    for (int e = 0; e < elements->list.count; e++) {
        const Element *element = &elements->list.at[e];
        Move *moves = NEW(arena, Move, element->count);
        for (int i = 0; i < element->count; i++) {
            const BeadPoint *point = &element->points[i];
            moves[i] = (Move){point->tip, point->width, point->thickness, .element = e, .role = OC_ROLE_WALL};
        }
        PUSH(arena, paths, (Path){.moves = {moves, element->count, 0}});
    }
    return paths;
}

static void measure_need(const Task *task, const Elements *elements, const Settings *settings, Appraisal *appraisal) {
    Paths paths = unjoined_paths(task->arena, elements);
    Need need = find_need(task, elements, &paths, settings);
    if (need.spots.count) mark_blocked(task, &need, settings);
    appraisal->support_mm3 = appraisal->blocked_mm2 = 0;
    for (int i = 0; i < need.spots.count; i++) {
        const Spot *spot = &need.spots.at[i];
        double area = spot->length * settings->bead_width;
        if (need.mid_air[i]) area += pillar_area(settings);
        appraisal->overhang_mm2 += spot->length * hypot(spot->thickness, spot->bare * settings->bead_width);
        if (need.blocked[i])
            appraisal->blocked_mm2 += area;
        else
            appraisal->support_mm3 += area * spot_underside(spot) / pow(appraisal->growth, 3);
    }
    appraisal->lean_mm = measure_lean(task, elements, &need, true, settings).mm;
}

void trial_slice(const Task *task, const Mesh *mesh, const Settings *settings, Appraisal *appraisal) {
    Task trial = task_trial(task);
    Transform place = transform_scaled(appraisal->turn, appraisal->growth);
    place = onto_bed(mesh->vertices, mesh->vertex_count, place, settings);
    Mesh placed = mesh_moved(trial.arena, mesh, &place);
    Shell shell = plain_shell(&placed, settings);
    LayerField field = flat_layers(&trial, &shell, settings);
    Order order;
    if (order_field(&trial, &field, settings, 0, &order) == OC_OK) {
        appraisal->paths = order.cover.patch_count;
        measure_need(&trial, &order.elements, settings, appraisal);
    }
    arena_free(trial.arena);
}
