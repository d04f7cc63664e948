#include "reports/page/sections.h"

#include "reports/markup.h"

static bool exists(const struct page *page, const char *name)
{
    return name != NULL && g_hash_table_contains(page->pictures, name);
}

static bool is_waiting(const struct page *page, const char *name)
{
    return exists(page, name) && !g_hash_table_contains(page->shown, name);
}

static const char *description_of(const struct record *record, const char *name)
{
    for (guint i = 0; i < record->waveforms->len; i++) {
        const struct waveform *waveform = record->waveforms->pdata[i];

        if (g_strcmp0(waveform->name, name) == 0)
            return waveform->title;
    }
    for (guint i = 0; i < record->plots->len; i++) {
        const struct plot *plot = record->plots->pdata[i];

        if (g_strcmp0(plot->name, name) == 0)
            return plot->title;
    }
    return name;
}

void section_picture_link(struct page *page, const char *name, const char *text)
{
    if (exists(page, name))
        markup_printf(page->out, "<a class=\"screen-only\" href=\"#picture-%s\">%s</a> ", name,
                      text);
}

void section_picture(struct page *page, const char *name)
{
    if (!is_waiting(page, name)) {
        section_picture_link(page, name, "The picture is above.");
        return;
    }
    g_hash_table_add(page->shown, (void *)name);
    markup_printf(page->out, "<figure id=\"picture-%s\">", name);
    markup_png(page->out, g_hash_table_lookup(page->pictures, name),
               description_of(page->record, name));
    markup_printf(page->out, "<figcaption>%s</figcaption></figure>\n", name);
}

static void show_if_waiting(struct page *page, const char *name, const char **heading)
{
    if (!is_waiting(page, name))
        return;
    g_string_append(page->out, *heading);
    *heading = "";
    section_picture(page, name);
}

void section_plots(struct page *page)
{
    const char *heading = "<h2>Plots</h2>\n";

    for (guint i = 0; i < page->record->plots->len; i++) {
        const struct plot *plot = page->record->plots->pdata[i];

        show_if_waiting(page, plot->name, &heading);
    }
}

/* Dozens of waveforms of rows that passed would bury a printed report. */
void section_waveforms(struct page *page)
{
    const char *heading =
        "<h2>Waveforms</h2>\n<p class=\"muted\">These are left out in print.</p>\n";

    g_string_append(page->out, "<section class=\"screen-only\">\n");
    for (guint i = 0; i < page->record->waveforms->len; i++) {
        const struct waveform *waveform = page->record->waveforms->pdata[i];

        show_if_waiting(page, waveform->name, &heading);
    }
    g_string_append(page->out, "</section>\n");
}
