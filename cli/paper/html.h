/* Writing HTML in which text stays text. */
#ifndef CLI_PAPER_HTML_H
#define CLI_PAPER_HTML_H

#include "support/text.h"

#define PAPER_TEXTS(...) ((const char *const[]){__VA_ARGS__})

/* Adds `markup`, with the next of `texts`, escaped, for each % in it. A NULL text is empty. */
void paper_add_html(dgw_buffer *html, const char *markup, const char *const *texts);

#endif
