#include "bench/base/error.h"

bool error_set(struct error *error, enum error_kind kind, const char *format, ...)
{
    if (error_is_set(error))
        return false;

    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->kind = kind;
    return false;
}

bool error_at(struct error *error, const char *path, long line, const char *format, ...)
{
    char what[sizeof error->message];

    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);

    if (line == 0)
        return error_set(error, ERROR_INPUT, "%s: %s", path, what);
    return error_set(error, ERROR_INPUT, "%s:%ld: %s", path, line, what);
}
