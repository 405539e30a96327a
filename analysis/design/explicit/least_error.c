/* The barrier method on the objective of `optimize`, with each |r| rounded to sqrt(r^2 + gap^2).
 * At every gap the errors are taken afresh from the analysis, with their true digits and branches,
 * and are continued from there by the logarithm of the change in R. */
#include "analysis/design/explicit/least_error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TERMS = 1000000 };

static const double least_energy = 1e-13;
static const double margin = 1e-6;    /* in |R|^2, so that the step survives rounding */
static const double precision = 1e-3; /* of the objective */

/* One mode of one wave at one step. */
typedef struct {
    dgw_mode mode;
    double complex exponent;
    double courant;
    double weight;
    bool ends_wave;
    dgw_response response;
    double complex value; /* of R at the anchor */
    double dissipation;   /* and the two errors there */
    double dispersion;
} term;

typedef struct {
    const dgw_objective *objective;
    int unknowns;
    term *terms; /* NULL while they are counted */
    size_t count;
    double anchor[DGW_BARRIER_UNKNOWNS];
    double rounding;
} fit;

static void list_wave(fit *f, const dgw_polynomial *p, const dgw_waves *waves, int lane,
                      double courant)
{
    const dgw_objective *objective = f->objective;
    double points = (double)(objective->sweep->wavenumbers.count * objective->step_count);
    double complex exponent = dgw_complex(0 - waves->decay[lane], 0 - waves->frequency[lane]);
    for (int l = 0; l < waves->modes; l++) {
        double weight = waves->mode[l].weight[lane];
        if (l > 0 && weight < least_energy) {
            continue;
        }
        if (f->terms) {
            double complex e = dgw_complex(waves->mode[l].re[lane], waves->mode[l].im[lane]);
            double complex miss = dgw_complex(waves->gain[lane], waves->lag[lane]);
            f->terms[f->count] = (term){{e, .error = l == 0 ? miss : e - exponent},
                                        exponent,
                                        courant,
                                        weight / points,
                                        .response = dgw_polynomial_at(p, e * courant / p->courant)};
        }
        f->count++;
    }
    if (f->terms) {
        f->terms[f->count - 1].ends_wave = true;
    }
}

static void list_terms(fit *f, const dgw_polynomial *p)
{
    f->count = 0;
    for (size_t step = 0; step < f->objective->step_count; step++) {
        for (dgw_waves *const *waves = f->objective->waves; *waves; waves++) {
            for (int lane = 0; lane < (*waves)->count; lane++) {
                list_wave(f, p, *waves, lane, dgw_objective_courant(f->objective, step));
            }
        }
    }
}

static dgw_status set_anchor(fit *f, dgw_polynomial p, const double *y, dgw_error *error)
{
    memcpy(f->anchor, y, sizeof f->anchor);
    for (int k = 0; k < f->unknowns; k++) {
        p.x[k] += y[k];
    }
    dgw_factored_r *r = NULL;
    DGW_TRY(dgw_polynomial_factor(&p, &r, error));
    dgw_integrator integrator = dgw_integrator_of_r(r);
    for (term *t = f->terms; t < f->terms + f->count; t++) {
        dgw_frequency at = dgw_frequency_of(&integrator, &t->mode, t->exponent, t->courant,
                                            f->objective->sweep->phase);
        t->value = dgw_lambda_of(&at);
        t->dissipation = at.dissipation_error;
        t->dispersion = at.dispersion_error;
    }
    free(r);
    return DGW_OK;
}

/* `slope` is that of r, whose own curvature is left to the caller. */
static double add_modulus(const fit *f, double r, const double *slope, double weight,
                          dgw_slopes *slopes)
{
    double size = sqrt(r * r + f->rounding * f->rounding);
    if (slopes && size > 0) {
        double flatness = f->rounding / size;
        dgw_slopes_add(slopes, f->unknowns, slope, weight * r / size,
                       weight * flatness * flatness / size);
    }
    return weight * size;
}

static double wave_error(const void *data, int count, const double *y, double weight,
                         dgw_slopes *slopes)
{
    const fit *f = data;
    const double *shares = f->objective->weight;
    double sum = 0;
    double wave_weight = 0;
    double dissipation = 0;
    double dissipation_slope[DGW_FREE_TERMS] = {0};
    for (const term *t = f->terms; t < f->terms + f->count; t++) {
        double complex change = 0;
        for (int k = 0; k < count; k++) {
            change += (y[k] - f->anchor[k]) * t->response.phi[k];
        }
        double complex ratio = change * conj(t->value) / dgw_abs2(t->value);
        wave_weight += t->weight;
        dissipation += t->weight * (t->dissipation +
                                    log1p(2 * creal(ratio) + dgw_abs2(ratio)) / (2 * t->courant));
        double dispersion_slope[DGW_FREE_TERMS] = {0};
        if (slopes) {
            double own_slope[DGW_FREE_TERMS];
            double complex per =
                conj(t->value + change) / (dgw_abs2(t->value + change) * t->courant);
            for (int k = 0; k < count; k++) {
                own_slope[k] = creal(per * t->response.phi[k]);
                dissipation_slope[k] += t->weight * own_slope[k];
                dispersion_slope[k] = -cimag(per * t->response.phi[k]);
            }
            /* A bound on the curvature of log R keeps the step short near its zeros. */
            double bend = weight * (shares[0] + shares[1]) * t->weight * t->courant;
            dgw_slopes_add(slopes, count, own_slope, 0, bend);
            dgw_slopes_add(slopes, count, dispersion_slope, 0, bend);
        }
        sum += add_modulus(f, t->dispersion - carg(1 + ratio) / t->courant, dispersion_slope,
                           weight * shares[1] * t->weight, slopes);
        if (t->ends_wave) {
            for (int k = 0; k < count; k++) {
                dissipation_slope[k] /= wave_weight;
            }
            sum += add_modulus(f, dissipation / wave_weight, dissipation_slope,
                               weight * shares[0] * wave_weight, slopes);
            wave_weight = dissipation = 0;
            memset(dissipation_slope, 0, sizeof dissipation_slope);
        }
    }
    return sum;
}

/* The first gap is `share` of the objective; a small one keeps the path near its start. */
static dgw_status follow_path(fit *f, const dgw_exchange *x, double share, double *y, double *value,
                              dgw_error *error)
{
    dgw_barrier barrier = {x->bounds, x->bound_count, f->unknowns, true, wave_error, f};
    double shares = f->objective->weight[0] + f->objective->weight[1];
    for (double gap = INFINITY;;) {
        DGW_TRY(set_anchor(f, x->polynomial, y, error));
        f->rounding = 0;
        *value = wave_error(f, f->unknowns, y, 1, NULL);
        if (!isfinite(*value) || gap <= precision * *value || gap < 1e-20 * shares || *value == 0) {
            return DGW_OK;
        }
        gap = fmin(gap / 5, share * *value);
        f->rounding = gap / shares;
        dgw_barrier_centre(&barrier, gap, y);
    }
}

/* Moves y by |reach| of the way to the stable polynomial whose first free term is greatest, or if
 * that is negative, least. That term leads the error of long waves. */
static void move_start(const dgw_exchange *x, double reach, double *y)
{
    const dgw_polynomial *p = &x->polynomial;
    int count = dgw_free_terms(p);
    dgw_response near_zero = dgw_polynomial_at(p, 1e-6 * p->radius);
    double length = 0;
    for (int k = 0; k < count; k++) {
        length = hypot(length, creal(near_zero.phi[k]));
    }
    double direction[DGW_BARRIER_UNKNOWNS] = {0};
    for (int k = 0; k < count; k++) {
        direction[k] = creal(near_zero.phi[k]) / copysign(length, -reach);
    }
    dgw_barrier barrier = {x->bounds, x->bound_count, count, true, dgw_linear_goal, direction};
    double end[DGW_BARRIER_UNKNOWNS];
    memcpy(end, y, sizeof end);
    for (int power = 0; power < 4; power++) {
        dgw_barrier_centre(&barrier, pow(0.1, power), end);
    }
    for (int k = 0; k < count; k++) {
        y[k] += fabs(reach) * (end[k] - y[k]);
    }
}

/* Moves y towards the last round's polynomial, as far as the new points let it. */
static void move_to_last(const dgw_exchange *x, const dgw_polynomial *last, double *y)
{
    dgw_polynomial same = x->polynomial;
    int count = dgw_free_terms(&same);
    dgw_polynomial_approach(&same, &x->points, last);
    double start[DGW_BARRIER_UNKNOWNS];
    memcpy(start, y, sizeof start);
    dgw_barrier barrier = {x->bounds, x->bound_count, count, true, dgw_linear_goal, start};
    for (int power = -16; power <= 0; power++) {
        for (int k = 0; k < count; k++) {
            double end = same.x[k] - x->polynomial.x[k];
            y[k] = end + ldexp(start[k] - end, power);
        }
        if (dgw_barrier_is_inside(&barrier, y)) {
            return;
        }
    }
}

static dgw_status try_starts(fit *f, dgw_exchange *x, dgw_error_goal *goal, const double *centre,
                             dgw_error *error)
{
    static const double reaches[] = {0, 0.9, -0.9, 0.4, -0.4};
    double least = INFINITY;
    double best[DGW_BARRIER_UNKNOWNS] = {0};
    int end = goal->explores ? (int)DGW_COUNT(reaches) : 0;
    for (int start = goal->last.stages > 0 ? -1 : 0; start < end; start++) {
        double y[DGW_BARRIER_UNKNOWNS];
        double value = INFINITY;
        memcpy(y, centre, sizeof y);
        if (start < 0) {
            move_to_last(x, &goal->last, y);
        } else if (start > 0) {
            move_start(x, reaches[start], y);
        }
        DGW_TRY(follow_path(f, x, start == 0 ? 1 : 0.1, y, &value, error));
        if (value < least * (1 - precision)) {
            least = value;
            memcpy(best, y, sizeof best);
        }
    }
    for (int k = 0; k < f->unknowns; k++) {
        x->polynomial.x[k] += best[k];
    }
    goal->explores = false;
    goal->value = least;
    goal->last = x->polynomial;
    return isfinite(least) ? DGW_OK : DGW_FAIL(error, "the wave error of the design is not finite");
}

dgw_status dgw_choose_least_error(dgw_exchange *x, void *data, dgw_error *error)
{
    dgw_error_goal *goal = data;
    fit f = {goal->objective, dgw_free_terms(&x->polynomial), .terms = NULL};
    double y[DGW_BARRIER_UNKNOWNS] = {0};
    if (!dgw_exchange_enter(x, goal->courant, true, y)) {
        return DGW_FAIL(error, "the search found no stable polynomial; try a shorter step");
    }
    y[f.unknowns] = fmax(y[f.unknowns] / 2, -margin);
    list_terms(&f, &x->polynomial);
    if (f.count > MOST_TERMS) {
        return DGW_REFUSE(error, "--wavenumber and --ratio: the limit here is %d modes in all",
                          MOST_TERMS);
    }
    f.terms = malloc((f.count + 1) * sizeof *f.terms);
    if (!f.terms) {
        return DGW_OUT_OF_MEMORY(error);
    }
    list_terms(&f, &x->polynomial);
    dgw_status status = try_starts(&f, x, goal, y, error);
    free(f.terms);
    return status;
}
