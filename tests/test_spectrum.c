/* The space scheme against printed matrices, closed forms and its own definitions. */
#include "core/numbers/legendre.h"
#include "tests/analysing.h"
#include "tests/check.h"

#include <stdlib.h>
#include <string.h>

static void symbols_are_the_printed_ones(void **state)
{
    (void)state;
    for (int step = 0; step < 8; step++) {
        double k = 0.45 * step;
        double complex w = cexp(-I * k);
        /* -S as the paper prints it for p = 2; its leading block is that of p = 1. */
        const double complex printed[3][3] = {{1 - w, 1 - w, 1 - w},
                                              {-3 + 3 * w, 3 + 3 * w, 3 + 3 * w},
                                              {5 - 5 * w, -5 - 5 * w, 5 - 5 * w}};
        for (int n = 2; n <= 3; n++) {
            analysed *dg = analysed_of(DGW_NORM_L2, "degree=%d", n - 1);
            const double complex *symbol = dgw_whole_step_symbol(&dg->whole, (double[DGW_AXES]){k});
            for (int at = 0; at < n * n; at++) {
                assert_close(cabs(symbol[at] + printed[at % n][at / n]), 0, 0, 1e-14);
            }
            analysed_free(dg);
        }
    }
}

static void moments_and_defect_match_their_definitions(void **state)
{
    (void)state;
    enum { POINTS = 120 };
    double nodes[POINTS];
    double weights[POINTS];
    dgw_gauss_legendre(POINTS, nodes, weights);
    uint64_t seed = 2;
    for (int trial = 0; trial < 80; trial++) {
        int n = 1 + random_below(&seed, DGW_MAX_MOMENTS);
        double k = trial < 8 ? M_PI * trial : random_between(&seed, -20, 90);
        analysed *dg =
            analysed_of(DGW_NORM_L2, "space=%s degree=%d flux=%.17g",
                        n > 1 && trial % 2 ? "sd" : "dg", n - 1, random_between(&seed, 0, 2));
        const double complex *symbol = dgw_whole_step_symbol(&dg->whole, (double[DGW_AXES]){k});
        double complex moments[DGW_MAX_MOMENTS];
        dgw_dg_identity wave;
        dgw_dg_identity_at(&dg->op->factor->line, k, moments, &wave);
        double complex self_defect = 0;
        for (int l = 0; l < n; l++) {
            double complex moment = 0;
            for (int q = 0; q < POINTS; q++) {
                double values[DGW_MAX_MOMENTS];
                dgw_legendre(l, nodes[q], values, NULL);
                moment += (l + 0.5) * weights[q] * values[l] * cexp(I * k * nodes[q] / 2);
            }
            double complex defect = I * k * moments[l];
            for (int m = 0; m < n; m++) {
                defect += symbol[l + m * n] * moments[m];
            }
            self_defect += wave.weight[l] * conj(moments[l]) * defect;
            assert_close(cabs(moments[l] - moment), 0, 0, 1e-13);
            assert_close(cabs(wave.defect[l] - defect), 0, 0, 1e-11);
        }
        assert_close(cabs(wave.self_defect - self_defect), 0, 0, 1e-11);
        analysed_free(dg);
    }
}

typedef struct {
    dgw_mode mode[DGW_MAX_MOMENTS];
    double complex vectors[DGW_MAX_MOMENTS * DGW_MAX_MOMENTS];
    double complex wave[DGW_MAX_MOMENTS];
} kept_modes;

static kept_modes keep(const dgw_factor_modes *modes)
{
    kept_modes kept;
    memcpy(kept.mode, modes->mode, sizeof *kept.mode * modes->size);
    memcpy(kept.vectors, modes->vectors, sizeof *kept.vectors * modes->size * modes->size);
    memcpy(kept.wave, modes->wave, sizeof *kept.wave * modes->size);
    return kept;
}

static kept_modes spectrum_of(int degree, double flux, double k, dgw_norm norm)
{
    analysed *dg = analysed_of(norm, "degree=%d flux=%.17g", degree, flux);
    kept_modes kept = keep(spectrum_at(dg, k)->factor[0]);
    analysed_free(dg);
    return kept;
}

static void small_errors_have_their_leading_terms(void **state)
{
    (void)state;
    double root = 1; /* p! / (2p+1)! */
    for (int p = 1; p <= 8; p++) {
        root *= p / (2.0 * p * (2 * p + 1));
        for (int decades = 6; decades <= 12; decades += 3) {
            double k = pow(10, -decades);
            dgw_mode mode = spectrum_of(p, 1, k, DGW_NORM_EUCLIDEAN).mode[0];
            assert_close(creal(mode.eigenvalue), -root * root / 2 * pow(k, 2 * p + 2), 1e-11, 0);
            assert_close(cimag(mode.error),
                         -root * root * (p + 1) / ((2 * p + 1) * (2 * p + 3)) * pow(k, 2 * p + 3),
                         1e-11, 0);
        }
    }
    assert_close(spectrum_of(1, 1, 1e-12, DGW_NORM_EUCLIDEAN).mode[1].energy, 1e-48 / 144, 1e-11,
                 0);
    assert_close(spectrum_of(2, 1, 1e-12, DGW_NORM_EUCLIDEAN).mode[1].energy, 1e-72 / 30600, 1e-11,
                 0);
    assert_close(spectrum_of(2, 1, 1e-12, DGW_NORM_EUCLIDEAN).mode[2].energy, 1e-72 / 30600, 1e-11,
                 0);
}

static void modes_rebuild_the_wave_and_share_all_its_energy(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int trial = 0; trial < 300; trial++) {
        int n = 1 + random_below(&seed, trial % 10 ? 7 : DGW_MAX_MOMENTS);
        double flux = trial % 3 ? trial % 2 : random_between(&seed, 0, 1);
        double k = trial % 4 ? random_between(&seed, -4, 12) : M_PI * random_below(&seed, 3);
        kept_modes spectrum =
            spectrum_of(n - 1, flux, k, trial % 5 ? DGW_NORM_EUCLIDEAN : DGW_NORM_L2);
        double total = 0;
        for (int i = 0; i < n; i++) {
            double complex sum = 0;
            for (int l = 0; l < n; l++) {
                sum += spectrum.mode[l].amplitude * spectrum.vectors[i + l * n];
            }
            assert_close(cabs(sum - spectrum.wave[i]), 0, 0, 1e-11);
            assert_true(spectrum.mode[i].energy >= 0 && creal(spectrum.mode[i].eigenvalue) <= 0);
            assert_true(flux > 0 || creal(spectrum.mode[i].eigenvalue) == 0);
            total += spectrum.mode[i].energy;
        }
        assert_close(total, 1, 1e-15, 0);
    }
}

/* At odd degree the central flux has a second mode with e = 0, which runs backwards. */
static void a_repeated_eigenvalue_leaves_all_energy_to_the_physical_mode(void **state)
{
    (void)state;
    for (int p = 1; p <= 9; p += 2) {
        kept_modes spectrum = spectrum_of(p, 0, 0, DGW_NORM_EUCLIDEAN);
        assert_close(spectrum.mode[0].energy, 1, 0, 0);
        assert_close(cimag(spectrum.mode[0].slope), -1, 1e-12, 0);
        int zeros = 0;
        for (int l = 1; l <= p; l++) {
            if (cabs(spectrum.mode[l].eigenvalue) < 1e-10) {
                assert_close(cimag(spectrum.mode[l].slope), 2 * p + 1, 1e-10, 0);
                zeros++;
            }
        }
        assert_int_equal(zeros, 1);
    }
}

static void branches_never_swap(void **state)
{
    (void)state;
    static const double fluxes[] = {1, 0.6, 0.3, 0};
    for (int trial = 0; trial < 16; trial++) {
        int p = 1 + trial / 4;
        double flux = fluxes[trial % 4];
        analysed *dg = analysed_of(DGW_NORM_L2, "degree=%d flux=%g", p, flux);
        dgw_branches *branches = NULL;
        dgw_step *sorted = NULL;
        assert_ok(dgw_branches_new(dg->op->factor, dgw_vector_set_best(), &branches, &error));
        assert_ok(
            dgw_step_new(dg->op, NULL, (dgw_step_request){.branches = &branches}, &sorted, &error));
        const double step = M_PI / 200;
        kept_modes last;
        for (int i = -100; i <= 700; i++) {
            const dgw_spectrum *found = NULL;
            assert_ok(dgw_step_spectra(sorted, NULL, 1, &(double){i * step}, NULL, &found, &error));
            kept_modes next = keep(found->factor[0]);
            for (int l = 0; i > -100 && l <= p; l++) {
                double speed = fmax(cabs(last.mode[l].slope), cabs(next.mode[l].slope));
                assert_true(cabs(next.mode[l].eigenvalue - last.mode[l].eigenvalue) <
                            2 * step * (1 + speed));
            }
            if (i == 0 || (flux == 1 && abs(i) < 150 * p)) {
                assert_true(next.mode[0].energy > 0.9);
            }
            last = next;
        }
        dgw_step_free(sorted);
        free(branches);
        analysed_free(dg);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(symbols_are_the_printed_ones),
        cmocka_unit_test(moments_and_defect_match_their_definitions),
        cmocka_unit_test(small_errors_have_their_leading_terms),
        cmocka_unit_test(modes_rebuild_the_wave_and_share_all_its_energy),
        cmocka_unit_test(a_repeated_eigenvalue_leaves_all_energy_to_the_physical_mode),
        cmocka_unit_test(branches_never_swap)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
