/* How calls fail. The library never prints or exits: it returns a status and a message. */
#ifndef DGWAVE_ERROR_H
#define DGWAVE_ERROR_H

#if defined(__GNUC__)
#define DGW_API __attribute__((visibility("default")))
#else
#define DGW_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    DGW_OK = 0,
    DGW_BAD_INPUT = 1, /* an option, a name or a file is wrong */
    DGW_FAILED = 2,    /* the computation could not be finished */
    DGW_NO_MEMORY = 3,
    DGW_STOPPED = 4 /* a callback asked to stop */
} dgw_status;

/* Filled when a call fails; every function accepts NULL for it. The caller owns it, so that
 * running out of memory can be reported too. Its layout will not change. */
typedef struct {
    char message[1024];
} dgw_error;

#ifdef __cplusplus
}
#endif
#endif
