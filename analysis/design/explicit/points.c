#include "analysis/design/explicit/points.h"

#include <math.h>
#include <stdlib.h>

enum { SECTORS = 2400 };

dgw_status dgw_points_add(dgw_points *points, double complex z, dgw_error *error)
{
    if (points->count == points->capacity) {
        size_t capacity = 2 * points->capacity + 256;
        double complex *grown = realloc(points->at, capacity * sizeof *grown);
        if (!grown) {
            return DGW_OUT_OF_MEMORY(error);
        }
        points->at = grown;
        points->capacity = capacity;
    }
    points->at[points->count++] = dgw_complex(creal(z), fabs(cimag(z)));
    points->radius = fmax(points->radius, cabs(z));
    return DGW_OK;
}

void dgw_points_free(dgw_points *points)
{
    free(points->at);
    *points = (dgw_points){0};
}

double complex dgw_points_rightmost(const dgw_points *points)
{
    double complex rightmost = points->at[0];
    for (size_t i = 1; i < points->count; i++) {
        rightmost = creal(points->at[i]) > creal(rightmost) ? points->at[i] : rightmost;
    }
    return rightmost;
}

void dgw_points_tidy(dgw_points *points, double zero)
{
    double leftmost = 0;
    double highest = 0;
    size_t kept = 0;
    for (size_t i = 0; i < points->count; i++) {
        double complex z = points->at[i];
        if (cabs(z) <= zero * points->radius) {
            continue;
        }
        if (creal(z) >= 0) {
            highest = fmax(highest, cimag(z));
        } else if (cimag(z) == 0) {
            leftmost = fmin(leftmost, creal(z));
        } else {
            points->at[kept++] = z;
        }
    }
    if (highest > 0) {
        points->at[kept++] = dgw_complex(0, highest);
    }
    if (leftmost < 0) {
        points->at[kept++] = leftmost;
    }
    points->count = kept;
}

/* Next to the imaginary axis, where a little damping decides, the angles are spaced by ratio. */
static int sector_of(double complex z)
{
    double angle = atan2(fmax(-creal(z), 0), cimag(z));
    return (int)(1000 * angle + 20 * log1p(1e16 * angle));
}

dgw_status dgw_points_outline(const dgw_points *points, dgw_points *outline, dgw_error *error)
{
    double complex farthest[SECTORS] = {0};
    for (size_t i = 0; i < points->count; i++) {
        double complex *held = &farthest[sector_of(points->at[i])];
        *held = cabs(points->at[i]) > cabs(*held) ? points->at[i] : *held;
    }
    for (int i = 0; i < SECTORS; i++) {
        if (farthest[i] != 0) {
            DGW_TRY(dgw_points_add(outline, farthest[i], error));
        }
    }
    return DGW_OK;
}

dgw_status dgw_points_spread(const dgw_points *points, int count, dgw_points *chosen,
                             dgw_error *error)
{
    double *distance = malloc((points->count + 1) * sizeof *distance);
    if (!distance) {
        return DGW_OUT_OF_MEMORY(error);
    }
    dgw_status status = DGW_OK;
    double complex last = 0;
    for (int n = 0; n < count && status == DGW_OK; n++) {
        double farthest = 0;
        double complex next = 0;
        for (size_t i = 0; i < points->count; i++) {
            double to_last = dgw_abs2((points->at[i] - last) / points->radius);
            distance[i] = n == 0 ? to_last : fmin(distance[i], to_last);
            next = distance[i] > farthest ? points->at[i] : next;
            farthest = fmax(farthest, distance[i]);
        }
        if (farthest == 0) {
            break;
        }
        status = dgw_points_add(chosen, last = next, error);
    }
    free(distance);
    return status;
}

double dgw_chebyshev_share(int i, int count)
{
    double root = sin(M_PI_2 * i / count);
    return root * root;
}
