/* Saving a figure, and the options that steer it. */
#include "cli/figure.h"
#include "cli/output/output_file.h"
#include "cli/plot/gnuplot.h"
#include "cli/progress.h"
#include "plots/render/render.h"
#include "plots/render/sliders.h"

#include <string.h>
#include <unistd.h>

/* The renderer's name for the format, or NULL. */
static const char *format_of(const char *path)
{
    static const char *const extensions[] = {".pdf", ".svg", ".png", ".eps", ".tex", ".html"};
    for (size_t i = 0; i < DGW_COUNT(extensions); i++) {
        if (dgw_same_word(cli_extension(path), extensions[i])) {
            return extensions[i] + 1;
        }
    }
    return strcmp(path, "-") == 0 ? "dumb" : NULL;
}

static bool has_format(const char *path, const char *format)
{
    return format_of(path) && strcmp(format_of(path), format) == 0;
}

bool cli_is_figure_name(const char *path)
{
    return strcmp(path, "-") != 0 && format_of(path);
}

static int stem_length(const char *path)
{
    return (int)(cli_extension(path) - path);
}

static dgw_status save_beside(const char *path, const char *suffix, const dgw_buffer *contents,
                              dgw_error *error)
{
    dgw_buffer name = {0};
    dgw_buffer_print(&name, "%.*s%s", stem_length(path), path, suffix);
    dgw_status status = name.failed
                            ? DGW_OUT_OF_MEMORY(error)
                            : cli_file_save(name.data, contents->data, contents->length, error);
    dgw_buffer_free(&name);
    return status;
}

typedef struct {
    dgw_buffer script;
    dgw_buffer data;
    dgw_buffer tex;
    dgw_buffer image;
} renderings;

static dgw_status render_and_save(const dgw_figure *figure, const char *path, bool keep,
                                  const char *data_suffix, renderings *made, dgw_error *error)
{
    static const char install[] =
        "drawing needs gnuplot: install it, as with 'apt-get install gnuplot-nox'";
    bool tex = has_format(path, "tex");
    if (tex) {
        const char *file = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
        char name[256];
        dgw_format(name, sizeof name, "%.*s", stem_length(file), file);
        DGW_TRY(dgw_figure_tex(figure, name, &made->tex, error));
    }
    DGW_TRY(dgw_figure_script(figure, format_of(path), data_suffix, &made->script, error));
    DGW_TRY(dgw_figure_csv(figure, &made->data, error));
    bool missing = false;
    dgw_status status = cli_run_gnuplot(&made->script, &made->data, &made->image, &missing, error);
    if (status == DGW_OK) {
        status = tex ? save_beside(path, DGW_GRAPHICS_SUFFIX ".pdf", &made->image, error)
                     : cli_file_save(path, made->image.data, made->image.length, error);
    }
    if (strcmp(path, "-") == 0) {
        return missing ? DGW_FAIL(error, "%s", install) : status;
    }
    if (tex && (status == DGW_OK || missing)) {
        DGW_TRY(cli_file_save(path, made->tex.data, made->tex.length, error));
    }
    if (keep || missing) {
        DGW_TRY(save_beside(path, ".gp", &made->script, error));
        DGW_TRY(save_beside(path, data_suffix, &made->data, error));
    }
    int stem = stem_length(path);
    return missing
               ? DGW_FAIL(error,
                          "%s. The figure's data is in %.*s%s, and 'gnuplot %.*s.gp' will draw it",
                          install, stem, path, data_suffix, stem, path)
               : status;
}

dgw_status cli_figure_save(const dgw_figure *figure, const char *path, bool keep,
                           const char *data_suffix, dgw_error *error)
{
    renderings made = {0};
    dgw_status status = render_and_save(figure, path, keep, data_suffix, &made, error);
    dgw_buffer_free(&made.script);
    dgw_buffer_free(&made.data);
    dgw_buffer_free(&made.tex);
    dgw_buffer_free(&made.image);
    return status;
}

static dgw_status style_of(const cli_context *context, dgw_options **style, dgw_error *error)
{
    DGW_TRY(dgw_options_new(style, error));
    for (size_t i = 0; i < context->argument_count; i++) {
        const cli_argument *argument = &context->arguments[i];
        if (argument->option->figure) {
            DGW_TRY(dgw_options_set(*style, argument->option->name, argument->value, error));
        }
    }
    return DGW_OK;
}

static dgw_status check_style(const cli_context *context, dgw_error *error)
{
    dgw_options *style = NULL;
    dgw_figure *figure = NULL;
    dgw_status status = style_of(context, &style, error);
    if (status == DGW_OK) {
        status = dgw_figure_new(&figure, error);
    }
    if (status == DGW_OK) {
        status = dgw_figure_style(figure, style, error);
    }
    dgw_figure_free(figure);
    dgw_options_free(style);
    return status;
}

dgw_status cli_figure_check(const cli_context *context, dgw_error *error)
{
    const char *path = cli_value(context, "plot");
    const char *output = cli_value(context, "output");
    bool keep = cli_value(context, "keep") != NULL;
    if (!path) {
        return keep ? DGW_REFUSE(error, "--keep is for a figure; add --plot FILE") : DGW_OK;
    }
    if (!format_of(path)) {
        return DGW_REFUSE(error,
                          "--plot: '%s' must end in .pdf, .svg or .png; in .eps or .tex for a "
                          "paper; in .html for sliders; or be - for the terminal",
                          path);
    }
    DGW_TRY(check_style(context, error));
    if (!cli_is_figure_name(path)) {
        return keep ? DGW_REFUSE(error, "--keep needs a file for --plot") : DGW_OK;
    }
    if (keep && has_format(path, "html")) {
        return DGW_REFUSE(error, "--keep leaves gnuplot's script, and an .html page has none");
    }
    if (output && strcmp(output, path) == 0) {
        return DGW_REFUSE(error, "-o and --plot both name %s; the figure would replace the table",
                          path);
    }
    const char *slash = strrchr(path, '/');
    char folder[4096];
    dgw_format(folder, sizeof folder, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    if (access(path, F_OK) != 0 && access(folder, W_OK) != 0) {
        return DGW_FAIL(error, "cannot write %s: its folder is missing or read-only", path);
    }
    return DGW_OK;
}

static dgw_status save_drawing(const dgw_drawing *drawing, const char *path, bool keep,
                               dgw_error *error)
{
    if (has_format(path, "html")) {
        dgw_buffer page = {0};
        dgw_status status = dgw_sliders_page(drawing, &page, error);
        status = status == DGW_OK ? cli_file_save(path, page.data, page.length, error) : status;
        dgw_buffer_free(&page);
        return status;
    }
    dgw_figure *figure = NULL;
    DGW_TRY(dgw_figure_new(&figure, error));
    dgw_status status = dgw_draw(drawing, figure, error);
    status =
        status == DGW_OK ? cli_figure_save(figure, path, keep, DGW_DATA_SUFFIX, error) : status;
    dgw_figure_free(figure);
    return status;
}

dgw_status cli_draw(const cli_context *context, const dgw_comparison *comparison, const char *path,
                    dgw_error *error)
{
    bool keep = !path && cli_value(context, "keep");
    path = path ? path : cli_value(context, "plot");
    cli_progress_clear();
    dgw_options *style = NULL;
    dgw_drawing drawing = {0};
    dgw_status status = style_of(context, &style, error);
    if (status == DGW_OK) {
        status = dgw_drawing_of(comparison, style, &drawing, error);
    }
    if (status == DGW_OK) {
        status = save_drawing(&drawing, path, keep, error);
    }
    if (status == DGW_OK && isatty(STDERR_FILENO) && cli_is_figure_name(path)) {
        fprintf(stderr, "The figure is in %s\n", path);
    }
    dgw_drawing_free(&drawing);
    dgw_options_free(style);
    return status;
}
