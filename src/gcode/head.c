// Writes the lines that move the head. They are nearly all of a file, so their numbers are printed by hand.
#include "gcode/head.h"

#include "path/feed.h"
#include "printer/firmware.h"

#include <string.h>

enum { POSITION_DECIMALS = 3, E_DECIMALS = 5, LINE_ROOM = 192 };

static const double PER_MM = 1e3, PER_E = 1e5;
// Firmware keeps E in single precision, in relative mode too. Below this it still counts 4,000 steps to the unit.
static const double E_BEFORE_ZEROING = 4000;
// Moves keep to this share of the firmware's longest, so that its own flow factor cannot push them over.
static const double E_HEADROOM = 0.5;
// In mm. Rounding bends a shorter move and makes its flow jump.
static const double SHORTEST_BEAD = 0.002;

static int64_t rounded(double value) { return (int64_t)(value < 0 ? value - 0.5 : value + 0.5); }

// Writes three digits, and a fourth byte that the next write may cover.
static inline void put_three_digits(char *out, unsigned value) {
    unsigned tens = value / 10;
    const char digits[4] = {(char)('0' + tens / 10), (char)('0' + tens % 10), (char)('0' + value % 10), 0};
    memcpy(out, digits, sizeof digits);
}

static char *put_whole(char *out, uint64_t value) {
    if (value >= 1000) {
        out = put_whole(out, value / 1000);
        put_three_digits(out, (unsigned)(value % 1000));
        return out + 3;
    }
    int count = 1 + (value >= 10) + (value >= 100);
    static const unsigned SHIFT[] = {0, 100, 10, 1};
    put_three_digits(out, (unsigned)value * SHIFT[count]);
    return out + count;
}

// Appends a word such as " X12.5", with no zeros at the end of the fraction. `decimals` is 0, 3 or 5. How many digits
// there are cannot be predicted, so all are written, and those to keep are counted without a branch.
static inline char *put_word(char *out, char letter, int64_t value, int decimals) {
    uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value, one = decimals == 5 ? 100000 : decimals ? 1000 : 1;
    out[0] = ' ', out[1] = letter, out[2] = '-';
    out = put_whole(out + 2 + (value < 0), size / one);
    unsigned fraction = (unsigned)(size % one);
    *out = '.';
    if (decimals == 5) put_three_digits(out + 1, fraction / 100);
    put_three_digits(out + (decimals == 5 ? 3 : 1), fraction % 1000);
    int zeros = (fraction % 10 == 0) + (fraction % 100 == 0) + (fraction % 1000 == 0) + (fraction % 10000 == 0);
    return fraction ? out + 1 + decimals - zeros : out;
}

static char *put_e(Head *head, char *out, int64_t e) {
    head->e += e;
    return put_word(out, 'E', head->settings->relative_e ? e : head->e, E_DECIMALS);
}

// The feed is rounded down, so that it stays within the limits.
static void finish_line(Head *head, const char *line, char *out, double speed) {
    int64_t feed = (int64_t)max(1, speed * 60 + 1e-4);
    if (feed != head->feed) out = put_word(out, 'F', feed, 0);
    head->feed = feed;
    *out++ = '\n';
    write_bytes(head->writer, line, (size_t)(out - line));
}

Head head_new(Writer *writer, const Settings *settings) {
    double longest_e = min(E_HEADROOM * firmware_of(settings).longest_e, E_BEFORE_ZEROING);
    return (Head){.writer = writer, .settings = settings, .longest_e = longest_e};
}

Vec3 head_position(const Head *head) {
    return (Vec3){(double)head->x / PER_MM, (double)head->y / PER_MM, (double)head->z / PER_MM};
}

void head_assume(Head *head, Vec3 place) {
    head->x = rounded(place.x * PER_MM), head->y = rounded(place.y * PER_MM), head->z = rounded(place.z * PER_MM);
    head->e = head->feed = 0;
    head->placed = true;
}

// In Marlin G90 cancels M83, so the E mode comes after it.
void head_set_modes(Head *head) {
    write_format(head->writer, "G21\nG90\n%s\nG92 E0\n", head->settings->relative_e ? "M83" : "M82");
    head->e = head->feed = 0;
    head->placed = false;
}

void head_zero_e(Head *head) {
    if (head->e) write_text(head->writer, "G92 E0\n");
    head->e = 0;
}

static void keep_e_small(Head *head) {
    if (fabs((double)head->e) > E_BEFORE_ZEROING * PER_E) head_zero_e(head);
}

void head_state_width(Head *head, double width) {
    int64_t stated = rounded(width * PER_MM);
    if (stated == head->width) return;
    head->width = stated;
    char line[LINE_ROOM] = ";WIDT", *end = put_word(line + 5, ':', stated, POSITION_DECIMALS);
    line[5] = 'H'; // in place of the word's space
    *end++ = '\n';
    write_bytes(head->writer, line, (size_t)(end - line));
}

void head_set_height(Head *head, double z) {
    char line[LINE_ROOM] = "G1";
    head->z = rounded(z * PER_MM);
    double speed = allowed_speed(head->settings, head->settings->travel_speed, (Vec3){0, 0, 1}, 1, 0);
    finish_line(head, line, put_word(line + 2, 'Z', head->z, POSITION_DECIMALS), speed);
}

// A bead always has X, Y and some E: viewers and checkers take a line without them for a break in the path.
static void write_move(Head *head, Vec3 to, bool extrudes, double speed) {
    int64_t x = rounded(to.x * PER_MM), y = rounded(to.y * PER_MM), z = rounded(to.z * PER_MM), e = 0;
    Vec3 step = {(double)(x - head->x) / PER_MM, (double)(y - head->y) / PER_MM, (double)(z - head->z) / PER_MM};
    if (!head->placed) step = (Vec3){1, 0, 0};
    double length = vec_length(step);
    if (length <= (extrudes ? SHORTEST_BEAD : 0)) return;
    if (extrudes) keep_e_small(head);
    char line[LINE_ROOM], *out = line;
    *out++ = 'G';
    *out++ = '1';
    if (extrudes || step.x != 0 || step.y != 0)
        out = put_word(put_word(out, 'X', x, POSITION_DECIMALS), 'Y', y, POSITION_DECIMALS);
    if (z != head->z) out = put_word(out, 'Z', z, POSITION_DECIMALS);
    if (extrudes) {
        e = rounded(max(1, head->e_remainder));
        head->e_remainder -= (double)e;
        out = put_e(head, out, e);
    }
    finish_line(head, line, out, allowed_speed(head->settings, speed, step, length, (double)e / PER_E));
    head->x = x, head->y = y, head->z = z;
    head->placed = true;
}

void head_travel(Head *head, Vec3 to, double speed) { write_move(head, to, false, speed); }

void head_extrude(Head *head, Vec3 to, double e, double speed) {
    int pieces = e > head->longest_e ? (int)ceil(e / head->longest_e) : 1;
    Vec3 from = pieces > 1 ? head_position(head) : to;
    for (int piece = 1; piece <= pieces; piece++) {
        head->e_remainder += e * PER_E / pieces;
        write_move(head, piece < pieces ? vec_mix(from, to, (double)piece / pieces) : to, true, speed);
    }
}

void head_extrude_arc(Head *head, Vec3 to, Vec3 centre, bool clockwise, double flat_length, double e, double speed) {
    int64_t x = rounded(to.x * PER_MM), y = rounded(to.y * PER_MM), z = rounded(to.z * PER_MM);
    keep_e_small(head);
    char line[LINE_ROOM] = {'G', clockwise ? '2' : '3'};
    char *out = put_word(put_word(line + 2, 'X', x, POSITION_DECIMALS), 'Y', y, POSITION_DECIMALS);
    if (z != head->z) out = put_word(out, 'Z', z, POSITION_DECIMALS);
    out = put_word(out, 'I', rounded(centre.x * PER_MM) - head->x, POSITION_DECIMALS);
    out = put_word(out, 'J', rounded(centre.y * PER_MM) - head->y, POSITION_DECIMALS);
    head->e_remainder += e * PER_E;
    int64_t steps = rounded(max(1, head->e_remainder));
    head->e_remainder -= (double)steps;
    Vec3 unrolled = {flat_length, 0, (double)(z - head->z) / PER_MM}; // somewhere, one axis may do all the work
    speed = allowed_speed(head->settings, speed, unrolled, vec_length(unrolled), e);
    finish_line(head, line, put_e(head, out, steps), speed);
    head->x = x, head->y = y, head->z = z;
}

void head_run_extruder(Head *head, double e, double speed) {
    double longest = min(E_HEADROOM * firmware_of(head->settings).longest_lone_e, E_BEFORE_ZEROING);
    for (int64_t left = rounded(e * PER_E), piece; left != 0; left -= piece) {
        piece = rounded(clamp((double)left, -longest * PER_E, longest * PER_E));
        keep_e_small(head);
        char line[LINE_ROOM] = "G1";
        finish_line(head, line, put_e(head, line + 2, piece), allowed_e_speed(head->settings, speed));
    }
}
