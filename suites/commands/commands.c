/* The commands suite: every instruction, on every chip and bus, judged by its effect. */
#include "suites/commands/trial.h"
#include "suites/procedures.h"
#include "suites/suites.h"

/* One chip's way through the table. */
struct pass {
    struct unit *unit;
    const struct instruction_set *set;
    int chip;
    unsigned sight;
    bool sweep_slow;
    const char *first_failure; /* the instruction's name */
};

static void prepare(struct pass *pass)
{
    struct unit *unit = pass->unit;

    unit->initialised = false;
    unit_ready(unit);
    pass->sight = bus_can_read(unit->bus) ? SIGHT_READS : 0;
    if (pass->set->prepare)
        pass->sight |= pass->set->prepare(unit, pass->chip);
    unit->initialised = false;
}

static const char *id_of(const struct pass *pass, const struct instruction *instruction)
{
    return unit_id(pass->unit, "commands", "chip%d.%s", pass->chip, instruction->key);
}

static void cover(const struct pass *pass, const struct instruction *instruction, int first,
                  enum coverage coverage, const char *how)
{
    struct unit *unit = pass->unit;
    char bytes[sizeof "00-FF"];

    g_snprintf(bytes, sizeof bytes, first == instruction->last ? "%02X" : "%02X-%02X", first,
               instruction->last);
    unit_add_instruction(unit, &(struct instruction_result){
                                   .bus = unit->spec->name,
                                   .chip = pass->chip,
                                   .opcodes = instruction->cycle ? instruction->cycle : bytes,
                                   .name = instruction->name,
                                   .coverage = coverage,
                                   .how = how,
                               });
}

static void leave_untested(const struct pass *pass, const struct instruction *instruction,
                           enum coverage coverage, const char *needs, const char *why)
{
    unit_untested(pass->unit, needs, id_of(pass, instruction), instruction->name, "%s", why);
    cover(pass, instruction, instruction->first, coverage, why);
}

static const char *reads_need(const struct unit *unit)
{
    return unit->spec->protocol == PROTOCOL_SERIAL ? NEEDS_NOTHING : NEEDS_WIRING;
}

static struct obstacle why_unseen(const struct pass *pass, const struct instruction *instruction)
{
    const struct unit *unit = pass->unit;
    unsigned needs = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(instruction->ways); i++)
        needs |= instruction->ways[i].needs;
    if (!needs && instruction->unseen)
        return (struct obstacle){NEEDS_NOTHING, instruction->unseen};
    if (!needs)
        return (struct obstacle){NEEDS_CAMERA, "its effect shows only on the glass"};
    if (needs == SIGHT_READS && unit->spec->protocol == PROTOCOL_SERIAL)
        return (struct obstacle){
            NEEDS_CAMERA, "the serial bus cannot be read, so its effect shows only on the glass"};
    if (needs == SIGHT_READS)
        return (struct obstacle){NEEDS_WIRING, "needs a rig that can read the module"};
    if (pass->chip > 0 && !(needs & SIGHT_PICTURE))
        return (struct obstacle){NEEDS_CAMERA,
                                 "a slave's own LCD supply is off, so no pin shows its effect"};
    if (needs & SIGHT_PICTURE)
        return (struct obstacle){NEEDS_METER,
                                 "needs reads, or a rig that sees IDD follow the picture"};
    if (!unit_measures_vlcd(unit))
        return (struct obstacle){NEEDS_METER,
                                 "needs a rig that measures VLCD, and a pin that carries it"};
    if (needs & SIGHT_LEVELS && pass->sight & SIGHT_VLCD)
        return (struct obstacle){NEEDS_METER,
                                 "needs a rig that measures V1 to V3, and those pins in order"};
    return (struct obstacle){NEEDS_SOUND_UNIT,
                             "the LCD supply does not work well enough to show its effect"};
}

static void send_byte(const struct pass *pass, const struct instruction *instruction, uint8_t byte)
{
    struct lcd *lcd = pass->unit->lcd;

    if (instruction->cycle)
        lcd_data(lcd, 1U << pass->chip, 0);
    else
        lcd_command(lcd, 1U << pass->chip, byte);
    if (instruction->unsettles)
        lcd_resync(lcd);
}

static void send_unseen(const struct pass *pass, const struct instruction *instruction)
{
    if (instruction->cycle && g_str_has_suffix(instruction->cycle, "read")) {
        leave_untested(pass, instruction, COVERAGE_NEVER_SENT, reads_need(pass->unit),
                       "the module cannot be read here");
        return;
    }
    for (int byte = instruction->first; byte <= instruction->last; byte++)
        send_byte(pass, instruction, (uint8_t)byte);
    struct obstacle unseen = why_unseen(pass, instruction);
    leave_untested(pass, instruction, COVERAGE_SENT, unseen.needs, unseen.why);
}

static bool obeys(const struct way *way, struct trial *trial)
{
    if (way->trial(trial))
        return true;
    trial->again = 1;
    trial->blocked = trial->unsure = false;
    return way->trial(trial);
}

static const char *show_failure(const struct pass *pass, const struct instruction *instruction,
                                const struct trial *trial)
{
    struct unit *unit = pass->unit;

    bus_flush(unit->bus);
    send_byte(pass, instruction, trial->opcode);
    if (bus_can_read(unit->bus))
        lcd_status(unit->lcd, pass->chip, NULL);
    return unit_flush_waveform(unit, id_of(pass, instruction), "The instruction that failed");
}

static void fail(struct pass *pass, const struct instruction *instruction, int first,
                 const struct trial *trial, int failures)
{
    struct unit *unit = pass->unit;
    g_autoptr(GString) reason = g_string_new(instruction->name);
    const char *waveform = show_failure(pass, instruction, trial);

    if (!instruction->cycle)
        g_string_append_printf(reason, " (0x%02X)", trial->opcode);
    g_string_append_printf(reason, " is not obeyed by chip %d: %s", pass->chip, trial->seen);
    if (failures > 1)
        g_string_append_printf(reason, "; nor are %d more of its bytes", failures - 1);
    unit_expect(unit, id_of(pass, instruction), instruction->name, false, "%s", reason->str)
        ->waveform = waveform;
    cover(pass, instruction, first, COVERAGE_FAILED, reason->str);
    if (!pass->first_failure)
        pass->first_failure = instruction->name;
}

static void sweep(struct pass *pass, const struct instruction *instruction, const struct way *way)
{
    struct unit *unit = pass->unit;
    int first = instruction->slow && !pass->sweep_slow ? instruction->last : instruction->first;
    struct trial failed = {0};
    int failures = 0;

    for (int byte = first; byte <= instruction->last && unit_ok(unit); byte++) {
        struct trial trial = {.unit = unit, .chip = pass->chip, .opcode = (uint8_t)byte};

        if (obeys(way, &trial) || (failures > 0 && trial.blocked))
            continue;
        if (failures++ == 0 || (failed.blocked && !trial.blocked))
            failed = trial;
    }
    if (failures == 0) {
        unit_expect(unit, id_of(pass, instruction), instruction->name, true, "%s", "")->condition =
            way->how;
        cover(pass, instruction, first, COVERAGE_VERIFIED, way->how);
        return;
    }
    if (failed.unsure)
        leave_untested(pass, instruction, COVERAGE_SENT, NEEDS_METER, failed.seen);
    else if (failed.blocked && pass->first_failure)
        leave_untested(pass, instruction, COVERAGE_SENT, NEEDS_SOUND_UNIT,
                       record_printf(unit->record, "cannot be judged while \"%s\" fails",
                                     pass->first_failure));
    else
        fail(pass, instruction, first, &failed, failures);
    prepare(pass);
}

static void test_instruction(struct pass *pass, const struct instruction *instruction)
{
    if (instruction->exists && !instruction->exists(pass->unit->profile))
        return;
    if (instruction->never) {
        cover(pass, instruction, instruction->first, COVERAGE_NEVER_SENT, instruction->never);
        return;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(instruction->ways); i++) {
        const struct way *way = &instruction->ways[i];

        if (way->trial && !(way->needs & ~pass->sight)) {
            sweep(pass, instruction, way);
            return;
        }
    }
    send_unseen(pass, instruction);
}

static void note_what_is_unseen(struct unit *unit)
{
    if (unit->spec->protocol != PROTOCOL_SERIAL)
        return;
    record_note(unit->record,
                "The serial bus cannot be read. On it, instructions are judged only by what VLCD "
                "and IDD do: RAM, addressing, scan direction and start line are not seen%s.",
                unit->profile->chips > 1
                    ? ", and of the slave chip nothing is but the current that its picture draws"
                    : "");
}

static void run(struct unit *unit)
{
    const struct instruction_set *set = procedures_of(unit)->instructions;
    bool first_bus = unit->record->instructions->len == 0;
    struct pass pass = {unit, set, .sweep_slow = first_bus && !unit->quick};
    int chips = unit->profile->chips;

    for (int chip = 0; chip < chips && unit_ok(unit); chip++) {
        pass.chip = chip;
        prepare(&pass);
        for (size_t i = 0; i < set->count && unit_ok(unit); i++) {
            test_instruction(&pass, &set->instructions[i]);
            unit_progress(unit, (chip + (i + 1.0) / (double)set->count) / chips);
        }
    }
    unit->initialised = false;
    note_what_is_unseen(unit);
    if (pass.first_failure)
        unit_abandon(unit, "an instruction is not obeyed, and other tests rely on it");
}

const struct suite suite_commands = {
    .name = "commands",
    .summary = "Every instruction, judged by its effect",
    .per_bus = true,
    .run = run,
};
