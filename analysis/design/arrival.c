#include "analysis/design/arrival.h"

#include "analysis/step/wave_error.h"

#include <math.h>
#include <stdlib.h>

/* Every whole number of cells from 2 to 40, then steps of 5%, to about 10^7. */
enum { RUNGS = 296 };
static const double most_steps = 1e15;

typedef struct {
    double cells;
    double unresolved; /* the share of the wave's L2 norm that the projection loses */
    dgw_step *step;
    const dgw_spectrum *spectrum;
} mesh;

struct dgw_meshes {
    dgw_model model;
    dgw_discretisation *space;
    dgw_wave_survey *survey;
    mesh rung[RUNGS];
};

/* j_l(x) from its power series, which does not cancel for x <= pi / 2. */
static double spherical_bessel(int l, double x)
{
    double term = 1;
    for (int k = 1; k <= l; k++) {
        term *= x / (2 * k + 1);
    }
    double sum = 0;
    for (int k = 1; k < 16; k++) {
        sum += term;
        term *= -x * x / (2 * k * (2 * l + 2 * k + 1));
    }
    return sum;
}

static double unresolved_share(int degree, double wavenumber)
{
    double sum = 0;
    for (int l = degree + 1; l <= degree + 12; l++) {
        sum += (2 * l + 1) * pow(spherical_bessel(l, wavenumber / 2), 2);
    }
    return sqrt(sum);
}

dgw_status dgw_meshes_new(int degree, double flux, dgw_meshes **meshes, dgw_error *error)
{
    dgw_meshes *made = calloc(1, sizeof *made);
    if (!made) {
        return DGW_OUT_OF_MEMORY(error);
    }
    made->model = dgw_model_of_dg(degree, flux);
    double cells = 2;
    for (int i = 0; i < RUNGS; i++) {
        made->rung[i] = (mesh){cells, unresolved_share(degree, 2 * M_PI / cells), NULL, NULL};
        cells += fmax(1, floor(cells / 20));
    }
    dgw_status status = dgw_discretisation_new(&made->model, &made->space, error);
    dgw_sampling sampling = {made->space, dgw_model_setting(&made->model, 0),
                             .vectors = dgw_vector_set_best()};
    if (status == DGW_OK) {
        status = dgw_survey_new(&sampling, 1, &made->survey, error);
    }
    if (status != DGW_OK) {
        dgw_meshes_free(made);
        return status;
    }
    *meshes = made;
    return DGW_OK;
}

void dgw_meshes_free(dgw_meshes *meshes)
{
    if (!meshes) {
        return;
    }
    for (int i = 0; i < RUNGS; i++) {
        dgw_step_free(meshes->rung[i].step);
    }
    dgw_survey_free(meshes->survey);
    dgw_discretisation_free(meshes->space);
    free(meshes);
}

static dgw_status need_spectrum(const dgw_meshes *meshes, mesh *m, dgw_error *error)
{
    if (m->spectrum) {
        return DGW_OK;
    }
    dgw_step_request request = {.modes = {DGW_NORM_L2, dgw_vector_set_best(), .batch = 1}};
    DGW_TRY(dgw_step_new(meshes->survey->op, NULL, request, &m->step, error));
    return dgw_step_spectra(m->step, NULL, 1, &(double){2 * M_PI / m->cells}, NULL, &m->spectrum,
                            error);
}

typedef struct {
    const dgw_meshes *meshes;
    const dgw_integrator *integrator;
    const dgw_journey *journey;
    dgw_status *status;
    dgw_error *error;
} trip;

/* r for the whole journey in one step. */
static double longest_ratio(const trip *t, const mesh *m)
{
    return t->journey->distance * m->cells * (2 * t->meshes->model.degree + 1);
}

/* The error within the DG space and the one outside it are orthogonal. */
static dgw_arrival travel(const trip *t, const mesh *m, double steps)
{
    double time = t->journey->distance * m->cells;
    double courant = time / steps;
    dgw_wave_error wave = {0};
    if (*t->status == DGW_OK) {
        *t->status = dgw_wave_error_of(m->step, m->spectrum, t->integrator, courant,
                                       time - courant / 2, &wave, t->error);
    }
    double resolved = sqrt(1 - m->unresolved * m->unresolved);
    return (dgw_arrival){m->cells, steps, longest_ratio(t, m) / steps,
                         hypot(resolved * wave.total, m->unresolved)};
}

/* Bisects between a number of steps that is too small and one that is enough. */
static dgw_arrival fewest_steps(const trip *t, const mesh *m, double too_few, dgw_arrival enough)
{
    while (enough.steps - too_few > 1 && enough.steps > too_few * 1.002) {
        double middle = floor(sqrt((too_few + 1) * enough.steps));
        dgw_arrival trial = travel(t, m, fmin(middle, enough.steps - 1));
        if (trial.error <= t->journey->tolerance) {
            enough = trial;
        } else {
            too_few = trial.steps;
        }
    }
    return enough;
}

dgw_status dgw_cheapest_arrival(dgw_meshes *meshes, const dgw_factored_r *r, bool a_stable,
                                const dgw_journey *journey, dgw_arrival *arrival, dgw_error *error)
{
    *arrival = (dgw_arrival){0};
    dgw_step_limit limit = {.courant = INFINITY};
    double least_courant = journey->least_ratio / (2 * meshes->model.degree + 1);
    dgw_integrator integrator = dgw_integrator_of_r(r);
    if (!a_stable) {
        bool stable = true;
        DGW_TRY(dgw_survey_is_stable(meshes->survey, &integrator, least_courant, DGW_DEFAULT_GROWTH,
                                     &stable, error));
        if (!stable) {
            return DGW_OK;
        }
        DGW_TRY(dgw_step_limit_of(meshes->survey, &integrator, DGW_DEFAULT_GROWTH, &limit, error));
    }
    dgw_status status = DGW_OK;
    trip t = {meshes, &integrator, journey, &status, error};
    double cheapest = INFINITY;
    for (mesh *m = meshes->rung; m < meshes->rung + RUNGS; m++) {
        double time = journey->distance * m->cells;
        /* Two steps to a period at least: with fewer, a wave can arrive by aliasing. */
        double fewest = ceil(fmax(time / limit.courant, 2 * journey->distance));
        double allowed = fmin(longest_ratio(&t, m) / journey->least_ratio, most_steps);
        double most = floor(fmin(allowed, cheapest / m->cells));
        if (most < fewest || m->unresolved > journey->tolerance) {
            continue;
        }
        DGW_TRY(need_spectrum(meshes, m, error));
        dgw_arrival finest = travel(&t, m, most);
        if (finest.error <= journey->tolerance) {
            *arrival = fewest_steps(&t, m, fewest - 1, finest);
            cheapest = arrival->cells * arrival->steps;
        }
    }
    return status;
}
