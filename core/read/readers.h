/* One reader for each form of tableau file. Each takes decoded text and fills an empty draft. */
#ifndef DGW_CORE_READ_READERS_H
#define DGW_CORE_READ_READERS_H

#include "core/read/draft.h"

enum { DGW_TABLEAU_FORMAT_VERSION = 1 };

dgw_status dgw_read_json(const char *text, dgw_draft *draft, dgw_error *error);

#endif
