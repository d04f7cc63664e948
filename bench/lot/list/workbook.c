#include "bench/lot/list/workbook.h"

#include "bench/lot/list/number_format.h"
#include "bench/lot/list/package.h"

#include <stdlib.h>
#include <string.h>

enum { LETTERS = 26 };

struct workbook {
    const char *path;
    struct error *error;
    GStringChunk *text;
    GHashTable *parts;  /* of worksheets, by the id of their relationship */
    GHashTable *codes;  /* of number formats, by their id */
    GPtrArray *formats; /* the code of each cell style */
    GPtrArray *strings; /* those that cells share */
    GPtrArray *sheets;  /* struct sheet * */
    GPtrArray *sheet_parts;
    const char *strings_part, *styles_part;
    size_t cells_read, bytes_read;

    /* Where the part that is being read has got to. */
    bool in_styles, in_phonetics, row_hidden, has_formula;
    struct sheet *sheet;
    long line;
    GPtrArray *cells;
    int column;
    const char *type, *format;
    GString *value, *formula;
};

static bool is(const char *name, const char *wanted)
{
    return strcmp(name, wanted) == 0;
}

static bool is_true(const char *value)
{
    return is(value, "1") || is(value, "true");
}

static char *keep(struct workbook *book, const char *text)
{
    return g_string_chunk_insert_const(book->text, text);
}

static const char *item(const GPtrArray *array, const char *number, const char *fallback)
{
    guint64 place = g_ascii_strtoull(number, NULL, 10);

    return place < array->len ? array->pdata[place] : fallback;
}

static void open_relationship(void *context, const char *name, const struct element *element)
{
    struct workbook *book = context;
    const char *type = element_attribute(element, "Type");

    if (!is(name, "Relationship"))
        return;
    g_autofree char *target = g_canonicalize_filename(element_attribute(element, "Target"), "/xl");
    char *part = keep(book, target + 1);
    if (g_str_has_suffix(type, "/worksheet"))
        g_hash_table_insert(book->parts, keep(book, element_attribute(element, "Id")), part);
    else if (g_str_has_suffix(type, "/sharedStrings"))
        book->strings_part = part;
    else if (g_str_has_suffix(type, "/styles"))
        book->styles_part = part;
}

static void open_tab(void *context, const char *name, const struct element *element)
{
    struct workbook *book = context;
    char *part = g_hash_table_lookup(book->parts, element_attribute(element, "id"));
    const char *state = element_attribute(element, "state");

    if (!is(name, "sheet") || !part)
        return;
    struct sheet *sheet = sheet_new(book->path, element_attribute(element, "name"));
    sheet->unicode = true;
    sheet->hidden = *state && !is(state, "visible");
    g_ptr_array_add(book->sheets, sheet);
    g_ptr_array_add(book->sheet_parts, part);
    if (book->sheets->len > WORKBOOK_MAX_SHEETS)
        error_at(book->error, book->path, 0, "has more than %d sheets; save the list as CSV",
                 WORKBOOK_MAX_SHEETS);
}

static void open_style(void *context, const char *name, const struct element *element)
{
    struct workbook *book = context;
    const char *id = element_attribute(element, "numFmtId");

    if (is(name, "numFmt")) {
        g_hash_table_insert(book->codes, keep(book, id),
                            keep(book, element_attribute(element, "formatCode")));
    } else if (is(name, "cellXfs") || is(name, "cellStyleXfs")) {
        book->in_styles = is(name, "cellXfs");
    } else if (is(name, "xf") && book->in_styles) {
        const char *code = g_hash_table_lookup(book->codes, id);

        g_ptr_array_add(
            book->formats,
            keep(book, code ? code : number_format_built_in((int)strtol(id, NULL, 10))));
    }
}

/* A character that XML cannot hold is written _x000D_. */
static void append_text(GString *value, const char *text)
{
    for (const char *at = text; *at; at++) {
        bool escape = g_str_has_prefix(at, "_x") && strspn(at + 2, "0123456789ABCDEFabcdef") == 4 &&
                      at[6] == '_';
        gunichar character = escape ? (gunichar)strtoul(at + 2, NULL, 16) : 0;

        if (character && g_unichar_validate(character)) {
            g_string_append_unichar(value, character == '\r' ? '\n' : character);
            at += strlen("x000D_");
        } else {
            g_string_append_c(value, *at);
        }
    }
}

/* Text comes in runs, among which Japanese workbooks put how to pronounce it. */
static void open_string(void *context, const char *name,
                        const struct element *element G_GNUC_UNUSED)
{
    ((struct workbook *)context)->in_phonetics |= is(name, "rPh");
}

static void close_string(void *context, const char *name, const char *text)
{
    struct workbook *book = context;

    if (is(name, "rPh")) {
        book->in_phonetics = false;
    } else if (is(name, "t") && !book->in_phonetics) {
        append_text(book->value, text);
    } else if (is(name, "si")) {
        g_ptr_array_add(book->strings, g_string_chunk_insert(book->text, book->value->str));
        g_string_truncate(book->value, 0);
    }
}

/* From 0, for a reference such as "AB12". */
static int column_of(const char *reference)
{
    int column = 0;

    for (const char *at = reference; g_ascii_isupper(*at) && column <= SHEET_MAX_COLUMNS; at++)
        column = column * LETTERS + *at - 'A' + 1;
    return column - 1;
}

static void open_cell(void *context, const char *name, const struct element *element)
{
    struct workbook *book = context;
    const char *reference = element_attribute(element, "r");

    if (is(name, "row")) {
        book->line = *reference ? (int)strtol(reference, NULL, 10) : book->line + 1;
        book->row_hidden = is_true(element_attribute(element, "hidden"));
        book->column = -1;
    } else if (is(name, "c")) {
        book->column = *reference ? column_of(reference) : book->column + 1;
        book->type = keep(book, element_attribute(element, "t"));
        book->format = item(book->formats, element_attribute(element, "s"), "General");
        book->has_formula = false;
        g_string_truncate(book->value, 0);
    }
    open_string(context, name, element);
}

/* Programs that write formulas and cannot calculate them leave no value, or 0. */
static char *cell_text(struct workbook *book)
{
    const char *value = book->value->str;
    bool number = is(book->type, "") || is(book->type, "n");

    if (book->has_formula && number && (is(value, "") || is(value, "0")))
        return g_strconcat("=", book->formula->str, NULL);
    if (is(book->type, "s") && *value) {
        value = item(book->strings, value, NULL);
        if (!value)
            error_at(book->error, book->sheet->place, book->line,
                     "a cell's text is missing from the workbook; save it again");
        return sheet_bare_cell(value ? value : "");
    }
    g_autofree char *shown = number ? number_format_apply(value, book->format) : NULL;
    return sheet_bare_cell(shown ? shown : value);
}

static void add_cell(struct workbook *book)
{
    g_autofree char *text = cell_text(book);
    int gap = book->column - (int)book->cells->len;

    if (!*text)
        return;
    book->cells_read += MAX(gap, 0) + 1;
    book->bytes_read += strlen(text);
    if (gap < 0)
        error_at(book->error, book->sheet->place, book->line,
                 "the cells are out of order; save the workbook again");
    else if (book->cells_read > WORKBOOK_MAX_CELLS || book->bytes_read > PACKAGE_MAX_UNPACKED_BYTES)
        error_at(book->error, book->path, 0,
                 "has more than %d cells or %d MiB of text; keep only the list in it",
                 WORKBOOK_MAX_CELLS, PACKAGE_MAX_UNPACKED_BYTES >> 20);
    for (int i = 0; i < MIN(gap, SHEET_MAX_COLUMNS); i++)
        g_ptr_array_add(book->cells, g_strdup(""));
    g_ptr_array_add(book->cells, g_steal_pointer(&text));
}

static void close_cell(void *context, const char *name, const char *text)
{
    struct workbook *book = context;

    if (is(name, "v")) {
        append_text(book->value, text);
    } else if (is(name, "f")) {
        book->has_formula = true;
        g_string_assign(book->formula, text);
    } else if (is(name, "c")) {
        add_cell(book);
    } else if (is(name, "row") && book->cells->len) {
        book->sheet->hidden_rows += book->row_hidden;
        sheet_add_row(book->sheet, book->line, book->cells, book->error);
        book->cells = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    } else {
        close_string(context, name, text);
    }
}

static void read_parts(struct workbook *book, struct package *package)
{
    if (!package_has(package, "xl/workbook.xml"))
        error_at(book->error, book->path, 0,
                 "is not an .xlsx workbook; save the sheet as CSV or as .xlsx");
    package_read(package, "xl/_rels/workbook.xml.rels",
                 &(struct part_reader){open_relationship, NULL}, book);
    package_read(package, "xl/workbook.xml", &(struct part_reader){open_tab, NULL}, book);
    if (book->styles_part)
        package_read(package, book->styles_part, &(struct part_reader){open_style, NULL}, book);
    if (book->strings_part)
        package_read(package, book->strings_part, &(struct part_reader){open_string, close_string},
                     book);
    for (guint i = 0; i < book->sheets->len; i++) {
        book->sheet = book->sheets->pdata[i];
        book->line = 0;
        if (!book->sheet->hidden)
            package_read(package, book->sheet_parts->pdata[i],
                         &(struct part_reader){open_cell, close_cell}, book);
    }
}

bool workbook_read(const char *path, size_t max_bytes, GPtrArray *sheets, struct error *error)
{
    struct package *package = package_open(path, max_bytes, error);

    if (!package)
        return false;
    g_autoptr(GStringChunk) text = g_string_chunk_new(4096);
    g_autoptr(GHashTable) parts = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) codes = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) formats = g_ptr_array_new();
    g_autoptr(GPtrArray) strings = g_ptr_array_new();
    g_autoptr(GPtrArray) sheet_parts = g_ptr_array_new();
    g_autoptr(GString) value = g_string_new(NULL);
    g_autoptr(GString) formula = g_string_new(NULL);
    struct workbook book = {
        .path = path,
        .error = error,
        .text = text,
        .parts = parts,
        .codes = codes,
        .formats = formats,
        .strings = strings,
        .sheets = sheets,
        .sheet_parts = sheet_parts,
        .cells = g_ptr_array_new_null_terminated(1, NULL, TRUE),
        .type = "",
        .format = "",
        .value = value,
        .formula = formula,
    };

    read_parts(&book, package);
    g_strfreev((char **)g_ptr_array_free(book.cells, FALSE));
    package_close(package);
    return !error_is_set(error);
}
