/* The list of commands. The build writes commands.inc from the names of the files cmd_*.c. */
#include "cli/command.h"

#include <stdlib.h>

#define COMMAND(name) extern const cli_command cli_##name##_command;
#include "commands.inc"
#undef COMMAND

static int by_rank(const void *a, const void *b)
{
    return (*(const cli_command *const *)a)->rank - (*(const cli_command *const *)b)->rank;
}

const cli_command *const *cli_commands(void)
{
    static const cli_command *commands[] = {
#define COMMAND(name) &cli_##name##_command,
#include "commands.inc"
        NULL};
    qsort(commands, DGW_COUNT(commands) - 1, sizeof(const cli_command *), by_rank);
    return commands;
}
