/* Small jobs that between them call every public function, on good input and on bad. */
#ifndef TESTS_ROBUSTNESS_WORKLOAD_H
#define TESTS_ROBUSTNESS_WORKLOAD_H

#include "dgwave/dgwave.h"

#include <stdbool.h>
#include <stdint.h>

typedef dgw_status analysis(const dgw_method *, const dgw_options *, dgw_table *, dgw_error *);
typedef dgw_status simulation(const dgw_case *, const dgw_method *, const dgw_options *,
                              dgw_table *, dgw_error *);

typedef struct {
    const char *name;
    analysis *analyse; /* one of these three, or none to read the method alone */
    simulation *simulate;
    const char *command;  /* for dgw_run */
    const char *method;   /* a name, a path or, if it has a line end, the text of a file */
    const char *problem;  /* the same for a case */
    const char *settings; /* "degree=2 ratio=15"; a name may be repeated */
    dgw_status expected;
    bool slow; /* left out under valgrind and ThreadSanitizer */
} job;

/* Ends with a NULL name. */
extern const job jobs[];

typedef struct {
    dgw_status status;
    uint64_t digest; /* of all that the library handed back, but timings */
    dgw_error error;
} outcome;

/* A job's inputs, which threads may share. */
typedef struct {
    dgw_method *method;
    dgw_case *problem;
    dgw_options *options;
} job_inputs;

/* Free the inputs also after a failure. */
dgw_status job_prepare(const job *task, job_inputs *inputs, dgw_error *error);
void job_inputs_free(job_inputs *inputs);
outcome job_compute(const job *task, const job_inputs *inputs);

/* All three steps. */
outcome job_run(const job *task);

/* Both say on stderr what is wrong. */
bool ended_as_expected(const job *task, const outcome *result);
bool same_outcome(const job *task, const outcome *first, const outcome *second);

#endif
