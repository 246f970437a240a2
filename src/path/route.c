// Elements to paths.
#include "path/route.h"

oc_status route_elements(const Task *task, const Elements *elements, const Settings *settings, double spread,
                         Route *route) {
    TRY(build_graph(task, elements, settings, spread, &route->graph));
    route->cover = find_cover(task, &route->graph, elements, settings->search_effort / 100.0);
    Standing standing = standing_new(task->arena, elements, &route->graph, &route->cover);
    route->paths = join_patches(task, &route->graph, &standing, settings);
    return OC_OK;
}
