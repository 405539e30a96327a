/* A whole run predicted without a time step: the data is split into characteristic waves, those
 * into Fourier modes and those into the modes of the symbol, and each is multiplied by lambda^n. */
#include "analysis/step/eigen/small_lu.h"
#include "solver/run/run.h"
#include "verify/measure.h"
#include "verify/verify.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CELLS = 20000 }; /* the transforms take cells^2 operations */

typedef struct {
    dgw_options *options;
    dgw_plan plan;
    dgw_run run;
    dgw_factored_r *r;
    dgw_model model;
    dgw_discretisation *space;
    dgw_operator *op;
    dgw_step *step;
    double complex *turns;
    double *strengths; /* of one wave of the data, for each cell and moment */
    dgw_field initial;
    dgw_field predicted;
    double tolerance;
} forecast;

/* lambda^steps, for steps of this Courant number. */
static double complex amplification(const forecast *f, const dgw_spectrum *spectrum, int l,
                                    double courant, double steps)
{
    if (steps <= 0 || courant <= 0) {
        return 1;
    }
    dgw_integrator integrator = dgw_integrator_of_r(f->r);
    dgw_frequency frequency = dgw_frequency_of(&integrator, &spectrum->mode[l], spectrum->exponent,
                                               courant, DGW_PHASE_CONTINUOUS);
    double time = steps * courant;
    return exp(time * frequency.omega_im) * cexp(-time * frequency.omega_re * I);
}

/* Reflecting x turns a wave that runs to the left into one that runs to the right. */
static void reflect(int size, double complex *moments)
{
    for (int l = 0; l < size; l++) {
        moments[l] = l % 2 ? -conj(moments[l]) : conj(moments[l]);
    }
}

/* Carries one Fourier mode's moments to the final time. */
static dgw_status evolve(const forecast *f, double wavenumber, double speed,
                         double complex *moments, dgw_error *error)
{
    int size = (f->model.degree + 1);
    const dgw_spectrum *spectrum = NULL;
    DGW_TRY(dgw_step_spectra(f->step, NULL, 1, &wavenumber, NULL, &spectrum, error));
    if (speed < 0) {
        reflect(size, moments);
    }
    double complex basis[DGW_MAX_MOMENTS * DGW_MAX_MOMENTS];
    double complex amplitudes[DGW_MAX_MOMENTS];
    memcpy(basis, spectrum->factor[0]->vectors, sizeof *basis * size * size);
    memcpy(amplitudes, moments, sizeof *moments * size);
    if (!dgw_small_solve(size, basis, 1, amplitudes)) {
        return DGW_FAIL(error, "two modes merge at K = %g", wavenumber);
    }
    const dgw_plan *plan = &f->plan;
    double whole_steps = fmax(0, (double)f->run.total.steps - 1);
    double per_time = fabs(speed) / plan->scheme.width;
    memset(moments, 0, sizeof *moments * size);
    for (int l = 0; l < size; l++) {
        double complex amplitude =
            amplitudes[l] * amplification(f, spectrum, l, per_time * plan->dt, whole_steps) *
            amplification(f, spectrum, l, per_time * (plan->end - whole_steps * plan->dt), 1);
        for (int i = 0; i < size; i++) {
            moments[i] += amplitude * spectrum->factor[0]->vectors[l * size + i];
        }
    }
    if (speed < 0) {
        reflect(size, moments);
    }
    return DGW_OK;
}

/* The data is real, so mode k also stands for its conjugate, mode cells - k. */
static dgw_status add_fourier_mode(forecast *f, int wave, size_t k, dgw_error *error)
{
    const dgw_characteristics *waves = &f->plan.problem.characteristics;
    size_t cells = f->initial.cells;
    int size = (f->model.degree + 1);
    int m = f->plan.problem.law.variables;
    double weight = (k == 0 || 2 * k == cells ? 1 : 2) / (double)cells;
    double complex moments[DGW_MAX_MOMENTS] = {0};
    for (size_t j = 0; j < cells; j++) {
        double complex turn = weight * conj(f->turns[j * k % cells]);
        for (int l = 0; l < size; l++) {
            moments[l] += f->strengths[j * size + l] * turn;
        }
    }
    DGW_TRY(evolve(f, M_PI * (2 * (double)k / (double)cells), waves->speeds[wave], moments, error));
    for (size_t j = 0; j < cells; j++) {
        double complex turn = f->turns[j * k % cells];
        for (int l = 0; l < size; l++) {
            double strength = creal(moments[l]) * creal(turn) - cimag(moments[l]) * cimag(turn);
            for (int v = 0; v < m; v++) {
                f->predicted.u[(j * size + l) * m + v] += strength * waves->right[wave][v];
            }
        }
    }
    return DGW_OK;
}

static dgw_status predict(forecast *f, dgw_error *error)
{
    const dgw_problem *problem = &f->plan.problem;
    int m = problem->law.variables;
    size_t cells = f->initial.cells;
    for (int wave = 0; wave < m; wave++) {
        for (size_t i = 0; i < cells * (f->model.degree + 1); i++) {
            f->strengths[i] =
                dgw_characteristic(&problem->characteristics, m, wave, f->initial.u + i * m);
        }
        for (size_t k = 0; 2 * k <= cells; k++) {
            DGW_TRY(add_fourier_mode(f, wave, k, error));
            double done = (wave + 2 * (double)k / (double)cells) / m;
            DGW_TRY(dgw_table_progress(f->run.table, (1 + done) / 2, error));
        }
    }
    return DGW_OK;
}

/* Sets *worst to the largest deviation. */
static dgw_status add_rows(const forecast *f, const dgw_exact *exact, double *worst,
                           dgw_error *error)
{
    const dgw_field *simulated = &f->run.field;
    int v = f->plan.variable;
    for (size_t j = 0; j < simulated->cells; j++) {
        double deviation = 0;
        for (size_t i = 0; i < dgw_field_block(simulated); i++) {
            double miss =
                fabs(dgw_field_cell(simulated, j)[i] - dgw_field_cell(&f->predicted, j)[i]);
            deviation = fmax(deviation, isnan(miss) ? INFINITY : miss);
        }
        *worst = fmax(*worst, deviation);
        double x = dgw_field_x(simulated, j, 0);
        double values[3][DGW_MAX_VARIABLES];
        dgw_field_at(&f->predicted, j, 0, values[0]);
        dgw_field_at(simulated, j, 0, values[1]);
        dgw_exact_at(exact, x, values[2]);
        DGW_TRY(DGW_TABLE_ROW(
            f->run.table, error, dgw_number("x", x), dgw_number("predicted", values[0][v]),
            dgw_number("simulated", values[1][v]), dgw_optional("exact", values[2][v]),
            dgw_number("deviation", deviation), dgw_boolean("agrees", deviation <= f->tolerance)));
    }
    return dgw_table_finish(f->run.table, error);
}

static dgw_status report(forecast *f, dgw_error *error)
{
    const dgw_plan *plan = &f->plan;
    if (f->tolerance == 0) {
        f->tolerance = dgw_verify_rounding(plan->scheme.degree, plan->courant) *
                       (10 + (double)f->run.total.steps / 10) * plan->survey.magnitude;
    }
    double worst = 0;
    dgw_exact exact;
    dgw_status status = dgw_exact_of(&plan->problem, &plan->survey, plan->end, &exact, error);
    if (status == DGW_OK) {
        status = add_rows(f, &exact, &worst, error);
    }
    dgw_exact_free(&exact);
    if (status == DGW_OK && !(worst <= f->tolerance)) {
        return DGW_FAIL(error,
                        "the predicted and the simulated profile disagree by up to %.3g; the "
                        "tolerance is %.3g",
                        worst, f->tolerance);
    }
    return status;
}

static dgw_status check_problem(const dgw_problem *problem, dgw_error *error)
{
    if (problem->law.kind != DGW_LAW_LINEAR || !problem->periodic) {
        return DGW_REFUSE(
            error,
            "--case: Fourier modes predict only linear laws on a periodic domain, and "
            "'%s' is %s",
            problem->name, problem->law.kind == DGW_LAW_LINEAR ? "open" : "nonlinear");
    }
    if (problem->cells > MOST_CELLS) {
        return DGW_REFUSE(error, "--cells: %d is above verify's limit of %d", problem->cells,
                          MOST_CELLS);
    }
    return DGW_OK;
}

static dgw_status allocate(forecast *f, dgw_error *error)
{
    size_t count = f->run.field.cells * dgw_field_block(&f->run.field);
    f->initial = f->predicted = f->run.field;
    f->initial.u = malloc(count * sizeof(double));
    f->predicted.u = calloc(count, sizeof(double));
    f->strengths = calloc(count, sizeof(double));
    f->turns = dgw_roots_of_unity(f->run.field.cells);
    if (!f->initial.u || !f->predicted.u || !f->strengths || !f->turns) {
        return DGW_OUT_OF_MEMORY(error);
    }
    memcpy(f->initial.u, f->run.field.u, count * sizeof(double));
    return DGW_OK;
}

static dgw_status compare(forecast *f, const dgw_case *problem, const dgw_method *predicted,
                          const dgw_method *simulated, dgw_table *table, dgw_error *error)
{
    DGW_TRY(dgw_option_positive(f->options, "tolerance", &f->tolerance, error));
    DGW_TRY(dgw_options_set(f->options, "limiter", "none", error));
    DGW_TRY(dgw_options_set(f->options, "bounds", "false", error));
    DGW_TRY(dgw_plan_of(problem, simulated, f->options, &f->plan, error));
    DGW_TRY(check_problem(&f->plan.problem, error));
    dgw_wide gamma = {0};
    DGW_TRY(dgw_option_wide(f->options, "gamma", &gamma, error));
    DGW_TRY(dgw_factored_r_of(predicted, dgw_option_given(f->options, "gamma") ? &gamma : NULL,
                              &f->r, error));
    f->model = dgw_model_of_dg(f->plan.scheme.degree, f->plan.scheme.flux);
    dgw_setting setting = dgw_model_setting(&f->model, 0);
    DGW_TRY(dgw_discretisation_new(&f->model, &f->space, error));
    DGW_TRY(dgw_operator_new(f->space, &setting, DGW_SEPARATED, &f->op, error));
    DGW_TRY(dgw_step_new(f->op, NULL, (dgw_step_request){0}, &f->step, error));

    DGW_TRY(dgw_plan_record(&f->plan, table, error));
    DGW_TRY(dgw_run_start(&f->plan, table, &f->run, error));
    f->run.progress[1] = 0.5;
    DGW_TRY(allocate(f, error));
    DGW_TRY(dgw_run_finish(&f->run, error));
    DGW_TRY(predict(f, error));
    return report(f, error);
}

dgw_status dgw_verify_profile(const dgw_case *problem, const dgw_method *predicted,
                              const dgw_method *simulated, const dgw_options *options,
                              dgw_table *table, dgw_error *error)
{
    DGW_TRY(dgw_options_allow(options,
                              "gamma degree flux ratio courant dt-over-h cells tolerance initial "
                              "speed domain time parameters variable",
                              error));
    dgw_table_clear(table);
    forecast f = {0};
    DGW_TRY(dgw_options_copy(options, &f.options, error));
    dgw_status status = compare(&f, problem, predicted, simulated, table, error);
    free(f.r);
    dgw_step_free(f.step);
    dgw_operator_free(f.op);
    dgw_discretisation_free(f.space);
    free(f.turns);
    free(f.strengths);
    free(f.initial.u);
    free(f.predicted.u);
    dgw_run_free(&f.run);
    dgw_plan_free(&f.plan);
    dgw_options_free(f.options);
    return status;
}
