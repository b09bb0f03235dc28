/* From a command's settings and options to a comparison. */
#pragma once

#include "study/compare/compare.h"
#include "study/compare/run_judge.h"
#include "ui/commands/recipe.h"

#define KEEP_REFERENCE_OPTION                                                                     \
    {                                                                                             \
        "keep-reference", NULL, "With --with: change only the methods' inputs", VALUE_OTHER, NULL \
    }

#define REPORT_OPTIONS                                                                     \
    {"quantity", "NAME", "Show only this deviation, such as dr or d_u", VALUE_OTHER,       \
     quantity_names},                                                                      \
    {                                                                                      \
        "statistic", "NAME", "The statistic shown for each bin: mean, p16, median or p84", \
            VALUE_OTHER, statistic_names                                                   \
    }

/* Makes `run`, which starts from {0}, ready for compare_methods(). */
void run_configure(const struct settings *settings, struct run *run);

/* The same from a call, with any --axes, --with and --keep-reference. */
bool call_configure_run(struct call *call, struct run *run, struct error *error);

/* Narrows the bins to the one that --bin names. Its stars are the same as among all the bins. */
bool call_narrow_to_bin(struct call *call, struct error *error);

/* call_configure_run(), then compare_methods(). */
bool call_compare(struct call *call, struct study *study, struct run *run,
                  const struct compare_observer *observer, struct error *error);

enum { QUANTITIES_ALL = -1 };

/* Finds the run's quantity that an option names. Leaves `*quantity` if the option was not given. */
bool call_quantity(const struct call *call, const char *option, const struct run *run,
                   int *quantity, struct error *error);

struct report_choice {
    int quantity; /* or QUANTITIES_ALL */
    int statistic;
};

/* From REPORT_OPTIONS. */
bool call_report_choice(const struct call *call, const struct run *run,
                        struct report_choice *choice, struct error *error);
