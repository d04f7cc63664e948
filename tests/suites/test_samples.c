/*
 * Simulated runs against the samples in tests/samples, so that no procedure changes unnoticed. A
 * sample shows what the bench does, not that it is right: the other tests are for that.
 * docs/mutants.md has the format, and `make samples` renews them.
 */
#include "bench/unit/runner.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/tap.h"
#include "tests/support/transcript.h"

#include <glob.h>

enum { MOST_FINDINGS_SHOWN = 2 };

/* The run in hand. */
static GHashTable *settings;
static GString *transcript;
static size_t questions;

static const char *setting(const char *key)
{
    return g_hash_table_lookup(settings, key);
}

static double number(const char *key)
{
    return setting(key) ? g_ascii_strtod(setting(key), NULL) : 0;
}

static void note_progress(void *context G_GNUC_UNUSED, const char *suite, const char *bus,
                          double fraction)
{
    g_string_append_printf(transcript, "  progress %s on %s: %.5f\n", suite, bus, fraction);
}

/* The operator gives the answers in turn, y, n or s to skip, and then the last again. */
static struct answer answer(void *module G_GNUC_UNUSED, const struct question *question)
{
    const char *answers = setting("answers");
    char letter = answers[MIN(questions, strlen(answers) - 1)];
    g_autofree char *picture = question->expected ? screen_to_text(question->expected) : NULL;
    struct answer given = {letter == 's'    ? ANSWER_SKIPPED
                           : question->unit ? ANSWER_NUMBER
                           : letter == 'y'  ? ANSWER_YES
                                            : ANSWER_NO,
                           number("photometer"), ""};

    questions++;
    g_string_append_printf(transcript, "  question %d of %d, %s: %s\n%s", question->place,
                           question->count, question->id, question->text, picture ? picture : "");
    g_strlcpy(given.note, setting("note") ? setting("note") : "", sizeof given.note);
    return given;
}

void run_really(struct unit *unit, const struct run_order *order) __asm__("__real_runner_run");
void run_tapped(struct unit *unit, const struct run_order *order) __asm__("__wrap_runner_run");

void run_tapped(struct unit *unit, const struct run_order *order)
{
    const struct observer *theirs = unit->observer;
    const struct observer ours = {theirs->context, note_progress, tap_should_stop, theirs->ask};

    tap_begin(unit);
    tap.stop_at = picos_from_seconds(number("stop"));
    tap.failing = setting("failing");
    unit->observer = &ours;
    run_really(unit, order);
    unit->observer = theirs;
    tap_end();
}

/* Edits are separated by '|'. "FROM=>TO" replaces text; any other takes out the entry it starts. */
static const char *edited(const char *folder, const char *name, const char *edits)
{
    if (!edits)
        return name;

    g_autofree char *unescaped = g_strcompress(edits);
    g_auto(GStrv) each = g_strsplit(unescaped, "|", 0);
    g_autofree char *shipped = g_strdup_printf("fixtures/%s/%s.yaml", folder, name);
    const char *path = shipped;

    for (char **edit = each; *edit; edit++) {
        g_auto(GStrv) sides = g_strsplit(*edit, "=>", 2);
        g_autofree char *text = file_text(path);
        g_autofree char *entry = g_strdup_printf("^( *)\\Q%s\\E.*\n(\\1 .*\n)*", sides[0]);
        g_autoptr(GRegex) regex = g_regex_new(entry, G_REGEX_MULTILINE, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        g_autofree char *from = !sides[1] && g_regex_match(regex, text, 0, &match)
                                    ? g_match_info_fetch(match, 0)
                                    : g_strdup(sides[0]);

        path = edited_file(path, from, sides[1] ? sides[1] : "");
    }
    return path;
}

static struct outcome run_line(const char *line)
{
    static const char *const keys[] = {
        "suites", "plan", "bus",  "variant",    "seed", "faults",  "traits",  "module",
        "rig",    "list", "stop", "photometer", "note", "failing", "answers", NULL};
    g_auto(GStrv) words = NULL;

    ck_assert_msg(g_shell_parse_argv(line, NULL, &words, NULL) && words[1], "bad run: %s", line);
    settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    questions = 0;
    for (char **word = words + 2; *word; word++) {
        g_auto(GStrv) pair = g_strsplit(*word, "=", 2);

        ck_assert_msg(pair[1] && g_strv_contains(keys, pair[0]), "bad %s in: %s", *word, line);
        g_hash_table_insert(settings, g_strdup(pair[0]), g_strdup(pair[1]));
    }

    g_autofree char *plan =
        setting("suites") ? g_strdup_printf("{format: 1, suites: [%s]}", setting("suites")) : NULL;
    return trial_run((struct trial_run){
        .module = edited("modules", words[0], setting("module")),
        .rig = edited("rigs", words[1], setting("rig")),
        .plan = plan ? scratch_file("plan.yaml", plan) : setting("plan"),
        .bus = setting("bus"),
        .variant = setting("variant"),
        .seed = (int)number("seed"),
        .faults = setting("faults"),
        .traits = setting("traits"),
        .ask = setting("answers") ? answer : NULL,
    });
}

static void summarise(GString *sample, const struct record *record)
{
    int findings = 0;

    g_string_append_printf(
        sample, "  %s, %d passed, %.3f s, %" G_GUINT64_FORMAT " trips, rig %08x, record %08x\n",
        verdict_names[record->verdict], record_tally(record).by_status[STATUS_PASS],
        record->rig_time_s, record->round_trips, tap.digest, tap_digest_text(transcript->str));
    if (record->error)
        g_string_append_printf(sample, "  error: %s\n", record->error);
    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];
        bool finding = check->status == STATUS_FAIL || check->status == STATUS_INCONCLUSIVE;

        if ((finding && findings++ < MOST_FINDINGS_SHOWN) ||
            (setting("list") && g_str_has_prefix(check->id, setting("list"))))
            transcript_check(sample, check);
    }
}

/* Appends the run's few lines to `sample`, and all that its record's digest covers to `whole`. */
static void play(const char *line, GString *sample, GString *whole)
{
    transcript = g_string_new(NULL);

    struct record *record = run_line(line + 1).record;
    transcript_record(transcript, record);
    summarise(sample, record);
    g_string_append_printf(whole, "%s\n%s", line, transcript->str);
    g_string_free(transcript, TRUE);
    g_hash_table_unref(settings);
    record_free(record);
}

static void assert_same_lines(const char *path, const char *kept, const char *now)
{
    g_auto(GStrv) old = g_strsplit(kept, "\n", 0);
    g_auto(GStrv) new = g_strsplit(now, "\n", 0);
    const char *run = "";

    for (int i = 0; old[i] && new[i]; i++) {
        ck_assert_msg(g_str_equal(old[i], new[i]),
                      "%s:%d differs; if the change is meant, run 'make samples'\n%s\n-%s\n+%s",
                      path, i + 1, run, old[i], new[i]);
        run = *old[i] == '$' ? old[i] : run;
    }
    ck_assert_msg(g_str_equal(kept, now), "%s ends differently; run 'make samples'", path);
}

static glob_t samples;

START_TEST(a_run_goes_as_its_sample_says)
{
    const char *path = samples.gl_pathv[_i], *renewing = g_getenv("LCDBENCH_RENEW_SAMPLES");
    g_autofree char *kept = file_text(path);
    g_auto(GStrv) kept_lines = g_strsplit(kept, "\n", 0);
    g_autoptr(GString) sample = g_string_new(NULL);
    g_autoptr(GString) whole = g_string_new(NULL);

    for (char **line = kept_lines; line[0] && line[1]; line++) {
        if (**line != ' ')
            g_string_append_printf(sample, "%s\n", *line);
        if (**line == '$')
            play(*line, sample, whole);
    }
    ck_assert_msg(whole->len > 0, "%s has no run", path);
    if (renewing) {
        g_autofree char *name = g_path_get_basename(path);
        g_autofree char *beside = g_build_filename(renewing, name, NULL);

        ck_assert(g_file_set_contents(path, sample->str, -1, NULL));
        ck_assert(g_file_set_contents(beside, whole->str, -1, NULL));
    } else {
        assert_same_lines(path, kept, sample->str);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    if (glob("tests/samples/*.txt", 0, NULL, &samples) != 0)
        g_error("there are no samples; run the tests from the project's root");
    tcase_add_loop_test(tests, a_run_goes_as_its_sample_says, 0, (int)samples.gl_pathc);
}
