#include "support/embedded.h"

#include "support/text.h"

const dgw_embedded *dgw_embedded_find(const dgw_embedded *list, const char *name)
{
    for (; list->name; list++) {
        if (dgw_same_word(list->name, name)) {
            return list;
        }
    }
    return NULL;
}
