// Turns, scales, centres and drops the model, and says what to do when its size is wrong.
#include "place/place.h"

#include "geometry/turn.h"
#include "place/orient.h"
#include "printer/bed.h"
#include "printer/job_settings.h"

#include <stdio.h>

static const double MM_PER_INCH = 25.4, MM_PER_METRE = 1000;
// A model that spans fewer bead widths than the first cannot be printed; than the second, it looks like a mistake.
static const double FEWEST_BEADS = 1, FEW_BEADS = 3;
// Few pots are under 20 mm across, but most are under 20 inches.
static const double SMALL_MM = 20;

Transform asked_turn(const Settings *settings) {
    static const Vec3 UPS[] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}, {0, 0, 1}};
    const double angles[] = {settings->rotate_x, settings->rotate_y, settings->rotate_z};
    Transform turn = turn_upright(UPS[settings->up]);
    for (int axis = 0; axis < 3; axis++) {
        Transform next = turn_about(axis, angles[axis]);
        turn = transform_then(&turn, &next);
    }
    return turn;
}

Box moved_box(const Vec3 *points, int count, const Transform *transform) {
    Box box = box_empty();
    for (int i = 0; i < count; i++) box = box_add(box, transform_point(transform, points[i]));
    return box;
}

Transform onto_bed(const Vec3 *points, int count, Transform transform, const Settings *settings) {
    Box box = moved_box(points, count, &transform);
    Vec3 shift = vec_sub(bed_centre(settings), box_centre(box));
    return transform_shifted(transform, (Vec3){shift.x, shift.y, -box.lo.z});
}

double room_to_grow(const Vec3 *points, int count, const Transform *turn, const Settings *settings) {
    Box box = moved_box(points, count, turn);
    Vec3 size = box_size(box), bed = bed_size(settings), centre = box_centre(box);
    if (settings->bed_shape == BED_ROUND) {
        double radius_squared = 0;
        for (int i = 0; i < count; i++) {
            Vec3 p = transform_point(turn, points[i]);
            double aside_squared = flat_distance_squared(p, centre);
            radius_squared = max(radius_squared, aside_squared);
            // Under a delta's dome, standing aside costs height.
            if (settings->bed_dome > 0)
                size.z = max(size.z, p.z - box.lo.z + settings->bed_dome * sqrt(aside_squared) / (bed.x / 2));
        }
        size.x = size.y = 2 * sqrt(radius_squared);
    }
    return 1 / max(size.z / bed.z, max(size.x / bed.x, size.y / bed.y));
}

double usable_share(const Settings *settings) {
    Vec3 bed = bed_size(settings);
    double above = settings->travel_lift + settings->max_layer_height;
    return 1 - min(0.5, max(settings->bead_width / min(bed.x, bed.y), above / bed.z));
}

Mesh mesh_moved(Arena *arena, const Mesh *mesh, const Transform *transform) {
    Mesh moved = *mesh;
    moved.vertices = NEW(arena, Vec3, mesh->vertex_count);
    for (int v = 0; v < mesh->vertex_count; v++) moved.vertices[v] = transform_point(transform, mesh->vertices[v]);
    return moved;
}

// Rounds down to three figures, so that a scale which is offered does fit.
static double three_figures(double value) {
    double unit = pow(10, floor(log10(value)) - 2);
    return floor(value / unit) * unit;
}

static oc_status check_not_tiny(const Task *task, Vec3 size, double scale, const Settings *settings) {
    double span = max(size.x, max(size.y, size.z));
    bool too_small = span < FEWEST_BEADS * settings->bead_width || size.z < settings->layer_height / 2;
    bool as_drawn = scale == 1 && span < SMALL_MM;
    if (!too_small && !as_drawn && span >= FEW_BEADS * settings->bead_width) return OC_OK;

    char advice[MESSAGE_SIZE / 4] = "Enlarge it with --scale or --height.";
    Vec3 bed = bed_size(settings);
    bool may_be_metres = as_drawn && span * MM_PER_METRE <= 2 * max(bed.x, bed.z);
    if (may_be_metres)
        (void)snprintf(advice, sizeof advice, "If it was drawn in metres, use --scale %g; if in inches, --scale %g. %s",
                       MM_PER_METRE, MM_PER_INCH, "Or give its size with --height.");
    else if (as_drawn)
        (void)snprintf(advice, sizeof advice, "If it was drawn in inches, use --scale %g; %s", MM_PER_INCH,
                       "if in centimetres, --scale 10. Or give its size with --height.");
    if (too_small)
        task_set_error(task,
                       "The model measures %.3g × %.3g × %.3g mm, too small for a bead %g mm wide and %g mm high. %s",
                       size.x, size.y, size.z, settings->bead_width, settings->layer_height, advice);
    else
        task_warn(task, "small_model", "The model measures only %.3g × %.3g × %.3g mm. %s", size.x, size.y, size.z,
                  advice);
    if (may_be_metres) task_remedy(task, "It is in metres", "height=0 scale=%g", MM_PER_METRE);
    if (as_drawn) task_remedy(task, "It is in inches", "height=0 scale=%g", MM_PER_INCH);
    if (as_drawn && !may_be_metres) task_remedy(task, "It is in centimetres", "height=0 scale=10");
    if (!as_drawn)
        task_remedy(task, "Enlarge it", "height=0 scale=%g",
                    three_figures(scale * min(bed.x, min(bed.y, bed.z)) / 2 / span));
    return too_small ? OC_ERROR_UNPRINTABLE : OC_OK;
}

oc_status asked_scale(const Task *task, const Mesh *model, const Transform *turn, const Settings *settings,
                      double *scale) {
    if (model->triangle_count == 0) return FAIL(task, OC_ERROR_UNPRINTABLE, "The model has no surface to print.");
    Vec3 size = box_size(moved_box(model->vertices, model->vertex_count, turn));
    if (size.z <= 1e-9 * max(size.x, size.y)) {
        task_set_error(task,
                       "The model is flat: it has no height this way up. Stand it on edge with --up or --rotate.");
        task_remedy(task, "Find the best way up", "up=auto");
        return OC_ERROR_UNPRINTABLE;
    }
    *scale = settings->height > 0 ? settings->height / size.z : settings->scale;
    return check_not_tiny(task, vec_scale(size, *scale), *scale, settings);
}

static oc_status check_fit(const Task *task, const Mesh *model, const Placement *placement, const Settings *settings) {
    double room = room_to_grow(model->vertices, model->vertex_count, &placement->transform, settings);
    if (room >= 1 - 1e-9) return OC_OK;

    Vec3 size = placement->size, bed = bed_size(settings);
    room *= usable_share(settings);
    double fired_height = size.z / wet_factors(settings).z;
    char volume[MESSAGE_SIZE / 8];
    if (settings->bed_shape == BED_ROUND)
        (void)snprintf(volume, sizeof volume, "round bed, %g mm across and %g mm high%s", bed.x, bed.z,
                       settings->bed_dome > 0 ? " at its middle" : "");
    else
        (void)snprintf(volume, sizeof volume, "bed of %g × %g × %g mm", bed.x, bed.y, bed.z);
    task_set_error(task,
                   "The model measures %.1f × %.1f × %.1f mm%s and does not fit the printer's %s. Use --scale %g or "
                   "--height %g, turn it with --rotate or --up auto, or cut it into parts with `onecoil split`.",
                   size.x, size.y, size.z, wet_factors(settings).z > 1 ? " when wet," : "", volume,
                   three_figures(placement->scale * room), three_figures(fired_height * room));
    task_remedy(task, "Shrink it to fit", "height=0 scale=%g", three_figures(placement->scale * room));
    bool fits_turned = max(size.x, max(size.y, size.z)) <= max(bed.x, max(bed.y, bed.z));
    if (fits_turned && settings->up != UP_AUTO) task_remedy(task, "Find the best way up", "up=auto");
    return OC_ERROR_UNPRINTABLE;
}

void pose_model(Arena *arena, const Mesh *model, Transform turn, const Settings *settings, Placement *placement) {
    double height = box_size(moved_box(model->vertices, model->vertex_count, &turn)).z;
    placement->scale = settings->height > 0 && height > 0 ? settings->height / height : settings->scale;
    turn = transform_scaled(turn, placement->scale);
    turn = wet_transform(settings, &turn);
    placement->transform = onto_bed(model->vertices, model->vertex_count, turn, settings);
    Mesh *mesh = &placement->mesh;
    *mesh = mesh_moved(arena, model, &placement->transform);
    placement->size = box_size(mesh_box(mesh));
}

oc_status place_model(const Task *task, const Mesh *model, const Settings *settings, Placement *placement) {
    *placement = (Placement){0};
    Transform turn = asked_turn(settings);
    if (settings->up == UP_AUTO && model->triangle_count > 0)
        TRY(choose_orientation(task, model, settings, &turn, &placement->orientations));
    TRY(asked_scale(task, model, &turn, settings, &placement->scale));
    pose_model(task->arena, model, turn, settings, placement);
    return check_fit(task, model, placement, settings);
}
