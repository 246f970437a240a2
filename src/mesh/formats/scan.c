// The scanner, and number parsing that is quick and ignores the locale.
#include "mesh/formats/scan.h"

#include <math.h>
#include <string.h>

enum { MAX_QUOTED = 40, MAX_EXPONENT = 9999, LAST_EXACT_POWER = 22 };

static const uint64_t MAX_DIGITS = UINT64_C(1000000000000000000), LAST_EXACT_INTEGER = UINT64_C(1) << 53;

static bool is_line_end(char c) { return c == '\n' || c == '\r'; }
static bool is_digit(char c) { return c >= '0' && c <= '9'; }

static bool starts_with(const char *at, const char *end, const char *start) {
    size_t size = strlen(start);
    return (size_t)(end - at) >= size && memcmp(at, start, size) == 0;
}

// Returns the size of a no-break space, or of a byte-order mark, which joined files have in their middle too.
static int odd_blank_size(const char *at, const char *end) {
    if (*at == '\xA0') return 1;
    return starts_with(at, end, "\xC2\xA0") ? 2 : starts_with(at, end, "\xEF\xBB\xBF") ? 3 : 0;
}

static inline bool ends_word(const char *at, const char *end) {
    if (at == end) return true;
    unsigned char c = (unsigned char)*at;
    return c <= ' ' || c == '#' || c == '\\' || (c >= 0x80 && odd_blank_size(at, end));
}

static void pass_line_end(Scanner *scanner) {
    scanner->at += starts_with(scanner->at, scanner->end, "\r\n") ? 2 : 1;
    scanner->line++;
}

static bool pass_continuation(Scanner *scanner) {
    const char *at = scanner->at + 1;
    while (at < scanner->end && (*at == ' ' || *at == '\t')) at++;
    if (at == scanner->end || !is_line_end(*at)) return false;
    scanner->at = at;
    pass_line_end(scanner);
    return true;
}

bool scan_has_word(Scanner *scanner) {
    for (;;) {
        const char *at = scanner->at, *end = scanner->end;
        while (at < end && (unsigned char)*at <= ' ' && !is_line_end(*at)) at++;
        scanner->at = at;
        if (!ends_word(at, end)) return true;
        if (at == end || is_line_end(*at) || *at == '#') return false;
        if (*at != '\\')
            scanner->at += odd_blank_size(at, end);
        else if (!pass_continuation(scanner))
            return true;
    }
}

Bytes scan_word(Scanner *scanner) {
    if (!scan_has_word(scanner)) return (Bytes){scanner->at, 0};
    const char *start = scanner->at, *at = start + 1;
    while (!ends_word(at, scanner->end)) at++;
    scanner->at = at;
    return (Bytes){start, (size_t)(at - start)};
}

bool scan_keyword(Scanner *scanner, const char *keyword) {
    Scanner ahead = *scanner;
    if (!word_is(scan_word(&ahead), keyword)) return false;
    *scanner = ahead;
    return true;
}

void scan_line(Scanner *scanner) {
    do {
        const char *at = scanner->at;
        while (at < scanner->end && !is_line_end(*at)) at++;
        scanner->at = at;
        if (scan_is_done(scanner)) return;
        pass_line_end(scanner);
    } while (!scan_has_word(scanner));
}

void scan_past_line_ends(Scanner *scanner) {
    if (!scan_has_word(scanner)) scan_line(scanner);
}

Scanner scanner_new(Bytes text) {
    Scanner scanner = {text.at, text.at + text.size, 1};
    scan_past_line_ends(&scanner);
    return scanner;
}

// Returns whether the sign was a minus.
static inline bool take_sign(const char **at, const char *end) {
    if (*at == end || (**at != '-' && **at != '+')) return false;
    return *(*at)++ == '-';
}

// Appends digits to `digits` while they fit. Returns how many it passed, and counts those that did not fit.
static inline int take_digits(const char **at, const char *end, uint64_t *digits, int *dropped) {
    const char *start = *at, *next = start;
    uint64_t value = *digits;
    for (; next < end && is_digit(*next); next++) {
        if (value < MAX_DIGITS)
            value = 10 * value + (uint64_t)(*next - '0');
        else
            ++*dropped;
    }
    *digits = value, *at = next;
    return (int)(next - start);
}

static bool take_integer(const char **at, const char *end, uint64_t limit, int64_t *integer) {
    bool is_negative = take_sign(at, end);
    uint64_t digits = 0;
    int dropped = 0;
    if (!take_digits(at, end, &digits, &dropped)) return false;
    if (digits > limit) digits = limit;
    *integer = is_negative ? -(int64_t)digits : (int64_t)digits;
    return true;
}

// Rounds correctly for up to 15 digits and the exponents of everyday sizes, and to within two last bits otherwise.
static double scale_digits(uint64_t digits, int exponent) {
    static const double POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (digits == 0) return 0;
    for (; digits > LAST_EXACT_INTEGER && digits % 10 == 0; digits /= 10) exponent++;
    int power = exponent < 0 ? -exponent : exponent;
    double scale = power <= LAST_EXACT_POWER ? POWERS[power] : pow(10, power);
    return exponent < 0 ? (double)digits / scale : (double)digits * scale;
}

bool scan_number(Scanner *scanner, double *number) {
    if (!scan_has_word(scanner)) return false;
    const char *at = scanner->at, *end = scanner->end;
    bool is_negative = take_sign(&at, end);
    uint64_t digits = 0;
    int dropped = 0, decimals = 0, whole = take_digits(&at, end, &digits, &dropped);
    if (at < end && (*at == '.' || *at == ',')) {
        at++;
        decimals = take_digits(&at, end, &digits, &dropped);
    }
    if (whole + decimals == 0) return false;
    int64_t exponent = 0;
    if (at < end && (*at == 'e' || *at == 'E')) {
        at++;
        if (!take_integer(&at, end, MAX_EXPONENT, &exponent)) return false;
    }
    if (!ends_word(at, end)) return false;
    if (at < end && *at == '#' && !is_digit(at[-1])) return false; // Windows prints infinity as 1.#INF
    double size = scale_digits(digits, (int)exponent + dropped - decimals);
    *number = is_negative ? -size : size;
    scanner->at = at;
    return true;
}

bool scan_integer(Scanner *scanner, int64_t *integer) {
    if (!scan_has_word(scanner)) return false;
    const char *at = scanner->at, *end = scanner->end;
    if (!take_integer(&at, end, MAX_DIGITS, integer) || !(ends_word(at, end) || *at == '/')) return false;
    while (!ends_word(at, end)) at++;
    scanner->at = at;
    return true;
}

const char *word_quoted(Arena *arena, Bytes word) {
    char start[MAX_QUOTED + 1] = {0};
    memcpy(start, word.at, word.size < MAX_QUOTED ? word.size : MAX_QUOTED);
    return text_one_line(arena, start);
}

oc_status scan_fail(const Task *task, Scanner *scanner, const char *wanted) {
    Bytes word = scan_word(scanner);
    if (word.size && !scan_is_done(scanner))
        return FAIL(task, OC_ERROR_FORMAT, "expected %s, but found \"%s\"; mend the model and export it again", wanted,
                    word_quoted(task->arena, word));
    if (scan_is_done(scanner))
        return FAIL(task, OC_ERROR_FORMAT, "the file is cut off before %s; export or download it again", wanted);
    return FAIL(task, OC_ERROR_FORMAT, "the line ends before %s; export the model again", wanted);
}

oc_status scan_count(const Task *task, Scanner *scanner, const char *wanted, int64_t *count) {
    scan_past_line_ends(scanner);
    Scanner ahead = *scanner;
    if (!scan_integer(&ahead, count) || *count < 0) return scan_fail(task, scanner, wanted);
    *scanner = ahead;
    return OC_OK;
}

oc_status scan_point(const Task *task, Scanner *scanner, Vec3 *p) {
    if (scan_number(scanner, &p->x) && scan_number(scanner, &p->y) && scan_number(scanner, &p->z)) return OC_OK;
    return scan_fail(task, scanner, "a coordinate");
}
