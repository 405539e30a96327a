/* Makes LAPACK and BLAS safe with every build of OpenBLAS. Callers just include <lapacke.h> or
 * <cblas.h>: the build puts its own in front, which turn each call into a DGW_BLAS_CALL.
 *
 * OpenBLAS takes a large buffer for each call under way. Its serial build may give two threads the
 * same one, and every build tries for ever if it cannot map another. So calls take turns on the
 * serial build and under a cap on the address space. Elsewhere the guard costs one test. */
#ifndef DGW_CORE_MACHINE_BLAS_H
#define DGW_CORE_MACHINE_BLAS_H

#include "support/fail.h"

#include <stdbool.h>

/* Under a cap, has OpenBLAS map its buffer now, or fails. Call it before a computation. */
dgw_status dgw_blas_prepare(dgw_error *error);

/* Returns whether it took the lock. Calls may nest. */
bool dgw_blas_enter(void);
void dgw_blas_leave(const bool *locked);

#define DGW_BLAS_CALL(call) DGW_BLAS_CALL_NUMBERED(call, __COUNTER__)
#define DGW_BLAS_CALL_NUMBERED(call, number) DGW_BLAS_CALL_NAMED(call, number)
#define DGW_BLAS_CALL_NAMED(call, number)                                                          \
    __extension__({                                                                                \
        __attribute__((cleanup(dgw_blas_leave), unused)) bool locked##number = dgw_blas_enter();   \
        call;                                                                                      \
    })

#endif
