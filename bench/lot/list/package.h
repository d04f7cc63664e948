/* The zip of XML parts that an .xlsx file is. */
#ifndef LCDBENCH_LOT_LIST_PACKAGE_H
#define LCDBENCH_LOT_LIST_PACKAGE_H

#include "bench/base/error.h"

/* Of all the parts that are read, together. */
enum { PACKAGE_MAX_UNPACKED_BYTES = 128 << 20 };

struct package;
struct element;

/* Names come without their namespace's prefix. Each may be NULL, and stops by setting the error. */
struct part_reader {
    void (*open)(void *context, const char *name, const struct element *element);
    /* `text` is what stood since the last tag opened. */
    void (*close)(void *context, const char *name, const char *text);
};

/* `path` and `error` must outlive it. NULL after an error. */
struct package *package_open(const char *path, size_t max_bytes, struct error *error);
void package_close(struct package *package);

bool package_has(const struct package *package, const char *part);
bool package_read(struct package *package, const char *part, const struct part_reader *reader,
                  void *context);

/* "" if it has none. */
const char *element_attribute(const struct element *element, const char *name);

#endif
