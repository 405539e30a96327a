/* Running the solver in tests. */
#ifndef TESTS_SOLVING_H
#define TESTS_SOLVING_H

#include "dgwave/solver.h"
#include "tests/check.h"

typedef dgw_status (*case_computation)(const dgw_case *, const dgw_method *, const dgw_options *,
                                       dgw_table *, dgw_error *);

/* `problem` is a built-in name, the text of a case file, or NULL. The caller frees the table. */
dgw_case *case_of(const char *problem);
dgw_table *ended(dgw_status status, const char *words, case_computation compute,
                 const char *problem, const char *method, const char *settings);
dgw_table *solved(const char *problem, const char *method, const char *settings);

double summary(const dgw_table *solution, const char *column);
/* One number from the summary of a run. */
double result(const char *problem, const char *method, const char *settings, const char *column);
/* The L1 rate between the last two meshes. */
double final_rate(const char *problem, const char *method, const char *settings);

#endif
