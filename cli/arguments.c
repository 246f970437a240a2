// Reads the command line. Unlike getopt_long it takes no abbreviations, which a new option could make ambiguous.
#include "arguments.h"

#include "terminal.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 32, MAX_THREADS = 1024 };

// Counts the letters to add, drop or change to make `word` into `name`. The start of a name counts as one off.
static int typing_distance(const char *word, int length, const char *name) {
    int row[LONGEST_NAME + 1], columns = (int)strlen(name);
    if (length > 3 && strncmp(word, name, (size_t)length) == 0) return 1;
    for (int j = 0; j <= LONGEST_NAME; j++) row[j] = j;
    for (int i = 0; i < length; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= columns; j++) {
            int changed = diagonal + (tolower((unsigned char)word[i]) != name[j - 1]);
            int shifted = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = changed < shifted ? changed : shifted;
        }
    }
    return row[columns];
}

typedef struct {
    const char *word;
    int length;
    const char *name; // the nearest so far, or NULL
    int distance;
} Guess;

static Guess guess_new(const char *word, int length) { return (Guess){word, length, NULL, length > 7 ? 4 : 3}; }

static void guess_consider(Guess *guess, const char *name) {
    int distance = typing_distance(guess->word, guess->length, name);
    if (distance >= guess->distance) return;
    guess->name = name;
    guess->distance = distance;
}

const Command *find_command(const char *name) {
    Guess guess = guess_new(name, (int)strlen(name));
    for (int i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(COMMANDS[i].name, name) == 0) return &COMMANDS[i];
        guess_consider(&guess, COMMANDS[i].name);
    }
    if (guess.name)
        complain("there is no command '%s'; did you mean '%s'?", name, guess.name);
    else if (strchr(name, '.'))
        complain("there is no command '%s'; to slice that file, run 'onecoil slice %s -p PRINTER'", name, name);
    else
        complain("there is no command '%s'; 'onecoil --help' lists them", name);
    return NULL;
}

// Returns the option that the first `length` letters of `word` name, or complains and returns -1.
static int find_option(const Command *command, const char *word, int length) {
    Guess guess = guess_new(word, length);
    for (int id = 0; id < OPTION_COUNT; id++) {
        const Option *option = &OPTIONS[id];
        if (!has_option(command->options, id)) continue;
        if (length == 2 && word[1] == option->letter) return id;
        if (strncmp(word, option->name, (size_t)length) == 0 && !option->name[length]) return id;
        guess_consider(&guess, option->name);
    }
    if (guess.name && length > 2)
        complain("%s has no option %.*s; did you mean %s?", command->name, length, word, guess.name);
    else
        complain("%s has no option %.*s; 'onecoil %s --help' lists them%s", command->name, length, word, command->name,
                 has_option(command->options, OPTION_SET) ? ", and a setting goes after --set" : "");
    return -1;
}

// Reads the option at words[*at] with its value, and leaves *at on the last word used.
static bool read_option(Arguments *arguments, int count, char **words, int *at) {
    char *word = words[*at];
    bool joined = word[1] != '-' && isdigit((unsigned char)word[2]); // as in -j4
    int length = joined ? 2 : (int)strcspn(word, "=");
    int id = find_option(arguments->command, word, length);
    if (id < 0) return false;
    const Option *option = &OPTIONS[id];
    char *value = word[length] ? word + length + !joined : NULL;
    if (!option->value) {
        arguments->values[id] = "";
        return !value || complain("%s takes no value", option->name);
    }
    if (!value && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0) value = words[++*at];
    if (!value || !*value)
        return complain("%.*s needs a value, as in %.*s %s", length, word, length, word, option->value);
    arguments->values[id] = value;
    if (id == OPTION_SET) arguments->changes[arguments->change_count++] = value;
    return true;
}

bool is_for_one_model(const char *change) {
    size_t digits = strspn(change, "0123456789");
    return digits && change[digits] == ':' && strchr(change, '=');
}

static bool read_threads(Arguments *arguments) {
    const char *text = arguments->values[OPTION_THREADS];
    if (!text) return true;
    char *end;
    long threads = strtol(text, &end, 10);
    if (*end || threads < 0 || threads > MAX_THREADS)
        return complain("--threads takes a whole number up to %d, or 0 for every core, not '%s'", MAX_THREADS, text);
    arguments->threads = (int)threads;
    return true;
}

static bool check_complete(const Arguments *arguments) {
    const Command *command = arguments->command;
    const char *const *values = arguments->values;
    if (command->needs_operand && !arguments->operand)
        return complain("%s needs a %s: onecoil %s %s", command->name, command->operand, command->name,
                        command->synopsis);
    if (has_option(command->needed_options, OPTION_PRINTER) && !values[OPTION_PRINTER])
        return complain("%s needs a printer: add -p with a name from 'onecoil printers', or with an INI profile",
                        command->name);
    if (has_option(command->needed_options, OPTION_OUTPUT) && !values[OPTION_OUTPUT])
        return complain("%s needs a folder to write to: add -o DIR", command->name);
    if (values[OPTION_SCALE] && values[OPTION_HEIGHT])
        return complain("--scale and --height both set the size; give only one");
    if (values[OPTION_JSON] && values[OPTION_MARKDOWN]) return complain("give --json or --markdown, not both");
    return true;
}

bool read_arguments(const Command *command, int count, char **words, Arguments *arguments) {
    *arguments = (Arguments){.command = command, .changes = words};
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        const char *word = words[at];
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!options_ended && word[0] == '-' && word[1]) {
            if (!read_option(arguments, count, words, &at)) return false;
            if (arguments->values[OPTION_HELP]) return true;
        } else if (arguments->operand_count == MAX_OPERANDS) {
            return complain("%s takes at most %d files; give fewer", command->name, MAX_OPERANDS);
        } else if (arguments->operand && !command->takes_several) {
            return complain("%s takes one %s, but got '%s' and '%s'; put quotes around a name with spaces",
                            command->name, command->operand, arguments->operand, word);
        } else {
            arguments->operands[arguments->operand_count++] = word;
            arguments->operand = arguments->operands[0];
        }
    }
    return check_complete(arguments) && read_threads(arguments);
}
