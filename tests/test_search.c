/* Bisection and golden section, with planted answers. */
#include "core/numbers/search.h"
#include "tests/check.h"

static int bisect_towards(dgw_bisection *search, double edge)
{
    bool holds_below = search->holds < search->fails;
    int trials = 0;
    for (; dgw_bisection_next(search); trials++) {
        dgw_bisection_tell(search, holds_below ? search->x <= edge : search->x >= edge);
    }
    return trials;
}

static void bisection_ends_on_the_last_double_that_holds(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 100; trial++) {
        double edge = random_between(&seed, -3, 3);
        double side = trial % 2 ? 4 : -4;
        dgw_bisection plain = {.holds = side, .fails = -side};
        bisect_towards(&plain, edge);
        assert_true(plain.holds == edge && plain.fails == nextafter(edge, -side));

        double far = pow(10, 90 * edge);
        dgw_bisection wide = {.holds = 1e-300, .fails = 1e300, .geometric = true};
        assert_true(bisect_towards(&wide, far) <= 64 && wide.holds == far);
    }
}

static void bisection_stops_at_its_tolerance_or_on_nan(void **state)
{
    (void)state;
    assert_int_equal(bisect_towards(&(dgw_bisection){.fails = 1, .absolute = 1e-3}, 0.3), 10);
    assert_int_equal(bisect_towards(&(dgw_bisection){.fails = 1, .relative = 1e-3}, 0.3), 12);
    assert_int_equal(bisect_towards(&(dgw_bisection){.fails = NAN}, 0.3), 0);
}

/* The cost is infinite on one side of its minimum, and the search starts at an end. */
static void golden_section_closes_in_on_an_edge(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int trial = 0; trial < 100; trial++) {
        double edge = random_between(&seed, 0, 1);
        dgw_golden_section search = {.high = 1, .absolute = trial % 2 ? 1e-12 : 0};
        int trials = 0;
        for (; dgw_golden_next(&search); trials++) {
            double cost = search.x <= edge ? edge - search.x : INFINITY;
            dgw_golden_tell(&search, cost < edge - search.best);
        }
        assert_close(search.best, edge, 0, 1e-12);
        assert_true(trials <= (trial % 2 ? 60 : 100));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bisection_ends_on_the_last_double_that_holds),
        cmocka_unit_test(bisection_stops_at_its_tolerance_or_on_nan),
        cmocka_unit_test(golden_section_closes_in_on_an_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
