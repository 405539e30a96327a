#include "support/fail.h"

#include "support/text.h"

void dgw_error_set(dgw_error *error, const char *format, ...)
{
    if (!error) {
        return;
    }
    /* Through a copy, since an argument may be the old message. */
    dgw_error fresh;
    va_list arguments;
    va_start(arguments, format);
    dgw_vformat(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void dgw_error_prefix(dgw_status status, dgw_error *error, const char *format, ...)
{
    if (status == DGW_OK || !error) {
        return;
    }
    char context[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    dgw_vformat(context, sizeof context, format, arguments);
    va_end(arguments);
    dgw_error_set(error, "%s: %s", context, error->message);
}
