/* What every C test includes: cmocka, comparisons that fail on NaN, and seeded random numbers. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include "dgwave/method.h"
#include "dgwave/options.h"
#include "support/fail.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

/* |actual - expected| <= relative |expected| + absolute */
#define assert_close(actual, expected, relative, absolute)                                         \
    check_close(actual, expected, relative, absolute, #actual, __FILE__, __LINE__)

/* These two pass `&error` themselves: assert_ok(dgw_scan(method, options, table, &error)). */
#define assert_ok(call)                                                                            \
    do {                                                                                           \
        dgw_error error = {""};                                                                    \
        check_status(call, DGW_OK, &error, "", __FILE__, __LINE__);                                \
    } while (0)

#define assert_refused(call, words)                                                                \
    do {                                                                                           \
        dgw_error error = {""};                                                                    \
        check_status(call, DGW_BAD_INPUT, &error, words, __FILE__, __LINE__);                      \
    } while (0)

void check_close(double actual, double expected, double relative, double absolute, const char *what,
                 const char *file, int line);
void check_status(dgw_status actual, dgw_status expected, const dgw_error *error, const char *words,
                  const char *file, int line);

double random_between(uint64_t *seed, double low, double high);
int random_below(uint64_t *seed, int limit);

/* From "degree=2 ratio=15". */
dgw_options *options_of(const char *settings);
dgw_method *method_named(const char *name);

/* Runs a computation on a named method; the caller frees the table. */
typedef dgw_status (*computation)(const dgw_method *, const dgw_options *, dgw_table *,
                                  dgw_error *);
dgw_table *computed(computation compute, const char *method, const char *settings);
double cell(const dgw_table *table, const char *column, size_t row);

#endif
