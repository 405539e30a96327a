/* Prints a method's errors at three wavenumbers.
 *     cc scan.c $(pkg-config --cflags --libs dgwave) -o scan && ./scan dirk33 */
#include <dgwave/dgwave.h>
#include <stdio.h>

static void print_errors(const dgw_table *table)
{
    const double *k = dgw_table_numbers(table, "K");
    const double *dissipation = dgw_table_numbers(table, "m_diss");
    const double *dispersion = dgw_table_numbers(table, "m_disp");
    puts("K,m_diss,m_disp");
    for (size_t row = 0; row < dgw_table_rows(table); row++) {
        printf("%g,%.15g,%.15g\n", k[row], dissipation[row], dispersion[row]);
    }
}

int main(int argc, char **argv)
{
    dgw_method *method = NULL;
    dgw_options *options = NULL;
    dgw_table *table = NULL;
    dgw_error error;

    /* DGW_OK is 0, so the chain stops at the first failure. */
    int failed = dgw_method_load(argc > 1 ? argv[1] : "dirk33", &method, &error) ||
                 dgw_options_new(&options, &error) ||
                 dgw_options_set(options, "ratio", "15", &error) ||
                 dgw_options_set(options, "wavenumber", "0.01,0.3,1", &error) ||
                 dgw_table_new(&table, &error) || dgw_scan(method, options, table, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        print_errors(table);
    }

    dgw_table_free(table);
    dgw_options_free(options);
    dgw_method_free(method);
    return failed;
}
