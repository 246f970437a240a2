// Divides the wall's moves finely, and moves or widens each by its place in the pattern.
#include "path/finish/texture.h"

#include "path/finish/moves.h"
#include "path/finish/pattern.h"

static const double UNSEEN_MM = 1e-4;

static Displacement displacement_mix(Displacement a, Displacement b, double u) {
    return (Displacement){vec_mix(a.shift, b.shift, u), mix(a.swell, b.swell, u)};
}

static bool is_alike(Displacement a, Displacement b) {
    return vec_distance(a.shift, b.shift) + fabs(a.swell - b.swell) < UNSEEN_MM;
}

static bool is_textured(const Move *move) { return move->role == OC_ROLE_WALL && move->element >= 0; }

// Textures the wall from the tip of moves[0] to the last. The pattern fades out toward both ends, and each element
// takes over from the one before by degrees, so the bead never jumps.
static void texture_run(Arena *arena, const TexturePattern *pattern, const Move *moves, int count, Moves *out) {
    double width = pattern->settings->bead_width, spacing = pattern->settings->texture_spacing * width;
    double longest = pattern_step(pattern->settings), length = moves_length(moves, count), arc = 0, changed_at = 0;
    int before = -1, hint = 0, hint_before = 0;
    for (int i = 1; i < count; i++) {
        if (i > 1 && moves[i].element != moves[i - 1].element) {
            before = moves[i - 1].element;
            changed_at = arc;
            hint_before = hint;
            hint = 0;
        }
        double step = flat_distance(moves[i - 1].tip, moves[i].tip);
        int parts = 1 + (int)(step / longest);
        Displacement kept[2] = {0}; // of the last two parts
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
            // Where the pattern is level, the parts lie in one line, and one move does for them.
            if (part > 2 && is_alike(kept[0], displacement) && is_alike(kept[1], displacement))
                out->count--;
            else
                kept[0] = kept[1];
            kept[1] = displacement;
            PUSH(arena, *out, move);
        }
    }
}

static Moves texture_path(Arena *arena, const TexturePattern *pattern, const Moves *moves) {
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

static void warn_of_empty_band(const Task *task, const Elements *elements, const Settings *settings) {
    double top = 0;
    for (int e = 0; e < elements->list.count; e++) top = max(top, elements->list.at[e].boxes[1].hi.z);
    if (settings->texture_from < top) return;
    task_warn(task, "texture_above_print",
              "The texture starts at %g mm, above the print's %.1f mm. Lower texture_from.", settings->texture_from,
              top);
    task_remedy(task, "Texture the whole wall", "texture_from=0 texture_to=0");
}

oc_status add_textures(const Task *task, const Elements *elements, const Settings *settings, Paths *paths) {
    if (texture_reach(settings) <= 0) return OC_OK;
    TRY(check_move_count(task, paths, 1 / pattern_step(settings), "raise texture_spacing, or make the model smaller"));
    Task scratch = task_scratch(task);
    TexturePattern pattern = pattern_new(&scratch, elements, settings);
    const char *list = settings->patch_textures;
    for (int i = 0; i < paths->count; i++) {
        pattern.path_texture =
            read_texture(&list, pattern.bands.count > 1 ? TEXTURE_COUNT : (Texture)settings->texture);
        if (pattern.path_texture != TEXTURE_NONE)
            paths->at[i].moves = texture_path(task->arena, &pattern, &paths->at[i].moves);
        task_poll(task);
    }
    if (*list)
        task_warn(task, "spare_textures",
                  "patch_textures lists more textures than the print has paths (%d); the rest are not used",
                  paths->count);
    warn_of_empty_band(task, elements, settings);
    arena_free(scratch.arena);
    return OC_OK;
}
