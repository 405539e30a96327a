#include "tests/robustness/workload.h"

#include "support/fail.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* FNV-1a */
static void mix(uint64_t *digest, const void *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        *digest = (*digest ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3;
    }
}

static void mix_text(uint64_t *digest, const char *text)
{
    mix(digest, text, text ? strlen(text) + 1 : 0);
}

static void mix_table(uint64_t *digest, const dgw_table *table)
{
    size_t rows = dgw_table_rows(table);
    for (size_t c = 0; c < dgw_table_columns(table); c++) {
        const char *name = dgw_table_column_name(table, c);
        mix_text(digest, name);
        if (dgw_table_column_type(table, c) >= DGW_TEXT) {
            for (size_t row = 0; row < rows; row++) {
                mix_text(digest, dgw_table_text(table, name, row));
            }
        } else if (!strstr(name, "seconds")) {
            mix(digest, dgw_table_numbers(table, name), rows * sizeof(double));
        }
    }
    for (size_t i = 0; dgw_table_warning(table, i); i++) {
        mix_text(digest, dgw_table_warning(table, i));
    }
    for (size_t i = 0; dgw_table_part_name(table, i); i++) {
        mix_table(digest, dgw_table_part(table, dgw_table_part_name(table, i)));
    }
}

static dgw_status mix_method(uint64_t *digest, const dgw_method *method, dgw_error *error)
{
    mix_text(digest, dgw_method_name(method));
    mix_text(digest, dgw_method_free_parameter(method));
    for (size_t i = 0; dgw_method_warning(method, i); i++) {
        mix_text(digest, dgw_method_warning(method, i));
    }
    static const char *const formats[] = {"json", "latex"};
    for (size_t i = 0; i < DGW_COUNT(formats); i++) {
        char *text = NULL;
        DGW_TRY(dgw_method_export(method, formats[i], &text, error));
        mix_text(digest, text);
        free(text);
    }
    return DGW_OK;
}

static dgw_status read_settings(const char *settings, dgw_options **options, dgw_error *error)
{
    DGW_TRY(dgw_options_new(options, error));
    char name[32];
    char value[128];
    for (int used = 0; settings && sscanf(settings, " %31[^=]=%127s%n", name, value, &used) == 2;) {
        DGW_TRY(dgw_options_add(*options, name, value, error));
        settings += used;
    }
    return DGW_OK;
}

dgw_status job_prepare(const job *task, job_inputs *inputs, dgw_error *error)
{
    *inputs = (job_inputs){0};
    const char *method = task->method;
    if (method) {
        DGW_TRY(strchr(method, '\n')
                    ? dgw_method_parse(method, strlen(method), "text", &inputs->method, error)
                    : dgw_method_load(method, &inputs->method, error));
    }
    const char *problem = task->problem;
    if (problem) {
        DGW_TRY(strchr(problem, '\n')
                    ? dgw_case_parse(problem, strlen(problem), "text", &inputs->problem, error)
                    : dgw_case_load(problem, &inputs->problem, error));
    }
    return read_settings(task->settings, &inputs->options, error);
}

void job_inputs_free(job_inputs *inputs)
{
    dgw_method_free(inputs->method);
    dgw_case_free(inputs->problem);
    dgw_options_free(inputs->options);
}

outcome job_compute(const job *task, const job_inputs *inputs)
{
    outcome result = {.digest = 0xcbf29ce484222325};
    dgw_error *error = &result.error;
    dgw_table *table = NULL;
    result.status = dgw_table_new(&table, error);
    if (result.status != DGW_OK) {
        return result;
    }
    if (task->analyse) {
        result.status = task->analyse(inputs->method, inputs->options, table, error);
    } else if (task->simulate) {
        result.status =
            task->simulate(inputs->problem, inputs->method, inputs->options, table, error);
    } else if (task->command) {
        const dgw_method *method = inputs->method;
        result.status = dgw_run(task->command, &method, method != NULL, inputs->problem,
                                inputs->options, table, error);
    } else {
        result.status = mix_method(&result.digest, inputs->method, error);
    }
    if (result.status == DGW_OK) {
        mix_table(&result.digest, table);
    }
    dgw_table_free(table);
    return result;
}

outcome job_run(const job *task)
{
    job_inputs inputs;
    outcome result = {0};
    result.status = job_prepare(task, &inputs, &result.error);
    if (result.status == DGW_OK) {
        result = job_compute(task, &inputs);
    }
    job_inputs_free(&inputs);
    return result;
}

bool ended_as_expected(const job *task, const outcome *result)
{
    if (result->status != task->expected) {
        fprintf(stderr, "%s: status %d, not %d: %s\n", task->name, result->status, task->expected,
                result->error.message);
    }
    return result->status == task->expected;
}

bool same_outcome(const job *task, const outcome *first, const outcome *second)
{
    bool same = first->status == second->status &&
                (first->status == DGW_OK ? first->digest == second->digest
                                         : !strcmp(first->error.message, second->error.message));
    if (!same) {
        fprintf(stderr, "%s: the outcomes differ: status %d '%s', then status %d '%s'\n",
                task->name, first->status, first->error.message, second->status,
                second->error.message);
    }
    return same;
}
