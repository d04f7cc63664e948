/* Whether a record blames the right thing. */
#include "tools/campaign/trial.h"

#include <string.h>

static bool has_word(const char *text, const char *word)
{
    for (const char *at = text ? strstr(text, word) : NULL; at; at = strstr(at + 1, word))
        if ((at == text || !g_ascii_isalnum(at[-1])) && !g_ascii_isalnum(at[strlen(word)]))
            return true;
    return false;
}

static bool has_number(const char *text, int number)
{
    g_autofree char *bare = g_strdup_printf("%02X", number);
    g_autofree char *hex = g_strdup_printf("0x%02X", number);
    g_autofree char *wide = g_strdup_printf("0x%03X", number);
    g_autofree char *decimal = g_strdup_printf("address %d", number);

    return has_word(text, bare) || has_word(text, hex) || has_word(text, wide) ||
           has_word(text, decimal);
}

static bool in_group(const struct check *cause, const char *group)
{
    return cause && g_str_has_prefix(cause->id, group);
}

static bool names_pin(const char *text, const struct pin *pin)
{
    bool named = has_word(text, pin->name);

    for (int protocol = 0; protocol < PROTOCOL_COUNT; protocol++)
        named |= pin->called[protocol] && has_word(text, pin->called[protocol]);
    return named;
}

/* A logic pin must be named. For any other it is enough to fail the circuit that it belongs to. */
static bool points_at(const struct record *record, const struct check *cause, const struct pin *pin)
{
    if (!pin)
        return false;
    if (cause ? names_pin(cause->pins, pin) : names_pin(record->error, pin))
        return true;
    if (pin->line >= 0)
        return false;
    return in_group(cause, g_str_has_prefix(pin->role, "LED") ? "backlight." : "supply.");
}

static bool is_broken_row(const struct sample *sample, const struct sim_module *module,
                          const struct check *cause)
{
    for (size_t i = 0; cause && i < sample->profile->row_count; i++) {
        const struct row *row = &sample->profile->rows[i];

        if (strcmp(row->id, cause->id) == 0)
            return !isnan(broken_limit(row, sim_module_true_value(module, row)));
    }
    return false;
}

bool cause_is_right(const struct sample *sample, const struct sim_module *module,
                    const struct record *record)
{
    const struct check *cause = record_cause(record);
    g_autofree char *bit = g_strdup_printf("bit %d", sample->bit);

    if (sample->by_value)
        return is_broken_row(sample, module, cause);
    switch (sample->defect) {
    case DEFECT_BACKLIGHT:
        return in_group(cause, "backlight.");
    case DEFECT_RAM:
        return in_group(cause, "memory.") && has_number(cause->reason, sample->number) &&
               has_word(cause->reason, bit);
    case DEFECT_COUPLING:
        return in_group(cause, "memory.");
    case DEFECT_VDD:
        return in_group(cause, "corners.");
    case DEFECT_IGNORE:
        return cause && (has_number(cause->reason, sample->number) ||
                         has_number(cause->name, sample->number));
    case DEFECT_ABSENT:
        return record->verdict == VERDICT_ERROR;
    default:
        return points_at(record, cause, sample->pins[0]) ||
               points_at(record, cause, sample->pins[1]);
    }
}
