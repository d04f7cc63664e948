/* A struct's members as a table, from which its JSON is both written and read. */
#ifndef LCDBENCH_RECORD_JSON_FIELDS_H
#define LCDBENCH_RECORD_JSON_FIELDS_H

#include "bench/base/error.h"

#include <jansson.h>

enum field_kind {
    FIELD_TEXT,   /* const char *; NULL is null */
    FIELD_BUFFER, /* char[] */
    FIELD_NUMBER, /* double; what is not finite is null, and null is NAN */
    FIELD_INT,
    FIELD_INT64, /* a negative one is null */
    FIELD_FLAG,  /* bool */
    FIELD_CHOICE /* an enum, by its name in `choices` */
};

/* A table of these ends with a NULL key. */
struct field {
    const char *key;
    enum field_kind kind;
    bool required;
    size_t offset, size;
    const char *const *choices;
};

/* As in {"unit", FIELD_TEXT, MEMBER(check, unit)}. */
#define MEMBER(type, member)                                                                       \
    .offset = offsetof(struct type, member), .size = sizeof(((struct type *)NULL)->member)

/* A string whatever its bytes, or null; a number rounded to `digits`, whole if it can be. */
json_t *field_text(const char *text);
json_t *field_number(double value, int digits);

/* Adds the members to `object` and returns it. */
json_t *fields_write(json_t *object, const struct field *fields, const void *from, int digits);

/*
 * Sets the members that `object` has; the others keep their values. Texts are copied to `strings`.
 * Returns NULL, or what is wrong, to be freed with g_free.
 */
char *fields_read(const json_t *object, const struct field *fields, void *into,
                  GStringChunk *strings);

#endif
