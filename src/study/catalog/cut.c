#include "study/catalog/cut.h"

#include "base/number.h"

enum fate catalog_cut_judge(const struct catalog_cut *cut, const struct star *star)
{
    if (!cut->keep_incomplete && !star_has_velocity(star))
        return FATE_NO_VELOCITY;
    if (!star_is_within_cut(star, cut->max_fraction))
        return FATE_BEYOND_CUT;
    return cut->drop_duplicated && star->flags & FLAG_DUPLICATED ? FATE_DUPLICATED : FATE_WRITTEN;
}

void catalog_cut_describe(const struct catalog_cut *cut, struct text *out)
{
    struct text conditions = {0};
    if (!cut->keep_incomplete)
        text_append(&conditions, "radial velocity");
    if (cut->max_fraction != NO_FRACTION_CUT) {
        text_append_item(&conditions, ", ", "0 < parallax_error/parallax < ");
        text_append(&conditions, number_exact(cut->max_fraction).text);
    }
    if (cut->drop_duplicated)
        text_append_item(&conditions, ", ", "not duplicated");
    text_append(out, conditions.length ? text_string(&conditions) : "none");
    text_free(&conditions);
}

void catalog_account_merge(struct catalog_account *account, const struct catalog_account *more)
{
    for (int fate = 0; fate < FATE_COUNT; fate++)
        account->rows[fate] += more->rows[fate];
    census_merge(&account->census, &more->census);
}

void catalog_account_describe(const struct catalog_account *account, const struct study *study,
                              struct text *out)
{
    static const char *const reasons[FATE_COUNT] = {
        [FATE_UNREADABLE] = "could not be read",
        [FATE_OTHER_SHARD] = "in another shard",
        [FATE_NO_RADIAL_VELOCITY] = "no radial velocity (--keep-incomplete keeps them)",
        [FATE_NO_VELOCITY] = "no proper motion, or no error on it or on the radial velocity",
        [FATE_BEYOND_CUT] = REASON_BEYOND_CUT,
        [FATE_DUPLICATED] = "a duplicated source",
    };
    int64_t read = 0;
    for (int fate = 0; fate < FATE_COUNT; fate++)
        read += account->rows[fate];
    text_printf(out, "%s read, %s written\n", number_counted(read, "row").text,
                number_grouped(account->rows[FATE_WRITTEN]).text);
    for (int fate = 0; fate < FATE_COUNT; fate++)
        if (fate == FATE_UNUSABLE)
            census_describe_defects(&account->census, out);
        else if (reasons[fate])
            note_left_out(out, account->rows[fate], reasons[fate]);
    census_describe_flags(&account->census, FLAGS_TO_NOTE | FLAG_SIMULATED, out);
    census_describe_releases(&account->census, out);
    if (account->rows[FATE_WRITTEN])
        text_printf(out, "Corrections: %s\n",
                    applied_describe(&account->census.applied, study->corrections).text);
    if (prior_is_set(&study->prior))
        text_printf(out, "Prior: %s\n", prior_name(&study->prior));
}
