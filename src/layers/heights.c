// A wall that leans steps sideways by its layer's thickness times the tangent of the lean. So each height takes the
// thickest layer at which nearly all of its outline still rests on the layer below.
#include "layers/heights.h"

#include "base/limits.h"

enum { GRADES = 8 }; // of thickness, from the thinnest up to the usual

static const double HANGING_SHARE = 0.1; // of a layer's length: less is lettering or relief, which its neighbours hold

typedef double GradeLengths[GRADES]; // mm of outline that need each grade

static double grade_thickness(const Settings *settings, int grade) {
    return mix(min(settings->min_layer_height, settings->layer_height), settings->layer_height, grade / (GRADES - 1.0));
}

// Returns the lengths for each of `count` slabs, one usual layer thick.
static GradeLengths *measure_leaning(Arena *arena, const Shell *shell, const Settings *settings, int count) {
    const Mesh *mesh = &shell->surface;
    double usual = settings->layer_height;
    GradeLengths *slabs = NEW(arena, GradeLengths, count + 1);
    for (int t = 0; t < mesh->triangle_count; t++) {
        Vec3 normal = triangle_normal(mesh, t);
        Box box = box_empty();
        for (int k = 0; k < 3; k++) box = box_add(box, corner_point(mesh, 3 * t + k));
        const ShellPart *part = shell->parts.count ? &shell->parts.at[shell->surface_part[t]] : NULL;
        bool is_filled_below = part && part->reading == READ_AS_WALL && !part->has_middle && normal.z > 0;
        double aside = sqrt(square(normal.x) + square(normal.y));
        int grade = GRADES - 1;
        while (grade && !is_filled_below &&
               grade_thickness(settings, grade) * fabs(normal.z) > safe_step(settings) * aside)
            grade--;
        int first = (int)clamp(box.lo.z / usual + 1e-6, 0, count - 1);
        int end = (int)clamp(ceil(box.hi.z / usual - 1e-6), first + 1, count);
        double length = aside / 2 / ((end - first) * usual);
        slabs[first][grade] += length;
        slabs[end][grade] -= length;
    }
    for (int slab = 1; slab < count; slab++)
        for (int grade = 0; grade < GRADES; grade++) slabs[slab][grade] += slabs[slab - 1][grade];
    return slabs;
}

static double slab_thickness(const Settings *settings, const GradeLengths lengths) {
    double total = 0, hanging = 0;
    for (int grade = 0; grade < GRADES; grade++) total += lengths[grade];
    for (int grade = 0; grade < GRADES - 1; grade++) {
        hanging += lengths[grade];
        if (hanging > max(HANGING_SHARE * total, settings->bead_width)) return grade_thickness(settings, grade);
    }
    return settings->layer_height;
}

LayerHeights choose_heights(Arena *arena, const Shell *shell, const Settings *settings) {
    double usual = settings->layer_height, first = first_layer_mm(settings);
    LayerHeights heights = {usual, first == usual ? NULL : COPY(arena, double, &first, 1), first != usual};
    double top = settings->hold_leaning ? mesh_box(&shell->surface).hi.z : 0;
    if (!(top > 0 && top / usual < MAX_LAYERS)) return heights;
    Arena *scratch = arena_child(arena);
    int slab_count = (int)(top / usual) + 1, needed = 0;
    GradeLengths *slabs = measure_leaning(scratch, shell, settings, slab_count);
    LIST(double) tops = {0};
    PUSH(scratch, tops, first);
    for (double z = first; z < top && tops.count <= MAX_LAYERS;) {
        // The step from the layer below begins in that one's middle. A base keeps its thickness.
        double thickness = usual;
        int last = min_int((int)(z / usual + 1.5), slab_count - 1);
        for (int slab = (int)max(0, z / usual - 0.25); slab <= last && tops.count >= shell->base_layers; slab++)
            thickness = min(thickness, slab_thickness(settings, slabs[slab]));
        PUSH(scratch, tops, z += thickness);
        if (thickness < usual) needed = tops.count;
    }
    if (needed) heights = (LayerHeights){usual, COPY(arena, double, tops.at, needed), needed};
    arena_free(scratch);
    return heights;
}

double top_of_layer(const LayerHeights *heights, int layer) {
    if (layer < 0) return 0;
    if (layer < heights->count) return heights->top[layer];
    return (heights->count ? heights->top[heights->count - 1] : 0) + (layer + 1 - heights->count) * heights->usual;
}

double *layer_middles(Arena *arena, const LayerHeights *heights, int count) {
    double *middles = NEW(arena, double, count);
    for (int layer = 0; layer < count; layer++)
        middles[layer] = top_of_layer(heights, layer) - layer_thickness(heights, layer) / 2;
    return middles;
}

double layer_number(const LayerHeights *heights, double z) {
    int lo = 0, hi = heights->count;
    while (lo < hi) {
        int middle = (lo + hi) / 2;
        if (heights->top[middle] < z)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo + (z - top_of_layer(heights, lo - 1)) / layer_thickness(heights, lo);
}
