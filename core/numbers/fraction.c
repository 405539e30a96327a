#include "core/numbers/fraction.h"

/* The candidates are the convergents of the continued fraction. */
bool dgw_is_fraction(dgw_wide x, double limit, int bits, double *p, double *q)
{
    double earlier[2] = {0, 1};
    *p = 1;
    *q = 0;
    x = dgw_wide_abs(x);
    for (dgw_wide rest = x;;) {
        dgw_wide whole = dgw_wide_apply(mpfr_rint_floor, rest);
        double next[2] = {dgw_wide_double(whole) * *p + earlier[0],
                          dgw_wide_double(whole) * *q + earlier[1]};
        if (!(next[0] < limit && next[1] < limit)) {
            return false;
        }
        earlier[0] = *p;
        earlier[1] = *q;
        *p = next[0];
        *q = next[1];
        dgw_wide scaled = dgw_wide_scale(x, *q);
        if (dgw_wide_is_below(dgw_wide_sub(scaled, dgw_wide_of(*p)), scaled, bits)) {
            return true;
        }
        rest = dgw_wide_div(dgw_wide_of(1), dgw_wide_sub(rest, whole));
    }
}
