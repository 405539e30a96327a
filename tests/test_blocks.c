/* Block tridiagonal solves and GMRES, on random systems with planted solutions. */
#include "solver/linear/gmres.h"
#include "solver/linear/storage.h"
#include "tests/check.h"

#include <stdlib.h>

enum { MOST_ROWS = 300, MOST_SIZE = 11 };

typedef struct {
    size_t rows;
    int size;
    bool cyclic;
    double diagonal_weight;
    size_t longest_run;
} shape;

static void add_product(int n, const double *block, const double *x, double *b)
{
    for (int i = 0; i < n * n; i++) {
        b[i % n] += block[i] * x[i / n];
    }
}

/* Fills the matrix at random, and sets b = matrix * x. The heavy entries of a diagonal block lie
 * off its own diagonal, so that it cannot be inverted without pivoting. */
static void plant(const shape *s, uint64_t *seed, dgw_blocks *blocks, const double *x, double *b)
{
    int n = s->size;
    size_t rows = s->rows;
    dgw_blocks_clear(blocks);
    memset(b, 0, rows * n * sizeof *b);
    for (size_t j = 0; j < rows;) {
        size_t repeats = 1 + (size_t)random_below(seed, (int)s->longest_run);
        repeats = repeats < rows - j ? repeats : rows - j;
        dgw_block_row row = dgw_blocks_append(blocks, repeats);
        for (int i = 0; i < n * n; i++) {
            row.lower[i] = random_between(seed, 0.5, 1) * (i % n == i / n ? 1 : 0.1 / n);
            row.upper[i] = -row.lower[i];
            row.diagonal[i] = s->diagonal_weight * ((i % n + 1) % n == i / n ? 3 : row.lower[i]);
        }
        for (; repeats > 0; repeats--, j++) {
            add_product(n, row.diagonal, x + j * n, b + j * n);
            if (s->cyclic || j > 0) {
                add_product(n, row.lower, x + (j > 0 ? j - 1 : rows - 1) * n, b + j * n);
            }
            if (s->cyclic || j + 1 < rows) {
                add_product(n, row.upper, x + (j + 1 < rows ? j + 1 : 0) * n, b + j * n);
            }
        }
    }
}

/* Returns whether the band solver was needed. */
static bool check_planted(const shape *s, bool portable, uint64_t *seed)
{
    static double x[MOST_ROWS * MOST_SIZE];
    static double b[MOST_ROWS * MOST_SIZE];
    dgw_blocks *blocks = NULL;
    assert_ok(dgw_blocks_new(s->rows, s->size, s->cyclic, &blocks, &error));
    if (portable) {
        blocks->code = dgw_elimination_portable(s->size);
    }
    for (int reuse = 0; reuse < 2; reuse++) {
        for (size_t i = 0; i < s->rows * s->size; i++) {
            x[i] = random_between(seed, -1, 1);
        }
        plant(s, seed, blocks, x, b);
        assert_ok(dgw_blocks_factor(blocks, DGW_SOLVE_ACCURATE, &error));
        dgw_blocks_solve(blocks, b, b);
        for (size_t i = 0; i < s->rows * s->size; i++) {
            assert_close(b[i], x[i], 0, 1e-11);
        }
    }
    bool used_band = blocks->uses_band;
    dgw_blocks_free(blocks);
    return used_band;
}

static void planted_solutions_are_found(void **state)
{
    (void)state;
    static const size_t rows[] = {1, 2, 3, 4, 17, MOST_ROWS};
    uint64_t seed = 1;
    for (int size = 1; size <= MOST_SIZE; size++) {
        for (int i = 0; i < 6 * 8; i++) {
            shape s = {rows[i / 8], size, i & 1, 2, i & 2 ? MOST_ROWS : 1};
            assert_int_equal(check_planted(&s, i & 4, &seed), s.rows == 1);
        }
    }
}

static void tiny_diagonals_get_row_exchanges(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int size = 1; size <= 4; size++) {
        assert_true(check_planted(&(shape){20, size, false, 1e-14, 1}, false, &seed));
    }
}

static void a_singular_matrix_fails(void **state)
{
    (void)state;
    dgw_blocks *blocks = NULL;
    dgw_error failure = {""};
    assert_ok(dgw_blocks_new(5, 1, false, &blocks, &error));
    dgw_block_row row = dgw_blocks_append(blocks, 5);
    *row.lower = *row.upper = 1;
    *row.diagonal = 0;
    check_status(dgw_blocks_factor(blocks, DGW_SOLVE_ACCURATE, &failure), DGW_FAILED, &failure,
                 "singular", __FILE__, __LINE__);
    dgw_blocks_free(blocks);
}

enum { LENGTH = 12 };

static void multiply(void *matrix, const double *x, double *product)
{
    memset(product, 0, LENGTH * sizeof *product);
    add_product(LENGTH, matrix, x, product);
}

static void gmres_converges_or_says_that_it_did_not(void **state)
{
    (void)state;
    uint64_t seed = 3;
    double matrix[LENGTH * LENGTH];
    double x[LENGTH];
    double b[LENGTH];
    for (int i = 0; i < LENGTH * LENGTH; i++) {
        matrix[i] = x[i % LENGTH] = random_between(&seed, -1, 1) + 4 * (i % (LENGTH + 1) == 0);
    }
    for (int most = 2; most <= 100; most += 98) {
        dgw_gmres *gmres = NULL;
        assert_ok(dgw_gmres_new(LENGTH, most, &gmres, &error));
        multiply(matrix, x, b);
        dgw_gmres_result result = dgw_gmres_solve(gmres, multiply, matrix, 1e-12, b, b);
        assert_int_equal(result.converged, most > 2);
        assert_in_range(result.iterations, 2, most > 2 ? LENGTH : 2);
        for (int i = 0; result.converged && i < LENGTH; i++) {
            assert_close(b[i], x[i], 0, 1e-10);
        }
        dgw_gmres_free(gmres);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_solutions_are_found),
        cmocka_unit_test(tiny_diagonals_get_row_exchanges),
        cmocka_unit_test(a_singular_matrix_fails),
        cmocka_unit_test(gmres_converges_or_says_that_it_did_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
