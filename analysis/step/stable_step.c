/* Walks up in C until a sampled mode grows, then refines C by bisection and K by golden section.
 * Walking matters: stability can return at a larger C, and bisection alone would find either end.
 */
#include "analysis/step/stable_step.h"

#include <math.h>
#include <stdlib.h>

/* Long waves, which decide weak instabilities, are sampled evenly in log K. */
enum { LONG_WAVES = 100, SHORT_WAVES = 156, SAMPLES = 1 + LONG_WAVES + SHORT_WAVES };
static const double longest_wave = 1e-5;
static const double long_wave_end = 0.2;

struct dgw_sampled_spectrum {
    const dgw_stencil *stencil;
    double wavenumber[SAMPLES];
    double complex eigenvalue[SAMPLES][DGW_MAX_MODES];
};

typedef struct {
    const dgw_stencil *stencil;
    const dgw_factored_r *r;
    double growth;
    double stable; /* a bracket of C */
    double unstable;
} search;

static dgw_status eigenvalues_at(const dgw_stencil *stencil, double wavenumber,
                                 double complex *eigenvalues, dgw_error *error)
{
    dgw_spectrum spectrum;
    DGW_TRY(dgw_spectrum_at(stencil, wavenumber, DGW_NORM_EUCLIDEAN, &spectrum, error));
    for (int l = 0; l < stencil->size; l++) {
        eigenvalues[l] = spectrum.mode[l].eigenvalue;
    }
    return DGW_OK;
}

static double sample_wavenumber(int i)
{
    if (i > LONG_WAVES) {
        return M_PI - (M_PI - long_wave_end) * (SAMPLES - 1 - i) / SHORT_WAVES;
    }
    double share = (i - 1.0) / (LONG_WAVES - 1);
    return i == 0 ? 0 : longest_wave * pow(long_wave_end / longest_wave, share);
}

dgw_status dgw_sampled_spectrum_new(const dgw_stencil *stencil, dgw_sampled_spectrum **samples,
                                    dgw_error *error)
{
    dgw_sampled_spectrum *made = calloc(1, sizeof *made);
    if (!made) {
        return DGW_OUT_OF_MEMORY(error);
    }
    made->stencil = stencil;
    for (int i = 0; i < SAMPLES; i++) {
        made->wavenumber[i] = sample_wavenumber(i);
        dgw_status status =
            eigenvalues_at(stencil, made->wavenumber[i], made->eigenvalue[i], error);
        if (status != DGW_OK) {
            free(made);
            return status;
        }
    }
    *samples = made;
    return DGW_OK;
}

static double growth_of(const dgw_factored_r *r, int count, const double complex *eigenvalues,
                        double courant)
{
    double largest = -INFINITY;
    for (int l = 0; l < count; l++) {
        largest = fmax(largest, dgw_log_modulus(r, courant * eigenvalues[l]));
    }
    return largest;
}

double dgw_largest_growth(const dgw_sampled_spectrum *samples, const dgw_factored_r *r,
                          double courant)
{
    double largest = -INFINITY;
    for (int i = 0; i < SAMPLES; i++) {
        largest =
            fmax(largest, growth_of(r, samples->stencil->size, samples->eigenvalue[i], courant));
    }
    return largest;
}

/* The last stable C of one wavenumber within the bracket; infinite if it stays stable. */
static double last_stable(const search *s, const double complex *eigenvalues)
{
    double low = s->stable;
    double high = s->unstable;
    if (growth_of(s->r, s->stencil->size, eigenvalues, high) <= s->growth) {
        return INFINITY;
    }
    for (int i = 0; i < 52; i++) {
        double middle = (low + high) / 2;
        *(growth_of(s->r, s->stencil->size, eigenvalues, middle) > s->growth ? &high : &low) =
            middle;
    }
    return low;
}

/* Golden section that keeps the best point inside, so infinite values cannot mislead it. */
static dgw_status refine_wavenumber(const search *s, double low, double high, dgw_step_limit *best,
                                    dgw_error *error)
{
    for (int i = 0; i < 30; i++) {
        double far = best->wavenumber - low > high - best->wavenumber ? low : high;
        double k = best->wavenumber + 0.381966 * (far - best->wavenumber);
        double complex eigenvalues[DGW_MAX_MODES];
        DGW_TRY(eigenvalues_at(s->stencil, k, eigenvalues, error));
        double courant = last_stable(s, eigenvalues);
        bool left = k < best->wavenumber;
        if (courant < best->courant * (1 - 1e-13)) {
            *(left ? &high : &low) = best->wavenumber;
            best->wavenumber = k;
            best->courant = courant;
        } else {
            *(left ? &low : &high) = k;
        }
    }
    return DGW_OK;
}

/* Where many wavenumbers start to grow at the same step, names the one that grows fastest. */
static void break_tie(const dgw_sampled_spectrum *samples, const search *s, const double *courant,
                      dgw_step_limit *limit)
{
    double fastest = 0;
    for (int i = 0; i < SAMPLES; i++) {
        if (courant[i] <= limit->courant * (1 + 1e-13)) {
            double growth =
                growth_of(s->r, s->stencil->size, samples->eigenvalue[i], 1.001 * limit->courant);
            limit->wavenumber = growth > fastest ? samples->wavenumber[i] : limit->wavenumber;
            fastest = fmax(fastest, growth);
        }
    }
}

static dgw_status refine(const dgw_sampled_spectrum *samples, const search *s,
                         dgw_step_limit *limit, dgw_error *error)
{
    double courant[SAMPLES];
    double least = INFINITY;
    for (int i = 0; i < SAMPLES; i++) {
        least = fmin(least, courant[i] = last_stable(s, samples->eigenvalue[i]));
    }
    for (int i = 0; i < SAMPLES; i++) {
        int before = i > 0 ? i - 1 : i;
        int after = i + 1 < SAMPLES ? i + 1 : i;
        bool dip = (i == 0 || courant[i] < courant[before]) && courant[i] <= courant[after];
        bool noise = courant[i] > least && courant[before] - courant[i] < 1e-12 * least;
        if (dip && !noise && courant[i] < 1.01 * least) {
            dgw_step_limit local = {courant[i], samples->wavenumber[i], limit->weak};
            DGW_TRY(refine_wavenumber(s, samples->wavenumber[before], samples->wavenumber[after],
                                      &local, error));
            *limit = local.courant < limit->courant ? local : *limit;
        }
    }
    break_tie(samples, s, courant, limit);
    return DGW_OK;
}

/* On the imaginary axis |R|^2 - 1 starts with -E_k y^2k. If that is growth, and of lower order
 * than the damping in space, it wins for long enough waves whatever the step. */
static bool grows_at_every_step(const dgw_stencil *stencil, const dgw_factored_r *r)
{
    for (int k = 0; k < r->e_count; k++) {
        if (r->e[k] != 0) {
            return r->e[k] < 0 && (stencil->damping_order == 0 || 2 * k < stencil->damping_order);
        }
    }
    return false;
}

dgw_status dgw_step_limit_of(const dgw_sampled_spectrum *samples, const dgw_factored_r *r,
                             double growth, dgw_step_limit *limit, dgw_error *error)
{
    const dgw_stencil *stencil = samples->stencil;
    *limit = (dgw_step_limit){INFINITY, NAN, grows_at_every_step(stencil, r)};
    if (limit->weak && growth == 0) {
        limit->courant = limit->wavenumber = 0;
        return DGW_OK;
    }
    /* Fine steps while the spectrum is about as large as the features of a stability region. */
    search s = {stencil, r, growth, 0, 1e-10 / stencil->scale};
    while (dgw_largest_growth(samples, r, s.unstable) <= growth) {
        double size = s.unstable * stencil->scale;
        if (size > 1e12) {
            return DGW_OK;
        }
        s.stable = s.unstable * 0.9;
        s.unstable *= size < 0.05 || size > 1e4 ? 3 : 1.05;
    }
    return refine(samples, &s, limit, error);
}
