/* The store of options, and the readers that need to see inside it. */
#include "core/options/options.h"

#include "support/nearest.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_SPELLED_LIST = 4096 };

typedef struct setting {
    struct setting *next;
    char *name;
    char *text;
    dgw_grid numbers; /* no points when the value was given as text */
} setting;

struct dgw_options {
    setting *first;
};

static void setting_free(setting *item)
{
    free(item->name);
    free(item->text);
    dgw_grid_free(&item->numbers);
    free(item);
}

static const setting *find(const dgw_options *options, const char *name)
{
    const setting *item = options ? options->first : NULL;
    while (item && strcmp(item->name, name) != 0) {
        item = item->next;
    }
    return item;
}

/* Removes every value of that name but `kept`. */
static void unset(dgw_options *options, const char *name, const setting *kept)
{
    for (setting **link = &options->first; *link;) {
        setting *item = *link;
        if (item != kept && strcmp(item->name, name) == 0) {
            *link = item->next;
            setting_free(item);
        } else {
            link = &item->next;
        }
    }
}

static setting **end_of(dgw_options *options)
{
    setting **link = &options->first;
    while (*link) {
        link = &(*link)->next;
    }
    return link;
}

static dgw_status append(dgw_options *options, const char *name, const char *text,
                         const double *values, size_t count, dgw_error *error)
{
    setting *item = calloc(1, sizeof *item);
    if (!item) {
        return DGW_OUT_OF_MEMORY(error);
    }
    item->name = strdup(name);
    item->text = strdup(text);
    dgw_status status = item->name && item->text ? DGW_OK : DGW_OUT_OF_MEMORY(error);
    if (status == DGW_OK && values) {
        status = dgw_grid_of_numbers(values, count, &item->numbers, error);
    }
    if (status != DGW_OK) {
        dgw_error_prefix(status, error, "--%s", name);
        setting_free(item);
        return status;
    }
    *end_of(options) = item;
    return DGW_OK;
}

static dgw_status store(dgw_options *options, const char *name, const char *text,
                        const double *values, size_t count, dgw_error *error)
{
    setting **last = end_of(options);
    DGW_TRY(append(options, name, text, values, count, error));
    unset(options, name, *last);
    return DGW_OK;
}

dgw_status dgw_options_new(dgw_options **options, dgw_error *error)
{
    DGW_REQUIRE(options, error);
    *options = calloc(1, sizeof **options);
    return *options ? DGW_OK : DGW_OUT_OF_MEMORY(error);
}

dgw_status dgw_options_copy(const dgw_options *options, dgw_options **copy, dgw_error *error)
{
    DGW_TRY(dgw_options_new(copy, error));
    for (const setting *item = options ? options->first : NULL; item; item = item->next) {
        dgw_status status =
            append(*copy, item->name, item->text, item->numbers.values, item->numbers.count, error);
        if (status != DGW_OK) {
            dgw_options_free(*copy);
            *copy = NULL;
            return status;
        }
    }
    return DGW_OK;
}

void dgw_options_free(dgw_options *options)
{
    while (options && options->first) {
        setting *item = options->first;
        options->first = item->next;
        setting_free(item);
    }
    free(options);
}

dgw_status dgw_options_set(dgw_options *options, const char *name, const char *value,
                           dgw_error *error)
{
    DGW_REQUIRE(options, error);
    DGW_REQUIRE(name, error);
    if (!value) {
        unset(options, name, NULL);
        return DGW_OK;
    }
    return store(options, name, value, NULL, 0, error);
}

dgw_status dgw_options_add(dgw_options *options, const char *name, const char *value,
                           dgw_error *error)
{
    DGW_REQUIRE(options, error);
    DGW_REQUIRE(name, error);
    DGW_REQUIRE(value, error);
    return append(options, name, value, NULL, 0, error);
}

dgw_status dgw_options_set_numbers(dgw_options *options, const char *name, const double *values,
                                   size_t count, dgw_error *error)
{
    DGW_REQUIRE(options, error);
    DGW_REQUIRE(name, error);
    DGW_REQUIRE(values, error);
    dgw_buffer list = {0};
    if (count > LONGEST_SPELLED_LIST) {
        dgw_buffer_print(&list, "a list of %zu numbers", count);
    }
    for (size_t i = 0; i < count && count <= LONGEST_SPELLED_LIST; i++) {
        char digits[DGW_NUMBER_TEXT];
        dgw_buffer_print(&list, "%s%s", i ? "," : "", dgw_number_text(values[i], digits));
    }
    char *text = NULL;
    DGW_TRY(dgw_buffer_take(&list, &text, error));
    dgw_status status = store(options, name, text, values, count, error);
    free(text);
    return status;
}

static bool shapes_figure(const char *command, const char *name)
{
    const dgw_option_row *row = dgw_option_row_of(command, name);
    return row && row->figure;
}

static dgw_status check(const dgw_options *options, const char *command,
                        bool (*takes)(const char *command, const char *name), dgw_error *error)
{
    for (const setting *item = options ? options->first : NULL; item; item = item->next) {
        if (!takes(command, item->name)) {
            dgw_nearest nearest = {.typed = item->name};
            size_t cursor = 0;
            for (const dgw_option_row *row; (row = dgw_option_next_row(command, &cursor));) {
                if (takes(command, row->name)) {
                    dgw_nearest_offer(&nearest, row->name);
                }
            }
            return DGW_REFUSE(error, "--%s is not an option here%s", item->name, nearest.hint);
        }
        const dgw_option_row *row = dgw_option_row_of(command, item->name);
        if (item != find(options, item->name) && (row->compares || !row->repeatable)) {
            return DGW_REFUSE(error, "--%s takes one value here%s", item->name,
                              row->compares ? "; dgw_run compares several" : "");
        }
    }
    return DGW_OK;
}

dgw_status dgw_options_check_style(const dgw_options *style, const char *command, dgw_error *error)
{
    return check(style, command, shapes_figure, error);
}

dgw_status dgw_options_check(const dgw_options *options, const char *command, dgw_error *error)
{
    return check(options, command, dgw_command_takes, error);
}

const char *dgw_option_text(const dgw_options *options, const char *name)
{
    const setting *item = find(options, name);
    return item ? item->text : NULL;
}

const char *dgw_option_nth_text(const dgw_options *options, const char *name, size_t n)
{
    for (const setting *item = find(options, name); item; item = item->next) {
        if (strcmp(item->name, name) == 0 && n-- == 0) {
            return item->text;
        }
    }
    return NULL;
}

bool dgw_option_is_numbers(const dgw_options *options, const char *name)
{
    const setting *item = find(options, name);
    return item && item->numbers.count > 0;
}

dgw_status dgw_option_grid(const dgw_options *options, const char *name, const char *fallback,
                           dgw_grid *grid, dgw_error *error)
{
    *grid = (dgw_grid){0};
    const setting *item = find(options, name);
    if (!item && !fallback) {
        return DGW_OK;
    }
    const char *text = item ? item->text : fallback;
    dgw_status status = DGW_OK;
    if (item && item->numbers.count) {
        status = dgw_grid_of_numbers(item->numbers.values, item->numbers.count, grid, error);
    } else if (strcmp(name, "degree") == 0) {
        status = dgw_grid_parse_whole(text, grid, error);
    } else {
        status = dgw_grid_parse(text, grid, error);
    }
    dgw_error_prefix(status, error, "--%s", name);
    return status;
}
