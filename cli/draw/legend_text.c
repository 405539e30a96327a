#include "cli/draw/legend_text.h"

#include "support/text.h"

#include <math.h>
#include <string.h>

void cli_label_add(cli_label *label, const char *format, ...)
{
    size_t length = strlen(label->text);
    if (length + 3 > sizeof label->text) {
        return;
    }
    length += dgw_format(label->text + length, 3, "%s", length ? ", " : "");
    va_list arguments;
    va_start(arguments, format);
    dgw_vformat(label->text + length, sizeof label->text - length, format, arguments);
    va_end(arguments);
}

cli_label cli_scheme_label(const cli_result *result, double gamma, double ratio)
{
    cli_label label = {""};
    const char *name = dgw_method_name(result->method);
    const char *setting = isnan(gamma) ? NULL : strstr(name, ":gamma=");
    bool only_setting = setting && !strchr(setting + strlen(":gamma="), '=');
    cli_label_add(&label, "%.*s", (int)(only_setting ? (size_t)(setting - name) : strlen(name)),
                  name);
    cli_label_add(&label, "p = %g", cli_input(result->table, "degree"));
    if (!isnan(gamma)) {
        cli_label_add(&label, "γ = %.4g", gamma);
    }
    if (!isnan(ratio)) {
        cli_label_add(&label, "r = %.4g", ratio);
    }
    return label;
}
