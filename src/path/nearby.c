// Walks from stretch to stretch while the distance falls.
#include "path/nearby.h"

// Returns the square of the distance.
static inline double to_stretch(const Element *element, int stretch, Vec3 p, double *along) {
    Vec3 a = element->points[stretch].tip, b = element->points[stretch + 1].tip;
    *along = flat_nearest_on_segment(p, a, b);
    return flat_distance_squared(p, vec_mix(a, b, *along));
}

Nearest element_nearby(const Element *element, Vec3 p, int hint, double enough) {
    int last = element->count - 2, stretch = min_int(hint, last);
    double along, best = to_stretch(element, stretch, p, &along);
    while (along == 0 || along == 1) {
        int next = stretch + (along == 1 ? 1 : -1);
        if (next < 0 || next > last) next = !element->closed ? stretch : next < 0 ? last : 0;
        double other_along, other = to_stretch(element, next, p, &other_along);
        if (!(other < best)) break;
        best = other, along = other_along, stretch = next;
    }
    if (best > square(enough)) return element_nearest(element, p, hint);
    return (Nearest){mix(element->arc[stretch], element->arc[stretch + 1], along), sqrt(best), stretch, along};
}
