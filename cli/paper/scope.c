#include "cli/paper/scope.h"

#include <string.h>

enum { MOST_NAMES = 100, NAME_TEXT = 64 };

static const char name_characters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";

static const paper_scope *owner_of(const paper_scope *scope, const char *key)
{
    while (scope && !cJSON_GetObjectItemCaseSensitive(scope->object, key)) {
        scope = scope->outer;
    }
    return scope;
}

const cJSON *paper_lookup(const paper_scope *scope, const char *key)
{
    const paper_scope *owner = owner_of(scope, key);
    const cJSON *value = owner ? cJSON_GetObjectItemCaseSensitive(owner->object, key) : NULL;
    return cJSON_IsNull(value) ? NULL : value;
}

const cJSON *paper_follow(const paper_scope *scope, const cJSON *value)
{
    for (int hops = 0; hops < MOST_NAMES; hops++) {
        const char *text = cJSON_GetStringValue(value);
        const cJSON *target = text && text[0] == '$' ? paper_lookup(scope, text + 1) : NULL;
        if (!target) {
            break;
        }
        value = target;
    }
    return value;
}

typedef struct {
    const paper_scope *innermost;
    dgw_buffer *out;
    int names; /* replaced so far; the limit ends circular definitions */
} substitution;

static dgw_status add_value(substitution *s, const paper_scope *from, const char *key,
                            dgw_error *error)
{
    const paper_scope *owner = owner_of(from, key);
    const cJSON *value = paper_lookup(owner, key);
    if (++s->names > MOST_NAMES) {
        return DGW_REFUSE(error, "$%s is defined in a circle, or through more than %d names", key,
                          MOST_NAMES);
    }
    if (cJSON_IsNumber(value)) {
        char digits[DGW_NUMBER_TEXT];
        dgw_buffer_print(s->out, "%s", dgw_number_text(cJSON_GetNumberValue(value), digits));
        return DGW_OK;
    }
    const char *text = cJSON_GetStringValue(value);
    if (!owner || !text) {
        return DGW_REFUSE(error, "$%s is %s", key, value ? "no text or number" : "not defined");
    }
    for (const char *dollar; (dollar = strchr(text, '$'));) {
        size_t length = strspn(dollar + 1, name_characters);
        dgw_buffer_add(s->out, text, (size_t)(dollar - text) + (length == 0));
        text = dollar + 1 + length + (dollar[1] == '$');
        if (length > 0) {
            char name[NAME_TEXT];
            dgw_format(name, sizeof name, "%.*s", (int)length, dollar + 1);
            DGW_TRY(
                add_value(s, strcmp(name, key) == 0 ? owner->outer : s->innermost, name, error));
        }
    }
    dgw_buffer_print(s->out, "%s", text);
    return DGW_OK;
}

dgw_status paper_substitute(const paper_scope *scope, const char *key, dgw_buffer *out,
                            dgw_error *error)
{
    return add_value(&(substitution){scope, out, 0}, scope, key, error);
}
