/* How short a wave may be and still arrive within a tolerance. */
#include "analysis/commands/stability_check.h"
#include "analysis/step/journey/directions.h"
#include "core/machine/cost.h"
#include "core/options/units.h"
#include "dgwave/analysis.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef enum { PHYSICAL_MODE, ALL_MODES, ONE_PERCENT, LELE, CRITERIA } criterion;

static const double longest_wave = 1e-9;
static const double rough_precision = 1e-5; /* enough to compare directions */
/* Exact time is looked at in this many steps. */
static const double instants = 0x1p40;

typedef struct {
    dgw_sweep *sweep;
    int criterion;
    double tolerance;
    double distance; /* in wavelengths */
    int steps;       /* in place of the distance, unless 0 */
    dgw_grid times;  /* in place of either */
    dgw_probe probe;
    dgw_fate *fate;

    /* What is being judged. */
    const dgw_sweep_point *point;
    int judged;
    double wavenumber;
    double suspect; /* a K that fails in the probe's direction, or 0 */
    double time;    /* NaN: by the distance or the steps */
} request;

/* A wave that stands still is given the period of one at speed 1. K = 0 has none, and no error. */
static double time_of(const request *asked)
{
    double frequency = fabs(cimag(asked->fate->exponent));
    double k = fabs(asked->fate->wavenumber);
    return !isnan(asked->time) ? asked->time
           : asked->steps      ? asked->steps * asked->point->courant
           : k == 0            ? 0
                    : asked->distance * 2 * M_PI / (frequency > 1e-9 * k ? frequency : k);
}

/* The whole number that covers the time. */
static double steps_of(const request *asked)
{
    return fmax(asked->time != 0, ceil(time_of(asked) / asked->fate->courant * (1 - 1e-14)));
}

static dgw_status follow(request *asked, double wavenumber, dgw_error *error)
{
    const dgw_sweep_point *point = asked->point;
    DGW_TRY(dgw_probe_wave(&asked->probe, point->integrator, wavenumber, point->courant,
                           &asked->fate, error));
    bool stepless = asked->sweep->step_unit == DGW_UNIT_NONE;
    dgw_fate_step(asked->fate, point->integrator,
                  stepless ? fmax(time_of(asked), 1) / instants : point->courant);
    return DGW_OK;
}

static dgw_wave_miss principal_miss(const request *asked)
{
    return dgw_fate_of_principal(asked->fate, time_of(asked) / asked->fate->courant);
}

/* The excess of all modes is exact only between `low` and `high`. */
static dgw_band_verdict verdict_on(const request *asked, double low, double high)
{
    const dgw_fate *fate = asked->fate;
    dgw_band_verdict verdict = {0, time_of(asked) / asked->tolerance, fate};
    if (asked->judged == PHYSICAL_MODE) {
        dgw_wave_miss miss = principal_miss(asked);
        verdict.excess = fmax(fabs(miss.amplitude), fabs(miss.phase)) / asked->tolerance;
    } else if (asked->judged == ALL_MODES) {
        verdict.excess = dgw_fate_worst_error(fate, steps_of(asked), low * asked->tolerance,
                                              high * asked->tolerance) /
                         asked->tolerance;
    } else if (asked->judged == ONE_PERCENT) {
        /* Moura, Sherwin and Peiro (2015): in exact time, 1% is lost per unknown crossed. */
        double speed = fabs(asked->probe.op->speed) > 0 ? fabs(asked->probe.op->speed) : 1;
        verdict.sensitivity = -1 / (speed * dgw_model_points(&asked->sweep->model) * log(0.99));
        verdict.excess = -creal(fate->mode[0].error) * verdict.sensitivity;
    } else {
        /* Lele (1992): the relative error in phase speed. */
        verdict.sensitivity = 1 / (asked->tolerance * fabs(cimag(fate->exponent)));
        verdict.excess = fate->rate[0] == 0
                             ? 0
                             : fabs(cimag(fate->rate[0])) / fate->courant * verdict.sensitivity;
    }
    return verdict;
}

/* Follows the wave in plain doubles. *doubt is what their rounding may do to its excess. */
static dgw_status judge_roughly(request *asked, double wavenumber, double low, double high,
                                dgw_band_verdict *verdict, double *doubt, dgw_error *error)
{
    asked->probe.is_rough = true;
    dgw_status status = follow(asked, wavenumber, error);
    asked->probe.is_rough = false;
    DGW_TRY(status);
    *verdict = verdict_on(asked, low, high);
    double size =
        asked->probe.op->scale + (asked->sweep->mixes_modes ? 2 / asked->point->courant : 0);
    *doubt = 64 * DBL_EPSILON * (size * verdict->sensitivity + 1 / asked->tolerance);
    return DGW_OK;
}

/* Doubles will do if they can change neither the verdict nor eight digits of the limit. */
static dgw_status judge(double wavenumber, void *data, dgw_band_verdict *verdict, dgw_error *error)
{
    request *asked = data;
    double doubt = 0;
    DGW_TRY(judge_roughly(asked, wavenumber, 0.5, 1, verdict, &doubt, error));
    if (!(doubt < 1e-8 || doubt < fmin(1e-3, fabs(1 - verdict->excess)))) {
        DGW_TRY(follow(asked, wavenumber, error));
        *verdict = verdict_on(asked, 0.5, 1);
    }
    return DGW_OK;
}

static dgw_status judge_direction(double low, void *data, dgw_band_verdict *verdict,
                                  dgw_error *error)
{
    request *asked = data;
    double doubt = 0;
    DGW_TRY(judge_roughly(asked, asked->wavenumber, low, INFINITY, verdict, &doubt, error));
    if (!(doubt < rough_precision * verdict->excess || verdict->excess + doubt < low)) {
        DGW_TRY(follow(asked, asked->wavenumber, error));
        *verdict = verdict_on(asked, low, INFINITY);
    }
    return DGW_OK;
}

static dgw_status turn_to_worst(request *asked, double wavenumber, dgw_error *error)
{
    dgw_direction_search search = {&asked->probe, judge_direction, asked, .enough = INFINITY};
    asked->wavenumber = wavenumber;
    return dgw_worst_direction(&search, error);
}

static bool applies(const request *asked, int which)
{
    return (which != ALL_MODES || asked->sweep->space->basis) &&
           (which != LELE || fabs(asked->probe.op->speed) > 1e-9) &&
           (which != ONE_PERCENT || !asked->sweep->mixes_modes);
}

/* Up to two points to a wavelength. A shorter wave that passes by chance does not count. */
static dgw_status find_limit(request *asked, int which, double start, double precision,
                             double *limit, dgw_error *error)
{
    /* Rounded entries make an error in frequency that does not fall with K. */
    start = fmax(start, fmin(0.01, sqrt(asked->sweep->model.space.rounding)));
    dgw_band band = {start,
                     M_PI * dgw_model_points(&asked->sweep->model),
                     precision,
                     asked->probe.op,
                     judge,
                     asked,
                     .ripples = which == ALL_MODES && precision < rough_precision / 10,
                     .suspect = asked->suspect};
    asked->judged = which;
    DGW_TRY(applies(asked, which) ? dgw_band_walk(&band, error) : DGW_OK);
    *limit = band.edge;
    return dgw_sweep_progress(
        asked->sweep, (double)asked->point->gamma_index / (double)asked->sweep->gamma_span.count,
        error);
}

typedef struct {
    double limit;
    double angle;
    double elevation;
} ray;

/* Keeps the probe's direction if its limit is the least. Long waves are dear and much alike, so
 * only the first and the worst direction walk through them. */
static dgw_status try_ray(request *asked, ray *worst, dgw_error *error)
{
    double start = isinf(worst->limit) ? longest_wave : fmax(longest_wave, worst->limit / 4);
    double limit = 0;
    DGW_TRY(find_limit(asked, asked->criterion, start, rough_precision / 8, &limit, error));
    if (limit == 0 && start > longest_wave) {
        DGW_TRY(
            find_limit(asked, asked->criterion, longest_wave, rough_precision / 8, &limit, error));
    }
    if (limit < worst->limit * (1 - rough_precision / 4)) {
        *worst = (ray){limit, asked->probe.op->setting.angle, asked->probe.elevation};
    }
    return DGW_OK;
}

/* A few rays give a first limit. The circle of that K is then searched for a direction that fails
 * between them, and so on inwards, until a circle just inside the limit passes. */
static dgw_status turn_to_least_limit(request *asked, dgw_error *error)
{
    ray worst = {.limit = INFINITY};
    ray next = {0};
    const dgw_model *model = &asked->sweep->model;
    for (int i = 0;
         worst.limit > 0 && i < dgw_sample_direction(model, i, &next.angle, &next.elevation); i++) {
        DGW_TRY(dgw_probe_turn(&asked->probe, next.angle, next.elevation, error));
        DGW_TRY(try_ray(asked, &worst, error));
    }
    double passes = 0;
    double failed = 0;
    for (int round = 0; worst.limit > longest_wave && passes < worst.limit * (1 - rough_precision);
         round++) {
        double inside = fmin(0.5, 0.9 * rough_precision * pow(8, fmax(0, round - 1)));
        double k = fmax(worst.limit * (1 - inside), (passes + worst.limit) / 2);
        DGW_TRY(turn_to_worst(asked, k, error));
        asked->suspect = k;
        DGW_TRY(try_ray(asked, &worst, error));
        failed = worst.limit < k ? k : failed;
        passes = worst.limit >= k ? k : worst.limit > passes ? passes : 0;
    }
    asked->suspect = failed;
    return dgw_probe_turn(&asked->probe, worst.angle, worst.elevation, error);
}

/* The row names the probe's direction, which may be the worst one, in place of the sweep's. */
static dgw_status add_row(request *asked, const dgw_cell *first, size_t count, dgw_error *error)
{
    enum { MOST_COLUMNS = 24 };
    const dgw_fate *fate = asked->fate;
    dgw_wave_miss all = dgw_fate_of_all(fate, steps_of(asked));
    dgw_cell cells[MOST_COLUMNS];
    for (size_t i = 0; i < count; i++) {
        cells[i] = first[i];
    }
    double worst = dgw_fate_worst_error(fate, steps_of(asked), 0, asked->tolerance);
    worst =
        worst > asked->tolerance ? dgw_fate_worst_error(fate, steps_of(asked), 0, INFINITY) : worst;
    cells[count++] = dgw_optional("worst_error", worst);
    cells[count++] = dgw_optional("total_amplitude_error", all.amplitude);
    cells[count++] = dgw_optional("total_phase_error", all.phase);
    if (asked->sweep->model.dimension == 3) {
        cells[count++] = dgw_number("elevation", asked->probe.elevation);
    }
    dgw_sweep turned = *asked->sweep;
    turned.op = asked->probe.op;
    return dgw_sweep_append(&turned, asked->point, turned.table, cells, count, error);
}

#define ERROR_CELLS(asked)                                                                         \
    dgw_number("amplitude_error", principal_miss(asked).amplitude),                                \
        dgw_number("phase_error", principal_miss(asked).phase),                                    \
        dgw_optional("total_error", dgw_fate_error((asked)->fate, steps_of(asked))),               \
        dgw_optional("steps", (asked)->sweep->step_unit == DGW_UNIT_NONE ? NAN : steps_of(asked)), \
        dgw_optional("group_velocity",                                                             \
                     dgw_group_velocity((asked)->point->integrator, (asked)->fate->mode,           \
                                        (asked)->point->courant))

static dgw_status add_limit_row(const dgw_sweep_point *point, void *data, dgw_error *error)
{
    request *asked = data;
    double limits[CRITERIA] = {0};
    bool stable = true;
    asked->point = point;
    asked->suspect = 0;
    DGW_TRY(dgw_sweep_is_stable(asked->sweep, point, &stable, error));
    if (asked->sweep->all_directions) {
        DGW_TRY(turn_to_least_limit(asked, error));
    }
    for (int which = 0; which < CRITERIA; which++) {
        DGW_TRY(find_limit(asked, which, longest_wave, 1e-13, &limits[which], error));
    }
    double k = limits[asked->criterion];
    double points = dgw_model_points(&asked->sweep->model);
    DGW_TRY(follow(asked, k, error));
    if (k == 0) {
        DGW_TRY(dgw_table_warn(asked->sweep->table, error,
                               "even the longest waves miss the tolerance"));
    }
    const dgw_cell cells[] = {dgw_optional("gamma", point->integrator->gamma),
                              dgw_optional("r", point->ratio),
                              dgw_number("k_max", k),
                              dgw_number("points_per_wavelength", 2 * M_PI * points / k),
                              dgw_number("cells_per_wavelength", 2 * M_PI / k),
                              ERROR_CELLS(asked),
                              dgw_optional("k_all_modes", limits[ALL_MODES]),
                              dgw_optional("k_one_percent", limits[ONE_PERCENT]),
                              dgw_boolean("stable", stable),
                              dgw_optional("resolving_efficiency", limits[LELE] / (M_PI * points))};
    return add_row(asked, cells, DGW_COUNT(cells), error);
}

static dgw_status add_error_rows(const dgw_sweep_point *point, void *data, dgw_error *error)
{
    request *asked = data;
    const dgw_sweep *sweep = asked->sweep;
    size_t times = asked->times.count ? asked->times.count : 1;
    size_t rows = sweep->wavenumber_span.count * times;
    asked->point = point;
    asked->judged = asked->criterion;
    for (size_t row = 0; row < rows; row++) {
        double k = dgw_sweep_wavenumber(sweep, row / times);
        if (sweep->all_directions && row % times == 0) {
            asked->time = asked->times.count ? asked->times.max : NAN;
            DGW_TRY(turn_to_worst(asked, k, error));
        }
        asked->time = asked->times.count ? dgw_grid_at(&asked->times, row % times) : NAN;
        DGW_TRY(follow(asked, k, error));
        const dgw_cell cells[] = {dgw_number("K", k),
                                  dgw_optional("gamma", point->integrator->gamma),
                                  dgw_optional("r", point->ratio),
                                  dgw_number("points_per_wavelength",
                                             2 * M_PI * dgw_model_points(&sweep->model) / fabs(k)),
                                  ERROR_CELLS(asked),
                                  dgw_boolean("resolved", verdict_on(asked, 1, 1).excess <= 1),
                                  dgw_number("time", time_of(asked))};
        DGW_TRY(add_row(asked, cells, DGW_COUNT(cells), error));
        DGW_TRY(dgw_sweep_progress(sweep, (double)(row + 1) / (double)rows, error));
    }
    return DGW_OK;
}

static dgw_status read_request(request *asked, dgw_error *error)
{
    static const char *const criteria[] = {"physical", "all-modes", "one-percent", "lele", NULL};
    static const char *const needs[] = {"", "the \"nodes\" of the scheme",
                                        "the modes in exact time; use --method exact",
                                        "a wave that moves"};
    const dgw_sweep *sweep = asked->sweep;
    const dgw_options *options = sweep->options;
    DGW_TRY(dgw_options_exclusive(options, "distance", "steps", error));
    DGW_TRY(dgw_options_exclusive(options, "distance", "time", error));
    DGW_TRY(dgw_options_exclusive(options, "steps", "time", error));
    DGW_TRY(dgw_option_choice(options, "criterion", criteria, &asked->criterion, error));
    DGW_TRY(dgw_option_share(options, "tolerance", &asked->tolerance, error));
    DGW_TRY(dgw_option_positive(options, "distance", &asked->distance, error));
    DGW_TRY(dgw_option_integer(options, "steps", 1, 2000000000, &asked->steps, error));
    DGW_TRY(dgw_option_grid(options, "time", NULL, &asked->times, error));
    if (asked->steps && sweep->step_unit == DGW_UNIT_NONE) {
        return DGW_REFUSE(error, "--steps: exact takes none; give --distance, --time or --courant");
    }
    if (asked->times.count > 0 && asked->times.min < 0) {
        return DGW_REFUSE(error, "--time must not be negative");
    }
    if (asked->times.count > 1 && sweep->wavenumbers.count == 0) {
        return DGW_REFUSE(error, "--time: several values need --wavenumber");
    }
    asked->time = asked->times.count ? asked->times.max : NAN;
    dgw_mode_request modes = {.vectors = sweep->vectors};
    DGW_TRY(dgw_probe_init(sweep->space, &sweep->op->setting, sweep->kept, modes, &asked->probe,
                           error));
    return applies(asked, asked->criterion)
               ? DGW_OK
               : DGW_REFUSE(error, "--criterion %s needs %s", criteria[asked->criterion],
                            needs[asked->criterion]);
}

static dgw_status start(const request *asked, dgw_error *error)
{
    const dgw_sweep *sweep = asked->sweep;
    dgw_table *target = NULL;
    DGW_TRY(dgw_table_add_part(sweep->table, "target", &target, error));
    DGW_TRY(DGW_TABLE_ROW(
        target, error, dgw_number("tolerance", asked->tolerance),
        dgw_optional("distance", asked->steps || asked->times.count ? NAN : asked->distance)));
    const dgw_factor *factor = sweep->op->factor;
    double times = fmax(1, (double)asked->times.count);
    double waves = sweep->wavenumbers.count
                       ? (double)sweep->wavenumbers.count * (times + 600 * sweep->all_directions)
                       : 150 * (sweep->all_directions ? 30 : CRITERIA);
    double each = 2e-6 * sweep->op->size + pow(factor->size, 3) * (factor->has_identity ? 1e-8
                                                                   : factor->fields > 1 ? 1e-6
                                                                                        : 1e-7);
    double seconds = waves * each * (double)sweep->setting_span.count *
                     (double)sweep->gamma_span.count * (double)sweep->step_span.count;
    return dgw_announce_cost(
        sweep->table, (dgw_cost){"this search", seconds, 0, "give fewer settings, or --angle"},
        error);
}

static dgw_status fill(dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    (void)table;
    request asked = {.sweep = sweep, .tolerance = 0.01, .distance = 10};
    dgw_status status = read_request(&asked, error);
    if (status == DGW_OK && sweep->setting_index == 0) {
        status = start(&asked, error);
    }
    if (status == DGW_OK) {
        status = dgw_sweep_each_step(
            sweep, sweep->wavenumbers.count ? add_error_rows : add_limit_row, &asked, error);
    }
    free(asked.fate);
    dgw_probe_free(&asked.probe);
    dgw_grid_free(&asked.times);
    return status;
}

dgw_status dgw_resolve(const dgw_method *method, const dgw_options *options, dgw_table *table,
                       dgw_error *error)
{
    static const dgw_sweep_job job = {"resolve", NULL, fill, .names_instability = true};
    return dgw_sweep_run(&job, method, options, table, error);
}
