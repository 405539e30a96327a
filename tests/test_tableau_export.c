#include "tests/check.h"

#include "core/methods/method.h"
#include "core/methods/tableau.h"
#include "support/embedded.h"

#include <stdlib.h>

static void check_round_trip(const char *name, const char *format)
{
    dgw_method *methods[2] = {method_named(name), NULL};
    char *text = NULL;
    assert_ok(dgw_method_export(methods[0], format, &text, &error));
    assert_ok(dgw_method_parse(text, strlen(text), name, &methods[1], &error));
    if (dgw_method_warning(methods[1], 0)) {
        fail_msg("%s", dgw_method_warning(methods[1], 0));
    }
    /* A family is compared away from its default, where lost parameters would show. */
    dgw_wide gamma = dgw_wide_of(0.3);
    dgw_tableau t[2];
    for (int k = 0; k < 2; k++) {
        bool is_family = dgw_method_free_parameter(methods[0]) != NULL;
        assert_ok(dgw_tableau_of(methods[k], is_family ? &gamma : NULL, &t[k], &error));
    }
    int s = t[0].stages;
    assert_int_equal(t[1].stages, s);
    for (int i = 0; i < s * s; i++) {
        assert_close(t[1].a[i], t[0].a[i], 0, 0);
        assert_close(t[1].b[i / s], t[0].b[i / s], 0, 0);
    }
    for (int k = 0; k < 2; k++) {
        dgw_tableau_free(&t[k]);
        dgw_method_free(methods[k]);
    }
    free(text);
}

static void exports_read_back_as_the_same_method(void **state)
{
    (void)state;
    for (const dgw_embedded *file = dgw_embedded_methods; file->name; file++) {
        dgw_method *method = method_named(file->name);
        if (method->kind == DGW_METHOD_RUNGE_KUTTA) {
            check_round_trip(file->name, "json");
            check_round_trip(file->name, "latex");
        }
        dgw_method_free(method);
    }
}

static void names_that_an_export_could_not_keep_apart_are_refused(void **state)
{
    (void)state;
    static const char *const files[] = {"{\"parameters\": {\"gamma\": 0.3}, \"A\": [[\"gamma\"], "
                                        "[\"1-2*Gamma\", \"gamma\"]], \"b\": [0.5, 0.5]}",
                                        "g = 0.3; G = 1-2*g; A = [g 0; G g]; b = [0.5 0.5];"};
    for (size_t i = 0; i < DGW_COUNT(files); i++) {
        dgw_method *method = NULL;
        assert_refused(dgw_method_parse(files[i], strlen(files[i]), "file", &method, &error),
                       "differ only in letter case");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exports_read_back_as_the_same_method),
        cmocka_unit_test(names_that_an_export_could_not_keep_apart_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
