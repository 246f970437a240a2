// The seam lies where a ray from the contour's middle last leaves it. Unlike the furthest point in that direction,
// that does not jump from corner to corner along a flat side.
#include "path/seam.h"

double seam_arc(const Settings *settings, const Element *element) {
    if (settings->seam == SEAM_AUTO || !element->closed) return NAN;
    double angle = radians(90 * (settings->seam - SEAM_RIGHT) + settings->seam_turn);
    Vec3 outward = {cos(angle), sin(angle), 0}, middle = box_centre(element->boxes[1]);
    double furthest = -INFINITY, arc = 0;
    for (int i = 1; i < element->count; i++) {
        Vec3 a = vec_sub(element->points[i - 1].tip, middle), b = vec_sub(element->points[i].tip, middle);
        double left_a = vec_cross(outward, a).z, left_b = vec_cross(outward, b).z;
        if ((left_a > 0) == (left_b > 0)) continue;
        double share = left_a / (left_a - left_b), reach = vec_dot(outward, vec_mix(a, b, share));
        if (reach > furthest) furthest = reach, arc = mix(element->arc[i - 1], element->arc[i], share);
    }
    return arc;
}
