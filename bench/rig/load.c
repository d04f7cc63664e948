/* Reads a rig file's top level and its adapter. */
#include "bench/base/catalog.h"
#include "bench/pins/backpack.h"
#include "bench/rig/calibration.h"
#include "bench/rig/reader.h"

enum { I2C_PINS = 3 };
static const double I2C_SLOWEST = 10e3, I2C_FASTEST = 400e3;
static const double ROOM_TEMPERATURE = 25;
static const double FTDI_TOLERATES = 5.5, GPIO_TOLERATES = 3.6;

/* What a file need not state. A GPIO step is one system call on a Raspberry Pi 4. */
static const struct {
    picos step_min, step, step_max, skew, bus_release;
} adapter_defaults[] = {
    [ADAPTER_FT2232H] = {150 * NANOSECOND, 200 * NANOSECOND, 250 * NANOSECOND, 8 * NANOSECOND,
                         10 * MICROSECOND},
    [ADAPTER_FT232H] = {150 * NANOSECOND, 200 * NANOSECOND, 250 * NANOSECOND, 8 * NANOSECOND,
                        10 * MICROSECOND},
    [ADAPTER_GPIO] = {1200 * NANOSECOND, 1700 * NANOSECOND, 3200 * NANOSECOND, 8 * NANOSECOND,
                      10 * MICROSECOND},
    [ADAPTER_IDEAL] = {NANOSECOND, NANOSECOND, NANOSECOND, 0, 0},
};

static void read_step(struct rig *rig, const struct node *step)
{
    NODE_ALLOW(step, "min", "typ", "max");
    rig->step_min = node_time(node_require(step, "min"), adapter_defaults[rig->adapter].step_min);
    rig->step = node_time(node_require(step, "typ"), adapter_defaults[rig->adapter].step);
    rig->step_max = node_time(node_require(step, "max"), adapter_defaults[rig->adapter].step_max);
    if (rig->step_min <= 0 || rig->step_min > rig->step || rig->step > rig->step_max)
        node_fail(step, "the step times are out of order; give 0 < min <= typ <= max");
}

static void read_labels(struct rig *rig, const struct node *labels)
{
    if (labels == NULL)
        return;

    bool single = labels->kind == NODE_SCALAR;
    size_t count = single ? 1 : node_count(labels, NODE_LIST);
    const char **names = document_alloc(rig->document, count + 1, sizeof *names);

    for (size_t i = 0; i < count; i++)
        names[i] = node_text(single ? labels : labels->children[i], "");
    if (count == 0)
        node_fail(labels, "no label is given; add the one that gpiodetect shows in brackets");
    rig->gpio_labels = names;
}

static void read_adapter(struct rig *rig, const struct node *adapter)
{
    rig->adapter = node_choice(node_require(adapter, "type"), rig_adapter_names, ADAPTER_FT2232H);
    if (rig->adapter == ADAPTER_GPIO) {
        NODE_ALLOW(adapter, "type", "labels", "step");
        read_labels(rig, (rig->backpack ? node_find : node_require)(adapter, "labels"));
    } else if (rig->adapter == ADAPTER_IDEAL) {
        NODE_ALLOW(adapter, "type", "step");
    } else {
        NODE_ALLOW(adapter, "type", "serial", "usb-path", "step", "clock-keeper");
    }
    rig->usb_serial = node_text(node_find(adapter, "serial"), NULL);
    rig->usb_path = node_text(node_find(adapter, "usb-path"), NULL);
    rig->clock_keeper = node_flag(node_find(adapter, "clock-keeper"), false);
    read_step(rig, node_find(adapter, "step"));
}

static void read_logic(struct rig *rig, const struct node *logic)
{
    const struct node *high = node_require(logic, "high");
    bool follows_vdd = g_ascii_strcasecmp(node_text(high, "VDD"), "VDD") == 0;
    double tolerates = rig->adapter == ADAPTER_GPIO ? GPIO_TOLERATES : FTDI_TOLERATES;

    NODE_ALLOW(logic, "high", "tolerates", "skew", "edge-time", "bus-release");
    rig->logic_line = high != NULL ? high->line : 0;
    rig->logic_high = follows_vdd ? NAN : rig_read_positive(high, DIMENSION_VOLTAGE, NAN);
    rig->logic_tolerates = rig_read_positive(node_find(logic, "tolerates"), DIMENSION_VOLTAGE,
                                             follows_vdd ? INFINITY : tolerates);
    rig->skew = node_time(node_find(logic, "skew"), adapter_defaults[rig->adapter].skew);
    rig->edge_time = node_time(node_find(logic, "edge-time"), 0);
    rig->bus_release =
        node_time(node_find(logic, "bus-release"), adapter_defaults[rig->adapter].bus_release);
}

static void read_i2c(struct rig_reader *reader, const struct node *i2c)
{
    struct rig *rig = reader->rig;
    const struct node *rate = node_find(i2c, "rate");

    if (i2c == NULL)
        return;
    if (rig->adapter == ADAPTER_GPIO) {
        NODE_ALLOW(i2c, "rate", "device", "shifter");
        rig->i2c_device = node_text(node_require(i2c, "device"), NULL);
    } else if (rig->adapter == ADAPTER_FT2232H || rig->backpack) {
        NODE_ALLOW(i2c, "rate", "shifter");
        for (int i = 0; i < I2C_PINS; i++)
            reader->pins.by[rig_i2c_pin(rig) + i] = "I2C";
    } else {
        node_fail(i2c, "an FT232H has no second channel for I2C; use an FT2232H, or remove i2c");
    }
    rig->i2c_rate = node_value(node_require(i2c, "rate"), DIMENSION_FREQUENCY, I2C_FASTEST);
    if (rig->i2c_rate < I2C_SLOWEST || rig->i2c_rate > I2C_FASTEST)
        node_fail(rate, "the instruments cannot run at that rate; give 10 kHz to 400 kHz");
}

/* The logic levels are the backpack's own: only its pull-ups reach the adapter. */
static void read_backpack(struct rig *rig, const struct node *root)
{
    const struct node *i2c = node_require(root, "i2c");

    NODE_ALLOW(root, "format", "title", "adapter", "wiring", "i2c", "chips", "meters", "sources",
               "ambient");
    rig->i2c_shifter = node_flag(node_find(i2c, "shifter"), false);
    rig->logic_line = i2c != NULL ? i2c->line : 0;
    rig->logic_tolerates = rig->i2c_shifter               ? INFINITY
                           : rig->adapter == ADAPTER_GPIO ? GPIO_TOLERATES
                                                          : FTDI_TOLERATES;
    if (rig->i2c_rate > BACKPACK_FASTEST_HZ)
        node_fail(node_find(i2c, "rate"), "a backpack cannot run at that rate; give 100 kHz");
    if (rig->adapter == ADAPTER_FT2232H && !rig->i2c_shifter)
        node_fail(i2c, "an FT2232H drives 3.3 V, which a 5 V backpack need not take for high; fit "
                       "a level shifter, and write 'shifter: true'");
    if (rig->adapter == ADAPTER_GPIO && rig->gpio_labels == NULL && rig->switch_count > 0)
        node_require(node_find(root, "adapter"), "labels");
}

static void read_fixture(struct rig *rig, const struct node *root)
{
    struct rig_reader reader = {.rig = rig};

    rig->chips = reader.chips = document_alloc(rig->document, RIG_MAX_CHIPS, sizeof *rig->chips);
    NODE_ALLOW(root, "format", "title", "adapter", "logic", "wiring", "sense", "i2c", "chips",
               "meters", "sources", "analyser", "ambient");
    read_logic(rig, (rig->backpack ? node_find : node_require)(root, "logic"));
    read_i2c(&reader, node_find(root, "i2c"));
    rig_read_chips(&reader, node_find(root, "chips"));
    rig_read_meters(rig, node_find(root, "meters"));
    rig_read_sources(&reader, node_require(root, "sources"));
    if (rig->backpack) {
        read_backpack(rig, root);
        return;
    }
    if (node_find(node_find(root, "i2c"), "shifter") != NULL)
        node_fail(node_find(root, "i2c"),
                  "'shifter' is for a rig with 'wiring: backpack'; remove it");
    rig_read_sense(&reader, node_find(root, "sense"));
    rig_read_wiring(&reader, node_require(root, "wiring"));
    rig_read_analyser(rig, node_find(root, "analyser"));
}

/* Every line has a pin of its own number, and every source is exact. */
static void make_ideal(struct rig *rig, const struct node *root)
{
    static const double ends[SOURCE_COUNT][2] = {[SOURCE_VDD] = {0, 7},
                                                 [SOURCE_V0] = {-15, 7},
                                                 [SOURCE_LED] = {0, 2},
                                                 [SOURCE_LED_REVERSE] = {0, 10}};

    NODE_ALLOW(root, "format", "title", "adapter", "ambient");
    rig->logic_high = NAN;
    rig->logic_tolerates = INFINITY;
    for (int line = 0; line < LINE_COUNT; line++) {
        rig->sense[line] = (struct wire){.kind = WIRE_PIN, .pin = line};
        for (int protocol = 0; protocol < PROTOCOL_COUNT; protocol++) {
            rig->wiring[protocol].present = true;
            rig->wiring[protocol].line[line] = rig->sense[line];
        }
    }
    for (int source = 0; source < SOURCE_COUNT; source++)
        rig->sources[source].range = (struct source_range){.present = true,
                                                           .switchable = true,
                                                           .adjustable = true,
                                                           .min = ends[source][0],
                                                           .max = ends[source][1]};
}

static bool is_backpack(const struct node *wiring)
{
    static const char *const words[] = {"backpack", NULL};

    return wiring != NULL && wiring->kind == NODE_SCALAR && node_choice(wiring, words, -1) == 0;
}

static struct rig *read_rig(struct document *document)
{
    const struct node *root = document_root(document);
    struct rig *rig = document_alloc(document, 1, sizeof *rig);
    g_autofree char *name = catalog_name_of(document_path(document));

    rig->document = document;
    rig->path = document_path(document);
    rig->hash = document_hash(document);
    rig->name = document_printf(document, "%s", name);
    rig->title = node_text(node_find(root, "title"), rig->name);
    rig->ambient = node_value(node_find(root, "ambient"), DIMENSION_TEMPERATURE, ROOM_TEMPERATURE);
    rig->backpack = is_backpack(node_find(root, "wiring"));
    read_adapter(rig, node_require(root, "adapter"));
    if (rig->adapter == ADAPTER_IDEAL)
        make_ideal(rig, root);
    else
        read_fixture(rig, root);
    return rig;
}

/* A bad calibration stops a run, in rig_suits, but must not stop the commands that mend it. */
static struct rig *calibrated(struct rig *designed)
{
    struct document *document = designed->document;
    struct calibration calibration;
    struct error problem = {0};

    if (calibration_load(designed, &calibration, &problem) && !calibration_oldest(&calibration))
        return designed;

    struct rig *rig = document_alloc(document, 1, sizeof *rig);
    *rig = *designed;
    rig->as_designed = designed;
    if (error_is_set(&problem)) {
        rig->calibration_problem = document_printf(
            document, "%s; run 'lcdbench calibrate' on the rig again, or with --forget",
            problem.message);
    } else {
        rig->calibrated = document_printf(document, "%s", calibration_oldest(&calibration));
        calibration_apply(&calibration, rig);
    }
    return rig;
}

struct rig *rig_load(const char *name, struct error *error)
{
    g_autofree char *path = catalog_find(CATALOG_RIG, name, error);
    struct document *document = path ? document_load(path, "rig", RIG_FORMAT, error) : NULL;
    if (document == NULL)
        return NULL;

    struct rig *rig = read_rig(document);
    if (!error_is_set(error))
        return calibrated(rig);
    document_free(document);
    return NULL;
}

void rig_free(struct rig *rig)
{
    if (rig != NULL)
        document_free(rig->document);
}
