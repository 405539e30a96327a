#include "analysis/design/implicit/realise.h"

#include "analysis/design/least_squares.h"

#include <math.h>

enum { STARTS = 24 };

/* An entry of 1 costs as much as a principal error coefficient of 0.01, or as an abscissa that is
 * 0.01 outside its range. The range is narrower than [0, 1] to leave room for rounding. */
static const double error_weight = 100;
static const double abscissa_weight = 100;
static const double abscissa_range = 0.48;

typedef struct {
    const dgw_conditions *conditions;
    double weight; /* of the equations, against the cost */
} penalty;

static int penalised(const void *data, const double *x, double *residual)
{
    const penalty *problem = data;
    int last = dgw_conditions_last_row(problem->conditions);
    dgw_trial trial;
    dgw_conditions_try(problem->conditions, x, &trial);
    int count = 0;
    for (int n = 0; n < trial.count; n++) {
        residual[count++] = problem->weight * trial.residual[n];
    }
    for (int n = 0; n < trial.error_count; n++) {
        residual[count++] = error_weight * trial.error[n];
    }
    for (int i = 1; i <= last; i++) {
        for (int j = 0; j < i; j++) {
            residual[count++] = trial.entry[i][j];
        }
        double excess = fabs(x[dgw_conditions_row_start(i)] - 0.5) - abscissa_range;
        residual[count++] = i < last ? abscissa_weight * fmax(excess, 0) : 0;
    }
    return count;
}

static dgw_realisation solve_from(const dgw_conditions *conditions, int start)
{
    dgw_realisation found = {.conditions = *conditions, .cost = INFINITY};
    int last = dgw_conditions_last_row(conditions);
    int below = dgw_conditions_row_start(last + 1);
    for (int i = 1; i <= last; i++) {
        for (int j = 0; j < i; j++) {
            int place = dgw_conditions_row_start(i) + j;
            double u = dgw_halton(start, place);
            found.x[place] = j == 0 ? u : 2 * u - 0.75;
        }
    }
    for (int k = below; k < dgw_conditions_unknowns(conditions); k++) {
        found.x[k] = conditions->shape.diagonal[k - below];
    }
    /* Odd starts meet the equations first, which suits those with few solutions. */
    if (start % 2) {
        dgw_least_squares(dgw_conditions_residuals, conditions, found.x, below);
    }
    for (int power = 1 + 2 * (start % 2); power <= 4; power++) {
        dgw_least_squares(penalised, &(penalty){conditions, pow(10, power)}, found.x, below);
    }
    if (dgw_least_squares(dgw_conditions_residuals, conditions, found.x, below) < 1e-20) {
        found.cost = dgw_least_squares(penalised, &(penalty){conditions, 0}, found.x, 0);
    }
    return found;
}

dgw_realisation dgw_realise(const dgw_conditions *conditions)
{
    dgw_realisation best = {.cost = INFINITY};
    for (int start = 1; start <= STARTS; start++) {
        dgw_realisation found = solve_from(conditions, start);
        /* Starts that end at the same solution must not compete on rounding errors. */
        if (found.cost < 0.999 * best.cost) {
            best = found;
        }
    }
    return best;
}
