/* Finds modules, rigs and plans by name: in the project, the user's config folder, then shipped. */
#ifndef LCDBENCH_BASE_CATALOG_H
#define LCDBENCH_BASE_CATALOG_H

#include "bench/base/error.h"

enum catalog_kind { CATALOG_MODULE, CATALOG_RIG, CATALOG_PLAN };

/* The file for a name in any case, or for a path. A miss suggests a name. Free with g_free. */
char *catalog_find(enum catalog_kind kind, const char *name, struct error *error);

/* The name that a file goes by: its stem, in lower case and without spaces. Free with g_free. */
char *catalog_name_of(const char *path);

/* Every name, sorted. Free with g_strfreev. */
char **catalog_names(enum catalog_kind kind);

#endif
