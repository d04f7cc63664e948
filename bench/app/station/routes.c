#include "bench/app/station/routes.h"

#include "bench/app/job/filing.h"
#include "bench/app/station/input.h"
#include "bench/app/station/state.h"
#include "reports/lot/report.h"
#include "reports/lot/terminal.h"
#include "reports/reports.h"

#include <fcntl.h>
#include <microhttpd.h>
#include <string.h>
#include <unistd.h>

#define HTML "text/html; charset=utf-8"
#define REPORT_PATH "/report/"

/* The assembler builds each of the page's files in, as a string. */
#define BUILT_IN(name, file)                                                                       \
    __asm__(".pushsection .rodata\n" #name ":\n.incbin \"bench/app/station/" file "\"\n"           \
            ".byte 0\n.popsection");                                                               \
    extern const char name[] __attribute__((visibility("hidden"))) /* NOLINT: it is a name */

BUILT_IN(station_page_html, "page.html");
BUILT_IN(station_page_css, "page.css");
BUILT_IN(station_page_js, "page.js");

static const struct {
    const char *path, *type, *text;
} files[] = {
    {"/", HTML, station_page_html},
    {"/page.css", "text/css; charset=utf-8", station_page_css},
    {"/page.js", "text/javascript; charset=utf-8", station_page_js},
};

struct response response_text(unsigned status, const char *text)
{
    return (struct response){status, "text/plain; charset=utf-8", g_bytes_new(text, strlen(text)),
                             false};
}

static struct response json_response(json_t *json)
{
    char *text = json_dumps(json, JSON_COMPACT);

    json_decref(json);
    if (!text)
        return response_text(MHD_HTTP_INTERNAL_SERVER_ERROR, "The answer could not be written.");
    return (struct response){MHD_HTTP_OK, "application/json",
                             g_bytes_new_with_free_func(text, strlen(text), free, text), false};
}

static char *report_path(struct station *station, const char *number_text)
{
    guint64 number = 0;
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);

    g_ascii_string_to_unsigned(number_text, 10, 1, G_MAXUINT, &number, NULL);
    const struct result *result = station_result(station, (unsigned)number);
    return result && result->folder ? g_build_filename(result->folder, REPORTS_PAGE_FILE, NULL)
                                    : NULL;
}

static struct response unit_report(struct station *station, const char *number_text)
{
    g_autofree char *path = report_path(station, number_text);
    int file = path ? open(path, O_RDONLY | O_NOFOLLOW | O_CLOEXEC) : -1;
    g_autoptr(GMappedFile) mapped = file >= 0 ? g_mapped_file_new_from_fd(file, FALSE, NULL) : NULL;

    if (file >= 0)
        close(file);
    if (!mapped)
        return response_text(MHD_HTTP_NOT_FOUND, "The station has no such report.");
    return (struct response){MHD_HTTP_OK, HTML, g_mapped_file_get_bytes(mapped), true};
}

/* On a connection of its own, so that a large lot keeps no rig waiting. */
static struct response lot_report(struct station *station)
{
    struct error error = {0};

    g_mutex_lock(&station->lock);
    g_autofree char *name = g_strdup(station->lot);
    g_mutex_unlock(&station->lock);
    if (!name)
        return response_text(MHD_HTTP_NOT_FOUND, "The station has no lot.");

    struct store *store = store_open_existing(station->setup.store_path, &error);
    struct inspection *inspection = store ? filing_inspect(store, name, &error) : NULL;
    struct analysis *analysis = inspection ? analysis_new(store, inspection, &error) : NULL;
    store_close(store);
    if (!analysis)
        return response_text(MHD_HTTP_NOT_FOUND, error.message);

    GString *page = g_string_new(NULL);
    lot_report_page(page, analysis);
    analysis_free(analysis);
    return (struct response){MHD_HTTP_OK, HTML, g_string_free_to_bytes(page), true};
}

struct response routes_get(struct station *station, const char *path)
{
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        if (g_str_equal(path, files[i].path))
            return (struct response){MHD_HTTP_OK, files[i].type,
                                     g_bytes_new_static(files[i].text, strlen(files[i].text)),
                                     false};
    if (g_str_equal(path, "/state"))
        return json_response(station_state(station));
    if (g_str_equal(path, REPORT_PATH "lot"))
        return lot_report(station);
    if (g_str_has_prefix(path, REPORT_PATH))
        return unit_report(station, path + strlen(REPORT_PATH));
    return response_text(MHD_HTTP_NOT_FOUND, "There is no such page.");
}

struct response routes_post(struct station *station, const char *path, const GString *body)
{
    json_auto_t *json = json_loadb(body->str, body->len, 0, NULL);
    struct input input = {0};
    int question = 0;

    if (!g_str_equal(path, "/input"))
        return response_text(MHD_HTTP_NOT_FOUND, "There is no such page.");
    if (json_unpack(json, "{ss s?i s?i}", "line", &input.line, "bay", &input.bay, "question",
                    &question) != 0)
        return response_text(MHD_HTTP_BAD_REQUEST, "Send {\"line\": \"SERIAL\", \"bay\": 0}.");

    input.question = (unsigned)question;
    struct reply reply = station_input(station, &input);
    return json_response(json_pack("{si sb so}", "bay", reply.bay, "refused",
                                   error_is_set(&reply.notice), "message",
                                   user_text_json(reply.notice.message)));
}
