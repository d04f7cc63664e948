/* Trace events to bus cycles, and the labels that a waveform gets from them. */
#include "bench/trace/annotate.h"
#include "bench/trace/decoder.h"
#include "tests/support/harness.h"
#include "tests/support/recording.h"

static const struct {
    const char *module, *bus;
} buses[] = {{"bthq128064avd", "8080"},
             {"bthq128064avd", "6800"},
             {"bg12864c", "8bit"},
             {"bthq21603", "4bit"},
             {"bt45231", "serial"}};

static void keep(void *context, const struct bus_cycle *cycle)
{
    g_array_append_vals(context, cycle, 1);
}

static GArray *decode(const struct recording *host)
{
    GArray *cycles = g_array_new(FALSE, FALSE, sizeof(struct bus_cycle));

    decoder_run(host->bus, &host->trace, keep, cycles);
    return cycles;
}

#define CYCLE(cycles, i) g_array_index(cycles, struct bus_cycle, i)

START_TEST(random_cycles_come_back)
{
    RECORDING(host, buses[_i].module, buses[_i].bus);
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    struct bus_cycle sent[200];
    bool serial = host->bus->protocol == PROTOCOL_SERIAL;

    for (size_t i = 0; i < G_N_ELEMENTS(sent); i++) {
        sent[i] = (struct bus_cycle){
            .chips = host->chips = g_rand_int_range(random, 1, 1 << host->profile->chips),
            .direction = serial ? DIRECTION_WRITE : g_rand_boolean(random),
            .rs = g_rand_boolean(random),
            .byte = g_rand_int(random) & (serial ? 0xFF : bus_spec_data_lines(host->bus)),
        };
        if (serial)
            recording_clocks(host, sent[i].rs, sent[i].byte, BYTE_BITS);
        else
            recording_strobe(host, sent[i].direction, sent[i].rs, sent[i].byte);
    }
    g_autoptr(GArray) cycles = decode(host);
    ck_assert_uint_eq(cycles->len, G_N_ELEMENTS(sent));
    for (guint i = 0; i < cycles->len; i++) {
        ck_assert(CYCLE(cycles, i).byte == sent[i].byte && CYCLE(cycles, i).rs == sent[i].rs &&
                  CYCLE(cycles, i).chips == sent[i].chips &&
                  CYCLE(cycles, i).direction == sent[i].direction);
    }
}
END_TEST

START_TEST(unselected_and_unfinished_strobes_are_no_cycles)
{
    RECORDING(host, "bg12864c", NULL);

    host->trace.events[0].levels = bus_spec_select(host->bus, host->levels | LINE_BIT(LINE_E), 1);
    recording_set(host, host->levels, MICROSECOND);
    host->chips = 0;
    recording_send(host, "3F");
    recording_set(host, host->trace.events[0].levels, MICROSECOND);

    g_autoptr(GArray) cycles = decode(host);
    ck_assert_uint_eq(cycles->len, 0);
}
END_TEST

START_TEST(a_rigs_read_has_the_value_of_its_sample)
{
    RECORDING(host, "bthq21603", "8bit");

    recording_move(host, LINE_RW, true, MICROSECOND);
    recording_move(host, LINE_E, true, MICROSECOND);
    recording_set(host, host->levels | 0xA5, MICROSECOND);
    recording_set(host, host->levels & ~LINES_DATA, MICROSECOND);
    recording_move(host, LINE_E, false, MICROSECOND);
    for (size_t i = 0; i < host->trace.count; i++)
        host->trace.events[i].unknown = LINES_DATA;

    g_autoptr(GArray) unseen = decode(host);
    ck_assert_uint_eq(CYCLE(unseen, 0).known, 0);
    host->trace.events[3].sample = true;
    g_autoptr(GArray) seen = decode(host);
    ck_assert_uint_eq(CYCLE(seen, 0).byte, 0xA5);
    ck_assert_uint_eq(CYCLE(seen, 0).known, 0xFF);
}
END_TEST

START_TEST(a_deselect_restores_serial_framing)
{
    RECORDING(host, "bt45231", NULL);

    recording_clocks(host, false, 0xFF, 3);
    recording_send(host, "A5");

    g_autoptr(GArray) cycles = decode(host);
    ck_assert_uint_eq(cycles->len, 2);
    ck_assert_int_eq(CYCLE(cycles, 0).bits, 3);
    ck_assert_uint_eq(CYCLE(cycles, 0).byte, 0xE0);
    ck_assert_uint_eq(CYCLE(cycles, 1).byte, 0xA5);
}
END_TEST

START_TEST(a_waveform_is_labelled_from_the_whole_trace)
{
    RECORDING(host, "bt45231", NULL);
    struct waveform *waveform = waveform_new("name", "title", PROVENANCE_SIMULATED);

    recording_send(host, "AF");
    picos inside_second_byte = host->now + 5 * host->width;
    recording_print(host, "AB");
    waveform_fill(waveform, host->profile, host->bus, &host->trace, inside_second_byte,
                  inside_second_byte + MICROSECOND);

    ck_assert_uint_eq(waveform->labels->len, 1);
    ck_assert_str_eq(g_array_index(waveform->labels, struct waveform_label, 0).text, "data 41");
    ck_assert_str_eq(waveform->lane[LINE_SCL], "SCL");
    ck_assert_str_eq(waveform->lane[LINE_E], "");
    waveform_free(waveform);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_cycles_come_back, 0, G_N_ELEMENTS(buses));
    tcase_add_test(tests, unselected_and_unfinished_strobes_are_no_cycles);
    tcase_add_test(tests, a_rigs_read_has_the_value_of_its_sample);
    tcase_add_test(tests, a_deselect_restores_serial_framing);
    tcase_add_test(tests, a_waveform_is_labelled_from_the_whole_trace);
}
