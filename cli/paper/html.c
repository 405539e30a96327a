#include "cli/paper/html.h"

#include <string.h>

static void add_escaped(dgw_buffer *html, const char *text)
{
    for (; text && *text; text++) {
        if (strchr("<>&\"'", *text)) {
            dgw_buffer_print(html, "&#%d;", *text);
        } else {
            dgw_buffer_add(html, text, 1);
        }
    }
}

void paper_add_html(dgw_buffer *html, const char *markup, const char *const *texts)
{
    for (; *markup; markup++) {
        if (*markup == '%') {
            add_escaped(html, *texts++);
        } else {
            dgw_buffer_add(html, markup, 1);
        }
    }
}
