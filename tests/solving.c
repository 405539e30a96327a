#include "tests/solving.h"

dgw_case *case_of(const char *problem)
{
    dgw_case *source = NULL;
    if (problem && problem[0] == '{') {
        assert_ok(dgw_case_parse(problem, strlen(problem), "test.json", &source, &error));
    } else if (problem) {
        assert_ok(dgw_case_load(problem, &source, &error));
    }
    return source;
}

dgw_table *ended(dgw_status status, const char *words, case_computation compute,
                 const char *problem, const char *method, const char *settings)
{
    dgw_case *source = case_of(problem);
    dgw_method *integrator = method_named(method);
    dgw_options *options = options_of(settings);
    dgw_table *table = NULL;
    assert_ok(dgw_table_new(&table, &error));
    dgw_error error = {""};
    check_status(compute(source, integrator, options, table, &error), status, &error, words,
                 settings, 0);
    dgw_options_free(options);
    dgw_method_free(integrator);
    dgw_case_free(source);
    return table;
}

dgw_table *solved(const char *problem, const char *method, const char *settings)
{
    return ended(DGW_OK, "", dgw_solve, problem, method, settings);
}

double summary(const dgw_table *solution, const char *column)
{
    return cell(dgw_table_part(solution, "summary"), column, 0);
}

double result(const char *problem, const char *method, const char *settings, const char *column)
{
    dgw_table *table = solved(problem, method, settings);
    double value = summary(table, column);
    dgw_table_free(table);
    return value;
}

double final_rate(const char *problem, const char *method, const char *settings)
{
    dgw_table *table = ended(DGW_OK, "", dgw_converge, problem, method, settings);
    double rate = cell(table, "rate", dgw_table_rows(table) - 1);
    dgw_table_free(table);
    return rate;
}
