/* The DG operator and the stepper, on random data. */
#include "solver/dg/space.h"
#include "solver/limit/limiters.h"
#include "solver/step/stepper.h"
#include "tests/check.h"

enum { CELLS = 24, MOST = CELLS * 5 * 3 };

static const dgw_law LEFTWARD = {.kind = DGW_LAW_LINEAR, .variables = 1, .matrix = {-1.5}};
static const dgw_law SYSTEM = {.kind = DGW_LAW_LINEAR, .variables = 2, .matrix = {1, 4, 2, -1}};
static const dgw_law BURGERS = {.kind = DGW_LAW_BURGERS, .variables = 1};
static const dgw_law EULER = {.kind = DGW_LAW_EULER, .variables = 3, .heat_ratio = 1.4};
static const dgw_law *const LAWS[] = {&LEFTWARD, &SYSTEM, &BURGERS, &EULER};

/* Rough data, which is a physical state of a gas too. */
static void random_state(int m, int degree, size_t cells, uint64_t *seed, double *u)
{
    static const double typical[] = {1, 0.3, 3};
    size_t block = (size_t)(degree + 1) * m;
    for (size_t i = 0; i < cells * block; i++) {
        u[i] = i % block < (size_t)m ? typical[i % m] + random_between(seed, -0.2, 0.2)
                                     : random_between(seed, -0.02, 0.02);
    }
}

/* Solving with the Jacobian must undo a central difference of u - theta L(u). */
static void check_jacobian(dgw_space *space, uint64_t *seed)
{
    static const double scales[] = {1, 3, 0.5};
    const double theta = 0.3;
    const double step = 1e-6;
    double u[MOST];
    double direction[MOST];
    double moved[MOST];
    double rate[MOST];
    double product[MOST];
    size_t m = (size_t)space->variables;
    size_t length = space->length;
    random_state(space->variables, space->moments - 1, space->cells, seed, u);
    for (size_t i = 0; i < length; i++) {
        product[i] = direction[i] = random_between(seed, -1, 1);
    }
    for (int side = -1; side <= 1; side += 2) {
        for (size_t i = 0; i < length; i++) {
            moved[i] = u[i] + side * step * scales[i % m] * direction[i];
        }
        dgw_space_rate(space, moved, rate);
        for (size_t i = 0; i < length; i++) {
            product[i] -= side * theta * rate[i] / (2 * step * scales[i % m]);
        }
    }
    dgw_blocks *matrix = NULL;
    assert_ok(dgw_blocks_new(space->cells, (int)space->block, space->periodic, &matrix, &error));
    dgw_space_traces(space, u);
    dgw_space_jacobian(space, u, theta, scales, matrix);
    assert_ok(dgw_blocks_factor(matrix, DGW_SOLVE_ACCURATE, &error));
    dgw_blocks_solve(matrix, product, product);
    for (size_t i = 0; i < length; i++) {
        assert_close(product[i], direction[i], 0, 1e-7);
    }
    dgw_blocks_free(matrix);
}

static void jacobians_match_finite_differences(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 400; trial++) {
        dgw_flux flux;
        dgw_space space;
        unsigned char flat[CELLS];
        for (int j = 0; j < CELLS; j++) {
            flat[j] = j > 0 && random_below(&seed, 3) ? flat[j - 1] : random_below(&seed, 2);
        }
        dgw_viscosity viscosity = trial & 4 ? DGW_VISCOSITY_FULL : DGW_VISCOSITY_MATERIAL;
        size_t cells = 1 + (size_t)random_below(&seed, trial & 32 ? 3 : CELLS);
        assert_ok(dgw_flux_init(&flux, LAWS[trial % 4], viscosity, trial % 3 / 2.0, &error));
        assert_ok(dgw_space_init(&space, &flux, trial % 5, cells, trial & 8, &error));
        space.flat = trial & 16 ? flat : NULL;
        check_jacobian(&space, &seed);
        dgw_space_free(&space);
    }
}

static void a_system_is_upwinded_wave_by_wave(void **state)
{
    (void)state;
    /* The speeds are 3 along (2, 1) and -3 along (1, -1); shifted, they are 1 and -5. */
    dgw_law law = SYSTEM;
    law.matrix[0] -= 2;
    law.matrix[3] -= 2;
    dgw_flux flux;
    double left[] = {2 + 7, 1 - 7};
    double right[] = {2 * 9 + 1, 9 - 1};
    double result[2];
    assert_ok(dgw_flux_init(&flux, &law, DGW_VISCOSITY_FULL, 1, &error));
    dgw_flux_at_faces(&flux, 1, left, right, result);
    assert_close(result[0], 2 - 5, 1e-14, 0);
    assert_close(result[1], 1 + 5, 1e-14, 0);
    assert_close(dgw_law_speed(&law, left), 5, 1e-14, 0);
}

static void only_hyperbolic_systems_are_accepted(void **state)
{
    (void)state;
    dgw_flux flux;
    dgw_law rotation = {.variables = 2, .matrix = {0, 1, -1, 0}};
    dgw_law jordan = {.variables = 2, .matrix = {2, 1, -1, 0}};
    dgw_law steel = {.variables = 2, .matrix = {0, 2e11, 1.25e-4, 0}};
    assert_refused(dgw_flux_init(&flux, &rotation, DGW_VISCOSITY_FULL, 1, &error), "complex");
    assert_refused(dgw_flux_init(&flux, &jordan, DGW_VISCOSITY_FULL, 1, &error), "not hyperbolic");
    assert_ok(dgw_flux_init(&flux, &steel, DGW_VISCOSITY_FULL, 1, &error));
    assert_close(flux.by_left[0], 5000.0 / 2, 1e-13, 0);
}

/* Takes steps of dt = h * ratio, and checks each variable's total against the inflow. */
static void advance(dgw_scheme scheme, const char *name, double ratio, int steps, double *u)
{
    dgw_method *method = method_named(name);
    dgw_tableau tableau;
    dgw_stepper *stepper = NULL;
    int m = scheme.law.variables;
    size_t block = (size_t)(scheme.degree + 1) * m;
    assert_ok(dgw_tableau_of(method, NULL, &tableau, &error));
    scheme.tableau = &tableau;
    scheme.cells = CELLS;
    scheme.width = 1.0 / CELLS;
    assert_ok(dgw_stepper_new(&scheme, &stepper, &error));
    for (int step = 0; step < steps; step++) {
        double before[MOST];
        dgw_step_report report;
        memcpy(before, u, CELLS * block * sizeof *u);
        assert_ok(dgw_stepper_step(stepper, u, ratio / CELLS, &report, &error));
        for (int v = 0; v < m; v++) {
            double gain = 0;
            for (size_t j = 0; j < CELLS; j++) {
                gain += (u[j * block + v] - before[j * block + v]) / CELLS;
            }
            assert_close(gain, report.inflow[v], 0, 1e-14);
        }
    }
    dgw_stepper_free(stepper);
    dgw_tableau_free(&tableau);
    dgw_method_free(method);
}

static void every_scheme_conserves_at_a_loose_tolerance(void **state)
{
    (void)state;
    static const char *const methods[] = {"dirk22", "dirk33", "dirk43", "dirk22:gamma=1/4",
                                          "ssprk3"};
    uint64_t seed = 2;
    for (int trial = 0; trial < 160; trial++) {
        dgw_scheme scheme = {.law = *LAWS[trial % 4],
                             .degree = trial % 3,
                             .periodic = trial & 4,
                             .flux = 1,
                             .viscosity = DGW_VISCOSITY_FULL,
                             .limiter = trial & 8 ? DGW_LIMITER_FROZEN : DGW_LIMITER_NONE,
                             .delta = 1,
                             .bounds = random_below(&seed, 2),
                             .lower = 0.8,
                             .upper = 1.2,
                             .nonlinear = trial & 16 ? DGW_NONLINEAR_JFNK : DGW_NONLINEAR_DIRECT,
                             .newton_tolerance = 1e-2};
        double u[MOST];
        random_state(scheme.law.variables, scheme.degree, CELLS, &seed, u);
        advance(scheme, methods[trial % 5], trial % 5 == 4 ? 0.05 : 1, 3, u);
        for (int j = 0; scheme.bounds && scheme.law.variables == 1 && j < CELLS; j++) {
            assert_close(u[j * (scheme.degree + 1)], 1, 0, 0.2 + 1e-6);
        }
    }
}

static void direct_and_jfnk_take_the_same_step(void **state)
{
    (void)state;
    for (int trial = 0; trial < 8; trial++) {
        dgw_scheme scheme = {.law = *LAWS[trial % 4],
                             .degree = 2,
                             .periodic = trial & 4,
                             .flux = 0.7,
                             .newton_tolerance = 1e-12};
        double u[2][MOST];
        for (int i = 0; i < 2; i++) {
            uint64_t seed = 3;
            scheme.nonlinear = i ? DGW_NONLINEAR_JFNK : DGW_NONLINEAR_DIRECT;
            random_state(scheme.law.variables, 2, CELLS, &seed, u[i]);
            advance(scheme, "dirk22", 0.8, 1, u[i]);
        }
        for (int i = 0; i < CELLS * 3 * scheme.law.variables; i++) {
            assert_close(u[0][i], u[1][i], 0, 1e-10);
        }
    }
}

static double energy(int degree, const double *u)
{
    double sum = 0;
    for (int i = 0; i < CELLS * (degree + 1); i++) {
        sum += u[i] * u[i] / (2 * (i % (degree + 1)) + 1);
    }
    return sum;
}

/* The central flux and the midpoint rule, taken twice, both keep the energy. */
static void a_central_flux_keeps_the_energy_at_any_step(void **state)
{
    (void)state;
    uint64_t seed = 4;
    for (int degree = 0; degree <= 4; degree++) {
        for (int digits = 0; digits <= 6; digits += 2) {
            double u[MOST];
            double ratio = pow(10, digits);
            random_state(1, degree, CELLS, &seed, u);
            double before = energy(degree, u);
            dgw_scheme scheme = {.law = LEFTWARD, .degree = degree, .periodic = true};
            advance(scheme, "dirk22:gamma=1/4", ratio, 3, u);
            assert_close(energy(degree, u), before, 1e-14 + 1e-15 * ratio, 0);
        }
    }
}

static void flags_do_not_depend_on_scale(void **state)
{
    (void)state;
    enum { MANY = 100, SPIKE = 50 };
    dgw_flux flux;
    dgw_space space;
    assert_ok(dgw_flux_init(&flux, &BURGERS, DGW_VISCOSITY_FULL, 1, &error));
    assert_ok(dgw_space_init(&space, &flux, 0, MANY, true, &error));
    for (int digits = -12; digits <= 12; digits += 6) {
        double means[MANY];
        unsigned char flags[MANY];
        for (int j = 0; j < MANY; j++) {
            means[j] = pow(10, digits) * (100 + sin(2 * M_PI * (j + 0.3) / 20));
        }
        assert_int_equal(dgw_flag_extrema(&space, means, 2, DGW_FLAG_RIPPLES, flags), 0);
        assert_int_equal(dgw_flag_extrema(&space, means, 2, DGW_FLAG_EVERY_EXTREMUM, flags), 50);
        means[SPIKE] += pow(10, digits);
        assert_int_equal(dgw_flag_extrema(&space, means, 2, DGW_FLAG_RIPPLES, flags), 6);
        assert_true(flags[SPIKE - 3] && flags[SPIKE + 2]);
    }
    dgw_space_free(&space);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(jacobians_match_finite_differences),
        cmocka_unit_test(a_system_is_upwinded_wave_by_wave),
        cmocka_unit_test(only_hyperbolic_systems_are_accepted),
        cmocka_unit_test(every_scheme_conserves_at_a_loose_tolerance),
        cmocka_unit_test(direct_and_jfnk_take_the_same_step),
        cmocka_unit_test(a_central_flux_keeps_the_energy_at_any_step),
        cmocka_unit_test(flags_do_not_depend_on_scale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
