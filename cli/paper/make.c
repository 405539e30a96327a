/* Making a set. All threads compute runs; the first also writes each item once its runs are done,
 * so that gnuplot works while the other threads compute. */
#include "cli/figure.h"
#include "cli/output/output_file.h"
#include "cli/paper/claims.h"
#include "cli/paper/convergence.h"
#include "cli/paper/draw.h"
#include "cli/paper/set.h"
#include "cli/progress.h"
#include "support/embedded.h"

#include <limits.h>
#include <stdatomic.h>

typedef struct {
    paper_set *set;
    atomic_size_t started; /* runs */
    atomic_size_t finished;
    size_t written; /* items */
} workshop;

dgw_status paper_save(const paper_set *set, const char *name, const char *suffix,
                      dgw_buffer *contents, dgw_error *error)
{
    char path[PATH_MAX];
    dgw_format(path, sizeof path, "%s/%s%s", set->folder, name, suffix);
    dgw_status status = contents->failed
                            ? DGW_OUT_OF_MEMORY(error)
                            : cli_file_save(path, contents->data, contents->length, error);
    dgw_buffer_free(contents);
    return status;
}

static dgw_status write_figure(const paper_set *set, const paper_item *item, dgw_error *error)
{
    dgw_figure *figure = NULL;
    DGW_TRY(dgw_figure_new(&figure, error));
    dgw_status status = paper_draw(item->description, &set->runs, figure, error);
    for (int pdf = 1; pdf >= 0 && status == DGW_OK; pdf--) {
        char path[PATH_MAX];
        dgw_format(path, sizeof path, "%s/%s.%s", set->folder, item->name, pdf ? "pdf" : "png");
        status = cli_figure_save(figure, path, pdf, ".csv", error);
    }
    dgw_figure_free(figure);
    return status;
}

static dgw_status write_table(const paper_set *set, paper_item *item, dgw_error *error)
{
    paper_table_texts texts = {0};
    DGW_TRY(paper_tabulate(item->description, &set->runs, &texts, error));
    item->table_html = texts.html;
    dgw_status status = paper_save(set, item->name, ".csv", &texts.csv, error);
    if (status == DGW_OK) {
        status = paper_save(set, item->name, ".tex", &texts.latex, error);
    }
    dgw_buffer_free(&texts.latex);
    return status == DGW_OK && texts.html.failed ? DGW_OUT_OF_MEMORY(error) : status;
}

static dgw_status write_item(const paper_set *set, paper_item *item, dgw_error *error)
{
    if (!item->path) {
        dgw_buffer copy = {0};
        dgw_buffer_print(&copy, "%s", dgw_embedded_find(dgw_embedded_paper, item->name)->text);
        DGW_TRY(paper_save(set, item->name, ".json", &copy, error));
    }
    DGW_TRY(paper_get(item->description, "table") ? write_table(set, item, error)
                                                  : write_figure(set, item, error));
    return paper_judge(item->description, &set->runs, error);
}

static dgw_status stop_if_pending(cJSON *source, void *runs, dgw_error *error)
{
    (void)error;
    return paper_run_is_done(runs, source) ? DGW_OK : DGW_STOPPED;
}

static void write_ready_items(workshop *shop)
{
    paper_set *set = shop->set;
    for (; shop->written < set->count; shop->written++) {
        paper_item *item = &set->items[shop->written];
        double runs_done = (double)atomic_load(&shop->finished) / (double)set->runs.count;
        cli_progress_show(item->name, (runs_done + (double)shop->written / (double)set->count) / 2);
        if (paper_each_source(item->description, stop_if_pending, &set->runs, NULL) != DGW_OK) {
            return;
        }
        item->status = write_item(set, item, &item->error);
    }
}

static bool compute_next_run(workshop *shop)
{
    size_t index = atomic_fetch_add(&shop->started, 1);
    if (index >= shop->set->runs.count) {
        return false;
    }
    paper_run_compute(shop->set->runs.items[index]);
    atomic_fetch_add(&shop->finished, 1);
    return true;
}

void paper_set_make(paper_set *set, int threads)
{
    workshop shop = {.set = set};
#pragma omp parallel num_threads(threads)
    while (compute_next_run(&shop)) {
#pragma omp master
        write_ready_items(&shop);
    }
    write_ready_items(&shop);
    cli_progress_clear();
}
