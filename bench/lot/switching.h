/* MIL-STD-105E's switching rules, over one supplier's lots of one module. */
#ifndef LCDBENCH_LOT_SWITCHING_H
#define LCDBENCH_LOT_SWITCHING_H

#include "bench/lot/lot.h"

enum severity { SEVERITY_NORMAL, SEVERITY_TIGHTENED, SEVERITY_STOPPED };

/* Starts zeroed: on normal inspection, with no history. */
struct switching {
    enum severity severity;
    int lots;              /* that counted */
    int watched_for;       /* normal: for how many more lots a second rejection tightens */
    int accepted_in_a_row; /* tightened */
    int rejected_in_spell; /* tightened */
};

/* Takes lots oldest first. Undecided and resubmitted ones, and other schemes, do not count. */
void switching_add(struct switching *switching, const struct lot *lot, enum decision decision);

/* What the next lot gets and why, as a clause. Free with g_free. */
char *switching_text(const struct switching *switching);

#endif
