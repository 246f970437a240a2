// Frames the camera, and fills triangles column by column.
#include "output/canvas.h"

static Camera frame_camera(const Framing *framing, int width, int height) {
    double turn = radians(framing->turn), tilt = radians(framing->tilt);
    Camera camera = {.right = {cos(turn), sin(turn), 0},
                     .toward = {sin(turn) * cos(tilt), -cos(turn) * cos(tilt), sin(tilt)},
                     .per_mm = 1};
    camera.up = vec_cross(camera.toward, camera.right);
    Box box = framing->count ? box_empty() : (Box){{0, 0, 0}, {0, 0, 0}};
    for (int i = 0; i < framing->count; i++) box = box_add(box, camera_project(&camera, framing->points[i]));
    Vec3 size = box_size(box), centre = box_centre(box);
    double margins = max(2 * framing->margin_mm, 1e-6);
    camera.per_mm = framing->fill * min(width / (size.x + margins), height / (size.y + margins));
    camera.origin =
        (Vec3){width / 2.0 - centre.x * camera.per_mm, height / 2.0 - centre.y * camera.per_mm, 1 + margins - box.lo.z};
    return camera;
}

Canvas canvas_new(Arena *arena, const Framing *framing, int width, int height, int per_pixel) {
    width *= per_pixel;
    height *= per_pixel;
    return (Canvas){frame_camera(framing, width, height), width, height, per_pixel,
                    NEW(arena, PixelSample, width * height)};
}

Vec3 camera_unproject(const Camera *camera, Vec3 at) {
    Vec3 from = vec_sub(at, camera->origin);
    Vec3 across = vec_sub(vec_scale(camera->right, from.x), vec_scale(camera->up, from.y));
    return vec_add(vec_scale(across, 1 / camera->per_mm), vec_scale(camera->toward, from.z));
}

// Returns the first whole number from 0 to `limit` that is no less than x.
static int first_from(double x, int limit) {
    x = clamp(x, 0, limit);
    return (int)x + ((int)x < x);
}

static Corner corner_at_column(const Corner *from, const Corner *to, double x) {
    double u = (x - from->at.x) / (to->at.x - from->at.x);
    return (Corner){vec_mix(from->at, to->at, u), vec_mix(from->normal, to->normal, u)};
}

static void fill_column(Canvas *canvas, int column, const Corner *top, const Corner *bottom, int paint) {
    double stagger = canvas_stagger(canvas, column);
    int end = first_from(bottom->at.y - stagger, canvas->height);
    for (int row = first_from(top->at.y - stagger, canvas->height); row < end; row++) {
        double u = (row + stagger - top->at.y) / (bottom->at.y - top->at.y), depth = mix(top->at.z, bottom->at.z, u);
        PixelSample *sample = &canvas->samples[row * canvas->width + column];
        if (depth <= sample->depth) continue;
        Vec3 normal = vec_scale(vec_mix(top->normal, bottom->normal, u), INT8_MAX);
        *sample = (PixelSample){(float)depth, {(int8_t)normal.x, (int8_t)normal.y, (int8_t)normal.z}, (uint8_t)paint};
    }
}

static void order_by_x(const Corner **left, const Corner **right) {
    if ((*left)->at.x <= (*right)->at.x) return;
    const Corner *kept = *left;
    *left = *right;
    *right = kept;
}

void canvas_triangle(Canvas *canvas, const Corner *a, const Corner *b, const Corner *c, int paint) {
    order_by_x(&a, &b);
    order_by_x(&b, &c);
    order_by_x(&a, &b);
    int end = first_from(c->at.x - 0.5, canvas->width);
    for (int column = first_from(a->at.x - 0.5, canvas->width); column < end; column++) {
        double x = column + 0.5;
        Corner on_long = corner_at_column(a, c, x);
        Corner on_short = x < b->at.x ? corner_at_column(a, b, x) : corner_at_column(b, c, x);
        bool long_is_top = on_long.at.y < on_short.at.y;
        fill_column(canvas, column, long_is_top ? &on_long : &on_short, long_is_top ? &on_short : &on_long, paint);
    }
}

void canvas_line(Canvas *canvas, Vec3 from, Vec3 to, double width, int paint) {
    Vec3 a = camera_project(&canvas->camera, from), b = camera_project(&canvas->camera, to);
    Vec3 along = vec_scale(vec_unit((Vec3){b.x - a.x, b.y - a.y, 0}), width / 2), side = {-along.y, along.x, 0};
    Vec3 normal = canvas->camera.toward;
    a = vec_sub(a, along);
    b = vec_add(b, along);
    Corner quad[] = {
        {vec_add(a, side), normal}, {vec_sub(a, side), normal}, {vec_sub(b, side), normal}, {vec_add(b, side), normal}};
    canvas_triangle(canvas, &quad[0], &quad[1], &quad[2], paint);
    canvas_triangle(canvas, &quad[0], &quad[2], &quad[3], paint);
}
