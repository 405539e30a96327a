/* For each job, two threads at once read its inputs, then compute on inputs that they share, and
 * must agree. It runs under ThreadSanitizer. */
#include "tests/robustness/workload.h"

#include <pthread.h>
#include <stdio.h>

typedef struct {
    const job *task;
    const job_inputs *shared;
    outcome result;
} worker;

static void *work(void *argument)
{
    worker *self = argument;
    job_inputs own;
    self->result.status = job_prepare(self->task, &own, &self->result.error);
    if (self->result.status == DGW_OK) {
        self->result = job_compute(self->task, self->shared);
    }
    job_inputs_free(&own);
    return NULL;
}

static bool run_pair(const job *task, const job_inputs *shared)
{
    worker workers[2] = {{.task = task, .shared = shared}, {.task = task, .shared = shared}};
    pthread_t threads[2];
    int started = 0;
    while (started < 2 && pthread_create(&threads[started], NULL, work, &workers[started]) == 0) {
        started++;
    }
    for (int i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
    }
    return started == 2 && ended_as_expected(task, &workers[0].result) &&
           same_outcome(task, &workers[0].result, &workers[1].result);
}

int main(void)
{
    int failures = 0;
    int count = 0;
    for (const job *task = jobs; task->name; task++) {
        if (task->slow) {
            continue;
        }
        count++;
        job_inputs shared;
        job_prepare(task, &shared, NULL); /* the workers meet the same failure, and report it */
        failures += !run_pair(task, &shared);
        job_inputs_free(&shared);
    }
    printf("threads: %d jobs, %d failed\n", count, failures);
    return failures != 0;
}
