#include "reports/page/page.h"

#include "bench/record/aspect.h"
#include "reports/markup.h"
#include "reports/page/sections.h"
#include "reports/screen_png.h"
#include "reports/wording.h"

static const char STYLE[] =
    ".aspects{font-size:20px;font-weight:600;margin-bottom:6px}"
    ".aspects span{display:inline-block}.aspects span:first-letter{text-transform:uppercase}"
    ".aspects .unseen{padding:0 8px;color:#6b4000;background:#fff3d6;border:1px solid #8a5300}"
    ".aspects .seen{margin-right:12px}.proven{font-size:15px;font-weight:600}"
    "details{margin:12px 0}summary{cursor:pointer;color:#5b6470}"
    ".tally{display:flex;gap:2px;height:8px;margin:4px 0}.tally i{background:var(--ink)}"
    ".tally .untested{background:#b8bec7}"
    ".finding{margin:14px 0 20px;padding:0 0 0 12px;border-left:4px solid var(--ink);"
    "break-inside:avoid}.finding h3{margin:0}"
    ".finding .facts{display:flex;flex-wrap:wrap;gap:2px 6px}"
    ".finding dd{margin-right:18px;font-weight:600}figcaption{font-size:12px;color:#5b6470}"
    "figure img{display:block;border:1px solid var(--rule)}"
    ":target{outline:3px solid #ffe04d;scroll-margin:24px}"
    ".checks{table-layout:fixed}.part{break-after:avoid}.part th{background:#f1f3f5}"
    ".checks tbody{break-inside:avoid}.checks td{border:0;padding-bottom:0}"
    ".checks .details td{padding:0 8px 4px;font-size:12px;color:#5b6470;"
    "border-bottom:1px solid var(--rule)}.details em{font-style:normal;color:#16191d}"
    ".checks .fail,.checks .inconclusive{background:var(--tint)}"
    ".how{font-size:12px;color:#5b6470}td code{white-space:nowrap}"
    ".bar{position:relative;height:14px;margin-top:3px;background:#f3d9d7}"
    ".untested .bar,.info .bar{opacity:.45}"
    ".bar *{position:absolute;top:0;bottom:0}"
    ".bar u{background:#c9e8d2;border:solid #16191d;border-width:0 1px}"
    ".bar u.from{border-right:0}.bar u.to{border-left:0}"
    ".bar b{top:3px;bottom:3px;min-width:4px;margin-left:-2px;background:var(--ink)}"
    ".bar i{top:6px;bottom:6px;background:var(--ink)}";

/* A printed sheet can be parted from the first. */
static const char SIMULATED_STYLE[] =
    "@page{@top-center{content:'SIMULATED: no module was tested';font:bold 9pt sans-serif}}";

static void append_heading(struct page *page)
{
    const struct record *record = page->record;
    const struct {
        const char *label, *text;
    } identity[] = {
        {"serial", record->serial},        {"lot", record->lot},      {"variant", record->variant},
        {"capture", record->capture.name}, {"rig", record->rig.name}, {"plan", record->plan.name},
    };

    if (record->simulated)
        g_string_append(page->out,
                        "<p class=\"simulated\">SIMULATED. No module was tested: every figure on "
                        "this page comes from a model.</p>\n");
    markup_printf(page->out, "<h1>%s</h1>\n<p class=\"muted\">%s · %.10s",
                  record->module_title ? record->module_title : record->module.name,
                  record->capture.name ? "Check of a recorded host" : "Test report",
                  record->started ? record->started : "no date");
    for (size_t i = 0; i < G_N_ELEMENTS(identity); i++)
        if (identity[i].text != NULL)
            markup_printf(page->out, " · %s <b>%s</b>", identity[i].label, identity[i].text);
    g_string_append(page->out, "</p>\n");
}

static void append_tally(struct page *page)
{
    const GPtrArray *checks = page->record->checks;
    int rows[STATUS_INFO + 1] = {0};

    for (guint i = 0; i < checks->len; i++) {
        const struct check *check = checks->pdata[i];

        rows[check->status] += check->datasheet_row && check->status != STATUS_INFO &&
                               !check_is_beyond_any_bench(check);
    }
    g_string_append(page->out, "<div class=\"tally\">");
    for (enum status status = 0; status < STATUS_INFO; status++)
        if (rows[status] > 0)
            markup_printf(page->out, "<i class=\"%s\" style=\"flex:%d\"></i>", status_names[status],
                          rows[status]);
    g_string_append(page->out, "</div>");

    rows[STATUS_PASS] = 0;
    struct phrase others = wording_counts(status_names, rows);
    struct tally tally = record_tally(page->record);
    g_string_append(page->out, "<span class=\"muted\">");
    if (*others.text)
        markup_printf(page->out, "The other <a href=\"#rows\">rows</a>: %s. ", others.text);
    if (tally.decidable < tally.rows)
        markup_printf(page->out, "With the %d that no bench can decide, %s.",
                      tally.rows - tally.decidable, wording_proven(page->record).text);
    g_string_append(page->out, "</span>");
}

static void append_aspects(struct page *page)
{
    g_autofree char *seen = aspects_text(record_seen(page->record));
    g_autofree char *unseen = aspects_text(record_unseen(page->record));

    if (page->record->capture.name != NULL)
        return;
    markup_printf(page->out, "<div class=\"aspects\"><span class=\"seen\">seen: %s</span> ",
                  *seen ? seen : "nothing");
    if (*unseen)
        markup_printf(page->out, "<span class=\"unseen\">not seen: %s</span>", unseen);
    g_string_append(page->out, "</div>");
}

static void append_verdict(struct page *page)
{
    const struct record *record = page->record;
    const char *verdict = verdict_names[record->verdict];
    struct phrase decidable = wording_decidable(record);
    g_autofree char *cause = wording_cause(record);

    markup_printf(page->out, "<div class=\"verdict %s\"><b>%s</b><div>", verdict, verdict);
    append_aspects(page);
    markup_printf(page->out, "<div class=\"proven\">%s%s%s</div>",
                  *decidable.text ? "Proven: " : "",
                  *decidable.text ? decidable.text : wording_proven(record).text,
                  record->simulated ? ", in simulation" : "");
    append_tally(page);
    if (cause != NULL)
        markup_printf(page->out, "<p>%s</p>", cause);
    if (record->verdict == VERDICT_ERROR)
        g_string_append(page->out,
                        "<p>The test did not finish. This is no verdict on the module.</p>");
    g_string_append(page->out, "</div></div>\n");
}

static void append_finding(struct page *page, const struct check *check)
{
    markup_printf(page->out,
                  "<div class=\"finding %s\"><h3><span class=\"badge\">%s</span> %s <code "
                  "class=\"muted\">%s</code></h3>\n",
                  status_names[check->status], status_names[check->status], check->name, check->id);
    if (check->reason != NULL)
        markup_printf(page->out, "<p>%s</p>\n", check->reason);
    g_string_append(page->out, "<dl class=\"facts\">");
    section_fact(page, check->is_need ? "The module needs" : "Found", wording_measured(check).text);
    section_fact(page, check->datasheet_row ? "Datasheet" : "Expected", wording_limit(check).text);
    section_fact(
        page, "Broken",
        check->violations > 0
            ? phrase_printf("%.0f of %.0f times", check->violations, check->occurrences).text
            : NULL);
    section_fact(page, "Condition", check->condition);
    section_fact(page, "Source", check->source);
    section_fact(page, "Pins", check->pins);
    section_fact(page, "Judged by", check->by_operator ? "the operator" : NULL);
    g_string_append(page->out, "</dl>\n");
    section_picture(page, check->waveform);
    section_picture(page, check->plot);
    g_string_append(page->out, "</div>\n");
}

static void append_findings(struct page *page, enum status status, const char *heading)
{
    const GPtrArray *checks = page->record->checks;
    int count = record_tally(page->record).by_status[status];

    if (count > 0)
        markup_printf(page->out, "<h2>%s (%d)</h2>\n", heading, count);
    for (guint i = 0; i < checks->len; i++) {
        const struct check *check = checks->pdata[i];

        if (check->status == status)
            append_finding(page, check);
    }
}

static void append_texts(struct page *page, const GPtrArray *texts, const char *heading,
                         const char *class)
{
    if (texts->len == 0)
        return;
    markup_printf(page->out, "<h2>%s</h2>\n", heading);
    for (guint i = 0; i < texts->len; i++)
        markup_printf(page->out, "<p class=\"%s\">%s</p>\n", class, (const char *)texts->pdata[i]);
}

static void append_screen(struct page *page)
{
    if (page->record->screen == NULL)
        return;
    g_autoptr(GBytes) png = screen_png(page->record->screen);

    g_string_append(page->out, "<h2>Screen</h2>\n<figure>");
    markup_png(page->out, png, "The screen at the end of the recording");
    g_string_append(page->out, "<figcaption>Modelled from the recorded "
                               "transfers.</figcaption></figure>\n");
}

char *page_of_record(const struct record *record, GHashTable *pictures)
{
    g_autoptr(GHashTable) shown = g_hash_table_new(g_str_hash, g_str_equal);
    struct page page = {g_string_new(NULL), record, pictures, shown};
    g_autofree char *title = g_strdup_printf("%s%s: %s %s", record->simulated ? "SIMULATED " : "",
                                             verdict_names[record->verdict], record->module.name,
                                             record->serial ? record->serial : "");
    g_autofree char *style = g_strconcat(STYLE, record->simulated ? SIMULATED_STYLE : "", NULL);

    markup_page_begin(page.out, title, style);
    append_heading(&page);
    append_verdict(&page);
    append_findings(&page, STATUS_FAIL, "Failures");
    append_findings(&page, STATUS_INCONCLUSIVE, "Too close to call");
    append_texts(&page, record->warnings, "Warnings", "callout inconclusive");
    append_screen(&page);
    section_repeatability(&page);
    section_coverage(&page);
    section_datasheet_rows(&page);
    section_plots(&page);
    section_other_checks(&page);
    append_texts(&page, record->notes, "Notes", "callout untested");
    section_traceability(&page);
    section_waveforms(&page);
    markup_page_end(page.out);
    return g_string_free(page.out, FALSE);
}
