/* Raising and passing on errors. */
#ifndef DGW_SUPPORT_FAIL_H
#define DGW_SUPPORT_FAIL_H

#include "dgwave/error.h"

#define DGW_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define DGW_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define DGW_TRY(call)                                                                              \
    do {                                                                                           \
        dgw_status try_status = (call);                                                            \
        if (try_status != DGW_OK) {                                                                \
            return try_status;                                                                     \
        }                                                                                          \
    } while (0)

void dgw_error_set(dgw_error *error, const char *format, ...) DGW_PRINTF(2, 3);

/* Puts "context: " before the message, unless status is DGW_OK. */
void dgw_error_prefix(dgw_status status, dgw_error *error, const char *format, ...)
    DGW_PRINTF(3, 4);

/* Macros, so that static analysis sees which status comes back. */
#define DGW_REFUSE(error, ...) (dgw_error_set(error, __VA_ARGS__), DGW_BAD_INPUT)
#define DGW_FAIL(error, ...) (dgw_error_set(error, __VA_ARGS__), DGW_FAILED)
#define DGW_OUT_OF_MEMORY(error) (dgw_error_set(error, "out of memory"), DGW_NO_MEMORY)

/* Guards a pointer argument of a public function. */
#define DGW_REQUIRE(pointer, error)                                                                \
    do {                                                                                           \
        if (!(pointer)) {                                                                          \
            return DGW_REFUSE(error, "%s: %s is NULL", __func__, #pointer);                        \
        }                                                                                          \
    } while (0)

#endif
