#include "bench/controller/transfer.h"

#include <glib.h>
#include <string.h>

static const struct finding_kind shared_kinds[FINDING_COUNT] = {
    [FINDING_BUSY] = {"busy", "Sent while the controller is busy",
                      "poll the busy flag, or wait out the instruction before", true},
    [FINDING_MAYBE_BUSY] = {"maybe-busy", "Sent before a slow controller would be ready",
                            "poll the busy flag, or allow for the slowest oscillator", false},
    [FINDING_IN_RESET] = {"in-reset", "Sent during reset, and lost",
                          "release the reset line and wait for the reset time first", true},
    [FINDING_NO_DUMMY_READ] = {"dummy-read", "RAM read without a dummy read",
                               "discard one read after setting the address or writing", true},
    [FINDING_ADDRESS_RANGE] = {"address-range", "Address outside the controller's RAM",
                               "keep to addresses that exist; the second line of a character "
                               "module starts at 0x40",
                               true},
    [FINDING_ADDRESS_UNKNOWN] = {"address-unknown",
                                 "Data written before any address was seen, and not drawn",
                                 "start the recording before the address is set", false},
    [FINDING_UNKNOWN_OPCODE] = {"unknown-opcode", "Not an instruction of this controller",
                                "check that the driver is written for this controller", false},
    [FINDING_BOTH_READ] = {"both-read", "Both chips read at once",
                           "select one chip for a read, or they drive against each other", true},
};

const struct finding_kind *finding_kind(const struct family_findings *family, enum finding finding)
{
    return family->kinds[finding].id ? &family->kinds[finding] : &shared_kinds[finding];
}

/* By hand, as a long recording has millions of transfers and printf would be most of the work. */
static char *append_operand(char *end, enum operand_style style, int operand)
{
    static const char digits[] = "0123456789ABCDEF";

    *end++ = ' ';
    if (style == OPERAND_DECIMAL) {
        if (operand >= 10)
            *end++ = digits[operand / 10];
        *end++ = digits[operand % 10];
    } else if (style == OPERAND_CHARACTER && g_ascii_isprint(operand)) {
        end = stpcpy(end, (char[]){'\'', (char)operand, '\'', 0});
    } else {
        end = stpcpy(end, (char[]){'0', 'x', digits[operand / 16], digits[operand % 16], 0});
    }
    return end;
}

struct meaning transfer_meaning(const struct transfer *transfer)
{
    struct meaning meaning;
    size_t length = strnlen(transfer->action, sizeof meaning.text - sizeof " 0x00");
    char *end = mempcpy(meaning.text, transfer->action, length);

    if (transfer->style != OPERAND_NONE)
        end = append_operand(end, transfer->style, transfer->operand);
    *end = '\0';
    return meaning;
}
