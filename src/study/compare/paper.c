#include "study/compare/paper.h"

#include "base/clock.h"
#include "study/compare/compare.h"
#include "study/compare/pick.h"

enum { EXCERPT_PER_BIN = 10 };

const struct paper_setting paper_settings[] = {
    {"methods", CLAIM_METHODS, NULL, true}, {"bins", "10:0:0.2", NULL, true},
    {"frame", "equatorial", NULL, true},    {"prior", "none", NULL, true},
    {"reference", "mc7", NULL, false},      {"corrections", "paper", NULL, false},
    {"per-bin", "1000", "30", false},       {0},
};

static const struct {
    int64_t id;
    double fraction;
} corner_stars[PAPER_CORNER_COUNT] = {{2149392370122774528, 0.001}, {2070799897454308224, 0.199}};

struct surveying {
    struct paper_survey *survey;
    double miss[PAPER_CORNER_COUNT]; /* of the paper's fraction; negative for its own star */
};

static bool survey_source(void *context, const struct source_row *row, const struct star *star,
                          struct error *error)
{
    (void)error;
    struct surveying *surveying = context;
    struct paper_survey *survey = surveying->survey;
    survey->counts.with_velocity += !isnan(row->source.value[INPUT_RV]);
    if (!star)
        return true;
    double fraction = star_fraction(star);
    bool in_catalog = star_has_velocity(star) && star_is_within_cut(star, FRACTION_LIMIT);
    survey->counts.in_catalog += in_catalog;
    survey->counts.not_duplicated += in_catalog && !(star->flags & FLAG_DUPLICATED);
    for (int i = 0; i < PAPER_CORNER_COUNT; i++) {
        /* A star outside the catalog will do only if there is no other. */
        double miss = star->id == corner_stars[i].id
                          ? -1
                          : fabs(fraction - corner_stars[i].fraction) + !in_catalog;
        if (!survey->corners[i].found || miss < surveying->miss[i]) {
            survey->corners[i].found = true;
            survey->corners[i].id = star->id;
            surveying->miss[i] = miss;
        }
    }
    return true;
}

bool paper_survey(const struct study *study, struct paper_survey *survey, struct error *error)
{
    struct census census = {0};
    *survey = (struct paper_survey){0};
    return study_scan(study, survey_source, &(struct surveying){.survey = survey}, &census, error);
}

bool paper_excerpt(const struct study *study, const struct bins *bins,
                   const struct catalog_layout *layout,
                   void (*take)(void *context, const struct catalog_row *row), void *context,
                   double *row_seconds, struct error *error)
{
    struct axis_list velocity = {1, {&axis_table[OUTPUT_VX]}};
    struct pick pick = {.axes = &velocity};
    struct cursor *by_id = NULL;
    double seconds = 0, rows = 0;
    bool ok = pick_stars(study, bins, EXCERPT_PER_BIN, &pick, error) &&
              (by_id = cursor_open_by_id(study->workspace, &study->sample, error));
    for (const struct picked_bin *bin = pick.bin; bin < pick.bin + bins->count; bin++) {
        for (size_t i = 0; ok && i < bin->count; i++) {
            struct source_row source;
            struct star star;
            struct catalog_row row;
            ok = study_fetch(study, by_id, bin->stars[i].id, &source, error);
            double start = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
            if (!ok || study_prepare(study, &source.source, &star))
                continue;
            ok = catalog_row_make(layout, &star, NULL, &row, error);
            seconds += clock_seconds(CLOCK_THREAD_CPUTIME_ID) - start;
            rows++;
            if (ok)
                take(context, &row);
        }
    }
    *row_seconds = rows > 0 ? seconds / rows : NAN;
    cursor_close(by_id);
    pick_free(&pick);
    return ok;
}

bool paper_compare_split(const struct study *study, const struct run *run, struct run *split,
                         struct error *error)
{
    struct text repeated_notes = {0};
    struct study quiet = *study;
    quiet.notes = &repeated_notes;
    split->methods = run->methods;
    split->reference = run->reference;
    split->per_bin = run->per_bin;
    bool ok =
        bins_parse(CLAIM_BINS, &split->bins, error) && compare_methods(&quiet, split, NULL, error);
    text_free(&repeated_notes);
    return ok;
}
