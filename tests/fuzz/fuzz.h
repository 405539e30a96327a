/* What the fuzz targets share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "dgwave/error.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "broken promise: %s\n", what);
        abort();
    }
}

/* A parser either accepts its input, or refuses it and says why. */
static inline bool accepted(dgw_status status, const dgw_error *error)
{
    require(status == DGW_OK || (status == DGW_BAD_INPUT && error->message[0]), error->message);
    return status == DGW_OK;
}

#endif
