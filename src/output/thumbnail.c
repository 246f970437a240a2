// Every print pays for its thumbnail, and at this size a bead is a pixel or a few. So beads are stamped as dabs into a
// depth buffer and lit by their heading alone, where the preview sweeps each one's section and casts shadows.
#include "output/thumbnail.h"

#include "output/canvas.h"

enum { PER_PIXEL = 2, MAX_FRAMING_POINTS = 8192, MAX_SHARES = 4 };
enum { RIM_REACH = 5 }; // samples: how far a nearer wall darkens what is behind it

static const double FILL = 0.88; // of the picture
static const double CLIFF = 8;   // depth over height, past which two samples are on different walls
static const Vec3 GLAZE = {0x58, 0xc4, 0xbc}, BACKDROP = {0xf7, 0xf4, 0xee};
static const double AMBIENT = 0.45, BEHIND_RIM = 0.6; // shares of full light

typedef struct {
    Canvas canvas;
    Vec3 sun;
} Stamper;

// Returns the share of full light on the side of the bead that faces the eye.
static double bead_light(const Stamper *stamper, const Move *move) {
    Vec3 step = vec_sub(move->tip, move[-1].tip), normal = {0, 0, 1};
    if (move->role != OC_ROLE_BASE && move->role != OC_ROLE_FILL) normal = vec_unit((Vec3){step.y, -step.x, 0});
    double facing = vec_dot(normal, stamper->canvas.camera.toward) < 0 ? -1 : 1;
    return mix(AMBIENT, 1, max(0, facing * vec_dot(normal, stamper->sun)));
}

// A dab is darker toward its foot, which draws the coils once they are large enough to see.
static void stamp(Canvas *canvas, Vec3 at, double half_width, double half_height, double light) {
    int left = max_int(0, (int)(at.x - half_width + 0.5)),
        right = min_int(canvas->width, (int)(at.x + half_width + 0.5));
    int top = max_int(0, (int)(at.y - half_height + 0.5)),
        foot = min_int(canvas->height, (int)(at.y + half_height + 0.5));
    float depth = (float)at.z;
    for (int row = top; row < foot; row++) {
        uint8_t paint = (uint8_t)(1 + 254 * light * (half_height > 2 && row + 1 == foot ? BEHIND_RIM : 1));
        for (PixelSample *line = canvas->samples + (size_t)row * (size_t)canvas->width, *sample = line + left;
             sample < line + right; sample++)
            if (depth > sample->depth) sample->depth = depth, sample->paint = paint;
    }
}

static void stamp_bead(Stamper *stamper, const Move *move) {
    const Camera *camera = &stamper->canvas.camera;
    Vec3 from = camera_project(camera, move[-1].tip), to = camera_project(camera, move->tip);
    double half_width = max(0.75, camera->per_mm * move->width / 2), light = bead_light(stamper, move);
    double half_height =
        max(0.75, camera->per_mm * (move->width * camera->toward.z + move->thickness * camera->up.z) / 2);
    int dabs = 1 + (int)(max(fabs(to.x - from.x), fabs(to.y - from.y)) / 1.5);
    for (int i = 1; i <= dabs; i++)
        stamp(&stamper->canvas, vec_mix(from, to, (double)i / dabs), half_width, half_height, light);
}

static Vec3 sample_colour(const Canvas *canvas, int x, int y) {
    const PixelSample *sample = &canvas->samples[y * canvas->width + x];
    if (!sample->paint) return BACKDROP;
    const PixelSample *below = &canvas->samples[min_int(y + RIM_REACH, canvas->height - 1) * canvas->width + x];
    double light = sample->paint / 255.0;
    bool is_behind = (below->depth - sample->depth) * canvas->camera.per_mm > CLIFF * RIM_REACH;
    return vec_scale(GLAZE, is_behind ? BEHIND_RIM * light : light);
}

static bool is_shown(const Move *move) { return move->role != OC_ROLE_TRAVEL && move->role != OC_ROLE_SKIRT; }

// The stride is odd, so that it does not fall in step with the corners of a box.
static Canvas frame_print(Arena *arena, const Moves *moves, const Settings *settings) {
    LIST(Vec3) points = {0};
    for (int i = 1, stride = moves->count / MAX_FRAMING_POINTS | 1; i < moves->count; i += stride)
        if (is_shown(&moves->at[i])) PUSH(arena, points, moves->at[i].tip);
    Framing framing = {settings->preview_turn, settings->preview_tilt, points.at,
                       points.count,           settings->bead_width,   FILL};
    return canvas_new(arena, &framing, THUMBNAIL_SIZE, THUMBNAIL_SIZE, PER_PIXEL);
}

// Each thread stamps its share of the moves on a canvas of its own.
typedef struct {
    const Moves *moves;
    Stamper stampers[MAX_SHARES];
    int count;
} StampShares;

static void stamp_share(const Task *worker, Arena *scratch, int share, void *data) {
    (void)worker, (void)scratch;
    StampShares *shares = data;
    const Moves *moves = shares->moves;
    int length = moves->count / shares->count + 1, end = min_int(moves->count, (share + 1) * length);
    for (int i = max_int(1, share * length); i < end; i++)
        if (is_shown(&moves->at[i])) stamp_bead(&shares->stampers[share], &moves->at[i]);
}

// Of two dabs at one depth the earlier stays, so the picture is the same for any number of shares.
static void stamp_beads(const Task *task, const Stamper *stamper, const Moves *moves) {
    Task scratch = task_scratch(task);
    StampShares shares = {moves, {*stamper}, min_int(task->threads, MAX_SHARES)};
    PixelSample *samples = stamper->canvas.samples;
    int count = stamper->canvas.width * stamper->canvas.height;
    for (int share = 1; share < shares.count; share++) {
        shares.stampers[share] = *stamper;
        shares.stampers[share].canvas.samples = NEW(scratch.arena, PixelSample, count);
    }
    task_parallel(&scratch, shares.count, stamp_share, &shares);
    for (int share = 1; share < shares.count; share++) {
        const PixelSample *later = shares.stampers[share].canvas.samples;
        for (int i = 0; i < count; i++)
            if (later[i].depth > samples[i].depth) samples[i] = later[i];
    }
    arena_free(scratch.arena);
}

const uint8_t *draw_thumbnail(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    Arena *arena = task->arena;
    const Moves *moves = &toolpath->moves;
    Stamper stamper = {.canvas = frame_print(arena, moves, settings)};
    const Camera *camera = &stamper.canvas.camera;
    stamper.sun =
        vec_unit(vec_add(camera->toward, vec_add(vec_scale(camera->right, -0.7), vec_scale(camera->up, 0.1))));
    stamp_beads(task, &stamper, moves);

    uint8_t *pixels = NEW(arena, uint8_t, 3 * THUMBNAIL_SIZE * THUMBNAIL_SIZE), *out = pixels;
    for (int y = 0; y < THUMBNAIL_SIZE; y++)
        for (int x = 0; x < THUMBNAIL_SIZE; x++) {
            Vec3 sum = {0, 0, 0};
            for (int k = 0; k < PER_PIXEL * PER_PIXEL; k++)
                sum = vec_add(
                    sum, sample_colour(&stamper.canvas, PER_PIXEL * x + k % PER_PIXEL, PER_PIXEL * y + k / PER_PIXEL));
            sum = vec_scale(sum, 1.0 / (PER_PIXEL * PER_PIXEL));
            *out++ = (uint8_t)sum.x, *out++ = (uint8_t)sum.y, *out++ = (uint8_t)sum.z;
        }
    return pixels;
}
