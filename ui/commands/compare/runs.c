#include "ui/commands/compare/commands.h"
#include "ui/commands/compare/run_report.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

static void add_run(const struct run *run, struct result *result)
{
    struct text methods = {0}, edges = {0}, releases = {0}, settings = {0};
    method_list_spell(&run->methods, &methods);
    bins_spell(&run->bins, &edges);
    releases_spell(run->releases, &releases);
    run_describe(run, &settings);
    struct run_model model = run_model(run);
    const struct cell row[] = {
        cell_integer(run->id),
        cell_text(run->created),
        cell_text(run->sample),
        cell_text(releases.bytes),
        cell_text(run->where.length ? run->where.bytes : NULL),
        cell_text(methods.bytes),
        cell_text(method_name(run->reference).text),
        cell_text(edges.bytes),
        run->per_bin == PER_BIN_ALL ? cell_text("all") : cell_integer(run->per_bin),
        cell_text(run->frame),
        cell_text(run->sun.bytes),
        cell_text(run->corrections),
        cell_integer((int64_t)run->seed),
        cell_text(run->kernel),
        cell_real(run->seconds),
        cell_text(*run->applied ? run->applied : NULL),
        cell_text(*run->prior ? run->prior : "none"),
        cell_text(model.axes.bytes),
        cell_text(model.lsr.bytes),
        cell_text(model.potential),
        cell_real(model.orbit_time_myr),
    };
    for (size_t i = 0; i < sizeof row / sizeof *row; i++)
        grid_add(&result->data, row[i]);
    prose_paragraph(&result->display, "%sRun %lld, %s UTC, took %s\n%s\n%s from %g to %g; %s",
                    run->id > 1 ? "\n" : "", (long long)run->id, run->created,
                    number_duration(run->seconds).text, text_string(&settings),
                    number_counted(run->bins.count, "bin").text, run->bins.edge[0],
                    run->bins.edge[run->bins.count], text_string(&methods));
    run_model_free(&model);
    text_free(&methods);
    text_free(&edges);
    text_free(&releases);
    text_free(&settings);
}

static bool list_runs(struct call *call, struct workspace *workspace, struct error *error)
{
    int64_t count;
    bool ok = runs_count(workspace, &count, error);
    grid_columns(&call->result.data, "run,created,sample,release,where,methods,reference,bins,"
                                     "per_bin,frame,sun,corrections,seed,kernel,seconds,applied,"
                                     "prior,axes,lsr,potential,orbit_time");
    for (int64_t id = 1; ok && id <= count; id++) {
        struct run run = {0};
        if ((ok = run_fetch(workspace, id, &run, error)))
            add_run(&run, &call->result);
        run_free(&run);
    }
    if (ok && !count)
        text_append(&call->result.display, "There are no runs yet; compare makes one.\n");
    return ok;
}

static bool run_runs(struct call *call, struct error *error)
{
    struct workspace *workspace = session_workspace(call->session, error);
    if (!workspace)
        return false;
    if (!call->argument_count)
        return list_runs(call, workspace, error);

    int64_t id;
    struct report_choice choice;
    struct run run = {0};
    bool ok = parse_whole_number(call->arguments[0], 1, INT64_MAX, &id, error) &&
              run_fetch(workspace, id, &run, error) &&
              call_report_choice(call, &run, &choice, error);
    if (ok) {
        text_append(&call->result.notes, text_string(&run.notes));
        run_report(call, &run, &choice);
    }
    run_free(&run);
    return ok;
}

static const struct option options[] = {REPORT_OPTIONS, {0}};

const struct command runs_command = {
    .name = "runs",
    .arguments = "[NUMBER]",
    .most = 1,
    .summary = "List past comparisons, or show one again",
    .details = "Each compare without --with or --per-source is stored as a run. A run keeps its "
               "settings and its table, even after its sample is dropped.",
    .examples = "compare --methods linear,second --reference closed\n"
                "runs\n"
                "runs 1 --statistic median\n"
                "plot accuracy --run 1 -o first.pdf\n",
    .options = options,
    .settings = "format",
    .run = run_runs,
};
