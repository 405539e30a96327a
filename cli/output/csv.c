#include "cli/output/format.h"
#include "support/shortest.h"

#include <math.h>
#include <string.h>

static dgw_status begin(cli_writer *writer, dgw_error *error)
{
    (void)error;
    for (size_t c = 0; c < writer->column_count; c++) {
        dgw_buffer_add_csv(&writer->out, writer->columns[c].name);
        dgw_buffer_add(&writer->out, c + 1 < writer->column_count ? "," : "\n", 1);
    }
    return DGW_OK;
}

static dgw_status row(cli_writer *writer, const cli_cell *cells, dgw_error *error)
{
    (void)error;
    for (size_t c = 0; c < writer->column_count; c++) {
        char text[DGW_SHORTEST_TEXT];
        size_t length = 0;
        dgw_column_type type = writer->columns[c].type;
        if (type == DGW_TEXT) {
            dgw_buffer_add_csv(&writer->out, cells[c].text);
        } else if (type == DGW_FORMULA) {
            dgw_buffer_add_csv_field(&writer->out, "", cells[c].text);
        } else if (type == DGW_BOOLEAN) {
            dgw_buffer_print(&writer->out, "%s", cells[c].number != 0 ? "true" : "false");
        } else if (!isnan(cells[c].number)) {
            length = dgw_shortest(cells[c].number, text);
        }
        text[length++] = c + 1 < writer->column_count ? ',' : '\n';
        dgw_buffer_add(&writer->out, text, length);
    }
    return DGW_OK;
}

const cli_format cli_csv_format = {"csv", ".csv", begin, row, NULL};
