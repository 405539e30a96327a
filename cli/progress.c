/* Everything that goes to stderr while a command runs: progress and warnings. */
#include "cli/progress.h"

#include "cli/command.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static double next_time;
static bool visible;

void cli_progress_show(const char *label, double fraction_done)
{
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (next_time == 0) {
        next_time = now + 0.4;
    }
    if (now < next_time) {
        return;
    }
    next_time = now + 0.1;
    if (isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r\033[K%s %3.0f%%", label, 100 * fraction_done);
        visible = true;
    }
}

void cli_progress_clear(void)
{
    if (visible) {
        fputs("\r\033[K", stderr);
        visible = false;
    }
}

void cli_warn(const char *format, ...)
{
    cli_progress_clear();
    fputs("dgwave: warning: ", stderr);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
}
