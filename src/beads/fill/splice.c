// Splices each zone's rings into an element on its border, so that the elements and their links stay as they are.
//
// A Fermat spiral is a detour: the path comes back to where it left. A plain spiral serves where the path may end (a
// cap), may begin (the bottom of a dish), or must cross to the far border (a ledge). There each bead lies against the
// one before, which holds it where nothing lies beneath.
#include "beads/fill/fermat.h"
#include "beads/fill/survey.h"

#include <string.h>

static const double SAFE_LID_WIDTHS = 4;  // a lid that spans more is likely to sag
static const double LOST_RING_WIDTHS = 6; // a shorter ring is not missed
enum { SEAM_TRIES = 8, SEAM_MEMORY = 8 };

typedef struct {
    const Task *task;
    const Settings *settings;
    Elements *elements;
    Neighbours neighbours;
    bool *is_spiral; // for each element: it is a plain spiral, which the path should leave at its last point
    double lid_span, lost_length; // mm
} Splicer;

// One element on the border of the zone in hand.
typedef struct {
    Fermat *fermat;
    int loop, element;
} Host;

// Where the line through a host begins, if it is a spiral.
typedef struct {
    int vertex, heading;
} Start;

static const Start NO_SPIRAL = {-1, 0};

static const Element *element_of(const Splicer *splicer, int element) { return &splicer->elements->list.at[element]; }
static Vec3 last_tip(const Element *element) { return element->points[element->count - 1].tip; }

// Returns the place on a contour that is nearest to another element.
static Vec3 place_beside(const Splicer *splicer, const Element *contour, const IntList *others) {
    if (others->count == 0) return contour->points[0].tip;
    const Element *other = element_of(splicer, others->at[0]);

    return element_at(contour, elements_approach(contour, other, INFINITY, contour->half_width).arc_a).tip;
}

// A path keeps its seam from contour to contour. Returns where it arrives, if a segment or a spiral not far below has
// fixed it, and otherwise where the step onto this contour is shortest.
static Vec3 arriving_seam(const Splicer *splicer, int element) {
    int chain[SEAM_MEMORY], count = 0;
    for (int e = element; count < SEAM_MEMORY && splicer->neighbours.lowers[e].count > 0;) {
        chain[count++] = e;
        e = splicer->neighbours.lowers[e].at[0];
        if (element_of(splicer, e)->closed) continue;
        Vec3 seam = last_tip(element_of(splicer, e));
        while (count > 0) {
            const Element *contour = element_of(splicer, chain[--count]);
            seam = element_point(contour, element_nearest(contour, seam, 0)).tip;
        }
        return seam;
    }
    return place_beside(splicer, element_of(splicer, element), &splicer->neighbours.lowers[element]);
}

static bool reaches_upper(const Splicer *splicer, Host host, Vec3 p) {
    const IntList *uppers = &splicer->neighbours.uppers[host.element];
    for (int i = 0; i < uppers->count; i++)
        if (element_nearest(element_of(splicer, uppers->at[i]), p, 0).distance < host.fermat->reach) return true;
    return uppers->count == 0;
}

static bool touches_upper(const Splicer *splicer, Host host) {
    const IntList *uppers = &splicer->neighbours.uppers[host.element];
    double reach = WIDEST_GAP * splicer->settings->bead_width;
    for (int i = 0; i < uppers->count; i++) {
        const Element *upper = element_of(splicer, uppers->at[i]);
        if (isfinite(elements_approach(element_of(splicer, host.element), upper, reach, reach).distance)) return true;
    }
    return false;
}

// Returns the spiral's last vertex. Undoes it, and returns -1, if it takes no ring or fails to cross as it must.
static int try_spiral(const Splicer *splicer, Host host, Start start, bool must_cross) {
    Fermat *fermat = host.fermat;
    Arena *scratch = arena_child(fermat->arena);
    const FermatVertex *vertices = COPY(scratch, FermatVertex, fermat->vertices.at, fermat->vertices.count);
    const FermatLoop *loops = COPY(scratch, FermatLoop, fermat->loops.at, fermat->loops.count);
    int end = fermat_plain_spiral(fermat, host.loop, start.vertex, start.heading);
    if (vertices[end].loop == host.loop || (must_cross && !reaches_upper(splicer, host, vertices[end].bead.tip))) {
        memcpy(fermat->vertices.at, vertices, (size_t)fermat->vertices.count * sizeof *vertices);
        memcpy(fermat->loops.at, loops, (size_t)fermat->loops.count * sizeof *loops);
        end = -1;
    }
    arena_free(scratch);
    return end;
}

// Runs around the host and then up the slope. Seams are tried from the one nearest to the element before.
static Start spiral_up(const Splicer *splicer, Host host) {
    const Element *element = element_of(splicer, host.element);
    FermatLoop loop = host.fermat->loops.at[host.loop];
    if (touches_upper(splicer, host) ||
        is_crowded(splicer->elements, &splicer->neighbours, host.element, splicer->settings->bead_width))
        return NO_SPIRAL;
    if (!element->closed) {
        Start start = {loop.first, 1};
        return splicer->is_spiral[host.element] && try_spiral(splicer, host, start, true) >= 0 ? start : NO_SPIRAL;
    }
    Vec3 seam = arriving_seam(splicer, host.element);
    int nearest = fermat_nearest(host.fermat, host.loop, seam) - loop.first;
    for (int i = 0; i < SEAM_TRIES; i++) {
        Start start = {loop.first + (nearest + i * (loop.count / SEAM_TRIES)) % loop.count, 1};
        if (try_spiral(splicer, host, start, true) >= 0) return start;
    }
    return NO_SPIRAL;
}

// Begins at the bottom of a dish and ends around the host: a spiral down the slope, printed backward.
static Start spiral_from_below(const Splicer *splicer, Host host) {
    const Element *element = element_of(splicer, host.element);
    if (!element->closed || splicer->neighbours.lowers[host.element].count > 0 ||
        is_crowded(splicer->elements, &splicer->neighbours, host.element, splicer->settings->bead_width))
        return NO_SPIRAL;
    Vec3 seam = place_beside(splicer, element, &splicer->neighbours.uppers[host.element]);
    int end = try_spiral(splicer, host, (Start){fermat_nearest(host.fermat, host.loop, seam), 0}, false);
    return end < 0 ? NO_SPIRAL : (Start){end, host.fermat->vertices.at[end].link[0] < 0};
}

// On a segment the detour leaves near an end, so that little need be retraced to reach the next layer from it.
static bool take_detour(const Splicer *splicer, Host host, Vec3 deepest) {
    const Element *element = element_of(splicer, host.element);
    Vec3 near = element->closed ? deepest : element->points[0].tip;
    return fermat_connect(host.fermat, host.loop, fermat_nearest(host.fermat, host.loop, near)) > 0;
}

static void splice_into(const Splicer *splicer, Host host, const Zone *zone, Vec3 deepest) {
    Element *element = &splicer->elements->list.at[host.element];
    Arena *arena = splicer->task->arena;
    int layer = element->layer;
    double tolerance = splicer->settings->tolerance * splicer->settings->bead_width / 2;
    Start start = layer < zone->upper ? spiral_up(splicer, host) : spiral_from_below(splicer, host);
    if (start.vertex >= 0) {
        *element = fermat_line(arena, host.fermat, start.vertex, start.heading, tolerance);
        splicer->is_spiral[host.element] = true;
    } else if (take_detour(splicer, host, deepest)) {
        *element = fermat_whole_line(arena, host.fermat, host.loop, tolerance);
    } else {
        return;
    }
    element->layer = layer;
    element_measure(arena, element);
}

static void fill_zone(Splicer *splicer, const Slopes *slopes, const Zone *zone) {
    const Settings *settings = splicer->settings;
    Task scratch = task_scratch(splicer->task);
    BeadPoint bead = {{0, 0, 0}, (float)settings->layer_height, (float)settings->bead_width, 1, OC_ROLE_FILL};
    ZoneSurvey survey = survey_zone(&scratch, slopes, zone, splicer->elements, settings, bead);
    if (survey.rings.list.count > 0) {
        Element *borders = NEW(scratch.arena, Element, survey.borders.count);
        for (int i = 0; i < survey.borders.count; i++) borders[i] = *element_of(splicer, survey.borders.at[i]);
        Fermat fermat =
            fermat_new(scratch.arena, borders, survey.borders.count, &survey.rings, bead, wall_inset(settings));
        for (FermatVertex *vertex = fermat.vertices.at; vertex->loop < survey.borders.count; vertex++)
            vertex->hidden = is_off_slope(&slopes->list.at[zone->slope], vertex->bead);
        for (int i = 0; i < survey.borders.count && fermat_loose_count(&fermat) > 0; i++)
            splice_into(splicer, (Host){&fermat, i, survey.borders.at[i]}, zone, survey.deepest);
        for (int i = 0; i < fermat.loops.count; i++) {
            double length = fermat.loops.at[i].count * fermat.spacing / 2;
            if (fermat.loops.at[i].loose && length > LOST_RING_WIDTHS * bead.width) splicer->lost_length += length;
        }
        splicer->lid_span = max(splicer->lid_span, survey.lid_span);
    }
    arena_free(scratch.arena);
}

// Returns whether a path could cross from one element to the next, if it had to keep to the ends of one-way ones.
static bool ends_meet(const Element *lower, const Element *upper, double width) {
    Vec3 end = last_tip(lower), start = upper->points[0].tip;
    double crossing = !upper->one_way   ? element_nearest(upper, end, 0).distance
                      : !lower->one_way ? element_nearest(lower, start, 0).distance
                                        : flat_distance(end, start);
    return crossing < elements_approach(lower, upper, INFINITY, 0).distance + width;
}

// Seen from above, a spiral can lie over its neighbour's, so a path must be kept from crossing in the middle. Where
// that would cost a path, the spiral stays free to be entered anywhere.
static void make_spirals_one_way(const Splicer *splicer) {
    const Elements *elements = splicer->elements;
    double width = splicer->settings->bead_width;
    for (int e = 0; e < elements->list.count; e++)
        elements->list.at[e].one_way = splicer->is_spiral[e] && !is_crowded(elements, &splicer->neighbours, e, width);
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < elements->links.count; i++) {
            Element *lower = &elements->list.at[elements->links.at[i].lower];
            Element *upper = &elements->list.at[elements->links.at[i].upper];
            if ((!lower->one_way && !upper->one_way) || ends_meet(lower, upper, width)) continue;
            lower->one_way = upper->one_way = false;
            changed = true;
        }
    }
}

void fill_zones(const Task *task, const Slopes *slopes, const Zones *zones, const Settings *settings,
                Elements *elements) {
    Arena *scratch = arena_child(task->arena);
    Splicer splicer = {task, settings, elements, find_neighbours(scratch, elements),
                       .is_spiral = NEW(scratch, bool, elements->list.count)};
    for (int i = 0; i < zones->count; i++) {
        task_poll(task);
        fill_zone(&splicer, slopes, &zones->at[i]);
    }
    make_spirals_one_way(&splicer);
    if (splicer.lid_span > SAFE_LID_WIDTHS * settings->bead_width && !settings->supports)
        task_warn(task, "lid_sags",
                  "the lid spans %.0f mm with nothing beneath it, and will sag; print it on supports, draw it as a "
                  "dome, or turn close_lid off",
                  splicer.lid_span);
    if (splicer.lost_length > 0)
        task_warn(task, "bare_surface",
                  "about %.0f mm² of nearly level surface touches no wall that a path could reach it from, and is not "
                  "printed; join it to the rest of the model, or tilt the model",
                  splicer.lost_length * settings->bead_width);
    arena_free(scratch);
}
