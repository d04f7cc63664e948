/* The parts of report.html. Each appends itself, or nothing if the record has nothing for it. */
#ifndef LCDBENCH_REPORTS_PAGE_SECTIONS_H
#define LCDBENCH_REPORTS_PAGE_SECTIONS_H

#include "bench/record/record.h"

struct page {
    GString *out;
    const struct record *record;
    GHashTable *pictures;
    GHashTable *shown; /* the names of the pictures that are already on the page */
};

/* Shows a picture under the anchor "picture-NAME" the first time, and links to it after that. */
void section_picture(struct page *page, const char *name);
void section_picture_link(struct page *page, const char *name, const char *text);
void section_plots(struct page *page);
void section_waveforms(struct page *page);

void section_coverage(struct page *page);
void section_datasheet_rows(struct page *page);
void section_other_checks(struct page *page);
void section_repeatability(struct page *page);
void section_traceability(struct page *page);

/* A term and its text in a <dl>; nothing if the text is NULL or empty. */
void section_fact(struct page *page, const char *term, const char *text);

/* The measurement against its limits; nothing unless the check has both. */
void margin_bar(GString *out, const struct check *check);

#endif
