/*
 * A YAML file as a tree that remembers its lines, for profiles, rigs, plans and calibrations.
 *
 * The first mistake is kept in the error given to document_load, as "path:line: what; cure", and
 * every accessor takes NULL nodes and goes on with its fallback. A loader therefore reads straight
 * through and checks the error once at the end.
 */
#ifndef LCDBENCH_BASE_DOCUMENT_H
#define LCDBENCH_BASE_DOCUMENT_H

#include "bench/base/error.h"
#include "bench/base/quantity.h"

enum { DOCUMENT_MAX_BYTES = 1 << 20, DOCUMENT_MAX_DEPTH = 16 };

enum node_kind { NODE_SCALAR, NODE_LIST, NODE_MAP };

struct document;

struct node {
    enum node_kind kind;
    const char *key;  /* its key in the parent map, else NULL */
    const char *text; /* a scalar's text, else NULL */
    long line;
    size_t count; /* children of a list or map, in file order */
    const struct node *const *children;
    struct document *document;
};

/*
 * Loads a file whose top is a map with "format: N", N at most newest_format. `what` names the kind
 * of file in messages ("rig"). Nodes and their strings live until document_free; `error` must
 * outlive the last accessor call.
 */
struct document *document_load(const char *path, const char *what, int newest_format,
                               struct error *error);
void document_free(struct document *document);

const struct node *document_root(const struct document *document);
const char *document_path(const struct document *document);
/* SHA-256, in hex, of the decoded text, so that line ends and encoding do not change it. */
const char *document_hash(const struct document *document);
/* Zeroed memory and strings that are freed with the document. */
void *document_alloc(struct document *document, size_t count, size_t size);
const char *document_printf(struct document *document, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Reports a mistake at the node's line. Returns false. */
bool node_fail(const struct node *node, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Refuses anything but a map whose keys are all in the NULL-ended list. */
void node_allow(const struct node *map, const char *const *keys);
#define NODE_ALLOW(map, ...) node_allow(map, (const char *const[]){__VA_ARGS__, NULL})

const struct node *node_find(const struct node *map, const char *key);    /* NULL if absent */
const struct node *node_require(const struct node *map, const char *key); /* a mistake if absent */
/* The number of children; a mistake, and 0, if the node is present and of another kind. */
size_t node_count(const struct node *node, enum node_kind kind);

const char *node_text(const struct node *node, const char *fallback);
bool node_flag(const struct node *node, bool fallback);
/* Decimal, or hex with 0x. */
long node_integer(const struct node *node, long min, long max, long fallback);
/* The position of the node's text in a NULL-ended list of names, in any case. */
int node_choice(const struct node *node, const char *const *names, int fallback);
double node_value(const struct node *node, enum dimension dimension, double fallback);
picos node_time(const struct node *node, picos fallback);
/* A quantity of any dimension; its value is NAN if the node is absent or wrong. */
struct quantity node_quantity(const struct node *node);

#endif
