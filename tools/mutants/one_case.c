/*
 * Linked into the Check programs of `make mutants`, as Check cannot run one row of a loop test.
 * With MUTANTS_CASE=list a program prints its cases and runs none; with one of those, it runs that.
 */
#include <check.h>
#include <glib.h>
#include <stdio.h>

void add_real(TCase *tests, const TTest *test, int signal, int status, int start,
              int end) __asm__("__real__tcase_add_test");
void add_chosen(TCase *tests, const TTest *test, int signal, int status, int start,
                int end) __asm__("__wrap__tcase_add_test");

void add_chosen(TCase *tests, const TTest *test, int signal, int status, int start, int end)
{
    const char *chosen = g_getenv("MUTANTS_CASE");

    for (int row = start; row < end; row++) {
        g_autofree char *name = g_strdup_printf("%s:%d", test->name, row);

        if (g_strcmp0(chosen, "list") == 0)
            printf("case %s\n", name);
        else if (chosen == NULL || g_str_equal(chosen, name))
            add_real(tests, test, signal, status, row, row + 1);
    }
}
