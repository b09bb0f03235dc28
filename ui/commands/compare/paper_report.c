#include "ui/commands/compare/paper_report.h"

#include "ui/commands/compare/run_report.h"
#include "ui/output/prose.h"

static const char *const rulings[] = {"holds", "does not hold", "not tested"};

static const char contents[] =
    "\n## Files\n\n"
    "Each figure is a PNG and a PDF, and the CSV of the same name holds its numbers.\n\n"
    "| File | Shows |\n|---|---|\n"
    "| `fig1-accuracy` | Each method's deviation from the reference, bin by bin |\n"
    "| `fig2-timing` | Each method's CPU time |\n"
    "| `fig3-galaxy` | The stars face-on and edge-on |\n"
    "| `fig4-hr` | Their Hertzsprung-Russell diagram |\n"
    "| `fig5a-corner`, `fig5b-corner` | MC4 samples of the stars nearest parallax fractions of "
    "0.001 and 0.199, or of the paper's own two |\n"
    "| `table1-catalog.csv` | Catalog rows of a few stars from each bin |\n";

static void describe_setting(const struct run *run, struct text *out)
{
    run_describe(run, out);
    text_printf(out, "; kernel %s.\n", run->kernel);
    if (releases_include_simulated(run->releases))
        text_append(out, "Simulated stars test the methods, but say nothing about the sky.\n");
    run_caveats(run, out);
}

void paper_report(const struct run *run, const struct claim claims[CLAIM_COUNT],
                  struct result *result, struct text *report)
{
    struct text setting = {0};
    describe_setting(run, &setting);
    prose_paragraph(&result->display, "%s", text_string(&setting));
    text_append(report, "# The paper's claims, measured again\n\n"
                        "The paper is Zhang, Feng, Rui, Xiao & Wang, \"A Cartesian catalog of 30 "
                        "million Gaia sources based on second-order and Monte Carlo error "
                        "propagation\". These results are from gaiaprop " GAIAPROP_VERSION ".\n\n");
    text_append_printable(report, text_string(&setting), true);
    text_append(report, "\nf is the parallax fraction, parallax_error/parallax. A deviation is a "
                        "bin's mean, and a range takes the bins whose centres lie strictly inside "
                        "it. \"About\" means within a factor of two.\n\n"
                        "| The paper's claim | Measured | Verdict |\n|---|---|---|\n");
    text_free(&setting);

    grid_columns(&result->data, "claim,measured,verdict,reason");
    for (const struct claim *claim = claims; claim < claims + CLAIM_COUNT; claim++) {
        const char *ruling = rulings[claim->ruling], *reason = claim->reason ? claim->reason : "";
        grid_text(&result->data, claim->statement);
        grid_text(&result->data, claim->measured);
        grid_text(&result->data, ruling);
        grid_text(&result->data, claim->reason);
        prose_paragraph(&result->display, "%s\n    %s: %s.%s%s", claim->statement, ruling,
                        claim->measured, *reason ? " " : "", reason);
        text_printf(report, "| %s | %s | **%s**%s%s |\n", claim->statement, claim->measured, ruling,
                    *reason ? ". " : "", reason);
    }
    text_append(report, contents);
}
