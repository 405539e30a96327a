/* The Quinpi finite-volume scheme. */
#include "support/text.h"
#include "tests/solving.h"

static void it_is_third_order(void **state)
{
    (void)state;
    assert_close(final_rate("euler-wave", "dirk33", "scheme=quinpi cells=160,320"), 3, 0, 0.15);
    assert_close(final_rate("smooth", "dirk33", "scheme=quinpi ratio=2 cells=201,401"), 3, 0, 0.15);
    assert_close(final_rate("smooth", "dirk43", "scheme=quinpi ratio=2 cells=200,400"), 3, 0, 0.15);
}

/* Only an exact Jacobian solves a linear stage in one iteration. */
static void the_matrix_is_exact_on_every_kind_of_mesh(void **state)
{
    (void)state;
    for (int cells = 4; cells <= 9; cells++) {
        for (int open = 0; open < 2; open++) {
            char settings[200];
            dgw_format(
                settings, sizeof settings,
                "scheme=quinpi matrix=1,2;3,0 initial=sin(3*x),x>0.2 steps=1 cells=%d boundary=%s",
                cells, open ? "open" : "periodic");
            dgw_table *table = solved("smooth", "dirk33", settings);
            assert_close(summary(table, "newton_iterations"), 3, 0, 0);
            assert_close(summary(table, "conservation_error"), 0, 0, 1e-13);
            dgw_table_free(table);
        }
    }
}

static void it_beats_first_order_on_the_stiff_riemann_problems(void **state)
{
    (void)state;
    static const char *const runs[][2] = {{"expansion", "800"}, {"collision", "2000"}};
    for (size_t i = 0; i < DGW_COUNT(runs); i++) {
        char settings[64];
        dgw_format(settings, sizeof settings, "cells=%s scheme=quinpi", runs[i][1]);
        dgw_table *table = solved(runs[i][0], "dirk33", settings);
        assert_close(summary(table, "retries"), 0, 0, 0);
        assert_close(summary(table, "conservation_error"), 0, 0, 1e-12);
        dgw_format(settings, sizeof settings, "cells=%s degree=0", runs[i][1]);
        assert_true(summary(table, "l1_error") <
                    0.6 * result(runs[i][0], "backward-euler", settings, "l1_error"));
        dgw_table_free(table);
    }
}

static void the_time_limiter_acts_at_shocks_and_not_on_smooth_waves(void **state)
{
    (void)state;
    dgw_table *table = solved("burgers-step", "dirk33", "scheme=quinpi ratio=5");
    assert_true(summary(table, "troubled_cells") > 0);
    assert_true(summary(table, "max") < 1.05);
    dgw_table_free(table);
    assert_close(result("euler-wave", "dirk33", "scheme=quinpi", "troubled_cells"), 0, 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_third_order),
        cmocka_unit_test(the_matrix_is_exact_on_every_kind_of_mesh),
        cmocka_unit_test(it_beats_first_order_on_the_stiff_riemann_problems),
        cmocka_unit_test(the_time_limiter_acts_at_shocks_and_not_on_smooth_waves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
