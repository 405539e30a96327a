/* The commands that dgw_run knows. A new one is a row in commands.c. */
#ifndef DGW_RUN_COMMANDS_H
#define DGW_RUN_COMMANDS_H

#include "dgwave/solver.h"

#include <stdbool.h>

typedef struct {
    const char *name;
    /* One of these four. */
    dgw_status (*of_method)(const dgw_method *, const dgw_options *, dgw_table *, dgw_error *);
    dgw_status (*of_case)(const dgw_case *, const dgw_method *, const dgw_options *, dgw_table *,
                          dgw_error *);
    dgw_status (*of_all_methods)(const dgw_method *const *, size_t, const dgw_options *,
                                 dgw_table *, dgw_error *);
    dgw_status (*of_options)(const dgw_options *, dgw_table *, dgw_error *);
    bool case_is_optional; /* it needs none, unless there is an option "initial" */
    bool names_method;     /* its rows do, so no column `method` or `degree` is put before them */
} dgw_command;

dgw_status dgw_command_find(const char *name, const dgw_command **command, dgw_error *error);

const char *dgw_default_method(const dgw_options *options);
/* NULL if the command then runs without one. */
const char *dgw_default_case(const dgw_command *command, const dgw_options *options);

#endif
