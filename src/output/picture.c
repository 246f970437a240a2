// Composes a picture: the scene is drawn for the sun, for the sky and for the eye, then shaded.
#include "output/picture.h"

#include "output/beads.h"
#include "output/png.h"
#include "output/runs.h"
#include "output/shade.h"

enum { MAX_PIXELS_SAMPLED_FINELY = 2200000 };

static const double PICTURE_FILL = 0.86;               // share of the picture that the scene spans
static const double SUN_TURN = -48, SUN_TILT = 52;     // degrees; the turn is from the eye's
static const double SUN_BLUR = 0.012, SKY_BLUR = 0.06; // shares of the shadow's map
static const double TRAVEL_WIDTH = 0.0022;             // share of the picture's height
static const double DOT_SHARE = 0.6;                   // of the space between dots, so that what is behind them shows
static const double SMOOTHEST_CREASE = 0.75;           // cosine; sharper edges of a mesh stay sharp

typedef LIST(Vec3) PicturedPoints;

typedef struct {
    void (*draw)(const Task *task, Canvas *canvas, const void *subject, bool for_eye);
    const void *subject;
    Framing framing;
    Box box;
    const Settings *printer;
} Pictured;

static Shadow cast_shadow(const Task *task, const Pictured *scene, double turn, double tilt, int size, double blur) {
    Framing framing = scene->framing;
    framing.turn = turn, framing.tilt = tilt;
    framing.fill = 1 - 8 * blur; // leaves room for the blur to die away
    Canvas canvas = canvas_new(task->arena, &framing, size, size, 1);
    scene->draw(task, &canvas, scene->subject, false);
    return shadow_new(task->arena, &canvas, max_int(1, (int)(blur * size)));
}

static Bytes draw_scene(const Task *task, const Pictured *scene, int width, int height) {
    Task scratch = task_scratch(task);
    int map_size = (int)clamp(min(width, height) / 2, 128, 512);
    Lighting lighting = {.box = scene->box, .printer = scene->printer};
    lighting.sun = cast_shadow(&scratch, scene, scene->framing.turn + SUN_TURN, SUN_TILT, map_size, SUN_BLUR);
    lighting.sky = cast_shadow(&scratch, scene, 0, 90, map_size / 2, SKY_BLUR);
    task_stage(task, "drawing", 0.2);
    int per_pixel = width * height <= MAX_PIXELS_SAMPLED_FINELY ? 3 : 2;
    Canvas canvas = canvas_new(scratch.arena, &scene->framing, width, height, per_pixel);
    scene->draw(&scratch, &canvas, scene->subject, true);
    task_stage(task, "drawing", 0.6);
    Bytes png = png_encode(task, shade_canvas(&scratch, &canvas, &lighting), width, height);
    arena_free(scratch.arena);
    return png;
}

// Moves that are drawn as one: moves[0] only gives the start.
typedef struct {
    const Move *moves;
    int count, paint;
} PenStroke;

typedef LIST(PenStroke) Strokes;

typedef struct {
    Strokes strokes;
    const Coverage *coverage;
    double cut_mm, bead_width;
} PicturedPrint;

static int move_paint(const Move *move, int path, const uint8_t *paint, double cut_mm) {
    if (max(move[-1].tip.z, move->tip.z) > cut_mm) return PAINT_NONE;
    if (paint) return *paint;
    switch (move->role) {
    case OC_ROLE_TRAVEL: return PAINT_TRAVEL;
    case OC_ROLE_SKIRT: return PAINT_SKIRT;
    case OC_ROLE_SUPPORT: return PAINT_SUPPORT;
    default: return path_paint(path);
    }
}

// The travels before the first bead and after the last scar nothing, and are left out.
static void add_strokes(Arena *arena, Strokes *strokes, const Toolpath *toolpath, const uint8_t *paints, double cut_mm,
                        bool with_travels) {
    const Move *moves = toolpath->moves.at;
    const int *paths = number_paths(arena, toolpath);
    int first = 1, end = toolpath->moves.count;
    while (first < end && moves[first].role == OC_ROLE_TRAVEL) first++;
    while (end > first && moves[end - 1].role == OC_ROLE_TRAVEL) end--;
    for (int from = first, to; from < end; from = to) {
        int paint = move_paint(&moves[from], paths[from], paints ? &paints[from] : NULL, cut_mm);
        for (to = from + 1;
             to < end && move_paint(&moves[to], paths[to], paints ? &paints[to] : NULL, cut_mm) == paint;)
            to++;
        if (paint != PAINT_NONE && (paint != PAINT_TRAVEL || with_travels))
            PUSH(arena, *strokes, (PenStroke){&moves[from - 1], to - from + 1, paint});
    }
}

// Each dot is drawn `lift` mm toward the eye, so that one within a bead still shows.
static void draw_dots(Canvas *canvas, const Differences *all, double cut_mm, double lift, int paint) {
    const Camera *camera = &canvas->camera;
    const double width = max(2.0 * canvas->per_pixel, DOT_SHARE * all->spacing * camera->per_mm);
    for (int i = 0; i < all->points.count; i++) {
        const Vec3 p = vec_add(all->points.at[i], vec_scale(camera->toward, lift));
        if (all->points.at[i].z <= cut_mm)
            canvas_line(canvas, p, vec_add(p, vec_scale(camera->right, 1e-3)), width, paint);
    }
}

static void draw_strokes(const Task *task, Canvas *canvas, const void *subject, bool for_eye) {
    const PicturedPrint *print = subject;
    const Strokes *strokes = &print->strokes;
    if (for_eye) {
        draw_dots(canvas, &print->coverage->left_out, print->cut_mm, 0, PAINT_LEFT_OUT);
        draw_dots(canvas, &print->coverage->added, print->cut_mm, 2 * print->bead_width, PAINT_ADDED);
    }
    double travel_width = max(1.5 * canvas->per_pixel, TRAVEL_WIDTH * canvas->height);
    for (int s = 0; s < strokes->count; s++) {
        const PenStroke *stroke = &strokes->at[s];
        task_poll(task);
        if (stroke->paint != PAINT_TRAVEL) draw_bead(canvas, stroke->moves, stroke->count, stroke->paint);
        for (int i = 1; i < stroke->count && stroke->paint == PAINT_TRAVEL && for_eye; i++)
            canvas_line(canvas, stroke->moves[i - 1].tip, stroke->moves[i].tip, travel_width, PAINT_TRAVEL);
    }
}

static Pictured scene_around(const PicturedPoints *points, const Settings *view) {
    Pictured scene = {.framing = {view->preview_turn, view->preview_tilt, points->at, points->count, 0, PICTURE_FILL},
                      .box = points->count ? box_empty() : (Box){{0, 0, 0}, {0, 0, 0}}};
    for (int i = 0; i < points->count; i++) scene.box = box_add(scene.box, points->at[i]);
    return scene;
}

static Bytes draw_print(const Task *task, const Toolpath *shell, const uint8_t *paints, const Toolpath *supports,
                        const Coverage *coverage, const Settings *settings, int width, int height) {
    Arena *scratch = arena_child(task->arena);
    double cut_mm = settings->preview_cut > 0 ? settings->preview_cut + 1e-6 : INFINITY, widest = settings->bead_width;
    Strokes strokes = {0};
    add_strokes(scratch, &strokes, shell, paints, cut_mm, true);
    if (supports) add_strokes(scratch, &strokes, supports, NULL, cut_mm, false);
    PicturedPoints points = {0};
    for (int s = 0; s < strokes.count; s++) {
        for (int i = 0; i < strokes.at[s].count; i++) {
            const Move *move = &strokes.at[s].moves[i];
            PUSH(scratch, points, move->tip);
            widest = max(widest, max(move->width, move->thickness));
        }
    }
    for (int i = 0; i < coverage->left_out.points.count; i++)
        if (coverage->left_out.points.at[i].z <= cut_mm) PUSH(scratch, points, coverage->left_out.points.at[i]);
    const PicturedPrint print = {strokes, coverage, cut_mm, settings->bead_width};
    Pictured scene = scene_around(&points, settings);
    scene.draw = draw_strokes, scene.subject = &print, scene.printer = settings;
    scene.framing.margin_mm = widest;
    scene.box.lo.z = 0;
    Bytes png = draw_scene(task, &scene, width, height);
    arena_free(scratch);
    return png;
}

Bytes draw_toolpath(const Task *task, const Toolpath *shell, const Toolpath *supports, const Settings *settings,
                    int width, int height) {
    return draw_print(task, shell, NULL, supports, &(Coverage){0}, settings, width, height);
}

Bytes draw_preview(const Task *task, const Toolpath *shell, const Toolpath *supports, const Coverage *coverage,
                   const Settings *settings) {
    return draw_painted(task, shell, NULL, supports, coverage, settings);
}

Bytes draw_painted(const Task *task, const Toolpath *shell, const uint8_t *paints, const Toolpath *supports,
                   const Coverage *coverage, const Settings *settings) {
    return draw_print(task, shell, paints, supports, coverage, settings, settings->preview_width,
                      settings->preview_height);
}

typedef struct {
    const Mesh *at;
    int count;
} PicturedMeshes;

static void draw_mesh(Arena *scratch, Canvas *canvas, const Mesh *mesh, int paint) {
    Vec3 *sums = NEW(scratch, Vec3, mesh->vertex_count);
    for (int c = 0; c < 3 * mesh->triangle_count; c++)
        sums[mesh->corners[c]] = vec_add(sums[mesh->corners[c]], triangle_normal(mesh, c / 3));
    for (int t = 0; t < mesh->triangle_count; t++) {
        Vec3 flat = vec_unit(triangle_normal(mesh, t));
        double side = vec_dot(flat, canvas->camera.toward) < 0 ? -1 : 1;
        Corner corners[3];
        for (int k = 0; k < 3; k++) {
            Vec3 smooth = vec_unit(sums[mesh->corners[3 * t + k]]);
            corners[k] = (Corner){camera_project(&canvas->camera, corner_point(mesh, 3 * t + k)),
                                  vec_scale(vec_dot(smooth, flat) > SMOOTHEST_CREASE ? smooth : flat, side)};
        }
        canvas_triangle(canvas, &corners[0], &corners[1], &corners[2], paint);
    }
}

static void draw_each_mesh(const Task *task, Canvas *canvas, const void *subject, bool for_eye) {
    (void)for_eye;
    const PicturedMeshes *meshes = subject;
    for (int m = 0; m < meshes->count; m++) {
        Arena *scratch = arena_child(task->arena);
        draw_mesh(scratch, canvas, &meshes->at[m], path_paint(m));
        arena_free(scratch);
    }
}

Bytes draw_meshes_from(const Task *task, const Mesh *meshes, int count, const Settings *view, int width, int height) {
    Arena *scratch = arena_child(task->arena);
    PicturedPoints points = {0};
    for (int m = 0; m < count; m++)
        for (int v = 0; v < meshes[m].vertex_count; v++) PUSH(scratch, points, meshes[m].vertices[v]);
    Pictured scene = scene_around(&points, view);
    scene.draw = draw_each_mesh, scene.subject = &(PicturedMeshes){meshes, count};
    Bytes png = draw_scene(task, &scene, width, height);
    arena_free(scratch);
    return png;
}
