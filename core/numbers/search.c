#include "core/numbers/search.h"

#include <math.h>

static const double GOLDEN_SHARE = 0.3819660112501051; /* (3 - sqrt(5)) / 2 */

/* False for NaN, which thus ends a search. */
static bool has_room(double low, double x, double high, double absolute, double relative)
{
    return low < x && x < high && high - low > absolute + relative * fabs(x);
}

bool dgw_bisection_next(dgw_bisection *search)
{
    double low = fmin(search->holds, search->fails);
    double high = fmax(search->holds, search->fails);
    bool is_wide = search->geometric && high > 2 * low;
    search->x = is_wide ? sqrt(low) * sqrt(high) : low / 2 + high / 2;
    return has_room(low, search->x, high, search->absolute, search->relative);
}

void dgw_bisection_tell(dgw_bisection *search, bool holds)
{
    if (holds) {
        search->holds = search->x;
    } else {
        search->fails = search->x;
    }
}

bool dgw_golden_next(dgw_golden_section *search)
{
    double best = search->best;
    double far = best - search->low > search->high - best ? search->low : search->high;
    search->x = best + GOLDEN_SHARE * (far - best);
    return search->x != best &&
           has_room(search->low, search->x, search->high, search->absolute, search->relative);
}

void dgw_golden_tell(dgw_golden_section *search, bool is_better)
{
    double worse = is_better ? search->best : search->x;
    search->best = is_better ? search->x : search->best;
    if (worse < search->best) {
        search->low = worse;
    } else {
        search->high = worse;
    }
}
