/* Time, and numbers with units. Analogue values are doubles in SI units; NAN means "none". */
#ifndef LCDBENCH_BASE_QUANTITY_H
#define LCDBENCH_BASE_QUANTITY_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef int64_t picos;

#define NANOSECOND ((picos)1000)
#define MICROSECOND (1000 * NANOSECOND)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)
/* The upper bound of an interval that has none. Safe to add to any real time. */
#define UNBOUNDED (INT64_MAX / 4)

static inline picos picos_from_seconds(double seconds)
{
    return (picos)llround(seconds * (double)SECOND);
}

static inline double picos_to_seconds(picos time)
{
    return (double)time / (double)SECOND;
}

enum dimension {
    DIMENSION_NONE, /* a bare number, or a percentage as a fraction */
    DIMENSION_TIME,
    DIMENSION_VOLTAGE,
    DIMENSION_CURRENT,
    DIMENSION_POWER,
    DIMENSION_RESISTANCE,
    DIMENSION_FREQUENCY,
    DIMENSION_TEMPERATURE, /* degrees Celsius */
    DIMENSION_LENGTH,
    DIMENSION_ANGLE, /* degrees */
    DIMENSION_LUMINANCE,
    DIMENSION_OF_VDD, /* a multiple of the supply: "0.8 VDD" */
};

struct quantity {
    double value;
    enum dimension dimension;
    const char *unit; /* static; the plain ASCII spelling of the unit as typed: "us", "mA", "" */
};

struct error;

/* Reads "450 ns", "3.3V" or "15 µA". The error says what is wrong and the cure, not the place. */
bool quantity_parse(const char *text, struct quantity *quantity, struct error *error);

/* As quantity_parse, and refuses any other dimension. */
bool quantity_parse_as(const char *text, enum dimension dimension, double *value,
                       struct error *error);

/* How many SI units one `unit` is: 1e-3 for "mA". 1 for a unit that is not known. */
double quantity_scale(const char *unit);

/* Text by value, for use in a printf argument list: quantity_text(v, DIMENSION_VOLTAGE).text. */
struct short_text {
    char text[32];
};

/* Four significant digits with the prefix that suits: "4.012 V", "233 ns". */
struct short_text quantity_text(double value, enum dimension dimension);
struct short_text picos_text(picos time);

#endif
