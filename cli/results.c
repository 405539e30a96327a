#include "cli/results.h"

#include "cli/output/output_file.h"
#include "cli/output/table_writer.h"
#include "cli/progress.h"
#include "cli/schemes.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_ROWS_DRAWN = 4000000, MOST_ROWS_BESIDE_FIGURE = 40 };

typedef struct {
    const cli_context *context;
    const cli_job *job;
    cli_schemes schemes;
    cli_writer *writer;
    const cli_result *current;
    bool started;       /* the writer knows of the current result */
    dgw_status stopped; /* why a callback stopped the library */
    dgw_error reason;
} job_run;

double cli_input(const dgw_table *table, const char *name)
{
    const dgw_table *inputs = dgw_table_part(table, "inputs");
    const double *values = dgw_table_numbers(inputs, name);
    return values && dgw_table_rows(inputs) > 0 ? values[0] : NAN;
}

static int show_progress(double fraction_done, void *context)
{
    const job_run *run = context;
    if (!run) {
        cli_progress_show("working", fraction_done);
        return 0;
    }
    double before = (double)(run->current - run->schemes.results);
    cli_progress_show(run->context->command->name,
                      (before + fraction_done) / (double)run->schemes.count);
    return 0;
}

static int show_progress_and_limit_rows(double fraction_done, void *context)
{
    job_run *run = context;
    if (dgw_table_rows(run->current->table) > MOST_ROWS_DRAWN) {
        run->stopped = DGW_REFUSE(&run->reason, "--plot is limited to %d rows; use a coarser grid",
                                  MOST_ROWS_DRAWN);
        return 1;
    }
    return show_progress(fraction_done, context);
}

dgw_status cli_table_new(dgw_table **table, dgw_error *error)
{
    DGW_TRY(dgw_table_new(table, error));
    dgw_table_on_progress(*table, show_progress, NULL);
    return DGW_OK;
}

static void print_warnings(const dgw_table *table)
{
    for (size_t i = 0; dgw_table_warning(table, i); i++) {
        cli_warn("%s", dgw_table_warning(table, i));
    }
}

bool cli_format_is(const cli_context *context, const char *name, const char *extension)
{
    const char *format = cli_value(context, "format");
    const char *path = cli_value(context, "output");
    return format ? dgw_same_word(format, name)
                  : path && dgw_same_word(cli_extension(path), extension);
}

static dgw_status open_writer(const cli_context *context, cli_writer **writer, dgw_error *error)
{
    return cli_writer_open(context, cli_value(context, "format"), cli_value(context, "output"),
                           writer, error);
}

dgw_status cli_table_write(const cli_context *context, const dgw_table *table, dgw_error *error)
{
    print_warnings(table);
    cli_writer *writer = NULL;
    DGW_TRY(open_writer(context, &writer, error));
    dgw_status status = cli_writer_start(writer, table, NULL, error);
    return cli_writer_close(
        writer, status == DGW_OK ? cli_writer_add(writer, table, error) : status, error);
}

static dgw_status write_rows(job_run *run, const dgw_table *rows, dgw_error *error)
{
    if (!run->started) {
        bool name_it = run->schemes.count > 1 && !run->job->names_scheme;
        DGW_TRY(cli_writer_start(run->writer, run->current->table,
                                 name_it ? dgw_method_name(run->current->method) : NULL, error));
        run->started = true;
    }
    return cli_writer_add(run->writer, rows, error);
}

static int stream_rows(const dgw_table *batch, void *context)
{
    job_run *run = context;
    run->stopped = write_rows(run, batch, &run->reason);
    return run->stopped != DGW_OK;
}

static dgw_status compute(job_run *run, const cli_result *result, bool stream, dgw_error *error)
{
    const cli_job *job = run->job;
    run->current = result;
    run->started = false;
    bool draws = cli_value(run->context, "plot") != NULL;
    dgw_table_on_progress(result->table, draws ? show_progress_and_limit_rows : show_progress, run);
    dgw_table_on_rows(result->table, stream ? stream_rows : NULL, run);
    dgw_status status = job->compute
                            ? job->compute(result->method, result->options, result->table, error)
                            : job->compute_with(job->data, result, error);
    print_warnings(result->table);
    if (status == DGW_STOPPED) {
        *error = run->reason;
        return run->stopped;
    }
    if (run->schemes.count > 1 && !strstr(error->message, dgw_method_name(result->method))) {
        dgw_error_prefix(status, error, "%s", dgw_method_name(result->method));
    }
    return status;
}

static dgw_status write_kept(job_run *run, size_t count, const char *part, dgw_error *error)
{
    for (size_t i = 0; i < count; i++) {
        run->current = &run->schemes.results[i];
        run->started = false;
        const dgw_table *rows =
            part ? dgw_table_part(run->current->table, part) : run->current->table;
        if (!rows) {
            return DGW_REFUSE(error, "this run gives no table '%s'", part);
        }
        DGW_TRY(write_rows(run, rows, error));
    }
    return DGW_OK;
}

/* Someone at a terminal who asks for a figure does not want it scrolled away by its data. */
static bool figure_replaces_rows(const job_run *run)
{
    const cli_context *context = run->context;
    const char *plot = cli_value(context, "plot");
    if (!plot || cli_value(context, "output") || cli_value(context, "format") || run->job->part) {
        return false;
    }
    size_t rows = 0;
    for (size_t i = 0; i < run->schemes.count; i++) {
        rows += dgw_table_rows(run->schemes.results[i].table);
    }
    return rows > MOST_ROWS_BESIDE_FIGURE && (isatty(STDOUT_FILENO) || strcmp(plot, "-") == 0);
}

static dgw_status draw(const job_run *run, size_t count, const char *path, dgw_error *error)
{
    cli_figure *figure = NULL;
    DGW_TRY(cli_figure_new(&figure, error));
    dgw_status status = run->job->draw(run->context, run->schemes.results, count, figure, error);
    if (status == DGW_OK) {
        status = path ? cli_figure_save(figure, path, false, error)
                      : cli_figure_finish(run->context, figure, error);
    }
    cli_figure_free(figure);
    return status;
}

/* NAME.partial.EXT if the file exists, so that a failed run destroys nothing. */
static const char *spare_name(const char *path, char *spare, size_t size)
{
    struct stat old;
    if (!path || stat(path, &old) != 0 || !S_ISREG(old.st_mode)) {
        return path;
    }
    const char *extension = cli_extension(path);
    dgw_format(spare, size, "%.*s.partial%s", (int)(extension - path), path, extension);
    cli_warn("%s is left as it was; what this run reached is in %s", path, spare);
    return spare;
}

static void save_what_was_reached(job_run *run, size_t count)
{
    const cli_context *context = run->context;
    const char *part = run->job->part;
    part = part && dgw_table_part(run->schemes.results[count - 1].table, part) ? part : NULL;
    char spare[4200];
    dgw_error error;
    const char *path = spare_name(cli_value(context, "output"), spare, sizeof spare);
    dgw_status status =
        cli_writer_open(context, cli_value(context, "format"), path, &run->writer, &error);
    if (status == DGW_OK) {
        status = cli_writer_close(run->writer, write_kept(run, count, part, &error), &error);
    }
    if (status == DGW_OK && cli_value(context, "plot")) {
        status =
            draw(run, count, spare_name(cli_value(context, "plot"), spare, sizeof spare), &error);
    }
    if (status != DGW_OK && status != DGW_STOPPED) {
        cli_warn("%s", error.message);
    }
}

static dgw_status run_schemes(job_run *run, dgw_error *error)
{
    const cli_job *job = run->job;
    const cli_result *results = run->schemes.results;
    bool draws = cli_value(run->context, "plot") != NULL;
    bool stream = !draws && !job->part && !job->write && !job->keep_rows_on_failure;
    if (!job->write) {
        DGW_TRY(open_writer(run->context, &run->writer, error));
    }
    for (size_t i = 0; i < run->schemes.count; i++) {
        dgw_status status = compute(run, &results[i], stream, error);
        if (status != DGW_OK) {
            cli_writer_close(run->writer, status, error);
            if (status == DGW_FAILED && job->keep_rows_on_failure &&
                dgw_table_rows(results[i].table) > 0) {
                save_what_was_reached(run, i + 1);
            }
            return status;
        }
    }
    dgw_status status =
        stream       ? DGW_OK
        : job->write ? job->write(run->context, results, run->schemes.count, job->data, error)
        : figure_replaces_rows(run) ? DGW_STOPPED
                                    : write_kept(run, run->schemes.count, job->part, error);
    status = cli_writer_close(run->writer, status, error);
    DGW_TRY(status == DGW_STOPPED ? DGW_OK : status);
    if (draws) {
        DGW_TRY(draw(run, run->schemes.count, NULL, error));
    }

    return status;
}

dgw_status cli_run_job(const cli_context *context, const cli_job *job, dgw_error *error)
{
    DGW_TRY(cli_figure_check(context, error));
    job_run run = {.context = context, .job = job};
    dgw_status status = cli_schemes_of(context, job->default_method, &run.schemes, error);
    if (status == DGW_OK) {
        status = run_schemes(&run, error);
    }
    cli_schemes_free(&run.schemes);
    return status;
}
