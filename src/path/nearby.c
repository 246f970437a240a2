// Walks from stretch to stretch while the distance falls.
#include "path/nearby.h"

// Its distance is squared.
static inline Nearest on_stretch(const Element *element, int stretch, Vec3 p) {
    Vec3 a = element->points[stretch].tip, b = element->points[stretch + 1].tip;
    double along = flat_nearest_on_segment(p, a, b);
    return (Nearest){.distance = flat_distance_squared(p, vec_mix(a, b, along)), .stretch = stretch, .along = along};
}

Nearest element_nearby(const Element *element, Vec3 p, int hint, double enough) {
    int last = element->count - 2;
    Nearest best = on_stretch(element, min_int(hint, last), p);
    while (best.along == 0 || best.along == 1) {
        int next = best.stretch + (best.along == 1 ? 1 : -1);
        if (next < 0 || next > last) next = !element->closed ? best.stretch : next < 0 ? last : 0;
        Nearest other = on_stretch(element, next, p);
        if (!(other.distance < best.distance)) break;
        best = other;
    }
    if (best.distance > square(enough)) return element_nearest(element, p, hint);
    best.distance = sqrt(best.distance);
    best.arc = mix(element->arc[best.stretch], element->arc[best.stretch + 1], best.along);
    return best;
}
