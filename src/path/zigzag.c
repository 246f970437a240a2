// Prints one element in passes: whole, or as the lower or upper of two.
#include "path/seam.h"
#include "path/trace.h"

static const double TURN_WIDTHS = 0.5; // how far from a turn-around the flow is eased

typedef enum { PASS_WHOLE, PASS_LOWER, PASS_UPPER } Pass;

static BeadPoint in_pass(const Settings *settings, BeadPoint point, Pass pass) {
    double thin = thin_share(settings, point.thickness) * point.thickness;
    if (pass == PASS_LOWER) point.tip.z -= thin;
    if (pass != PASS_WHOLE) point.thickness = (float)(pass == PASS_LOWER ? point.thickness - thin : thin);
    if (pass == PASS_UPPER && point.role == OC_ROLE_WALL) point.role = OC_ROLE_LINK;
    return point;
}

static double eased(const Settings *settings, double thickness, double flow) {
    return max(thickness * flow, min(thickness, settings->min_layer_height));
}

static void run(Pen *pen, double from, double to, Pass pass, double flow) {
    const Element *element = &pen->elements[pen->element];
    const Settings *settings = pen->settings;
    if (fabs(to - from) < 1e-9) return;
    BeadPoint start = in_pass(settings, element_at(element, from), pass);
    double ramp = pen_begin(pen, start, fabs(to - from));
    if (ramp > 0) {
        from += to > from ? ramp : -ramp;
        start = in_pass(settings, element_at(element, from), pass);
        pen_ramp(pen, start, eased(settings, start.thickness, flow), from);
    }
    for (Walk walk = walk_new(element, from, to, INFINITY); walk_step(&walk);) {
        BeadPoint end = in_pass(settings, walk.point, pass), bead = end;
        double thickness = (start.thickness + end.thickness) / 2;
        bead.width = (start.width + end.width) / 2;
        pen_draw(pen, bead, eased(settings, thickness, flow), walk.arc);
        start = end;
    }
}

static void trace_contour(Pen *pen, const Element *element, Stop stop) {
    double extra = arc_between(element, stop.entry, stop.exit);
    if (!(fabs(extra) > SAME_SEAM_WIDTHS * pen->settings->bead_width)) extra = 0;
    double lap = contour_direction(pen->settings, element) * element->length;
    run(pen, stop.entry, stop.entry + extra, PASS_LOWER, 1);
    if (extra * lap < 0) { // the exit lies behind, so the lap starts from there and ends there
        run(pen, stop.entry + extra, stop.entry, PASS_UPPER, 1);
        run(pen, stop.entry, stop.entry + extra + lap, PASS_WHOLE, 1);
        return;
    }
    run(pen, stop.entry + extra, stop.entry + lap, PASS_WHOLE, 1);
    run(pen, stop.entry + lap, stop.entry + lap + extra, PASS_UPPER, 1);
}

void trace_element(Pen *pen, Stop stop, bool eases_start, bool eases_end) {
    pen->element = stop.element;
    const Element *element = &pen->elements[stop.element];
    if (element->closed) {
        trace_contour(pen, element, stop);
        return;
    }
    double width = pen->settings->bead_width, entry = stop.entry, exit = stop.exit;
    double direction = entry <= exit ? 1 : -1, start = direction > 0 ? 0 : element->length,
           end = element->length - start;
    if (fabs(entry - start) <= SAME_SEAM_WIDTHS * width) entry = start;
    if (fabs(exit - end) <= SAME_SEAM_WIDTHS * width) exit = end;
    double turn = direction * min(TURN_WIDTHS * width, fabs(exit - entry) / 8);
    double full_from = eases_start && entry == start ? entry + turn : entry;
    double full_to = eases_end && exit == end ? exit - turn : exit;
    run(pen, entry, start, PASS_LOWER, 1);
    run(pen, start, entry, PASS_UPPER, 1);
    run(pen, entry, full_from, PASS_WHOLE, pen->settings->turn_flow);
    run(pen, full_from, full_to, PASS_WHOLE, 1);
    run(pen, full_to, exit, PASS_WHOLE, pen->settings->turn_flow);
    run(pen, exit, end, PASS_LOWER, 1);
    run(pen, end, exit, PASS_UPPER, 1);
}
