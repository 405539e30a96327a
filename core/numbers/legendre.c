#include "core/numbers/legendre.h"

#include <math.h>

void dgw_legendre(int degree, double x, double *values, double *slopes)
{
    values[0] = 1;
    for (int l = 1; l <= degree; l++) {
        values[l] = ((2 * l - 1) * x * values[l - 1] - (l > 1 ? (l - 1) * values[l - 2] : 0)) / l;
    }
    for (int l = 0; slopes && l <= degree; l++) {
        slopes[l] = l == 0 ? 0 : l * values[l - 1] + x * slopes[l - 1];
    }
}

/* Newton's method on P_n, in long double so that nodes and weights round correctly. */
void dgw_gauss_legendre(int points, double *nodes, double *weights)
{
    for (int i = 0; 2 * i < points; i++) {
        long double x = 2 * i + 1 == points ? 0 : cos(M_PI * (i + 0.75) / (points + 0.5));
        long double slope = 1;
        for (int iteration = 0; iteration < 6; iteration++) {
            long double value = 1;
            long double below = 0;
            slope = 0;
            for (int l = 1; l <= points; l++) {
                long double next = ((2 * l - 1) * x * value - (l - 1) * below) / l;
                slope = l * value + x * slope;
                below = value;
                value = next;
            }
            x -= value / slope;
        }
        nodes[i] = (double)-x;
        nodes[points - 1 - i] = (double)x;
        weights[i] = weights[points - 1 - i] = (double)(2 / ((1 - x * x) * slope * slope));
    }
}
