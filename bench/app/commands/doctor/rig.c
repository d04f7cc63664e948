/* A rig's instruments and sources, each checked by the others. */
#include "bench/app/commands/doctor/doctor.h"
#include "hw/instruments/instruments.h"

/* Gentle enough for any module that was left in and draws too little to be noticed. */
static const double TRIAL_LCD_DRIVE = 2, TRIAL_LED_CURRENT = 2e-3, TRIAL_LED_VOLTAGE = 2;
static const double TRIAL_REVERSE_VOLTAGE = 0.7;
/* A source trimmed by its meter lands within two of that meter's uncertainties. */
static const double UNCERTAINTIES_ALLOWED = 2;

static bool examine_chips(struct doctor *doctor, struct empty_rig *empty)
{
    int before = doctor->problems;

    for (size_t i = 0; i < empty->rig->chip_count; i++) {
        const struct rig_chip *chip = &empty->rig->chips[i];
        struct error problem = {0};
        uint8_t address;

        if (!instruments_probe(chip, empty->hardware->port, empty->hardware->iio, &address,
                               &problem))
            doctor_say(doctor, FINDING_PROBLEM, "%s", problem.message);
        else if (chip->type == CHIP_IIO)
            doctor_say(doctor, FINDING_OK, "%s: IIO device %s", chip->name, chip->iio_device);
        else
            doctor_say(doctor, FINDING_OK, "%s: %s at 0x%02X", chip->name,
                       chip_type_names[chip->type], address);
    }
    return doctor->problems == before;
}

struct expectation {
    enum meter meter;
    double value;
    double slack; /* beyond the meter's own uncertainty */
    const char *when;
    const char *cure;
};

static bool expect(struct doctor *doctor, struct empty_rig *empty, struct expectation expected,
                   struct error *error)
{
    struct instruments *instruments = empty->hardware->instruments;
    enum dimension dimension = meter_dimension(expected.meter);
    struct reading seen;

    if (!instruments->ops->read(instruments, &expected.meter, 1, &seen, error))
        return false;
    if (isnan(seen.value) || isnan(expected.value))
        return true;
    if (!seen.clipped && fabs(seen.value - expected.value) <=
                             UNCERTAINTIES_ALLOWED * seen.uncertainty + expected.slack)
        doctor_say(doctor, FINDING_OK, "%s reads %s %s", meter_names[expected.meter],
                   quantity_text(seen.value, dimension).text, expected.when);
    else
        doctor_say(doctor, FINDING_PROBLEM, "%s reads %s %s, and should read %s; %s",
                   meter_names[expected.meter], quantity_text(seen.value, dimension).text,
                   expected.when, quantity_text(expected.value, dimension).text, expected.cure);
    return true;
}

static bool examine_at_rest(struct doctor *doctor, struct empty_rig *empty, struct error *error)
{
    const double leakage_volts = 0.1;

    for (int meter = 0; meter < METER_COUNT; meter++) {
        bool led = meter == METER_LED_VOLTAGE || meter == METER_LED_CURRENT;
        struct source_range source = rig_source(empty->rig, led ? SOURCE_LED : SOURCE_VDD);
        bool volts = meter_dimension(meter) == DIMENSION_VOLTAGE;

        if ((source.switchable || !source.present) &&
            !expect(doctor, empty,
                    (struct expectation){meter, 0, volts ? leakage_volts : 0, "with all off",
                                         "check the switches, the ADCs' reference, and the "
                                         "meter's scale and offset in the rig file"},
                    error))
            return false;
    }
    return true;
}

/*
 * False if a meter fails its control. It is done before the supply is trusted to them, and again
 * with the supply on, which a standard load needs; only then is there a full `report` to give.
 */
static bool examine_meters(struct doctor *doctor, struct empty_rig *empty, bool report)
{
    struct instruments *instruments = empty->hardware->instruments;
    g_autoptr(GString) agree = g_string_new("");
    g_autoptr(GString) lack = g_string_new("");
    int before = doctor->problems;

    for (int meter = 0; meter < METER_COUNT; meter++) {
        struct error problem = {0};
        bool checked;

        if (!rig_measures(empty->rig, meter))
            continue;
        if (instruments->ops->check_meter(instruments, meter, &checked, &problem)) {
            GString *list = checked ? agree : lack;

            g_string_append_printf(list, "%s%s", list->len ? ", " : "", meter_names[meter]);
        } else {
            doctor_say(doctor, FINDING_PROBLEM, "%s", problem.message);
        }
    }
    if (report && agree->len > 0)
        doctor_say(doctor, FINDING_OK, "meters that agree with their standards: %s", agree->str);
    if (report && lack->len > 0)
        doctor_say(doctor, FINDING_NOTE,
                   "meters with no standard: %s; check them with 'lcdbench calibrate'", lack->str);
    return doctor->problems == before;
}

static bool examine_supply(struct doctor *doctor, struct empty_rig *empty, struct error *error)
{
    const struct rig *rig = empty->rig;
    struct instruments *instruments = empty->hardware->instruments;
    double vdd = empty_rig_gentle_supply(rig), error_of_vdd = rig_supply_error(rig, vdd);
    struct source_range contrast = rig_source(rig, SOURCE_V0);
    double v0 = fmax(vdd - TRIAL_LCD_DRIVE, contrast.min);

    if (!expect(doctor, empty,
                (struct expectation){METER_VDD, rig_source(rig, SOURCE_VDD).by_hand ? NAN : vdd,
                                     error_of_vdd, "with the supply on", "check the supply"},
                error))
        return false;
    return !contrast.adjustable ||
           (instruments->ops->set_contrast(instruments, v0, error) &&
            expect(doctor, empty,
                   (struct expectation){METER_V0, v0, error_of_vdd, "with LCD drive on",
                                        "check the V0 amplifier"},
                   error) &&
            instruments->ops->set_contrast(instruments, NAN, error));
}

/* With nothing across it, the LED source rises to its voltage limit and gives no current. */
static bool examine_led(struct doctor *doctor, struct empty_rig *empty, bool reverse,
                        struct error *error)
{
    struct instruments *instruments = empty->hardware->instruments;
    struct led_drive drive = {TRIAL_LED_CURRENT,
                              reverse ? TRIAL_REVERSE_VOLTAGE : TRIAL_LED_VOLTAGE, reverse};
    const char *when = reverse ? "with the LED source reversed" : "with the LED source on";
    const char *cure = "look for a short or a leak between LED+ and LED-";

    return !rig_source(empty->rig, reverse ? SOURCE_LED_REVERSE : SOURCE_LED).adjustable ||
           (instruments->ops->set_led(instruments, drive, error) &&
            expect(doctor, empty,
                   (struct expectation){METER_LED_VOLTAGE, reverse ? -drive.voltage : drive.voltage,
                                        0, when, cure},
                   error) &&
            expect(doctor, empty, (struct expectation){METER_LED_CURRENT, 0, 0, when, cure},
                   error) &&
            instruments->ops->set_led(instruments, (struct led_drive){0}, error));
}

void doctor_examine_rig(struct doctor *doctor, struct empty_rig *empty, struct error *error)
{
    double drawn;

    doctor_say(doctor, FINDING_OK, "adapter: %s", empty->hardware->port->identity);
    if (!examine_chips(doctor, empty) || !hardware_open_instruments(empty->hardware, error) ||
        !examine_at_rest(doctor, empty, error) || !examine_meters(doctor, empty, false) ||
        !empty_rig_power(empty, &drawn, error))
        return;
    if (drawn != 0) {
        doctor_say(doctor, FINDING_PROBLEM,
                   "the socket draws %s; take the module out, or look for a leak from VDD",
                   quantity_text(drawn, DIMENSION_CURRENT).text);
        return;
    }
    if (examine_meters(doctor, empty, true) && examine_supply(doctor, empty, error) &&
        doctor_examine_lines(doctor, empty->rig, empty->hardware, error) &&
        examine_led(doctor, empty, false, error))
        examine_led(doctor, empty, true, error);
}
