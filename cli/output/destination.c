#include "cli/output/destination.h"

#include "support/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* N for /dev/fd/N and /proc/PID/fd/N under any spelling; else -1. */
static int named_descriptor(const char *path)
{
    const char *name = path + folder_length(path);
    size_t digits = strspn(name, "0123456789");
    char folder[PATH_MAX];
    char real[PATH_MAX];
    dgw_format(folder, sizeof folder, "%.*s.", folder_length(path), path);
    if (digits == 0 || digits > 9 || name[digits] || !realpath(folder, real)) {
        return -1;
    }
    bool in_proc = strncmp(real, "/proc/", 6) == 0 && strcmp(real + folder_length(real), "fd") == 0;
    return in_proc || strcmp(real, "/dev/fd") == 0 ? (int)strtol(name, NULL, 10) : -1;
}

/* Stops at a descriptor, whose link only describes the file. */
static bool follow_links(char path[PATH_MAX])
{
    for (int hops = 0; hops < MOST_LINKS; hops++) {
        char link[PATH_MAX];
        ssize_t length = named_descriptor(path) >= 0 ? 0 : readlink(path, link, sizeof link);
        if (length <= 0) {
            return true;
        }
        size_t kept = link[0] == '/' ? 0 : (size_t)folder_length(path);
        if (kept + (size_t)length >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return false;
        }
        memcpy(path + kept, link, (size_t)length);
        path[kept + (size_t)length] = '\0';
    }
    errno = ELOOP;
    return false;
}

static bool is_open_on(int descriptor, const struct stat *file)
{
    struct stat open;
    return fstat(descriptor, &open) == 0 && open.st_dev == file->st_dev &&
           open.st_ino == file->st_ino;
}

bool cli_find_destination(const char *path, cli_destination *to)
{
    *to = (cli_destination){.descriptor = -1};
    /* This also lets the system refuse links that it would not follow itself. */
    to->exists = stat(path, &to->old) == 0;
    if (!to->exists && errno != ENOENT) {
        return false;
    }
    dgw_format(to->path, sizeof to->path, "%s", path);
    if (!follow_links(to->path)) {
        return false;
    }
    int named = named_descriptor(to->path);
    const int candidates[] = {named, STDOUT_FILENO, STDERR_FILENO};
    for (size_t i = 0; i < DGW_COUNT(candidates) && to->exists && to->descriptor < 0; i++) {
        if (candidates[i] >= 0 && is_open_on(candidates[i], &to->old)) {
            to->descriptor = candidates[i];
        }
    }
    to->replace = named < 0 && (!to->exists || S_ISREG(to->old.st_mode));
    return true;
}
