/* A progress line on stderr, shown on a terminal only and only once work has taken a while. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

void cli_progress_show(const char *label, double fraction_done);
void cli_progress_clear(void);

#endif
