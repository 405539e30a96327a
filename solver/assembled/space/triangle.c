#include "solver/assembled/space/triangle.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

/* An edge of the lower triangle, and the cell whose upper triangle lies beyond it. */
typedef struct {
    double from[2];
    double to[2]; /* anticlockwise */
    int beyond[2];
} edge;

static const edge edges[] = {
    {{0, 0}, {1, 0}, {0, -1}}, {{1, 0}, {0, 1}, {0, 0}}, {{0, 1}, {0, 0}, {-1, 0}}};

/* Dubiner's polynomials, (1 - y)^i P_i((2x + y - 1) / (1 - y)) P_j^(2i+1,0)(2y - 1), by the
 * recurrences of Legendre and Jacobi. The arguments are complex so that a tiny imaginary step gives
 * a derivative with no cancellation. */
static void dubiner(int degree, double complex x, double complex y, double complex *values)
{
    double complex legendre = 1;
    double complex older_legendre = 0;
    for (int i = 0; i <= degree; i++) {
        double a = 2 * i + 1;
        double complex jacobi = 1;
        double complex older = 0;
        for (int j = 0; i + j <= degree; j++) {
            *values++ = sqrt(a * (i + j + 1)) * legendre * jacobi;
            double s = 2 * j + a;
            double complex next = ((s + 1) * (s * (s + 2) * (2 * y - 1) + a * a) * jacobi -
                                   2 * j * (j + a) * (s + 2) * older) /
                                  (2 * (j + 1) * (j + a + 1) * s);
            older = jacobi;
            jacobi = next;
        }
        double complex next =
            (a * (2 * x + y - 1) * legendre - i * (1 - y) * (1 - y) * older_legendre) / (i + 1);
        older_legendre = legendre;
        legendre = next;
    }
}

void dgw_triangle_values(int degree, const double point[2], double *values)
{
    double complex found[DGW_MOST_TRIANGLE_SHAPES];
    dubiner(degree, point[0], point[1], found);
    for (int i = 0; i < dgw_triangle_shapes(degree); i++) {
        values[i] = creal(found[i]);
    }
}

double dgw_triangle_point(const dgw_rule *rule, int q, double point[2])
{
    int along = q % rule->count;
    int up = q / rule->count;
    point[1] = rule->x[up];
    point[0] = rule->x[along] * (1 - point[1]);
    return 2 * rule->weight[along] * rule->weight[up] * (1 - point[1]);
}

typedef struct {
    dgw_sparse_pool *pool;
    int degree;
    int shapes;
    dgw_rule rule;
    double *block; /* integrals over the lower triangle or one of its edges, row by row */
} builder;

/* The means over the lower triangle of test function i times the slope of function j. */
static void integrate_slopes(const builder *b, int axis)
{
    static const double step = 1e-100;
    int n = b->shapes;
    for (int i = 0; i < n * n; i++) {
        b->block[i] = 0;
    }
    for (int q = 0; q < b->rule.count * b->rule.count; q++) {
        double point[2];
        double weight = dgw_triangle_point(&b->rule, q, point);
        double complex found[DGW_MOST_TRIANGLE_SHAPES];
        dubiner(b->degree, point[0] + (axis == 0) * step * I, point[1] + (axis == 1) * step * I,
                found);
        for (int i = 0; i < n * n; i++) {
            b->block[i] += weight * creal(found[i / n]) * (cimag(found[i % n]) / step);
        }
    }
}

/* The means along an edge of test function i times function j of this side, or of the other. */
static void integrate_edge(const builder *b, const edge *e, bool outside)
{
    int n = b->shapes;
    for (int i = 0; i < n * n; i++) {
        b->block[i] = 0;
    }
    for (int q = 0; q < b->rule.count; q++) {
        double point[2];
        double image[2];
        for (int axis = 0; axis < 2; axis++) {
            point[axis] = e->from[axis] + b->rule.x[q] * (e->to[axis] - e->from[axis]);
            image[axis] = 1 - (point[axis] - e->beyond[axis]);
        }
        double test[DGW_MOST_TRIANGLE_SHAPES];
        double trial[DGW_MOST_TRIANGLE_SHAPES];
        dgw_triangle_values(b->degree, point, test);
        dgw_triangle_values(b->degree, outside ? image : point, trial);
        for (int i = 0; i < n * n; i++) {
            b->block[i] += b->rule.weight[q] * test[i / n] * trial[i % n];
        }
    }
}

/* Adds the block, with its corner and its factor as in `corner`. */
static void place(const builder *b, dgw_sparse *matrix, dgw_sparse_entry corner, bool transposed)
{
    int n = b->shapes;
    for (int i = 0; i < n * n; i++) {
        dgw_sparse_entry entry = corner;
        entry.row += transposed ? i % n : i / n;
        entry.column += transposed ? i / n : i % n;
        entry.value *= b->block[i];
        dgw_sparse_add(b->pool, matrix, entry);
    }
}

/* Slopes change their sign in the upper triangle. */
static const dgw_sparse *in_both(const builder *b, double factor, bool transposed)
{
    int n = b->shapes;
    dgw_sparse *matrix = dgw_sparse_new(b->pool, 2 * n);
    place(b, matrix, (dgw_sparse_entry){.value = factor}, transposed);
    place(b, matrix, (dgw_sparse_entry){.row = n, .column = n, .value = -factor}, transposed);
    return dgw_sparse_tidy(matrix);
}

/* Sets the edge's face of the lower triangle, and its image in the upper one. */
static void add_faces(const builder *b, const edge *e, const double widths[2], dgw_face faces[2])
{
    int n = b->shapes;
    double run = (e->to[0] - e->from[0]) * widths[0];
    double rise = (e->to[1] - e->from[1]) * widths[1];
    double length = hypot(run, rise);
    double per_area = length / (widths[0] * widths[1] / 2);
    for (int upper = 0; upper < 2; upper++) {
        int sign = upper ? -1 : 1;
        dgw_sparse *inside = dgw_sparse_new(b->pool, 2 * n);
        dgw_sparse *outside = dgw_sparse_new(b->pool, 2 * n);
        integrate_edge(b, e, false);
        place(b, inside, (dgw_sparse_entry){upper * n, {0}, upper * n, per_area}, false);
        integrate_edge(b, e, true);
        place(b, outside,
              (dgw_sparse_entry){
                  upper * n, {sign * e->beyond[0], sign * e->beyond[1]}, n - upper * n, per_area},
              false);
        faces[upper] = (dgw_face){.normal = {sign * rise / length, -sign * run / length},
                                  .height = 1 / per_area,
                                  .inside = inside,
                                  .outside = outside};
    }
}

dgw_broken_scheme dgw_triangle_weak_form(dgw_sparse_pool *pool, int degree, const double widths[2])
{
    int n = dgw_triangle_shapes(degree);
    dgw_broken_scheme scheme = {.dimensions = 2, .size = 2 * n, .faces = 6};
    builder b = {pool, degree, n, dgw_gauss_rule(degree + 1),
                 calloc((size_t)n * n, sizeof(double))};
    if (!b.block) {
        pool->failed = true;
        return scheme;
    }
    for (int axis = 0; axis < 2; axis++) {
        integrate_slopes(&b, axis);
        scheme.gradient[axis] = in_both(&b, 1 / widths[axis], false);
        scheme.volume[axis] = in_both(&b, -1 / widths[axis], true);
    }
    for (size_t e = 0; e < 3; e++) {
        add_faces(&b, &edges[e], widths, &scheme.face[2 * e]);
    }
    free(b.block);
    return scheme;
}
