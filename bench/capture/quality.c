#include "bench/capture/quality.h"

#include "bench/capture/picture.h"

#include <inttypes.h>

/* A clock above half the sample rate shows as a slower one, a few samples wide. */
enum { ALIASED_SAMPLES = 3, SPEED_UP = 4 };

void sampling_add(struct sampling *sampling, const struct measurement *measurement)
{
    bool active = measurement->interval == INTERVAL_ACTIVE;

    if (!active && measurement->interval != INTERVAL_IDLE)
        return;
    sampling->pulses[active]++;
    sampling->one_sample[active] +=
        2 * measurement->span.nominal < 3 * sampling->capture->uncertainty;
}

bool sampling_is_marginal(const struct sampling *sampling)
{
    const struct capture *capture = sampling->capture;
    bool aliased = capture->bus->protocol == PROTOCOL_SERIAL &&
                   capture->usual_strobe <= ALIASED_SAMPLES * capture->uncertainty &&
                   sampling->misframed > sampling->bytes;

    return aliased || 2 * sampling->one_sample[0] > sampling->pulses[0] ||
           2 * sampling->one_sample[1] > sampling->pulses[1];
}

bool sampling_lost_edges(const struct sampling *sampling)
{
    return sampling->misframed > 0 && sampling_is_marginal(sampling);
}

static const char *rate_in_words(const struct capture *capture, struct record *record)
{
    if (capture->sample_rate == 0)
        return "The times are exact: a program wrote them";
    return record_printf(
        record, "Sampled at %s%s, so every interval is uncertain by %s",
        quantity_text(capture->sample_rate, DIMENSION_FREQUENCY).text,
        capture->rate_inferred ? ", going by the spacing of the edges (--rate overrides this)" : "",
        picos_text(capture->uncertainty).text);
}

void sampling_report(const struct sampling *sampling, struct record *record)
{
    const struct capture *capture = sampling->capture;
    struct check check = check_blank("capture.sample-rate", "Sample rate");
    bool lost = sampling_lost_edges(sampling);

    check.status = STATUS_INFO;
    check.unit = "MHz";
    check.value = capture->sample_rate > 0 ? capture->sample_rate / 1e6 : NAN;
    check.reason = rate_in_words(capture, record);
    record_note(record, "%s", check.reason);
    if (sampling_is_marginal(sampling)) {
        enum line strobe = bus_spec_strobe(capture->bus, DIRECTION_WRITE);

        check.status = lost ? STATUS_INCONCLUSIVE : STATUS_UNTESTED;
        check.reason = record_printf(
            record,
            "%s is undersampled at %s, so edges %s. That is the capture's fault, not the host's: "
            "record again at %s or more",
            channel_map_pin(&capture->map, capture->profile, strobe),
            quantity_text(capture->sample_rate, DIMENSION_FREQUENCY).text,
            lost ? "are missing and the decoded bytes cannot be trusted" : "may be missing",
            quantity_text(SPEED_UP * capture->sample_rate, DIMENSION_FREQUENCY).text);
        if (!lost)
            record_warn(record, "%s", check.reason);
    }
    record_add(record, &check);
}

static char *glitched_pins(const struct glitches *glitches, const struct capture *capture)
{
    GString *pins = g_string_new(NULL);

    for (enum line line = 0; line < LINE_COUNT; line++) {
        if (glitches->on_line[line] > 0)
            g_string_append_printf(pins, "%s%s %" PRIu64, pins->len > 0 ? ", " : "",
                                   channel_map_pin(&capture->map, capture->profile, line),
                                   glitches->on_line[line]);
    }
    return g_string_free(pins, FALSE);
}

void glitches_report(const struct glitches *glitches, const struct capture *capture,
                     struct record *record)
{
    enum { MARGIN_IN_WIDTHS = 10 };
    struct check check = check_blank("capture.glitches", "Glitches set aside");
    g_autofree char *pins = glitched_pins(glitches, capture);
    picos margin = MARGIN_IN_WIDTHS * glitches->widest;

    check.status = STATUS_INFO;
    check.value = (double)glitches->count;
    if (glitches->count > 0) {
        check.reason = record_printf(
            record, "Glitches of %s to %s were left out of the decode, the first at %s (%s)",
            picos_text(glitches->narrowest).text, picos_text(glitches->widest).text,
            capture_time_text(glitches->first).text, pins);
        record_warn(record, "%s", check.reason);
        picture_add(record, &check, capture, glitches->first - margin, glitches->first + margin,
                    PICTURE_OF_GLITCHES);
    }
    record_add(record, &check);
}
