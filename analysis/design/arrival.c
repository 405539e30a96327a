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
    dgw_spectrum *spectrum;
} mesh;

struct dgw_meshes {
    dgw_stencil stencil;
    dgw_sampled_spectrum *samples;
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
    dgw_stencil_dg(degree, flux, &made->stencil);
    double cells = 2;
    for (int i = 0; i < RUNGS; i++) {
        made->rung[i] = (mesh){cells, unresolved_share(degree, 2 * M_PI / cells), NULL};
        cells += fmax(1, floor(cells / 20));
    }
    dgw_status status = dgw_sampled_spectrum_new(&made->stencil, &made->samples, error);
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
        free(meshes->rung[i].spectrum);
    }
    free(meshes->samples);
    free(meshes);
}

static dgw_status need_spectrum(const dgw_meshes *meshes, mesh *m, dgw_error *error)
{
    if (m->spectrum) {
        return DGW_OK;
    }
    m->spectrum = malloc(sizeof *m->spectrum);
    return m->spectrum ? dgw_spectrum_at(&meshes->stencil, 2 * M_PI / m->cells, DGW_NORM_L2,
                                         m->spectrum, error)
                       : DGW_OUT_OF_MEMORY(error);
}

typedef struct {
    const dgw_meshes *meshes;
    const dgw_factored_r *r;
    const dgw_journey *journey;
} trip;

/* r for the whole journey in one step. */
static double longest_ratio(const trip *t, const mesh *m)
{
    return t->journey->distance * m->cells * (2 * t->meshes->stencil.size - 1);
}

/* The error within the DG space and the one outside it are orthogonal. */
static dgw_arrival travel(const trip *t, const mesh *m, double steps)
{
    double time = t->journey->distance * m->cells;
    double courant = time / steps;
    dgw_wave_error wave =
        dgw_wave_error_of(&t->meshes->stencil, m->spectrum, t->r, courant, time - courant / 2);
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
    double least_courant = journey->least_ratio / (2 * meshes->stencil.size - 1);
    if (!a_stable) {
        if (least_courant > 0 &&
            dgw_largest_growth(meshes->samples, r, least_courant) > DGW_DEFAULT_GROWTH) {
            return DGW_OK;
        }
        DGW_TRY(dgw_step_limit_of(meshes->samples, r, DGW_DEFAULT_GROWTH, &limit, error));
    }
    trip t = {meshes, r, journey};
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
    return DGW_OK;
}
