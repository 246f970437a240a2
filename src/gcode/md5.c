// MD5, by RFC 1321.
#include "gcode/md5.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { BLOCK_SIZE = 64, STEPS = 64, LENGTH_SIZE = 8 };

static void add_block(uint32_t state[4], const uint32_t sines[STEPS], const unsigned char *block) {
    static const int turns[4][4] = {{7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
    static const int first_word[4] = {0, 1, 5, 0}, word_stride[4] = {1, 5, 3, 7};
    uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
    for (int step = 0; step < STEPS; step++) {
        int round = step / 16, turn = turns[round][step % 4];
        const unsigned char *at = block + (size_t)((first_word[round] + word_stride[round] * step) % 16) * 4;
        uint32_t word = at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
        uint32_t mixed = round == 0   ? (b & c) | (~b & d)
                         : round == 1 ? (d & b) | (~d & c)
                         : round == 2 ? b ^ c ^ d
                                      : c ^ (b | ~d);
        uint32_t sum = a + mixed + sines[step] + word;
        a = d, d = c, c = b;
        b += sum << turn | sum >> (32 - turn);
    }
    state[0] += a, state[1] += b, state[2] += c, state[3] += d;
}

Md5 md5_of(Bytes bytes) {
    uint32_t state[4] = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476}, sines[STEPS];
    for (int i = 0; i < STEPS; i++) sines[i] = (uint32_t)ldexp(fabs(sin(i + 1)), 32);
    size_t rest = bytes.size % BLOCK_SIZE, whole = bytes.size - rest;
    for (size_t at = 0; at < whole; at += BLOCK_SIZE) add_block(state, sines, (const unsigned char *)bytes.at + at);

    unsigned char tail[2 * BLOCK_SIZE] = {0};
    size_t size = rest < BLOCK_SIZE - LENGTH_SIZE ? BLOCK_SIZE : 2 * BLOCK_SIZE;
    if (rest) memcpy(tail, bytes.at + whole, rest);
    tail[rest] = 0x80;
    for (size_t i = 0; i < LENGTH_SIZE; i++)
        tail[size - LENGTH_SIZE + i] = (unsigned char)((uint64_t)bytes.size * 8 >> 8 * i);
    for (size_t at = 0; at < size; at += BLOCK_SIZE) add_block(state, sines, tail + at);

    Md5 sum;
    for (size_t i = 0; i < 16; i++)
        snprintf(sum.hex + 2 * i, 3, "%02X", (unsigned)(state[i / 4] >> 8 * (i % 4) & 0xff));
    return sum;
}
