#include "cli/draw/draw.h"

#include "cli/draw/converge_figure.h"
#include "cli/draw/draw_method.h"
#include "cli/draw/draw_scan.h"
#include "cli/draw/draw_series.h"
#include "cli/draw/draw_trade_off.h"
#include "cli/draw/modes_figure.h"
#include "cli/draw/resolve_figure.h"
#include "cli/draw/solver_figures.h"
#include "cli/draw/stability_figure.h"
#include "cli/draw/verify_figure.h"
#include "support/text.h"

typedef dgw_status drawer(const cli_context *, const cli_result *, size_t, cli_figure *,
                          dgw_error *);

static drawer *drawer_of(const cli_context *context, const dgw_comparison *comparison)
{
    static const struct {
        const char *name;
        drawer *draw;
    } drawers[] = {{"steps", cli_draw_troubled_counts},
                   {"troubled", cli_draw_troubled_cells},
                   {"scan", cli_draw_scan},
                   {"modes", cli_draw_modes},
                   {"stability", cli_draw_stability},
                   {"method", cli_draw_method},
                   {"resolve", cli_draw_resolve},
                   {"series", cli_draw_series},
                   {"optimize", cli_draw_trade_off},
                   {"design", cli_draw_trade_off},
                   {"solve", cli_draw_solutions},
                   {"converge", cli_draw_converge}};
    const char *shown = cli_value(context, "show");
    for (size_t i = 0; i < DGW_COUNT(drawers); i++) {
        if (dgw_same_word(drawers[i].name, comparison->command) ||
            (shown && dgw_same_word(drawers[i].name, shown))) {
            return drawers[i].draw;
        }
    }
    bool profiles = dgw_table_numbers(comparison->results->table, "x") != NULL;
    return profiles ? cli_draw_verified_profiles : cli_draw_verified_modes;
}

dgw_status cli_draw(const cli_context *context, const dgw_comparison *comparison, const char *path,
                    dgw_error *error)
{
    cli_figure *figure = NULL;
    DGW_TRY(cli_figure_new(&figure, error));
    dgw_status status = drawer_of(context, comparison)(context, comparison->results,
                                                       comparison->count, figure, error);
    if (status == DGW_OK) {
        status = path ? cli_figure_save(figure, path, false, error)
                      : cli_figure_finish(context, figure, error);
    }
    cli_figure_free(figure);
    return status;
}
