/* Runs the jobs once, for valgrind. Each has a thread of its own, so that what a library keeps
 * for the thread counts as lost when the thread ends. */
#include "tests/robustness/workload.h"

#include <pthread.h>
#include <stdio.h>

static int failures;

static void *work(void *task)
{
    outcome result = job_run(task);
    failures += !ended_as_expected(task, &result);
    return NULL;
}

int main(void)
{
    int count = 0;
    for (const job *task = jobs; task->name; task++) {
        if (task->slow) {
            continue;
        }
        count++;
        pthread_t thread;
        if (pthread_create(&thread, NULL, work, (void *)task) || pthread_join(thread, NULL)) {
            return 1;
        }
    }
    printf("leaks: %d jobs, %d failed\n", count, failures);
    return failures != 0;
}
