#include "tests/check.h"

#include "analysis/series/taylor.h"
#include "dgwave/design.h"

static dgw_taylor *random_series(dgw_pool *pool, uint64_t *seed)
{
    dgw_taylor *f = dgw_taylor_zero(pool);
    for (int k = 0; k < f->terms; k++) {
        dgw_exact_set_fraction(&f->re[k], 1 + random_below(seed, 99), 1 + random_below(seed, 99));
        dgw_exact_set_fraction(&f->im[k], random_below(seed, 9) - 4, 1 + random_below(seed, 9));
    }
    return f;
}

static void division_undoes_multiplication(void **state)
{
    (void)state;
    uint64_t seed = 7;
    for (int terms = 1; terms < 12; terms++) {
        dgw_pool pool = {.terms = terms};
        dgw_taylor *f = random_series(&pool, &seed);
        dgw_taylor *g = random_series(&pool, &seed);
        dgw_taylor *difference = dgw_taylor_div(dgw_taylor_mul(f, g), g);
        assert_int_equal(dgw_taylor_degree(difference), terms - 1);
        dgw_taylor_add_times(difference, f, -1, 1);
        assert_int_equal(dgw_taylor_degree(difference), -1);
        dgw_pool_release(&pool, NULL);
    }
}

static void only_fractions_are_recognised(void **state)
{
    (void)state;
    uint64_t seed = 11;
    for (int trial = 0; trial < 50; trial++) {
        dgw_exact planted = {0};
        dgw_exact found = {0};
        dgw_exact_set_fraction(&planted, -1 - random_below(&seed, 1000000000),
                               1 + random_below(&seed, 1000000000));
        dgw_exact_set(&found, &planted);
        dgw_exact_round(&found, 1024);
        dgw_exact_recognise(&found);
        assert_true(found.kind == DGW_EXACT_RATIONAL &&
                    mpq_equal(found.rational, planted.rational));
        dgw_exact_round(&found, 1024);
        mpfr_atan(found.rounded, found.rounded, MPFR_RNDN);
        dgw_exact_recognise(&found);
        assert_int_equal(found.kind, DGW_EXACT_ROUNDED);
        dgw_exact_clear(&planted);
        dgw_exact_clear(&found);
    }
}

static void the_library_calls_check_their_arguments(void **state)
{
    (void)state;
    dgw_method *method = method_named("dirk43");
    dgw_table *table = NULL;
    assert_ok(dgw_table_new(&table, &error));
    assert_ok(dgw_series(method, NULL, table, &error));
    assert_string_equal(dgw_table_text(table, "coefficient", 0), "-1/48*C**3");
    assert_refused(dgw_series(NULL, NULL, table, &error), "NULL");
    assert_refused(dgw_optimize(NULL, NULL, table, &error), "NULL");
    assert_refused(dgw_design(NULL, table, &error), "--stages");
    assert_refused(dgw_advise(NULL, 1, NULL, table, &error), "NULL");
    assert_refused(dgw_advise((const dgw_method *[]){method, NULL}, 2, NULL, table, &error),
                   "NULL");
    dgw_table_free(table);
    dgw_method_free(method);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(division_undoes_multiplication),
                                       cmocka_unit_test(only_fractions_are_recognised),
                                       cmocka_unit_test(the_library_calls_check_their_arguments)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
