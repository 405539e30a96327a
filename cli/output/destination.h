/* What the name of an output really stands for. */
#ifndef CLI_OUTPUT_DESTINATION_H
#define CLI_OUTPUT_DESTINATION_H

#include <limits.h>
#include <stdbool.h>
#include <sys/stat.h>

typedef struct {
    int descriptor;      /* one of ours that is already open on it, or -1 */
    bool replace;        /* else it is a pipe, a device or another process's open file */
    char path[PATH_MAX]; /* behind all links, even if nothing is there yet */
    bool exists;
    struct stat old;
} cli_destination;

/* On failure, sets errno. */
bool cli_find_destination(const char *path, cli_destination *to);

#endif
