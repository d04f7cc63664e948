#include "bench/app/job/hand.h"

#include <string.h>

static void hand_progress(void *context, const char *suite, const char *bus, double fraction)
{
    const struct observer *theirs = ((struct hand *)context)->theirs;

    if (theirs->progress)
        theirs->progress(theirs->context, suite, bus, fraction);
}

static bool hand_should_stop(void *context)
{
    const struct observer *theirs = ((struct hand *)context)->theirs;

    return theirs->should_stop && theirs->should_stop(theirs->context);
}

static struct answer hand_ask(void *context, const struct question *question)
{
    struct hand *hand = context;
    struct answer answer = hand->theirs->ask(hand->theirs->context, question);

    if (answer.kind == ANSWER_YES && g_str_equal(question->id, QUESTION_EMPTY_SOCKET))
        sim_module_take_out(hand->module);
    if (answer.kind == ANSWER_YES && g_str_has_prefix(question->id, QUESTION_LED_LEAD))
        sim_module_move_lead(hand->module, question->id + strlen(QUESTION_LED_LEAD));
    return answer;
}

const struct observer *hand_between(struct hand *hand, const struct observer *theirs,
                                    struct sim_module *module)
{
    *hand = (struct hand){{hand, hand_progress, hand_should_stop, hand_ask}, theirs, module};
    return theirs->ask ? &hand->observer : theirs;
}
