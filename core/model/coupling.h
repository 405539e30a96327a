/* A map between neighbouring cells of a uniform mesh: cell i receives the sum over j of
 * block_j U_(i + offset_j). */
#ifndef DGW_CORE_MODEL_COUPLING_H
#define DGW_CORE_MODEL_COUPLING_H

#include "core/numbers/wide.h"
#include "support/fail.h"

enum {
    DGW_AXES = 3,
    DGW_MAX_BLOCK_SIZE = 512,
    DGW_MAX_OFFSET = 64,
    DGW_MAX_BLOCK_ENTRIES = 1 << 22 /* in all the blocks of one list */
};

typedef struct {
    int offset[DGW_AXES];
    dgw_wide *entry; /* rows x columns, row by row */
} dgw_coupling_block;

/* Start from {.rows = m, .columns = n}. */
typedef struct {
    int rows;
    int columns;
    int count;
    dgw_coupling_block *block;
} dgw_coupling;

/* The entries of the block at `offset`, made as zeros if there was none. They stay where they are
 * when more blocks are added. Refuses what is past the limits above. */
dgw_status dgw_coupling_at(dgw_coupling *blocks, const int offset[DGW_AXES], dgw_wide **entry,
                           dgw_error *error);

/* sum += factor term. Entries that cancel become exact zeros, here and in a product. */
dgw_status dgw_coupling_add(dgw_coupling *sum, dgw_wide factor, const dgw_coupling *term,
                            dgw_error *error);
/* sum += factor left right: `right` acts first. */
dgw_status dgw_coupling_add_product(dgw_coupling *sum, dgw_wide factor, const dgw_coupling *left,
                                    const dgw_coupling *right, dgw_error *error);
/* sum += factor term^T, the transpose of the whole map: blocks are transposed, offsets reversed. */
dgw_status dgw_coupling_add_transpose(dgw_coupling *sum, dgw_wide factor, const dgw_coupling *term,
                                      dgw_error *error);

/* Leaves no blocks, and keeps the shape. */
void dgw_coupling_free(dgw_coupling *blocks);

#endif
