#include "study/samples/join.h"

#include "ui/commands/describe.h"
#include "ui/commands/samples/commands.h"
#include "ui/commands/samples/files.h"
#include "ui/output/prose.h"

#include <strings.h>

/* In the order of enum preference. */
static const char *const preferences[] = {"precise", "file", "sample", NULL};

static void fill_table(const struct dataset *joined, const struct join_outcome *outcome,
                       struct grid *data)
{
    grid_columns(data, "sample,sources,matched,added,replaced,kept,disagreeing,missed");
    grid_text(data, joined->name);
    grid_integer(data, joined->row_count);
    grid_integer(data, outcome->matched);
    grid_integer(data, outcome->added);
    grid_integer(data, outcome->replaced);
    grid_integer(data, outcome->kept);
    grid_integer(data, outcome->disagreeing);
    grid_integer(data, outcome->missed);
}

static void show_counts(const struct dataset *joined, const struct join_outcome *outcome,
                        enum preference preference, struct text *display)
{
    static const char *const file_reasons[] = {", as its error is smaller", "", ""};
    prose_paragraph(display, "The current sample is %s, with %s.",
                    describe_sample(joined->name, joined->releases).text,
                    number_counted(joined->row_count, "source").text);
    text_printf(display, "Stars with a velocity in the file: %s\n",
                number_grouped(outcome->matched).text);
    text_printf(display, "  %s added, where the sample had none\n",
                number_grouped(outcome->added).text);
    text_printf(display, "  %s replaced by the file's%s\n", number_grouped(outcome->replaced).text,
                file_reasons[preference]);
    text_printf(display, "  %s kept as in the sample\n", number_grouped(outcome->kept).text);
    text_printf(display, "Stars with no velocity in the file: %s\n",
                number_grouped(joined->row_count - outcome->matched).text);
    text_printf(display, "Rows of the file that are not in the sample: %s\n",
                number_grouped(outcome->missed).text);
    text_printf(display, "Stars whose two velocities differ by more than %d sigma: %s\n",
                DISAGREEMENT_SIGMAS, number_grouped(outcome->disagreeing).text);
    for (int i = 0; i < DISAGREEMENTS_LISTED && i < outcome->disagreeing; i++) {
        const struct disagreement *worst = &outcome->worst[i];
        text_printf(display, "  %lld: sample %.2f, file %.2f km/s (%.1f sigma)\n",
                    (long long)worst->id, worst->sample_kms, worst->file_kms, worst->sigmas);
    }
    if (outcome->disagreeing)
        text_append(display, "  Such stars may be binaries, or wrongly matched.\n");
}

static void add_notes(const struct join_outcome *outcome, struct text *notes)
{
    if (outcome->without_velocity)
        text_printf(notes, "Skipped %s with no velocity, or no error for it.\n",
                    number_counted(outcome->without_velocity, "matching row").text);
    if (outcome->repeated)
        text_printf(notes, "%s repeated a source_id: the one with the smallest error is used.\n",
                    number_counted(outcome->repeated, "row").text);
}

static bool join_file(struct call *call, struct workspace *workspace, struct join_request *request,
                      struct error *error)
{
    struct option_items columns = {0};
    struct read_options options;
    const char *path = call->arguments[0];
    bool ok = call_read_options(call, &path, 1, &columns, &options, error);
    options.purpose = READ_VELOCITIES;
    struct join_outcome outcome;
    struct dataset joined;
    ok = ok && (request->reader = source_reader_open(path, &options, error)) &&
         join_velocities(workspace, request, &outcome, error) &&
         sample_find(workspace, request->result->name, &joined, error) &&
         session_set(call->session, SETTING_SAMPLE, NULL, error);
    if (ok) {
        fill_table(&joined, &outcome, &call->result.data);
        show_counts(&joined, &outcome, request->preference, &call->result.display);
        read_report_describe(source_reader_report(request->reader), path, &call->result.notes);
        add_notes(&outcome, &call->result.notes);
    }
    source_reader_close(request->reader);
    option_items_free(&columns);
    return ok;
}

static bool run_join(struct call *call, struct error *error)
{
    const char *name = call_option(call, "as");
    int preference = PREFER_SMALLER_ERROR;
    if (!name)
        return usage_failure(error, "join makes a new sample; name it with --as NAME");
    if (call_option(call, "number-rows"))
        return usage_failure(error, "join matches stars by source_id, so rows cannot be numbered");
    struct workspace *workspace;
    struct dataset sample, taken;
    if (!call_choice(call, "prefer", &preference, error) ||
        !(workspace = session_workspace(call->session, error)) ||
        !sample_find(workspace, call->settings.sample, &sample, error))
        return false;
    if (strcasecmp(name, sample.name) == 0)
        return usage_failure(error, "join leaves '%s' as it is; give --as another name",
                             sample.name);
    bool replaces = call_option(call, "replace");
    if (!replaces && sample_find(workspace, name, &taken, &(struct error){0}) && !taken.built_in)
        return failure(error, "there is already a sample '%s'; give --replace, or another name",
                       taken.name);

    struct text origin = {0};
    text_printf(&origin, "%s joined with %s", sample.name, call->arguments[0]);
    struct sample_request result = {name, text_string(&origin),
                                    replaces ? TAKEN_REPLACE : TAKEN_REFUSE};
    struct join_request request = {&sample, NULL, preference, &result, call->progress};
    bool ok = join_file(call, workspace, &request, error);
    text_free(&origin);
    return ok;
}

static const struct option options[] = {
    {"as", "NAME", "The new sample's name; required", VALUE_SAMPLE, NULL},
    {"replace", NULL, "Replaces the sample of that name", VALUE_OTHER, NULL},
    {"prefer", "WHICH", "For a star with two velocities: precise (the default), file or sample",
     VALUE_OTHER, preferences},
    READ_OPTIONS,
    {0},
};

const struct command join_command = {
    .name = "join",
    .arguments = "FILE",
    .least = 1,
    .most = 1,
    .summary = "Add another survey's radial velocities to a copy of the sample",
    .details = "Matches the file's rows to the whole sample by source_id, and takes each velocity "
               "together with its error. Where a star has two, the smaller error wins unless "
               "--prefer says otherwise. Velocities from the file are flagged external_rv, and "
               "Gaia's calibrations are not applied to them.",
    .examples = "simulate 50 --seed 2 -o survey.csv\n"
                "join survey.csv --sample demo --as combined --prefer file\n",
    .options = options,
    .settings = "sample, format",
    .argument_kind = VALUE_FILE,
    .run = run_join,
};
