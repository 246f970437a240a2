// Turns text in any common encoding into UTF-8.
#include "base/file.h"

#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, LAST_CHARACTER = 0x10FFFF, UNITS_SAMPLED = 256 };
enum { HIGH_SURROGATES = 0xD800, LOW_SURROGATES = 0xDC00, SURROGATES_END = 0xE000 };

typedef struct {
    size_t width; // bytes in a code unit
    bool big_endian;
} Encoding;

typedef struct {
    const unsigned char *at, *end;
    Encoding encoding;
} Decoder;

static Decoder decoder_new(Bytes bytes, Encoding encoding) {
    const unsigned char *at = (const unsigned char *)(bytes.at ? bytes.at : "");
    return (Decoder){at, at + bytes.size - bytes.size % encoding.width, encoding};
}

static uint32_t take_unit(Decoder *decoder) {
    uint32_t unit = 0;
    size_t width = decoder->encoding.width;
    for (size_t i = 0; i < width; i++) unit = unit << 8 | decoder->at[decoder->encoding.big_endian ? i : width - 1 - i];
    decoder->at += width;
    return unit;
}

// Without a mark, the right encoding is the one in which most of the opening is ASCII.
static bool fits(Bytes bytes, Encoding encoding) {
    Decoder decoder = decoder_new(bytes, encoding);
    int units = 0, plain = 0;
    for (; units < UNITS_SAMPLED && decoder.at < decoder.end; units++) {
        uint32_t unit = take_unit(&decoder);
        if (units == 0 && unit == BYTE_ORDER_MARK) return true;
        plain += unit >= '\t' && unit <= '~';
    }
    return 2 * plain > units;
}

static Encoding find_encoding(Bytes bytes) {
    static const Encoding WIDE[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (int i = 0; i < COUNT_OF(WIDE); i++)
        if (fits(bytes, WIDE[i])) return WIDE[i];
    return (Encoding){1, false};
}

static bool is_character(uint32_t code) {
    return code <= LAST_CHARACTER && (code < HIGH_SURROGATES || code >= SURROGATES_END);
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t FROM_0X80[32] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                           0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                           0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                           0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? FROM_0X80[byte - 0x80] : byte;
}

static uint32_t take_narrow(Decoder *decoder) {
    static const uint32_t MIN_CODE[] = {0, 0x80, 0x800, 0x10000};
    unsigned char lead = *decoder->at++;
    if (lead < 0x80) return lead;
    int following = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    if (lead < 0xC0 || lead >= 0xF8 || decoder->end - decoder->at < following) return from_windows_1252(lead);
    uint32_t code = lead & (0x3FU >> following);
    for (int i = 0; i < following; i++) {
        if ((decoder->at[i] & 0xC0) != 0x80) return from_windows_1252(lead);
        code = code << 6 | (decoder->at[i] & 0x3F);
    }
    if (code < MIN_CODE[following] || !is_character(code)) return from_windows_1252(lead);
    decoder->at += following;
    return code;
}

static uint32_t take_wide(Decoder *decoder) {
    uint32_t code = take_unit(decoder);
    if (is_character(code)) return code;
    if (code >= LOW_SURROGATES || decoder->at == decoder->end) return REPLACEMENT;
    Decoder ahead = *decoder;
    uint32_t low = take_unit(&ahead);
    if (low < LOW_SURROGATES || low >= SURROGATES_END) return REPLACEMENT;
    *decoder = ahead;
    return 0x10000 + ((code - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
}

static char *put_utf8(char *out, uint32_t code) {
    static const uint32_t LEAD[] = {0, 0xC0, 0xE0, 0xF0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(LEAD[following] | code >> 6 * following);
    while (following-- > 0) *out++ = (char)(0x80 | (code >> 6 * following & 0x3F));
    return out;
}

// No byte grows to more than three, and ASCII does not grow.
static char *room_for_utf8(Arena *arena, Bytes bytes, Encoding encoding) {
    if (encoding.width > 1) return arena_alloc(arena, bytes.size / 2 + 1, 3);
    size_t high = 0;
    for (size_t i = 0; i < bytes.size; i++) high += (unsigned char)bytes.at[i] >> 7;
    return high > SIZE_MAX / 4 ? arena_alloc(arena, bytes.size, 3) : NEW(arena, char, bytes.size + 2 * high + 1);
}

bool text_is_wide(Bytes bytes) { return find_encoding(bytes).width > 1; }

Bytes text_decode(Arena *arena, Bytes bytes) {
    Encoding encoding = find_encoding(bytes);
    Decoder decoder = decoder_new(bytes, encoding);
    char *text = room_for_utf8(arena, bytes, encoding), *out = text;
    for (uint32_t before = 0, code; decoder.at < decoder.end; before = code) {
        code = encoding.width == 1 ? take_narrow(&decoder) : take_wide(&decoder);
        if (code > '\r' && code < 0x80)
            *out++ = (char)code;
        else if (code != BYTE_ORDER_MARK && !(code == '\n' && before == '\r'))
            out = put_utf8(out, code == '\r' ? '\n' : code);
    }
    return (Bytes){text, (size_t)(out - text)};
}

char *text_one_line(Arena *arena, const char *text) {
    Bytes bytes = {text, strlen(text)};
    Decoder decoder = decoder_new(bytes, (Encoding){1, false});
    char *line = room_for_utf8(arena, bytes, decoder.encoding), *out = line;
    while (decoder.at < decoder.end) {
        uint32_t code = take_narrow(&decoder);
        bool is_control = code < ' ' || (code >= 0x7F && code < 0xA0), is_separator = code == 0x2028 || code == 0x2029;
        out = put_utf8(out, is_control || is_separator ? ' ' : code);
    }
    return line;
}
