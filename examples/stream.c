/* Finds the worst dispersion among 200,000 rows without ever holding them all.
 *     cc stream.c $(pkg-config --cflags --libs dgwave) -o stream && ./stream */
#include <dgwave/dgwave.h>
#include <stdio.h>

typedef struct {
    size_t rows;
    double dispersion;
    double gamma;
} worst_case;

static int take_batch(const dgw_table *batch, void *context)
{
    worst_case *worst = context;
    const double *dispersion = dgw_table_numbers(batch, "m_disp");
    const double *gamma = dgw_table_numbers(batch, "gamma");
    for (size_t row = 0; row < dgw_table_rows(batch); row++) {
        if (dispersion[row] > worst->dispersion) {
            worst->dispersion = dispersion[row];
            worst->gamma = gamma[row];
        }
    }
    worst->rows += dgw_table_rows(batch);
    return 0; /* anything else would stop the scan */
}

int main(void)
{
    dgw_method *method = NULL;
    dgw_options *options = NULL;
    dgw_table *table = NULL;
    dgw_error error;
    worst_case worst = {0};

    int failed = dgw_method_load("dirk22", &method, &error) || dgw_options_new(&options, &error) ||
                 dgw_options_set(options, "wavenumber", "0:0.5:100", &error) ||
                 dgw_options_set(options, "gamma", "1/4:1/2:50", &error) ||
                 dgw_options_set(options, "ratio", "1:15:40", &error) ||
                 dgw_table_new(&table, &error);
    if (!failed) {
        dgw_table_on_rows(table, take_batch, &worst);
        failed = dgw_scan(method, options, table, &error) != DGW_OK;
    }
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        printf("%zu rows; M_disp reaches %g at gamma = %g\n", worst.rows, worst.dispersion,
               worst.gamma);
    }

    dgw_table_free(table);
    dgw_options_free(options);
    dgw_method_free(method);
    return failed;
}
