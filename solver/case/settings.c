/* Laying the caller's options over a case. */
#include "solver/case/case.h"
#include "support/text.h"

#include <string.h>

/* Changing an option makes these keys of the case meaningless. */
static const struct {
    const char *option;
    const char *displaced[6];
} displacements[] = {
    {"law", {"speed", "matrix", "heat-ratio", "variables", "viscosity", "exact"}},
    {"speed", {"matrix", "variables", "exact"}},
    {"matrix", {"speed", "variables", "exact"}},
    {"heat-ratio", {"exact"}},
    {"domain", {"exact"}},
    {"boundary", {"exact"}},
    {"initial", {"left", "right", "position", "exact"}},
    {"left", {"initial", "exact"}},
    {"right", {"initial", "exact"}},
    {"position", {"exact"}},
    {"ratio", {"courant", "dt-over-h"}},
    {"courant", {"ratio", "dt-over-h"}},
    {"dt-over-h", {"ratio", "courant"}},
};

static bool is_changed(const dgw_settings *settings, const char *option)
{
    const char *given = dgw_option_text(settings->given, option);
    const char *own = dgw_option_text(settings->source->values, option);
    return given && !(own && dgw_same_word(given, own));
}

static bool is_displaced(const dgw_settings *settings, const char *key)
{
    for (size_t i = 0; i < DGW_COUNT(displacements); i++) {
        for (size_t k = 0; k < DGW_COUNT(displacements[i].displaced); k++) {
            const char *displaced = displacements[i].displaced[k];
            if (displaced && strcmp(displaced, key) == 0 &&
                is_changed(settings, displacements[i].option)) {
                return true;
            }
        }
    }
    return false;
}

dgw_status dgw_settings_merge(const dgw_case *source, const dgw_options *given,
                              dgw_settings *settings, dgw_error *error)
{
    *settings = (dgw_settings){.source = source, .given = given};
    DGW_TRY(dgw_options_copy(given, &settings->merged, error));
    for (const char *const *key = dgw_case_keys; *key; key++) {
        const char *value = dgw_option_text(source->values, *key);
        if (value && !dgw_option_given(given, *key) && !is_displaced(settings, *key)) {
            DGW_TRY(dgw_options_set(settings->merged, *key, value, error));
        }
    }
    return DGW_OK;
}

dgw_status dgw_settings_blame(const dgw_settings *settings, const char *key, dgw_status status,
                              dgw_error *error)
{
    if (status != DGW_BAD_INPUT || !error || dgw_option_given(settings->given, key)) {
        return status;
    }
    int line = 0;
    for (int k = 0; k < DGW_CASE_KEYS; k++) {
        if (strcmp(dgw_case_keys[k], key) == 0) {
            line = settings->source->lines[k];
        }
    }
    if (strncmp(error->message, "--", 2) == 0) { /* a file's keys have no dashes */
        memmove(error->message, error->message + 2, strlen(error->message) - 1);
    }
    if (line) {
        dgw_error_prefix(status, error, "%s:%d", settings->source->origin, line);
    } else {
        dgw_error_prefix(status, error, "%s", settings->source->origin);
    }
    return status;
}
