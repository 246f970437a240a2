// Such a contour starts on its outer lap, and leaves it by bridges that are no wall. A lap that is entered from the one
// outside it runs the other way; so a run of wall is the outer lap again if it starts near where that left off, and
// heads the same way.
#include "path/finish/faces.h"

static const double JOINT_WIDTHS = 1.5; // the longest gap that a joint leaves in a lap

static bool carries_on(const BeadPoints *lap, const BeadPoint *run) {
    if (lap->count < 2) return true;
    const BeadPoint *end = &lap->at[lap->count - 1];
    return flat_distance(end->tip, run->tip) < JOINT_WIDTHS * end->width &&
           vec_dot(vec_sub(end->tip, end[-1].tip), vec_sub(run[1].tip, run->tip)) > 0;
}

static Element outer_lap(Arena *arena, const Element *contour) {
    const BeadPoint *points = contour->points;
    BeadPoints lap = {0};
    for (int first = 0, end; first + 1 < contour->count; first = end + 1) {
        for (end = first; end + 1 < contour->count && points[end].role == OC_ROLE_WALL;) end++;
        if (first == 0 && end + 1 == contour->count) return *contour;
        if (end == first || !carries_on(&lap, &points[first])) continue;
        for (int i = first; i <= end; i++)
            if (!lap.count || flat_distance(lap.at[lap.count - 1].tip, points[i].tip) > 0) PUSH(arena, lap, points[i]);
    }
    if (lap.count < 3) return *contour;
    BeadPoint start = lap.at[0];
    PUSH(arena, lap, start);
    Element face = *contour;
    face.points = lap.at, face.count = lap.count;
    element_measure(arena, &face);
    return face;
}

Elements outer_faces(Arena *arena, const Elements *elements) {
    Elements faces = *elements;
    faces.list.at = COPY(arena, Element, elements->list.at, elements->list.count);
    faces.list.capacity = 0;
    for (Element *face = faces.list.at; face < LIST_END(faces.list); face++)
        if (face->closed && !face->rigid) *face = outer_lap(arena, face);
    return faces;
}
