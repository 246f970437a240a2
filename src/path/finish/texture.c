// Divides the wall's moves finely, and moves or widens each by its place in the pattern.
#include "path/finish/texture.h"

#include "path/finish/moves.h"
#include "path/finish/phase.h"

enum { MOVES_PER_WAVE = 16 };

static const double BUMP_SHARE = 0.6; // of the spacing

typedef struct {
    const Settings *settings;
    const Element *elements;
    const Phase *phases;
    Texture texture;
    int row_layers;
    int base_layers;
} Pattern;

static int layers_to_a_row(const Settings *settings, Texture texture) {
    if (settings->texture_layers) return settings->texture_layers;
    double widths = texture == TEXTURE_BUMPS ? settings->texture_spacing * BUMP_SHARE : 0.5;
    return (int)max(1, round(widths * settings->bead_width / settings->layer_height));
}

// Returns from -1 (inward) to 1 (outward).
static double wave_height(const Pattern *pattern, double waves, int layer) {
    int row = layer / pattern->row_layers;
    double staggered = waves + (row % 2) / 2.0;
    switch (pattern->texture) {
    case TEXTURE_WEAVE: return cos(2 * PI * staggered);
    case TEXTURE_RIPPLE: return cos(2 * PI * waves);
    case TEXTURE_RIBS: return square(square(cos(PI * waves)));
    default: break;
    }
    double across = remainder(staggered, 1) / BUMP_SHARE,
           up = (layer % pattern->row_layers + 0.5) / pattern->row_layers;
    return fabs(across) < 0.5 ? square(cos(PI * across)) * sin(PI * up) : 0;
}

// What the pattern does at one place.
typedef struct {
    Vec3 shift;
    double swell; // mm more width
} Displacement;

static Displacement displacement_at(const Pattern *pattern, int index, Vec3 p, int *hint) {
    const Settings *settings = pattern->settings;
    const Element *element = &pattern->elements[index];
    const Phase *phase = &pattern->phases[index];
    Nearest nearest = element_nearest(element, p, *hint);
    *hint = nearest.stretch;
    double width = settings->bead_width, depth = settings->texture_depth * width;
    double from_end = min_int(element->layer - pattern->base_layers, phase->above) * settings->layer_height;
    if (settings->texture_margin > 0) depth *= clamp(from_end / (settings->texture_margin * width), 0, 1);
    if (element->layer < pattern->base_layers || element->rigid) depth = 0;
    if (element->closed) depth = min(depth, element->length / (4 * PI)); // half the radius of a stem
    depth *= wave_height(pattern, phase->start + phase->rate * nearest.arc, element->layer);
    if (pattern->texture == TEXTURE_RIBS) return (Displacement){{0, 0, 0}, 2 * depth / settings->wall_beads};
    return (Displacement){vec_scale(rounded_right(element, nearest.arc, width), phase->side * depth), 0};
}

static Displacement displacement_mix(Displacement a, Displacement b, double u) {
    return (Displacement){vec_mix(a.shift, b.shift, u), mix(a.swell, b.swell, u)};
}

static bool is_textured(const Move *move) { return move->role == OC_ROLE_WALL && move->element >= 0; }

// Textures the wall from the tip of moves[0] to the last. The pattern fades out toward both ends, and each element
// takes over from the one before by degrees, so the bead never jumps.
static void texture_run(Arena *arena, const Pattern *pattern, const Move *moves, int count, Moves *out) {
    double width = pattern->settings->bead_width, spacing = pattern->settings->texture_spacing * width;
    double length = moves_length(moves, count), arc = 0, changed_at = 0;
    int before = -1, hint = 0, hint_before = 0;
    for (int i = 1; i < count; i++) {
        if (i > 1 && moves[i].element != moves[i - 1].element) {
            before = moves[i - 1].element;
            changed_at = arc;
            hint_before = hint;
            hint = 0;
        }
        double step = flat_distance(moves[i - 1].tip, moves[i].tip);
        int parts = 1 + (int)(step / spacing * MOVES_PER_WAVE);
        for (int part = 1; part <= parts; part++) {
            Move move = move_part(moves[i - 1].tip, moves[i], (double)part / parts);
            arc += step / parts;
            Displacement displacement = displacement_at(pattern, move.element, move.tip, &hint);
            double handover = (arc - changed_at) / (spacing / 2);
            if (before >= 0 && handover < 1)
                displacement =
                    displacement_mix(displacement_at(pattern, before, move.tip, &hint_before), displacement, handover);
            displacement = displacement_mix((Displacement){{0, 0, 0}, 0}, displacement,
                                            clamp(min(arc, length - arc) / width, 0, 1));
            move.tip = vec_add(move.tip, displacement.shift);
            move.width += (float)displacement.swell;
            PUSH(arena, *out, move);
        }
    }
}

static Moves texture_path(Arena *arena, const Pattern *pattern, const Moves *moves) {
    Moves out = {0};
    PUSH(arena, out, moves->at[0]);
    for (int first = 1, end; first < moves->count; first = end) {
        for (end = first; end < moves->count && is_textured(&moves->at[end]);) end++;
        if (end > first)
            texture_run(arena, pattern, moves->at + first - 1, end - first + 1, &out);
        else
            PUSH(arena, out, moves->at[end++]);
    }
    return out;
}

oc_status add_textures(const Task *task, const Elements *elements, const Settings *settings, Paths *paths) {
    if (texture_reach(settings) <= 0) return OC_OK;
    TRY(check_move_count(task, paths, MOVES_PER_WAVE / (settings->texture_spacing * settings->bead_width),
                         "raise texture_spacing, or make the model smaller"));
    Arena *scratch = arena_child(task->arena);
    Pattern pattern = {settings, elements->list.at,    find_phases(scratch, elements, settings), TEXTURE_NONE,
                       1,        elements->base_layers};
    const char *list = settings->patch_textures;
    for (int i = 0; i < paths->count; i++) {
        pattern.texture = read_texture(&list, (Texture)settings->texture);
        pattern.row_layers = layers_to_a_row(settings, pattern.texture);
        if (pattern.texture != TEXTURE_NONE)
            paths->at[i].moves = texture_path(task->arena, &pattern, &paths->at[i].moves);
        task_poll(task);
    }
    if (*list)
        task_warn(task, "spare_textures",
                  "patch_textures lists more textures than the print has paths (%d); the rest are not used",
                  paths->count);
    arena_free(scratch);
    return OC_OK;
}
