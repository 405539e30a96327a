/* Joining tables, and the table of options. */
#include "core/options/options.h"
#include "core/tables/table.h"
#include "dgwave/dgwave.h"
#include "tests/check.h"

#include <math.h>
#include <string.h>

static dgw_table *new_table(void)
{
    dgw_table *table = NULL;
    assert_ok(dgw_table_new(&table, &error));
    return table;
}

static void columns_are_matched_by_name(void **state)
{
    (void)state;
    dgw_table *first = new_table();
    dgw_table *second = new_table();
    dgw_table *both = new_table();
    assert_ok(DGW_TABLE_ROW(first, &error, dgw_number("x", 1), dgw_integer("n", 7)));
    assert_ok(DGW_TABLE_ROW(second, &error, dgw_text("note", "new"), dgw_number("x", 2),
                            dgw_text("scheme", "own")));
    assert_ok(dgw_table_join(both, (const dgw_cell[]){dgw_text("scheme", "a")}, 1, first, &error));
    assert_ok(dgw_table_join(both, (const dgw_cell[]){dgw_text("scheme", "b")}, 1, second, &error));
    assert_int_equal(dgw_table_columns(both), 4);
    assert_string_equal(dgw_table_text(both, "scheme", 0), "a");
    assert_string_equal(dgw_table_text(both, "scheme", 1), "own");
    assert_string_equal(dgw_table_text(both, "note", 0), "");
    assert_true(dgw_table_numbers(both, "x")[1] == 2 && dgw_table_numbers(both, "n")[0] == 7);
    assert_true(isnan(dgw_table_numbers(both, "n")[1]));
    assert_int_equal(dgw_table_column_type(both, 2), DGW_NUMBER);
    dgw_table_free(first);
    dgw_table_free(second);
    dgw_table_free(both);
}

static int count_rows(const dgw_table *batch, void *count)
{
    *(size_t *)count += dgw_table_rows(batch);
    return 0;
}

static void no_column_is_added_once_rows_have_left(void **state)
{
    (void)state;
    dgw_table *rows = new_table();
    dgw_table *both = new_table();
    size_t count = 0;
    dgw_table_on_rows(both, count_rows, &count);
    assert_ok(DGW_TABLE_ROW(rows, &error, dgw_number("x", 1)));
    assert_ok(dgw_table_join(both, NULL, 0, rows, &error));
    assert_ok(dgw_table_finish(both, &error));
    assert_int_equal(count, 1);
    assert_refused(dgw_table_join(both, (const dgw_cell[]){dgw_number("y", 1)}, 1, rows, &error),
                   "differ in the column 'y'");
    dgw_table_free(rows);
    dgw_table_free(both);
}

static void a_later_row_replaces_an_earlier_one(void **state)
{
    (void)state;
    assert_string_equal(dgw_option_row_of("scan", "wavenumber")->fallback, "0:pi:201");
    assert_string_equal(dgw_option_row_of("matrices", "wavenumber")->fallback, "pi/2");
    assert_true(dgw_command_takes("scan", "reduce") && !dgw_command_takes("modes", "reduce"));
    assert_false(dgw_command_takes("sca", "reduce") || dgw_command_takes("scan", "output"));
    int seen = 0;
    size_t cursor = 0;
    for (const dgw_option_row *row; (row = dgw_option_next_row("matrices", &cursor));) {
        seen += strcmp(row->name, "wavenumber") == 0;
    }
    assert_int_equal(seen, 1);
}

static void only_a_comparison_takes_several_values(void **state)
{
    (void)state;
    dgw_options *options = options_of("space=dg");
    assert_ok(dgw_options_add(options, "space", "cg", &error));
    assert_refused(dgw_options_check(options, "solve", &error), "dgw_run compares");
    assert_ok(dgw_options_set(options, "space", "sem", &error));
    assert_ok(dgw_options_check(options, "solve", &error));
    assert_string_equal(dgw_option_text(options, "space"), "sem");
    assert_ok(dgw_options_set(options, "cels", "4", &error));
    assert_refused(dgw_options_check(options, "solve", &error), "did you mean 'cells'");
    dgw_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_are_matched_by_name),
        cmocka_unit_test(no_column_is_added_once_rows_have_left),
        cmocka_unit_test(a_later_row_replaces_an_earlier_one),
        cmocka_unit_test(only_a_comparison_takes_several_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
