/* Good parts that are as untidy as real ones pass; faulty ones are called what they are. */
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/trial_run.h"

#define GREEN .variant = "green-array"

/* Each trait at the end of its range, on the suites that it could mislead. */
static const struct trial_run good[] = {
    {"bthq21603", .traits = "pull-up=250uA idd-ripple=30% idd-lag=5ms frame=20ms",
     .only = "supply"},
    {"bthq22008", .traits = "pull-up=250uA idd-ripple=30% frame=9ms", .only = "supply",
     .bus = "4bit"},
    {"bthq21603", .traits = "cgram-spare=echo busy-flag=late", .only = "memory busy"},
    {"bthq22008", .traits = "cgram-spare=zero", .only = "memory", .bus = "8bit"},
    {"bt45231", .traits = "vlcd-decay=3s vlcd-reset=40ms vlcd-rise=80ms inrush=5mA",
     .only = "commands reset"},
    {"bt45231", .traits = "vlcd-fall=200ms vlcd-ripple=50mV", .only = "timing corners"},
    {"bt45231", .traits = "slave-share=10% idd-lag=5ms idd-ripple=30%", .only = "commands supply"},
    {"bt45231", .faults = "IDD=0.15mA IDD.checkerboard=0.2mA", .seed = 1, .plan = "line"},
    {"bthq128064avd", .traits = "line-rise=4us ftdi-read=1 round-trip=20ns soft-timing=30%",
     .only = "timing", .bus = "8080"},
    {"bg12864c", GREEN, .traits = "busy-flag=never led-softness=6%", .plan = "line"},
    {"bg12864c", GREEN, .traits = "busy-flag=late", .only = "busy"},
    {"bthq22008", .faults = "Vf=3.84V", .traits = "led-heating=2%", .only = "backlight"},
};

START_TEST(an_untidy_good_unit_passes_unharmed)
{
    struct trial_run run = good[_i];

    run.rig = "ft2232h";
    struct outcome outcome = trial_run(run);

    ck_assert_msg(outcome.record->verdict == VERDICT_PASS, "%s",
                  outcome.cause ? outcome.cause->reason : outcome.record->error);
    ck_assert_uint_eq(outcome.record->warnings->len, 0);
    ck_assert_uint_eq(sim_hazards_total(outcome.hazards) + outcome.hazards.left_charged, 0);
    for (guint i = 0; i < outcome.record->checks->len; i++) {
        const struct check *check = outcome.record->checks->pdata[i];

        ck_assert_msg(check->status != STATUS_UNTESTED ||
                          !(g_str_equal(check->needs, NEEDS_OTHER) ||
                            g_str_equal(check->needs, NEEDS_SOUND_UNIT)),
                      "%s: %s", check->id, check->reason);
    }
    record_free(outcome.record);
}
END_TEST

static const struct {
    struct trial_run run;
    const char *cause, *says;
} faulty[] = {
    {{"bg12864c", .faults = "ignore=3F", GREEN, .plan = "line"},
     "commands.display-on",
     "status says that the display is off"},
    {{"bg12864c", .faults = "stuck=Vee:0", GREEN, .plan = "line"},
     "supply.Vee",
     "converter is dead"},
    {{"bg12864c", .faults = "tRW=3ms", GREEN, .plan = "line"},
     "timing.8bit.tRW",
     "needs a pulse of more than 1.6 ms"},
    {{"bt45231", .faults = "tRW=3ms", .plan = "line"},
     "timing.serial.tRW",
     "the reset line is sound"},
    {{"bthq128064avd", .faults = "tOH8=2.5us", .only = "timing", .bus = "8080"},
     "timing.8080.tOH8",
     "100 ns at most"},
    {{"bt45231", .faults = "IDD=0.25mA IDD.checkerboard=0.3mA open=CSB", .plan = "line"},
     "contact.serial.CSB",
     "adds no current"},
    {{"bt45231", .faults = "open=CSB", .traits = "open-level=low", .plan = "line"},
     "contact.serial.CSB",
     "adds no current"},
    {{"bt45231", .faults = "open=A0", .traits = "open-level=noise", .plan = "line"},
     "contact.serial.",
     "A0"},
    {{"bg12864c", .faults = "command=80us data=80us", .traits = "busy-flag=never", GREEN,
      .plan = "line"},
     "busy.command",
     "60 us at most"},
    {{"bg12864c", .faults = "clock=0.12", GREEN, .plan = "line"}, "busy.command", "60 us at most"},
    {{"bt45231", .faults = "led=leaky:4kohm", .plan = "line"}, "backlight.leak", "static damage"},
    {{"bthq22008", .faults = "led=leaky:4kohm", .plan = "line"}, "backlight.leak", "static damage"},
    {{"bthq21603", .faults = "vdd-min=4.8V", .only = "corners", .bus = "8bit"},
     "corners.8bit.vdd-min.function",
     "VDD 4.7"},
    {{"bthq21603", .faults = "vdd-max=5.2V", .only = "corners", .bus = "8bit"},
     "corners.8bit.vdd-max.function",
     "VDD 5.2"},
    {{"bthq21603", .faults = "couple=0:0x05:0x45", .only = "memory", .bus = "8bit"},
     "memory.8bit.chip0.ram",
     "(0x45)"},
    {{"bg12864c", .faults = "couple=1:300:17", GREEN, .only = "memory"},
     "memory.8bit.chip1.ram",
     "address 17"},
    {{"bg12864c", .faults = "twhE@1=600ns", GREEN, .only = "timing"},
     "timing.8bit.twhE",
     "450 ns is enough"},
};

START_TEST(a_fault_is_called_what_it_is)
{
    struct trial_run run = faulty[_i].run;

    run.rig = "ft2232h";
    struct outcome outcome = trial_run(run);

    ck_assert_int_eq(outcome.record->verdict, VERDICT_FAIL);
    assert_contains(outcome.cause->id, faulty[_i].cause);
    assert_contains(outcome.cause->reason, faulty[_i].says);
    record_free(outcome.record);
}
END_TEST

/* Each of these rows is outside its limit, and the run has no sight of its test condition. */
static const struct {
    struct trial_run run;
    const char *id, *needs;
} unproven[] = {
    {{"bt45231", .faults = "ignore=AF IDD.checkerboard=5mA", .plan = "line"},
     "supply.IDD.checkerboard",
     NEEDS_CAMERA},
    {{"bthq21603", .faults = "ignore=0C IDD.checkerboard=5mA", .plan = "line"},
     "supply.IDD.checkerboard",
     NEEDS_CAMERA},
    {{"bg12864c", .faults = "tdhr=5ns", .traits = "line-rise=4us", GREEN, .only = "timing"},
     "timing.8bit.tdhr",
     NEEDS_FINER_TIMING},
};

START_TEST(a_row_does_not_pass_without_its_condition)
{
    struct trial_run run = unproven[_i].run;

    run.rig = "ft2232h";
    struct outcome outcome = trial_run(run);

    ck_assert_int_eq(status_of(&outcome, unproven[_i].id), STATUS_UNTESTED);
    ck_assert_str_eq(record_find(outcome.record, unproven[_i].id)->needs, unproven[_i].needs);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_slow_controller_is_called_slow_with_its_figure)
{
    struct outcome outcome =
        trial_run((struct trial_run){"bthq21603", "ft2232h", "clock=0.05", .plan = "line"});

    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    assert_contains(outcome.record->warnings->pdata[0], "Slow controller: Instruction time takes");
    ck_assert_double_eq_tol(record_find(outcome.record, "busy.command")->value, 800, 20);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_meter_with_no_pin_proves_nothing)
{
    const char *profile = edited_file("fixtures/modules/bt45231.yaml", "role: VLCD", "role: none");
    struct outcome outcome = trial_run((struct trial_run){profile, "ft2232h", .plan = "line"});

    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    ck_assert_int_eq(status_of(&outcome, "supply.VLCD"), STATUS_UNTESTED);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_probe_that_is_not_on_vee_leaves_it_untested)
{
    const char *rig = edited_rig("ft2232h", "on-vee: true", "on-vee: false");
    struct outcome outcome =
        trial_run((struct trial_run){"bg12864c", rig, "stuck=Vee:0", GREEN, .plan = "line"});

    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    ck_assert_int_eq(status_of(&outcome, "supply.Vee"), STATUS_UNTESTED);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_timing_row_records_its_conditions)
{
    struct outcome outcome =
        trial_run((struct trial_run){"bthq21603", "ft2232h", .only = "timing", .bus = "8bit"});

    ck_assert_str_eq(
        record_find(outcome.record, "timing.8bit.tWHE.write")->condition,
        "tried at VDD 5.00 V and a stated ambient of 25 C; the datasheet's limit holds at 0 "
        "to 50 C, VDD 5 V +-5 %");
    record_free(outcome.record);
}
END_TEST

/* The first needs a module that is in 4-bit mode already; the second one that has just woken. */
static const struct {
    const char *steps, *check;
} sequences[] = {
    {"[0x28, 0x0C, 0x06, 0x01]", "init.4bit.mine"},
    {"[{nibble: 0x2}, 0x28, 0x0C, 0x06, 0x01]", "init.4bit.mine.from-4bit"},
};

START_TEST(a_wrong_init_sequence_is_blamed_and_not_the_unit)
{
    g_autofree char *init =
        g_strdup_printf("\ninit:\n  mine: {buses: [4bit], steps: %s}\n", sequences[_i].steps);
    const char *profile = edited_file("fixtures/modules/bthq21603.yaml", "\ninit:\n", init);
    struct outcome outcome =
        trial_run((struct trial_run){profile, "ideal", .only = "memory init", .bus = "4bit"});

    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    ck_assert_int_eq(status_of(&outcome, sequences[_i].check), STATUS_INFO);
    assert_contains(outcome.record->warnings->pdata[0], "the sequence is at fault, not the unit");
    record_free(outcome.record);
}
END_TEST

static const struct {
    const char *module, *fault, *says;
} rig_faults[] = {
    {"bthq21603", "rig:stuck=DB3:0", "DB3 is stuck low, with the socket empty"},
    {"bthq21603", "rig:stuck=DB3:1", "DB3 is stuck high, with the socket empty"},
    {"bthq21603", "rig:open=DB3", "DB3 is stuck high, with the socket empty"},
    {"bthq21603", "rig:open=E", "E is stuck high"},
    {"bthq21603", "rig:short=DB1+DB2", "DB1 and DB2 are shorted together"},
    {"bt45231", "rig:open=SI", "SI is stuck high"},
    {"bthq128064avd", "rig:stuck=C86:1", "C86"},
    {"bthq128064avd", "rig:short=E+P/S", "P/S"},
    {"bthq21603", "rig:meter=IDD:1.1", "IDD meter"},
    {"bt45231", "rig:meter=IDD:0.9", "IDD meter"},
    {"bt45231", "rig:meter=VLCD:1.1", "VLCD meter"},
    {"bt45231", "rig:meter=V2:0.9", "V2 meter"},
};

START_TEST(a_fault_of_the_rig_is_never_a_fail)
{
    struct trial_run run = {rig_faults[_i].module, "ft2232h", rig_faults[_i].fault, .plan = "line"};
    struct outcome alone = trial_run(run);

    run.ask = empty_the_socket;
    struct outcome helped = trial_run(run);

    ck_assert(alone.record->verdict == VERDICT_ERROR ||
              (alone.record->verdict == VERDICT_INCONCLUSIVE &&
               strstr(alone.cause->reason, "either side of the socket")));
    ck_assert_int_eq(helped.record->verdict, VERDICT_ERROR);
    assert_contains(helped.record->error, rig_faults[_i].says);
    ck_assert_uint_eq(alone.hazards.sequencing, 0);
    ck_assert_int_eq(record_tally(alone.record).by_status[STATUS_FAIL] +
                         record_tally(helped.record).by_status[STATUS_FAIL],
                     0);
    record_free(alone.record);
    record_free(helped.record);
}
END_TEST

START_TEST(a_stuck_line_in_an_empty_socket_is_the_rigs)
{
    struct outcome outcome = trial_run(
        (struct trial_run){"bthq21603", "ft2232h", "absent rig:stuck=DB3:0", .plan = "line"});

    ck_assert_int_eq(outcome.record->verdict, VERDICT_ERROR);
    assert_contains(outcome.record->error, "the fault is the rig's: DB3 is stuck low");
    record_free(outcome.record);
}
END_TEST

START_TEST(the_line_plan_takes_at_most_a_modelled_second)
{
    static const char *const modules[] = {"bthq128064avd", "bt45231", "bg12864c", "bthq21603",
                                          "bthq22008"};

    for (size_t i = 0; i < G_N_ELEMENTS(modules); i++) {
        struct outcome outcome = trial_run((struct trial_run){
            modules[i], "ft2232h", .plan = "line", .variant = i == 2 ? "green-array" : NULL});

        ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
        ck_assert_double_le(outcome.record->rig_time_s, 1);
        record_free(outcome.record);
    }
}
END_TEST

START_TEST(a_slow_strobe_is_not_taken_for_a_slow_reset)
{
    struct outcome outcome =
        trial_run((struct trial_run){"bthq128064avd", "ideal", "tEWHW=61.31ns", .seed = 940458573});

    ck_assert_int_eq(status_of(&outcome, "timing.6800.tEWHW"), STATUS_FAIL);
    ck_assert_int_eq(status_of(&outcome, "timing.6800.tR"), STATUS_PASS);
    record_free(outcome.record);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_untidy_good_unit_passes_unharmed, 0, G_N_ELEMENTS(good));
    tcase_add_loop_test(tests, a_fault_is_called_what_it_is, 0, G_N_ELEMENTS(faulty));
    tcase_add_loop_test(tests, a_row_does_not_pass_without_its_condition, 0,
                        G_N_ELEMENTS(unproven));
    tcase_add_test(tests, a_slow_controller_is_called_slow_with_its_figure);
    tcase_add_test(tests, a_slow_strobe_is_not_taken_for_a_slow_reset);
    tcase_add_test(tests, a_meter_with_no_pin_proves_nothing);
    tcase_add_test(tests, a_probe_that_is_not_on_vee_leaves_it_untested);
    tcase_add_test(tests, a_timing_row_records_its_conditions);
    tcase_add_loop_test(tests, a_wrong_init_sequence_is_blamed_and_not_the_unit, 0,
                        G_N_ELEMENTS(sequences));
    tcase_add_loop_test(tests, a_fault_of_the_rig_is_never_a_fail, 0, G_N_ELEMENTS(rig_faults));
    tcase_add_test(tests, a_stuck_line_in_an_empty_socket_is_the_rigs);
    tcase_add_test(tests, the_line_plan_takes_at_most_a_modelled_second);
}
