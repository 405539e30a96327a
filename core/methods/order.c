/* Butcher's conditions b . Phi(t) = 1 / density(t); see Hairer, Norsett and Wanner, Solving
 * Ordinary Differential Equations I, section II.2. Each value carries a bound on its error. */
#include "core/methods/order.h"

#include "core/limits.h"
#include "core/methods/rounding.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>

/* However few digits are given, a condition that is off by this share has failed. */
#define LARGEST_TOLERATED_MISS 0.02

typedef struct {
    double value;
    double error;
} bounded;

typedef struct {
    const dgw_tableau *tableau;
    dgw_tree *trees;
    bounded *vectors; /* for each tree Phi, then A Phi */
    int first;        /* the number of the first tree of the largest size */
    int count;
} forest;

static bounded dot(const double *row, const double *rounding, const bounded *x, int count)
{
    bounded sum = {0, 0};
    for (int j = 0; j < count; j++) {
        double size = fabs(row[j]);
        sum.value += row[j] * x[j].value;
        sum.error +=
            size * x[j].error + (rounding[j] + DGW_DOUBLE_ROUNDING * size) * fabs(x[j].value);
    }
    return sum;
}

static bounded product(bounded x, bounded y)
{
    return (bounded){x.value * y.value, fabs(x.value) * y.error + fabs(y.value) * x.error};
}

static bounded *phi_of(const forest *f, int number)
{
    return f->vectors + (size_t)number * 2 * (size_t)f->tableau->stages;
}

static void evaluate(const forest *f, int number)
{
    const dgw_tableau *tableau = f->tableau;
    int s = tableau->stages;
    dgw_tree t = f->trees[number];
    bounded *phi = phi_of(f, number);
    for (int i = 0; i < s; i++) {
        phi[i] = t.branch < 0 ? (bounded){1, 0}
                              : product(phi_of(f, t.trunk)[i], phi_of(f, t.branch)[s + i]);
    }
    for (int i = 0; i < s; i++) {
        phi[s + i] = dot(tableau->a + i * s, tableau->a_rounding + i * s, phi, s);
    }
}

static dgw_status grow_to(forest *f, int nodes, dgw_error *error)
{
    f->first = f->count;
    free(f->trees);
    DGW_TRY(dgw_trees_up_to(nodes, &f->trees, &f->count, error));
    size_t values = (size_t)f->count * 2 * (size_t)f->tableau->stages;
    bounded *vectors = realloc(f->vectors, values * sizeof *vectors);
    if (!vectors) {
        return DGW_OUT_OF_MEMORY(error);
    }
    f->vectors = vectors;
    for (int number = f->first; number < f->count; number++) {
        evaluate(f, number);
    }
    return DGW_OK;
}

static bool has_several_factors(const forest *f, int number)
{
    for (int k = f->trees[number].repeats; k > 0; k--) {
        number = f->trees[number].trunk;
    }
    return number != 0;
}

/* Phi as a formula in A and c, such as (Ac)*c^2. */
static void describe(const forest *f, int number, bool enclose, dgw_buffer *out)
{
    bool is_product = has_several_factors(f, number);
    dgw_buffer_print(out, "%s", enclose ? "(" : number == 0 ? "1" : "");
    for (const char *sign = ""; number != 0; sign = "*") {
        dgw_tree t = f->trees[number];
        bool wrap = t.branch != 0 && (t.repeats > 1 || is_product);
        dgw_buffer_print(out, "%s%s%s", sign, wrap ? "(" : "", t.branch == 0 ? "c" : "A");
        if (t.branch != 0) {
            describe(f, t.branch, f->trees[t.branch].trunk != 0, out);
        }
        dgw_buffer_print(out, "%s", wrap ? ")" : "");
        if (t.repeats > 1) {
            dgw_buffer_print(out, "^%d", t.repeats);
        }
        for (int k = 0; k < t.repeats; k++) {
            number = f->trees[number].trunk;
        }
    }
    dgw_buffer_print(out, "%s", enclose ? ")" : "");
}

static dgw_status name_condition(const forest *f, int number, dgw_order *order, dgw_error *error)
{
    dgw_buffer phi = {0};
    describe(f, number, has_several_factors(f, number), &phi);
    if (phi.failed) {
        dgw_buffer_free(&phi);
        return DGW_OUT_OF_MEMORY(error);
    }
    dgw_format(order->condition, sizeof order->condition,
               number == 0 ? "b.%s = %.0f" : "b.%s = 1/%.0f", phi.data, f->trees[number].density);
    dgw_buffer_free(&phi);
    return DGW_OK;
}

/* The tree of the largest size whose condition fails most, or -1 if all of them hold. */
static int worst_tree(const forest *f, dgw_order *order)
{
    const dgw_tableau *tableau = f->tableau;
    int worst = -1;
    double squares = 0;
    for (int number = f->first; number < f->count; number++) {
        dgw_tree t = f->trees[number];
        bounded weight = dot(tableau->b, tableau->b_rounding, phi_of(f, number), tableau->stages);
        double residual = isnan(weight.value) ? INFINITY : weight.value - 1 / t.density;
        double miss = fabs(residual) * t.density;
        squares += pow(residual / t.symmetry, 2);
        bool holds = fabs(residual) <= weight.error && miss <= LARGEST_TOLERATED_MISS;
        if (!holds && miss >= order->miss) {
            worst = number;
            order->miss = miss;
            order->residual = residual;
        }
    }
    order->error_norm = worst < 0 ? NAN : sqrt(squares);
    return worst;
}

static dgw_status climb(forest *f, dgw_order *order, dgw_error *error)
{
    for (int nodes = 1; nodes <= DGW_MAX_ORDER; nodes++) {
        DGW_TRY(grow_to(f, nodes, error));
        int worst = worst_tree(f, order);
        if (worst >= 0) {
            return name_condition(f, worst, order, error);
        }
        order->order = nodes;
    }
    return DGW_OK;
}

dgw_status dgw_order_of(const dgw_tableau *tableau, dgw_order *order, dgw_error *error)
{
    *order = (dgw_order){0};
    forest f = {.tableau = tableau};
    dgw_status status = climb(&f, order, error);
    free(f.trees);
    free(f.vectors);
    return status;
}

int dgw_stage_order_of(const dgw_tableau *tableau, int order)
{
    int s = tableau->stages;
    bounded c[DGW_MAX_STAGES];
    bounded power[DGW_MAX_STAGES]; /* c^(k-1) */
    for (int i = 0; i < s; i++) {
        power[i] = (bounded){1, 0};
    }
    for (int k = 1; k <= order; k++) {
        for (int i = 0; i < s; i++) {
            bounded left = dot(tableau->a + i * s, tableau->a_rounding + i * s, power, s);
            c[i] = k == 1 ? left : c[i];
            bounded right = product(power[i], c[i]);
            if (!(fabs(left.value - right.value / k) <= left.error + right.error / k)) {
                return k - 1;
            }
        }
        for (int i = 0; i < s; i++) {
            power[i] = product(power[i], c[i]);
        }
    }
    return order;
}
