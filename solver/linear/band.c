/* The block matrix as a band matrix, for systems that need row exchanges between blocks.
 * A cyclic one is folded, in the order 0, n, 1, n - 1, ..., which brings its corners into a band.
 */
#include "solver/linear/storage.h"
#include "support/fail.h"

#include <lapacke.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct dgw_band {
    lapack_int order;
    lapack_int width; /* diagonals on each side */
    lapack_int stride;
    double *entries;
    lapack_int *pivots;
    double *folded;
};

/* The first unknown of block row j. */
static size_t place(const dgw_blocks *blocks, size_t j)
{
    if (blocks->cyclic) {
        j = 2 * j < blocks->rows ? 2 * j : 2 * (blocks->rows - j) - 1;
    }
    return j * blocks->size;
}

static dgw_band *new_band(const dgw_blocks *blocks)
{
    size_t order = blocks->rows * blocks->size;
    int width = (blocks->cyclic ? 3 : 2) * blocks->size - 1;
    int stride = 3 * width + 1;
    dgw_band *band = order <= (size_t)(INT_MAX / stride) ? malloc(sizeof *band) : NULL;
    if (!band) {
        return NULL;
    }
    *band = (dgw_band){.order = (lapack_int)order, .width = width, .stride = stride};
    band->entries = malloc(order * stride * sizeof *band->entries);
    band->pivots = malloc(order * sizeof *band->pivots);
    band->folded = malloc(order * sizeof *band->folded);
    if (!band->entries || !band->pivots || !band->folded) {
        dgw_band_free(band);
        return NULL;
    }
    return band;
}

void dgw_band_free(dgw_band *band)
{
    if (band) {
        free(band->entries);
        free(band->pivots);
        free(band->folded);
        free(band);
    }
}

static void add_block(dgw_blocks *blocks, size_t block_row, size_t block_column,
                      const double *block)
{
    dgw_band *band = blocks->band;
    size_t row = place(blocks, block_row);
    for (int k = 0; k < blocks->size; k++) {
        size_t column = place(blocks, block_column) + k;
        double *top = band->entries + (column * band->stride + 2 * band->width + row - column);
        for (int i = 0; i < blocks->size; i++) {
            top[i] += block[k * blocks->size + i];
        }
    }
}

static void fill(dgw_blocks *blocks)
{
    size_t rows = blocks->rows;
    size_t entries = (size_t)blocks->size * blocks->size;
    memset(blocks->band->entries, 0, sizeof(double) * blocks->band->order * blocks->band->stride);
    for (size_t run = 0, j = 0; run < blocks->matrix.count; run++) {
        const double *row = blocks->matrix.blocks + 3 * entries * run;
        for (size_t end = j + blocks->matrix.repeats[run]; j < end; j++) {
            if (blocks->cyclic || j > 0) {
                add_block(blocks, j, (j + rows - 1) % rows, row);
            }
            add_block(blocks, j, j, row + entries);
            if (blocks->cyclic || j + 1 < rows) {
                add_block(blocks, j, (j + 1) % rows, row + 2 * entries);
            }
        }
    }
}

dgw_status dgw_band_factor(dgw_blocks *blocks, dgw_error *error)
{
    if (!blocks->band) {
        blocks->band = new_band(blocks);
    }
    dgw_band *band = blocks->band;
    if (!band) {
        return DGW_OUT_OF_MEMORY(error);
    }
    fill(blocks);
    for (lapack_int i = 0; i < band->order * band->stride; i++) {
        if (!isfinite(band->entries[i])) {
            return DGW_FAIL(error, "the matrix of an implicit stage is not finite");
        }
    }
    if (LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, band->order, band->order, band->width, band->width,
                            band->entries, band->stride, band->pivots) != 0) {
        return DGW_FAIL(error, "the matrix of an implicit stage is singular");
    }
    return DGW_OK;
}

void dgw_band_solve(dgw_blocks *blocks, const double *b, double *x)
{
    dgw_band *band = blocks->band;
    size_t size = (size_t)blocks->size;
    for (size_t j = 0; j < blocks->rows; j++) {
        memcpy(band->folded + place(blocks, j), b + j * size, size * sizeof *b);
    }
    LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', band->order, band->width, band->width, 1,
                        band->entries, band->stride, band->pivots, band->folded, band->order);
    for (size_t j = 0; j < blocks->rows; j++) {
        memcpy(x + j * size, band->folded + place(blocks, j), size * sizeof *x);
    }
}
