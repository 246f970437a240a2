// Crests spread apart and close up with the girth. Only when they are far from the spacing asked for does their count
// change.
#include "path/finish/phase.h"

#include "path/finish/moves.h"

enum { SAMPLES = 48 };

static const double MAX_STRETCH = 1.6; // of the spacing, either way
static const double NEAR_WIDTHS = 2;   // beyond this, a point does not stand on the element below

Vec3 rounded_right(const Element *element, double arc, double width) {
    double reach = min(width, element->length / 4);
    return right_of(element_at(element, arc - reach).tip, element_at(element, arc + reach).tip);
}

// Returns the waves for each mm, given those of the element below.
static double choose_rate(const Element *element, const Element *below, double rate_below, double spacing) {
    double rate = rate_below;
    bool is_alike = below && fabs(element->length - below->length) < element->length / 4;
    if (is_alike && element->closed && below->closed) rate *= below->length / element->length;
    if (rate * spacing > MAX_STRETCH || rate * spacing < 1 / MAX_STRETCH) rate = 1 / spacing;
    return element->closed ? max(1, round(rate * element->length)) / element->length : rate;
}

typedef struct {
    double arc, waves_below;
} PhaseSample;

static Phase follow(const Element *element, const Element *below, Phase lower, const Settings *settings) {
    double width = settings->bead_width, agreement = 0, sine = 0, cosine = 0;
    PhaseSample samples[SAMPLES];
    int count = 0;
    Nearest nearest = {0};
    for (int i = 0; i < SAMPLES; i++) {
        double arc = (i + 0.5) / SAMPLES * element->length;
        nearest = element_nearest(below, element_at(element, arc).tip, nearest.stretch);
        bool is_past_end = !below->closed && (nearest.arc <= 0 || nearest.arc >= below->length);
        if (nearest.distance > NEAR_WIDTHS * width || is_past_end) continue;
        agreement += vec_dot(rounded_right(element, arc, width), rounded_right(below, nearest.arc, width));
        samples[count++] = (PhaseSample){arc, lower.start + lower.rate * nearest.arc};
    }
    int direction = agreement < 0 ? -1 : 1;
    Phase phase = {.side = element->closed ? 1 : direction * lower.side};
    phase.rate = phase.side * choose_rate(element, below, fabs(lower.rate), settings->texture_spacing * width);
    for (int i = 0; i < count; i++) {
        double lead = 2 * PI * (samples[i].waves_below - phase.rate * samples[i].arc);
        sine += sin(lead);
        cosine += cos(lead);
    }
    double twist = tan(radians(settings->texture_twist)) * settings->layer_height * (element->layer - below->layer);
    phase.start = atan2(sine, cosine) / (2 * PI) - twist * fabs(phase.rate);
    return phase;
}

// Returns for each element the longest that it stands on, or -1.
static int *find_supporters(Arena *arena, const Elements *elements) {
    const Element *list = elements->list.at;
    int *below = NEW(arena, int, elements->list.count);
    for (int e = 0; e < elements->list.count; e++) below[e] = -1;
    for (int i = 0; i < elements->links.count; i++) {
        SurfaceLink link = elements->links.at[i];
        if (link.lower >= link.upper || list[link.lower].length <= 0) continue;
        if (below[link.upper] < 0 || list[link.lower].length > list[below[link.upper]].length)
            below[link.upper] = link.lower;
    }
    return below;
}

static void count_layers_above(Arena *arena, const Elements *elements, Phase *phases) {
    IntList *uppers = NEW(arena, IntList, elements->list.count);
    for (int i = 0; i < elements->links.count; i++)
        PUSH(arena, uppers[elements->links.at[i].lower], elements->links.at[i].upper);
    for (int e = elements->list.count - 1; e >= 0; e--)
        for (int i = 0; i < uppers[e].count; i++)
            phases[e].above = max_int(phases[e].above, phases[uppers[e].at[i]].above + 1);
}

Phase *find_phases(Arena *arena, const Elements *elements, const Settings *settings) {
    Phase *phases = NEW(arena, Phase, elements->list.count);
    const int *below = find_supporters(arena, elements);
    for (int e = 0; e < elements->list.count; e++) {
        const Element *element = &elements->list.at[e];
        phases[e].side = 1;
        if (element->length <= 0) continue;
        // A fill's line winds about, so its crests are no guide.
        if (below[e] >= 0 && !elements->list.at[below[e]].rigid)
            phases[e] = follow(element, &elements->list.at[below[e]], phases[below[e]], settings);
        else
            phases[e].rate = choose_rate(element, NULL, 0, settings->texture_spacing * settings->bead_width);
    }
    count_layers_above(arena, elements, phases);
    return phases;
}
