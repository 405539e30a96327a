#include "cli/output/format.h"
#include "support/shortest.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Numbers are spelled a column at a time, for this many rows, and then joined. A column's numbers
 * look alike, which spares mispredicted branches, and those of a grid come again. */
enum { CHUNK_ROWS = 1024 };

typedef struct {
    char text[DGW_SHORTEST_TEXT - 1];
    unsigned char length;
} spelled;

static dgw_status begin(cli_writer *writer, dgw_error *error)
{
    (void)error;
    for (size_t c = 0; c < writer->column_count; c++) {
        dgw_buffer_add_csv(&writer->out, writer->columns[c].name);
        dgw_buffer_add(&writer->out, c + 1 < writer->column_count ? "," : "\n", 1);
    }
    return DGW_OK;
}

/* After how many rows the first value comes again; `count` if it does not. */
static size_t period_of(const double *numbers, size_t count)
{
    size_t period = 1;
    while (period < count && numbers[period] != numbers[0]) {
        period++;
    }
    return period;
}

static void spell(const double *numbers, size_t count, dgw_column_type type, spelled *out)
{
    size_t period = period_of(numbers, count);
    for (size_t i = 0; i < count; i++) {
        if (type == DGW_BOOLEAN) {
            out[i] = numbers[i] != 0 ? (spelled){"true", 4} : (spelled){"false", 5};
        } else if (i >= period && numbers[i] == numbers[i - period]) {
            out[i] = out[i - period];
        } else {
            out[i].length = isnan(numbers[i]) ? 0 : dgw_shortest(numbers[i], (char *)&out[i]);
        }
    }
}

static void add_text(dgw_buffer *out, const cli_column *column, const dgw_table *rows, size_t row)
{
    const char *text = dgw_table_text(rows, column->name, row);
    if (column->type == DGW_FORMULA) {
        dgw_buffer_add_csv_field(out, "", text);
    } else {
        dgw_buffer_add_csv(out, text);
    }
}

/* Column c of the row is at cells[c * stride]. */
static void join(cli_writer *writer, const dgw_table *rows, size_t row, const spelled *cells,
                 size_t stride)
{
    dgw_buffer *out = &writer->out;
    const cli_column *columns = writer->columns;
    size_t count = writer->column_count;
    for (size_t c = 0; c < count && dgw_buffer_reserve(out, count * sizeof *cells);) {
        if (!columns[c].numbers) {
            add_text(out, &columns[c++], rows, row);
            dgw_buffer_add(out, ",", 1);
            continue;
        }
        char *at = out->data + out->length;
        for (; c < count && columns[c].numbers; c++) {
            memcpy(at, &cells[c * stride], sizeof *cells);
            at += cells[c * stride].length;
            *at++ = ',';
        }
        out->length = (size_t)(at - out->data);
    }
    if (!out->failed && count > 0) {
        out->data[out->length - 1] = '\n';
    }
}

static dgw_status batch(cli_writer *writer, const dgw_table *rows, dgw_error *error)
{
    size_t total = dgw_table_rows(rows);
    size_t stride =
        total < CHUNK_ROWS ? total : CHUNK_ROWS + 2; /* not a power of two, for caches */
    spelled *cells = calloc(stride * writer->column_count + 1, sizeof *cells);
    dgw_status status = cells ? DGW_OK : DGW_OUT_OF_MEMORY(error);
    for (size_t first = 0; status == DGW_OK && first < total; first += CHUNK_ROWS) {
        size_t count = total - first < CHUNK_ROWS ? total - first : CHUNK_ROWS;
        for (size_t c = 0; c < writer->column_count; c++) {
            const cli_column *column = &writer->columns[c];
            if (column->numbers) {
                spell(column->numbers + first, count, column->type, cells + c * stride);
            }
        }
        for (size_t i = 0; i < count; i++) {
            join(writer, rows, first + i, cells + i, stride);
        }
        status = cli_writer_drain(writer, false, error);
    }
    free(cells);
    return status;
}

const cli_format cli_csv_format = {
    .name = "csv", .extension = ".csv", .begin = begin, .batch = batch};
