/* Which form a file has. Its name plays no part. */
#include "core/methods/read/readers.h"

#include <string.h>

static bool is_json(const char *text)
{
    for (;;) {
        text += strspn(text, " \t\n");
        const char *close = strncmp(text, "/*", 2) == 0 ? strstr(text, "*/") : NULL;
        if (close) {
            text = close + 2;
        } else if (*text == '#' || strncmp(text, "//", 2) == 0) {
            text += strcspn(text, "\n");
        } else {
            text += *text == '[' ? 1 + strspn(text + 1, " \t\n") : 0;
            return *text == '{' && text[1 + strspn(text + 1, " \t\n")] != '\\';
        }
    }
}

static bool is_latex(const char *text)
{
    return strstr(text, "\\begin{") || (strchr(text, '&') && strstr(text, "\\\\"));
}

dgw_status dgw_read_any(const char *text, dgw_draft *draft, dgw_error *error)
{
    if (!text[strspn(text, " \t\n")]) {
        return DGW_REFUSE(error, "%s is empty", draft->origin);
    }
    if (is_json(text)) {
        return dgw_read_json(text, draft, error);
    }
    if (is_latex(text)) {
        return dgw_read_latex(text, draft, error);
    }
    return dgw_is_program(text) ? dgw_read_program(text, draft, error)
                                : dgw_read_table(text, draft, error);
}
