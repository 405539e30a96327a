#include "solver/limit/limiters.h"

#include "solver/kernel.h"

#include <string.h>

/* Differences this small, relative to the variable's size, are rounding errors. */
static const double NOISE = 1e-9;

/* One variable's cell means. */
typedef struct {
    const dgw_space *space;
    const double *first;
    size_t stride;
} profile;

static double mean_near(const profile *means, size_t j, ptrdiff_t offset)
{
    return means->first[dgw_space_neighbour(means->space, j, offset) * means->stride];
}

/* Whether the second differences around cell j have one sign and nearly one size. */
static bool is_smooth(const profile *means, size_t j, int reach, double ratio)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (int k = -reach; k <= reach; k++) {
        double bend =
            mean_near(means, j, k - 1) - 2 * mean_near(means, j, k) + mean_near(means, j, k + 1);
        least = dgw_smaller(least, bend);
        most = dgw_larger(most, bend);
    }
    return least > ratio * most || most < ratio * least;
}

static void flag_around(const dgw_space *space, size_t j, int delta, unsigned char *flags)
{
    ptrdiff_t reach = (size_t)delta < space->cells ? delta : (ptrdiff_t)space->cells;
    for (ptrdiff_t k = -reach; k <= reach; k++) {
        flags[dgw_space_neighbour(space, j, k)] = 1;
    }
}

size_t dgw_flag_extrema(const dgw_space *space, const double *means, int delta, bool spare_smooth,
                        unsigned char *flags)
{
    size_t m = (size_t)space->variables;
    double scales[DGW_MAX_VARIABLES];
    dgw_law_scales(&space->flux.law, space->cells, m, means, scales);
    memset(flags, 0, space->cells);
    int reach = 2;
    double ratio = 0.5, noise = NOISE;
    for (size_t v = 0; v < m; v++) {
        profile variable = {space, means + v, m};
        double before = means[v] - mean_near(&variable, 0, -1);
        for (size_t j = 0; j < space->cells; j++) {
            double after = mean_near(&variable, j, 1) - means[j * m + v];
            if (before * after < 0 && (!spare_smooth || (fabs(after - before) > noise * scales[v] &&
                                                         !is_smooth(&variable, j, reach, ratio)))) {
                flag_around(space, j, delta, flags);
            }
            before = after;
        }
    }
    size_t count = 0;
    for (size_t j = 0; j < space->cells; j++) {
        count += flags[j];
    }
    return count;
}

DGW_KERNEL double minmod(double a, double b, double c)
{
    return dgw_larger(0, dgw_smaller(a, dgw_smaller(b, c))) +
           dgw_smaller(0, dgw_larger(a, dgw_larger(b, c)));
}

void dgw_limit_moments(const dgw_space *space, const double *u, bool spare_smooth, double *limited,
                       unsigned char *flags)
{
    int m = space->variables;
    int reach = 2;
    double ratio = 0.5;
    memcpy(limited, u, space->length * sizeof *u);
    for (size_t j = 0; j < space->cells; j++) {
        const double *before = u + dgw_space_neighbour(space, j, -1) * space->block;
        const double *after = u + dgw_space_neighbour(space, j, 1) * space->block;
        const double *cell = u + j * space->block;
        for (int v = 0; v < m; v++) {
            for (int l = space->moments - 1; l > 0; l--) {
                int lower = (l - 1) * m + v;
                double moment = (2 * l - 1) * cell[l * m + v];
                double allowed =
                    minmod(moment, after[lower] - cell[lower], cell[lower] - before[lower]);
                profile variable = {space, u + lower, space->block};
                if (allowed == moment || (spare_smooth && is_smooth(&variable, j, reach, ratio))) {
                    break;
                }
                limited[j * space->block + l * m + v] = allowed / (2 * l - 1);
                if (flags && l == 1) {
                    flags[j] = 1;
                }
            }
        }
    }
}
