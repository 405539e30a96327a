/* Saving a figure, and the options that steer it. */
#include "cli/output/output_file.h"
#include "cli/plot/model.h"
#include "cli/progress.h"

#include <string.h>
#include <unistd.h>

/* gnuplot's name for the format, or NULL. */
static const char *format_of(const char *path)
{
    static const char *const extensions[] = {".pdf", ".svg", ".png"};
    for (size_t i = 0; i < DGW_COUNT(extensions); i++) {
        if (dgw_same_word(cli_extension(path), extensions[i])) {
            return extensions[i] + 1;
        }
    }
    return strcmp(path, "-") == 0 ? "dumb" : NULL;
}

bool cli_is_figure_name(const char *path)
{
    return strcmp(path, "-") != 0 && format_of(path);
}

static dgw_status check_name(const char *path, dgw_error *error)
{
    return format_of(path)
               ? DGW_OK
               : DGW_REFUSE(error,
                            "--plot: '%s' must end in .pdf, .svg or .png, or be - for the terminal",
                            path);
}

static dgw_status save_beside(const char *path, const char *suffix, const dgw_buffer *contents,
                              dgw_error *error)
{
    dgw_buffer name = {0};
    dgw_buffer_print(&name, "%.*s%s", (int)(cli_extension(path) - path), path, suffix);
    dgw_status status = name.failed
                            ? DGW_OUT_OF_MEMORY(error)
                            : cli_file_save(name.data, contents->data, contents->length, error);
    dgw_buffer_free(&name);
    return status;
}

static dgw_status draw(const cli_figure *figure, const char *path, bool keep,
                       const dgw_buffer *script, const dgw_buffer *data, dgw_error *error)
{
    static const char install[] =
        "drawing needs gnuplot: install it, as with 'apt-get install gnuplot-nox'";
    dgw_buffer image = {0};
    bool missing = false;
    dgw_status status = plot_run_gnuplot(script, data, &image, &missing, error);
    if (status == DGW_OK) {
        status = cli_file_save(path, image.data, image.length, error);
    }
    dgw_buffer_free(&image);
    if (strcmp(path, "-") == 0) {
        return missing ? DGW_FAIL(error, "%s", install) : status;
    }
    if (keep || missing) {
        DGW_TRY(save_beside(path, ".gp", script, error));
        DGW_TRY(save_beside(path, figure->data_suffix, data, error));
    }
    int stem = (int)(cli_extension(path) - path);
    return missing
               ? DGW_FAIL(error,
                          "%s. The figure's data is in %.*s%s, and 'gnuplot %.*s.gp' will draw it",
                          install, stem, path, figure->data_suffix, stem, path)
               : status;
}

dgw_status cli_figure_save(const cli_figure *figure, const char *path, bool keep, dgw_error *error)
{
    DGW_TRY(check_name(path, error));
    if (figure->failed) {
        return DGW_OUT_OF_MEMORY(error);
    }
    if (figure->panels.length == 0) {
        return DGW_REFUSE(error, "--plot: this result has nothing to draw");
    }
    dgw_buffer script = {0};
    dgw_buffer data = {0};
    plot_write_script(figure, format_of(path), &script);
    plot_write_data(figure, &data);
    dgw_status status = script.failed || data.failed
                            ? DGW_OUT_OF_MEMORY(error)
                            : draw(figure, path, keep, &script, &data, error);
    dgw_buffer_free(&script);
    dgw_buffer_free(&data);
    return status;
}

dgw_status cli_figure_check(const cli_context *context, dgw_error *error)
{
    static const char *const needs_plot[] = {"keep", "title", "log"};
    const char *path = cli_value(context, "plot");
    const char *log = cli_value(context, "log");
    for (size_t i = 0; !path && i < DGW_COUNT(needs_plot); i++) {
        if (cli_value(context, needs_plot[i])) {
            return DGW_REFUSE(error, "--%s is for a figure; add --plot FILE", needs_plot[i]);
        }
    }
    if (log && log[strspn(log, "xy")] != '\0') {
        return DGW_REFUSE(error, "--log takes x, y or xy, not '%.100s'", log);
    }
    if (!path) {
        return DGW_OK;
    }
    DGW_TRY(check_name(path, error));
    if (!cli_is_figure_name(path)) {
        return cli_value(context, "keep") ? DGW_REFUSE(error, "--keep needs a file for --plot")
                                          : DGW_OK;
    }
    const char *slash = strrchr(path, '/');
    char folder[4096];
    dgw_format(folder, sizeof folder, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    if (access(path, F_OK) != 0 && access(folder, W_OK) != 0) {
        return DGW_FAIL(error, "cannot write %s: its folder is missing or read-only", path);
    }
    return DGW_OK;
}

dgw_status cli_figure_finish(const cli_context *context, cli_figure *figure, dgw_error *error)
{
    const char *path = cli_value(context, "plot");
    if (cli_value(context, "title")) {
        cli_figure_title(figure, cli_value(context, "title"));
    }
    cli_progress_clear();
    DGW_TRY(cli_figure_save(figure, path, cli_value(context, "keep") != NULL, error));
    if (isatty(STDERR_FILENO) && cli_is_figure_name(path)) {
        fprintf(stderr, "The figure is in %s\n", path);
    }
    return DGW_OK;
}

bool cli_log_axis(const cli_context *context, char axis)
{
    const char *log = cli_value(context, "log");
    return log && strchr(log, axis);
}
