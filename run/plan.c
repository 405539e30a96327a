#include "run/plan.h"

#include <stdlib.h>

/* `series` reads the flag itself, and takes the default degree from the method all the same. */
static dgw_status wants_exact_time(dgw_run_plan *plan, bool *wanted, dgw_error *error)
{
    const dgw_option_row *row = dgw_option_row_of(plan->command->name, "semi-discrete");
    if (!row || !row->before_run) {
        return DGW_OK;
    }
    DGW_TRY(dgw_option_flag(plan->options, row->name, wanted, error));
    return dgw_options_set(plan->options, row->name, NULL, error);
}

static dgw_status choose_methods(dgw_run_plan *plan, const dgw_method *const *methods, size_t count,
                                 dgw_error *error)
{
    if (count > 0 && plan->command->of_options) {
        return DGW_REFUSE(error, "%s takes no method", plan->command->name);
    }
    plan->methods = calloc(count + 1, sizeof(const dgw_method *));
    if (!plan->methods) {
        return DGW_OUT_OF_MEMORY(error);
    }
    for (; plan->method_count < count; plan->method_count++) {
        plan->methods[plan->method_count] = methods ? methods[plan->method_count] : NULL;
        if (!plan->methods[plan->method_count]) {
            return DGW_REFUSE(error, "dgw_run: method %zu is NULL", plan->method_count + 1);
        }
    }
    bool exact = false;
    DGW_TRY(wants_exact_time(plan, &exact, error));
    const char *added = exact   ? "exact"
                        : count ? NULL
                                : dgw_default_method(plan->command, plan->options);
    if (added) {
        DGW_TRY(dgw_method_load(added, &plan->comparison->default_method, error));
        plan->methods[plan->method_count++] = plan->comparison->default_method;
    }
    return DGW_OK;
}

static dgw_status choose_case(dgw_run_plan *plan, dgw_error *error)
{
    if (plan->problem && !plan->command->of_case) {
        return DGW_REFUSE(error, "%s takes no case", plan->command->name);
    }
    const char *name = plan->problem ? NULL : dgw_default_case(plan->command, plan->options);
    if (name) {
        DGW_TRY(dgw_case_load(name, &plan->default_case, error));
        plan->problem = plan->default_case;
    }
    return DGW_OK;
}

/* Among several methods, --gamma is for those that are families. */
static bool gamma_is_for_others(const dgw_run_plan *plan, const dgw_method *method)
{
    for (size_t i = 0; method && i < plan->method_count; i++) {
        if (dgw_method_free_parameter(plan->methods[i])) {
            return !dgw_method_free_parameter(method);
        }
    }
    return false;
}

static dgw_status add_scheme(dgw_run_plan *plan, const dgw_method *method, size_t choice,
                             dgw_error *error)
{
    plan->choices[plan->comparison->count] = choice;
    dgw_result *result = &plan->comparison->results[plan->comparison->count++];
    result->method = method;
    DGW_TRY(dgw_options_copy(plan->options, &result->options, error));
    for (size_t i = 0; i < plan->lists.count; i++) {
        const dgw_list *list = &plan->lists.lists[i];
        const char *value = list->texts[dgw_lists_index(&plan->lists, i, choice)];
        DGW_TRY(dgw_options_set(result->options, list->name, value, error));
    }
    if (gamma_is_for_others(plan, method)) {
        DGW_TRY(dgw_options_set(result->options, "gamma", NULL, error));
    }
    return DGW_OK;
}

static dgw_status add_schemes(dgw_run_plan *plan, dgw_error *error)
{
    bool one_by_one = plan->command->of_method || plan->command->of_case;
    size_t choices = plan->lists.choices;
    size_t count = (one_by_one ? plan->method_count : 1) * choices;
    plan->comparison->results = calloc(count + 1, sizeof(dgw_result));
    plan->choices = calloc(count + 1, sizeof *plan->choices);
    if (!plan->comparison->results || !plan->choices) {
        return DGW_OUT_OF_MEMORY(error);
    }
    for (size_t at = 0; at < count; at++) {
        DGW_TRY(
            add_scheme(plan, one_by_one ? plan->methods[at / choices] : NULL, at % choices, error));
    }
    return DGW_OK;
}

dgw_status dgw_run_plan_of(const char *command, const dgw_method *const *methods, size_t count,
                           const dgw_case *problem, const dgw_options *options, dgw_run_plan *plan,
                           dgw_error *error)
{
    *plan = (dgw_run_plan){.problem = problem};
    DGW_TRY(dgw_command_find(command, &plan->command, error));
    plan->comparison = calloc(1, sizeof *plan->comparison);
    if (!plan->comparison) {
        return DGW_OUT_OF_MEMORY(error);
    }
    plan->comparison->command = plan->command->name;
    DGW_TRY(dgw_options_copy(options, &plan->options, error));
    DGW_TRY(choose_methods(plan, methods, count, error));
    DGW_TRY(choose_case(plan, error));
    DGW_TRY(dgw_lists_read(command, plan->options, &plan->lists, error));
    return add_schemes(plan, error);
}

void dgw_run_plan_free(dgw_run_plan *plan)
{
    free(plan->methods);
    dgw_case_free(plan->default_case);
    dgw_options_free(plan->options);
    dgw_lists_free(&plan->lists);
    free(plan->choices);
}
