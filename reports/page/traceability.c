#include "reports/page/sections.h"

#include "reports/markup.h"
#include "reports/wording.h"

#include <inttypes.h>

void section_fact(struct page *page, const char *term, const char *text)
{
    if (text != NULL && *text != '\0')
        markup_printf(page->out, "<dt>%s</dt><dd>%s</dd>\n", term, text);
}

static void append_file(struct page *page, const char *term, const struct record_file *file)
{
    if (file->name == NULL)
        return;
    markup_printf(page->out, "<dt>%s</dt><dd>%s", term, file->name);
    if (file->hash != NULL)
        markup_printf(page->out, " <code class=\"muted\">SHA-256 %s</code>", file->hash);
    g_string_append(page->out, "</dd>\n");
}

static void append_rig(struct page *page)
{
    const struct record *record = page->record;

    if (record->rig.name == NULL)
        return;
    append_file(page, "Rig", &record->rig);
    section_fact(page, "Adapter", record->adapter);
    section_fact(page, "Calibrated",
                 record->calibrated ? record->calibrated : "no calibration on file");
    section_fact(page, "Rig time",
                 phrase_printf("%.2f s%s, %" PRIu64 " round trips", record->rig_time_s,
                               record->simulated ? " (modelled)" : "", record->round_trips)
                     .text);
}

void section_traceability(struct page *page)
{
    const struct record *record = page->record;

    g_string_append(page->out, "<h2>Traceability</h2>\n<dl class=\"facts\">\n");
    section_fact(page, "Serial", record->serial);
    section_fact(page, "Lot", record->lot);
    section_fact(page, "Variant", record->variant);
    section_fact(page, "Operator", record->operator_name);
    section_fact(page, "Buses", record->buses);
    append_file(page, "Profile", &record->module);
    append_file(page, "Capture", &record->capture);
    append_file(page, "Plan", &record->plan);
    section_fact(page, "Only", record->only);
    section_fact(page, "Strict",
                 record->strict ? "an untested check bars a pass, unless no bench can decide it"
                                : NULL);
    append_rig(page);
    section_fact(page, "Simulated", record->simulated ? "yes: no hardware was used" : NULL);
    section_fact(page, "Seed",
                 record->seed >= 0 ? phrase_printf("%" PRId64, record->seed).text : NULL);
    section_fact(page, "Injected faults", record->faults);
    section_fact(page, "Traits", record->traits);
    section_fact(page, "Started", record->started);
    section_fact(page, "Finished", record->finished);
    section_fact(page, "Host", record->host);
    section_fact(page, "lcdbench", record->tool_version);
    section_fact(page, "Run", record->run_id);
    g_string_append(page->out, "</dl>\n");
}
