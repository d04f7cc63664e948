/* Splitting a line of CSV. */
#include "bench/capture/readers/csv.h"

#include <string.h>

/* Ends the cell at `text`, and returns the start of the next or NULL. */
static char *take_cell(struct csv *csv, char *text)
{
    while (*text == ' ')
        text++;

    char *start = text, *end = *text == '"' ? strchr(text + 1, '"') : NULL;
    if (end != NULL) {
        start++;
        text = end;
    }
    while (*text != csv->separator && *text != '\0')
        text++;

    char *next = *text != '\0' ? text + 1 : NULL;
    for (end = end != NULL ? end : text; end > start && end[-1] == ' ';)
        end--;
    *end = '\0';
    g_ptr_array_add(csv->cells, start);
    return next;
}

bool csv_is_comment(const char *line)
{
    line += line[0] == '"';
    return line[0] == '#' || (line[0] == ';' && line[1] == ' ');
}

bool csv_split(struct csv *csv, char *line)
{
    if (csv_is_comment(line) || line[strspn(line, ",;\t\" ")] == '\0')
        return false;
    g_ptr_array_set_size(csv->cells, 0);
    while (line != NULL)
        line = take_cell(csv, line);
    return true;
}
