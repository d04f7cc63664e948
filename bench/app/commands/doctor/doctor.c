#include "bench/app/commands/doctor/doctor.h"

#include "reports/terminal.h"

void doctor_say(struct doctor *doctor, enum finding finding, const char *format, ...)
{
    static const struct {
        const char *label;
        enum tone tone;
    } looks[] = {[FINDING_OK] = {"ok", TONE_GOOD},
                 [FINDING_NOTE] = {"note", TONE_DOUBT},
                 [FINDING_PROBLEM] = {"PROBLEM", TONE_BAD}};
    va_list values;

    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);

    if (doctor->transcript != NULL) {
        g_string_append_printf(doctor->transcript, "%-8s %s\n", looks[finding].label, text);
    } else {
        terminal_print(stdout, looks[finding].tone, "%-8s", looks[finding].label);
        terminal_print(stdout, TONE_PLAIN, " %s\n", text);
    }
    doctor->problems += finding == FINDING_PROBLEM;
}
