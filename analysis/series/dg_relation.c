#include "analysis/series/dg_relation.h"

dgw_moments dgw_dg_minus_slope(const dgw_dg_relation *relation, const dgw_moments *u)
{
    dgw_moments slope = {0};
    for (int l = 0; l <= relation->degree; l++) {
        slope.moment[l] = dgw_taylor_zero(relation->pool);
        for (int m = l + 1; m <= relation->degree; m += 2) {
            dgw_taylor_add_times(slope.moment[l], u->moment[m], -2 * (2 * l + 1), 1);
        }
    }
    return slope;
}

dgw_taylor *dgw_dg_jump(const dgw_dg_relation *relation, const dgw_moments *u)
{
    dgw_taylor *left = dgw_taylor_zero(relation->pool);
    dgw_taylor *jump = dgw_taylor_zero(relation->pool);
    for (int l = 0; l <= relation->degree; l++) {
        dgw_taylor_add_times(left, u->moment[l], l % 2 ? -1 : 1, 1);
        dgw_taylor_add_times(jump, u->moment[l], -1, 1);
    }
    dgw_taylor_add_product(jump, left, dgw_taylor_exp(relation->pool, 1));
    return jump;
}

/* (1 + sign flux) / 2 */
static dgw_taylor *flux_weight(dgw_pool *pool, const dgw_exact *flux, int sign)
{
    dgw_taylor *weight = dgw_taylor_monomial(pool, 1, 2, 0);
    dgw_taylor_add(weight, dgw_taylor_monomial(pool, sign, 2, 0), flux);
    return weight;
}

void dgw_dg_relation_of(dgw_pool *pool, const dgw_dg_scheme *scheme, dgw_dg_relation *relation)
{
    int degree = scheme->degree;
    *relation = (dgw_dg_relation){.pool = pool, .degree = degree};
    dgw_taylor *right = flux_weight(pool, &scheme->flux, -1);
    dgw_taylor *left =
        dgw_taylor_mul(flux_weight(pool, &scheme->flux, 1), dgw_taylor_exp(pool, -1));
    for (int l = 0; l <= degree; l++) {
        dgw_taylor *f = relation->source[0].moment[l] = dgw_taylor_zero(pool);
        dgw_taylor_add_times(f, right, 2 * l + 1, 1);
        dgw_taylor_add_times(f, left, l % 2 ? -(2 * l + 1) : 2 * l + 1, 1);
    }
    dgw_taylor *last_mass = dgw_taylor_zero(pool);
    dgw_taylor_set(last_mass, 0, &scheme->last_mass);
    relation->source[0].moment[degree] =
        dgw_taylor_div(relation->source[0].moment[degree], last_mass);
    for (int k = 1; k <= degree; k++) {
        relation->source[k] = dgw_dg_minus_slope(relation, &relation->source[k - 1]);
    }
    for (int k = 0; k <= degree; k++) {
        relation->chi[degree - k] = dgw_dg_jump(relation, &relation->source[k]);
    }
    relation->chi[degree + 1] = dgw_taylor_monomial(pool, 1, 1, 0);
}

void dgw_dg_improve(const dgw_dg_relation *relation, int terms, dgw_taylor *e)
{
    dgw_pool *pool = relation->pool;
    const dgw_taylor *mark = pool->newest;
    int all_terms = pool->terms;
    pool->terms = terms < all_terms ? terms : all_terms;
    dgw_taylor *value = dgw_taylor_zero(pool);
    dgw_taylor *slope = dgw_taylor_zero(pool);
    for (int j = relation->degree + 1; j >= 0; j--) {
        slope = dgw_taylor_mul(slope, e);
        dgw_taylor_add_times(slope, value, 1, 1);
        value = dgw_taylor_mul(value, e);
        dgw_taylor_add_times(value, relation->chi[j], 1, 1);
    }
    dgw_taylor_add_times(e, dgw_taylor_div(value, slope), -1, 1);
    pool->terms = all_terms;
    dgw_pool_release(pool, mark);
}

void dgw_dg_complete(const dgw_dg_relation *relation, dgw_taylor *e)
{
    /* A step doubles the known terms, less one where two eigenvalues meet at x = 0. */
    for (int known = 2; known < relation->pool->terms; known = 2 * known - 1) {
        dgw_dg_improve(relation, 2 * known, e);
    }
}

dgw_taylor *dgw_dg_physical(const dgw_dg_relation *relation)
{
    dgw_taylor *e = dgw_taylor_monomial(relation->pool, -1, 1, 1);
    dgw_dg_complete(relation, e);
    return e;
}

dgw_moments dgw_dg_eigenvector(const dgw_dg_relation *relation, const dgw_taylor *e)
{
    dgw_pool *pool = relation->pool;
    int p = relation->degree;
    dgw_moments theta = {0};
    int common = pool->terms;
    for (int l = 0; l <= p; l++) {
        dgw_taylor *sum = dgw_taylor_zero(pool);
        for (int k = 0; k <= p; k++) {
            sum = dgw_taylor_mul(sum, e);
            dgw_taylor_add_times(sum, relation->source[k].moment[l], 1, 1);
        }
        theta.moment[l] = sum;
        common = dgw_taylor_valuation(sum) < common ? dgw_taylor_valuation(sum) : common;
    }
    for (int l = 0; l <= p; l++) {
        theta.moment[l] = dgw_taylor_shift(theta.moment[l], -common);
    }
    return theta;
}
