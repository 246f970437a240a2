// Every shape is rewritten as path data, so that one pen draws them all. Only the largest so far is kept.
#include "project/svg.h"

#include "layers/element.h"
#include "mesh/pot/pot.h"
#include "project/svg_path.h"

#include <expat.h>
#include <stdio.h>
#include <string.h>

enum { MAX_SVG_BYTES = 16 << 20, MAX_SVG_NESTING = 64, MAX_PATH_BYTES = 256 << 10, MAX_SHAPE_POINTS = 500 };

static const double BACKDROP_SHARE = 0.98; // of the page: such a shape is taken only if there is no other
static const double OUTLINE_SIZE = 100, OUTLINE_TOLERANCE = 0.01;

typedef struct {
    const Task *task;
    XML_Parser parser;
    Bytes text;
    oc_status status;
    const char *name, **attributes; // of the tag being read
    Transform transforms[MAX_SVG_NESTING + 1];
    int depth, hidden_depth; // the second counts open elements that are not drawn
    double page_area;
    Points best;
    double best_rank;
} SvgReading;

static const char *attribute(const SvgReading *drawing, const char *name) {
    for (const char **pair = drawing->attributes; *pair; pair += 2)
        if (strcmp(*pair, name) == 0) return pair[1];
    return "";
}

static double length_of(const SvgReading *drawing, const char *name, double usual) {
    const char *text = attribute(drawing, name);
    double number;
    return svg_number(&text, &number) && !strchr(text, '%') ? number : usual;
}

static bool is_hidden(const SvgReading *drawing) {
    static const char *const UNDRAWN[] = {"defs", "clipPath", "mask", "marker", "pattern", "symbol", "metadata"};
    for (int i = 0; i < COUNT_OF(UNDRAWN); i++)
        if (strcmp(drawing->name, UNDRAWN[i]) == 0) return true;
    const char *style = attribute(drawing, "style");
    return strcmp(attribute(drawing, "display"), "none") == 0 || strstr(style, "display:none") ||
           strstr(style, "display: none");
}

static const char *rounded_box(Arena *arena, double x, double y, double width, double height, double rx, double ry) {
    char data[MESSAGE_SIZE], arc[MESSAGE_SIZE / 16];
    rx = min(rx, width / 2), ry = min(ry, height / 2);
    snprintf(arc, sizeof arc, "a%.9g %.9g 0 0 1", rx, ry);
    snprintf(data, sizeof data,
             "M%.9g %.9g h%.9g %s %.9g %.9g v%.9g %s %.9g %.9g h%.9g %s %.9g %.9g v%.9g %s %.9g %.9g", x + rx, y,
             width - 2 * rx, arc, rx, ry, height - 2 * ry, arc, -rx, ry, 2 * rx - width, arc, -rx, -ry, 2 * ry - height,
             arc, rx, -ry);
    return arena_string(arena, data);
}

// Returns "" for an element that is no shape.
static const char *path_data(Arena *arena, const SvgReading *drawing) {
    const char *name = drawing->name, *points = attribute(drawing, "points");
    double r = length_of(drawing, "r", 0), rx = length_of(drawing, "rx", length_of(drawing, "ry", r));
    double ry = length_of(drawing, "ry", rx);
    if (strcmp(name, "circle") == 0 || strcmp(name, "ellipse") == 0)
        return rounded_box(arena, length_of(drawing, "cx", 0) - rx, length_of(drawing, "cy", 0) - ry, 2 * rx, 2 * ry,
                           rx, ry);
    if (strcmp(name, "rect") == 0)
        return rounded_box(arena, length_of(drawing, "x", 0), length_of(drawing, "y", 0),
                           length_of(drawing, "width", 0), length_of(drawing, "height", 0), rx, ry);
    if ((strcmp(name, "polygon") == 0 || strcmp(name, "polyline") == 0) && *points) {
        char *data = NEW(arena, char, strlen(points) + 2);
        snprintf(data, strlen(points) + 2, "M%s", points);
        return data;
    }
    return strcmp(name, "path") == 0 ? attribute(drawing, "d") : "";
}

static void consider(SvgReading *drawing, Polygon *shape) {
    for (int i = 0; i < shape->count; i++)
        shape->points[i] = transform_point(&drawing->transforms[drawing->depth], shape->points[i]);
    double area = fabs(polygon_area(shape));
    Vec3 size = box_size(polygon_box(shape));
    if (!(area > 1e-18 && size.x + size.y < MAX_COORDINATE)) return;
    bool is_box = area >= BACKDROP_SHARE * size.x * size.y;
    bool is_backdrop = is_box && drawing->page_area > 0 && area >= BACKDROP_SHARE * drawing->page_area;
    double rank = is_backdrop ? -1 / area : area;
    if (drawing->best.count && rank <= drawing->best_rank) return;
    drawing->best.count = 0;
    for (int i = 0; i < shape->count; i++) PUSH(drawing->task->arena, drawing->best, shape->points[i]);
    drawing->best_rank = rank;
}

static oc_status read_page(const Task *task, SvgReading *drawing) {
    if (strcmp(drawing->name, "svg") != 0)
        return FAIL(task, OC_ERROR_FORMAT, "this is not an SVG drawing; save it as plain SVG");
    const char *view = attribute(drawing, "viewBox");
    double box[4] = {0, 0, length_of(drawing, "width", 0), length_of(drawing, "height", 0)};
    for (int i = 0; i < COUNT_OF(box) && svg_number(&view, &box[i]);) i++;
    drawing->page_area = box[2] * box[3];
    return OC_OK;
}

static oc_status read_tag(const Task *task, void *data) {
    SvgReading *drawing = data;
    if (drawing->depth == 0) TRY(read_page(task, drawing));
    if (drawing->depth == MAX_SVG_NESTING)
        return FAIL(task, OC_ERROR_LIMIT, "groups nest past the limit of %d deep; ungroup them", MAX_SVG_NESTING);
    Transform own;
    bool is_sound = svg_transform(attribute(drawing, "transform"), &own);
    drawing->transforms[drawing->depth + 1] = transform_then(&own, &drawing->transforms[drawing->depth]);
    drawing->depth++;
    Arena *scratch = arena_child(task->arena);
    const char *path = path_data(scratch, drawing);
    if (strlen(path) > MAX_PATH_BYTES)
        return FAIL(task, OC_ERROR_LIMIT, "a path is past the limit of %d KiB; simplify it", MAX_PATH_BYTES >> 10);
    Polygons shapes = {0};
    if (!is_sound || !svg_path(scratch, path, &shapes))
        return FAIL(task, OC_ERROR_FORMAT, "a shape or its transform is broken; save the drawing again as plain SVG");
    for (int i = 0; i < shapes.count; i++) consider(drawing, &shapes.at[i]);
    arena_free(scratch);
    return OC_OK;
}

// The tag has a task_run of its own, so that a failed allocation does not jump through expat.
static void XMLCALL on_start(void *data, const char *name, const char **attributes) {
    SvgReading *drawing = data;
    drawing->name = strchr(name, ':') ? strchr(name, ':') + 1 : name;
    drawing->attributes = attributes;
    if (drawing->hidden_depth || is_hidden(drawing))
        drawing->hidden_depth++;
    else if ((drawing->status = task_run(drawing->task, read_tag, drawing)) != OC_OK)
        XML_StopParser(drawing->parser, XML_FALSE);
}

static void XMLCALL on_end(void *data, const char *name) {
    SvgReading *drawing = data;
    (void)name;
    if (drawing->hidden_depth)
        drawing->hidden_depth--;
    else
        drawing->depth--;
}

static oc_status read_drawing(const Task *task, SvgReading *drawing) {
    drawing->parser = XML_ParserCreate("UTF-8");
    if (!drawing->parser) return FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
    XML_SetUserData(drawing->parser, drawing);
    XML_SetElementHandler(drawing->parser, on_start, on_end);
    size_t blank = strspn(drawing->text.at, " \t\n");
    XML_Parse(drawing->parser, drawing->text.at + blank, (int)(drawing->text.size - blank), XML_TRUE);
    enum XML_Error error = XML_GetErrorCode(drawing->parser);
    unsigned long line = XML_GetCurrentLineNumber(drawing->parser);
    XML_ParserFree(drawing->parser);
    TRY_AT(task, "line", line, drawing->status);
    if (error == XML_ERROR_NO_MEMORY) return FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
    if (error == XML_ERROR_NONE) return OC_OK;
    return FAIL(task, OC_ERROR_FORMAT, "line %lu: this is not a whole SVG drawing (%s); save it as plain SVG", line,
                XML_ErrorString(error));
}

oc_status write_svg_outline(const Task *task, Bytes svg, Writer *writer) {
    if (svg.size > MAX_SVG_BYTES)
        return FAIL(task, OC_ERROR_LIMIT, "the drawing is larger than the limit of %d MiB; keep only its outline",
                    MAX_SVG_BYTES >> 20);
    SvgReading drawing = {task, .text = text_decode(task->arena, svg), .transforms = {transform_identity()}};
    TRY(read_drawing(task, &drawing));
    int count = drawing.best.count;
    if (!count)
        return FAIL(task, OC_ERROR_FORMAT,
                    "the drawing has no shape that encloses an area; convert text, pictures and clones to paths");
    Box box = polygon_box(&(Polygon){drawing.best.at, count});
    double scale = OUTLINE_SIZE / max(box_size(box).x, box_size(box).y);
    BeadPoint *points = NEW(task->arena, BeadPoint, count + 1);
    for (int i = 0; i <= count; i++) {
        Vec3 p = drawing.best.at[i % count];
        points[i].tip = (Vec3){(p.x - box.lo.x) * scale, (box.hi.y - p.y) * scale, 0};
    }
    count = simplify_beads(task->arena, points, count + 1, OUTLINE_TOLERANCE);
    for (int doublings = 1; count > MAX_SHAPE_POINTS; doublings++)
        count = simplify_beads(task->arena, points, count, ldexp(OUTLINE_TOLERANCE, doublings));
    for (int i = 0; i < count - 1; i++)
        write_format(writer, "%s%g,%g", i ? " " : "", round(points[i].tip.x * 1000) / 1000,
                     round(points[i].tip.y * 1000) / 1000);
    return OC_OK;
}
