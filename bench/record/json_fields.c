#include "bench/record/json_fields.h"

#include "bench/base/text.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>

static const double LARGEST_EXACT_INTEGER = 9007199254740992.0;

json_t *field_text(const char *text)
{
    if (text == NULL)
        return json_null();
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

json_t *field_number(double value, int digits)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    if (!isfinite(value))
        return json_null();
    g_snprintf(text, sizeof text, "%.*g", digits, value);
    double rounded = fabs(value) < pow(10, digits) ? strtod(text, NULL) : round(value);
    if (rounded == round(rounded) && fabs(rounded) < LARGEST_EXACT_INTEGER)
        return json_integer((json_int_t)rounded);
    return json_real(rounded);
}

static json_t *write_member(const struct field *field, const void *member, int digits)
{
    switch (field->kind) {
    case FIELD_TEXT:
        return field_text(*(const char *const *)member);
    case FIELD_BUFFER:
        return field_text(member);
    case FIELD_NUMBER:
        return field_number(*(const double *)member, digits);
    case FIELD_INT:
        return json_integer(*(const int *)member);
    case FIELD_INT64:
        return *(const int64_t *)member < 0 ? json_null() : json_integer(*(const int64_t *)member);
    case FIELD_FLAG:
        return json_boolean(*(const bool *)member);
    case FIELD_CHOICE:
        return json_string(field->choices[*(const int *)member]);
    }
    return json_null();
}

json_t *fields_write(json_t *object, const struct field *fields, const void *from, int digits)
{
    for (const struct field *field = fields; field->key != NULL; field++)
        json_object_set_new(object, field->key,
                            write_member(field, (const char *)from + field->offset, digits));
    return object;
}

static bool is_count(const json_t *value, json_int_t most)
{
    return json_is_integer(value) && json_integer_value(value) >= 0 &&
           json_integer_value(value) <= most;
}

/* Returns NULL, or what the value should have been. */
static const char *read_member(const struct field *field, const json_t *value, void *member,
                               GStringChunk *strings)
{
    const char *text = json_string_value(value);

    switch (field->kind) {
    case FIELD_TEXT:
        *(const char **)member = text ? g_string_chunk_insert_const(strings, text) : NULL;
        return text ? NULL : "text";
    case FIELD_BUFFER:
        g_strlcpy(member, text ? text : "", field->size);
        return text ? NULL : "text";
    case FIELD_NUMBER:
        *(double *)member = json_number_value(value);
        return json_is_number(value) ? NULL : "a number";
    case FIELD_INT:
        *(int *)member = (int)json_integer_value(value);
        return is_count(value, INT_MAX) ? NULL : "a whole number from 0 up";
    case FIELD_INT64:
        *(int64_t *)member = json_integer_value(value);
        return is_count(value, INT64_MAX) ? NULL : "a whole number from 0 up";
    case FIELD_FLAG:
        *(bool *)member = json_is_true(value);
        return json_is_boolean(value) ? NULL : "true or false";
    case FIELD_CHOICE:
        *(int *)member = text ? text_index(text, field->choices) : -1;
        return *(int *)member >= 0 ? NULL : "one of: ";
    }
    return NULL;
}

char *fields_read(const json_t *object, const struct field *fields, void *into,
                  GStringChunk *strings)
{
    if (!json_is_object(object))
        return g_strdup("it must be an object");
    for (const struct field *field = fields; field->key != NULL; field++) {
        const json_t *value = json_object_get(object, field->key);

        if (value == NULL || json_is_null(value)) {
            if (field->required)
                return g_strdup_printf("\"%s\" is missing", field->key);
            continue;
        }
        const char *wanted = read_member(field, value, (char *)into + field->offset, strings);
        if (wanted != NULL) {
            g_autofree char *names =
                field->choices ? g_strjoinv(", ", (char **)field->choices) : NULL;
            return g_strdup_printf("\"%s\" must be %s%s", field->key, wanted, names ? names : "");
        }
    }
    return NULL;
}
