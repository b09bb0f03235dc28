#include "ui/commands/stars/assumptions.h"

#include "ui/commands/describe.h"
#include "ui/commands/recipe.h"
#include "ui/output/prose.h"

void assumptions_describe(const struct study *study, const struct census *census,
                          const struct axis_list *axes, bool with_corrections, struct text *out)
{
    struct text items = {0};
    if (census->epoch > 0)
        text_printf(&items, census->epoch == floor(census->epoch) ? "Epoch J%.1f" : "Epoch J%.9g",
                    census->epoch);
    else
        text_append(&items, "Each star at its catalogue's epoch");
    if (with_corrections)
        text_printf(&items, "; corrections %s",
                    applied_describe(&census->applied, study->corrections).text);
    if (!prior_is_set(&study->prior))
        text_append(&items, "; no prior");
    model_describe(study, axes, &items);
    text_append_printable(out, text_string(&items), false);
    text_append(out, ".");
    text_free(&items);
}

void assumptions_attach(struct call *call, const struct study *study, const struct census *census,
                        const struct axis_list *axes)
{
    struct text *notes = &call->result.notes, changes = {0};
    call_record_stars(call, study, census);
    call_record_axes(call, axes);
    call_record(call, "prior", "%s", prior_name(&study->prior));
    if (call->result.format == FORMAT_TABLE)
        return;
    append_what_if(call, &changes);
    if (changes.length && (call->argument_count || !study_types_a_star(study)))
        text_printf(notes, "These are not the catalogue's stars, but as they would be%s.\n",
                    changes.bytes + 1);
    text_free(&changes);
    if (call->table_file && census->applied.stars && !(census->epoch > 0))
        text_append(notes, "Each star is at its catalogue's epoch; these differ or are unknown.\n");
    if (!call->table_file && census->applied.stars) {
        assumptions_describe(study, census, axes, true, notes);
        text_append(notes, "\n");
    }
    note_if_simulated(call, census->releases);
}

bool assumptions_finish_walk(struct call *call, const struct study *study, const struct walk *walk,
                             const struct axis_list *axes, struct error *error)
{
    const struct census *census = &walk->census;
    struct result *result = &call->result;
    int64_t poor = census->flags[__builtin_ctz(FLAG_LARGE_FRACTION)];
    if (walk->wants_unusable || walk_is_of_sample(study, walk))
        poor += census->defects[DEFECT_PARALLAX_NOT_POSITIVE];
    if (!census_total(census) && !walk->failures)
        text_append(&result->notes, "No source is selected.\n");
    if (poor && !prior_is_set(&study->prior))
        text_printf(&result->asides,
                    "Add --prior galaxy to get means and errors for the %s with a poor or negative "
                    "parallax.\n",
                    poor > 1 ? number_counted(poor, "star").text : "star");
    if (result->format == FORMAT_TABLE && census->applied.stars) {
        struct text sentence = {0};
        assumptions_describe(study, census, axes, true, &sentence);
        prose_paragraph(&result->display, "\n%s", text_string(&sentence));
        text_free(&sentence);
    }
    assumptions_attach(call, study, census, axes);
    result->is_partial = census->applied.stars || (walk->wants_unusable && census_total(census));
    return walk_check(walk, error);
}
