#include "base/number.h"
#include "ui/commands/compare/commands.h"
#include "ui/commands/compare/per_source.h"
#include "ui/commands/compare/run_report.h"

static bool compare_per_bin(struct call *call, struct study *study, struct run *run,
                            struct error *error)
{
    struct report_choice choice;
    if (call_option(call, "sort") || call_option(call, "limit"))
        return usage_failure(error, "--sort and --limit need --per-source");
    if (!call_report_choice(call, run, &choice, error) || !compare_methods(study, run, NULL, error))
        return false;
    run_report(call, run, &choice);

    struct error not_stored;
    if (study->has_what_if || call->session->is_lesson)
        return true;
    if (!run_store(study->workspace, run, &not_stored))
        text_printf(&call->result.notes, "This run was not stored: %s\n", not_stored.message);
    else if (call->result.format == FORMAT_TABLE)
        text_printf(&call->result.notes, "Run %lld took %s.\n", (long long)run->id,
                    number_duration(run->seconds).text);
    return true;
}

static bool run_compare(struct call *call, struct error *error)
{
    struct study study;
    struct run run = {0};
    bool ok = call_narrow_to_bin(call, error) && call_study(call, &study, error) &&
              call_configure_run(call, &run, error) &&
              (call_option(call, "per-source") ? compare_per_source : compare_per_bin)(call, &study,
                                                                                       &run, error);
    if (!ok && error->kind == ERROR_INTERRUPTED && !call_option(call, "with"))
        text_append(&call->result.notes,
                    "Finished results are cached. Repeat the command to continue.\n");
    run_free(&run);
    return ok;
}

static const char *const sort_words[] = {
    "dr", "dv", "dsigma_r", "dsigma_v", "parallax_fraction", "method", "source_id", NULL};

static const struct option options[] = {
    AXES_OPTION("Compare these axes, in place of position and velocity; see help axes"),
    REPORT_OPTIONS,
    {"bin", "NUMBER", "Use only this bin, counting from 1", VALUE_OTHER, NULL},
    {"per-source", NULL, "Give a row for each star and method", VALUE_OTHER, NULL},
    {"sort", "COLUMN", "With --per-source: sort by this column; deviations go worst first",
     VALUE_OTHER, sort_words},
    {"limit", "COUNT", "With --per-source: show only the first rows", VALUE_OTHER, NULL},
    WITH_OPTION,
    KEEP_REFERENCE_OPTION,
    {0},
};

const struct command compare_command = {
    .name = "compare",
    .arguments = "",
    .summary = "Measure each method against the reference, bin by bin",
    .details = "Picks stars from each bin of parallax_error/parallax, and measures how far each "
               "method lies from the reference in mean position (dr), mean velocity (dv) and their "
               "errors (dsigma_r, dsigma_v). Each is the length of the difference, divided by the "
               "length of the reference's vector. This is closeness to the reference; coverage "
               "measures closeness to the truth.\n\n"
               "With --axes, each axis A gives d_A, the offset of its mean in units of the "
               "reference's error, and dsigma_A, the relative offset of its error. Both are "
               "absolute values. Where orbits are integrated, the default methods stop at mc3 and "
               "the default reference is mc4. Under a prior, the methods that ignore it show where "
               "it starts to matter.\n\n"
               "--with changes the stars for the methods and for the reference alike. To see what "
               "a change does to the result, such as dropping the correlations, add "
               "--keep-reference.\n\n"
               "The table is in percent, except for d_A. csv and json give fractions, with each "
               "bin's mean, "
               "median, and 16% and 84% points. Monte Carlo results are cached, so a repeat is "
               "quick.",
    .examples = "compare\n"
                "compare --methods linear,second --reference closed --per-bin all\n"
                "compare --axes uvw --methods linear,second,mc3 --reference closed\n"
                "compare --prior galaxy --bins 0,0.1,0.2 --methods linear --reference closed\n"
                "compare --per-source --bin 10 --methods second --sort dsigma_v --limit 5\n"
                "compare --methods closed --reference closed --with correlations=0 "
                "--keep-reference\n",
    .options = options,
    .settings = "all",
    .run = run_compare,
};
