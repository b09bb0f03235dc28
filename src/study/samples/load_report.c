#include "study/samples/load_report.h"

#include "base/array.h"
#include "base/number.h"

#include <string.h>

_Static_assert(FIELD_COUNT <= 64, "a set of fields is 64 bits");

/* The corrections that a missing column can stop. */
static const struct {
    enum flag missed;
    const char *name;
} stoppable[] = {
    {FLAG_NO_ZEROPOINT, "zeropoint"}, {FLAG_NO_PLANE, "plane"},
    {FLAG_NO_SPIN, "spin"},           {FLAG_NO_INFLATION, "inflation"},
    {FLAG_NO_RV_BIAS, "rv-bias"},     {FLAG_NO_RV_ERRORS, "rv-errors"},
};

static int64_t flag_count(const struct census *census, enum flag flag)
{
    return census->flags[__builtin_ctz(flag)];
}

static uint64_t if_missing(const struct source *source, const double *member)
{
    return isnan(*member) ? UINT64_C(1) << (field_of(source, member) - source_fields) : 0;
}

static uint64_t fields_lacked(const struct source *source, enum flag missed)
{
    if (missed == FLAG_NO_RV_BIAS || missed == FLAG_NO_RV_ERRORS)
        return source->rv_is_external > 0
                   ? 0
                   : if_missing(source, &source->grvs_mag) |
                         (missed == FLAG_NO_RV_BIAS ? if_missing(source, &source->rv_template_teff)
                                                    : 0);
    uint64_t lacked = if_missing(source, &source->g_mag);
    if (missed == FLAG_NO_SPIN || missed == FLAG_NO_INFLATION)
        return lacked;
    /* Five-parameter solutions (31) have one kind of colour, six-parameter ones (95) the other. */
    lacked |= if_missing(source, &source->params_solved);
    if (source->params_solved != 95 && isnan(source->pseudocolour))
        lacked |= if_missing(source, &source->nu_eff);
    if (source->params_solved != 31 && isnan(source->nu_eff))
        lacked |= if_missing(source, &source->pseudocolour);
    return lacked;
}

enum defect load_census_add(struct load_census *stars, const struct source *source)
{
    struct star star;
    enum defect defect = star_prepare(source, stars->corrections, &star);
    census_add_source(&stars->census, source, defect);
    if (defect)
        return defect;
    census_add_flags(&stars->census, star.flags);
    applied_add(&stars->census.applied, &star);
    stars->with_velocity += star_has_velocity(&star);
    for (int i = 0; i < FIELD_COUNT; i++)
        stars->fields_seen |= (uint64_t)!isnan(source_get(source, &source_fields[i])) << i;
    for (size_t i = 0; i < COUNT_OF(stoppable); i++)
        if (star.flags & stoppable[i].missed)
            stars->fields_lacked[__builtin_ctz(stoppable[i].missed)] |=
                fields_lacked(source, stoppable[i].missed);
    return DEFECT_NONE;
}

/* Appends, indented, the lines that `said` does not have yet. */
static void append_new_lines(struct text *out, const char *lines, const struct text *said)
{
    struct text line = {0};
    for (const char *at = lines; *at;) {
        int length = (int)strcspn(at, "\n");
        text_truncate(&line, 0);
        text_printf(&line, "  %.*s\n", length, at);
        if (!said || !strstr(text_string(said), text_string(&line)))
            text_append(out, text_string(&line));
        at += length + (at[length] == '\n');
    }
    text_free(&line);
}

static void describe_rejected(const struct read_report *read, const char *label, struct text *out)
{
    int64_t count = tally_total(&read->rejected);
    if (!count)
        return;
    text_printf(out, "%s%s%s could not be read:\n", label ? label : "", label ? ": " : "",
                number_counted(count, "row").text);
    tally_describe(&read->rejected, read->place_word, out);
}

void read_report_describe(const struct read_report *read, const char *label, struct text *notes)
{
    if (label) {
        text_printf(notes, "%s: %s, %s\n", label, read->format,
                    number_counted(read->rows, "row").text);
        text_append(notes, text_string(&read->notes));
        text_append(notes, text_string(&read->advice));
    }
    describe_rejected(read, NULL, notes);
}

void load_report_add_table(struct load_report *report, const struct read_report *read,
                           const char *label)
{
    enum { MOST_REJECTING_LISTED = 2 };
    report->tables++;
    report->place_word = read->place_word;
    if (read->rejected.count && ++report->tables_rejecting > MOST_REJECTING_LISTED)
        report->rejected_unlisted += tally_total(&read->rejected);
    else
        describe_rejected(read, label, &report->rejected);
    if (!label)
        return;
    struct text news = {0};
    append_new_lines(&news, text_string(&read->notes), &report->reading);
    if (news.length || report->tables == 1)
        text_printf(&report->reading, "  %s: %s, %s\n%s", label, read->format,
                    number_counted(read->rows, "row").text, text_string(&news));
    else
        report->tables_unlisted++;
    text_free(&news);
    append_new_lines(&report->advice, text_string(&read->advice), &report->advice);
}

static void describe_stars(const struct load_report *report, struct text *out)
{
    const struct census *census = &report->stars.census;
    int64_t usable = census->defects[DEFECT_NONE], unusable = census_total(census) - usable;
    text_printf(out, "Stars with a 3D position: %s. With a 3D velocity too: %s.\n",
                number_grouped(usable).text, number_grouped(report->stars.with_velocity).text);
    struct text lacks = {0};
    int64_t count;
    if ((count = flag_count(census, FLAG_NO_RADIAL_VELOCITY)))
        text_printf(&lacks, "%s with no radial velocity", number_grouped(count).text);
    if ((count = flag_count(census, FLAG_NO_PROPER_MOTION)))
        text_printf(&lacks, "%s%s with no proper motion", lacks.length ? ", " : "",
                    number_grouped(count).text);
    if (lacks.length)
        text_printf(out, "  %s (or no error for it)\n", text_string(&lacks));
    text_free(&lacks);
    census_describe_flags(census, FLAG_UNRELIABLE, out);

    if (unusable)
        text_printf(out, "%s stored, but left out of calculations:\n",
                    number_counted(unusable, "row").text);
    if (report->tables == 1 && tally_total(&report->unusable) == unusable)
        tally_describe(&report->unusable, report->place_word, out);
    else
        for (int i = DEFECT_NONE + 1; i < DEFECT_COUNT; i++)
            if (census->defects[i])
                text_printf(out, "  %s %s\n", number_grouped(census->defects[i]).text,
                            defect_names[i]);
    text_append(out, text_string(&report->rejected));
    if (report->rejected_unlisted)
        text_printf(out, "%s of later files could not be read either.\n",
                    number_counted(report->rejected_unlisted, "row").text);
    if (report->repeated)
        text_printf(out, "%s repeated a source_id: the first of each is stored.\n",
                    number_counted(report->repeated, "row").text);
}

static bool has_field(const struct load_census *stars, const char *name)
{
    return stars->fields_seen >> (field_find(name) - source_fields) & 1;
}

static void warn_of_missing_columns(const struct load_census *stars, struct text *out)
{
    for (size_t i = 0; i < COUNT_OF(stoppable); i++) {
        enum flag missed = stoppable[i].missed;
        uint64_t absent = stars->fields_lacked[__builtin_ctz(missed)] & ~stars->fields_seen;
        if (!absent && missed == FLAG_NO_ZEROPOINT && flag_count(&stars->census, missed))
            text_printf(out, "  No zeropoint for %s: G or colour is missing or out of its range.\n",
                        number_counted(flag_count(&stars->census, missed), "star").text);
        if (!absent)
            continue;
        text_printf(out, "  Warning: %s cannot apply without", stoppable[i].name);
        for (const char *separator = " "; absent; absent &= absent - 1, separator = ", ")
            text_printf(out, "%s%s", separator, source_fields[__builtin_ctzll(absent)].name);
        text_append(out, missed == FLAG_NO_ZEROPOINT
                             ? ". It moves distances far more than the choice of method does.\n"
                             : ".\n");
    }
}

static void describe_corrections(const struct load_census *stars, struct text *out)
{
    const struct census *census = &stars->census;
    if (!census->defects[DEFECT_NONE])
        return;
    text_printf(out, "Corrections: %s.\n",
                applied_describe(&census->applied, stars->corrections).text);
    if (!stars->corrections)
        return;
    warn_of_missing_columns(stars, out);
    static const enum release uncorrected[] = {RELEASE_DR1, RELEASE_DR2, RELEASE_OTHER};
    for (size_t i = 0; i < COUNT_OF(uncorrected); i++)
        if (census->releases & (1U << uncorrected[i]))
            text_printf(out, "  %s: uncorrected, since the corrections fit only Gaia DR3.\n",
                        uncorrected[i] == RELEASE_OTHER ? "Another catalogue"
                                                        : release_name(uncorrected[i]));
    if (census->releases & (1U << RELEASE_DR4))
        text_append(out, has_field(stars, "tentative_parallax_bias")
                             ? "  DR4: its only correction is the zero point, "
                               "tentative_parallax_bias.\n"
                             : "  Warning: DR4's zero point cannot apply without "
                               "tentative_parallax_bias.\n");
}

static void describe_assumptions(const struct load_report *report, struct text *out)
{
    const struct census *census = &report->stars.census;
    struct text assumed = {0};
    if (census->releases & (1U << RELEASE_UNKNOWN))
        text_append(&assumed, "nothing tells the release: taken as DR3 (if not, give --release)\n");
    census_describe_flags(census, FLAG_NO_CORRELATIONS | FLAG_NO_POSITION_ERRORS, &assumed);
    if (report->reading.length || assumed.length)
        text_printf(out, "Read and assumed:\n%s", text_string(&report->reading));
    if (report->tables_unlisted)
        text_printf(out, "  %s read in the same way\n",
                    number_counted(report->tables_unlisted, "more file").text);
    append_new_lines(out, text_string(&assumed), NULL);
    text_free(&assumed);
}

void load_report_describe(const struct load_report *report, struct text *out)
{
    describe_stars(report, out);
    describe_corrections(&report->stars, out);
    describe_assumptions(report, out);
    bool needs_prior = report->stars.census.defects[DEFECT_PARALLAX_NOT_POSITIVE];
    if (report->advice.length || needs_prior)
        text_printf(out, "What to do:\n%s", text_string(&report->advice));
    if (needs_prior)
        text_append(out,
                    "  To use zero and negative parallaxes too, compute with --prior galaxy.\n");
}

void load_report_free(struct load_report *report)
{
    text_free(&report->rejected);
    text_free(&report->reading);
    text_free(&report->advice);
}
