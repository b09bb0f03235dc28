#include "study/census.h"

#include "base/number.h"
#include "store/dataset.h"

void census_add_source(struct census *census, const struct source *source, enum defect defect)
{
    census->defects[defect]++;
    census->releases |= 1U << source->release;
}

void census_add_flags(struct census *census, unsigned flags)
{
    for (; flags; flags &= flags - 1)
        census->flags[__builtin_ctz(flags)]++;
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
        text_append(notes, "Neither designation nor ref_epoch tells the release: taken as DR3.\n");
    releases &= ~(1U << RELEASE_UNKNOWN | 1U << RELEASE_DR3 | 1U << RELEASE_SIMULATED);
    if (releases) {
        text_append(notes, "Release ");
        releases_spell(releases, notes);
        text_append(notes, ": propagated uncorrected, since the bias corrections fit DR3.\n");
    }
}
