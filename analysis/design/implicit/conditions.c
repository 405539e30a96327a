/* The residuals are density(t) b . Phi(t) - 1 for each tree up to the order, and then, for each
 * higher power of z, the miss of P = Q R in units of scale^k. */
#include "analysis/design/implicit/conditions.h"

#include <math.h>

enum { STAGES = DGW_DESIGN_STAGES, ROWS = DGW_DESIGN_ROWS };

int dgw_conditions_last_row(const dgw_conditions *conditions)
{
    return conditions->shape.stages - conditions->stiffly_accurate;
}

int dgw_conditions_row_start(int row)
{
    return row * (row - 1) / 2;
}

static int diagonal_place(const dgw_conditions *conditions, int stage)
{
    return dgw_conditions_row_start(dgw_conditions_last_row(conditions) + 1) +
           (conditions->shape.singly ? 0 : stage);
}

int dgw_conditions_unknowns(const dgw_conditions *conditions)
{
    return diagonal_place(conditions, conditions->shape.stages - 1) + 1;
}

static int first_free_power(const dgw_shape *shape)
{
    return shape->order < shape->stages ? shape->order + 1 : shape->stages + !shape->l_stable;
}

static void set_entries(const dgw_conditions *conditions, const double *x, double entry[][STAGES])
{
    for (int i = 0; i <= dgw_conditions_last_row(conditions); i++) {
        if (i < conditions->shape.stages) {
            entry[i][i] = x[diagonal_place(conditions, i)];
        }
        const double *row = x + dgw_conditions_row_start(i);
        for (int j = 1; j < i; j++) {
            entry[i][j] = row[j];
        }
        if (i > 0) {
            entry[i][0] = row[0];
        }
        for (int j = 1; j <= i && j < conditions->shape.stages; j++) {
            entry[i][0] -= entry[i][j];
        }
    }
}

/* Every row, b included, times v. */
static void multiply(int stages, double entry[][STAGES], const double *v, double *product)
{
    for (int i = 0; i <= stages; i++) {
        product[i] = 0;
        for (int j = 0; j <= i && j < stages; j++) {
            product[i] += entry[i][j] * v[j];
        }
    }
}

void dgw_conditions_try(const dgw_conditions *conditions, const double *x, dgw_trial *trial)
{
    dgw_shape shape = conditions->shape;
    int s = shape.stages;
    int last = dgw_conditions_last_row(conditions);
    *trial = (dgw_trial){0};
    set_entries(conditions, x, trial->entry);

    double phi[DGW_DESIGN_TREES][STAGES] = {{0}};
    double a_phi[DGW_DESIGN_TREES][ROWS] = {{0}};
    for (int n = 0; n < conditions->tree_count; n++) {
        dgw_tree t = conditions->trees[n];
        for (int i = 0; i < s; i++) {
            phi[n][i] = n == 0 ? 1 : phi[t.trunk][i] * a_phi[t.branch][i];
        }
        multiply(s, trial->entry, phi[n], a_phi[n]);
        double miss = t.density * a_phi[n][last] - 1;
        if (t.nodes <= shape.order) {
            trial->residual[trial->count++] = miss;
        } else {
            trial->error[trial->error_count++] = miss / (t.density * t.symmetry);
        }
    }

    double p[ROWS] = {1};
    double powers[ROWS + 1][ROWS] = {{1, 1, 1, 1, 1, 1, 1}};
    for (int k = 1; k <= s; k++) {
        multiply(s, trial->entry, powers[k - 1], powers[k]);
        p[k] = powers[k][last];
    }
    for (int i = 0; i < s; i++) {
        for (int k = s; k > 0; k--) {
            p[k] -= trial->entry[i][i] * p[k - 1];
        }
    }
    double scale = dgw_shape_scale(&shape);
    for (int k = first_free_power(&shape); k <= s; k++) {
        trial->residual[trial->count++] = (p[k] - shape.p[k]) / pow(scale, k);
    }
}

int dgw_conditions_residuals(const void *conditions, const double *x, double *residual)
{
    dgw_trial trial;
    dgw_conditions_try(conditions, x, &trial);
    for (int n = 0; n < trial.count; n++) {
        residual[n] = trial.residual[n];
    }
    return trial.count;
}

static void set_exact_entries(const dgw_conditions *conditions, const dgw_exact *x,
                              dgw_exact entry[][STAGES])
{
    for (int i = 0; i <= dgw_conditions_last_row(conditions); i++) {
        if (i < conditions->shape.stages) {
            dgw_exact_set(&entry[i][i], &x[diagonal_place(conditions, i)]);
        }
        for (int j = 0; j < i; j++) {
            dgw_exact_set(&entry[i][j], &x[dgw_conditions_row_start(i) + j]);
        }
        for (int j = 1; j <= i && j < conditions->shape.stages; j++) {
            dgw_exact_sub(&entry[i][0], &entry[i][0], &entry[i][j]);
        }
    }
}

/* Replaces v by every row times v. Lower rows go first, since they need the entries above. */
static void multiply_exactly(int stages, dgw_exact entry[][STAGES], dgw_exact *v)
{
    for (int i = stages; i >= 0; i--) {
        dgw_exact sum = {0};
        for (int j = 0; j <= i && j < stages; j++) {
            dgw_exact_add_product(&sum, &entry[i][j], &v[j]);
        }
        dgw_exact_clear(&v[i]);
        v[i] = sum;
    }
}

static int miss_trees_exactly(const dgw_conditions *conditions, dgw_exact entry[][STAGES],
                              double *residual)
{
    int s = conditions->shape.stages;
    dgw_exact phi[DGW_DESIGN_TREES][ROWS] = {0};
    dgw_exact a_phi[DGW_DESIGN_TREES][ROWS] = {0};
    dgw_exact miss = {0};
    int n = 0;
    for (; conditions->trees[n].nodes <= conditions->shape.order; n++) {
        dgw_tree t = conditions->trees[n];
        for (int i = 0; i < s; i++) {
            dgw_exact_set_fraction(&phi[n][i], 1, 1);
            if (n > 0) {
                dgw_exact_mul(&phi[n][i], &phi[t.trunk][i], &a_phi[t.branch][i]);
            }
            dgw_exact_set(&a_phi[n][i], &phi[n][i]);
        }
        multiply_exactly(s, entry, a_phi[n]);
        dgw_exact_set_fraction(&miss, 1, (unsigned long)t.density);
        dgw_exact_sub(&miss, &a_phi[n][dgw_conditions_last_row(conditions)], &miss);
        residual[n] = t.density * dgw_exact_double(&miss);
    }
    for (int k = 0; k < n; k++) {
        dgw_exact_clear_all(phi[k], ROWS);
        dgw_exact_clear_all(a_phi[k], ROWS);
    }
    dgw_exact_clear(&miss);
    return n;
}

void dgw_conditions_try_exactly(const dgw_conditions *conditions, const dgw_exact *x,
                                const dgw_exact *p, dgw_exact entry[][STAGES], double *residual)
{
    const dgw_shape *shape = &conditions->shape;
    int s = shape->stages;
    set_exact_entries(conditions, x, entry);
    residual += miss_trees_exactly(conditions, entry, residual);

    dgw_exact product[ROWS] = {0};
    dgw_exact power[ROWS] = {0};
    for (int i = 0; i <= s; i++) {
        dgw_exact_set_fraction(&power[i], 1, 1);
    }
    for (int k = 0; k <= s; k++) {
        dgw_exact_set(&product[k], &power[dgw_conditions_last_row(conditions)]);
        multiply_exactly(s, entry, power);
    }
    for (int i = 0; i < s; i++) {
        for (int k = s; k > 0; k--) {
            dgw_exact_sub_product(&product[k], &entry[i][i], &product[k - 1]);
        }
    }
    for (int k = first_free_power(shape); k <= s; k++) {
        dgw_exact_sub(&product[k], &product[k], &p[k]);
        *residual++ = dgw_exact_double(&product[k]) / pow(dgw_shape_scale(shape), k);
    }
    dgw_exact_clear_all(product, ROWS);
    dgw_exact_clear_all(power, ROWS);
}
