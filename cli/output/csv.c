#include "cli/output/format.h"
#include "cli/output/shortest.h"

#include <math.h>
#include <string.h>

static void add_field(dgw_buffer *out, const char *prefix, const char *text)
{
    const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    dgw_buffer_print(out, "%s%s", quote, prefix);
    for (; *text; text++) {
        dgw_buffer_add(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    }
    dgw_buffer_print(out, "%s", quote);
}

void cli_add_csv_text(dgw_buffer *out, const char *text)
{
    char first = text[strspn(text, " ")];
    add_field(out, first && strchr("=+-@\t\r", first) ? "'" : "", text);
}

static dgw_status begin(cli_writer *writer, dgw_error *error)
{
    (void)error;
    for (size_t c = 0; c < writer->column_count; c++) {
        cli_add_csv_text(&writer->out, writer->columns[c].name);
        dgw_buffer_add(&writer->out, c + 1 < writer->column_count ? "," : "\n", 1);
    }
    return DGW_OK;
}

static dgw_status row(cli_writer *writer, const cli_cell *cells, dgw_error *error)
{
    (void)error;
    for (size_t c = 0; c < writer->column_count; c++) {
        char text[CLI_SHORTEST_TEXT];
        size_t length = 0;
        dgw_column_type type = writer->columns[c].type;
        if (type == DGW_TEXT) {
            cli_add_csv_text(&writer->out, cells[c].text);
        } else if (type == DGW_FORMULA) {
            add_field(&writer->out, "", cells[c].text);
        } else if (type == DGW_BOOLEAN) {
            dgw_buffer_print(&writer->out, "%s", cells[c].number != 0 ? "true" : "false");
        } else if (!isnan(cells[c].number)) {
            length = cli_shortest(cells[c].number, text);
        }
        text[length++] = c + 1 < writer->column_count ? ',' : '\n';
        dgw_buffer_add(&writer->out, text, length);
    }
    return DGW_OK;
}

const cli_format cli_csv_format = {"csv", ".csv", begin, row, NULL};
