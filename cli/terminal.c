// Errors and the progress bar.
#include "terminal.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30, MESSAGE_SIZE = 8192 };

static const double SECONDS_BEFORE_BAR = 0.5, SECONDS_BETWEEN_FRAMES = 0.1;

static struct {
    bool enabled, visible;
    double next_frame;
} bar;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void progress_enable(void) {
    const char *terminal = getenv("TERM");
    bar.enabled = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    bar.next_frame = seconds_now() + SECONDS_BEFORE_BAR;
}

void progress_show(const char *stage, double fraction) {
    if (!bar.enabled || seconds_now() < bar.next_frame) return;
    bar.next_frame = seconds_now() + SECONDS_BETWEEN_FRAMES;
    bar.visible = true;
    char cells[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++) cells[i] = i + 0.5 < fraction * BAR_WIDTH ? '#' : '-';
    fprintf(stderr, "\r[%s] %3.0f%% %s\033[K", cells, 100 * fraction, stage);
}

void progress_clear(void) {
    if (bar.visible) fputs("\r\033[K", stderr);
    bar.visible = false;
}

char *printable(char *text) {
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\177') *c = ' ';
    return text;
}

bool complain(const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    progress_clear();
    fprintf(stderr, "onecoil: %s\n", printable(message));
    return false;
}

char *format_new(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : malloc((size_t)length + 1);
    if (!text) {
        complain("out of memory; close other programs");
        return NULL;
    }
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}
