#include "reports/junit_xml.h"

#include "reports/markup.h"
#include "reports/plain.h"

struct totals {
    int by_outcome[JUNIT_OUTCOMES];
    int tests;
    double seconds;
};

struct junit {
    const struct record *record;
    char *prefix, *suite;
    GString *suites, *cases;
    struct totals of_all, of_suite;
};

struct junit *junit_new(const struct record *record)
{
    struct junit *junit = g_new0(struct junit, 1);

    junit->record = record;
    junit->prefix = g_strconcat(record->simulated ? "simulated." : "", record->module.name, NULL);
    junit->suites = g_string_new(NULL);
    junit->cases = g_string_new(NULL);
    return junit;
}

static void append_totals(GString *out, const char *name, const struct totals *totals)
{
    markup_printf(
        out, " name=\"%s\" tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\" time=\"%.3f\"",
        name, totals->tests, totals->by_outcome[JUNIT_FAILURE], totals->by_outcome[JUNIT_ERROR],
        totals->by_outcome[JUNIT_SKIPPED], totals->seconds);
}

static void end_suite(struct junit *junit)
{
    const struct record *record = junit->record;

    if (junit->of_suite.tests > 0) {
        g_string_append(junit->suites, "  <testsuite");
        append_totals(junit->suites, junit->suite, &junit->of_suite);
        if (record->started != NULL) /* the schema's time has no fraction and no zone */
            markup_printf(junit->suites, " timestamp=\"%.19s\"", record->started);
        if (record->host != NULL)
            markup_printf(junit->suites, " hostname=\"%s\"", record->host);
        g_string_append_printf(junit->suites, ">\n%s  </testsuite>\n", junit->cases->str);
    }
    g_clear_pointer(&junit->suite, g_free);
    g_string_truncate(junit->cases, 0);
    junit->of_suite = (struct totals){0};
}

void junit_begin_suite(struct junit *junit, const char *name)
{
    end_suite(junit);
    junit->suite = g_strjoin(".", junit->prefix, name, NULL);
}

static void count(struct totals *totals, const struct junit_case *test)
{
    totals->tests++;
    totals->by_outcome[test->outcome]++;
    totals->seconds += test->seconds;
}

void junit_add(struct junit *junit, const struct junit_case *test)
{
    GString *out = junit->cases;

    count(&junit->of_all, test);
    count(&junit->of_suite, test);
    markup_printf(out, "    <testcase classname=\"%s\" name=\"%s\" time=\"%.3f\">\n", junit->suite,
                  test->name, test->seconds);
    if (test->outcome == JUNIT_SKIPPED) {
        markup_printf(out, "      <skipped message=\"%s\">%s</skipped>\n", test->message,
                      test->message);
    } else if (test->outcome != JUNIT_PASSED) {
        const char *element = test->outcome == JUNIT_FAILURE ? "failure" : "error";

        markup_printf(out, "      <%s type=\"%s\" message=\"%s\">%s</%s>\n", element, test->type,
                      test->message, test->message, element);
    }
    if (test->output != NULL && *test->output != '\0')
        markup_printf(out, "      <system-out>%s</system-out>\n", test->output);
    g_string_append(out, "    </testcase>\n");
}

char *junit_finish(struct junit *junit)
{
    GString *out = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");

    end_suite(junit);
    append_totals(out, junit->prefix, &junit->of_all);
    g_string_append_printf(out, ">\n%s</testsuites>\n", junit->suites->str);
    g_string_free(junit->suites, TRUE);
    g_string_free(junit->cases, TRUE);
    g_free(junit->prefix);
    g_free(junit);
    return g_string_free(out, FALSE);
}

/* A CI server uploads any file that a line of this form names, so users' text must not make one. */
void junit_output_line(GString *out, const char *label, const char *text)
{
    g_autofree char *plain = plain_line(text);
    g_autoptr(GString) line = g_string_new(plain);

    g_string_replace(line, "[ATTACHMENT|", "[ATTACHMENT |", 0);
    if (line->len > 0)
        g_string_append_printf(out, "%s%s\n", label, line->str);
}

enum junit_outcome junit_outcome_of(enum verdict verdict)
{
    if (verdict == VERDICT_PASS)
        return JUNIT_PASSED;
    return verdict == VERDICT_FAIL ? JUNIT_FAILURE : JUNIT_ERROR;
}
