/* Every job must end alike, to the last bit and letter, in the C locale and in the one named on the
 * command line, and must leave the host's locale as it was. */
#include "tests/robustness/workload.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

static bool writes_decimal_comma(void)
{
    char half[8];
    snprintf(half, sizeof half, "%.1f", 0.5);
    return strcmp(half, "0,5") == 0;
}

int main(int argc, char **argv)
{
    int failures = 0;
    const job *task = jobs;
    for (; task->name; task++) {
        setlocale(LC_ALL, "C");
        outcome plain = job_run(task);
        if (argc != 2 || !setlocale(LC_ALL, argv[1]) || !writes_decimal_comma()) {
            fputs("locale: name an installed locale with a decimal comma\n", stderr);
            return 2;
        }
        outcome local = job_run(task);
        failures += !ended_as_expected(task, &plain) || !same_outcome(task, &plain, &local);
        if (!writes_decimal_comma()) {
            fprintf(stderr, "%s: the host's locale was changed\n", task->name);
            failures++;
        }
    }
    printf("locale: %d jobs, %d failed\n", (int)(task - jobs), failures);
    return failures != 0;
}
