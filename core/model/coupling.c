#include "core/model/coupling.h"

#include <stdlib.h>
#include <string.h>

dgw_status dgw_coupling_at(dgw_coupling *blocks, const int offset[DGW_AXES], dgw_wide **entry,
                           dgw_error *error)
{
    for (int j = 0; j < blocks->count; j++) {
        if (memcmp(blocks->block[j].offset, offset, sizeof blocks->block[j].offset) == 0) {
            *entry = blocks->block[j].entry;
            return DGW_OK;
        }
    }
    for (int axis = 0; axis < DGW_AXES; axis++) {
        if (abs(offset[axis]) > DGW_MAX_OFFSET) {
            return DGW_REFUSE(error, "the stencil reaches %d cells away; the limit is %d",
                              abs(offset[axis]), DGW_MAX_OFFSET);
        }
    }
    size_t entries = (size_t)blocks->rows * (size_t)blocks->columns;
    if (blocks->rows > DGW_MAX_BLOCK_SIZE ||
        entries * (blocks->count + 1) > DGW_MAX_BLOCK_ENTRIES) {
        return DGW_REFUSE(error, "blocks may have %d rows, and %d entries in all",
                          DGW_MAX_BLOCK_SIZE, DGW_MAX_BLOCK_ENTRIES);
    }
    dgw_coupling_block *grown = realloc(blocks->block, sizeof *grown * (blocks->count + 1));
    if (!grown) {
        return DGW_OUT_OF_MEMORY(error);
    }
    blocks->block = grown;
    *entry = calloc(entries + 1, sizeof **entry);
    if (!*entry) {
        return DGW_OUT_OF_MEMORY(error);
    }
    grown[blocks->count++] = (dgw_coupling_block){{offset[0], offset[1], offset[2]}, *entry};
    return DGW_OK;
}

static void add_to(dgw_wide *sum, dgw_wide factor, const dgw_wide *term)
{
    if (!dgw_wide_is_zero(*term)) {
        *sum = dgw_wide_add_snap(*sum, dgw_wide_mul(factor, *term));
    }
}

dgw_status dgw_coupling_add(dgw_coupling *sum, dgw_wide factor, const dgw_coupling *term,
                            dgw_error *error)
{
    for (int j = 0; j < term->count; j++) {
        dgw_wide *entry = NULL;
        DGW_TRY(dgw_coupling_at(sum, term->block[j].offset, &entry, error));
        for (int at = 0; at < term->rows * term->columns; at++) {
            add_to(&entry[at], factor, &term->block[j].entry[at]);
        }
    }
    return DGW_OK;
}

dgw_status dgw_coupling_add_product(dgw_coupling *sum, dgw_wide factor, const dgw_coupling *left,
                                    const dgw_coupling *right, dgw_error *error)
{
    for (int pair = 0; pair < left->count * right->count; pair++) {
        const dgw_coupling_block *a = &left->block[pair / right->count];
        const dgw_coupling_block *b = &right->block[pair % right->count];
        int offset[DGW_AXES];
        for (int axis = 0; axis < DGW_AXES; axis++) {
            offset[axis] = a->offset[axis] + b->offset[axis];
        }
        dgw_wide *entry = NULL;
        DGW_TRY(dgw_coupling_at(sum, offset, &entry, error));
        for (int at = 0; at < left->rows * left->columns; at++) {
            if (dgw_wide_is_zero(a->entry[at])) {
                continue;
            }
            dgw_wide weight = dgw_wide_mul(factor, a->entry[at]);
            int row = at / left->columns;
            int inner = at % left->columns;
            for (int column = 0; column < right->columns; column++) {
                add_to(&entry[row * right->columns + column], weight,
                       &b->entry[inner * right->columns + column]);
            }
        }
    }
    return DGW_OK;
}

dgw_status dgw_coupling_add_transpose(dgw_coupling *sum, dgw_wide factor, const dgw_coupling *term,
                                      dgw_error *error)
{
    for (int j = 0; j < term->count; j++) {
        const int *offset = term->block[j].offset;
        dgw_wide *entry = NULL;
        DGW_TRY(
            dgw_coupling_at(sum, (const int[]){-offset[0], -offset[1], -offset[2]}, &entry, error));
        for (int at = 0; at < term->rows * term->columns; at++) {
            add_to(&entry[at % term->columns * term->rows + at / term->columns], factor,
                   &term->block[j].entry[at]);
        }
    }
    return DGW_OK;
}

void dgw_coupling_free(dgw_coupling *blocks)
{
    for (int j = 0; j < blocks->count; j++) {
        free(blocks->block[j].entry);
    }
    free(blocks->block);
    blocks->block = NULL;
    blocks->count = 0;
}
