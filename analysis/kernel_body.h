/* The vector kernel, compiled once for each instruction set. The including file defines KERNEL
 * (the function's name), the type `vector`, and vector_log, vector_atan2, vector_sqrt, vector_max
 * and any_set. It follows log_amplification.c, but multiplies the factors of R first, so that a
 * mode costs one log and one atan2. A lane's result never depends on its neighbours. */
#include "analysis/kernel.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { WIDTH = sizeof(vector) / sizeof(double), GROUPS = DGW_LANES / WIDTH };

typedef int64_t mask __attribute__((vector_size(sizeof(vector))));
typedef uint64_t bits __attribute__((vector_size(sizeof(vector))));

static inline vector load(const double *values, int group)
{
    vector v;
    memcpy(&v, values + (size_t)group * WIDTH, sizeof v);
    return v;
}

static inline void store(double *values, int group, vector v)
{
    memcpy(values + (size_t)group * WIDTH, &v, sizeof v);
}

static inline vector all(double value)
{
    return value - (vector){0};
}

static inline vector choose(mask condition, vector yes, vector no)
{
    return (vector)((condition & (mask)yes) | (~condition & (mask)no));
}

static inline vector magnitude(vector v)
{
    return (vector)((mask)v & INT64_MAX);
}

/* Adding this rounds a small double to an integer, which then sits in the low bits. */
#define ROUNDER 0x1.8p52

/* A running product, and how often its phase has passed the negative real axis. */
typedef struct {
    vector re;
    vector im;
    bits turns; /* the bits of ROUNDER + the count */
} product;

/* 1 - z root, or its conjugate when side is -1. */
static inline product factor(vector x, vector y, double complex root, double side)
{
    product f = {1 - x * creal(root), y * (-side * creal(root)), (bits)all(ROUNDER)};
    if (cimag(root) != 0) {
        f.re += y * cimag(root);
        f.im -= x * (side * cimag(root));
    }
    return f;
}

/* The phase wraps when two factors on one side of the real axis give a product on the other:
 * the count changes by the new sign bit less the majority of the three. */
static inline product times(product w, product f)
{
    vector im = w.re * f.im + w.im * f.re;
    bits majority = ((bits)w.im & (bits)f.im) | ((bits)im & ((bits)w.im | (bits)f.im));
    return (product){w.re * f.re - w.im * f.im, im, w.turns + ((bits)im >> 63) - (majority >> 63)};
}

/* w = P(z) conj(Q(z)), which has the phase of R, and |R|^2. */
static inline product multiply_out(const dgw_factored_r *r, vector x, vector y, vector *modulus2)
{
    bool has_poles = r->alpha_count > 0;
    product w = has_poles ? factor(x, y, r->alpha[0], -1) : factor(x, y, r->sigma[0], 1);
    for (int k = 1; k < r->alpha_count; k++) {
        w = times(w, factor(x, y, r->alpha[k], -1));
    }
    vector q2 = w.re * w.re + w.im * w.im;
    for (int k = !has_poles; k < r->sigma_count; k++) {
        w = times(w, factor(x, y, r->sigma[k], 1));
    }
    *modulus2 = w.re * w.re + w.im * w.im;
    if (has_poles) {
        *modulus2 /= q2 * q2;
    }
    return w;
}

static inline vector rise_off_axis(const double complex *roots, int count, vector x, vector y,
                                   vector *on_axis)
{
    vector rise = {0};
    *on_axis = all(1);
    for (int k = 0; k < count; k++) {
        double re = creal(roots[k]);
        double im = cimag(roots[k]);
        vector base = (1 + y * im) * (1 + y * im) + (y * re) * (y * re);
        vector step = x * (x * (re * re + im * im) - 2 * re);
        rise = rise * (base + step) + *on_axis * step;
        *on_axis *= base;
    }
    return rise;
}

static inline void refine_near_unit(const dgw_factored_r *r, vector x, vector y, mask near,
                                    vector *modulus2, vector *logarithm)
{
    vector e = {0};
    vector e_bound = {0};
    for (int k = r->e_count - 1; k >= 0; k--) {
        e = e * (y * y) + r->e[k];
        e_bound = e_bound * (y * y) + fabs(r->e[k]);
    }
    vector p2;
    vector q2;
    vector p_rise = rise_off_axis(r->sigma, r->sigma_count, x, y, &p2);
    vector q_rise = rise_off_axis(r->alpha, r->alpha_count, x, y, &q2);
    vector t = (p_rise - q_rise - e) / (q2 + q_rise);
    vector log1p_t = t + t * t * (-1 / 2. + t * (1 / 3. + t * (-1 / 4. + t * (1 / 5.))));
    near &= e_bound < q2 + q_rise;
    *logarithm = choose(near, log1p_t, *logarithm);
    *modulus2 = choose(near, 1 + t, *modulus2);
}

/* Im(log R(z) - z), by the real recurrence that divides the series by (t - z)(t - conj z). */
static inline vector series_phase_error(const dgw_factored_r *r, vector x, vector y)
{
    vector z2 = x * x + y * y;
    vector last = {0};
    vector before = {0};
    for (int k = r->series_count - 1; k > 0; k--) {
        vector next = (r->series[k] - z2 * before) + (x + x) * last;
        before = last;
        last = next;
    }
    return y * last;
}

/* Sums over the modes so far; the first two still lack their factors 1/2C and 1/C. */
typedef struct {
    vector courant[GROUPS];
    vector diss[GROUPS];
    vector disp[GROUPS];
    vector radius2[GROUPS];
} sums;

/* In separate passes, since a library call would spill every register of a single loop. */
static inline void add_mode(const dgw_factored_r *r, const dgw_waves *waves, int l, int groups,
                            dgw_phase phase, sums *sum)
{
    product w[GROUPS];
    vector modulus2[GROUPS];
    vector logarithm[GROUPS];
    vector angle[GROUPS];
    for (int g = 0; g < groups; g++) {
        w[g] = multiply_out(r, sum->courant[g] * load(waves->mode[l].re, g),
                            sum->courant[g] * load(waves->mode[l].im, g), &modulus2[g]);
    }
    for (int g = 0; g < groups; g++) {
        logarithm[g] = vector_log(modulus2[g]);
        angle[g] = vector_atan2(w[g].im, w[g].re);
    }
    for (int g = 0; g < groups; g++) {
        vector x = sum->courant[g] * load(waves->mode[l].re, g);
        vector y = sum->courant[g] * load(waves->mode[l].im, g);
        mask near = magnitude(logarithm[g]) < DGW_NEAR_UNIT;
        if (any_set((vector)near)) {
            refine_near_unit(r, x, y, near, &modulus2[g], &logarithm[g]);
        }
        vector followed = angle[g] + ((vector)w[g].turns - ROUNDER) * (2 * M_PI);
        vector miss = followed + sum->courant[g] * load(waves->wavenumber, g);
        if (l == 0) {
            mask small = x * x + y * y < r->series_reach2;
            if (any_set((vector)small)) {
                vector exact = series_phase_error(r, x, y) + sum->courant[g] * load(waves->lag, g);
                miss = choose(small, exact, miss);
            }
        }
        if (phase == DGW_PHASE_PAPER) {
            miss -= M_PI * ((followed * M_1_PI + ROUNDER) - ROUNDER);
        }
        sum->diss[g] += load(waves->mode[l].weight, g) * logarithm[g];
        sum->disp[g] += load(waves->mode[l].weight, g) * magnitude(miss);
        sum->radius2[g] = vector_max(sum->radius2[g], modulus2[g]);
    }
}

void KERNEL(const dgw_factored_r *r, const dgw_waves *waves, double courant_factor, dgw_phase phase,
            dgw_measures *measures)
{
    int groups = (waves->count + WIDTH - 1) / WIDTH;
    sums sum;
    for (int g = 0; g < groups; g++) {
        sum.courant[g] = load(waves->courant, g) * courant_factor;
        sum.diss[g] = sum.disp[g] = sum.radius2[g] = all(0);
    }
    for (int l = 0; l < waves->modes; l++) {
        add_mode(r, waves, l, groups, phase, &sum);
    }
    vector abs_diss = {0};
    vector disp = {0};
    vector radius = {0};
    for (int g = 0; g < groups; g++) {
        vector per_time = 1 / sum.courant[g];
        store(measures->diss, g, sum.diss[g] * per_time * 0.5);
        store(measures->disp, g, sum.disp[g] * per_time);
        store(measures->radius, g, vector_sqrt(sum.radius2[g]));
        abs_diss += magnitude(load(measures->diss, g));
        disp += load(measures->disp, g);
        radius = vector_max(radius, load(measures->radius, g));
    }
    measures->sum_abs_diss = measures->sum_disp = measures->max_radius = 0;
    for (int i = 0; i < WIDTH; i++) {
        measures->sum_abs_diss += abs_diss[i];
        measures->sum_disp += disp[i];
        measures->max_radius = radius[i] > measures->max_radius ? radius[i] : measures->max_radius;
    }
    if (!isfinite(measures->sum_abs_diss + measures->sum_disp)) {
        dgw_kernel_repair(r, waves, courant_factor, phase, measures);
    }
}
