/* The fast path against eig(M), the vector kernels against the scalar one, and the tiling. */
#include "analysis/step/amplification.h"
#include "analysis/step/kernel/kernel.h"
#include "analysis/step/wave_error.h"
#include "core/options/options.h"
#include "dgwave/analysis.h"
#include "support/text.h"
#include "tests/check.h"

#include <lapacke.h>
#include <stdlib.h>

enum { MOST_STAGES = 6, ENTRIES = DGW_MAX_MODES * DGW_MAX_MODES };

typedef struct {
    dgw_tableau tableau;
    dgw_factored_r *r;
    dgw_stencil stencil;
} scheme;

/* Explicit, diagonally implicit or fully implicit, in turn. */
static scheme random_scheme(uint64_t *seed, int trial)
{
    int s = 1 + random_below(seed, MOST_STAGES);
    double a[MOST_STAGES * MOST_STAGES] = {0};
    double b[MOST_STAGES] = {1};
    for (int i = 0; i < s; i++) {
        for (int j = 0; j < (trial % 3 == 2 ? s : i + trial % 3); j++) {
            a[i * s + j] = i == j ? random_between(seed, 0.2, 1) : random_between(seed, -0.4, 0.4);
        }
        double weight = (1 + random_below(seed, 63)) / 256.0;
        b[0] -= weight;
        b[i] += weight;
    }
    scheme made;
    dgw_method *method = NULL;
    assert_ok(dgw_method_from_arrays(NULL, s, a, b, &method, &error));
    assert_ok(dgw_tableau_of(method, NULL, &made.tableau, &error));
    assert_ok(dgw_factored_r_of(method, NULL, &made.r, &error));
    dgw_method_free(method);
    dgw_stencil_dg(random_below(seed, 6), trial % 5 ? random_between(seed, 0, 1) : trial % 2,
                   &made.stencil);
    return made;
}

static void scheme_free(scheme *old)
{
    dgw_tableau_free(&old->tableau);
    free(old->r);
}

/* The definition: diagonalise M, expand mu, weigh. */
static void measures_from_matrix(const scheme *s, double k, double courant, double *diss,
                                 double *disp, double *radius)
{
    int n = s->stencil.size;
    double complex m[ENTRIES];
    double complex theta[ENTRIES];
    double complex lambda[DGW_MAX_MODES];
    lapack_int pivots[DGW_MAX_MODES];
    dgw_wave wave;
    s->stencil.wave(&s->stencil, k, &wave);
    assert_ok(dgw_amplification_matrix(&s->stencil, &s->tableau, k, courant, m, &error));
    assert_int_equal(LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'V', n, m, n, lambda, NULL, 1, theta, n),
                     0);
    assert_int_equal(LAPACKE_zgesv(LAPACK_COL_MAJOR, n, 1, theta, n, pivots, wave.moments, n), 0);
    double total = *diss = *disp = *radius = 0;
    for (int l = 0; l < n; l++) {
        double energy = pow(cabs(wave.moments[l]), 2);
        total += energy * n;
        *diss += energy * log(cabs(lambda[l])) / courant;
        *disp += energy * fabs(-atan(cimag(lambda[l]) / creal(lambda[l])) / courant - k);
        *radius = fmax(*radius, cabs(lambda[l]));
    }
    *diss /= total;
    *disp /= total;
}

static dgw_spectrum add_wave(const scheme *s, double k, double courant, dgw_waves *waves)
{
    dgw_spectrum spectrum;
    assert_ok(dgw_spectrum_at(&s->stencil, k, DGW_NORM_EUCLIDEAN, &spectrum, &error));
    dgw_waves_add(waves, k, spectrum.mode, spectrum.size, courant);
    return spectrum;
}

static void the_fast_path_equals_the_eigenvalues_of_m(void **state)
{
    (void)state;
    uint64_t seed = 4;
    for (int trial = 0; trial < 150; trial++) {
        scheme s = random_scheme(&seed, trial);
        double k = random_between(&seed, 0.05, 3.1);
        double courant = random_between(&seed, 0.2, trial % 3 ? 20 : 2) / s.stencil.scale;
        dgw_waves waves = {.count = 0};
        dgw_measures fast;
        add_wave(&s, k, courant, &waves);
        dgw_kernel_best().measure(s.r, &waves, 1, DGW_PHASE_PAPER, &fast);
        double diss;
        double disp;
        double radius;
        measures_from_matrix(&s, k, courant, &diss, &disp, &radius);
        assert_close(fast.diss[0], diss, 1e-9, 1e-11);
        assert_close(fast.disp[0], disp, 1e-9, 1e-11);
        assert_close(fast.max_radius, radius, 1e-11, 0);
        scheme_free(&s);
    }
}

/* The definition: unwrap arg(lambda) in small steps of C from 0. */
static void the_continuous_phase_follows_lambda_from_a_zero_step(void **state)
{
    (void)state;
    uint64_t seed = 5;
    for (int trial = 0; trial < 30; trial++) {
        scheme s = random_scheme(&seed, trial);
        dgw_mode mode = {.eigenvalue =
                             random_between(&seed, -3, 0) + random_between(&seed, -9, 9) * I};
        double complex last = 1;
        double angle = 0;
        for (int i = 1; i <= 2000; i++) {
            dgw_frequency f = dgw_frequency_of(s.r, &mode, 0, i * 2e-3, DGW_PHASE_CONTINUOUS);
            angle += carg(f.lambda / last);
            last = f.lambda;
            assert_close(-f.omega_re * i * 2e-3, angle, 0, 1e-9);
        }
        scheme_free(&s);
    }
}

static void every_vector_kernel_equals_the_scalar_one(void **state)
{
    (void)state;
    static const char *const settings[] = {"vector=portable", "vector=avx2", "vector=avx512"};
    uint64_t seed = 6;
    for (int trial = 0; trial < 60; trial++) {
        scheme s = random_scheme(&seed, trial);
        dgw_waves waves = {.count = 0};
        for (int lane = random_below(&seed, DGW_LANES); lane >= 0; lane--) {
            double k = lane < 2 ? lane * M_PI : pow(10, random_between(&seed, -5, 1));
            add_wave(&s, k, lane == 5 ? 1e60 : pow(10, random_between(&seed, -4, 6)), &waves);
        }
        dgw_phase phase = trial % 4 ? DGW_PHASE_CONTINUOUS : DGW_PHASE_PAPER;
        dgw_measures scalar;
        dgw_kernel_scalar(s.r, &waves, 1, phase, &scalar);
        for (size_t v = 0; v < DGW_COUNT(settings); v++) {
            dgw_options *options = options_of(settings[v]);
            dgw_kernel kernel = {"portable", dgw_kernel_portable}; /* if the processor lacks it */
            dgw_option_kernel(options, &kernel, NULL);
            dgw_options_free(options);
            dgw_measures vector;
            kernel.measure(s.r, &waves, 1, phase, &vector);
            for (int lane = 0; lane < waves.count; lane++) {
                assert_close(vector.diss[lane], scalar.diss[lane], 1e-9, 0);
                assert_close(vector.disp[lane], scalar.disp[lane], 1e-9, 0);
                assert_close(vector.radius2[lane], scalar.radius2[lane], 1e-12, 0);
            }
            assert_close(vector.sum_abs_diss, scalar.sum_abs_diss, 1e-10, 0);
            assert_close(vector.sum_disp, scalar.sum_disp, 1e-10, 0);
            assert_close(vector.max_radius, scalar.max_radius, 1e-12, 0);
        }
        scheme_free(&s);
    }
}

static void the_error_of_all_modes_is_that_of_powers_of_m(void **state)
{
    (void)state;
    uint64_t seed = 7;
    for (int trial = 0; trial < 30; trial++) {
        scheme s = random_scheme(&seed, trial);
        int n = s.stencil.size;
        double k = random_between(&seed, 0.1, 3);
        double courant = 0.5 / s.stencil.scale;
        dgw_waves waves = {.count = 0};
        dgw_spectrum spectrum = add_wave(&s, k, courant, &waves);
        double complex m[ENTRIES];
        assert_ok(dgw_amplification_matrix(&s.stencil, &s.tableau, k, courant, m, &error));
        dgw_wave now = spectrum.wave;
        for (int step = 0; step < 17; step++) {
            dgw_wave next = {0};
            for (int at = 0; at < n * n; at++) {
                next.moments[at % n] += m[at] * now.moments[at / n];
            }
            now = next;
        }
        double miss = 0;
        double size = 0;
        for (int l = 0; l < n; l++) {
            miss +=
                pow(cabs(now.moments[l] - spectrum.wave.moments[l] * cexp(-17 * I * k * courant)),
                    2) /
                (2 * l + 1);
            size += pow(cabs(spectrum.wave.moments[l]), 2) / (2 * l + 1);
        }
        assert_close(dgw_wave_error_of(&s.stencil, &spectrum, s.r, courant, 17 * courant).total,
                     sqrt(miss / size), 1e-9, 1e-13);
        scheme_free(&s);
    }
}

/* Shapes that cut tiles along K, along gamma and along r. */
static void rows_do_not_depend_on_tiles_or_threads(void **state)
{
    (void)state;
    static const int shapes[][3] = {{2100, 2, 3}, {2, 70, 1000}, {2, 2, 66000}};
    uint64_t seed = 8;
    for (size_t shape = 0; shape < DGW_COUNT(shapes); shape++) {
        const int *n = shapes[shape];
        char settings[200];
        size_t length =
            dgw_format(settings, sizeof settings,
                       "wavenumber=0.1:3:%d gamma=0.25:1:%d ratio=1:50:%d", n[0], n[1], n[2]);
        dgw_table *tables[4];
        for (int i = 0; i < 4; i++) {
            dgw_format(settings + length, sizeof settings - length, " threads=%d reduce=%s",
                       1 + 2 * (i % 2), i / 2 ? "true" : "false");
            tables[i] = computed(dgw_scan, "dirk22", settings);
        }
        size_t per_k = (size_t)n[1] * n[2];
        assert_int_equal(dgw_table_rows(tables[0]), per_k * n[0]);
        assert_memory_equal(dgw_table_numbers(tables[0], "m_diss"),
                            dgw_table_numbers(tables[1], "m_diss"), per_k * n[0] * sizeof(double));
        assert_memory_equal(dgw_table_numbers(tables[2], "mean_disp"),
                            dgw_table_numbers(tables[3], "mean_disp"), per_k * sizeof(double));
        for (int trial = 0; trial < 12; trial++) {
            size_t row = trial ? (size_t)random_below(&seed, (int)per_k * n[0]) : per_k * n[0] - 1;
            size_t k_index = row / per_k;
            assert_close(cell(tables[0], "K", row), 0.1 + 2.9 * (double)k_index / (n[0] - 1), 1e-14,
                         0);
            assert_close(cell(tables[0], "r", row), 1 + 49.0 * (double)(row % n[2]) / (n[2] - 1),
                         1e-14, 0);
            dgw_format(settings, sizeof settings, "wavenumber=%.17g gamma=%.17g ratio=%.17g",
                       cell(tables[0], "K", row), cell(tables[0], "gamma", row),
                       cell(tables[0], "r", row));
            dgw_table *single = computed(dgw_scan, "dirk22", settings);
            assert_close(cell(tables[0], "m_disp", row), cell(single, "m_disp", 0), 1e-11, 0);
            dgw_table_free(single);
            double sum = 0;
            for (size_t at = row % per_k; at < per_k * n[0]; at += per_k) {
                sum += fabs(cell(tables[0], "m_diss", at));
            }
            assert_close(cell(tables[2], "mean_abs_diss", row % per_k), sum / n[0], 1e-13, 0);
            assert_close(cell(tables[2], "gamma", row % per_k), cell(tables[0], "gamma", row), 0,
                         0);
        }
        for (int i = 0; i < 4; i++) {
            dgw_table_free(tables[i]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fast_path_equals_the_eigenvalues_of_m),
        cmocka_unit_test(the_continuous_phase_follows_lambda_from_a_zero_step),
        cmocka_unit_test(every_vector_kernel_equals_the_scalar_one),
        cmocka_unit_test(the_error_of_all_modes_is_that_of_powers_of_m),
        cmocka_unit_test(rows_do_not_depend_on_tiles_or_threads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
