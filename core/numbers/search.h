/* Searches on a line. The caller runs the loop, so it needs no callback and may leave on an error:
 *
 *     dgw_bisection search = {.holds = 0, .fails = 2};
 *     while (dgw_bisection_next(&search)) {
 *         dgw_bisection_tell(&search, search.x * search.x <= 2);
 *     }
 *
 * Each ends when its interval is no longer than absolute + relative |x|, or holds no new double. */
#ifndef DGW_CORE_NUMBERS_SEARCH_H
#define DGW_CORE_NUMBERS_SEARCH_H

#include <stdbool.h>

/* The edge between a point where a condition holds and one where it fails, in either order. */
typedef struct {
    double holds;
    double fails;
    double absolute;
    double relative;
    bool geometric; /* halve the logarithm; both ends must be positive */
    double x;       /* the point to try */
} dgw_bisection;

bool dgw_bisection_next(dgw_bisection *search);
void dgw_bisection_tell(dgw_bisection *search, bool holds);

/* Golden section for an optimum in [low, high], from the best point known, which may be an end.
 * That point stays inside, so infinite values cannot mislead it, and it closes in on an edge too.
 */
typedef struct {
    double low;
    double best;
    double high;
    double absolute;
    double relative;
    double x; /* the point to try */
} dgw_golden_section;

bool dgw_golden_next(dgw_golden_section *search);
void dgw_golden_tell(dgw_golden_section *search, bool is_better);

#endif
