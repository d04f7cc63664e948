#include "reports/markup.h"

#include "reports/plain.h"

static const char PAGE_STYLE[] =
    ":root{--ink:#4b5563;--tint:#f1f3f5;--rule:#d5d9de}"
    "*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}"
    "body{font:14px/1.45 system-ui,'Segoe UI',Helvetica,Arial,sans-serif;color:#16191d;"
    "background:#fff;max-width:1088px;margin:0 auto;padding:20px 24px 48px;"
    "overflow-wrap:break-word}"
    "h1{font-size:22px;margin:0}"
    "h2{font-size:17px;margin:28px 0 8px;padding-bottom:4px;border-bottom:2px solid #16191d}"
    "h3{font-size:15px;margin:16px 0 4px}h2,h3{break-after:avoid}"
    "p,ul{margin:6px 0}a{color:#1552a1}img,svg{max-width:100%}"
    "code{font:12px ui-monospace,'DejaVu Sans Mono',Consolas,monospace}"
    "table{border-collapse:collapse;width:100%;font-size:13px}"
    "th,td{text-align:left;vertical-align:top;padding:4px 8px;border-bottom:1px solid var(--rule)}"
    "thead th{font-size:12px;color:#4b5563}tr,figure{break-inside:avoid}figure{margin:8px 0}"
    ".number{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}"
    ".muted{color:#5b6470}"
    ".pass{--ink:#136c34;--tint:#e5f4ea}.fail{--ink:#b3201b;--tint:#fdebea}"
    ".inconclusive{--ink:#8a5300;--tint:#fff3d6}.error{--ink:#5f2d9e;--tint:#f1eafb}"
    ".untested{--ink:#4b5563;--tint:#eceef1}.info{--ink:#1552a1;--tint:#e8f0fb}"
    ".verdict{display:flex;flex-wrap:wrap;gap:4px 24px;align-items:center;margin:12px 0;"
    "padding:14px 20px;border:2px solid var(--ink);border-left-width:12px;background:var(--tint)}"
    ".verdict>b{font-size:36px;line-height:1.1;color:var(--ink);text-transform:uppercase}"
    ".verdict>div{flex:1 1 320px;min-width:0}"
    ".simulated{margin:0 0 14px;padding:8px 14px;font-weight:600;border:2px solid #16191d;"
    "background:repeating-linear-gradient(135deg,#ffe04d 0 14px,#ffee99 14px 28px)}"
    ".badge{display:inline-block;padding:0 7px;border-radius:3px;font-size:11px;font-weight:700;"
    "line-height:18px;text-transform:uppercase;white-space:nowrap;color:var(--ink);"
    "background:var(--tint)}"
    ".fail .badge,.badge.fail{color:#fff;background:var(--ink)}"
    ".callout{margin:8px 0;padding:6px 12px;border-left:4px solid var(--ink);"
    "background:var(--tint)}"
    ".facts{display:grid;grid-template-columns:max-content minmax(0,1fr);gap:2px 20px;margin:8px 0}"
    ".facts dt{color:#5b6470}.facts dd{margin:0}"
    "@page{margin:14mm 12mm;"
    "@bottom-right{content:counter(page) ' of ' counter(pages);font:8pt sans-serif}}"
    "@media print{body{max-width:none;padding:0;zoom:.75}.screen-only{display:none}"
    "a{color:inherit;text-decoration:none}}";

void markup_printf(GString *out, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *escaped = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);

    /* GLib writes control characters as hex references, which XML 1.0 forbids. */
    g_autofree char *plain = plain_text(escaped);
    const char *at = plain;
    for (const char *control; (control = strstr(at, "&#x")) != NULL;
         at = strchr(control, ';') + 1) {
        g_string_append_len(out, at, control - at);
        g_string_append(out, "\uFFFD");
    }
    g_string_append(out, at);
}

void markup_page_begin(GString *out, const char *title, const char *extra_style)
{
    markup_printf(out,
                  "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" "
                  "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
                  "<title>%s</title>\n",
                  title);
    g_string_append_printf(out, "<style>%s%s</style>\n</head>\n<body>\n", PAGE_STYLE,
                           extra_style ? extra_style : "");
}

void markup_page_end(GString *out)
{
    g_string_append(out, "</body>\n</html>\n");
}

void markup_png(GString *out, GBytes *png, const char *description)
{
    g_autofree char *base64 = g_base64_encode(g_bytes_get_data(png, NULL), g_bytes_get_size(png));

    markup_printf(out, "<img alt=\"%s\" src=\"data:image/png;base64,", description);
    g_string_append(out, base64);
    g_string_append(out, "\">");
}
