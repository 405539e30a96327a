/* Recognising fractions. */
#ifndef DGW_CORE_FRACTION_H
#define DGW_CORE_FRACTION_H

#include "core/numbers/wide.h"

/* Whether |x| is p/q, with both below `limit`, to within 2^-bits of its size. */
bool dgw_is_fraction(dgw_wide x, double limit, int bits, double *p, double *q);

#endif
