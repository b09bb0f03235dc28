#include "ui/commands/compare/run_report.h"

#include "ui/commands/describe.h"
#include "ui/output/prose.h"

static void display_run(const struct run *run, const struct report_choice *choice, struct text *out)
{
    struct text settings = {0}, caveats = {0};
    run_describe(run, &settings);
    prose_paragraph(out, "%s", text_string(&settings));
    if (choice->quantity == QUANTITIES_ALL)
        run_display_summary(run, choice->statistic, out);
    run_caveats(run, &caveats);
    if (caveats.length) {
        text_append(out, "\n");
        prose_wrap(out, caveats.bytes, PAGE_WIDTH);
    }
    run_display_quantities(run, choice, out);
    text_free(&settings);
    text_free(&caveats);
}

void run_report(struct call *call, const struct run *run, const struct report_choice *choice)
{
    struct result *result = &call->result;
    run_tabulate(run, choice->quantity, &result->data);
    run_record(call, run);
    display_run(run, choice, &result->display);
    if (result->format != FORMAT_TABLE)
        run_caveats_apart(run, &result->notes, call->table_file ? &result->asides : &result->notes);
    note_if_simulated(call, run->releases);
}
