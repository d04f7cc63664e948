/* JUnit XML in the form that GitLab, Jenkins and the GitHub reporters all show. */
#ifndef LCDBENCH_REPORTS_JUNIT_XML_H
#define LCDBENCH_REPORTS_JUNIT_XML_H

#include "bench/record/record.h"

enum junit_outcome { JUNIT_PASSED, JUNIT_FAILURE, JUNIT_ERROR, JUNIT_SKIPPED, JUNIT_OUTCOMES };

struct junit_case {
    const char *name;
    enum junit_outcome outcome;
    const char *type, *message; /* unless it passed */
    const char *output;         /* may be NULL */
    double seconds;
};

struct junit;

/* Class names start with the record's module, and before that "simulated" if it was. */
struct junit *junit_new(const struct record *record);
/* Cases belong to the suite that was begun last. */
void junit_begin_suite(struct junit *junit, const char *name);
void junit_add(struct junit *junit, const struct junit_case *test);
/* Frees the writer. Free the text with g_free. */
char *junit_finish(struct junit *junit);

/* Appends a line for a case's output, unless the text is NULL or empty. */
void junit_output_line(GString *out, const char *label, const char *text);
/* Only a pass is green, and only a fail is the module's failure. */
enum junit_outcome junit_outcome_of(enum verdict verdict);

#endif
