#include "core/machine/blas.h"

#include "support/openblas.h"
#include "support/resources.h"

#include <lapacke.h>
#include <pthread.h>
#include <stdatomic.h>

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local bool my_turn;
static atomic_bool take_turns;
static bool buffer_mapped; /* guarded by `turn` */

static void lock(void)
{
    pthread_mutex_lock(&turn);
}

static void unlock(void)
{
    pthread_mutex_unlock(&turn);
}

__attribute__((constructor)) static void choose_guard(void)
{
    take_turns = openblas_get_parallel() == DGW_OPENBLAS_SERIAL;
    pthread_atfork(lock, unlock, unlock); /* a child must not inherit another thread's turn */
}

bool dgw_blas_enter(void)
{
    if (!take_turns || my_turn) {
        return false;
    }
    lock();
    my_turn = true;
    return true;
}

void dgw_blas_leave(const bool *locked)
{
    if (*locked) {
        my_turn = false;
        unlock();
    }
}

static dgw_status map_buffer(dgw_error *error)
{
    double room = dgw_address_room();
    if (room < DGW_OPENBLAS_BUFFER) {
        dgw_error_set(error, DGW_OPENBLAS_NO_ROOM, DGW_OPENBLAS_BUFFER / 1e6, room / 1e6);
        return DGW_NO_MEMORY;
    }
    /* Any solve maps the buffer, and OpenBLAS keeps it for later calls. */
    double matrix = 1;
    double right = 1;
    lapack_int pivot = 0;
    LAPACKE_dgesv_work(LAPACK_COL_MAJOR, 1, 1, &matrix, 1, &pivot, &right, 1);
    buffer_mapped = true;
    return DGW_OK;
}

dgw_status dgw_blas_prepare(dgw_error *error)
{
    if (!dgw_address_space_is_capped()) {
        return DGW_OK;
    }
    take_turns = true;
    return DGW_BLAS_CALL(buffer_mapped ? DGW_OK : map_buffer(error));
}
