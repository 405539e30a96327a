/* Block tridiagonal systems, solved directly in O(rows). Block row j reads
 *     lower_j x_{j-1} + diagonal_j x_j + upper_j x_{j+1} = b_j.
 * In a cyclic system the indices wrap around; otherwise the first lower and the last upper block
 * are ignored. To fill it: clear, append all the rows in order, factor; then solve many times. */
#ifndef DGW_SOLVER_LINEAR_BLOCKS_H
#define DGW_SOLVER_LINEAR_BLOCKS_H

#include "dgwave/error.h"

#include <stdbool.h>
#include <stddef.h>

enum { DGW_MAX_BLOCK_SIZE = 256 };

typedef struct dgw_blocks dgw_blocks;

/* Each block is size x size and stored by columns: entry (i, k) is at [k * size + i]. */
typedef struct {
    double *lower;
    double *diagonal;
    double *upper;
} dgw_block_row;

/* Newton's method corrects a rough solve, so it can do with less pivoting. */
typedef enum { DGW_SOLVE_ACCURATE, DGW_SOLVE_ROUGH } dgw_solve_accuracy;

dgw_status dgw_blocks_new(size_t rows, int size, bool cyclic, dgw_blocks **blocks,
                          dgw_error *error);
void dgw_blocks_free(dgw_blocks *blocks);

void dgw_blocks_clear(dgw_blocks *blocks);

/* Appends `repeats` equal rows. The caller sets every entry of the three blocks. A long run of
 * equal rows takes little more time to factor, and little more memory, than a short one. */
dgw_block_row dgw_blocks_append(dgw_blocks *blocks, size_t repeats);

/* DGW_FAILED if the matrix is singular or not finite. */
dgw_status dgw_blocks_factor(dgw_blocks *blocks, dgw_solve_accuracy accuracy, dgw_error *error);

/* `x` may be `b`. */
void dgw_blocks_solve(dgw_blocks *blocks, const double *b, double *x);

#endif
