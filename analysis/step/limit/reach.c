/* A ray is walked outwards until a mode grows. Walking matters: stability can return further out,
 * and bisection alone would find either end. */
#include "analysis/step/limit/reach.h"

#include "core/numbers/complex_parts.h"
#include "core/numbers/search.h"

#include <math.h>

/* A direction is the share s = -x / (|x| + |y|). Sectors are even in s, but those beside the
 * imaginary axis, where the reach changes quickly, shrink by factors of 4. */
enum { EVEN_SECTORS = 64, THIN_SECTORS = DGW_SECTORS - EVEN_SECTORS + 1 };
static const double nearest = 1e-10;
static const double farthest = 1e12;
static const double margin = 0.93;

static double edge_of(int sector)
{
    return sector == 0             ? 0
           : sector < THIN_SECTORS ? ldexp(1.0 / EVEN_SECTORS, 2 * (sector - THIN_SECTORS))
                                   : (sector - THIN_SECTORS + 1.0) / EVEN_SECTORS;
}

static int sector_of(double share)
{
    int even = (int)(share * EVEN_SECTORS);
    if (even > 0) {
        return THIN_SECTORS - 1 + (even < EVEN_SECTORS ? even : EVEN_SECTORS - 1);
    }
    return share < edge_of(1) ? 0 : THIN_SECTORS + (ilogb(share * EVEN_SECTORS) - 1) / 2;
}

static double growth_at(const dgw_reach *rays, double complex z)
{
    double growth = rays->integrator->type->growth(rays->integrator, z);
    return isnan(growth) ? INFINITY : growth;
}

/* Fine while the ray is as long as the features of a region, and finer between close roots of R. */
static double stride_from(const dgw_reach *rays, double complex u, double t)
{
    const dgw_factored_r *r = rays->integrator->r;
    double size = r ? fmax(1, r->root_sum) : 1;
    if (t * size < 0.05) {
        return 2 * t;
    }
    double distance2[2] = {INFINITY, INFINITY}; /* to the nearest two */
    for (int k = 0; r && k < r->sigma_count + r->alpha_count; k++) {
        double own = dgw_abs2(1 - t * u * r->storage[k]) / dgw_abs2(r->storage[k]);
        distance2[1] = own < distance2[0] ? distance2[0] : own < distance2[1] ? own : distance2[1];
        distance2[0] = own < distance2[0] ? own : distance2[0];
    }
    return fmax(1e-5 * t, fmin(t > 1e4 ? 2 * t : 0.05 * t, 0.3 * sqrt(distance2[1])));
}

/* Where the growth peaks between two steps of the walk, if it exceeds the tolerance there; else 0.
 */
static double peak_between(const dgw_reach *rays, double complex u, double low, double middle,
                           double high, double value)
{
    dgw_golden_section search = {low, middle, high, .relative = 1e-8};
    while (value <= rays->growth && dgw_golden_next(&search)) {
        double trial = growth_at(rays, search.x * u);
        dgw_golden_tell(&search, trial > value);
        value = fmax(value, trial);
    }
    return value > rays->growth ? search.best : 0;
}

/* The first t in (0, end] at which t u grows, walking from `start`; infinite if there is none. */
static double first_exit(const dgw_reach *rays, double complex u, double start, double end)
{
    double t[3] = {0, 0, fmin(start, end)};
    double growth[3] = {NAN, NAN, NAN};
    for (;;) {
        growth[2] = growth_at(rays, t[2] * u);
        if (growth[2] > rays->growth) {
            break;
        }
        double drop = 2 * growth[1] - growth[0] - growth[2];
        bool may_peak = growth[1] > growth[0] && growth[1] > growth[2] && growth[1] + drop > 0;
        double peak = may_peak ? peak_between(rays, u, t[0], t[1], t[2], growth[1]) : 0;
        if (peak > 0) {
            t[1] = t[0];
            t[2] = peak;
            break;
        }
        if (t[2] >= end) {
            return INFINITY;
        }
        for (int i = 0; i < 2; i++) {
            t[i] = t[i + 1];
            growth[i] = growth[i + 1];
        }
        t[2] = fmin(end, t[1] + stride_from(rays, u, t[1]));
    }
    dgw_bisection search = {.holds = t[1], .fails = t[2], .absolute = 1e-30};
    while (dgw_bisection_next(&search)) {
        dgw_bisection_tell(&search, growth_at(rays, search.x * u) <= rays->growth);
    }
    return search.holds;
}

void dgw_reach_init(const dgw_integrator *integrator, double growth, bool screens, dgw_reach *rays)
{
    *rays = (dgw_reach){integrator, growth, .least_reach = screens ? INFINITY : 0};
    double last = 0;
    for (int edge = 0; screens && edge <= DGW_SECTORS; edge++) {
        double complex u = dgw_complex(0 - edge_of(edge), 1 - edge_of(edge));
        double reach = integrator->is_a_stable ? INFINITY : first_exit(rays, u, nearest, farthest);
        if (edge > 0) {
            rays->reach[edge - 1] = margin * fmin(last, reach);
            rays->least_reach = fmin(rays->least_reach, rays->reach[edge - 1]);
        }
        last = reach;
    }
}

static double length_of(double complex e)
{
    return fabs(creal(e)) + fabs(cimag(e));
}

static double known_reach(const dgw_reach *rays, double complex e)
{
    return creal(e) > 0                    ? 0
           : rays->integrator->is_a_stable ? INFINITY
                                           : rays->reach[sector_of(-creal(e) / length_of(e))];
}

static bool allows(const dgw_reach *rays, double complex e, double courant)
{
    return length_of(e) == 0 || (creal(e) <= 0 && courant * length_of(e) <= rays->least_reach) ||
           courant * length_of(e) <= known_reach(rays, e);
}

double dgw_reach_estimate(const dgw_reach *rays, int count, const double complex *eigenvalues)
{
    double courant = INFINITY;
    for (const double complex *e = eigenvalues; e < eigenvalues + count; e++) {
        courant = allows(rays, *e, courant) ? courant : known_reach(rays, *e) / length_of(*e);
    }
    return courant;
}

double dgw_reach_limit(const dgw_reach *rays, int count, const double complex *eigenvalues,
                       double cap, double complex *culprit)
{
    for (const double complex *e = eigenvalues; e < eigenvalues + count; e++) {
        if (allows(rays, *e, cap)) {
            continue;
        }
        double length = length_of(*e);
        double exit = first_exit(rays, *e / length, fmax(nearest, known_reach(rays, *e)),
                                 fmin(farthest, cap * length));
        if (exit / length < cap) {
            cap = exit / length;
            *culprit = *e;
        }
    }
    return cap;
}
