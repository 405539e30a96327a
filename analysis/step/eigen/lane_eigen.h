/* Eigenvalues and eigenvectors in vector lanes: balance, scale, find the Schur form, substitute
 * back, and check the residual against the matrix as it was given. */
#ifndef DGW_ANALYSIS_LANE_EIGEN_H
#define DGW_ANALYSIS_LANE_EIGEN_H

#include "analysis/step/eigen/lane_schur.h"
#include "analysis/step/eigen/lane_solvers.h"

/* Above this size, two groups no longer fit in the first cache together. */
enum { GROUPS = DGW_BATCH / WIDTH, LARGEST_TOGETHER = 10, MOST_BALANCING_SWEEPS = 100 };

/* T starts as D^-1 A D / unit. */
typedef struct {
    reals unit;
    reals norm2; /* Frobenius's, of A */
    complexes *a;
    reals *d;
} eigen_group;

/* A lane whose squares would leave the range of double fails, and carries zeros from here on. */
LANE_FUNCTION mask load_matrices(int n, const double complex *matrices, int count, eigen_group *g)
{
    lane_offsets at = offsets_of(count, (size_t)n * n);
    reals norm2 = {0};
    for (int i = 0; i < n * n; i++) {
        g->a[i] = gather(matrices + i, at);
        norm2 += abs2(g->a[i]);
    }
    g->norm2 = norm2;
    mask usable = (norm2 > 1e-200) & (norm2 < 1e200);
    for (int i = 0; any(~usable) && i < n * n; i++) {
        g->a[i] = only_complex(usable, g->a[i]);
    }
    return ~usable;
}

/* Brings the sums of row and column k of `sizes` within a factor of 4; false if they were. The
 * diagonal counts, which keeps a nearly triangular matrix from being scaled without end. */
LANE_FUNCTION bool balance_row(int n, int k, reals *sizes, reals *d)
{
    reals row = {0};
    reals column = {0};
    for (int i = 0; i < n; i++) {
        row += sizes[k + i * n];
        column += sizes[i + k * n];
    }
    mask grow = (row > 4 * column) & (column > 0);
    mask shrink = (column > 4 * row) & (row > 0);
    if (!any(grow | shrink)) {
        return false;
    }
    reals step = power_below(root(choose(grow, row, column)) / root(choose(grow, column, row)));
    reals factor = choose(grow, step, choose(shrink, invert_power(step), all(1)));
    reals diagonal = sizes[k + k * n];
    for (int i = 0; i < n; i++) {
        sizes[k + i * n] *= invert_power(factor);
        sizes[i + k * n] *= factor;
    }
    sizes[k + k * n] = diagonal;
    d[k] *= factor;
    return true;
}

/* Sets D and the unit, both powers of two. */
LANE_FUNCTION void balance(int n, eigen_group *g, reals *sizes)
{
    for (int i = 0; i < n * n; i++) {
        sizes[i] = abs1(g->a[i]);
    }
    for (int k = 0; k < n; k++) {
        g->d[k] = all(1);
    }
    bool changed = true;
    for (int sweep = 0; changed && sweep < MOST_BALANCING_SWEEPS; sweep++) {
        changed = false;
        for (int k = 0; k < n; k++) {
            changed |= balance_row(n, k, sizes, g->d);
        }
    }
    reals largest = all(DBL_MIN);
    for (int i = 0; i < n * n; i++) {
        largest = larger(largest, sizes[i]);
    }
    g->unit = power_below(largest);
}

LANE_FUNCTION void start_group(schur_shape shape, complexes *work, const double complex *matrices,
                               int count, eigen_group *g, schur_group *schur)
{
    int n = shape.size;
    g->a = work;
    g->d = &g->a[n * n].re;
    complexes *columns = g->a + n * n + n;
    schur->t = columns + (shape.with_z ? n : 0);
    schur->failed = load_matrices(n, matrices, count, g);
    balance(n, g, &columns->re);
    for (int j = 0; j < n; j++) {
        complexes *column = schur->t + j * shape.stride;
        reals factor = g->d[j] * invert_power(g->unit);
        for (int i = 0; i < n; i++) {
            column[i] = scaled(g->a[i + j * n], factor * invert_power(g->d[i]));
            if (shape.with_z) {
                column[i - n] = (complexes){.re = all(i == j)};
            }
        }
    }
}

/* Replaces column j of Z by D Z x, where T x = t_jj x, and returns its squared length. It needs
 * the columns of Z before j. Equal eigenvalues count as one rounding error apart. */
LANE_FUNCTION reals form_vector(schur_shape shape, const eigen_group *g, complexes *t, int j)
{
    int n = shape.size;
    complexes *x = t + j * shape.stride;
    complexes *vector = x - n;
    for (int k = j - 1; k >= 0; k--) {
        const complexes *column = t + k * shape.stride;
        complexes gap = minus(x[j], column[k]);
        gap.re = choose(abs1(gap) < DBL_EPSILON, all(DBL_EPSILON), gap.re);
        complexes share = times(x[k], reciprocal(gap));
        for (int i = -n; i < k; i++) {
            x[i] = plus_product(x[i], column[i], share);
        }
    }
    reals length2 = {0};
    for (int i = 0; i < n; i++) {
        vector[i] = scaled(vector[i], g->d[i]);
        length2 += abs2(vector[i]);
    }
    return length2;
}

/* |A v - value v|^2 */
LANE_FUNCTION reals residual2(int n, const eigen_group *g, complexes value, const complexes *vector)
{
    reals sum = {0};
    for (int i = 0; i < n; i++) {
        complexes miss = times(value, vector[i]);
        for (int k = 0; k < n; k++) {
            miss = minus(miss, times(g->a[i + k * n], vector[k]));
        }
        sum += abs2(miss);
    }
    return sum;
}

/* Returns the lanes that failed. */
LANE_FUNCTION mask finish_group(schur_shape shape, const eigen_group *g, const schur_group *schur,
                                int count, double complex *values, double complex *vectors)
{
    int n = shape.size;
    lane_offsets value_at = offsets_of(count, (size_t)n);
    lane_offsets vector_at = offsets_of(count, (size_t)n * n);
    double tolerance = (16 + 2 * n) * DBL_EPSILON;
    mask good = ~schur->failed;
    for (int j = n - 1; j >= 0; j--) {
        complexes value = scaled(schur->t[j * (shape.stride + 1)], g->unit);
        good &= abs1(value) < INFINITY;
        scatter(value, values + j, value_at);
        if (shape.with_z) {
            const complexes *vector = schur->t + j * shape.stride - n;
            reals length2 = form_vector(shape, g, schur->t, j);
            good &= (length2 > 1e-60) & (length2 < 1e100);
            good &= residual2(n, g, value, vector) <= tolerance * tolerance * g->norm2 * length2;
            reals factor = 1 / root(length2);
            for (int i = 0; i < n; i++) {
                scatter(scaled(vector[i], factor), vectors + i + j * n, vector_at);
            }
        }
    }
    return ~good;
}

LANE_FUNCTION void solve_together(int n, complexes *work, int count, const double complex *matrices,
                                  double complex *values, double complex *vectors, bool *failed)
{
    /* An odd stride spreads a row over the sets of the cache. */
    schur_shape shape = {n, (vectors ? 2 * n : n) | 1, vectors != NULL};
    eigen_group groups[GROUPS];
    schur_group schur[GROUPS];
    int used = 0;
    for (int first = 0; first < count; first += WIDTH, used++) {
        start_group(shape, work + used * dgw_lane_work(n), matrices + first * n * n, count - first,
                    &groups[used], &schur[used]);
    }
    find_schur_form(shape, schur, used);
    for (int i = 0; i < used; i++) {
        int first = i * WIDTH;
        mask bad = finish_group(shape, &groups[i], &schur[i], count - first, values + first * n,
                                vectors ? vectors + first * n * n : NULL);
        for (int lane = 0; lane < WIDTH && first + lane < count; lane++) {
            failed[first + lane] = bad[lane] != 0;
        }
    }
}

static void solve_in_lanes(int n, void *work, int count, const double complex *matrices,
                           double complex *values, double complex *vectors, bool *failed)
{
    int together = n <= LARGEST_TOGETHER ? DGW_BATCH : WIDTH;
    for (int first = 0; first < count; first += together) {
        solve_together(n, work, count - first < together ? count - first : together,
                       matrices + first * n * n, values + first * n,
                       vectors ? vectors + first * n * n : NULL, failed + first);
    }
}

#endif
