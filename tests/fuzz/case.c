/* Any bytes are refused, or give a case. */
#include "dgwave/solver.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    dgw_error error = {""};
    dgw_case *problem = NULL;
    dgw_status status = dgw_case_parse((const char *)data, size, "input", &problem, &error);
    require(accepted(status, &error) == (problem != NULL), "only success gives a case");
    dgw_case_free(problem);
    return 0;
}
