/* dgw_solve and dgw_converge. */
#include "support/fail.h"
#include "tests/solving.h"

/* From an independent implementation in NumPy. */
static void smooth_errors_match_the_reference(void **state)
{
    (void)state;
    static const struct {
        const char *method;
        double error;
    } references[] = {{"dirk22:gamma=1/4", 2.2655e-3},
                      {"dirk22", 4.3925e-3},
                      {"dirk33", 1.0606e-4},
                      {"dirk43", 8.5530e-5}};
    for (size_t i = 0; i < DGW_COUNT(references); i++) {
        dgw_table *table =
            solved("smooth", references[i].method, "cells=320 ratio=15 limiter=none");
        assert_close(summary(table, "l1_error"), references[i].error, 0.01, 0);
        assert_close(summary(table, "conservation_error"), 0, 0, 1e-12);
        dgw_table_free(table);
    }
}

static void orders_are_two_three_and_four(void **state)
{
    (void)state;
    assert_close(final_rate("smooth", "dirk22", "cells=160,320"), 2, 0, 0.05);
    assert_close(final_rate("smooth", "dirk33", "cells=200,300 speed=-0.7"), 3, 0, 0.05);
    assert_close(final_rate("smooth", "rk4", "cells=20,40"), 4, 0, 0.1);
    assert_close(final_rate("two-speed", "dirk33", "cells=300,600 ratio=3 time=0.05 variable=v"), 3,
                 0, 0.2);
}

static void the_three_ways_to_set_the_step_agree(void **state)
{
    (void)state;
    double by_ratio = result("smooth", "dirk33", "cells=40 speed=-2 ratio=15", "l1_error");
    assert_close(result("smooth", "dirk33", "cells=40 speed=-2 courant=3", "l1_error"), by_ratio,
                 1e-12, 0);
    assert_close(result("smooth", "dirk33", "cells=40 speed=-2 dt-over-h=1.5", "l1_error"),
                 by_ratio, 1e-12, 0);
    assert_close(result("expansion", "heun", "cells=20 time=0", "r"), 1, 0, 0);
    assert_close(result("expansion", "dirk22", "cells=20 time=0", "r"),
                 3 * 6.66 * (0.15 + sqrt(2.8)), 1e-12, 0);
}

static void the_final_time_is_hit_without_a_sliver_of_a_step(void **state)
{
    (void)state;
    assert_close(result("smooth", "dirk22", "cells=20 courant=1 time=0.3", "steps"), 3, 0, 0);
    assert_close(result("smooth", "dirk22", "cells=20 steps=7", "steps"), 7, 0, 0);
    dgw_table *table = solved("smooth", "dirk22", "cells=20 courant=1 time=0.33 history=true");
    const dgw_table *steps = dgw_table_part(table, "steps");
    assert_int_equal(dgw_table_rows(steps), 4);
    assert_close(cell(steps, "dt", 3), 0.03, 1e-13, 0);
    assert_close(cell(steps, "t", 3), 0.33, 0, 0);
    dgw_table_free(table);
}

static void snapshots_are_shorter_runs_and_leave_the_run_alone(void **state)
{
    (void)state;
    dgw_table *all = solved("step", "dirk33", "cells=30 snapshots=0,0.77,2");
    dgw_table *part = solved("step", "dirk33", "cells=30 time=0.77");
    dgw_table *whole = solved("step", "dirk33", "cells=30");
    assert_int_equal(dgw_table_rows(all), 90);
    for (size_t row = 0; row < 30; row++) {
        assert_close(cell(all, "t", 30 + row), 0.77, 0, 0);
        assert_close(cell(all, "u", 30 + row), cell(part, "u", row), 0, 1e-14);
        assert_close(cell(all, "u", 60 + row), cell(whole, "u", row), 0, 1e-14);
    }
    dgw_table_free(all);
    dgw_table_free(part);
    dgw_table_free(whole);
}

static void a_blow_up_names_the_step_and_keeps_the_last_good_state(void **state)
{
    (void)state;
    dgw_table *failed = ended(DGW_FAILED, "blew up in step", dgw_solve, "step", "heun",
                              "cells=50 ratio=3 limiter=none");
    dgw_options *options = options_of("cells=50 ratio=3 limiter=none");
    double steps = summary(failed, "steps");
    assert_true(steps >= 1);
    assert_ok(dgw_options_set_numbers(options, "steps", &steps, 1, &error));
    dgw_case *problem = case_of("step");
    dgw_method *method = method_named("heun");
    dgw_table *stopped = NULL;
    assert_ok(dgw_table_new(&stopped, &error));
    assert_ok(dgw_solve(problem, method, options, stopped, &error));
    for (size_t row = 0; row < 50; row++) {
        assert_close(cell(failed, "u", row), cell(stopped, "u", row), 0, 0);
    }
    dgw_table_free(stopped);
    dgw_table_free(failed);
    dgw_method_free(method);
    dgw_case_free(problem);
    dgw_options_free(options);
}

static void failed_steps_are_retried_in_halves(void **state)
{
    (void)state;
    dgw_table *table = solved("toro2", "heun", "cells=50 ratio=12");
    assert_true(summary(table, "retries") > 0);
    assert_true(summary(table, "min") > 0 && summary(table, "min_pressure") > 0);
    assert_close(summary(table, "time"), 0.15, 0, 0);
    assert_close(summary(table, "conservation_error"), 0, 0, 1e-12);
    assert_non_null(dgw_table_warning(table, 0));
    dgw_table_free(table);
}

static void conservation_counts_what_crosses_open_ends(void **state)
{
    (void)state;
    assert_close(result("step", "dirk33", "cells=50 boundary=open time=1", "conservation_error"), 0,
                 0, 1e-12);
    assert_close(result("collision", "dirk33", "cells=42 domain=-1.25:1.25", "conservation_error"),
                 0, 0, 1e-12);
}

static void the_step_follows_waves_that_speed_up(void **state)
{
    (void)state;
    dgw_table *table = solved("sod", "ssprk3", "cells=40 boundary=periodic history=true");
    const dgw_table *steps = dgw_table_part(table, "steps");
    assert_null(dgw_table_part(table, "exact"));
    assert_true(isnan(summary(table, "l1_error")));
    assert_close(cell(steps, "t", dgw_table_rows(steps) - 1), 0.2, 0, 0);
    dgw_table_free(table);

    table = solved("sod", "ssprk3", "cells=40 initial=1,0,1+99*(x<0.5) time=0.01 history=true");
    steps = dgw_table_part(table, "steps");
    assert_true(cell(steps, "dt", dgw_table_rows(steps) - 2) < 0.9 * cell(steps, "dt", 0));
    dgw_table_free(table);
}

static void troubled_cells_lie_at_the_shock(void **state)
{
    (void)state;
    dgw_table *table = solved("burgers-sine", "dirk33", "cells=100 history=true");
    const dgw_table *troubled = dgw_table_part(table, "troubled");
    size_t last = dgw_table_rows(troubled) - 1;
    assert_close(cell(troubled, "t", last), 2, 0, 0);
    assert_close(cell(troubled, "x", last), 1, 0, 0.25);
    dgw_table_free(table);
}

static void bad_settings_are_refused(void **state)
{
    (void)state;
    static const char *const faults[][3] = {
        {"smooth", "ratio=0", "--ratio"},
        {"smooth", "ratio=1e-12", "10^9 steps"},
        {"smooth", "ratio=1 dt-over-h=1", "--dt-over-h"},
        {"smooth", "cells=10000001", "--cells"},
        {"smooth", "kappa=2", "no parameter 'kappa'"},
        {"smooth", "initial=sqrt(x)", "not finite at x = -1"},
        {"smooth", "snapshots=3", "final time"},
        {"smooth", "snapshots=1,0.5", "must increase"},
        {"smooth", "steps=1 time=1", "--steps"},
        {"smooth", "cells=8 exact=log(x)", "exact solution is not finite"},
        {"two-speed", "bounds=true", "--bounds"},
        {"sod", "initial=x-0.5,0,1", "density must be positive"},
        {"sod", "variable=presure", "pressure"},
        {"sod", "scheme=quinpi degree=1", "--degree"},
    };
    for (size_t i = 0; i < DGW_COUNT(faults); i++) {
        dgw_table_free(
            ended(DGW_BAD_INPUT, faults[i][2], dgw_solve, faults[i][0], "dirk22", faults[i][1]));
    }
    dgw_table_free(ended(DGW_BAD_INPUT, "no exact solution", dgw_converge, "sod", "dirk22",
                         "boundary=periodic"));
    dgw_table_free(ended(DGW_BAD_INPUT, "repeated", dgw_converge, "smooth", "dirk22", "cells=8,8"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smooth_errors_match_the_reference),
        cmocka_unit_test(orders_are_two_three_and_four),
        cmocka_unit_test(the_three_ways_to_set_the_step_agree),
        cmocka_unit_test(the_final_time_is_hit_without_a_sliver_of_a_step),
        cmocka_unit_test(snapshots_are_shorter_runs_and_leave_the_run_alone),
        cmocka_unit_test(a_blow_up_names_the_step_and_keeps_the_last_good_state),
        cmocka_unit_test(failed_steps_are_retried_in_halves),
        cmocka_unit_test(conservation_counts_what_crosses_open_ends),
        cmocka_unit_test(the_step_follows_waves_that_speed_up),
        cmocka_unit_test(troubled_cells_lie_at_the_shock),
        cmocka_unit_test(bad_settings_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
