/* Parses a YAML file into a document. */
#include "bench/base/document_tree.h"

#include "bench/base/text.h"

#include <string.h>
#include <yaml.h>

struct builder {
    struct document *document;
    const char *text;
    yaml_parser_t parser;
    GHashTable *anchors;
};

static void report_syntax(const struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    g_auto(GStrv) text = g_strsplit(builder->text, "\n", -1);
    size_t line = parser->problem_mark.line;
    const char *cure = "check the indentation and brackets, and put text that holds ':', ',' or "
                       "'#' in straight quotes";

    if (parser->error == YAML_READER_ERROR) {
        line = 0;
        for (size_t i = 0; i < parser->problem_offset && builder->text[i] != '\0'; i++)
            line += builder->text[i] == '\n';
        cure = "remove the invisible character from this line";
    } else if (line < g_strv_length(text) && g_str_has_prefix(text[line], "```")) {
        cure = "remove the Markdown fence that was copied with the text";
    } else if (line < g_strv_length(text) && strchr(text[line], '\t') != NULL) {
        cure = "indent with spaces, not tabs";
    }
    error_at(builder->document->error, builder->document->path, (long)line + 1, "not YAML: %s; %s",
             parser->problem, cure);
}

static const struct node *build_node(struct builder *builder, int depth, const struct node *key);

static void build_children(struct builder *builder, struct node *parent, int depth)
{
    GPtrArray *children = g_ptr_array_new();
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);

    for (;;) {
        const struct node *key = NULL;

        if (parent->kind == NODE_MAP) {
            key = build_node(builder, depth, NULL);
            if (key == NULL)
                break;
            if (key->kind != NODE_SCALAR) {
                node_fail(key, "a key must be a plain name; remove the brackets round it");
                break;
            }
            const struct node *first = g_hash_table_lookup(keys, key->text);
            if (first != NULL)
                node_fail(key, "'%s' is already given on line %ld; remove or rename one of them",
                          key->text, first->line);
            g_hash_table_insert(keys, (void *)key->text, (void *)key);
        }
        const struct node *child = build_node(builder, depth, key);
        if (child == NULL)
            break;
        g_ptr_array_add(children, (void *)child);
    }
    parent->count = children->len;
    parent->children = document_keep(builder->document, g_ptr_array_free(children, FALSE));
}

static void copy_anchored(struct builder *builder, struct node *node, const char *anchor)
{
    const struct node *original = g_hash_table_lookup(builder->anchors, anchor);

    if (original == NULL) {
        node->text = "";
        node_fail(node, "*%s names no anchor above it; put text that starts with * in quotes",
                  anchor);
        return;
    }
    node->kind = original->kind;
    node->text = original->text;
    node->count = original->count;
    node->children = original->children;
}

/* NULL at the end of a list, map or file, and after a mistake. */
static const struct node *build_node(struct builder *builder, int depth, const struct node *key)
{
    struct document *document = builder->document;
    yaml_event_t event;

    if (error_is_set(document->error))
        return NULL;
    if (!yaml_parser_parse(&builder->parser, &event)) {
        report_syntax(builder);
        return NULL;
    }

    struct node *node = document_alloc(document, 1, sizeof *node);
    node->document = document;
    node->key = key != NULL ? key->text : NULL;
    node->line = key != NULL ? key->line : (long)event.start_mark.line + 1;

    const struct node *result = node;
    const yaml_char_t *anchor = NULL;
    switch (event.type) {
    case YAML_STREAM_START_EVENT:
    case YAML_DOCUMENT_START_EVENT:
    case YAML_DOCUMENT_END_EVENT:
        result = build_node(builder, depth, key);
        break;
    case YAML_SCALAR_EVENT:
        node->text = document_keep(document, g_strstrip(g_strdup((char *)event.data.scalar.value)));
        anchor = event.data.scalar.anchor;
        break;
    case YAML_ALIAS_EVENT:
        copy_anchored(builder, node, (const char *)event.data.alias.anchor);
        break;
    case YAML_SEQUENCE_START_EVENT:
    case YAML_MAPPING_START_EVENT:
        node->kind = event.type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST;
        anchor = node->kind == NODE_MAP ? event.data.mapping_start.anchor
                                        : event.data.sequence_start.anchor;
        if (depth == DOCUMENT_MAX_DEPTH)
            node_fail(node, "nested more than %d deep; check the brackets", DOCUMENT_MAX_DEPTH);
        build_children(builder, node, depth + 1);
        break;
    default:
        result = NULL;
    }
    if (anchor != NULL)
        g_hash_table_insert(builder->anchors, g_strdup((const char *)anchor), node);
    yaml_event_delete(&event);
    return result;
}

static void build_tree(struct document *document, const char *text)
{
    struct builder builder = {.document = document, .text = text};

    builder.anchors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    yaml_parser_initialize(&builder.parser);
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)text, strlen(text));

    document->root = build_node(&builder, 0, NULL);
    const struct node *second = document->root != NULL ? build_node(&builder, 0, NULL) : NULL;
    if (second != NULL && (second->kind != NODE_SCALAR || second->text[0] != '\0'))
        node_fail(second, "a second document starts here; remove the '---' or split the file");

    yaml_parser_delete(&builder.parser);
    g_hash_table_destroy(builder.anchors);
}

static void check_format(struct document *document, const char *what, int newest_format)
{
    const struct node *root = document->root;

    if (root == NULL || root->kind != NODE_MAP) {
        error_at(document->error, document->path, 1,
                 "%s; a %s is a YAML file of 'key: value' lines that starts with 'format: %d'",
                 root == NULL ? "is empty" : "has no keys", what, newest_format);
        return;
    }
    const struct node *format = node_find(root, "format");
    if (format == NULL)
        node_fail(root, "no format is given; start the %s with 'format: %d'", what, newest_format);
    else if (node_integer(format, 1, G_MAXINT, 1) > newest_format)
        node_fail(format, "format %s is newer than this lcdbench reads (%d); upgrade lcdbench",
                  format->text, newest_format);
}

struct document *document_load(const char *path, const char *what, int newest_format,
                               struct error *error)
{
    g_autofree char *text = text_read_file(path, DOCUMENT_MAX_BYTES, error);
    if (text == NULL)
        return NULL;

    struct document *document = g_new0(struct document, 1);
    document->memory = g_ptr_array_new_with_free_func(g_free);
    document->error = error;
    document->path = document_keep(document, g_strdup(path));
    document->hash =
        document_keep(document, g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1));

    /* Text pasted from a web page or a word processor has these where YAML needs plain spaces. */
    g_autoptr(GString) plain = g_string_new(text);
    g_string_replace(plain, "\u00A0", " ", 0);
    build_tree(document, plain->str);
    check_format(document, what, newest_format);
    if (!error_is_set(error))
        return document;
    document_free(document);
    return NULL;
}
