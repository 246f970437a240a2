// Reads a pot's text: a heading, then lines of KEY = VALUE.
#include "mesh/formats/scan.h"
#include "mesh/pot/pot.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_POT_BYTES = 1 << 20 };

static const double MIN_POT_MM = 0.001, MAX_POT_MM = 10000;
static const char BLANKS[] = " \t";

typedef struct {
    const char *name, *unit;
    size_t offset; // in Pot
    double min, max;
    bool is_whole;
} PotNumber;

static const PotNumber NUMBERS[] = {
    {"rounding", "%", offsetof(Pot, rounding), 0, 100, false},
    {"twist", "°", offsetof(Pot, twist), -1440, 1440, false},
    {"lobes", "", offsetof(Pot, lobes), 0, 64, true},
    {"lobe_depth", "%", offsetof(Pot, lobe_depth), 0, 50, false},
    {"rim_waves", "", offsetof(Pot, rim_waves), 0, 32, true},
    {"rim_depth", "mm", offsetof(Pot, rim_depth), 0, 5000, false},
};

bool is_pot(Bytes bytes) {
    Scanner scanner = scanner_new(bytes);
    return scan_keyword(&scanner, "onecoil") && scan_keyword(&scanner, "pot");
}

static const char *quoted(const Task *task, const char *text) {
    return word_quoted(task->arena, (Bytes){text, strlen(text)});
}

static bool take_word(char **text, const char *word) {
    *text += strspn(*text, BLANKS);
    bool is_there = strncasecmp(*text, word, strlen(word)) == 0;
    if (is_there) *text += strlen(word);
    *text += strspn(*text, BLANKS);
    return is_there;
}

// Takes a number, which may have a decimal comma, and its unit. 1,000 is refused: it has two readings.
static bool take_number(char **text, const char *unit, double *number) {
    char *start = *text + strspn(*text, BLANKS), *digits = start + strspn(start, "+-");
    char *comma = digits + strspn(digits, "0123456789");
    size_t decimals = *comma == ',' ? strspn(comma + 1, "0123456789") : 0;
    if (decimals == 3 && *digits != '0') return false;
    if (decimals) *comma = '.';
    *number = strtod(start, text);
    if (decimals) *comma = ',';
    bool is_number = *text > start && isfinite(*number);
    take_word(text, unit);
    return is_number;
}

static oc_status read_handle(const Task *task, char *value, Pot *pot) {
    PotHandle handle;
    char *rest = value;
    bool is_sound = take_number(&rest, "mm", &handle.radius);
    rest += strspn(rest, ",;");
    is_sound &= take_number(&rest, "mm", &handle.height);
    rest += strspn(rest, ",;");
    handle.is_corner = take_word(&rest, "corner");
    if (!is_sound || *rest)
        return FAIL(task, OC_ERROR_FORMAT,
                    "a handle is a radius and a height in mm with a space between, as in 35.5 40, and then perhaps "
                    "the word corner; not \"%s\"",
                    quoted(task, value));
    if (handle.radius < MIN_POT_MM || handle.radius > MAX_POT_MM || fabs(handle.height) > MAX_POT_MM)
        return FAIL(task, OC_ERROR_FORMAT, "a handle's radius must be above 0, and neither number may pass %g mm",
                    MAX_POT_MM);
    if (pot->handles.count && handle.height < pot->handles.at[pot->handles.count - 1].height + MIN_POT_MM)
        return FAIL(task, OC_ERROR_FORMAT,
                    "this handle, at a height of %g mm, is not above the one before; list them from the foot up, "
                    "each as radius then height",
                    handle.height);
    if (pot->handles.count == MAX_POT_HANDLES)
        return FAIL(task, OC_ERROR_LIMIT, "the pot is past the limit of %d handles; use fewer", MAX_POT_HANDLES);
    PUSH(task->arena, pot->handles, handle);
    return OC_OK;
}

static oc_status read_outline(const Task *task, char *value, Pot *pot) {
    Points points = {0};
    for (char *end; *value; value = end + strspn(end, " \t;")) {
        Vec3 p = {strtod(value, &end), 0, 0};
        char *second = end > value && *end == ',' ? end + 1 : NULL;
        if (second) p.y = strtod(second, &end);
        if (!second || end == second || !(fabs(p.x) + fabs(p.y) < MAX_COORDINATE))
            return FAIL(task, OC_ERROR_FORMAT, "an outline is a list of X,Y with spaces between; not \"%s\"",
                        quoted(task, value));
        if (points.count == MAX_OUTLINE_POINTS)
            return FAIL(task, OC_ERROR_LIMIT, "the outline is past the limit of %d points; simplify it",
                        MAX_OUTLINE_POINTS);
        PUSH(task->arena, points, p);
    }
    pot->section = drawn_section(task->arena, (Polygon){points.at, points.count});
    if (pot->section.count) return OC_OK;
    return FAIL(task, OC_ERROR_FORMAT, "the outline encloses no area; give three points or more, not in a line");
}

static oc_status read_section(const Task *task, const char *value, Pot *pot) {
    pot->section = named_section(task->arena, value);
    if (pot->section.count) return OC_OK;
    return FAIL(task, OC_ERROR_FORMAT,
                "section must be circle, oval, triangle, square, pentagon, hexagon, octagon, star or heart, not "
                "\"%s\"; for an SVG drawing, run `onecoil pot DRAWING.svg`",
                quoted(task, value));
}

static oc_status read_pot_number(const Task *task, const PotNumber *row, char *value, Pot *pot) {
    double number;
    char *rest = value;
    if (!take_number(&rest, row->unit, &number) || *rest || number < row->min || number > row->max ||
        (row->is_whole && number != floor(number)))
        return FAIL(task, OC_ERROR_FORMAT, "%s must be a %s from %g to %g%s%s, not \"%s\"", row->name,
                    row->is_whole ? "whole number" : "number", row->min, row->max, *row->unit == 'm' ? " " : "",
                    row->unit, quoted(task, value));
    memcpy((char *)pot + row->offset, &number, sizeof number);
    return OC_OK;
}

static char *trimmed(char *text) {
    text += strspn(text, BLANKS);
    for (size_t length = strlen(text); length && strchr(BLANKS, text[length - 1]);) text[--length] = '\0';
    return text;
}

// `given` has a bit for each number, and the next for the section.
static oc_status read_entry(const Task *task, char *line, Pot *pot, unsigned *given) {
    char *equals = strchr(line, '=');
    if (!equals) return FAIL(task, OC_ERROR_FORMAT, "expected KEY = VALUE, not \"%s\"", quoted(task, line));
    *equals = '\0';
    char *key = trimmed(line), *value = trimmed(equals + 1);
    for (char *c = key; (c = strpbrk(c, " -"));) *c = '_';
    if (strcasecmp(key, "handle") == 0) return read_handle(task, value, pot);
    int row = 0;
    while (row < COUNT_OF(NUMBERS) && strcasecmp(key, NUMBERS[row].name) != 0) row++;
    bool is_number = row < COUNT_OF(NUMBERS), is_outline = strcasecmp(key, "outline") == 0;
    if (!is_number && !is_outline && strcasecmp(key, "section") != 0)
        return FAIL(task, OC_ERROR_FORMAT,
                    "a pot has no \"%s\"; it has handle, section, outline, rounding, twist, lobes, lobe_depth, "
                    "rim_waves and rim_depth",
                    quoted(task, key));
    if (*given >> row & 1)
        return FAIL(task, OC_ERROR_FORMAT, "%s is given twice; keep one", is_number ? key : "the section or outline");
    *given |= 1U << row;
    if (is_number) return read_pot_number(task, &NUMBERS[row], value, pot);
    return is_outline ? read_outline(task, value, pot) : read_section(task, value, pot);
}

static oc_status read_heading(const Task *task, char *line) {
    double format;
    if (!take_word(&line, "onecoil") || !take_word(&line, "pot") || !take_number(&line, "", &format) || *line ||
        format < 1)
        return FAIL(task, OC_ERROR_FORMAT, "a pot must begin with the line \"onecoil pot %d\"", POT_FORMAT);
    if (format <= POT_FORMAT) return OC_OK;
    return FAIL(task, OC_ERROR_FORMAT, "the pot has format %g, but this release reads up to %d; update onecoil", format,
                POT_FORMAT);
}

static oc_status check_pot(const Task *task, const Pot *pot) {
    if (pot->handles.count < 2)
        return FAIL(task, OC_ERROR_FORMAT, "a pot needs two handles or more; add lines such as \"handle = 40 0\"");
    double height = pot->handles.at[pot->handles.count - 1].height - pot->handles.at[0].height;
    if (pot->rim_waves == 0 || pot->rim_depth <= height / 2) return OC_OK;
    return FAIL(task, OC_ERROR_FORMAT, "rim_depth (%g mm) is more than half the pot's height; give at most %g",
                pot->rim_depth, height / 2);
}

oc_status read_pot(const Task *task, Bytes bytes, Soup *soup) {
    if (bytes.size > MAX_POT_BYTES)
        return FAIL(task, OC_ERROR_LIMIT, "the pot is larger than the limit of 1 MiB; simplify its outline");
    Bytes decoded = text_decode(task->arena, bytes);
    if (strlen(decoded.at) < decoded.size)
        return FAIL(task, OC_ERROR_FORMAT, "the pot holds bytes that are not text; save it again as plain text");
    Pot pot = {.section = named_section(task->arena, "circle"), .rounding = 20, .lobe_depth = 10, .rim_depth = 8};
    unsigned given = 0;
    bool has_heading = false;
    char *next = arena_string(task->arena, decoded.at);
    for (int number = 1; *next; number++) {
        char *line = next;
        next += strcspn(next, "\n");
        next += *next == '\n';
        line[strcspn(line, "#\n")] = '\0';
        for (char *c = line; (c = strstr(c, "\xc2\xa0"));) c[0] = c[1] = ' '; // a no-break space
        if (!*(line = trimmed(line))) continue;
        TRY_AT(task, "line", number, has_heading ? read_entry(task, line, &pot, &given) : read_heading(task, line));
        has_heading = true;
    }
    TRY(check_pot(task, &pot));
    soup->format = "pot";
    soup->states_unit = true;
    return throw_pot(task, &pot, soup);
}
