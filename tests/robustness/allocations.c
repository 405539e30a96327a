/* Fails each allocation of each job in turn. The job must then end with DGW_NO_MEMORY, or just as
 * it does otherwise, and free everything.
 *
 * The linker sends the library's allocations here (--wrap). At each one the process forks: the
 * child sees it fail and finishes the job, while the parent goes on to the next.
 * Of the allocations that a job makes from one call stack, the 1st, 2nd, 4th, 8th... fail;
 * with the argument "all", every one does. */
#include "tests/robustness/workload.h"

#include <cjson/cJSON.h>
#include <errno.h>
#include <execinfo.h>
#include <nlopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DEEPEST_STACK = 32, STACK_SLOTS = 1 << 14, SECONDS_OF_A_HANG = 60 };

static struct {
    bool all;
    bool forking;
    bool is_child;
    long live_blocks;
    long tried;
    bool failed;
    unsigned visits[STACK_SLOTS];
    uint64_t stacks[STACK_SLOTS];
} sweep;

/* Counts a visit to this call stack, in a hash table. */
static bool is_due(void *const *stack, int depth)
{
    uint64_t key = 1;
    for (int i = 0; i < depth; i++) {
        key = key * 0x100000001b3 + (uintptr_t)stack[i];
    }
    for (size_t probe = 0; probe < STACK_SLOTS; probe++) {
        size_t slot = (key + probe) % STACK_SLOTS;
        if (sweep.visits[slot] == 0 || sweep.stacks[slot] == key) {
            sweep.stacks[slot] = key;
            unsigned visit = ++sweep.visits[slot];
            return (visit & (visit - 1)) == 0;
        }
    }
    return true;
}

static bool fails_here(void)
{
    if (!sweep.forking) {
        return false;
    }
    void *stack[DEEPEST_STACK];
    int depth = backtrace(stack, DEEPEST_STACK);
    if (!sweep.all && !is_due(stack, depth)) {
        return false;
    }
    sweep.tried++;
    pid_t child = fork();
    if (child == 0) {
        sweep.forking = false;
        sweep.is_child = true;
        alarm(SECONDS_OF_A_HANG);
        errno = ENOMEM;
        return true;
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0) {
        fprintf(stderr, "%s when this allocation failed (addr2line reads the offsets):\n",
                WIFSIGNALED(status) ? "a crash or hang" : "that was");
        backtrace_symbols_fd(stack, depth, STDERR_FILENO);
        sweep.failed = true;
        sweep.forking = false;
    }
    return false;
}

static void *counted(void *block)
{
    sweep.live_blocks += block != NULL;
    return block;
}

/* Declares real_NAME, and starts the definition of what the linker puts in NAME's place. */
#define WRAP(type, name, ...)                                                                      \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                        \
    type wrap_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                        \
    type wrap_##name(__VA_ARGS__)

WRAP(void *, malloc, size_t size)
{
    return fails_here() ? NULL : counted(real_malloc(size));
}

WRAP(void *, calloc, size_t count, size_t size)
{
    return fails_here() ? NULL : counted(real_calloc(count, size));
}

WRAP(void *, aligned_alloc, size_t alignment, size_t size)
{
    return fails_here() ? NULL : counted(real_aligned_alloc(alignment, size));
}

WRAP(void *, realloc, void *block, size_t size)
{
    if (!block) {
        return wrap_malloc(size);
    }
    return fails_here() ? NULL : real_realloc(block, size);
}

WRAP(void *, reallocarray, void *block, size_t count, size_t size)
{
    void *resized = fails_here() ? NULL : real_reallocarray(block, count, size);
    return block ? resized : counted(resized);
}

WRAP(char *, strdup, const char *text)
{
    return fails_here() ? NULL : counted(real_strdup(text));
}

WRAP(char *, strndup, const char *text, size_t length)
{
    return fails_here() ? NULL : counted(real_strndup(text, length));
}

WRAP(void, free, void *block)
{
    sweep.live_blocks -= block != NULL;
    real_free(block);
}

WRAP(FILE *, fopen, const char *path, const char *mode)
{
    return fails_here() ? NULL : real_fopen(path, mode);
}

WRAP(nlopt_opt, nlopt_create, nlopt_algorithm algorithm, unsigned size)
{
    return fails_here() ? NULL : real_nlopt_create(algorithm, size);
}

WRAP(nlopt_result, nlopt_optimize, nlopt_opt solver, double *x, double *value)
{
    return fails_here() ? NLOPT_OUT_OF_MEMORY : real_nlopt_optimize(solver, x, value);
}

static bool survived(const job *task, const outcome *usual, const outcome *result)
{
    if (sweep.live_blocks != 0) {
        fprintf(stderr, "%s: %ld blocks were not freed\n", task->name, sweep.live_blocks);
        return false;
    }
    bool said_so = sweep.is_child && result->status == DGW_NO_MEMORY && result->error.message[0];
    return said_so || same_outcome(task, usual, result);
}

static bool sweep_job(const job *task)
{
    outcome usual = job_run(task);
    sweep.live_blocks = 0;
    sweep.failed = false;
    memset(sweep.visits, 0, sizeof sweep.visits);
    sweep.forking = true;
    outcome result = job_run(task);
    sweep.forking = false;
    bool sound = survived(task, &usual, &result);
    if (sweep.is_child) {
        _exit(!sound);
    }
    if (sweep.failed) {
        fprintf(stderr, "%s: FAILED\n", task->name);
    }
    return sound && !sweep.failed && ended_as_expected(task, &usual);
}

int main(int argc, char **argv)
{
    sweep.all = argc > 1 && strcmp(argv[1], "all") == 0;
    cJSON_InitHooks(&(cJSON_Hooks){.malloc_fn = wrap_malloc, .free_fn = wrap_free});
    int failures = 0;
    const job *task = jobs;
    for (; task->name; task++) {
        failures += !sweep_job(task);
    }
    printf("allocations: %ld refused in %d jobs, %d failed\n", sweep.tried, (int)(task - jobs),
           failures);
    return failures != 0 || sweep.tried == 0;
}
