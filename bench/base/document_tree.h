/* The inside of a document, shared by the parser and the accessors. */
#ifndef LCDBENCH_BASE_DOCUMENT_TREE_H
#define LCDBENCH_BASE_DOCUMENT_TREE_H

#include "bench/base/document.h"

struct document {
    const char *path;
    const char *hash;
    const struct node *root;
    GPtrArray *memory;
    struct error *error;
};

/* Hands memory from g_malloc to the document. Returns it. */
void *document_keep(struct document *document, void *memory);

#endif
