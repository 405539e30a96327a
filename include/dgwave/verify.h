/* The analysis set against the solver. The two share no matrices, so agreement is evidence. */
#ifndef DGWAVE_VERIFY_H
#define DGWAVE_VERIFY_H

#include "solver.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Does what the command `verify` does, with its options and columns. Without a problem (NULL), it
 * measures the one-step matrix at each wavenumber that fits the mesh. With one, which must be
 * linear and periodic, it predicts the final profile from the Fourier modes.
 * If the two sides disagree it returns DGW_FAILED, and the table is complete all the same. */
DGW_API dgw_status dgw_verify(const dgw_case *problem, const dgw_method *method,
                              const dgw_options *options, dgw_table *table, dgw_error *error);

#ifdef __cplusplus
}
#endif
#endif
