/* The words of a finding, and of what stands in the way of one. */
#include "suites/analogue/led.h"
#include "suites/contact/contact.h"
#include "suites/suites.h"
#include "tests/support/harness.h"
#include "tests/support/tap.h"

static const struct {
    struct trial_run run;
    const struct suite *suite;
    const char *id, *reason;
} failures[] = {
    {{"bthq21603", .faults = "ignore=38"},
     &suite_commands,
     "commands.8bit.chip0.function-8bit",
     "Function set, 8-bit (0x38) is not obeyed by chip 0: address 0x27 leads to 0x28, not 0x40"},
    {{"bthq21603", .faults = "ignore=C1 ignore=C9 ignore=D1"},
     &suite_commands,
     "commands.8bit.chip0.ddram-address",
     "not 0x41; nor are 2 more of its bytes"},
    {{"bthq21603", .faults = "ram=0:4:0:1 ram=0:5:0:1"},
     &suite_commands,
     "commands.8bit.chip0.clear",
     "address 0x05 holds 0x21, not a space"},
    {{"char4004", .faults = "ignore=06"},
     &suite_commands,
     "commands.8bit.chip1.entry-mode",
     "(0x06) is not obeyed by chip 1"},
    {{"bg12864c", .faults = "ignore=3E"},
     &suite_commands,
     "commands.8bit.chip1.display-off",
     "Display off (0x3E) is not obeyed by chip 1: the status is 0x00, not 0x20"},
    {{"bg12864c", .faults = "ram=1:2:1:0 ram=1:0x15:1:0"},
     &suite_commands,
     "commands.8bit.chip1.write",
     "is not obeyed by chip 1: wrote 0x96, read 0x94"},
    {{"bt45231", .faults = "ignore=A3"},
     &suite_commands,
     "commands.serial.chip0.bias-7",
     "0.00 V, not by about 0.40 V"},
    {{"bthq21603", .faults = "ignore=38"},
     &suite_init,
     "init.8bit.bench-8bit",
     "address 0x27 leads to 0x28: the function set was not taken up"},
    {{"bg12864c", .faults = "ram=1:511:7:1"},
     &suite_init,
     "init.8bit.bench",
     "display RAM of chip 1 is not clear: address 511 (0x1FF) holds 0x80"},
    {{"bg12864c", .faults = "ram=0:9:0:1"},
     &suite_init,
     "init.8bit.bench",
     "display RAM of chip 0 is not clear: address 9 (0x09) holds 0x01"},
    {{"bg12864c", .faults = "ram=0:0:0:1 ram=0:2:0:1"},
     &suite_memory,
     "memory.8bit.chip0.ram",
     "bit 0 is stuck at 1: wrote 0x00, read 0x01; 2 of 512 bytes wrong"},
    {{"bthq21603", .faults = "ram=0:0x67:0:1"},
     &suite_reset,
     "reset.power-on",
     "1 bytes of RAM are not spaces"},
    {{"char4004", .faults = "ram=0:0:0:1"}, &suite_reset, "reset.power-on", "status of chip 0"},
    {{"bg12864c", .faults = "ram=1:3:0:1"},
     &suite_reset,
     "reset.8bit.chip1.keeps-ram",
     "RAM changed across a pulse on RST"},
    {{"bg12864c", .faults = "tRW@0=3us"}, &suite_reset, "timing.8bit.tRW", "1 us is enough"},
    {{"bg12864c", .faults = "tRW@1=3us"}, &suite_reset, "timing.8bit.tRW", "1 us is enough"},
    {{"bg12864c", .faults = "tddr@0=400ns"}, &suite_timing, "timing.8bit.tddr", "320 ns at most"},
    {{"bg12864c", .faults = "tdhr@0=10ns"}, &suite_timing, "timing.8bit.tdhr", "20 ns at least"},
    {{"bg12864c", .faults = "tdhr@1=10ns"}, &suite_timing, "timing.8bit.tdhr", "20 ns at least"},
};

START_TEST(a_failure_gives_its_chip_and_figures)
{
    struct unit *unit = tap_open(failures[_i].run);

    failures[_i].suite->run(unit);

    const struct check *check = record_find(unit->record, failures[_i].id);
    ck_assert(check->status == STATUS_FAIL && check->observed);
    assert_contains(check->reason, failures[_i].reason);
}
END_TEST

static const struct {
    struct trial_run run;
    const struct suite *suite;
    const char *id, *needs, *reason;
} obstacles[] = {
    {{.module = "bthq21603"},
     &suite_commands,
     "commands.8bit.chip0.display-control",
     NEEDS_CAMERA,
     "its effect shows only on the glass"},
    {{.module = "bt45231"},
     &suite_commands,
     "commands.serial.chip0.nop",
     NEEDS_NOTHING,
     "it has no effect to see"},
    {{.module = "bt45231"},
     &suite_commands,
     "commands.serial.chip0.read",
     NEEDS_NOTHING,
     "the module cannot be read here"},
    {{.module = "bt45231"},
     &suite_commands,
     "commands.serial.chip0.page",
     NEEDS_CAMERA,
     "the serial bus cannot be read"},
    {{.module = "bt45231"},
     &suite_commands,
     "commands.serial.chip1.volume",
     NEEDS_CAMERA,
     "a slave's own LCD supply is off"},
    {{"bt45231", .rig = "ft232h"},
     &suite_commands,
     "commands.serial.chip1.write",
     NEEDS_METER,
     "a rig that sees IDD follow the picture"},
    {{"bt45231", .rig = "ft232h"},
     &suite_commands,
     "commands.serial.chip0.volume",
     NEEDS_METER,
     "needs a rig that measures VLCD"},
    {{"bt45231", .faults = "short=V1+V2"},
     &suite_commands,
     "commands.serial.chip0.bias-7",
     NEEDS_METER,
     "those pins in order"},
    {{"bt45231", .faults = "ignore=A3"},
     &suite_commands,
     "commands.serial.chip0.bias-9",
     NEEDS_SOUND_UNIT,
     "cannot be judged while \"Bias 1/7\" fails"},
    {{"bt45231", .faults = "VLCD=11V"},
     &suite_commands,
     "commands.serial.chip0.ratio",
     NEEDS_SOUND_UNIT,
     "does not work well enough"},
    {{.module = "bt45231"},
     &suite_memory,
     "memory.serial.chip1.ram",
     NEEDS_CAMERA,
     "RAM cannot be read on the serial bus"},
    {{.module = "bt45231"},
     &suite_reset,
     "reset.serial.registers",
     NEEDS_CAMERA,
     "needs a bus that can be read"},
    {{"bt45231", .faults = "open=CAP2P"},
     &suite_reset,
     "timing.serial.tRW",
     NEEDS_SOUND_UNIT,
     "VLCD does not fall and rise"},
    {{"bt45231", .faults = "open=CAP2P"},
     &suite_reset,
     "reset.sequencing",
     NEEDS_SOUND_UNIT,
     "VLCD was never seen to rise"},
    {{"bt45231", .faults = "open=CAP2P"},
     &suite_timing,
     "timing.serial.tSHW",
     NEEDS_SOUND_UNIT,
     "VLCD does not follow the contrast setting"},
    {{"bthq21603", .bus = "4bit"},
     &suite_reset,
     "reset.power-on",
     NEEDS_PLAN,
     "reads on all eight data lines"},
    {{"bg12864c", .faults = "ram=0:2:0:0"},
     &suite_corners,
     "supply.VDD",
     NEEDS_SOUND_UNIT,
     "even at the typical supply"},
    {{"bg12864c", .faults = "open=DB0"},
     &suite_contact,
     "contact.8bit.DB1",
     NEEDS_SOUND_UNIT,
     "while another pin is faulty"},
    {{"bt45231", .faults = "open=SCL"},
     &suite_contact,
     "contact.serial.SI",
     NEEDS_SOUND_UNIT,
     "one of the pins that the failure may lie on"},
    {{"bt45231", .rig = "ft232h"},
     &suite_contact,
     "contact.serial.SI",
     NEEDS_METER,
     "needs a rig that measures IDD or VLCD"},
};

START_TEST(an_untested_check_says_what_it_needs)
{
    struct unit *unit = tap_open(obstacles[_i].run);

    obstacles[_i].suite->run(unit);

    const struct check *check = record_find(unit->record, obstacles[_i].id);
    ck_assert(check->status == STATUS_UNTESTED && !check->observed);
    assert_contains(check->reason, obstacles[_i].reason);
    ck_assert_str_eq(check->needs, obstacles[_i].needs);
}
END_TEST

/* What comes back on DB0-DB7 when no bit is sent, and then each alone. */
static const struct {
    uint8_t found[BYTE_BITS + 1];
    bool through_module;
    const char *fault;
} echoes[] = {
    {{0, 1, 2, 4, 8, 16, 32, 64, 128}, true, NULL},
    {{1, 1, 3, 5, 9, 17, 33, 65, 129}, false, "DB0 is stuck high"},
    {{1, 1, 3, 5, 9, 17, 33, 65, 129}, true, "DB0 is open or stuck high"},
    {{1, 1, 3, 5, 9, 17, 33, 65, 1}, true, "DB0 is open or stuck high; DB7 is stuck low"},
    {{0, 0, 0, 4, 8, 16, 32, 64, 128}, true, "DB0 and DB1 are shorted together"},
    {{0, 1, 2, 4, 8, 16, 32, 192, 192}, true, "DB6 and DB7 are shorted together"},
    {{0, 0, 0, 0, 0, 16, 32, 64, 128},
     true,
     "DB0 is stuck low; DB1 is stuck low; DB2 is stuck low; DB3 is stuck low"},
    /* Most lines wrong, or two crossed, is no stuck or shorted line. */
    {{0, 0, 0, 0, 0, 0, 32, 64, 128}, true, NULL},
    {{0, 2, 1, 4, 8, 16, 32, 64, 128}, true, NULL},
};

START_TEST(a_line_is_blamed_only_if_that_explains_every_echo)
{
    struct contact contact = {.unit = tap_open((struct trial_run){.module = "bthq21603"})};
    struct echo walk[BYTE_BITS + 1];

    for (int i = 0; i <= BYTE_BITS; i++)
        walk[i] = (struct echo){1U << i >> 1, echoes[_i].found[i]};
    ck_assert(contact_explain(&contact, walk, BYTE_BITS + 1, LINES_DATA,
                              echoes[_i].through_module) == !echoes[_i].fault);
    ck_assert_pstr_eq(contact.fault, echoes[_i].fault);
}
END_TEST

START_TEST(an_el_lamp_is_never_lit_for_the_operator)
{
    struct unit *unit = tap_open((struct trial_run){"bg12864c", .variant = "el"});

    assert_contains(led_forbidden(unit), "an EL lamp takes a high AC voltage");
}
END_TEST

static bool always_resets(struct contact *contact G_GNUC_UNUSED)
{
    return true;
}

START_TEST(a_reset_that_works_at_the_usual_width_is_not_called_slow)
{
    struct contact contact = {.unit = tap_open((struct trial_run){.module = "bg12864c"})};

    ck_assert(!contact_find_reset_width(&contact, always_resets));
    ck_assert_uint_eq(contact.unit->record->checks->len, 0);
}
END_TEST

static struct reading current;

static void give_current(enum meter meter G_GNUC_UNUSED, double seconds G_GNUC_UNUSED,
                         struct reading *reading)
{
    *reading = current;
}

START_TEST(a_module_is_there_if_it_draws_a_microampere_beyond_twice_the_doubt)
{
    struct contact contact = {.unit = tap_open((struct trial_run){.module = "bthq21603"})};

    tap.script = give_current;
    current = (struct reading){21.1e-6, 10e-6, false};
    ck_assert(contact_draws_current(&contact) && !contact_socket_is_empty(&contact));
    current.value = 20.9e-6;
    ck_assert(!contact_draws_current(&contact) && contact_socket_is_empty(&contact));
    /* The backlight was tried at a tenth of its 20 mA. */
    ck_assert_str_eq(tap_story("led"), "led=0.002 led=0");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tap_close);
    tcase_add_loop_test(tests, a_failure_gives_its_chip_and_figures, 0, G_N_ELEMENTS(failures));
    tcase_add_loop_test(tests, an_untested_check_says_what_it_needs, 0, G_N_ELEMENTS(obstacles));
    tcase_add_loop_test(tests, a_line_is_blamed_only_if_that_explains_every_echo, 0,
                        G_N_ELEMENTS(echoes));
    tcase_add_test(tests, an_el_lamp_is_never_lit_for_the_operator);
    tcase_add_test(tests, a_reset_that_works_at_the_usual_width_is_not_called_slow);
    tcase_add_test(tests, a_module_is_there_if_it_draws_a_microampere_beyond_twice_the_doubt);
}
