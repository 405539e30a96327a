/* The report on methods of up to 64 stages, whose stability functions have closed forms. */
#include "tests/check.h"

#include "dgwave/properties.h"
#include "support/text.h"

#include <complex.h>
#include <stdlib.h>

typedef struct {
    long double p;
    int q;
} ratio;

/* The entry in row i and column j < i; row s holds the weights. */
typedef ratio (*entry_rule)(int s, int i, int j);

static dgw_table *report_on(entry_rule rule, int s, bool in_decimals)
{
    dgw_buffer text = {0};
    for (int i = 0; i <= s; i++) {
        dgw_buffer_print(&text, i == 0 ? "{\"A\": [[" : i < s ? "], [" : "]], \"b\": [");
        for (int j = 0; j < i; j++) {
            ratio entry = rule(s, i, j);
            dgw_buffer_print(&text, "%s", j > 0 ? ", " : "");
            if (in_decimals) {
                dgw_buffer_print(&text, "%.17g", (double)(entry.p / entry.q));
            } else {
                dgw_buffer_print(&text, "\"%.0Lf/%d\"", entry.p, entry.q);
            }
        }
    }
    dgw_buffer_print(&text, "]}");
    dgw_method *method = NULL;
    dgw_table *table = NULL;
    assert_ok(dgw_method_parse(text.data, text.length, "many", &method, &error));
    assert_null(dgw_method_warning(method, 0));
    assert_ok(dgw_table_new(&table, &error));
    assert_ok(dgw_properties(method, NULL, table, &error));
    dgw_method_free(method);
    dgw_buffer_free(&text);
    return table;
}

/* From the zeros that the report lists. */
static double complex r_at(const dgw_table *report, double complex z)
{
    const dgw_table *roots = dgw_table_part(report, "roots");
    double complex product = 1;
    for (size_t k = 0; k < dgw_table_rows(roots); k++) {
        product *= 1 - z / (cell(roots, "re", k) + I * cell(roots, "im", k));
    }
    return product;
}

static void check_r(const dgw_table *report, double complex z, double complex expected)
{
    assert_close(cabs(r_at(report, z) - expected), 0, 0, 1e-10 * fmax(1, cabs(expected)));
}

static ratio second_order_ssp(int s, int i, int j)
{
    (void)j;
    return (ratio){1, i < s ? s - 1 : s};
}

static ratio euler_substeps(int s, int i, int j)
{
    (void)i, (void)j;
    return (ratio){1, s};
}

/* Stage i is T_i(1 + z/s^2). */
static ratio chebyshev(int s, int i, int j)
{
    return (ratio){(j == 0 ? 1 : 2) * (i - j), s * s};
}

/* T_s(w0 + w1 z) / T_s(w0), with the usual damping 0.05, by the three-term recurrence. */
static ratio damped_chebyshev(int s, int i, int j)
{
    long double angle = acoshl(1 + 0.05L / (s * s));
    long double w1 = sinhl(angle) / (s * tanhl(s * angle));
    long double second_kind = sinhl((i - j) * angle) / sinhl(angle);
    return (ratio){(j == 0 ? 1 : 2) * w1 * second_kind * coshl(j * angle) / coshl(i * angle), 1};
}

static const int stage_counts[] = {3, 10, 27, 64};

static void ssp_methods_match_their_closed_forms(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (size_t n = 0; n < 2 * DGW_COUNT(stage_counts); n++) {
        int s = stage_counts[n / 2];
        dgw_table *report = report_on(second_order_ssp, s, n % 2);
        assert_null(dgw_table_warning(report, 0));
        assert_close(cell(report, "order", 0), 2, 0, 0);
        assert_close(cell(report, "ssp", 0), s - 1, 1e-10, 0);
        double reach = s % 2 ? pow((s + 1.0) / (s - 1), 1.0 / s) : 1;
        assert_close(cell(report, "real_limit", 0), (s - 1) * (1 + reach), 1e-10, 0);
        for (int k = 0; k < 50; k++) {
            double complex w =
                random_between(&seed, 0, 1.02) * cexp(I * random_between(&seed, 0, 7));
            check_r(report, (s - 1) * (w - 1), (1 + (s - 1) * cpow(w, s)) / s);
        }
        dgw_table_free(report);
    }
}

static void a_zero_of_high_multiplicity_is_exact(void **state)
{
    (void)state;
    dgw_table *report = report_on(euler_substeps, 63, false);
    const dgw_table *roots = dgw_table_part(report, "roots");
    assert_int_equal(dgw_table_rows(roots), 63);
    for (size_t k = 0; k < 63; k++) {
        assert_close(cell(roots, "re", k), -63, 1e-15, 0);
    }
    assert_close(cell(report, "real_limit", 0), 126, 1e-14, 0);
    dgw_table_free(report);
}

/* Without damping |R| touches 1 at s - 1 points, where rounded entries lift it above. */
static void chebyshev_methods_match_their_closed_forms(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (size_t n = 0; n < 3 * DGW_COUNT(stage_counts); n++) {
        int s = stage_counts[n / 3] - (n % 3 == 1); /* 1/64^2 would not be rounded */
        bool damped = n % 3 == 2;
        dgw_table *report = report_on(damped ? damped_chebyshev : chebyshev, s, n % 3 > 0);
        double angle = damped ? 2 * asinh(sqrt(0.025) / s) : 0;
        double w1 = damped ? sinh(angle) / (s * tanh(s * angle)) : 1.0 / (s * s);
        assert_close(cell(report, "order", 0), 1, 0, 0);
        assert_close(cell(report, "real_limit", 0), 2 * cosh(angle) / w1, 1e-10, 0);
        assert_close(cell(report, "imaginary_limit", 0), 0, 0, 0);
        for (int k = 0; k < 50; k++) {
            double complex t =
                random_between(&seed, 0, M_PI) + I * random_between(&seed, -1, 1) / s;
            check_r(report, (ccos(t) - cosh(angle)) / w1, ccos(s * t) / cosh(s * angle));
        }
        dgw_table_free(report);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ssp_methods_match_their_closed_forms),
        cmocka_unit_test(a_zero_of_high_multiplicity_is_exact),
        cmocka_unit_test(chebyshev_methods_match_their_closed_forms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
