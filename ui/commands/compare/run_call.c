#include "ui/commands/compare/run_call.h"

#include "ui/commands/describe.h"

#include <strings.h>

void run_configure(const struct settings *settings, struct run *run)
{
    text_append(&run->sun, settings->text[SETTING_SUN]);
    run->methods = settings->methods;
    run->reference = settings->reference;
    run->bins = settings->bins;
    run->per_bin = settings->per_bin;
}

bool call_configure_run(struct call *call, struct run *run, struct error *error)
{
    if (!call_axes(call, NULL, &run->axes, error))
        return false;
    run_configure(&call->settings, run);
    append_what_if(call, &run->what_if);
    run->keeps_reference = call_option(call, "keep-reference");
    return !run->keeps_reference || run->what_if.length ||
           usage_failure(error, "--keep-reference needs --with, as in --with correlations=0");
}

bool call_narrow_to_bin(struct call *call, struct error *error)
{
    struct bins *bins = &call->settings.bins;
    int64_t bin = 0;
    if (!call_whole_number(call, "bin", 1, bins->count, &bin, error))
        return false;
    if (bin)
        *bins = (struct bins){1, {bins->edge[bin - 1], bins->edge[bin]}};
    return true;
}

bool call_compare(struct call *call, struct study *study, struct run *run,
                  const struct compare_observer *observer, struct error *error)
{
    return call_configure_run(call, run, error) && compare_methods(study, run, observer, error);
}

bool call_quantity(const struct call *call, const char *option, const struct run *run,
                   int *quantity, struct error *error)
{
    struct quantity_name names[RUN_QUANTITIES_MOST];
    const char *words[RUN_QUANTITIES_MOST + 1] = {0}, *given = call_option(call, option);
    for (int q = 0; q < run_quantity_count(run); q++) {
        names[q] = run_quantity_name(run, q);
        words[q] = names[q].text;
        if (given && strcasecmp(given, words[q]) == 0)
            given = words[q];
    }
    if (!given || parse_choice(given, words, quantity, error))
        return true;
    error_locate(error, "--%s", option);
    return false;
}

bool call_report_choice(const struct call *call, const struct run *run,
                        struct report_choice *choice, struct error *error)
{
    *choice = (struct report_choice){QUANTITIES_ALL, STATISTIC_MEAN};
    return call_quantity(call, "quantity", run, &choice->quantity, error) &&
           call_choice(call, "statistic", &choice->statistic, error);
}
