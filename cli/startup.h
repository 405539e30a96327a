/* Settling the threads of OpenBLAS and of dgwave. */
#ifndef CLI_STARTUP_H
#define CLI_STARTUP_H

void cli_settle_threads(void);

#endif
