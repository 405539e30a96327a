/* Exact solutions, projection and error norms, against published values and closed forms. */
#include "solver/exact/riemann.h"
#include "support/text.h"
#include "tests/solving.h"

/* Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, table 4.3. */
static void star_states_are_the_published_ones(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        double pressure, velocity, left_density, right_density;
    } tests[] = {{"toro1", 0.30313, 0.92745, 0.42632, 0.26557},
                 {"toro2", 0.00189, 0, 0.02185, 0.02185},
                 {"toro3", 460.894, 19.5975, 0.57506, 5.99924},
                 {"toro4", 46.0950, -6.19633, 5.99242, 0.57511},
                 {"toro5", 1691.64, 8.68975, 14.2823, 31.0426}};
    for (size_t i = 0; i < DGW_COUNT(tests); i++) {
        dgw_table *table = solved(tests[i].name, "dirk22", "steps=0 cells=4");
        const dgw_table *waves = dgw_table_part(table, "waves");
        size_t contact = strcmp(dgw_table_text(waves, "kind", 0), "shock") == 0 ? 1 : 2;
        assert_close(cell(waves, "pressure", contact), tests[i].pressure, 5e-6, 5e-6);
        assert_close(cell(waves, "speed", contact), tests[i].velocity, 5e-6, 5e-6);
        assert_close(cell(waves, "density", contact - 1), tests[i].left_density, 5e-6, 5e-6);
        assert_close(cell(waves, "density", contact), tests[i].right_density, 5e-6, 5e-6);
        dgw_table_free(table);
    }
    dgw_riemann riemann;
    dgw_riemann_solve(1.4, (double[]){1, -0.15, 1}, (double[]){0.5, 0.15, 1}, &riemann);
    assert_close(riemann.waves[0].star[2], 0.8619160921, 0, 1e-10);
    assert_close(riemann.waves[0].star[1], -0.0257359313, 0, 1e-10);
    dgw_riemann_solve(1.4, (double[]){1.5, 0.5, 10}, (double[]){0.5, -0.5, 10}, &riemann);
    assert_close(riemann.waves[1].star[2], 11.8022445729, 0, 1e-10);
    assert_close(riemann.waves[1].star[1], 0.1339745962, 0, 1e-10);
}

/* The mean over [-w, w] at t = 1 follows from the fluxes of the two states, even with a vacuum. */
static void riemann_solutions_conserve_mass_momentum_and_energy(void **state)
{
    (void)state;
    uint64_t seed = 5;
    const double width = 60;
    for (int trial = 0; trial < 24; trial++) {
        double g = random_between(&seed, 1.2, 2);
        double side[2][3];
        double expected[3] = {0};
        for (int s = 0; s < 2; s++) {
            double rho = side[s][0] = exp(random_between(&seed, -2, 2));
            double v = side[s][1] = random_between(&seed, -3, 3) + (trial % 4 ? 0 : 30 * s - 15);
            double p = side[s][2] = exp(random_between(&seed, -3, 2));
            double energy = p / (g - 1) + rho * v * v / 2;
            double inward = 1 - 2 * s;
            expected[0] += (width * rho + inward * rho * v) / (2 * width);
            expected[1] += (width * rho * v + inward * (rho * v * v + p)) / (2 * width);
            expected[2] += (width * energy + inward * v * (energy + p)) / (2 * width);
        }
        char settings[400];
        dgw_format(settings, sizeof settings,
                   "domain=-60:60 position=0 cells=1 degree=0 means=true time=1 heat-ratio=%.17g "
                   "left=%.17g,%.17g,%.17g right=%.17g,%.17g,%.17g",
                   g, side[0][0], side[0][1], side[0][2], side[1][0], side[1][1], side[1][2]);
        dgw_table *table = solved("sod", "dirk22", settings);
        double rho = cell(table, "density_exact", 0);
        double v = cell(table, "velocity_exact", 0);
        assert_close(rho, expected[0], 1e-10, 0);
        assert_close(rho * v, expected[1], 1e-10, 1e-10);
        assert_close(cell(table, "pressure_exact", 0) / (g - 1) + rho * v * v / 2, expected[2],
                     1e-10, 0);
        dgw_table_free(table);
    }
}

static void check_profile(const char *problem, const char *settings, const char *column,
                          double (*expected)(double x))
{
    dgw_table *table = solved(problem, "dirk22", settings);
    for (size_t row = 0; row < dgw_table_rows(table); row++) {
        assert_close(cell(table, column, row), expected(cell(table, "x", row)), 0, 1e-11);
    }
    dgw_table_free(table);
}

static double fan_and_shock(double x)
{
    return x < -0.25 || x > 0.5 ? 0 : fmin(1, (x + 0.25) / 0.5);
}

/* The fan has caught the shock, which has left by the right end; it lies at sqrt(t) - 1/4. */
static double triangle(double x)
{
    double unwrapped = x < -0.25 ? x + 2 : x;
    return unwrapped < sqrt(3) - 0.25 ? (unwrapped + 0.25) / 3 : 0;
}

/* By symmetry the shock moves at the mean speed, from x = 0 to x = 1. */
static double broken_sine(double x)
{
    double ends[2] = {x < 1 ? -1 : 0, x < 1 ? 0 : 1};
    for (int i = 0; i < 60; i++) {
        double y = (ends[0] + ends[1]) / 2;
        ends[y + 1 - 0.5 * sin(M_PI * y) > x] = y;
    }
    return 0.5 - 0.25 * sin(M_PI * ends[0]);
}

static double transonic_fan(double x)
{
    return fmax(-1, fmin(2, x / 0.25));
}

static double entering_shock(double x)
{
    return x < 0.5 ? 3 : -1;
}

static void burgers_is_exact_past_shock_formation(void **state)
{
    (void)state;
    check_profile("burgers-step", "cells=8 points=25", "u_exact", fan_and_shock);
    check_profile("burgers-step", "cells=8 points=25 time=3", "u_exact", triangle);
    check_profile("burgers-sine", "cells=8 points=25", "u_exact", broken_sine);
    const char *tube = "{\"law\": \"burgers\", \"left\": -1, \"right\": 2, \"cells\": 40}";
    check_profile(tube, "time=0.25", "u_exact", transonic_fan);
    check_profile(tube, "time=0.5 left=3 right=-1", "u_exact", entering_shock);
}

static void burgers_conserves_mass_through_many_merging_shocks(void **state)
{
    (void)state;
    static const char *const times[] = {"1e-9", "0.05", "0.7", "40"};
    for (size_t i = 0; i < DGW_COUNT(times); i++) {
        char settings[200];
        dgw_format(settings, sizeof settings,
                   "cells=1 means=true time=%s initial=0.3+"
                   "sin(5*pi*x)+cos(2*pi*x)+(abs(x-0.7)<0.1)",
                   times[i]);
        dgw_table *table = solved("burgers-sine", "dirk22", settings);
        assert_close(cell(table, "u_exact", 0), 0.4, 0, 1e-10);
        dgw_table_free(table);
    }
}

static double standing_wave(double x)
{
    return sin(M_PI * x) * cos(2 * M_PI * 0.3);
}

static void data_may_be_undefined_at_a_point(void **state)
{
    (void)state;
    dgw_table *table = solved("smooth", "dirk22", "initial=sin(x)/x cells=3");
    assert_close(cell(table, "u_exact", 1), 1, 1e-15, 0);
    dgw_table_free(table);
}

static void linear_systems_follow_their_characteristics(void **state)
{
    (void)state;
    check_profile("smooth", "matrix=0,4;1,0 initial=sin(pi*x),0 time=0.3 cells=20", "u1_exact",
                  standing_wave);
}

static void jumps_and_kinks_are_projected_wherever_they_lie(void **state)
{
    (void)state;
    uint64_t seed = 6;
    for (int trial = 0; trial < 10; trial++) {
        double a = random_between(&seed, -1, 0.99);
        char settings[200];
        dgw_format(settings, sizeof settings,
                   "cells=1 degree=1 points=2 time=0 limiter=none initial=(x>%.17g)+abs(x-(%.17g))",
                   a, a);
        dgw_table *table = solved("smooth", "dirk22", settings);
        double mean = (1 - a) / 2 + (1 + a * a) / 2;
        double slope = 0.75 * (1 - a * a) + 1.5 * (a * a * a / 3 - a);
        assert_close(cell(table, "u", 0), mean - slope / 2, 0, 1e-13);
        assert_close(cell(table, "u", 1), mean + slope / 2, 0, 1e-13);
        dgw_table_free(table);
    }
    assert_close(result("smooth", "dirk22", "cells=1 time=0 initial=abs(x-0.123)<2e-4", "max"),
                 2e-4, 1e-10, 0);
}

static void norms_have_their_closed_forms(void **state)
{
    (void)state;
    /* x^2 less its linear projection is (h^2 / 6) P_2 on each cell. */
    dgw_table *table = solved("smooth", "dirk22", "cells=5000 time=0 initial=x^2");
    double size = pow(2.0 / 5000, 2) / 6;
    assert_close(summary(table, "l1_error"), size * 4 / (3 * sqrt(3)), 1e-4, 0);
    assert_close(summary(table, "l2_error"), size * sqrt(2.0 / 5), 1e-7, 0);
    assert_close(summary(table, "linf_error"), size, 1e-6, 0);
    dgw_table_free(table);

    /* A jump inside the only cell, which holds the mean 0.35. */
    table = solved("smooth", "dirk22", "cells=1 degree=0 time=0 initial=x>0.3");
    assert_close(summary(table, "l1_error"), 1.3 * 0.35 + 0.7 * 0.65, 1e-12, 0);
    assert_close(summary(table, "linf_error"), 0.65, 1e-12, 0);
    dgw_table_free(table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(star_states_are_the_published_ones),
        cmocka_unit_test(riemann_solutions_conserve_mass_momentum_and_energy),
        cmocka_unit_test(burgers_is_exact_past_shock_formation),
        cmocka_unit_test(burgers_conserves_mass_through_many_merging_shocks),
        cmocka_unit_test(linear_systems_follow_their_characteristics),
        cmocka_unit_test(jumps_and_kinks_are_projected_wherever_they_lie),
        cmocka_unit_test(data_may_be_undefined_at_a_point),
        cmocka_unit_test(norms_have_their_closed_forms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
