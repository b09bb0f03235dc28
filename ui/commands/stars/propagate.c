#include "study/batch.h"
#include "study/browse/listing.h"
#include "ui/commands/describe.h"
#include "ui/commands/stars/commands.h"
#include "ui/commands/stars/moments_table.h"
#include "ui/output/prose.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

struct propagating {
    struct call *call;
    struct study study;
    struct batch_plan plan;
    struct census census;
    struct text what_if;
};

static void display_star(const struct propagating *propagating, const struct star_results *results,
                         unsigned flags, struct text *out)
{
    prose_paragraph(out, "%s%lld%s%s%s: parallax fraction %.4g, %s frame", out->bytes ? "\n" : "",
                    (long long)results->star->id, results->name ? ", " : "",
                    results->name ? results->name : "", text_string(&propagating->what_if),
                    star_fraction(results->star), frame_names[propagating->study.frame.kind]);
    if (flags)
        prose_paragraph(out, "Flags: %s", flags_spell(flags).text);
    moments_display(&propagating->plan.methods, results->moments, OUTPUT_X, OUTPUT_VZ, out);
}

static bool take_star(void *context, const struct star_results *results, struct error *error)
{
    struct propagating *propagating = context;
    struct result *result = &propagating->call->result;
    const struct method_list *methods = &propagating->plan.methods;
    unsigned flags = 0;
    for (size_t m = 0; m < methods->count; m++) {
        moments_row(&result->data, results->star->id, methods->items[m],
                    propagating->study.frame.kind, &results->moments[m]);
        flags |= results->moments[m].flags;
    }
    if (result->format == FORMAT_TABLE)
        display_star(propagating, results, flags, &result->display);
    census_add_flags(&propagating->census, flags);
    return call_flush(propagating->call, false, error);
}

static bool add_listed(const struct study *study, const struct listing *listing,
                       struct batch *batch, struct error *error)
{
    struct cursor *by_id = cursor_open_by_id(study->workspace, &study->sample, error);
    bool ok = by_id;
    for (size_t i = 0; ok && i < listing->count; i++) {
        struct source_row row;
        struct star star;
        ok = study_fetch(study, by_id, listing->entries[i].id, &row, error) &&
             (study_prepare(study, &row.source, &star) != DEFECT_NONE ||
              batch_add(batch, &star, row.name, error));
    }
    cursor_close(by_id);
    return ok;
}

static bool propagate_sample(struct propagating *propagating, struct error *error)
{
    struct study *study = &propagating->study;
    struct listing listing = {0};
    struct batch *batch = NULL;
    bool ok = listing_build(study, NULL, BIN_NONE, &(struct listing_order){0}, &listing, error);
    propagating->census = listing.census;
    propagating->plan.star_count = listing.census.defects[DEFECT_NONE];
    ok = ok && (batch = batch_open(study, &propagating->plan, error)) &&
         add_listed(study, &listing, batch, error) && batch_flush(batch, error);
    batch_free(batch);
    listing_free(&listing);
    return ok;
}

/* Finds the star that the arguments from `*at` on name, and moves past them. Unquoted, a
 * designation is three words, and a name is all that are left. */
static bool next_subject(struct propagating *propagating, size_t *at, struct subject *subject,
                         struct error *error)
{
    struct call *call = propagating->call;
    const char *const *word = call->arguments + *at;
    size_t left = call->argument_count - *at;
    if (left >= 3 && strcasecmp(word[0], "Gaia") == 0) {
        char designation[96];
        snprintf(designation, sizeof designation, "%s %s %s", word[0], word[1], word[2]);
        *at += 3;
        return subject_find(&propagating->study, designation, subject, error);
    }
    if (!left) {
        ++*at;
        return subject_find(&propagating->study, NULL, subject, error);
    }
    struct error as_one;
    if (left > 1 && !isdigit((unsigned char)**word) &&
        subject_find(&propagating->study, call_joined(call, *at, false), subject, &as_one)) {
        *at += left;
        return true;
    }
    ++*at;
    return subject_find(&propagating->study, *word, subject, error);
}

static bool propagate_named(struct propagating *propagating, struct error *error)
{
    size_t count = propagating->call->argument_count;
    count += !count; /* for a star typed by hand */
    propagating->plan.star_count = (int64_t)count;
    struct batch *batch = batch_open(&propagating->study, &propagating->plan, error);
    bool ok = batch;
    for (size_t at = 0; ok && at < count;) {
        struct subject subject;
        ok = next_subject(propagating, &at, &subject, error) &&
             batch_add(batch, &subject.star, *subject.name ? subject.name : NULL, error);
        if (ok)
            census_add_source(&propagating->census, &subject.source, DEFECT_NONE);
    }
    ok = ok && batch_flush(batch, error);
    batch_free(batch);
    return ok;
}

static bool run_propagate(struct call *call, struct error *error)
{
    struct propagating propagating = {
        .call = call,
        .plan = {"propagating", call->settings.methods, 0, true, take_star, &propagating},
    };
    moments_columns(&call->result.data);
    append_what_if(call, &propagating.what_if);
    bool named = call->argument_count || propagating.what_if.length;
    bool ok = call_study(call, &propagating.study, error) &&
              (named ? propagate_named : propagate_sample)(&propagating, error);
    if (ok && call->argument_count && propagating.what_if.length &&
        call->result.format != FORMAT_TABLE)
        text_printf(&call->result.notes,
                    "These are not the catalogue's stars, but as they would be%s.\n",
                    propagating.what_if.bytes + 1);
    text_free(&propagating.what_if);
    if (!ok)
        return false;
    census_describe_defects(&propagating.census, &call->result.notes);
    census_describe_flags(&propagating.census, FLAGS_TO_NOTE, &call->result.notes);
    note_if_simulated(call, propagating.census.releases);
    return true;
}

static const struct option options[] = {WITH_OPTION, {0}};

const struct command propagate_command = {
    .name = "propagate",
    .arguments = "[STAR...]",
    .most = ANY_COUNT,
    .summary = "Give each method's Cartesian state and errors",
    .details = "For the stars named, one typed with --with, or else every selected source. "
               "Positions are in pc and "
               "velocities in km/s. csv and json also give the 15 correlations, the distance r "
               "and the transverse speed vt; help flags explains their last column.",
    .examples = "propagate 7 8 --methods second,mc4\n"
                "propagate --sample stars --methods closed --frame galactic --format csv\n",
    .options = options,
    .settings = "sample, where, methods, frame, sun, corrections, seed, threads, kernel, format",
    .argument_kind = VALUE_STAR,
    .run = run_propagate,
};
