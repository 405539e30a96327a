/* One reader for each form of tableau file. Each takes decoded text and fills an empty draft. */
#ifndef DGW_CORE_READ_READERS_H
#define DGW_CORE_READ_READERS_H

#include "core/methods/read/draft.h"

enum { DGW_TABLEAU_FORMAT_VERSION = 1 };

/* Picks the reader by the content. */
dgw_status dgw_read_any(const char *text, dgw_draft *draft, dgw_error *error);

dgw_status dgw_read_json(const char *text, dgw_draft *draft, dgw_error *error);
dgw_status dgw_read_latex(const char *text, dgw_draft *draft, dgw_error *error);
dgw_status dgw_read_program(const char *text, dgw_draft *draft, dgw_error *error);
dgw_status dgw_read_table(const char *text, dgw_draft *draft, dgw_error *error);

/* Whether the text assigns a list to A. */
bool dgw_is_program(const char *text);

#endif
