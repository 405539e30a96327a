/* Any command by its name, over lists of schemes. */
#ifndef DGWAVE_RUN_H
#define DGWAVE_RUN_H

#include "solver.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Runs "scan", "cfl", "solve" or another command for each of the methods, and for each value of an
 * option that lists schemes, such as "degree" = "1:3" or several "space". With more than one
 * scheme, the table and its parts start with the columns `method`, `degree` and whatever else
 * varies. "design" is `optimize --stages`, and "tableau" gives the columns c, b, a1, a2...
 *
 * A count of 0 means the command's default method, and a NULL problem its default case. An
 * analysis takes its equation from a problem. A figure of the table may compute more, so keep the
 * methods until it is drawn. */
DGW_API dgw_status dgw_run(const char *command, const dgw_method *const *methods, size_t count,
                           const dgw_case *problem, const dgw_options *options, dgw_table *table,
                           dgw_error *error);

/* The options of a command, one to a row: name, value (a placeholder; empty for a flag), default,
 * help, and the booleans compares, repeatable and figure. */
DGW_API dgw_status dgw_command_options(const char *command, dgw_table *table, dgw_error *error);

#ifdef __cplusplus
}
#endif
#endif
