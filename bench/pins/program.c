#include "bench/pins/program.h"

#include <glib.h>

static void append(struct program *program, struct step step)
{
    if (program->count == program->capacity) {
        program->capacity = MAX(2 * program->capacity, 256);
        program->steps = g_renew(struct step, program->steps, program->capacity);
    }
    program->steps[program->count++] = step;
}

void program_set(struct program *program, lines levels, bool drive, picos hold)
{
    append(program, (struct step){.hold = hold, .levels = levels, .drive = drive});
}

void program_sample(struct program *program, picos hold)
{
    struct step step = program->steps[program->count - 1];

    step.hold = hold;
    step.sample = true;
    append(program, step);
    program->sample_count++;
}

void program_wait(struct program *program, picos hold)
{
    program->steps[program->count - 1].hold += hold;
}

void program_clear(struct program *program)
{
    program->count = 0;
    program->sample_count = 0;
}

void program_free(struct program *program)
{
    g_free(program->steps);
    *program = (struct program){0};
}
