#include "core/machine/parallel.h"

#include "support/resources.h"

dgw_status dgw_parallel_for(int threads, size_t count, dgw_loop_body *body, void *data,
                            dgw_error *error)
{
    threads = threads > 1 && count > 1 ? dgw_threads_that_fit(threads) : 1;
    if (threads == 1) {
        for (size_t index = 0; index < count; index++) {
            DGW_TRY(body(index, data, error));
        }
        return DGW_OK;
    }
    dgw_status status = DGW_OK;
    size_t first_failure = count;
#pragma omp parallel for num_threads(count < (size_t)threads ? (int)count : threads)               \
    schedule(dynamic)
    for (size_t index = 0; index < count; index++) {
        dgw_error own;
        dgw_status outcome = body(index, data, &own);
        if (outcome != DGW_OK) {
#pragma omp critical(dgw_parallel_failure)
            if (index < first_failure) {
                first_failure = index;
                status = outcome;
                dgw_error_set(error, "%s", own.message);
            }
        }
    }
    return status;
}
