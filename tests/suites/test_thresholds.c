/* The bench's own analogue limits, each from both sides, with one meter's reading scripted. */
#include "suites/suites.h"
#include "tests/support/harness.h"
#include "tests/support/tap.h"

#include <math.h>

struct side {
    const char *module;
    const struct suite *suite;
    struct reading reading;
    const char *id;
    enum meter meter;
    enum status status;
    const char *says;    /* in its reason, or NULL */
    const char *pins;    /* of a failure */
    const char *warning; /* the run's only one, or NULL for none */
};

#define GIVEN(module, suite, meter, value, doubt, id)                                              \
    module, &(suite), {value, doubt, false}, id, meter
#define VEE(volts, doubt) GIVEN("bg12864c", suite_supply, METER_VLCD, volts, doubt, "supply.Vee")
#define LOAD(amperes, doubt)                                                                       \
    GIVEN("bg12864c", suite_supply, METER_I0, amperes, doubt, "supply.lcd-load")
#define DRIVE(volts, id) GIVEN("bthq21603", suite_supply, METER_V0, 5 - (volts), 0, id)
#define TAP(meter, volts, doubt, id) GIVEN("bt45231", suite_supply, meter, volts, doubt, id)

static const struct side sides[] = {
    /* The glass takes 9 V from a supply of 5 V: Vee should reach -4 V, and is dead above -2 V. */
    {VEE(-4.1, 0), STATUS_PASS, NULL, NULL, NULL},
    {VEE(-3.9, 0.2), STATUS_PASS, NULL, NULL, NULL},
    {VEE(-3.9, 0), STATUS_PASS, NULL, NULL, "Vee is -3.90 V, short of the -4.0 V"},
    {VEE(-2.1, 0), STATUS_PASS, NULL, NULL, "Vee is -2.10 V, short of the -4.0 V"},
    {VEE(-1.9, 0), STATUS_FAIL, "Vee is -1.90 V where the glass needs -4.0 V", "Vee", NULL},

    /* A bias divider draws 20 uA to 3 mA. */
    {LOAD(2.9e-3, 0), STATUS_PASS, NULL, NULL, NULL},
    {LOAD(3.01e-3, 0), STATUS_PASS, NULL, NULL, NULL},
    {LOAD(3.1e-3, 0.2e-3), STATUS_PASS, NULL, NULL, NULL},
    {LOAD(3.1e-3, 0), STATUS_FAIL, "V0 is shorted: it draws 3.1 mA", "V0", NULL},
    {LOAD(25e-6, 0), STATUS_PASS, NULL, NULL, NULL},
    {LOAD(15e-6, 10e-6), STATUS_PASS, NULL, NULL, NULL},
    {LOAD(15e-6, 0), STATUS_FAIL, "V0 is open: it draws 15 uA", "V0", NULL},
    {LOAD(15e-6, 30e-6), STATUS_UNTESTED, "a meter for I0", NULL, NULL},
    {LOAD(-25e-6, 10e-6), STATUS_FAIL, "V0 is open", "V0", NULL},
    {LOAD(-25e-6, 0), STATUS_FAIL, "V0 is shorted", "V0", NULL},

    /* The current rows hold within a tenth of the typical VLCD, 4.2 V. */
    {DRIVE(4.6, "supply.IDD.character"), STATUS_PASS, NULL, NULL, NULL},
    {DRIVE(3.8, "supply.IDD.character"), STATUS_PASS, NULL, NULL, NULL},
    {DRIVE(4.65, "supply.IDD.character"), STATUS_UNTESTED, "at a VLCD of 4.65 V", NULL, NULL},
    {DRIVE(3.75, "supply.lcd-load"), STATUS_UNTESTED, "the typical LCD drive", NULL, NULL},

    /* At 1/7 bias and 7.97 V, V2 is 5.69 V and V3 is 2.28 V, give or take 0.16 V. */
    {TAP(METER_V2, 5.79, 0, "supply.V2"), STATUS_PASS, NULL, NULL, NULL},
    {TAP(METER_V2, 5.59, 0, "supply.V2"), STATUS_PASS, NULL, NULL, NULL},
    {TAP(METER_V2, 5.92, 0, "supply.V2"), STATUS_FAIL, "should be 71.4 %", "V2", NULL},
    {TAP(METER_V2, 5.46, 0, "supply.V2"), STATUS_FAIL, "should be 71.4 %", "V2", NULL},
    {TAP(METER_V2, 5.92, 0.1, "supply.V2"), STATUS_INCONCLUSIVE, "74.3 % of VLCD", NULL, NULL},
    {TAP(METER_V3, 5.69, 1, "supply.bias-order"), STATUS_FAIL, "V2 is not above V3", "V3,V2", NULL},
    {TAP(METER_V4, 2.28, 0, "supply.bias-order"), STATUS_FAIL, "V3 is not above V4", "V4,V3", NULL},
    {TAP(METER_V1, 6.83, 1.2, "supply.bias-order"), STATUS_UNTESTED, "apart", NULL, NULL},
    {TAP(METER_V4, 1.14, 1.2, "supply.bias-order"), STATUS_UNTESTED, "apart", NULL, NULL},
    {TAP(METER_V1, NAN, NAN, "supply.bias-order"), STATUS_UNTESTED, "measures V1", NULL, NULL},

    /* Under half of its typical value, a built-in supply is not out of tolerance but dead. */
    {TAP(METER_VLCD, 4.1, 0, "supply.VLCD"), STATUS_FAIL, "a regulator in tolerance", "V0", NULL},
    {TAP(METER_VLCD, 3.9, 0, "supply.VLCD"), STATUS_FAIL, "does not start",
     "VOUT,CAP3P,CAP1N,CAP1P,CAP2P,CAP2N,V0,IRS", NULL},

    /* A sequence is seen to be obeyed by a VLCD within a quarter of what it asks for. */
    {GIVEN("bt45231", suite_init, METER_VLCD, 6.1, 0, "init.serial.bench"), STATUS_PASS, NULL, NULL,
     NULL},
    {GIVEN("bt45231", suite_init, METER_VLCD, 5.9, 0, "init.serial.bench"), STATUS_UNTESTED,
     "VLCD does not show the state", NULL, NULL},

    /* Half a volt across the glass before any instruction is LCD drive. */
    {GIVEN("bthq21603", suite_reset, METER_V0, 4.55, 0, "reset.sequencing"), STATUS_INFO, NULL,
     NULL, NULL},
    {GIVEN("bthq21603", suite_reset, METER_V0, 4.4, 0, "reset.sequencing"), STATUS_INFO, NULL, NULL,
     "applies LCD drive (0.6 V) together with VDD"},
    {GIVEN("bthq21603", suite_reset, METER_V0, 5.6, 0, "reset.sequencing"), STATUS_INFO, NULL, NULL,
     "applies LCD drive (-0.6 V) together with VDD"},
    {GIVEN("bt45231", suite_reset, METER_VLCD, 8, 0, "reset.sequencing"), STATUS_FAIL,
     "runs before it has been told to", NULL, NULL},
    {GIVEN("bt45231", suite_reset, METER_VLCD, 8, 0, "reset.serial.clears-supply"), STATUS_UNTESTED,
     "not seen to fall and rise", NULL, NULL},
    {GIVEN("bt45231", suite_commands, METER_VLCD, 8, 0, "commands.serial.chip0.power"),
     STATUS_UNTESTED, "does not work well enough", NULL, NULL},
};

static const struct side *side;

static void give_reading(enum meter meter, double seconds G_GNUC_UNUSED, struct reading *reading)
{
    if (meter == side->meter)
        *reading = side->reading;
}

START_TEST(a_limit_of_the_benchs_own_lies_where_it_is_said_to)
{
    side = &sides[_i];

    struct unit *unit = tap_open((struct trial_run){.module = side->module});
    GPtrArray *warnings = unit->record->warnings;
    tap.script = give_reading;
    side->suite->run(unit);

    const struct check *check = record_find(unit->record, side->id);
    ck_assert_msg(check->status == side->status, "%s: %s", status_names[check->status],
                  check->reason);
    ck_assert_pstr_eq(check->pins, side->pins);
    if (side->says)
        assert_contains(check->reason, side->says);
    ck_assert_uint_eq(warnings->len, side->warning != NULL);
    if (side->warning)
        assert_contains(warnings->pdata[0], side->warning);
    tap_close();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_limit_of_the_benchs_own_lies_where_it_is_said_to, 0,
                        G_N_ELEMENTS(sides));
}
