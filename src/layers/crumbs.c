// Crumbs that follow one another, as at the tip of a spike, are kept or dropped together: dropping only the lower
// ones would leave the rest in mid-air.
#include "layers/crumbs.h"

#include "base/sets.h"

// In bead widths.
static const double CRUMB_SIZE = 0.5;
static const double COVERED_WITHIN = 0.3; // of a bead's side, top or bottom
static const double SPECK_SIZE = 0.06;    // no point of it need be a whole move from its start

enum { MAX_LAYERS_AWAY = 8 };

typedef struct {
    bool exposed;          // some crumb of the cluster is far from every bead
    bool alone;            // some crumb has no bead of its own layer beside it
    bool carried, carries; // a wall lies below; a wall stands on it
} Cluster;

static bool is_crumb(const Element *element, double width) {
    return flat_distance(element->boxes[1].lo, element->boxes[1].hi) < CRUMB_SIZE * width;
}

static bool covers(const Element *wall, const Element *crumb, double width) {
    double within = COVERED_WITHIN * width;
    if (box_flat_distance_squared(&wall->boxes[1], &crumb->boxes[1]) > square(width / 2 + within)) return false;
    for (int i = 0; i < crumb->count; i++) {
        Vec3 p = crumb->points[i].tip;
        Nearest nearest = element_nearest(wall, p, 0);
        double aside = max(0, nearest.distance - width / 2), rise = p.z - element_point(wall, nearest).tip.z;
        if (square(aside) + square(rise) > square(within) + 1e-9) return false;
    }
    return true;
}

static bool is_covered(const Elements *elements, const Element *crumb, double width, int layers_away) {
    int end = elements_first_of_layer(elements, crumb->layer + layers_away + 1);
    for (int e = elements_first_of_layer(elements, crumb->layer - layers_away); e < end; e++)
        if (!is_crumb(&elements->list.at[e], width) && covers(&elements->list.at[e], crumb, width)) return true;
    return false;
}

static Cluster *survey_clusters(Arena *arena, const Elements *elements, const Settings *settings, int *sets) {
    const Element *list = elements->list.at;
    double width = settings->bead_width;
    Cluster *clusters = NEW(arena, Cluster, elements->list.count);
    for (int i = 0; i < elements->links.count; i++) {
        SurfaceLink link = elements->links.at[i];
        if (is_crumb(&list[link.lower], width) && is_crumb(&list[link.upper], width))
            sets_join(sets, link.lower, link.upper);
    }
    for (int i = 0; i < elements->links.count; i++) {
        SurfaceLink link = elements->links.at[i];
        clusters[sets_find(sets, link.upper)].carried |= !is_crumb(&list[link.lower], width);
        clusters[sets_find(sets, link.lower)].carries |= !is_crumb(&list[link.upper], width);
    }
    int layers_away = (int)min(COVERED_WITHIN * width / settings->min_layer_height, MAX_LAYERS_AWAY);
    for (int e = 0; e < elements->list.count; e++) {
        Cluster *cluster = &clusters[sets_find(sets, e)];
        if (!is_crumb(&list[e], width) || cluster->exposed || is_covered(elements, &list[e], width, 0)) continue;
        cluster->alone = true;
        cluster->exposed = !is_covered(elements, &list[e], width, layers_away);
    }
    return clusters;
}

static bool is_speck(const Element *element, double width) {
    return flat_distance(element->boxes[1].lo, element->boxes[1].hi) < SPECK_SIZE * width;
}

// Makes a speck a loop that is just large enough to be printed.
static void enlarge_speck(Arena *arena, Element *speck, double width) {
    enum { CORNERS = 4 };
    BeadPoint *points = NEW(arena, BeadPoint, CORNERS + 1);
    for (int i = 0; i <= CORNERS; i++) {
        double angle = 2 * PI * (i % CORNERS) / CORNERS;
        points[i] = speck->points[0];
        points[i].tip = vec_add(points[i].tip, vec_scale((Vec3){cos(angle), sin(angle), 0}, SPECK_SIZE * width));
    }
    speck->points = points, speck->count = CORNERS + 1, speck->closed = true;
    element_measure(arena, speck);
}

void drop_crumbs(const Task *task, const Settings *settings, Elements *elements) {
    Arena *scratch = arena_child(task->arena);
    int count = elements->list.count, *sets = sets_new(scratch, count);
    const Cluster *clusters = survey_clusters(scratch, elements, settings, sets);
    bool *removed = NEW(scratch, bool, count);
    for (int e = 0; e < count; e++) {
        Element *element = &elements->list.at[e];
        Cluster cluster = clusters[sets_find(sets, e)];
        bool on_bed = elements->list.at[sets_find(sets, e)].layer == 0;
        bool bears = cluster.alone && cluster.carries && (cluster.carried || on_bed);
        if (bears && on_bed && is_speck(element, settings->bead_width))
            enlarge_speck(task->arena, element, settings->bead_width);
        removed[e] = is_speck(element, settings->bead_width) ||
                     (is_crumb(element, settings->bead_width) && !cluster.exposed && !bears);
    }
    elements_remove(task, elements, removed);
    arena_free(scratch);
}
