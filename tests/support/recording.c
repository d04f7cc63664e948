#include "tests/support/recording.h"

#include "bench/trace/decoder.h"
#include "tests/support/harness.h"

#include <inttypes.h>
#include <stdlib.h>

struct recording *recording_new(const char *module, const char *bus)
{
    struct recording *recording = g_new0(struct recording, 1);
    struct error error = {0};

    recording->profile = profile_load(module, &error);
    ck_assert_msg(recording->profile != NULL, "%s", error.message);
    recording->bus = bus ? profile_bus(recording->profile, bus, &error) : recording->profile->buses;
    recording->chips = 1;
    recording->setup = 300 * NANOSECOND;
    recording->width = 700 * NANOSECOND;
    recording->hold = 400 * NANOSECOND;
    recording->pause = recording->profile->lcd.internal ? MICROSECOND : 100 * MICROSECOND;
    recording->probed = bus_spec_lines(recording->bus) & ~bus_spec_strap_lines(recording->bus);
    recording->sample_rate = 1e9;
    recording->glitch = GLITCH_BY_RULE;
    recording->transfers = g_array_new(FALSE, FALSE, sizeof(struct transfer));
    recording_set(recording, bus_spec_idle(recording->bus) | LINE_BIT(LINE_SUPPLY),
                  20 * MILLISECOND);
    return recording;
}

void recording_release(struct recording **owner)
{
    struct recording *recording = *owner;

    g_clear_pointer(&recording->record, record_free);
    g_array_unref(recording->transfers);
    trace_free(&recording->trace);
    profile_free(recording->profile);
    g_free(recording);
}

void recording_set(struct recording *recording, lines levels, picos hold)
{
    picos now = recording->now;

    trace_append(
        &recording->trace,
        &(struct trace_event){.time = now, .fastest = now, .slowest = now, .levels = levels});
    recording->levels = levels;
    recording->now += hold;
}

void recording_move(struct recording *recording, enum line line, bool high, picos hold)
{
    recording_set(recording, lines_with(recording->levels, line, high), hold);
}

void recording_pulse(struct recording *recording, enum line line, picos width)
{
    recording_set(recording, recording->levels ^ LINE_BIT(line), width);
    recording_set(recording, recording->levels ^ LINE_BIT(line), recording->hold);
}

static lines addressed(const struct recording *recording, bool rs)
{
    return bus_spec_select(recording->bus, lines_with(recording->levels, LINE_RS, rs),
                           recording->chips);
}

static void deselect(struct recording *recording)
{
    recording_set(recording, bus_spec_select(recording->bus, recording->levels, 0),
                  recording->hold);
}

void recording_strobe(struct recording *recording, enum direction direction, bool rs, uint8_t data)
{
    const picos access = 100 * NANOSECOND;
    lines strobe = 0, levels = addressed(recording, rs);

    for (int chip = 0; chip < MAX_CHIPS; chip++)
        if (recording->chips & 1U << chip || recording->bus->choice != CHOICE_STROBES)
            strobe |= LINE_BIT(bus_spec_chip_strobe(recording->bus, chip, direction));
    if (recording->bus->protocol == PROTOCOL_6800)
        levels = lines_with(levels, LINE_RW, direction == DIRECTION_READ);

    lines with_data = (levels & ~LINES_DATA) | data;
    if (direction == DIRECTION_WRITE) {
        recording_set(recording, with_data, recording->setup);
        recording_set(recording, with_data ^ strobe, recording->width);
    } else {
        recording_set(recording, levels, recording->setup);
        recording_set(recording, levels ^ strobe, access);
        recording_set(recording, with_data ^ strobe, recording->width - access);
    }
    recording_set(recording, with_data, recording->hold);
    deselect(recording);
}

void recording_clocks(struct recording *recording, bool rs, uint8_t byte, int bits)
{
    recording_set(recording, addressed(recording, rs), recording->setup);
    for (int bit = 0; bit < bits; bit++) {
        lines low = lines_with(recording->levels, LINE_SCL, false);

        recording_set(recording, lines_with(low, LINE_SI, byte << bit & 0x80), recording->width);
        recording_move(recording, LINE_SCL, true, recording->width);
    }
    recording_move(recording, LINE_SCL, false, recording->hold);
    deselect(recording);
}

static void transfer(struct recording *recording, enum direction direction, bool rs, uint8_t byte)
{
    if (recording->bus->protocol == PROTOCOL_SERIAL)
        recording_clocks(recording, rs, byte, BYTE_BITS);
    else
        recording_strobe(recording, direction, rs, byte);
    if (recording->bus->width == NIBBLE_BITS)
        recording_strobe(recording, direction, rs, (uint8_t)(byte << NIBBLE_BITS));
    recording->now += recording->pause;
}

void recording_send(struct recording *recording, const char *instructions)
{
    for (char *end; *instructions != '\0'; instructions = end)
        transfer(recording, DIRECTION_WRITE, false, (uint8_t)strtol(instructions, &end, 16));
}

void recording_print(struct recording *recording, const char *data)
{
    for (; *data != '\0'; data++)
        transfer(recording, DIRECTION_WRITE, true, (uint8_t)*data);
}

void recording_read(struct recording *recording, bool rs, uint8_t answer)
{
    transfer(recording, DIRECTION_READ, rs, answer);
}

static picos next_sample(const struct recording *recording, picos time)
{
    double period = (double)SECOND / recording->sample_rate;

    return llround(ceil((double)MAX(time, recording->from) / period) * period);
}

static const char *save(const struct recording *recording)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const struct channel_map names = {.bus = recording->bus};

    g_string_printf(text, "$comment 16 channels at %.0f Hz $end\n$timescale 1 ps $end\n",
                    recording->sample_rate);
    for (enum line line = 0; line < LINE_COUNT; line++) {
        if (recording->probed & LINE_BIT(line))
            g_string_append_printf(text, "$var wire 1 %c %s $end\n", 'A' + line,
                                   channel_map_pin(&names, recording->profile, line));
    }
    g_string_append(text, "$enddefinitions $end");
    for (size_t i = 0; i < recording->trace.count; i++) {
        const struct trace_event *event = &recording->trace.events[i];

        g_string_append_printf(text, "\n#%" PRId64, next_sample(recording, event->time));
        for (enum line line = 0; line < LINE_COUNT; line++) {
            if (recording->probed & LINE_BIT(line))
                g_string_append_len(
                    text,
                    (char[]){' ', (char)('0' + (event->levels >> line & 1)), (char)('A' + line)},
                    3);
        }
    }
    g_string_append_printf(text, "\n#%" PRId64 "\n", next_sample(recording, recording->now));
    return scratch_file("recording.vcd", text->str);
}

static void keep_transfer(void *context, const struct transfer *decoded)
{
    g_array_append_vals(context, decoded, 1);
}

void recording_check(struct recording *recording)
{
    struct error error = {0};
    struct capture_options options = {.path = save(recording),
                                      .profile = recording->profile,
                                      .map = recording->map,
                                      .glitch = recording->glitch};
    struct capture *capture = capture_load(&options, &error);

    ck_assert_msg(capture != NULL, "%s", error.message);
    ck_assert_ptr_eq(capture->bus, recording->bus);
    g_clear_pointer(&recording->record, record_free);
    g_array_set_size(recording->transfers, 0);
    recording->record = record_new();
    capture_judge(capture, recording->record, keep_transfer, recording->transfers);
    record_finish(recording->record);
    capture_free(capture);
}

const struct check *recording_result(const struct recording *recording, const char *id)
{
    const struct check *check = record_find(recording->record, id);

    ck_assert_msg(check != NULL, "there is no check %s", id);
    return check;
}

const char *recording_bytes(const struct recording *recording)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < recording->transfers->len; i++)
        g_string_append_printf(text, "%s%02X", i > 0 ? " " : "",
                               g_array_index(recording->transfers, struct transfer, i).byte);
    return record_keep(recording->record, text->str);
}

const char *recording_warnings(const struct recording *recording)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < recording->record->warnings->len; i++)
        g_string_append_printf(text, "%s\n", (char *)recording->record->warnings->pdata[i]);
    return record_keep(recording->record, text->str);
}
