// Reads words and numbers from lines of text, in place. Lines may end in LF, CR or both; a backslash continues one,
// and "#" starts a comment. A function stays on its line unless it says otherwise.
#pragma once

#include "base/file.h"
#include "geometry/vec.h"

typedef struct {
    const char *at, *end;
    int line; // from 1
} Scanner;

// Starts at the first line that holds a word.
Scanner scanner_new(Bytes text);

// Passes blanks, and returns whether the line holds another word.
bool scan_has_word(Scanner *scanner);
// Returns the next word, which is empty at the end of a line.
Bytes scan_word(Scanner *scanner);
// Takes the next word if it is this one, which is in lower case.
bool scan_keyword(Scanner *scanner, const char *keyword);
// Moves to the next line that holds a word, or to the end.
void scan_line(Scanner *scanner);
// Moves on to the next line if this one holds no more words.
void scan_past_line_ends(Scanner *scanner);

static inline bool scan_is_done(const Scanner *scanner) { return scanner->at == scanner->end; }

// These take a word and return true only if it is a number. A comma may stand for the decimal point.
bool scan_number(Scanner *scanner, double *number);
// The word may go on after a slash, as OBJ's corners do.
bool scan_integer(Scanner *scanner, int64_t *integer);

// Takes three coordinates from one line.
oc_status scan_point(const Task *task, Scanner *scanner, Vec3 *p);
// Takes a whole number that is not negative, from this line or a later one.
oc_status scan_count(const Task *task, Scanner *scanner, const char *wanted, int64_t *count);
// Fails, saying that `wanted` should have come next.
oc_status scan_fail(const Task *task, Scanner *scanner, const char *wanted);

// Compares without regard to letter case. `keyword` is in lower case.
static inline bool word_is(Bytes word, const char *keyword) {
    size_t i = 0;
    for (; i < word.size && keyword[i]; i++)
        if ((word.at[i] >= 'A' && word.at[i] <= 'Z' ? word.at[i] - 'A' + 'a' : word.at[i]) != keyword[i]) return false;
    return i == word.size && !keyword[i];
}

// Returns the start of a word, fit to be quoted in a message.
const char *word_quoted(Arena *arena, Bytes word);
