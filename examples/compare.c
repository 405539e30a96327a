/* The stable steps of two methods at three degrees, and a page that shows their errors.
 *
 *     cc compare.c $(pkg-config --cflags --libs dgwave) */
#include <dgwave/dgwave.h>

#include <stdio.h>
#include <stdlib.h>

static void print_limits(const dgw_table *table)
{
    const double *degree = dgw_table_numbers(table, "degree");
    const double *limit = dgw_table_numbers(table, "courant_max");
    for (size_t row = 0; row < dgw_table_rows(table); row++) {
        printf("%-10s degree %g: C <= %.3f\n", dgw_table_text(table, "method", row), degree[row],
               limit[row]);
    }
}

static int save(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    int failed = !file || fputs(text, file) < 0;
    if ((file && fclose(file) != 0) || failed) {
        perror(path);
        return 1;
    }
    return 0;
}

int main(void)
{
    dgw_method *rk4 = NULL;
    dgw_method *ssprk3 = NULL;
    dgw_options *options = NULL;
    dgw_table *table = NULL;
    char *page = NULL;
    dgw_error error;

    int failed = dgw_method_load("rk4", &rk4, &error) ||
                 dgw_method_load("ssprk3", &ssprk3, &error) || dgw_options_new(&options, &error) ||
                 dgw_options_set(options, "degree", "1:3", &error) || dgw_table_new(&table, &error);
    const dgw_method *methods[] = {rk4, ssprk3};
    failed = failed || dgw_run("cfl", methods, 2, NULL, options, table, &error);
    if (!failed) {
        print_limits(table);
    }
    failed = failed || dgw_options_set(options, "ratio", "0.1:0.9:9", &error) ||
             dgw_run("scan", methods, 2, NULL, options, table, &error) ||
             dgw_figure_export(table, NULL, "html", &page, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        failed = save("errors.html", page);
    }
    free(page);
    dgw_table_free(table);
    dgw_options_free(options);
    dgw_method_free(ssprk3);
    dgw_method_free(rk4);
    return failed;
}
