/* Errors that carry their own message: where, what, and what to do. */
#ifndef LCDBENCH_BASE_ERROR_H
#define LCDBENCH_BASE_ERROR_H

#include <glib.h>
#include <stdbool.h>

enum error_kind {
    ERROR_NONE,
    ERROR_INPUT,   /* the user's file or command line is wrong */
    ERROR_RIG,     /* the bench or its host failed; never the module's fault */
    ERROR_STOPPED, /* a signal or the operator ended the run */
};

struct error {
    enum error_kind kind;
    char message[768];
};

/* Keeps the first error, which is the cause. Returns false, for `return error_set(...)`. */
bool error_set(struct error *error, enum error_kind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* An input error as "path:line: message"; line 0 leaves the line out. Returns false. */
bool error_at(struct error *error, const char *path, long line, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

static inline bool error_is_set(const struct error *error)
{
    return error->kind != ERROR_NONE;
}

#endif
