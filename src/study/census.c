#include "study/census.h"

#include "base/number.h"
#include "store/dataset.h"

#include <stdio.h>

#define CAME_CORRECTED "; already corrected in the input: "

void applied_add(struct applied *applied, const struct star *star)
{
    applied->stars++;
    applied->simulated += (star->flags & FLAG_SIMULATED) != 0;
    for (unsigned bits = star->applied; bits; bits &= bits - 1)
        applied->counts[__builtin_ctz(bits)]++;
    for (unsigned bits = star->came_corrected; bits; bits &= bits - 1)
        applied->came_corrected[__builtin_ctz(bits)]++;
}

void applied_merge(struct applied *applied, const struct applied *more)
{
    applied->stars += more->stars;
    applied->simulated += more->simulated;
    for (int i = 0; i < CORRECTION_COUNT; i++)
        applied->counts[i] += more->counts[i];
    for (int i = 0; i < CORRECTED_COUNT; i++)
        applied->came_corrected[i] += more->came_corrected[i];
}

static struct applied_text finish_text(struct text *text)
{
    struct applied_text result;
    snprintf(result.text, sizeof result.text, "%s", text_string(text));
    text_free(text);
    return result;
}

static void append_share(const char *name, int64_t count, int64_t stars, struct text *out)
{
    if (stars > 1 && count == stars)
        text_printf(out, "%s (all %s stars)", name, number_grouped(stars).text);
    else
        text_printf(out, "%s (%s of %s)", name, number_grouped(count).text,
                    number_counted(stars, "star").text);
}

struct applied_text applied_describe(const struct applied *applied, unsigned asked)
{
    if (applied->stars && applied->simulated == applied->stars)
        return (struct applied_text){"none (simulated stars need none)"};
    struct text text = {0};
    for (int i = 0; i < CORRECTION_COUNT; i++) {
        if (!(asked & (1U << i)))
            continue;
        text_append(&text, text.length ? ", " : "");
        append_share(correction_names[i], applied->counts[i], applied->stars, &text);
    }
    text_append(&text, text.length ? "" : "none");
    const char *lead = CAME_CORRECTED;
    for (int i = 0; i < CORRECTED_COUNT; i++) {
        if (!applied->came_corrected[i])
            continue;
        text_append(&text, lead);
        append_share(corrected_names[i], applied->came_corrected[i], applied->stars, &text);
        lead = ", ";
    }
    return finish_text(&text);
}

void describe_came_corrected(const struct star *star, const char *lead, struct text *out)
{
    for (unsigned bits = star->came_corrected; bits; bits &= bits - 1, lead = ", ")
        text_printf(out, "%s%s", lead, corrected_names[__builtin_ctz(bits)]);
}

struct applied_text applied_describe_star(const struct star *star, unsigned asked)
{
    if (star->flags & FLAG_SIMULATED)
        return (struct applied_text){"none (simulated stars need none)"};
    unsigned missed = asked & ~star->applied;
    if (star->applied & CORRECT_PLANE) /* which takes the zero point's place */
        missed &= ~(unsigned)CORRECT_ZEROPOINT;
    struct text text = {0};
    text_append(&text, corrections_spell(star->applied));
    if (missed)
        text_printf(&text, " (not applied: %s)", corrections_spell(missed));
    describe_came_corrected(star, CAME_CORRECTED, &text);
    return finish_text(&text);
}

void census_add_source(struct census *census, const struct source *source, enum defect defect)
{
    if (!defect) {
        double epoch = source_epoch(source);
        census->epoch = !census->defects[DEFECT_NONE] || epoch == census->epoch ? epoch : NAN;
    }
    census->defects[defect]++;
    census->releases |= 1U << source->release;
}

void census_add_flags(struct census *census, unsigned flags)
{
    for (; flags; flags &= flags - 1)
        census->flags[__builtin_ctz(flags)]++;
}

void census_merge(struct census *census, const struct census *more)
{
    if (more->defects[DEFECT_NONE])
        census->epoch =
            !census->defects[DEFECT_NONE] || more->epoch == census->epoch ? more->epoch : NAN;
    applied_merge(&census->applied, &more->applied);
    for (int i = 0; i < DEFECT_COUNT; i++)
        census->defects[i] += more->defects[i];
    for (int i = 0; i < FLAG_COUNT; i++)
        census->flags[i] += more->flags[i];
    census->releases |= more->releases;
}

int64_t census_total(const struct census *census)
{
    int64_t total = 0;
    for (int i = 0; i < DEFECT_COUNT; i++)
        total += census->defects[i];
    return total;
}

void note_left_out(struct text *notes, int64_t count, const char *reason)
{
    if (count)
        text_printf(notes, "%s left out: %s\n", number_grouped(count).text, reason);
}

void census_describe_defects(const struct census *census, struct text *notes)
{
    for (int i = DEFECT_NONE + 1; i < DEFECT_COUNT; i++)
        note_left_out(notes, census->defects[i], defect_names[i]);
}

void census_describe_flags(const struct census *census, unsigned wanted, struct text *notes)
{
    for (int i = 0; i < FLAG_COUNT; i++)
        if (census->flags[i] && (wanted & (1U << i)))
            text_printf(notes, "%s: %s\n", number_counted(census->flags[i], "star").text,
                        flag_meanings[i].meaning);
}

void census_describe_releases(const struct census *census, struct text *notes)
{
    unsigned releases = census->releases;
    if (releases & (1U << RELEASE_UNKNOWN))
        text_append(notes, "Nothing in the table tells the release, so it is taken as DR3; "
                           "--release states it.\n");
    if (releases & (1U << RELEASE_DR4))
        text_append(notes,
                    "Release DR4: the only correction is its own tentative_parallax_bias.\n");
    releases &=
        ~(1U << RELEASE_UNKNOWN | 1U << RELEASE_DR3 | 1U << RELEASE_DR4 | 1U << RELEASE_SIMULATED);
    if (releases) {
        text_append(notes, "Release ");
        releases_spell(releases, notes);
        text_append(notes, ": propagated uncorrected, since the bias corrections fit DR3.\n");
    }
}
