/* The one-step matrix, predicted and measured, at each wavenumber that fits a periodic mesh. */
#include "analysis/step/whole_step.h"
#include "core/numbers/complex_parts.h"
#include "verify/measure.h"
#include "verify/verify.h"

#include <math.h>

enum { DEFAULT_CELLS = 64, MOST_CELLS = 10000, MAX_ENTRIES = DGW_MAX_MOMENTS * DGW_MAX_MOMENTS };

typedef struct {
    const dgw_sweep *sweep;
    const dgw_method *simulated;
    dgw_table *table;
    int cells;
    double tolerance; /* 0: by the level of rounding */
    size_t rows;
    size_t disagreements;
    double worst; /* of the rows that disagree */
    double worst_wavenumber;

    const dgw_sweep_point *point;
    dgw_integrator integrators[2]; /* the analysis's and the solver's */
    dgw_whole_step whole;
    dgw_step *step;
    dgw_rig rig;
} comparison;

typedef struct {
    double complex omega; /* of the physical mode */
    double m_diss;
    double m_disp;
} measures;

static void add_mode(measures *sum, int l, int size, double energy, double complex omega,
                     double dispersion_error)
{
    if (l == 0) {
        sum->omega = omega;
    }
    if (energy != 0) {
        sum->m_diss += energy * cimag(omega) / size;
        sum->m_disp += energy * fabs(dispersion_error) / size;
    }
}

/* Takes the eigenvalue that is nearest to `wanted` out of those not yet taken. */
static int take_nearest(const double complex *eigenvalues, bool *taken, int size,
                        double complex wanted)
{
    int best = -1;
    for (int l = 0; l < size; l++) {
        if (!taken[l] &&
            (best < 0 || cabs(eigenvalues[l] - wanted) < cabs(eigenvalues[best] - wanted))) {
            best = l;
        }
    }
    taken[best < 0 ? 0 : best] = true;
    return best < 0 ? 0 : best;
}

/* One step shows the phase only up to whole turns, so their number is taken from the prediction. */
static double complex measured_omega(double complex lambda, double predicted, double courant,
                                     dgw_phase phase)
{
    double turn = (phase == DGW_PHASE_PAPER ? M_PI : 2 * M_PI) / courant;
    double omega_re = predicted + remainder(-carg(lambda) / courant - predicted, turn);
    return dgw_complex(omega_re, log(cabs(lambda)) / courant);
}

/* The largest entry of M theta - lambda theta. Unlike the eigenvalues, it is well conditioned. */
static double mode_residual(int size, const double complex *matrix, const double complex *theta,
                            double complex lambda)
{
    double largest = 0;
    for (int row = 0; row < size; row++) {
        double complex sum = -lambda * theta[row];
        for (int column = 0; column < size; column++) {
            sum += matrix[column * size + row] * theta[column];
        }
        largest = cabs(sum) <= largest ? largest : cabs(sum);
    }
    return largest;
}

static dgw_status compare_modes(const comparison *c, double wavenumber,
                                const double complex *measured, measures sides[2], double *residual,
                                dgw_error *error)
{
    const dgw_sweep *sweep = c->sweep;
    int size = sweep->op->size;
    const dgw_spectrum *spectrum = NULL;
    DGW_TRY(dgw_step_spectra(c->step, NULL, 1, &wavenumber, NULL, &spectrum, error));
    double complex eigenvalues[DGW_MAX_MOMENTS];
    double energies[DGW_MAX_MOMENTS];
    DGW_TRY(dgw_measured_modes(size, measured, wavenumber, sweep->norm == DGW_NORM_L2, eigenvalues,
                               energies, error));
    bool taken[DGW_MAX_MOMENTS] = {false};
    for (int l = 0; l < size; l++) {
        dgw_frequency f = dgw_frequency_of(c->point->integrator, &spectrum->mode[l],
                                           spectrum->exponent, c->point->courant, sweep->phase);
        add_mode(&sides[0], l, size, spectrum->mode[l].energy, dgw_complex(f.omega_re, f.omega_im),
                 f.dispersion_error);
        int twin = take_nearest(eigenvalues, taken, size, f.lambda);
        double complex omega =
            measured_omega(eigenvalues[twin], f.omega_re, c->point->courant, sweep->phase);
        add_mode(&sides[1], l, size, energies[twin], omega, creal(omega) - wavenumber);
        double miss = mode_residual(size, measured, spectrum->factor[0]->vectors + (size_t)l * size,
                                    f.lambda);
        *residual = miss <= *residual ? *residual : miss;
    }
    return DGW_OK;
}

static bool judge(comparison *c, double wavenumber, double difference, double largest_entry)
{
    double tolerance = c->tolerance > 0
                           ? c->tolerance
                           : dgw_verify_rounding(c->sweep->model.degree, c->point->courant) *
                                 fmax(1, largest_entry);
    if (difference <= tolerance) {
        return true;
    }
    c->disagreements++;
    if (!(difference <= c->worst)) {
        c->worst = difference;
        c->worst_wavenumber = wavenumber;
    }
    return false;
}

static dgw_status compare_at(comparison *c, size_t k, dgw_error *error)
{
    int size = c->sweep->op->size;
    double wavenumber = M_PI * (2 * (double)k / c->cells);
    const double complex *predicted = NULL;
    double complex measured[MAX_ENTRIES];
    DGW_TRY(dgw_whole_step_matrix(&c->whole, &c->integrators[0],
                                  (const double[DGW_AXES]){wavenumber}, c->point->courant,
                                  &predicted, error));
    DGW_TRY(dgw_rig_measure(&c->rig, k, c->point->courant, measured, error));
    double deviation = 0;
    double largest_entry = 0;
    for (int i = 0; i < size * size; i++) {
        double difference = cabs(measured[i] - predicted[i]);
        if (!isfinite(difference)) {
            return DGW_FAIL(error, "one step overflows at K = %g, r = %g", wavenumber,
                            c->point->ratio);
        }
        deviation = fmax(deviation, difference);
        largest_entry = fmax(largest_entry, cabs(predicted[i]));
    }
    measures sides[2] = {{0}};
    double residual = 0;
    DGW_TRY(compare_modes(c, wavenumber, measured, sides, &residual, error));
    bool agrees = judge(c, wavenumber, residual <= deviation ? deviation : residual, largest_entry);
    return DGW_TABLE_ROW(
        c->table, error, dgw_number("K", wavenumber),
        dgw_number("omega_re_predicted", creal(sides[0].omega)),
        dgw_number("omega_re_simulated", creal(sides[1].omega)),
        dgw_number("omega_im_predicted", cimag(sides[0].omega)),
        dgw_number("omega_im_simulated", cimag(sides[1].omega)),
        dgw_number("m_diss_predicted", sides[0].m_diss),
        dgw_optional("m_diss_simulated", sides[1].m_diss),
        dgw_number("m_disp_predicted", sides[0].m_disp),
        dgw_optional("m_disp_simulated", sides[1].m_disp), dgw_number("deviation", deviation),
        dgw_number("mode_residual", residual), dgw_boolean("agrees", agrees),
        dgw_optional("gamma", c->point->integrator->gamma), dgw_number("r", c->point->ratio));
}

static dgw_status compare_wavenumbers(comparison *c, dgw_error *error)
{
    const dgw_sweep *sweep = c->sweep;
    dgw_sweep other = *sweep;
    other.method = c->simulated;
    DGW_TRY(dgw_sweep_integrator(sweep, c->point->gamma_index, DGW_WITH_MATRIX, &c->integrators[0],
                                 error));
    DGW_TRY(dgw_sweep_integrator(&other, c->point->gamma_index, DGW_WITH_MATRIX, &c->integrators[1],
                                 error));
    DGW_TRY(
        dgw_whole_step_init(sweep->space, &sweep->op->setting, sweep->vectors, &c->whole, error));
    DGW_TRY(dgw_step_new(sweep->op, NULL,
                         (dgw_step_request){.modes = {sweep->norm, sweep->vectors, .batch = 1}},
                         &c->step, error));
    DGW_TRY(dgw_rig_init(&c->rig, &c->integrators[1].tableaux[1], sweep->model.degree,
                         sweep->model.equation.flux, (size_t)c->cells, error));
    size_t count = (size_t)c->cells / 2 + 1;
    double all = (double)count * (double)sweep->gamma_span.count * (double)sweep->steps.count;
    for (size_t k = 0; k < count; k++) {
        DGW_TRY(compare_at(c, k, error));
        DGW_TRY(dgw_table_progress(c->table, (double)++c->rows / all, error));
    }
    return DGW_OK;
}

static dgw_status compare_scheme(const dgw_sweep_point *point, void *data, dgw_error *error)
{
    comparison *c = data;
    c->point = point;
    c->rig = (dgw_rig){0};
    c->whole = (dgw_whole_step){0};
    c->step = NULL;
    dgw_status status = compare_wavenumbers(c, error);
    dgw_rig_free(&c->rig);
    dgw_integrator_free(&c->integrators[0]);
    dgw_integrator_free(&c->integrators[1]);
    dgw_whole_step_free(&c->whole);
    dgw_step_free(c->step);
    return status;
}

dgw_status dgw_verify_matrices(const dgw_sweep *sweep, const dgw_method *simulated,
                               dgw_table *table, dgw_error *error)
{
    comparison c = {.sweep = sweep, .simulated = simulated, .table = table, .cells = DEFAULT_CELLS};
    const dgw_model *model = &sweep->model;
    if (!sweep->kept->r || model->space.family != DGW_SPACE_DG || model->dimension > 1 ||
        model->equation.fields > 1 || model->peclets.count > 0) {
        return DGW_REFUSE(error, "verify compares Runge-Kutta DG for advection on a line");
    }
    DGW_TRY(dgw_option_integer(sweep->options, "cells", 1, MOST_CELLS, &c.cells, error));
    DGW_TRY(dgw_option_positive(sweep->options, "tolerance", &c.tolerance, error));
    DGW_TRY(dgw_sweep_each_step(sweep, compare_scheme, &c, error));
    if (c.disagreements == 0) {
        return DGW_OK;
    }
    DGW_TRY(dgw_table_finish(table, error));
    return DGW_FAIL(
        error, "the analysis and the solver disagree in %zu of %zu rows, by up to %.3g at K = %.6g",
        c.disagreements, c.rows, c.worst, c.worst_wavenumber);
}
