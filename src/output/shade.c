// Colours and light. Colours are Vec3s of linear red, green and blue until the last step.
#include "output/shade.h"

#include "printer/bed.h"

// Glaze colours. None is red, which is kept for travels.
static const uint32_t PAINTS[PAINT_FIRST_PATH + PATH_PAINTS] = {
    [PAINT_TRAVEL] = 0xe8202a,
    [PAINT_SKIRT] = 0xcfc6b6,
    [PAINT_SUPPORT] = 0xb4b9c0,
    [PAINT_LEFT_OUT] = 0x1c1a1a,
    [PAINT_ADDED] = 0xff00c8,
    [PAINT_FIRST_MARGIN] = 0xd7302a,
    0xe8662f,
    0xef9039,
    0xf0b94f,
    0xd9c258,
    0xb5c462,
    0x8dbf78,
    0x66b58f,
    0x45a9a2,
    [PAINT_FIRST_PATH] = 0x45a9a2,
    0xf0b94f,
    0x5b84d6,
    0xb286cf,
    0x9bc466,
    0xf0a583,
    0x7fcdea,
    0x4f9464,
    0xeba9cb,
    0xa8845c,
};

static const uint32_t BACKDROP = 0xf7f4ee, BED = 0xece7dd, GRID = 0xb5ab99;
static const Vec3 SUN = {0.74, 0.69, 0.61}, SKY = {0.42, 0.45, 0.50}, BOUNCE = {0.22, 0.20, 0.18};
static const Vec3 FILL = {0.26, 0.28, 0.32}; // from the eye's other side, so that beads in shadow still show
static const Vec3 BED_IN_SHADE = {0.70, 0.69, 0.70};
static const double GAMMA = 2.2, GLOSS = 0.16, GRID_MM = 10;
static const double FILTER_REACH = 0.85; // pixels, up and down

typedef struct {
    const Canvas *canvas;
    const Lighting *lighting;
    Vec3 paints[COUNT_OF(PAINTS)], backdrop, bed, grid;
    Vec3 halfway; // between the sun and the eye
    Vec3 to_fill;
    double bed_radius_mm; // it fades away there
    uint8_t *pixels;
} Shader;

// How much of each light reaches a place.
typedef struct {
    double sun, sky;
} Light;

static Vec3 colour_from_hex(uint32_t hex) {
    return (Vec3){pow((hex >> 16) / 255.0, GAMMA), pow((hex >> 8 & 255) / 255.0, GAMMA),
                  pow((hex & 255) / 255.0, GAMMA)};
}

static Vec3 tinted(Vec3 colour, Vec3 light) {
    return (Vec3){colour.x * light.x, colour.y * light.y, colour.z * light.z};
}

static double smooth_step(double x) {
    x = clamp(x, 0, 1);
    return x * x * (3 - 2 * x);
}

static Light light_at(const Lighting *lighting, Vec3 p) {
    return (Light){shadow_light_at(&lighting->sun, p), shadow_light_at(&lighting->sky, p)};
}

// Returns how much of a pixel a line covers that lies `off_mm` from it, when the pixel spans `pixel_mm` that way.
static double line_cover(double off_mm, double pixel_mm) { return max(0, 1 - fabs(off_mm) / pixel_mm); }

static double grid_cover(double mm, double pixel_mm) {
    double line = round(mm / GRID_MM), strength = fmod(line, 5) == 0 ? 0.55 : 0.25;
    // Lines too close to tell apart would only shimmer.
    return strength * line_cover(mm - line * GRID_MM, pixel_mm) * smooth_step(GRID_MM / pixel_mm / 4 - 0.5);
}

static Vec3 shade_bed(const Shader *shader, double x, double y) {
    const Camera *camera = &shader->canvas->camera;
    const Lighting *lighting = shader->lighting;
    if (camera->toward.z < 0.01) return shader->backdrop;
    Vec3 p = camera_unproject(camera, (Vec3){x, y, 0}), centre = box_centre(lighting->box);
    p = vec_add(p, vec_scale(camera->toward, (lighting->box.lo.z - p.z) / camera->toward.z));
    double shown = smooth_step(2 - 2 * flat_distance(p, centre) / shader->bed_radius_mm);
    if (shown <= 0) return shader->backdrop;

    double pixel_mm = shader->canvas->per_pixel / camera->per_mm, stretch = 1 / camera->toward.z;
    double across_x = pixel_mm * sqrt(square(camera->right.x) + square(camera->right.y * stretch));
    double across_y = pixel_mm * sqrt(square(camera->right.y) + square(camera->right.x * stretch));
    double lines = max(grid_cover(p.x - centre.x, across_x), grid_cover(p.y - centre.y, across_y));
    Vec3 colour = vec_mix(shader->bed, shader->grid, lines);
    if (lighting->printer) {
        double inside = bed_margin(lighting->printer, p);
        colour = vec_mix(inside < 0 ? shader->backdrop : colour, shader->grid,
                         line_cover(inside, 1.5 * max(across_x, across_y)));
    }
    Light light = light_at(lighting, p);
    colour = vec_mix(tinted(colour, BED_IN_SHADE), colour, light.sun);
    return vec_mix(shader->backdrop, vec_scale(colour, mix(0.55, 1, light.sky)), shown);
}

static Vec3 shade_sample(const Shader *shader, const PixelSample *sample, Light light) {
    Vec3 paint = shader->paints[sample->paint];
    if (sample->paint == PAINT_TRAVEL) return paint;
    Vec3 normal = vec_unit((Vec3){sample->normal[0], sample->normal[1], sample->normal[2]});
    Vec3 fill = vec_scale(FILL, square(max(0, vec_dot(normal, shader->to_fill))));
    Vec3 around = vec_scale(vec_add(vec_mix(BOUNCE, SKY, 0.5 + 0.5 * normal.z), fill), mix(0.6, 1, light.sky));
    double sun = light.sun * max(0, vec_dot(normal, shader->lighting->sun.camera.toward));
    double glint = GLOSS * light.sun * square(square(square(square(square(vec_dot(normal, shader->halfway))))));
    return vec_add(tinted(paint, vec_add(around, vec_scale(SUN, sun))), (Vec3){glint, glint, glint});
}

// Averages the samples around a pixel. They share one look at the shadows unless they lie far apart in depth.
static Vec3 shade_pixel(const Shader *shader, int x, int y) {
    const Canvas *canvas = shader->canvas;
    int n = canvas->per_pixel;
    Vec3 sum = {0, 0, 0};
    double weights = 0, bare = 0, lit_depth = -INFINITY;
    Light light = {1, 1};
    for (int column = x * n; column < (x + 1) * n; column++) {
        double stagger = canvas_stagger(canvas, column);
        for (int row = max_int(y * n - 1, 0); row <= min_int((y + 1) * n, canvas->height - 1); row++) {
            const PixelSample *sample = &canvas->samples[row * canvas->width + column];
            double weight = max(0, FILTER_REACH * n - fabs(row + stagger - (y + 0.5) * n));
            weights += weight;
            if (sample->paint == PAINT_NONE) {
                bare += weight;
                continue;
            }
            if (fabs(sample->depth - lit_depth) > 2 * shader->lighting->sun.slack_mm) {
                lit_depth = sample->depth;
                light = light_at(shader->lighting,
                                 camera_unproject(&canvas->camera, (Vec3){column + 0.5, row + stagger, lit_depth}));
            }
            sum = vec_add(sum, vec_scale(shade_sample(shader, sample, light), weight));
        }
    }
    if (bare > 0) sum = vec_add(sum, vec_scale(shade_bed(shader, (x + 0.5) * n, (y + 0.5) * n), bare));
    return vec_scale(sum, 1 / weights);
}

static uint8_t channel(double linear) { return (uint8_t)(255 * powf((float)clamp(linear, 0, 1), 1 / GAMMA) + 0.5); }

static void shade_row(const Task *worker, Arena *scratch, int y, void *data) {
    (void)worker, (void)scratch;
    const Shader *shader = data;
    int width = shader->canvas->width / shader->canvas->per_pixel;
    for (int x = 0; x < width; x++) {
        Vec3 colour = shade_pixel(shader, x, y);
        uint8_t *pixel = &shader->pixels[3 * (y * width + x)];
        pixel[0] = channel(colour.x), pixel[1] = channel(colour.y), pixel[2] = channel(colour.z);
    }
}

uint8_t *shade_canvas(const Task *task, const Canvas *canvas, const Lighting *lighting) {
    int width = canvas->width / canvas->per_pixel, height = canvas->height / canvas->per_pixel;
    const Camera *camera = &canvas->camera;
    Vec3 size = box_size(lighting->box);
    Shader shader = {.canvas = canvas,
                     .lighting = lighting,
                     .backdrop = colour_from_hex(BACKDROP),
                     .bed = colour_from_hex(BED),
                     .grid = colour_from_hex(GRID),
                     .halfway = vec_unit(vec_add(lighting->sun.camera.toward, camera->toward)),
                     .to_fill = vec_unit(vec_add(camera->toward, vec_add(camera->right, vec_scale(camera->up, 0.5)))),
                     .bed_radius_mm = 1 + 1.3 * max(size.z, max(size.x, size.y)),
                     .pixels = NEW(task->arena, uint8_t, 3 * width * height)};
    for (int i = 0; i < COUNT_OF(PAINTS); i++) shader.paints[i] = colour_from_hex(PAINTS[i]);
    task_parallel(task, height, shade_row, &shader);
    return shader.pixels;
}
