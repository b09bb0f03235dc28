#include "ui/commands/compare/paper_report.h"

#include "study/compare/paper.h"
#include "ui/commands/compare/run_words.h"
#include "ui/output/prose.h"

static const char *const rulings[RULING_COUNT] = {"holds", "does not hold", "not tested"};

static const char contents[] =
    "\n## Files\n\n"
    "Each figure is a PNG and a PDF, and the CSV of the same name holds its numbers.\n\n"
    "| File | Shows |\n|---|---|\n"
    "| `fig1-accuracy` | Each method's deviation from the reference, bin by bin |\n"
    "| `fig2-timing` | Each method's CPU time |\n"
    "| `fig3-galaxy` | The stars face-on and edge-on |\n"
    "| `fig4-hr` | Their Hertzsprung-Russell diagram |\n"
    "| `fig5a-corner`, `fig5b-corner` | MC4 draws of the paper's own two stars, or else of the "
    "stars nearest parallax fractions of 0.001 and 0.199 |\n"
    "| `table1-catalog.csv` | Catalog rows of a few stars from each bin |\n"
    "| `claims-accuracy.csv` | The deviations that the claims were judged by |\n";

static void describe_findings(const struct run *run, const struct claim claims[CLAIM_COUNT],
                              struct text *out)
{
    int counts[RULING_COUNT] = {0};
    for (int i = 0; i < CLAIM_COUNT; i++)
        counts[claims[i].ruling]++;
    text_printf(out, "The paper's %d claims. Confirmed: %d. Contradicted: %d. Not tested: %d.\n",
                CLAIM_COUNT, counts[CLAIM_HOLDS], counts[CLAIM_FAILS], counts[CLAIM_UNTESTED]);
    run_describe(run, out);
    text_printf(out, "; kernel %s.\n", run->kernel);
    if (releases_include_simulated(run->releases))
        text_append(out, "Simulated stars test the methods, but say nothing about the sky.\n");
    run_caveats(run, out);
}

static void display_claims(const struct claim claims[CLAIM_COUNT], enum ruling ruling,
                           struct text *out)
{
    for (const struct claim *claim = claims; claim < claims + CLAIM_COUNT; claim++)
        if (claim->ruling == ruling)
            prose_paragraph(out, "%s\n    %s%s%s.%s%s", claim->statement, rulings[ruling],
                            *claim->measured ? ": " : "", claim->measured,
                            *claim->reason ? " " : "", claim->reason);
}

void paper_report(const struct run *run, const struct claim claims[CLAIM_COUNT],
                  struct result *result, struct text *report)
{
    struct text findings = {0};
    describe_findings(run, claims, &findings);
    prose_paragraph(&result->display, "%s", text_string(&findings));
    display_claims(claims, CLAIM_FAILS, &result->display);
    display_claims(claims, CLAIM_HOLDS, &result->display);
    display_claims(claims, CLAIM_UNTESTED, &result->display);

    text_append(report, "# The paper's claims, measured again\n\nThe paper is " PAPER_CITATION
                        ". These results are from gaiaprop " GAIAPROP_VERSION ".\n\n");
    text_append_printable(report, text_string(&findings), true);
    text_append(report,
                "\nA deviation is the mean over a bin of parallax_error/parallax. Where one draw "
                "dominates the reference, errors are judged by the median. The paper's bins are "
                "split at 0.11 and 0.15, so that each claim is tested over its whole range. "
                "\"About\" means within a factor of two. Deviations measure agreement with the "
                "reference, not with the truth.\n\n"
                "| The paper's claim | Measured | Verdict |\n|---|---|---|\n");
    text_free(&findings);

    grid_columns(&result->data, "claim,measured,verdict,reason");
    for (const struct claim *claim = claims; claim < claims + CLAIM_COUNT; claim++) {
        grid_text(&result->data, claim->statement);
        grid_text(&result->data, *claim->measured ? claim->measured : NULL);
        grid_text(&result->data, rulings[claim->ruling]);
        grid_text(&result->data, *claim->reason ? claim->reason : NULL);
        text_printf(report, "| %s | %s | **%s**%s%s |\n", claim->statement, claim->measured,
                    rulings[claim->ruling], *claim->reason ? ". " : "", claim->reason);
    }
    text_append(report, contents);
}
