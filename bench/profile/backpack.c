/* A profile's backpack: its I2C addresses, and which port bit carries which line. */
#include "bench/pins/backpack.h"
#include "bench/profile/loader.h"

static bool is_possible(long address)
{
    for (int i = 0; i < BACKPACK_MAX_ADDRESSES; i++)
        if (backpack_possible_address(i) == address)
            return true;
    return false;
}

static uint8_t read_address(const struct node *node)
{
    long address = node_integer(node, 0, UINT8_MAX, PCF8574_FIRST_ADDRESS);

    if (g_ascii_strncasecmp(node_text(node, "0x"), "0x", 2) != 0)
        node_fail(node, "'%s' could be decimal or hex; write it in hex with 0x, as in 0x27",
                  node_text(node, ""));
    else if (!is_possible(address) && is_possible(address >> 1))
        node_fail(node, "0x%02lX includes the read/write bit; write the 7-bit address, 0x%02lX",
                  address, address >> 1);
    else if (!is_possible(address))
        node_fail(node, "no backpack has that address; give 0x20 to 0x27 for a PCF8574, or 0x38 "
                        "to 0x3F for a PCF8574A");
    return (uint8_t)address;
}

static void read_addresses(struct backpack *backpack, const struct node *node)
{
    bool single = !node || node->kind == NODE_SCALAR;
    size_t count = single ? 1 : node_count(node, NODE_LIST);

    if (count == 0 || count > BACKPACK_MAX_ADDRESSES)
        node_fail(node, "the list has no address, or over %d; write it as in [0x27, 0x3F]",
                  BACKPACK_MAX_ADDRESSES);
    for (size_t i = 0; i < MIN(count, BACKPACK_MAX_ADDRESSES); i++)
        backpack->addresses[backpack->address_count++] =
            read_address(single ? node : node->children[i]);
}

/* "P3", or "/P3" where `low` is not NULL. `users` holds what each bit already carries. */
static uint8_t read_bit(const struct node *node, const char *users[BYTE_BITS], bool *low)
{
    const char *text = node_text(node, NULL);

    if (!text)
        return 0;
    if (low && (*low = text[0] == '/'))
        text++;
    if (g_ascii_toupper(text[0]) != 'P' || text[1] < '0' || text[1] >= '0' + BYTE_BITS || text[2])
        return node_fail(node, "the expander has no pin '%s'; use P0 to P7%s", node->text,
                         low ? ", with / before it if a low level lights the backlight" : "");

    int bit = text[1] - '0';

    if (users[bit])
        node_fail(node, "P%d carries both %s and %s; give one of them another", bit, users[bit],
                  node->key);
    users[bit] = node->key;
    return 1U << bit;
}

const struct backpack *profile_read_backpack(const struct profile *profile,
                                             const struct bus_spec *bus, const struct node *node)
{
    static const char *const expanders[] = {"PCF8574", "PCF8574A", NULL};
    const char *users[BYTE_BITS] = {0};

    if (!node)
        return NULL;
    struct backpack *backpack = document_alloc(profile->document, 1, sizeof *backpack);

    NODE_ALLOW(node, "expander", "address", "bits");
    if (bus->width != NIBBLE_BITS || profile->chips > 1) {
        node_fail(node, "a backpack's eight pins serve one character controller on four data "
                        "lines; give the bus 'width: 4', or remove the backpack");
        return NULL;
    }
    node_choice(node_require(node, "expander"), expanders, 0);
    read_addresses(backpack, node_require(node, "address"));

    const struct node *bits = node_require(node, "bits");

    NODE_ALLOW(bits, "RS", "RW", "E", "D4", "D5", "D6", "D7", "backlight");
    if (bits && !node_find(bits, "RW"))
        node_fail(bits, "RW has no bit; add it. A backpack that grounds R/W cannot be read, so "
                        "the bench could prove nothing through it");
    for (int line = 0; line < LINE_COUNT; line++)
        if (bus_spec_lines(bus) & LINE_BIT(line))
            backpack->bit_of[line] = read_bit(node_require(bits, line_names[line]), users, NULL);
    backpack->backlight = read_bit(node_find(bits, "backlight"), users, &backpack->backlight_low);
    return backpack;
}
