/* From the groups of a block to the named tableaux of the file. */
#include "core/methods/read/code/groups.h"
#include "core/methods/read/notation.h"
#include "support/text.h"

#include <stdlib.h>

/* A string such as name = 'RK4' among the group's own variables or the block's. */
static const char *stated_name(const dgw_code *code, const char *prefix)
{
    const char *found = NULL;
    for (int k = code->first; k < code->count; k++) {
        const dgw_variable *variable = &code->variables[k];
        if (!variable->taken && variable->value->kind == DGW_DATUM_STRING &&
            !strncmp(variable->name, prefix, strlen(prefix)) &&
            dgw_is_among(variable->name + strlen(prefix), "name label")) {
            found = variable->value->text;
        }
    }
    return found;
}

static void name_find(dgw_code *code, const dgw_group *group, bool is_alone, dgw_find *find)
{
    const char *name = stated_name(code, group->prefix);
    name = name || !is_alone ? name : stated_name(code, "");
    name = name || !is_alone ? name : code->block_name;
    const char *affix = dgw_code_print(code, "%s%s", group->prefix, group->suffix);
    affix += strspn(affix, "_.");
    size_t length = strlen(affix);
    while (length > 0 && strchr("_.", affix[length - 1])) {
        length--;
    }
    const char *outer = name ? name : code->block_name ? code->block_name : "";
    length = name ? 0 : length;
    dgw_format(find->name, sizeof find->name, "%s%s%.*s", outer, *outer && length ? "." : "",
               (int)length, affix);
}

/* A guess that fails says nothing beside a group that is read. */
static dgw_status read_groups(dgw_harvest *h, bool *found)
{
    dgw_finds own = {.origin = h->code->finds->origin};
    dgw_status status = DGW_OK;
    const dgw_group *sources[DGW_MAX_GROUPS];
    bool any_read = false;
    for (int k = 0; k < h->group_count && status == DGW_OK; k++) {
        dgw_find find = {.line = h->groups[k].members[DGW_LEAD]->value->line};
        status = dgw_group_read(h->code, &h->groups[k], &find);
        any_read |= find.method != NULL;
        name_find(h->code, &h->groups[k], false, &find);
        sources[own.count] = &h->groups[k];
        if (status == DGW_OK && (find.method || h->groups[k].naming != DGW_NAMED_OTHERWISE ||
                                 find.standing == DGW_CERTAIN)) {
            status = dgw_finds_add(&own, &find, true, NULL);
        }
        dgw_find_clear(&find);
    }
    size_t kept = 0;
    for (size_t k = 0; k < own.count; k++) {
        if (own.items[k].method || own.items[k].standing == DGW_CERTAIN || sources[k]->partner ||
            !any_read) {
            sources[kept] = sources[k];
            own.items[kept++] = own.items[k];
        }
    }
    own.count = kept;
    if (status == DGW_OK && kept == 2 && sources[0]->partner) {
        status = dgw_finds_pair(&own, NULL);
    }
    for (size_t k = 0; k < own.count && status == DGW_OK; k++) {
        name_find(h->code, sources[k], own.count == 1, &own.items[k]);
        *found |= own.items[k].method || own.items[k].standing > DGW_DOUBTFUL;
        status = dgw_finds_add(h->code->finds, &own.items[k], false, NULL);
    }
    dgw_finds_free(&own);
    return status;
}

bool dgw_code_harvest(dgw_code *code, dgw_section section)
{
    bool has_news = false;
    for (int k = code->first; k < code->count && dgw_code_spend(code, 1); k++) {
        const dgw_variable *variable = &code->variables[k];
        has_news |= !variable->taken && (variable->value->filled ||
                                         strpbrk(dgw_spelled(code, variable->name), "0123456789"));
    }
    dgw_harvest *h = has_news && dgw_code_spend(code, 1024) ? malloc(sizeof *h) : NULL;
    if (!h) {
        code->out_of_memory |= has_news && code->budget >= 0;
        return false;
    }
    h->code = code;
    h->array_count = h->group_count = 0;
    dgw_collect_arrays(h);
    bool found = false;
    if (dgw_find_groups(h, section)) {
        dgw_add_unnamed_groups(h);
        code->out_of_memory |= read_groups(h, &found) != DGW_OK;
    }
    for (int k = code->first; found && k < code->count; k++) {
        dgw_variable *variable = &code->variables[k];
        variable->taken |= !dgw_is_scalar(variable->value) ||
                           variable->value->kind == DGW_DATUM_STRING ||
                           strpbrk(dgw_spelled(code, variable->name), "0123456789");
    }
    free(h);
    return found;
}
