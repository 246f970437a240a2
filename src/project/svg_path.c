// Follows SVG path data with a pen.
#include "project/svg_path.h"

#include "geometry/turn.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { CURVE_STEPS = 24, STEPS_PER_TURN = 192 };

static const char SEPARATORS[] = " \t\r\n,";

bool svg_number(const char **text, double *number) {
    const char *start = *text + strspn(*text, SEPARATORS);
    if (!*start || !strchr("+-.0123456789", *start)) return false;
    char *end;
    *number = strtod(start, &end);
    if (end == start || !isfinite(*number)) return false;
    *text = end;
    return true;
}

// ---- Transforms

static Transform flat_map(double a, double b, double c, double d, double e, double f) {
    return (Transform){{{a, c, 0, e}, {b, d, 0, f}, {0, 0, 1, 0}}};
}

static bool named_transform(const char *name, const double *v, int count, Transform *step) {
    if (strncmp(name, "matrix", 6) == 0 && count == 6)
        *step = flat_map(v[0], v[1], v[2], v[3], v[4], v[5]);
    else if (strncmp(name, "translate", 9) == 0)
        *step = flat_map(1, 0, 0, 1, v[0], v[1]);
    else if (strncmp(name, "scale", 5) == 0)
        *step = flat_map(v[0], 0, 0, v[count > 1], 0, 0);
    else if (strncmp(name, "skewX", 5) == 0)
        *step = flat_map(1, 0, tan(radians(v[0])), 1, 0, 0);
    else if (strncmp(name, "skewY", 5) == 0)
        *step = flat_map(1, tan(radians(v[0])), 0, 1, 0, 0);
    else if (strncmp(name, "rotate", 6) == 0) {
        Transform to_origin = flat_map(1, 0, 0, 1, -v[1], -v[2]), turn = turn_about(2, v[0]);
        *step = transform_shifted(transform_then(&to_origin, &turn), (Vec3){v[1], v[2], 0});
    } else
        return false;
    return count > 0;
}

bool svg_transform(const char *text, Transform *transform) {
    *transform = transform_identity();
    while (*(text += strspn(text, SEPARATORS)) && strcmp(text, "none") != 0) {
        const char *name = text;
        if (!(text = strchr(text, '('))) return false;
        double values[6] = {0};
        int count = 0;
        for (text++; count < COUNT_OF(values) && svg_number(&text, &values[count]);) count++;
        text += strspn(text, SEPARATORS);
        Transform step;
        if (*text++ != ')' || !named_transform(name, values, count, &step)) return false;
        *transform = transform_then(&step, transform);
    }
    return true;
}

// ---- Paths

typedef struct {
    Arena *arena;
    Polygons *polygons;
    Points line;
    Vec3 at, start;
    Vec3 control; // the last, which a smooth curve mirrors
    char curve;   // the last command; 'c' or 'q' for a smooth curve too
} SvgPen;

static void lift_pen(SvgPen *pen) {
    if (pen->line.count > 2) PUSH(pen->arena, *pen->polygons, (Polygon){pen->line.at, pen->line.count});
    pen->line = (Points){0};
}

static void line_to(SvgPen *pen, Vec3 to) {
    if (!pen->line.count) PUSH(pen->arena, pen->line, pen->at);
    PUSH(pen->arena, pen->line, pen->at = to);
}

static void cubic_to(SvgPen *pen, Vec3 b, Vec3 c, Vec3 d) {
    Vec3 a = pen->at;
    for (int step = 1; step < CURVE_STEPS; step++) {
        double t = (double)step / CURVE_STEPS;
        Vec3 middle = vec_mix(b, c, t);
        line_to(pen, vec_mix(vec_mix(vec_mix(a, b, t), middle, t), vec_mix(middle, vec_mix(c, d, t), t), t));
    }
    line_to(pen, d);
}

// `v` holds the two radii, the tilt, and the flags for the larger arc and the rising angle. The work is done where
// the ellipse is the unit circle.
static void arc_to(SvgPen *pen, const double *v, Vec3 to) {
    double rx = fabs(v[0]), ry = fabs(v[1]);
    Transform tilt = turn_about(2, v[2]), level = turn_about(2, -v[2]);
    Vec3 middle = vec_mix(pen->at, to, 0.5), half = transform_point(&level, vec_sub(pen->at, middle));
    half = (Vec3){half.x / rx, half.y / ry, 0};
    double length = vec_length(half);
    if (length > 1e-9 && length < 1e9) {
        double growth = max(1, length), sine = length / growth, sense = v[4] != 0 ? 1 : -1;
        double sweep = v[3] != 0 ? 2 * PI - 2 * asin(sine) : 2 * asin(sine);
        Vec3 centre = vec_scale((Vec3){half.y, -half.x, 0}, -sense * cos(sweep / 2) / length);
        double first = atan2(half.y / growth + centre.y, half.x / growth + centre.x);
        for (int step = 1, steps = (int)ceil(sweep / (2 * PI) * STEPS_PER_TURN); step < steps; step++) {
            double angle = first + sense * sweep * step / steps;
            Vec3 p = {(cos(angle) - centre.x) * rx * growth, (sin(angle) - centre.y) * ry * growth, 0};
            line_to(pen, vec_add(middle, transform_point(&tilt, p)));
        }
    }
    line_to(pen, to);
}

static bool read_operands(const char **text, char command, double *values) {
    static const char COMMANDS[] = "zhvmltsqca";
    static const int COUNTS[] = {0, 1, 1, 2, 2, 2, 4, 4, 6, 7};
    const char *known = command ? strchr(COMMANDS, command) : NULL;
    for (int i = 0; known && i < COUNTS[known - COMMANDS]; i++) {
        *text += strspn(*text, SEPARATORS);
        bool is_flag = command == 'a' && (i == 3 || i == 4); // flags may run together, as in "011.5"
        if (is_flag && (**text == '0' || **text == '1'))
            values[i] = *(*text)++ - '0';
        else if (is_flag || !svg_number(text, &values[i]))
            return false;
    }
    return known;
}

static void obey(SvgPen *pen, char command, bool is_relative, const double *v) {
    Vec3 origin = is_relative ? pen->at : (Vec3){0}, p[3];
    for (int i = 0; i < 3; i++) p[i] = vec_add(origin, (Vec3){v[2 * i], v[2 * i + 1], 0});
    if (command == 's' || command == 't') {
        command = command == 's' ? 'c' : 'q';
        p[2] = p[1], p[1] = p[0];
        p[0] = pen->curve == command ? vec_mix(pen->control, pen->at, 2) : pen->at;
    }
    pen->curve = command;
    pen->control = p[command == 'c'];
    switch (command) {
    case 'm': lift_pen(pen), pen->at = pen->start = p[0]; break;
    case 'z': lift_pen(pen), pen->at = pen->start; break;
    case 'h': line_to(pen, (Vec3){origin.x + v[0], pen->at.y, 0}); break;
    case 'v': line_to(pen, (Vec3){pen->at.x, origin.y + v[0], 0}); break;
    case 'l': line_to(pen, p[0]); break;
    case 'c': cubic_to(pen, p[0], p[1], p[2]); break;
    case 'q': cubic_to(pen, vec_mix(pen->at, p[0], 2.0 / 3), vec_mix(p[1], p[0], 2.0 / 3), p[1]); break;
    default: arc_to(pen, v, vec_add(origin, (Vec3){v[5], v[6], 0}));
    }
}

bool svg_path(Arena *arena, const char *text, Polygons *polygons) {
    SvgPen pen = {arena, .polygons = polygons};
    char command = 0;
    bool is_relative = false;
    while (*(text += strspn(text, SEPARATORS))) {
        if (isalpha((unsigned char)*text)) {
            is_relative = islower((unsigned char)*text);
            command = (char)tolower((unsigned char)*text++);
        } else if (command == 'z') {
            return false;
        } else if (command == 'm') {
            command = 'l';
        }
        double values[7] = {0};
        if (!read_operands(&text, command, values)) return false;
        obey(&pen, command, is_relative, values);
    }
    lift_pen(&pen);
    return true;
}
