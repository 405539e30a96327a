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

static void print_line(const char *start, const char *format, va_list arguments) DGW_PRINTF(2, 0);

static void print_line(const char *start, const char *format, va_list arguments)
{
    cli_progress_clear();
    fputs(start, stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void cli_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("dgwave: warning: ", format, arguments);
    va_end(arguments);
}

void cli_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("dgwave: ", format, arguments);
    va_end(arguments);
}
