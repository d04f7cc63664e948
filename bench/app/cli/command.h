/* A subcommand: its options as data, from which parsing, --help and the man page all come. */
#ifndef LCDBENCH_CLI_COMMAND_H
#define LCDBENCH_CLI_COMMAND_H

#include "bench/record/record.h"

enum exit_status { EXIT_PASS, EXIT_FAIL, EXIT_USAGE, EXIT_ERROR, EXIT_INCONCLUSIVE };

struct option_spec {
    const char *name;  /* without the dashes */
    const char *value; /* its value's name in the help ("RIG"), or NULL for a flag */
    const char *help;
    bool required;
    bool repeats;
};

struct arguments;

struct command {
    const char *name;
    const char *summary;            /* one line */
    const char *operands;           /* "MODULE", "FILE...", or NULL */
    int min_operands, max_operands; /* max -1: any number */
    const char *description;        /* may be NULL */
    const char *example;
    const struct option_spec *options;        /* ends with a NULL name; may be NULL */
    const struct command *const *subcommands; /* ends with NULL; a command has these or `run` */
    /* If it sets the error, the caller prints that and takes the exit status from its kind. */
    enum exit_status (*run)(const struct arguments *arguments, struct error *error);
};

/* Parses argv for the command, or one of its subcommands, and runs it. */
enum exit_status command_main(const struct command *root, int argc, char **argv);

const char *const *arguments_operands(const struct arguments *arguments); /* ends with NULL */
bool arguments_flag(const struct arguments *arguments, const char *name);
const char *arguments_text(const struct arguments *arguments, const char *name); /* or NULL */
/* Every value of an option that repeats, ending with NULL. */
const char *const *arguments_list(const struct arguments *arguments, const char *name);
/* `fallback` if the option is absent, or wrong, which sets the error. */
int64_t arguments_integer(const struct arguments *arguments, const char *name, int64_t min,
                          int64_t max, int64_t fallback, struct error *error);

enum exit_status exit_status_of_verdict(enum verdict verdict);

#endif
