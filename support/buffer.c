#include "support/text.h"

#include <stdlib.h>
#include <string.h>

bool dgw_buffer_reserve(dgw_buffer *buffer, size_t extra)
{
    size_t needed = buffer->length + extra + 1;
    if (!buffer->failed && needed > buffer->capacity) {
        char *data = realloc(buffer->data, 2 * needed);
        if (data) {
            buffer->data = data;
            buffer->capacity = 2 * needed;
        } else {
            buffer->failed = true;
        }
    }
    return !buffer->failed;
}

void dgw_buffer_add(dgw_buffer *buffer, const char *bytes, size_t length)
{
    if (dgw_buffer_reserve(buffer, length)) {
        if (length > 0) {
            memcpy(buffer->data + buffer->length, bytes, length);
        }
        buffer->length += length;
        buffer->data[buffer->length] = '\0';
    }
}

void dgw_buffer_print(dgw_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = dgw_vformat(NULL, 0, format, arguments);
    va_end(arguments);
    if (dgw_buffer_reserve(buffer, length)) {
        va_start(arguments, format);
        dgw_vformat(buffer->data + buffer->length, length + 1, format, arguments);
        va_end(arguments);
        buffer->length += length;
    }
}

void dgw_buffer_add_json(dgw_buffer *buffer, const char *text)
{
    dgw_buffer_add(buffer, "\"", 1);
    while (*text) {
        size_t length = dgw_utf8_length(text);
        if (length == 0) {
            dgw_buffer_print(buffer, "\\ufffd");
        } else if (*text == '"' || *text == '\\') {
            dgw_buffer_print(buffer, "\\%c", *text);
        } else if ((unsigned char)*text < ' ') {
            dgw_buffer_print(buffer, "\\u%04x", (unsigned)*text);
        } else {
            dgw_buffer_add(buffer, text, length);
        }
        text += length ? length : 1;
    }
    dgw_buffer_add(buffer, "\"", 1);
}

void dgw_buffer_add_csv_field(dgw_buffer *buffer, const char *prefix, const char *text)
{
    size_t quotes = strpbrk(text, ",;\"\t\r\n") != NULL;
    dgw_buffer_add(buffer, "\"", quotes);
    dgw_buffer_add(buffer, prefix, strlen(prefix));
    for (const char *quote = strchr(text, '"'); quote; quote = strchr(text, '"')) {
        dgw_buffer_add(buffer, text, (size_t)(quote - text));
        dgw_buffer_add(buffer, "\"\"", 2);
        text = quote + 1;
    }
    dgw_buffer_add(buffer, text, strlen(text));
    dgw_buffer_add(buffer, "\"", quotes);
}

void dgw_buffer_add_csv(dgw_buffer *buffer, const char *text)
{
    char first = text[strspn(text, " ")];
    dgw_buffer_add_csv_field(buffer, first && strchr("=+-@\t\r", first) ? "'" : "", text);
}

dgw_status dgw_buffer_take(dgw_buffer *buffer, char **text, dgw_error *error)
{
    dgw_buffer_add(buffer, "", 0);
    if (buffer->failed) {
        dgw_buffer_free(buffer);
        return DGW_OUT_OF_MEMORY(error);
    }
    *text = buffer->data;
    *buffer = (dgw_buffer){0};
    return DGW_OK;
}

void dgw_buffer_free(dgw_buffer *buffer)
{
    free(buffer->data);
    *buffer = (dgw_buffer){0};
}
