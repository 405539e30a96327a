/* The error after n steps is sum_l c_l nu_l theta_l, with c_l = d^n (exp(n rate_l) - 1) in a frame
 * that turns with the exact wave, whose amplitude falls by d in a step. */
#include "analysis/step/journey/fate.h"

#include "core/numbers/complex_parts.h"

#include <math.h>
#include <string.h>

enum { CENTRES, RADII, PRODUCT, SPARE };
enum { MOST_INTERVALS = 4000, DEEPEST = 128 };
static const double tightness = 1e-4;

static double complex *vector(const dgw_fate *fate, int which)
{
    return fate->work + (size_t)which * fate->count;
}

void dgw_fate_step(dgw_fate *fate, const dgw_integrator *integrator, double courant)
{
    fate->courant = courant;
    for (int l = 0; l < fate->count; l++) {
        fate->rate[l] = 0;
        if (l == 0 || fate->mode[l].amplitude != 0) {
            dgw_frequency f = dgw_frequency_of(integrator, &fate->mode[l], fate->exponent, courant,
                                               DGW_PHASE_CONTINUOUS);
            fate->rate[l] = dgw_complex(fmax(f.dissipation_error * courant, -1e3),
                                        -f.dispersion_error * courant);
        }
    }
}

/* The Kronecker product of the factors' matrices, times a vector. */
static const double complex *times(const dgw_fate *fate, int gram, const double complex *weights)
{
    size_t n = (size_t)fate->side;
    const double complex *in = weights;
    for (size_t f = 0, before = 1; f < (size_t)fate->factors; f++, before *= n) {
        const double complex *matrix = fate->gram[gram] + f * n * n;
        double complex *out = vector(fate, (fate->factors - f) % 2 ? PRODUCT : SPARE);
        for (size_t at = 0; at < (size_t)fate->count; at++) {
            size_t row = at / before % n;
            double complex sum = 0;
            for (size_t k = 0; k < n; k++) {
                sum += matrix[row + k * n] * in[at + k * before - row * before];
            }
            out[at] = sum;
        }
        in = out;
    }
    return in;
}

static double complex form(const dgw_fate *fate, int gram, const double complex *weights)
{
    const double complex *product = times(fate, gram, weights);
    double complex sum = 0;
    for (int l = 0; l < fate->count; l++) {
        sum += (gram == DGW_GRAM_PLAIN ? weights[l] : conj(weights[l])) * product[l];
    }
    return sum;
}

static double log_decay(const dgw_fate *fate, double steps)
{
    return creal(fate->exponent) * fate->courant * steps;
}

/* exp(scale) (exp(z) - 1) */
static double complex scaled_change(double scale, double complex z)
{
    double x = creal(z);
    double y = cimag(z);
    if (x > 1) {
        return exp(scale + x) * dgw_complex(cos(y), sin(y)) - exp(scale);
    }
    double half = sin(y / 2);
    return exp(scale) * dgw_complex(expm1(x) * cos(y) - 2 * half * half, exp(x) * sin(y));
}

static const double complex *changes(const dgw_fate *fate, double scale, double steps)
{
    double complex *c = vector(fate, CENTRES);
    for (int l = 0; l < fate->count; l++) {
        c[l] = scaled_change(scale, steps * fate->rate[l]);
    }
    return c;
}

dgw_wave_miss dgw_fate_of_principal(const dgw_fate *fate, double steps)
{
    return (dgw_wave_miss){0 - expm1(steps * creal(fate->rate[0])),
                           0 - steps * cimag(fate->rate[0])};
}

/* The sum is split as exp(n rate_0) (mu + rest), so that mode 0's errors keep their digits. */
dgw_wave_miss dgw_fate_of_all(const dgw_fate *fate, double steps)
{
    if (!fate->has_parts) {
        return (dgw_wave_miss){NAN, NAN};
    }
    int lead = 0;
    for (int l = 1; l < fate->count; l++) {
        bool outlasts =
            fate->mode[l].amplitude != 0 && steps * creal(fate->rate[l] - fate->rate[lead]) > 200;
        lead = outlasts ? l : lead;
    }
    double complex *c = vector(fate, CENTRES);
    for (int l = 0; l < fate->count; l++) {
        c[l] = fate->mode[l].amplitude == 0
                   ? 0
                   : scaled_change(0, steps * (fate->rate[l] - fate->rate[lead]));
    }
    double rest2 = creal(form(fate, DGW_GRAM_INNER, c));
    double complex overlap = 0;
    for (int l = 0; l < fate->count; l++) {
        overlap += vector(fate, PRODUCT)[l];
    }
    double log_norm =
        steps * creal(fate->rate[lead]) + log1p(fmax(-1, 2 * creal(overlap) + rest2)) / 2;
    return (dgw_wave_miss){0 - expm1(log_norm),
                           0 - steps * cimag(fate->rate[lead]) - carg(1 + overlap)};
}

/* The errors within the scheme's space and outside it are orthogonal. */
static double norm2_with(const dgw_fate *fate, const double complex *c, double decay,
                         bool worst_phase)
{
    double held = 1 - fate->lost.norm2;
    double norm2 =
        held * fabs(creal(form(fate, DGW_GRAM_INNER, c))) + decay * decay * fate->lost.norm2;
    if (worst_phase && fate->is_standing) {
        norm2 += cabs(held * form(fate, DGW_GRAM_PLAIN, c) + decay * decay * fate->lost.square);
    }
    return isnan(norm2) ? INFINITY : norm2; /* an unstable mode overflowed */
}

static double error_at(const dgw_fate *fate, double steps, bool worst_phase)
{
    double scale = log_decay(fate, steps);
    return sqrt(norm2_with(fate, changes(fate, scale, steps), exp(scale), worst_phase));
}

double dgw_fate_error(const dgw_fate *fate, double steps)
{
    return fate->has_parts ? error_at(fate, steps, false) : NAN;
}

/* Over the steps from `first` to `last`, c_l stays in the smaller of two discs: around its value in
 * the middle, if it moves slowly, or around -d^n. */
static void enclose(const dgw_fate *fate, double first, double last)
{
    double middle = floor((first + last) / 2);
    double reach = last - middle;
    double scale = log_decay(fate, middle);
    double fall = -log_decay(fate, reach);
    double complex *centre = vector(fate, CENTRES);
    for (int l = 0; l < fate->count; l++) {
        double complex rate =
            dgw_complex(creal(fate->rate[l]), remainder(cimag(fate->rate[l]), 2 * M_PI));
        double log_lambda = creal(rate) + log_decay(fate, 1);
        double largest = exp(log_lambda * (log_lambda > 0 ? last : first));
        centre[l] = scaled_change(scale, middle * fate->rate[l]);
        double slow = fall < 0.5
                          ? (fall * cabs(centre[l]) + reach * cabs(rate) * largest) / (1 - fall)
                          : INFINITY;
        double fast = largest + exp(log_decay(fate, first)) - exp(log_decay(fate, last));
        centre[l] = slow < fast ? centre[l] : -exp(scale);
        vector(fate, RADII)[l] = fmin(slow, fast);
    }
}

static double bound_between(const dgw_fate *fate, double first, double last)
{
    enclose(fate, first, last);
    const double complex *radius = vector(fate, RADII);
    double held = 1 - fate->lost.norm2;
    double spread2 = held * creal(form(fate, DGW_GRAM_SIZES, radius));
    double decay = exp(log_decay(fate, first));
    double centre2 = norm2_with(fate, vector(fate, CENTRES), decay, true);
    if (fate->is_standing) {
        double drift = (decay - exp(log_decay(fate, last))) * sqrt(fate->lost.norm2);
        return sqrt(centre2) + M_SQRT2 * (sqrt(spread2) + drift);
    }
    double cross = 0;
    for (int l = 0; l < fate->count; l++) {
        cross += creal(radius[l]) * cabs(vector(fate, PRODUCT)[l]);
    }
    return sqrt(centre2 + 2 * held * cross + spread2);
}

/* Branch and bound over the steps, latest first. */
double dgw_fate_worst_error(const dgw_fate *fate, double steps, double low, double high)
{
    if (!fate->has_parts) {
        return NAN;
    }
    double found = fmax(error_at(fate, steps, true), error_at(fate, 0, true));
    double unsettled = 0;
    double stack[DEEPEST][2] = {{1, steps - 1}};
    for (int depth = steps >= 2, visits = 0; depth > 0 && found <= high; visits++) {
        double first = stack[--depth][0];
        double last = stack[depth][1];
        double middle = floor((first + last) / 2);
        double bound = first == last ? INFINITY : bound_between(fate, first, last);
        if (bound <= low) {
            continue;
        }
        if (bound <= found * (1 + tightness) && (bound <= high || visits > MOST_INTERVALS)) {
            unsettled = fmax(unsettled, bound);
            continue;
        }
        if (first < last &&
            (visits > MOST_INTERVALS || depth + 2 > DEEPEST || middle + 1 == middle)) {
            unsettled = isnan(bound) ? INFINITY : fmax(unsettled, bound);
            continue;
        }
        found = fmax(found, error_at(fate, middle, true));
        if (first < middle) {
            memcpy(stack[depth++], (double[]){first, middle - 1}, sizeof *stack);
        }
        if (middle < last) {
            memcpy(stack[depth++], (double[]){middle + 1, last}, sizeof *stack);
        }
    }
    return fmax(found, unsettled);
}
