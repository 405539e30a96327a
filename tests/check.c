#include "tests/check.h"

#include <stdio.h>
#include <stdlib.h>

void check_close(double actual, double expected, double relative, double absolute, const char *what,
                 const char *file, int line)
{
    bool close = isinf(expected) ? actual == expected
                                 : fabs(actual - expected) <= relative * fabs(expected) + absolute;
    if (!close) {
        print_error("%s is %.17g, not %.17g\n", what, actual, expected);
        _fail(file, line);
    }
}

void check_status(dgw_status actual, dgw_status expected, const dgw_error *error, const char *words,
                  const char *file, int line)
{
    if (actual != expected || !strstr(error->message, words)) {
        print_error("status %d \"%s\", not %d \"%s\"\n", actual, error->message, expected, words);
        _fail(file, line);
    }
}

/* SplitMix64. */
double random_between(uint64_t *seed, double low, double high)
{
    uint64_t z = *seed += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return low + (high - low) * ldexp((double)((z ^ z >> 31) >> 11), -53);
}

int random_below(uint64_t *seed, int limit)
{
    return (int)random_between(seed, 0, limit);
}

dgw_options *options_of(const char *settings)
{
    dgw_options *options = NULL;
    assert_ok(dgw_options_new(&options, &error));
    char *copy = strdup(settings);
    char *rest = NULL;
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        const char *name = strsep(&word, "=");
        assert_ok(dgw_options_set(options, name, word ? word : "true", &error));
    }
    free(copy);
    return options;
}

dgw_method *method_named(const char *name)
{
    dgw_method *method = NULL;
    assert_ok(dgw_method_load(name, &method, &error));
    return method;
}

dgw_table *computed(computation compute, const char *method, const char *settings)
{
    dgw_method *loaded = method_named(method);
    dgw_options *options = options_of(settings);
    dgw_table *table = NULL;
    assert_ok(dgw_table_new(&table, &error));
    assert_ok(compute(loaded, options, table, &error));
    dgw_options_free(options);
    dgw_method_free(loaded);
    return table;
}

double cell(const dgw_table *table, const char *column, size_t row)
{
    const double *numbers = dgw_table_numbers(table, column);
    if (!numbers || row >= dgw_table_rows(table)) {
        fail_msg("no row %zu in a column '%s'", row, column);
        return NAN;
    }
    return numbers[row];
}
