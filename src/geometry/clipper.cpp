// Copies polygons into Clipper and out again.
#include "geometry/clipper.h"

#include <cstdlib>
#include <exception>
#include <polyclipping/clipper.hpp>

namespace {

using namespace ClipperLib;

const double MITRE_LIMIT = 3; // offsets: a corner sharper than 39 degrees is cut square

Paths paths_of(const ClipShape &shape) {
    Paths paths(shape.polygon_count);
    const int64_t *xy = shape.xy;
    for (int i = 0; i < shape.polygon_count; i++) {
        paths[i].reserve(shape.counts[i]);
        for (int k = 0; k < shape.counts[i]; k++, xy += 2) paths[i].emplace_back(xy[0], xy[1]);
    }
    return paths;
}

Paths offset(const ClipRequest &request) {
    ClipperOffset offsetter(MITRE_LIMIT, request.tolerance);
    offsetter.AddPaths(paths_of(request.a), request.tolerance > 0 ? jtRound : jtMiter, etClosedPolygon);
    Paths paths;
    offsetter.Execute(paths, request.offset);
    return paths;
}

Paths combine(const ClipRequest &request) {
    static const ClipType TYPES[] = {ctUnion, ctDifference, ctIntersection, ctUnion};
    Clipper clipper;
    clipper.AddPaths(paths_of(request.a), ptSubject, true);
    clipper.AddPaths(paths_of(request.b), ptClip, true);
    Paths paths;
    if (request.operation != CLIP_REGIONS) {
        clipper.Execute(TYPES[request.operation], paths, pftNonZero, pftNonZero);
        return paths;
    }
    PolyTree tree;
    clipper.Execute(ctUnion, tree, pftNonZero, pftNonZero);
    for (const PolyNode *node = tree.GetFirst(); node; node = node->GetNext()) {
        if (node->IsHole()) continue;
        paths.push_back(node->Contour);
        for (const PolyNode *hole : node->Childs) paths.push_back(hole->Contour);
    }
    return paths;
}

bool store(const Paths &paths, ClipShape *shape) {
    size_t points = 0;
    for (const Path &path : paths) points += path.size();
    shape->xy = static_cast<int64_t *>(malloc((2 * points + 1) * sizeof(int64_t)));
    shape->counts = static_cast<int *>(malloc((paths.size() + 1) * sizeof(int)));
    if (!shape->xy || !shape->counts) return false;
    int64_t *xy = shape->xy;
    for (const Path &path : paths) {
        shape->counts[shape->polygon_count++] = static_cast<int>(path.size());
        for (const IntPoint &point : path) *xy++ = point.X, *xy++ = point.Y;
    }
    return true;
}

} // namespace

bool clip_run(const ClipRequest *request, ClipShape *result) {
    *result = ClipShape();
    try {
        return store(request->operation == CLIP_OFFSET ? offset(*request) : combine(*request), result);
    } catch (const std::exception &) {
        return false;
    }
}
