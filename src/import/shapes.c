// The bed and the head, which the other slicers give as polygons.
#include "import/importer.h"

#include "geometry/vec.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_CORNERS = 1000, FEWEST_ROUND_CORNERS = 8 };

// In mm: an outline that is off by less than this is drawn coarsely, and not meant to be off.
static const double DRAWING_ERROR = 1;

typedef struct {
    Box box;
    int corners;
    double area, furthest; // from the origin
} BedOutline;

// Reads pairs of numbers, as in 0x0,250x0 or [[-26, 34], [32, 34]].
static BedOutline read_outline(const char *text) {
    BedOutline outline = {.box = box_empty()};
    Vec3 first = {0}, last = {0};
    double pair[2];
    for (int count = 0; text && *(text += strcspn(text, "-.0123456789")) && outline.corners < MAX_CORNERS;) {
        char digits[32] = ""; // strtod would take 0x0 for hexadecimal
        size_t length = 1 + strspn(text + 1, ".0123456789");
        if (text[length] == 'e') length += 1 + strspn(text + length + 1, "+-0123456789");
        memcpy(digits, text, length < sizeof digits ? length : sizeof digits - 1);
        text += length;
        pair[count++ % 2] = clamp(strtod(digits, NULL), -1e6, 1e6);
        if (count % 2) continue;
        Vec3 corner = {pair[0], pair[1], 0};
        if (!outline.corners++) first = last = corner;
        outline.area += vec_cross(vec_sub(last, first), vec_sub(corner, first)).z / 2;
        outline.box = box_add(outline.box, corner);
        outline.furthest = max(outline.furthest, vec_length(corner));
        last = corner;
    }
    outline.area = fabs(outline.area);
    return outline;
}

// A circle fills 79% of its box, and a polygon that stands for one a little less.
static void take_outline(Importer *importer, BedOutline outline) {
    Box box = outline.box;
    Vec3 size = box_size(box);
    double filled = outline.area / (size.x * size.y);
    bool is_round = outline.corners >= FEWEST_ROUND_CORNERS && filled < 0.82;
    bool is_centred = vec_length(box_centre(box)) < vec_length(size) / 4;
    Vec3 fitted = is_centred ? (Vec3){2 * min(box.hi.x, -box.lo.x), 2 * min(box.hi.y, -box.lo.y), 0} : box.hi;
    if (is_round) fitted.x = fitted.y = min(fitted.x, fitted.y);
    take_text(importer, "bed_shape", is_round ? "round" : "rectangle");
    take_text(importer, "bed_origin", is_centred ? "centre" : "corner");
    take_number(importer, "bed_x", round(fitted.x * 10) / 10);
    take_number(importer, "bed_y", round(fitted.y * 10) / 10);
    if (vec_distance(fitted, size) > DRAWING_ERROR)
        guess(importer, "bed_origin",
              "the file's bed runs from X%g Y%g to X%g Y%g, and onecoil's starts at 0 or is centred on it; keep prints "
              "within the file's",
              box.lo.x, box.lo.y, box.hi.x, box.hi.y);
    if (!is_round && filled < 0.99)
        guess(importer, "bed_shape", "the file's bed is neither a rectangle nor round; this is the box around it");
}

static void import_keep_out(Importer *importer) {
    const char *text = their_text(importer, "bed_exclude_area");
    if (!text) return;
    BedOutline area = read_outline(text);
    Box box = area.corners >= 3 ? area.box : (Box){{0, 0, 0}, {0, 0, 0}};
    Vec3 size = box_size(box);
    if (size.x * size.y > importer->settings->bed_x * importer->settings->bed_y / 4) {
        guess(importer, "keep_out_width", "the file's excluded area is no small rectangle, so it is not kept clear");
        return;
    }
    take_number(importer, "keep_out_x", box.lo.x);
    take_number(importer, "keep_out_y", box.lo.y);
    take_number(importer, "keep_out_width", size.x);
    take_number(importer, "keep_out_depth", size.y);
}

static void import_cura_bed(Importer *importer) {
    const char *shape = their_text(importer, "machine_shape");
    bool is_round = shape && strstr(shape, "elliptic");
    double x = their_number(importer, "machine_width"), y = their_number(importer, "machine_depth");
    double centred = their_number(importer, "machine_center_is_zero");
    take_number(importer, "bed_x", is_round && y < x ? y : x);
    take_number(importer, "bed_y", y);
    bool has_defaults = !importer->is_known && !importer->chain->missing_parent && !isnan(x);
    if (shape || has_defaults) take_text(importer, "bed_shape", is_round ? "round" : "rectangle");
    if (!isnan(centred) || has_defaults) take_text(importer, "bed_origin", centred > 0 ? "centre" : "corner");
    if (read_outline(their_text(importer, "machine_disallowed_areas")).corners)
        guess(importer, "keep_out_width", "Cura's disallowed areas, such as clips, are not kept clear");
}

void import_bed(Importer *importer) {
    BedOutline outline = read_outline(their_text(importer, "printable_area bed_shape"));
    if (importer->chain->slicer == SLICER_CURA) import_cura_bed(importer);
    if (outline.area > 0) take_outline(importer, outline);
    take_number(importer, "bed_z", their_number(importer, "max_print_height printable_height machine_height"));
    import_keep_out(importer);
}

// A whole configuration has these even if no one has measured the head: PrusaSlicer's 20 mm, and OrcaSlicer's 40.
static bool is_slicers_default(const Importer *importer, double radius, double height) {
    OtherSlicer slicer = importer->chain->slicer;
    return radius == height && ((slicer == SLICER_PRUSA && radius == 20) || (slicer == SLICER_ORCA && radius == 40));
}

// The slicers' figures for a head are often too small: PrusaSlicer's profiles give 45 mm for one that reaches 83. So
// where the printer is a built-in one, the more cautious figure stands.
void import_head(Importer *importer) {
    const Settings *settings = importer->settings;
    const char *base = importer->import->base;
    double radius = their_number(importer, "extruder_clearance_max_radius extruder_clearance_radius");
    double height = their_number(importer, "extruder_clearance_height_to_rod extruder_clearance_height gantry_height");
    BedOutline outline = read_outline(their_text(importer, "machine_head_with_fans_polygon"));
    if (outline.area > 0) radius = ceil(outline.furthest);
    if (!(radius > 0 && height > 0)) return;
    if (is_slicers_default(importer, radius, height)) {
        guess(importer, "carriage_radius", "the file has only the slicer's default; it follows %s", base);
        guess(importer, "gantry_height", "the file has only the slicer's default; it follows %s", base);
        return;
    }
    bool is_stated = importer->is_known && settings->carriage_radius > 0;
    if (is_stated && radius < settings->carriage_radius)
        guess(importer, "carriage_radius", "the file gives %g mm, less than the head that %s has", radius, base);
    else
        take_number(importer, "carriage_radius", radius);
    if (is_stated && height > settings->gantry_height)
        guess(importer, "gantry_height", "the file gives %g mm, more than the room that %s has", height, base);
    else
        take_number(importer, "gantry_height", height);
}
