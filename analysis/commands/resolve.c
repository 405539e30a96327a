/* How short a wave may be and still arrive within a tolerance. */
#include "analysis/commands/stability_check.h"
#include "analysis/step/wave_error.h"
#include "dgwave/analysis.h"

#include <math.h>
#include <stdlib.h>

typedef enum { PHYSICAL_MODE, ALL_MODES, ONE_PERCENT, CRITERIA } criterion;

static const double longest_wave = 1e-9;

typedef struct {
    const dgw_sweep *sweep;
    dgw_table *table;
    dgw_step *step;
    int criterion;
    double tolerance;
    double distance; /* in wavelengths */
    int steps;       /* in place of the distance, unless 0 */
} request;

typedef struct {
    dgw_wave_error error;
    double group_velocity;
    double excess[CRITERIA]; /* above 1 fails */
} verdict;

static dgw_status judge(const request *asked, const dgw_sweep_point *point, double wavenumber,
                        verdict *result, dgw_error *error)
{
    const dgw_spectrum *spectrum = NULL;
    DGW_TRY(dgw_step_spectra(asked->step, point->integrator, 1, &wavenumber, &point->courant,
                             &spectrum, error));
    /* K = 0 has no wavelength, and no error either. */
    double period = wavenumber == 0 ? 0 : 2 * M_PI / fabs(wavenumber);
    double time = asked->steps ? asked->steps * point->courant : asked->distance * period;
    const dgw_mode *mode = &spectrum->mode[0];
    DGW_TRY(dgw_wave_error_of(asked->step, spectrum, point->integrator, point->courant, time,
                              &result->error, error));
    result->group_velocity = dgw_group_velocity(point->integrator, mode, point->courant);
    result->excess[PHYSICAL_MODE] =
        fmax(fabs(result->error.amplitude), fabs(result->error.phase)) / asked->tolerance;
    result->excess[ALL_MODES] = result->error.total / asked->tolerance;
    /* Moura, Sherwin and Peiro (2015): in exact time, 1% is lost per degree of freedom crossed. */
    result->excess[ONE_PERCENT] =
        creal(mode->eigenvalue) / dgw_model_points(&asked->sweep->model) / log(0.99);
    return DGW_OK;
}

static dgw_status bisect(const request *asked, const dgw_sweep_point *point, int which,
                         double *passes, double fails, dgw_error *error)
{
    for (int i = 0; i < 48 && *passes > 0; i++) {
        double middle = (*passes + fails) / 2;
        verdict result;
        DGW_TRY(judge(asked, point, middle, &result, error));
        *(result.excess[which] <= 1 ? passes : &fails) = middle;
    }
    return DGW_OK;
}

/* Walks up from long waves to two points per wavelength, and stops where each criterion first
 * fails: a shorter wave that passes by chance does not count. */
static dgw_status find_limits(const request *asked, const dgw_sweep_point *point, double *limits,
                              dgw_error *error)
{
    double shortest_wave = M_PI * dgw_model_points(&asked->sweep->model);
    bool found[CRITERIA] = {false};
    double k = longest_wave;
    for (int open = CRITERIA; open > 0;) {
        verdict result;
        DGW_TRY(judge(asked, point, k, &result, error));
        for (int which = 0; which < CRITERIA; which++) {
            if (found[which]) {
                continue;
            }
            bool passes = result.excess[which] <= 1;
            if (passes) {
                limits[which] = k;
            } else {
                DGW_TRY(bisect(asked, point, which, &limits[which], k, error));
            }
            found[which] = !passes || k == shortest_wave;
            open -= found[which];
        }
        k = fmin(shortest_wave, k < 1e-3 ? 2 * k : fmin(1.05 * k, k + shortest_wave / 200));
    }
    return DGW_OK;
}

static dgw_status check_stability(const request *asked, const dgw_sweep_point *point, bool *stable,
                                  dgw_error *error)
{
    return dgw_survey_is_stable(asked->sweep->survey, point->integrator, point->courant,
                                DGW_DEFAULT_GROWTH, stable, error);
}

static dgw_status add_limit_row(const dgw_sweep_point *point, void *data, dgw_error *error)
{
    const request *asked = data;
    double limits[CRITERIA] = {0};
    bool stable = true;
    verdict at_limit;
    DGW_TRY(check_stability(asked, point, &stable, error));
    DGW_TRY(find_limits(asked, point, limits, error));
    double k = limits[asked->criterion];
    DGW_TRY(judge(asked, point, k, &at_limit, error));
    if (k == 0) {
        DGW_TRY(
            dgw_table_warn(asked->table, error, "even K = %g misses the tolerance", longest_wave));
    }
    DGW_TRY(DGW_TABLE_ROW(
        asked->table, error, dgw_optional("gamma", point->integrator->gamma),
        dgw_optional("r", point->ratio), dgw_number("k_max", k),
        dgw_number("points_per_wavelength", 2 * M_PI * dgw_model_points(&asked->sweep->model) / k),
        dgw_number("cells_per_wavelength", 2 * M_PI / k),
        dgw_number("amplitude_error", at_limit.error.amplitude),
        dgw_number("phase_error", at_limit.error.phase),
        dgw_number("total_error", at_limit.error.total), dgw_number("steps", at_limit.error.steps),
        dgw_optional("group_velocity", at_limit.group_velocity),
        dgw_number("k_all_modes", limits[ALL_MODES]),
        dgw_number("k_one_percent", limits[ONE_PERCENT]), dgw_boolean("stable", stable)));
    return dgw_table_progress(
        asked->table, (double)point->gamma_index / (double)asked->sweep->gamma_span.count, error);
}

static dgw_status add_error_rows(const dgw_sweep_point *point, void *data, dgw_error *error)
{
    const request *asked = data;
    const dgw_grid *wavenumbers = &asked->sweep->wavenumbers;
    bool stable = true;
    DGW_TRY(check_stability(asked, point, &stable, error));
    for (size_t i = 0; i < wavenumbers->count; i++) {
        double k = dgw_grid_at(wavenumbers, i);
        verdict result;
        DGW_TRY(judge(asked, point, k, &result, error));
        DGW_TRY(DGW_TABLE_ROW(
            asked->table, error, dgw_number("K", k),
            dgw_optional("gamma", point->integrator->gamma), dgw_optional("r", point->ratio),
            dgw_number("points_per_wavelength",
                       2 * M_PI * dgw_model_points(&asked->sweep->model) / fabs(k)),
            dgw_number("amplitude_error", result.error.amplitude),
            dgw_number("phase_error", result.error.phase),
            dgw_number("total_error", result.error.total), dgw_number("steps", result.error.steps),
            dgw_optional("group_velocity", result.group_velocity),
            dgw_boolean("resolved", result.excess[asked->criterion] <= 1)));
        DGW_TRY(
            dgw_table_progress(asked->table, (double)(i + 1) / (double)wavenumbers->count, error));
    }
    return DGW_OK;
}

static dgw_status fill(dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    static const char *const criteria[] = {"physical", "all-modes", "one-percent", NULL};
    request asked = {.sweep = sweep, .table = table, .tolerance = 0.01, .distance = 10};
    DGW_TRY(dgw_options_exclusive(sweep->options, "distance", "steps", error));
    DGW_TRY(dgw_option_choice(sweep->options, "criterion", criteria, &asked.criterion, error));
    DGW_TRY(dgw_option_positive(sweep->options, "tolerance", &asked.tolerance, error));
    DGW_TRY(dgw_option_positive(sweep->options, "distance", &asked.distance, error));
    DGW_TRY(dgw_option_integer(sweep->options, "steps", 1, 2000000000, &asked.steps, error));
    dgw_table *target = NULL;
    DGW_TRY(dgw_table_add_part(table, "target", &target, error));
    DGW_TRY(DGW_TABLE_ROW(target, error, dgw_number("tolerance", asked.tolerance),
                          dgw_optional("distance", asked.steps ? NAN : asked.distance)));
    if (!sweep->space->basis) {
        return DGW_REFUSE(error, "resolve needs the \"nodes\" of %s", sweep->model.space.name);
    }
    DGW_TRY(dgw_sweep_survey(sweep, error));
    dgw_step_request wanted = {.modes = {DGW_NORM_L2, sweep->vectors, .slopes = true}};
    DGW_TRY(dgw_step_new(sweep->op, sweep->kept, wanted, &asked.step, error));
    dgw_status status = dgw_sweep_each_step(
        sweep, sweep->wavenumbers.count ? add_error_rows : add_limit_row, &asked, error);
    dgw_step_free(asked.step);
    return status;
}

dgw_status dgw_resolve(const dgw_method *method, const dgw_options *options, dgw_table *table,
                       dgw_error *error)
{
    static const dgw_sweep_job job = {"resolve", NULL, fill, .names_instability = true,
                                      .one_setting = true};
    return dgw_sweep_run(&job, method, options, table, error);
}
