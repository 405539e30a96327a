#include "cli/output/output_file.h"

#include "support/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The temporary files that exist now, for the signal handler. */
static char *volatile unfinished[16];

static void remove_unfinished(int signal_number)
{
    for (size_t i = 0; i < DGW_COUNT(unfinished); i++) {
        if (unfinished[i]) {
            unlink(unfinished[i]);
        }
    }
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void replace_unfinished(const char *old, char *name)
{
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < DGW_COUNT(fatal); i++) {
        struct sigaction action;
        if (sigaction(fatal[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = remove_unfinished;
            sigaction(fatal[i], &action, NULL);
        }
    }
    for (size_t i = 0; i < DGW_COUNT(unfinished); i++) {
        if (unfinished[i] == old) {
            unfinished[i] = name;
            return;
        }
    }
}

static dgw_status cannot_write(const cli_file *file, dgw_error *error)
{
    int cause = errno;
    dgw_error_set(error, "cannot write %s: %s", file->name, strerror(cause));
    return cause == EPIPE ? DGW_STOPPED : DGW_FAILED;
}

static dgw_status open_temporary(cli_file *file, const char *folder, int folder_length, mode_t mode,
                                 dgw_error *error)
{
    dgw_buffer name = {0};
    dgw_buffer_print(&name, "%.*s/.dgwave-XXXXXX", folder_length, folder);
    DGW_TRY(dgw_buffer_take(&name, &file->temporary, error));
    replace_unfinished(NULL, file->temporary);
    int descriptor = mkostemp(file->temporary, O_CLOEXEC);
    if (descriptor < 0) {
        return cannot_write(file, error);
    }
    fchmod(descriptor, mode); /* some file systems have no modes */
    file->stream = fdopen(descriptor, "w+");
    if (!file->stream) {
        close(descriptor);
        return DGW_OUT_OF_MEMORY(error);
    }
    return DGW_OK;
}

static bool is_stdout(const struct stat *target)
{
    struct stat out;
    return fstat(STDOUT_FILENO, &out) == 0 && out.st_dev == target->st_dev &&
           out.st_ino == target->st_ino;
}

static dgw_status open_path(const char *path, cli_file *file, dgw_error *error)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && is_stdout(&old)) {
        file->stream = stdout;
        return DGW_OK;
    }
    if (exists && !S_ISREG(old.st_mode)) {
        file->stream = fopen(path, "we");
        return file->stream ? DGW_OK : cannot_write(file, error);
    }
    if (exists && access(path, W_OK) != 0) {
        return cannot_write(file, error);
    }
    /* Through a link, the file behind it is replaced and the link stays. */
    file->target = exists ? realpath(path, NULL) : strdup(path);
    if (!file->target) {
        return cannot_write(file, error);
    }
    mode_t mask = umask(0);
    umask(mask);
    const char *slash = strrchr(file->target, '/');
    return open_temporary(file, slash ? file->target : ".", slash ? (int)(slash - file->target) : 1,
                          exists ? old.st_mode & 0777 : 0666 & ~mask, error);
}

dgw_status cli_file_open(const char *path, cli_file *file, dgw_error *error)
{
    bool standard = !path || strcmp(path, "-") == 0;
    *file = (cli_file){.stream = standard ? stdout : NULL,
                       .name = strdup(standard ? "the standard output" : path)};
    dgw_status status = !file->name ? DGW_OUT_OF_MEMORY(error)
                        : standard  ? DGW_OK
                                    : open_path(path, file, error);
    return status == DGW_OK ? DGW_OK : cli_file_close(file, status, error);
}

dgw_status cli_file_open_scratch(cli_file *file, dgw_error *error)
{
    /* Only an absolute folder, since gnuplot runs file names that start with < or |. */
    const char *folder = getenv("TMPDIR");
    folder = folder && folder[0] == '/' ? folder : "/tmp";
    *file = (cli_file){0};
    dgw_buffer name = {0};
    dgw_buffer_print(&name, "a temporary file in %s", folder);
    DGW_TRY(dgw_buffer_take(&name, &file->name, error));
    dgw_status status = open_temporary(file, folder, (int)strlen(folder), 0600, error);
    return status == DGW_OK ? DGW_OK : cli_file_close(file, status, error);
}

dgw_status cli_file_write(cli_file *file, const void *bytes, size_t length, dgw_error *error)
{
    bool written = length == 0 || fwrite(bytes, 1, length, file->stream) == length;
    return written ? DGW_OK : cannot_write(file, error);
}

dgw_status cli_file_flush(cli_file *file, dgw_error *error)
{
    return fflush(file->stream) == 0 && !ferror(file->stream) ? DGW_OK : cannot_write(file, error);
}

dgw_status cli_file_close(cli_file *file, dgw_status status, dgw_error *error)
{
    if (status == DGW_OK && file->stream) {
        status = cli_file_flush(file, error);
    }
    if (file->stream && file->stream != stdout && fclose(file->stream) != 0 && status == DGW_OK) {
        status = cannot_write(file, error);
    }
    if (file->temporary) {
        if (status == DGW_OK && file->target && rename(file->temporary, file->target) != 0) {
            status = cannot_write(file, error);
        }
        if (status != DGW_OK || !file->target) {
            unlink(file->temporary);
        }
        replace_unfinished(file->temporary, NULL);
    }
    free(file->name);
    free(file->target);
    free(file->temporary);
    *file = (cli_file){0};
    return status;
}

dgw_status cli_file_save(const char *path, const void *bytes, size_t length, dgw_error *error)
{
    cli_file file;
    DGW_TRY(cli_file_open(path, &file, error));
    return cli_file_close(&file, cli_file_write(&file, bytes, length, error), error);
}

const char *cli_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot : path + strlen(path);
}
