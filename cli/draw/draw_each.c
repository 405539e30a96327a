#include "cli/draw/draw_each.h"

dgw_status cli_draw_each_scheme(const cli_context *context, const cli_result *results, size_t count,
                                int most, cli_scheme_drawer *draw, cli_figure *figure,
                                dgw_error *error)
{
    int drawn = 0;
    for (const cli_result *result = results; result < results + count; result++) {
        size_t modes = (size_t)cli_input(result->table, "degree") + 1;
        size_t per_k =
            dgw_table_rows(result->table) / (size_t)cli_input(result->table, "wavenumber_count");
        for (size_t first = 0; first < per_k; first += modes) {
            if (++drawn > most) {
                return DGW_REFUSE(error, "--plot: at most %d schemes fit in one figure", most);
            }
            DGW_TRY(draw(context, result, first, figure, error));
        }
    }
    return DGW_OK;
}
