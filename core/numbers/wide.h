/* 512-bit real numbers, computed by MPFR. They are plain values with their digits inside:
 * they are copied by assignment, never freed, and a zeroed one is 0. */
#ifndef DGW_CORE_WIDE_H
#define DGW_CORE_WIDE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include <mpfr.h>

enum { WIDE_BITS = 512 };

typedef struct {
    int kind; /* 0 for zero, else MPFR's signed kind; see wide.c */
    mpfr_exp_t exponent;
    mp_limb_t limbs[WIDE_BITS / GMP_NUMB_BITS];
} dgw_wide;

dgw_wide dgw_wide_of(double value);
/* A decimal literal such as "0.1" or "1e-3", rounded once. */
dgw_wide dgw_wide_read(const char *literal);
dgw_wide dgw_wide_pi(void);
double dgw_wide_double(dgw_wide a);
long double dgw_wide_long_double(dgw_wide a);

dgw_wide dgw_wide_add(dgw_wide a, dgw_wide b);
dgw_wide dgw_wide_sub(dgw_wide a, dgw_wide b);
dgw_wide dgw_wide_mul(dgw_wide a, dgw_wide b);
dgw_wide dgw_wide_div(dgw_wide a, dgw_wide b);
dgw_wide dgw_wide_neg(dgw_wide a);
dgw_wide dgw_wide_abs(dgw_wide a);
dgw_wide dgw_wide_scale(dgw_wide a, double factor);

/* a + b, but exactly 0 when the two cancel to rounding level. This is how identities that hold
 * exactly, such as order conditions with irrational entries, come out as true zeros. */
dgw_wide dgw_wide_add_snap(dgw_wide a, dgw_wide b);

/* Any MPFR function, as in dgw_wide_apply(mpfr_sqrt, a). */
typedef int (*dgw_mpfr_unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
typedef int (*dgw_mpfr_binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
dgw_wide dgw_wide_apply(dgw_mpfr_unary function, dgw_wide a);
dgw_wide dgw_wide_apply2(dgw_mpfr_binary function, dgw_wide a, dgw_wide b);

int dgw_wide_sign(dgw_wide a); /* -1, 0 or 1; 0 for NaN */
bool dgw_wide_is_zero(dgw_wide a);
bool dgw_wide_is_finite(dgw_wide a);
/* Whether a finite number other than 0 has no more bits than a double holds. */
bool dgw_wide_fits_double(const dgw_wide *a);
/* |a| < 2^-bits |b|, to within a factor of 2. True for a = 0. */
bool dgw_wide_is_below(dgw_wide a, dgw_wide b, int bits);

/* Lets MPFR read *a through `view`, which needs no initialising or clearing. */
void dgw_wide_view(dgw_wide *a, mpfr_ptr view);

#endif
