/* The right side of an assignment to A, b or c in MATLAB, Julia, Python or C. */
#ifndef DGW_CORE_READ_LISTS_H
#define DGW_CORE_READ_LISTS_H

#include "core/methods/read/draft.h"

/* The bracket that opens the list in such text as np.array([...])/6, or NULL if it holds none. */
const char *dgw_find_list(dgw_span value);

/* Reads a value that holds a list into `vector`, or into A if that is NULL. */
dgw_status dgw_read_list(dgw_draft *draft, dgw_span value, int line, dgw_row *vector,
                         dgw_error *error);

#endif
