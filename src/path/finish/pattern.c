// Each texture is a height from -1 (inward) to 1 (outward), which the depth then scales.
#include "path/finish/pattern.h"

#include "path/finish/faces.h"

enum { MOVES_PER_WAVE = 16, MOVES_PER_DRAWN_HEIGHT = 2 };

static const double BUMP_SHARE = 0.6;       // of the spacing
static const double MAX_THINNING = 0.4;     // of a bead's width: a thinner one would tear
static const double PICTURE_STEP = 1.0 / 3; // bead widths: a bead cannot draw finer
static const double FINEST_STEP_MM = 0.3;   // shorter moves starve a firmware's planner at usual speeds
static const double RELIEF_OVERHANG = 0.6;  // of the overhang limit, which leaves the rest to the wall's own lean

static bool is_from_picture(Texture texture) { return texture == TEXTURE_PICTURE || texture == TEXTURE_LITHOPHANE; }

static bool uses_picture(const Settings *settings) {
    return uses_texture(settings, TEXTURE_PICTURE) || uses_texture(settings, TEXTURE_LITHOPHANE);
}

TexturePattern pattern_new(const Task *task, const Elements *elements, const Settings *settings) {
    Elements outer = outer_faces(task->arena, elements);
    const Elements *faces = COPY(task->arena, Elements, &outer, 1);
    TexturePattern pattern = {settings,
                              elements->list.at,
                              faces,
                              find_phases(task->arena, faces, settings),
                              height_bands(task, settings),
                              read_wave(settings->texture_wave),
                              .path_texture = TEXTURE_COUNT};
    if (uses_picture(settings) || uses_texture(settings, TEXTURE_NOISE))
        pattern.wrapping = wrap_pieces(task->arena, faces, pattern.phases, settings);
    return pattern;
}

static double picture_step(const Settings *settings) {
    return max(FINEST_STEP_MM, PICTURE_STEP * settings->bead_width);
}

double pattern_step(const Settings *settings) {
    double spacing = settings->texture_spacing * settings->bead_width, step = INFINITY;
    for (Texture texture = TEXTURE_NONE + 1; texture < TEXTURE_COUNT; texture++)
        if (uses_texture(settings, texture))
            step = min(step, is_from_picture(texture) ? picture_step(settings) : spacing / MOVES_PER_WAVE);
    if (!uses_texture(settings, TEXTURE_WAVE)) return step;
    return min(step, max(FINEST_STEP_MM, spacing / (MOVES_PER_DRAWN_HEIGHT * read_wave(settings->texture_wave).count)));
}

// ---- Waves

static int layers_to_a_row(const Settings *settings, Texture texture) {
    if (settings->texture_layers) return settings->texture_layers;
    double widths = texture == TEXTURE_BUMPS ? settings->texture_spacing * BUMP_SHARE : 0.5;
    return (int)max(1, round(widths * settings->bead_width / settings->layer_height));
}

static double drawn_height(const DrawnWave *wave, double waves) {
    double at = (waves - floor(waves)) * wave->count;
    return mix(wave->heights[(int)at % wave->count], wave->heights[((int)at + 1) % wave->count], at - floor(at));
}

static double wave_height(const TexturePattern *pattern, Texture texture, double waves, int layer) {
    int row_layers = layers_to_a_row(pattern->settings, texture), row = layer / row_layers;
    double staggered = waves + (row % 2) / 2.0;
    switch (texture) {
    case TEXTURE_WEAVE: return cos(2 * PI * staggered);
    case TEXTURE_RIPPLE: return cos(2 * PI * waves);
    case TEXTURE_RIBS: return square(square(cos(PI * waves)));
    case TEXTURE_WAVE: return drawn_height(&pattern->wave, pattern->settings->texture_layers ? staggered : waves);
    default: break;
    }
    double across = remainder(staggered, 1) / BUMP_SHARE, up = (layer % row_layers + 0.5) / row_layers;
    return fabs(across) < 0.5 ? square(cos(PI * across)) * sin(PI * up) : 0;
}

// ---- Noise

// Returns from -1 to 1. The mixing steps are those of SplitMix64.
static double lattice_value(uint64_t seed, const int64_t corner[3]) {
    for (int axis = 0; axis < 3; axis++) {
        seed += (uint64_t)corner[axis] + 0x9e3779b97f4a7c15U;
        seed = (seed ^ seed >> 30) * 0xbf58476d1ce4e5b9U;
        seed = (seed ^ seed >> 27) * 0x94d049bb133111ebU;
        seed ^= seed >> 31;
    }
    return ldexp((double)(seed >> 11), -52) - 1;
}

// The noise fills space, so it has no seam, and neighbouring layers agree.
static double value_noise(uint64_t seed, Vec3 p) {
    const double place[3] = {p.x, p.y, p.z};
    double sum = 0;
    for (int number = 0; number < 8; number++) {
        int64_t corner[3];
        double weight = 1;
        for (int axis = 0; axis < 3; axis++) {
            corner[axis] = (int64_t)floor(place[axis]) + (number >> axis & 1);
            double away = fabs(place[axis] - (double)corner[axis]);
            weight *= 1 - away * away * (3 - 2 * away);
        }
        sum += weight * lattice_value(seed, corner);
    }
    return sum;
}

// It is fixed to the piece, so that copies are alike. Blending seldom nears the extremes, hence the gain.
static double noise_height(const TexturePattern *pattern, int element, Vec3 p) {
    static const double COARSE_GAIN = 1.4, FINE_GAIN = 0.6;
    const Settings *settings = pattern->settings;
    uint64_t seed = (uint64_t)settings->texture_seed << 32;
    p = vec_scale(vec_sub(p, pattern->wrapping.pieces[element]->foot),
                  2 / (settings->texture_spacing * settings->bead_width));
    return tanh(COARSE_GAIN * value_noise(seed, p) + FINE_GAIN * value_noise(~seed, vec_scale(p, 2)));
}

// ---- Together

// The window is high enough that the sharpest edge in the picture takes several layers to step out.
static double picture_height(const TexturePattern *pattern, Texture texture, int index, Vec3 p, double arc,
                             double depth) {
    const Settings *settings = pattern->settings;
    double layers = max(1, depth / (RELIEF_OVERHANG * settings->overhang_limit * settings->bead_width));
    double along = arc / pattern->elements->list.at[index].length;
    p.z -= settings->layer_height / 2;
    return wrapped_shade(&pattern->wrapping, index, p, pattern->phases[index].side > 0 ? along : 1 - along,
                         (Vec3){2 * picture_step(settings), 0, layers * settings->layer_height},
                         (texture == TEXTURE_LITHOPHANE) != settings->picture_invert);
}

// Returns how many mm lie between z and the nearest height at which the texture ends or gives way to another.
static double within_band(const TexturePattern *pattern, double z) {
    const Settings *settings = pattern->settings;
    double mm = settings->texture_from > 0 ? z - settings->texture_from : INFINITY;
    if (settings->texture_to > 0) mm = min(mm, settings->texture_to - z);
    for (int i = 1; i < pattern->bands.count && pattern->path_texture == TEXTURE_COUNT; i++) {
        const HeightBand *below = &pattern->bands.at[i - 1];
        if (below->settings.texture != below[1].settings.texture) mm = min(mm, fabs(z - below->top));
    }
    return mm;
}

static double fade(const TexturePattern *pattern, int index, double z) {
    const Settings *settings = pattern->settings;
    const Element *element = &pattern->elements->list.at[index];
    int above_base = element->layer - pattern->elements->base_layers;
    if (above_base < 0 || element->rigid || element->length <= 0) return 0;
    double margin = settings->texture_margin * settings->bead_width;
    double from_end = min_int(above_base, pattern->phases[index].above) * settings->layer_height;
    // A spiral crosses a band's edge within one turn, and must not jump there.
    return clamp(min(margin > 0 ? from_end / margin : 1, within_band(pattern, z) / max(margin, settings->layer_height)),
                 0, 1);
}

Displacement displacement_at(const TexturePattern *pattern, int index, Vec3 p, int *hint) {
    const Settings *settings = pattern->settings, *here = settings_at(&pattern->bands, p.z);
    const Element *element = &pattern->elements->list.at[index];
    const Phase *phase = &pattern->phases[index];
    Texture texture = pattern->path_texture == TEXTURE_COUNT ? (Texture)here->texture : pattern->path_texture;
    double width = settings->bead_width, full = here->texture_depth * width, depth = full * fade(pattern, index, p.z);
    if (texture == TEXTURE_NONE || depth <= 0) return (Displacement){0};
    Nearest nearest = element_nearest(element, p, *hint);
    *hint = nearest.stretch;
    bool is_backed = element->points != pattern->whole[index].points; // other beads lie behind this one
    double own_width = element_point(element, nearest).width;
    if (is_backed && nearest.distance > own_width / 2) return (Displacement){0};
    if (element->closed) depth = min(depth, element->length / (4 * PI)); // half the radius of a stem
    if (is_from_picture(texture))
        depth *= picture_height(pattern, texture, index, p, nearest.arc, full);
    else if (texture == TEXTURE_NOISE)
        depth *= noise_height(pattern, index, p);
    else
        depth *= wave_height(pattern, texture, phase->start + phase->rate * nearest.arc, element->layer);
    int beads = element->as_drawn ? 1 : settings->wall_beads; // that will lie side by side, and share a swelling
    if (texture == TEXTURE_RIBS && !is_backed) return (Displacement){{0, 0, 0}, 2 * depth / beads};
    if (is_backed) depth = max(depth, -MAX_THINNING * own_width);
    int side = is_from_picture(texture) && pattern->wrapping.pieces[index]->facing < 0 ? -phase->side : phase->side;
    Vec3 outward = vec_scale(rounded_right(element, nearest.arc, width), side * depth);
    // Only the outer edge moves where the inner one must stay smooth, or bonded to the beads behind it.
    if (texture == TEXTURE_LITHOPHANE || is_backed) return (Displacement){vec_scale(outward, 0.5), depth / beads};
    return (Displacement){outward, 0};
}
