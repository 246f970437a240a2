// Writes the man page to standard output, from the tables that --help reads.
#include "onecoil.h"
#include "usage.h"

static void put_text(const char *text) {
    fputs("\\&", stdout);
    for (; *text; text++) {
        if (*text == '-')
            fputs("\\-", stdout);
        else if (*text == '\'')
            fputs("\\(aq", stdout);
        else
            putchar(*text);
    }
}

static void put_line(const char *text) {
    put_text(text);
    putchar('\n');
}

static void put_option(const Command *command, int id) {
    const Option *option = &OPTIONS[id];
    fputs(".TP\n\\fB", stdout);
    if (option->letter) printf("\\-%c, ", option->letter);
    put_text(option->name);
    printf("\\fI %s\\fR\n", option->value ? option->value : "");
    put_line(option_help(command, id));
}

static void put_command(const Command *command) {
    printf(".SS %s\n%s.\n", command->name, command->purpose);
    put_line(command->details);
    for (int id = 0; id < OPTION_COUNT; id++)
        if (has_option(command->options, id) && id != OPTION_HELP) put_option(command, id);
    printf(".PP\nExample:\n.B onecoil %s\n", command->name);
    put_line(command->example);
}

int main(void) {
    printf(".TH ONECOIL 1 \"\" \"onecoil %s\"\n.nh\n.ad l\n.SH NAME\nonecoil \\- %s\n.SH SYNOPSIS\n", OC_VERSION,
           PURPOSE);
    for (int i = 0; i < COMMAND_COUNT; i++) {
        printf(".B onecoil %s\n", COMMANDS[i].name);
        put_line(COMMANDS[i].synopsis);
        puts(".br");
    }
    puts(".B onecoil\n[COMMAND] \\-\\-help\n.br\n.B onecoil\n\\-\\-version\n"
         ".SH DESCRIPTION\n"
         "onecoil turns a surface model into G-code for a clay or FDM printer.\n"
         "Clay cannot be retracted, so each travel scars a pot; onecoil orders and bends the layers to need few.\n"
         ".PP\n"
         "Lengths are in mm. Each output is written under a temporary name and renamed once all are whole,\n"
         "so a failure or an interruption leaves the old files as they were.\n"
         ".SH COMMANDS");
    for (int i = 0; i < COMMAND_COUNT; i++) put_command(&COMMANDS[i]);
    printf(".SH EXIT STATUS\n%s\n", EXIT_STATUS_HELP);
    puts(".SH ENVIRONMENT\n.TP\n.B SOURCE_DATE_EPOCH\n"
         "The date for the G-code's header, in seconds since 1970. With it, equal input gives equal bytes.\n"
         ".TP\n.B ONECOIL_API_KEY\nThe key that send gives to Moonraker or OctoPrint.\n"
         ".SH SEE ALSO\n"
         "The guide,\n.IR guide.md ,\nand the pages beside it in\n.I share/doc/onecoil\nunder the install prefix.");
    return fflush(stdout) != 0;
}
