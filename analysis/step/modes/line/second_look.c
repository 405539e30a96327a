/* With E = exp(C exponent), the first coefficient of M theta - E theta in the eigenvectors is
 * lambda - E. Rounding errors of theta and of that expansion enter only as their product. */
#include "analysis/step/modes/line/second_look.h"

#include "analysis/step/eigen/small_lu.h"

#include <float.h>
#include <math.h>
#include <string.h>

#ifdef __SIZEOF_FLOAT128__
__extension__ typedef __float128 quad;
static const double quad_epsilon = 0x1p-104; /* of numbers that come as two doubles */
#else
typedef long double quad;
static const double quad_epsilon = LDBL_EPSILON + 0x1p-104;
#endif

enum { LARGEST = 10, MOST_STAGES = 12 };

typedef struct {
    quad re;
    quad im;
} pair;

typedef struct {
    pair at[LARGEST];
} vector;

typedef struct {
    int size;
    pair z[DGW_PARTS][LARGEST * LARGEST]; /* C times each part of S */
} parts;

static quad quad_of(const dgw_wide *value)
{
    double low = 0;
    double high = dgw_wide_split(value, &low);
    return (quad)high + low;
}

static double complex rounded(pair x)
{
    return dgw_complex((double)x.re, (double)x.im);
}

static pair times(pair x, pair y)
{
    return (pair){x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}

static void add(pair *sum, quad factor, pair x)
{
    *sum = (pair){sum->re + factor * x.re, sum->im + factor * x.im};
}

/* For |z| of about 1 or less. */
static pair exponential(pair z)
{
    pair sum = {1, 0};
    pair term = sum;
    double size = cabs(rounded(z));
    double bound = 1;
    for (int k = 1; bound > quad_epsilon; bound *= size / k++) {
        term = times(term, (pair){z.re / k, z.im / k});
        sum = (pair){sum.re + term.re, sum.im + term.im};
    }
    return sum;
}

static void set_parts(const dgw_factor *f, const dgw_factor_modes *m, parts *p)
{
    int n = p->size = f->size;
    pair turn = exponential((pair){0, m->t});
    memset(p->z, 0, sizeof p->z);
    for (const dgw_term *term = f->term; term < f->term + f->term_count; term++) {
        const dgw_coupling *blocks = &term->stencil->exact.blocks;
        for (int j = 0; term->part < DGW_PARTS && j < blocks->count; j++) {
            int offset = blocks->block[j].offset[0];
            pair weight = {(quad)m->courant * term->matrix[0], 0};
            for (int k = 0; k < offset || k < -offset; k++) {
                weight = times(weight, (pair){turn.re, offset < 0 ? -turn.im : turn.im});
            }
            for (int at = 0; at < n * n; at++) {
                add(&p->z[term->part][at / n + at % n * n], quad_of(&blocks->block[j].entry[at]),
                    weight);
            }
        }
    }
}

static vector apply(const parts *p, int part, const vector *x)
{
    vector product = {0};
    for (int at = 0; at < p->size * p->size; at++) {
        pair term = times(p->z[part][at], x->at[at / p->size]);
        pair *sum = &product.at[at % p->size];
        *sum = (pair){sum->re + term.re, sum->im + term.im};
    }
    return product;
}

/* Solves (I - diagonal Z) y = known in double precision, and then once more for what is left. */
static bool solve_stage(const parts *p, quad diagonal, const vector *known, vector *y)
{
    int n = p->size;
    *y = (vector){0};
    for (int round = 0; round < 2; round++) {
        vector slope = round > 0 ? apply(p, DGW_STIFF, y) : *y;
        double complex system[LARGEST * LARGEST];
        double complex rest[LARGEST];
        for (int at = 0; at < n * n; at++) {
            system[at] = (at % (n + 1) == 0) - (double)diagonal * rounded(p->z[DGW_STIFF][at]);
        }
        for (int i = 0; i < n; i++) {
            pair left = {known->at[i].re - y->at[i].re, known->at[i].im - y->at[i].im};
            add(&left, diagonal, slope.at[i]);
            rest[i] = rounded(left);
        }
        if (!dgw_small_solve(n, system, 1, rest)) {
            return false;
        }
        for (int i = 0; i < n; i++) {
            y->at[i] = (pair){y->at[i].re + creal(rest[i]), y->at[i].im + cimag(rest[i])};
        }
    }
    return true;
}

/* Row `stages` of the stages is the result. */
static bool take_step(const parts *p, const dgw_tableau *half, const vector *start, vector *result)
{
    int s = half->stages;
    vector known[MOST_STAGES + 1];
    for (int i = 0; i <= s; i++) {
        known[i] = *start;
    }
    for (int i = 0; i < s; i++) {
        vector y = known[i];
        quad diagonal = quad_of(&half[DGW_STIFF].wide_a[i * s + i]);
        if (diagonal != 0 && !solve_stage(p, diagonal, &known[i], &y)) {
            return false;
        }
        for (int part = 0; part < DGW_PARTS; part++) {
            vector slope = dgw_stage_is_used(&half[part], i) ? apply(p, part, &y) : (vector){0};
            for (int row = i + 1; row <= s; row++) {
                quad weight =
                    quad_of(row < s ? &half[part].wide_a[row * s + i] : &half[part].wide_b[i]);
                for (int k = 0; weight != 0 && k < p->size; k++) {
                    add(&known[row].at[k], weight, slope.at[k]);
                }
            }
        }
    }
    *result = known[s];
    return true;
}

dgw_mode dgw_second_look(const dgw_decomposer *decomposer, const dgw_factor_modes *modes)
{
    const dgw_factor *f = decomposer->factor;
    const dgw_integrator *mixing = decomposer->integrator;
    double courant = modes->courant;
    int n = modes->size;
    dgw_mode mode = modes->mode[0];
    mode.floor = 1;
    if (!decomposer->lanes || !mixing || n > LARGEST || mixing->tableaux->stages > MOST_STAGES ||
        fabs(modes->t) > 1 || courant * cabs(modes->exponent) > 1 ||
        courant * cabs(mode.error) > 1e-3) {
        return mode;
    }
    parts p;
    vector theta = {0};
    vector stepped;
    set_parts(f, modes, &p);
    for (int i = 0; i < n; i++) {
        theta.at[i] = (pair){creal(modes->vectors[i]), cimag(modes->vectors[i])};
    }
    if (!take_step(&p, mixing->tableaux, &theta, &stepped)) {
        return mode;
    }
    double complex rates = dgw_factor_exponent(f, f->direction);
    quad reach = (quad)courant * modes->t;
    pair exact = exponential((pair){reach * modes->t * creal(rates), reach * cimag(rates)});
    double complex defect[LARGEST];
    double complex basis[LARGEST * LARGEST];
    double gap = 1;
    for (int i = 0; i < n; i++) {
        add(&stepped.at[i], -1, times(exact, theta.at[i]));
        defect[i] = rounded(stepped.at[i]);
        gap = i > 0 ? fmin(gap, cabs(cexp(courant * modes->mode[i].error) - 1)) : gap;
    }
    memcpy(basis, modes->vectors, sizeof *basis * n * n);
    if (dgw_small_solve(n, basis, 1, defect)) {
        double complex excess = defect[0] / rounded(exact);
        mode.error =
            dgw_complex(log1p(2 * creal(excess) + dgw_abs2(excess)) / 2, carg(1 + excess)) /
            courant;
        mode.eigenvalue = modes->exponent + mode.error;
        double stiffness = 1 + courant * f->scale;
        mode.floor =
            64 *
            (cabs(excess) + stiffness * (quad_epsilon / DBL_EPSILON + stiffness * DBL_EPSILON)) /
            gap;
    }
    return mode;
}
