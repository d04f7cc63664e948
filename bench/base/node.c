/* A document's memory, and typed access to its nodes. */
#include "bench/base/document_tree.h"
#include "bench/base/text.h"

#include <string.h>

void *document_keep(struct document *document, void *memory)
{
    g_ptr_array_add(document->memory, memory);
    return memory;
}

void *document_alloc(struct document *document, size_t count, size_t size)
{
    return document_keep(document, g_malloc0_n(MAX(count, 1), size));
}

const char *document_printf(struct document *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return document_keep(document, text);
}

bool node_fail(const struct node *node, const char *format, ...)
{
    if (node == NULL)
        return false;

    va_list arguments;
    va_start(arguments, format);
    char *what = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    error_at(node->document->error, node->document->path, node->line, "%s", what);
    g_free(what);
    return false;
}

void document_free(struct document *document)
{
    if (document == NULL)
        return;
    g_ptr_array_free(document->memory, TRUE);
    g_free(document);
}

const struct node *document_root(const struct document *document)
{
    return document->root;
}

const char *document_path(const struct document *document)
{
    return document->path;
}

const char *document_hash(const struct document *document)
{
    return document->hash;
}

static const char *label(const struct node *node)
{
    return node->key != NULL ? node->key : "this entry";
}

static bool is_kind(const struct node *node, enum node_kind kind)
{
    static const char *const shapes[] = {
        [NODE_SCALAR] = "a single value; remove the brackets or the lines under it",
        [NODE_LIST] = "a list; write it as [a, b] or as lines that start with '- '",
        [NODE_MAP] = "a set of keys; write it as {key: value} or as indented 'key: value' lines",
    };

    if (node == NULL)
        return false;
    return node->kind == kind || node_fail(node, "%s must be %s", label(node), shapes[kind]);
}

size_t node_count(const struct node *node, enum node_kind kind)
{
    return is_kind(node, kind) ? node->count : 0;
}

/* In {min: 3,3 V} the comma ends the value, and "3 V" becomes a key with no value. */
static bool split_by_comma(const struct node *child)
{
    return child->kind == NODE_SCALAR && child->text[0] == '\0';
}

void node_allow(const struct node *map, const char *const *keys)
{
    for (size_t i = 0; i < node_count(map, NODE_MAP); i++) {
        const struct node *child = map->children[i];

        if (g_strv_contains(keys, child->key))
            continue;
        g_autofree char *cure = text_suggest(child->key, keys);
        if (i > 0 && split_by_comma(child) && child->line == map->children[i - 1]->line)
            node_fail(child,
                      "a comma cuts the value of '%s' short before '%s'; use a decimal point, or "
                      "put the text in quotes",
                      map->children[i - 1]->key, child->key);
        else
            node_fail(child, "unknown key '%s'; %s", child->key, cure);
    }
}

const struct node *node_find(const struct node *map, const char *key)
{
    for (size_t i = 0; i < node_count(map, NODE_MAP); i++)
        if (strcmp(map->children[i]->key, key) == 0)
            return map->children[i];
    return NULL;
}

const struct node *node_require(const struct node *map, const char *key)
{
    const struct node *child = node_find(map, key);

    if (child == NULL && map != NULL)
        node_fail(map, "%s has no '%s'; add it",
                  map == document_root(map->document) ? "the file" : label(map), key);
    return child;
}

const char *node_text(const struct node *node, const char *fallback)
{
    if (!is_kind(node, NODE_SCALAR))
        return fallback;
    if (node->text[0] != '\0')
        return node->text;
    node_fail(node, "%s has no value; give it one, or remove it", label(node));
    return fallback;
}

int node_choice(const struct node *node, const char *const *names, int fallback)
{
    const char *text = node_text(node, NULL);
    if (text == NULL)
        return fallback;

    int index = text_index(text, names);
    if (index >= 0)
        return index;
    g_autofree char *cure = text_suggest(text, names);
    node_fail(node, "%s cannot be '%s'; %s", label(node), text, cure);
    return fallback;
}

bool node_flag(const struct node *node, bool fallback)
{
    static const char *const no_and_yes[] = {"false", "true", "no", "yes", "off", "on", NULL};

    return node_choice(node, no_and_yes, fallback) % 2 == 1;
}

long node_integer(const struct node *node, long min, long max, long fallback)
{
    const char *text = node_text(node, NULL);
    if (text == NULL)
        return fallback;

    bool hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    gint64 value;
    if (g_ascii_string_to_signed(hex ? text + 2 : text, hex ? 16 : 10, min, max, &value, NULL))
        return (long)value;
    node_fail(node, "%s cannot be '%s'; give a whole number from %ld to %ld", label(node), text,
              min, max);
    return fallback;
}

double node_value(const struct node *node, enum dimension dimension, double fallback)
{
    const char *text = node_text(node, NULL);
    struct error error = {0};
    double value = fallback;

    if (text != NULL && !quantity_parse_as(text, dimension, &value, &error))
        node_fail(node, "%s", error.message);
    return value;
}

picos node_time(const struct node *node, picos fallback)
{
    const double longest_seconds = 3600;
    double seconds = node_value(node, DIMENSION_TIME, NAN);

    if (isnan(seconds))
        return fallback;
    if (seconds >= 0 && seconds <= longest_seconds)
        return picos_from_seconds(seconds);
    node_fail(node, "%s cannot be %s; give a time from 0 s to 1 h", label(node), node->text);
    return fallback;
}

struct quantity node_quantity(const struct node *node)
{
    const char *text = node_text(node, NULL);
    struct error error = {0};
    struct quantity quantity = {NAN, DIMENSION_NONE, ""};

    if (text != NULL && !quantity_parse(text, &quantity, &error))
        node_fail(node, "%s", error.message);
    return quantity;
}
