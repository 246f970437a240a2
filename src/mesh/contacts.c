// Solids that abut often have the very same triangles, wound against each other. Keeping one of each pair would open
// both solids, while dropping both joins them. A two-sided sheet is made of such pairs too, but has a free edge, or
// leaves a hole when it goes.
#include "base/sets.h"
#include "base/sort.h"
#include "mesh/repair.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int corners[3]; // rising
    int winding;    // 1 or -1; for the first of several that are alike, their sum
    int triangle, first_alike;
} SoupTriangle;

typedef LIST(SoupTriangle) SoupTriangles;

// Pairs that hang together by their edges.
typedef struct {
    bool meets_solid, is_needed;
} Contact;

static int compare_facets(const void *a, const void *b) {
    const int *p = ((const SoupTriangle *)a)->corners, *q = ((const SoupTriangle *)b)->corners;
    return p[0] != q[0] ? p[0] - q[0] : p[1] != q[1] ? p[1] - q[1] : p[2] - q[2];
}

static SoupTriangles gather_facets(Arena *arena, const Mesh *soup, const int *number, const bool *is_repeated) {
    SoupTriangles facets = {0};
    for (int t = 0; t < soup->triangle_count; t++) {
        int a = number[soup->corners[3 * t]], b = number[soup->corners[3 * t + 1]],
            c = number[soup->corners[3 * t + 2]];
        if (is_repeated[a] + is_repeated[b] + is_repeated[c] < 2 || a == b || b == c || c == a) continue;
        int low = min_int(a, min_int(b, c)), high = max_int(a, max_int(b, c));
        PUSH(arena, facets,
             (SoupTriangle){{low, a ^ b ^ c ^ low ^ high, high}, (a < b) + (b < c) + (c < a) == 2 ? 1 : -1, t, 0});
    }
    if (facets.count) qsort(facets.at, (size_t)facets.count, sizeof *facets.at, compare_facets);
    for (int i = 0; i < facets.count; i++) {
        SoupTriangle *facet = &facets.at[i];
        facet->first_alike = i && compare_facets(facet - 1, facet) == 0 ? facet[-1].first_alike : i;
        if (facet->first_alike < i) facets.at[facet->first_alike].winding += facet->winding;
    }
    return facets;
}

static const Contact *survey_contacts(Arena *arena, const SoupTriangles *facets, int *sets) {
    RadixItem *edges = NEW(arena, RadixItem, 6 * (size_t)facets->count);
    int count = 0;
    for (int i = 0; i < facets->count; i++)
        for (int k = 0; k < 3 && facets->at[i].first_alike == i; k++) {
            const int *corners = facets->at[i].corners;
            edges[count++] = (RadixItem){(uint64_t)corners[k / 2] << 32 | (uint64_t)corners[k ? 2 : 1], i};
        }
    sort_keyed(edges, edges + count, count);
    Contact *contacts = NEW(arena, Contact, facets->count);
    for (int first = 0, end; first < count; first = end) {
        end = keyed_run_end(edges, first, count);
        int singles = 0, pair = -1;
        for (int i = first; i < end; i++) {
            bool is_pair = facets->at[edges[i].item].winding == 0;
            singles += !is_pair;
            if (is_pair && pair >= 0) sets_join(sets, pair, edges[i].item);
            if (is_pair) pair = edges[i].item;
        }
        if (pair < 0) continue;
        contacts[pair].meets_solid |= singles > 0;
        contacts[pair].is_needed |= singles % 2 || end - first == 1;
    }
    for (int i = 0; i < facets->count; i++) {
        Contact *whole = &contacts[sets_find(sets, i)];
        whole->meets_solid |= contacts[i].meets_solid, whole->is_needed |= contacts[i].is_needed;
    }
    return contacts;
}

Mesh without_contact_faces(Arena *arena, const Mesh *soup, const int *number, const bool *is_repeated) {
    SoupTriangles facets = gather_facets(arena, soup, number, is_repeated);
    int *sets = sets_new(arena, facets.count);
    const Contact *contacts = survey_contacts(arena, &facets, sets);
    bool *is_dropped = NEW(arena, bool, soup->triangle_count);
    for (const SoupTriangle *facet = facets.at; facet < LIST_END(facets); facet++) {
        Contact contact = contacts[sets_find(sets, facet->first_alike)];
        is_dropped[facet->triangle] = contact.meets_solid && !contact.is_needed;
    }
    Mesh kept = {soup->vertices, NEW(arena, int, 3 * soup->triangle_count), NULL, soup->vertex_count, 0};
    for (int t = 0; t < soup->triangle_count; t++)
        if (!is_dropped[t]) memcpy(kept.corners + 3 * kept.triangle_count++, soup->corners + 3 * t, 3 * sizeof(int));
    return kept;
}
