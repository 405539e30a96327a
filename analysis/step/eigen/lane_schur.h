/* The Schur form A = Z T Z* in vector lanes, by rotations alone. All lanes take the same steps; one
 * that has converged is rotated by exactly the identity until the others have. */
#ifndef DGW_ANALYSIS_LANE_SCHUR_H
#define DGW_ANALYSIS_LANE_SCHUR_H

#include "analysis/step/eigen/lanes.h"

#include <float.h>

enum { MOST_SWEEPS = 40, EXCEPTIONAL_SWEEP = 10 };

/* [c s; -conj(s) c] */
typedef struct {
    reals c;
    complexes s;
} rotation;

/* The matrices of one vector register. Their largest entries are about 1. */
typedef struct {
    complexes shift;
    rotation turn[4]; /* by row, modulo 4: each is found a step ahead of its use */
    mask active;      /* still seeking the present eigenvalue */
    mask failed;
    complexes *t; /* column j starts at t + j stride, and that of Z lies just before it */
} schur_group;

typedef struct {
    int size;
    int stride;
    bool with_z; /* or else only the diagonal of T is wanted */
} schur_shape;

/* Takes a pair (a, b) to (*, 0). A vanishing a counts as 1e-70, or |a|^4 would underflow. */
LANE_FUNCTION rotation rotation_of(const complexes *pair, mask wanted)
{
    complexes a = pair[0];
    complexes b = pair[1];
    a.re = choose(abs2(a) < 1e-140, all(1e-70), a.re);
    reals a2 = abs2(a);
    reals b2 = abs2(b);
    reals factor = 1 / root(a2 * (a2 + b2));
    wanted &= b2 > 0;
    return (rotation){choose(wanted, a2 * factor, all(1)),
                      scaled(times(a, conjugate(b)), only(wanted, factor))};
}

LANE_FUNCTION void rotate(rotation r, complexes *first, complexes *second)
{
    complexes x = *first;
    complexes y = *second;
    *first = plus_product(scaled(x, r.c), r.s, y);
    *second = minus_product(scaled(y, r.c), conjugate(r.s), x);
}

/* Rows k and k + 1, from the column that the rotation clears to the one before `end`. */
LANE_FUNCTION void rotate_rows(schur_shape shape, complexes *t, int k, int from, int end,
                               rotation r, mask wanted)
{
    complexes *entry = t + from * shape.stride + k;
    entry[0] = plus_product(scaled(entry[0], r.c), r.s, entry[1]);
    entry[1] = only_complex(~wanted, entry[1]);
    for (int j = from + 1; j < end; j++) {
        entry += shape.stride;
        rotate(r, entry, entry + 1);
    }
}

/* Columns k and k + 1: all of Z, and T down to the row before `end`. */
LANE_FUNCTION void rotate_columns(schur_shape shape, complexes *t, int k, int end, rotation r)
{
    complexes *column = t + k * shape.stride;
    r.s = conjugate(r.s);
    for (int i = shape.with_z ? -shape.size : 0; i < end; i++) {
        rotate(r, column + i, column + shape.stride + i);
    }
}

LANE_FUNCTION void reduce_to_hessenberg(schur_shape shape, schur_group *groups, int count)
{
    int n = shape.size;
    for (int j = 0; j < n - 2; j++) {
        for (int k = n - 2; k > j; k--) {
            for (schur_group *g = groups; g < groups + count; g++) {
                g->turn[0] = rotation_of(g->t + j * shape.stride + k, ~(mask){0});
            }
            for (schur_group *g = groups; g < groups + count; g++) {
                rotate_rows(shape, g->t, k, j, n, g->turn[0], ~(mask){0});
                rotate_columns(shape, g->t, k, n, g->turn[0]);
            }
        }
    }
}

/* Either square root. */
LANE_FUNCTION complexes complex_root(complexes w)
{
    reals major = root(0.5 * (root(abs2(w)) + magnitude(w.re)) + 1e-150);
    reals minor = 0.5 * w.im / major;
    mask left = w.re < 0;
    return (complexes){choose(left, minor, major), choose(left, major, minor)};
}

/* Wilkinson's: the eigenvalue of the last 2 x 2 block that is nearer to its last entry. Now and
 * then another, which breaks a cycle such as that of a permutation. */
LANE_FUNCTION complexes shift_of(const complexes *corner, int stride, int sweep)
{
    complexes below = corner[-stride];
    if (sweep % EXCEPTIONAL_SWEEP == 0) {
        return plus(*corner, (complexes){0.75 * abs1(below), 0.4375 * abs1(below)});
    }
    complexes half = scaled(minus(corner[-stride - 1], *corner), all(0.5));
    complexes gap = complex_root(plus_product(times(half, half), below, corner[-1]));
    reals side = choose(half.re * gap.re + half.im * gap.im < 0, all(1), all(-1));
    return plus(*corner, plus(half, scaled(gap, side)));
}

/* T - shift = QR becomes RQ + shift, in the rows and columns up to `last`. The shift is explicit,
 * so that a lane whose matrix splits higher up needs no loop bounds of its own. Groups take turns,
 * and one computes while the other waits for a square root. */
LANE_FUNCTION void sweep_once(schur_shape shape, schur_group *groups, int count, int last,
                              int sweep)
{
    int diagonal = shape.stride + 1;
    int end = shape.with_z ? shape.size : last + 1;
    for (schur_group *g = groups; g < groups + count; g++) {
        g->shift = only_complex(g->active, shift_of(g->t + last * diagonal, shape.stride, sweep));
    }
    for (schur_group *g = groups; g < groups + count; g++) {
        for (int k = 0; k <= last; k++) {
            g->t[k * diagonal] = minus(g->t[k * diagonal], g->shift);
        }
        g->turn[0] = rotation_of(g->t, g->active);
    }
    for (int k = 0; k < last; k++) {
        for (schur_group *g = groups; g < groups + count; g++) {
            rotate_rows(shape, g->t, k, k, end, g->turn[k & 3], g->active);
            if (k + 1 < last) {
                g->turn[(k + 1) & 3] = rotation_of(g->t + (k + 1) * diagonal, g->active);
            }
        }
        for (schur_group *g = groups; k > 0 && g < groups + count; g++) {
            rotate_columns(shape, g->t, k - 1, k + 1, g->turn[(k - 1) & 3]);
        }
    }
    for (schur_group *g = groups; g < groups + count; g++) {
        rotate_columns(shape, g->t, last - 1, last + 1, g->turn[(last - 1) & 3]);
        for (int k = 0; k <= last; k++) {
            g->t[k * diagonal] = plus(g->t[k * diagonal], g->shift);
        }
    }
}

/* Whether any lane's entry to the left of (last, last) is still above rounding level. */
LANE_FUNCTION bool update_active(schur_shape shape, schur_group *groups, int count, int last)
{
    mask active = {0};
    for (schur_group *g = groups; g < groups + count; g++) {
        const complexes *corner = g->t + last * (shape.stride + 1);
        reals level = larger(abs1(*corner) + abs1(corner[-shape.stride - 1]), all(0.25));
        g->active = (abs1(corner[-shape.stride]) > DBL_EPSILON * level) & ~g->failed;
        active |= g->active;
    }
    return any(active);
}

/* What is left below the diagonal is to be read as zero. */
LANE_FUNCTION void find_schur_form(schur_shape shape, schur_group *groups, int count)
{
    reduce_to_hessenberg(shape, groups, count);
    for (int last = shape.size - 1; last > 0; last--) {
        for (int sweep = 1; update_active(shape, groups, count, last); sweep++) {
            for (int i = 0; sweep > MOST_SWEEPS && i < count; i++) {
                groups[i].failed |= groups[i].active;
            }
            sweep_once(shape, groups, count, last, sweep);
        }
    }
}

#endif
