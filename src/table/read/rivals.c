#include "table/read/rivals.h"

#include "table/read/sources/advice.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_RIVALS = 16, MOST_ROLES_LISTED = 6, LOSERS_WIDTH = 50 };

struct contest {
    const struct table *table;
    struct meaning *meanings; /* of each column */
    /* A column of parallax errors. Other catalogues seldom bring one to a cross-match, so it shows
     * where Gaia's columns are and whose names they have. */
    int anchor;
    const struct family *main; /* that of the astrometry, or NULL if the names do not tell */
    /* A join renamed only the columns that both tables had, so the main family has plain ones too:
     * parallax_gaia is followed by parallax_error. */
    bool main_is_split;
};

struct rivals {
    int columns[MOST_RIVALS];
    int count;
};

static bool is_in_vizier_style(const struct contest *contest)
{
    return contest->anchor != COLUMN_NONE &&
           contest->meanings[contest->anchor].naming == NAMED_BY_ALIAS;
}

/* Whether one of the archive's names in this family gave way to the plain one. */
static bool is_foreign(const struct contest *contest, const struct family *family)
{
    bool plain[ROLE_COUNT] = {0}, suffixed[ROLE_COUNT] = {0};
    for (size_t i = 0; i < contest->table->column_count; i++) {
        const struct meaning *meaning = &contest->meanings[i];
        if (meaning->role == ROLE_NONE || meaning->role > ROLE_ID ||
            meaning->naming != NAMED_AS_ARCHIVE)
            continue;
        plain[meaning->role] |= family_is_plain(&meaning->family);
        suffixed[meaning->role] |= families_are_same(&meaning->family, family);
        if (plain[meaning->role] && suffixed[meaning->role])
            return true;
    }
    return false;
}

static bool is_main(const struct contest *contest, const struct family *family)
{
    return contest->main && families_are_same(family, contest->main);
}

static bool names_early_release(const struct family *family)
{
    return family->release == RELEASE_DR1 || family->release == RELEASE_DR2;
}

/* Of two columns with the same meaning, the one that stands higher wins. */
enum standing { VAGUE, EARLY_RELEASE, SIDE_ISSUE, ORDINARY, GAIA, MAIN };

static enum standing standing_of(const struct contest *contest, const struct meaning *meaning)
{
    const struct family *family = &meaning->family;
    if (meaning->naming == NAMED_VAGUELY)
        return VAGUE;
    if (family->is_chosen ||
        (is_main(contest, family) && !family_is_plain(family) &&
         (family->is_gaia || family->is_numbered)) ||
        (contest->main && family->release && family->release == contest->main->release))
        return MAIN;
    if (names_early_release(family))
        return EARLY_RELEASE;
    /* Beside source_id, dr3_source_id is a cross-identification. */
    if (meaning->naming == NAMED_BY_SURVEY || (meaning->role == ROLE_ID && family->release))
        return SIDE_ISSUE;
    return family->is_gaia ? GAIA : ORDINARY;
}

static bool beats(const struct contest *contest, const struct meaning *one,
                  const struct meaning *other)
{
    if (standing_of(contest, one) != standing_of(contest, other))
        return standing_of(contest, one) > standing_of(contest, other);
    if (one->naming < NAMED_J2000 && other->naming >= NAMED_J2000 &&
        families_are_same(&one->family, &other->family))
        return true;
    bool other_is_plain = family_is_plain(&other->family);
    if (!family_is_plain(&one->family))
        return !other_is_plain && one->naming < NAMED_J2000 && other->naming >= NAMED_J2000;
    if (one->naming >= NAMED_J2000 && other->naming == NAMED_AS_ARCHIVE)
        return !other_is_plain && is_foreign(contest, &other->family);
    if (other->naming >= NAMED_J2000)
        return one->naming < other->naming;
    if (one->naming == NAMED_AS_ARCHIVE && other->naming == NAMED_AS_ARCHIVE) {
        bool usual_case = contest->anchor != COLUMN_NONE &&
                          contest->meanings[contest->anchor].naming == NAMED_AS_ARCHIVE &&
                          contest->meanings[contest->anchor].recased;
        return !other_is_plain || (one->recased == usual_case && other->recased != usual_case &&
                                   !is_in_vizier_style(contest));
    }
    /* Beside VizieR's names, a plain `ra` is likely that of the list that was cross-matched. */
    if (one->naming == NAMED_AS_ARCHIVE)
        return !is_in_vizier_style(contest);
    return one->naming == NAMED_BY_ALIAS && other->naming == NAMED_BY_ALIAS && other_is_plain &&
           !one->recased && other->recased;
}

static bool has_role(const struct contest *contest, const struct family *family, int role)
{
    for (size_t i = 0; i < contest->table->column_count; i++)
        if (contest->meanings[i].role == role && contest->meanings[i].naming != NAMED_VAGUELY &&
            families_are_same(&contest->meanings[i].family, family))
            return true;
    return false;
}

/* Whether a column outside the main family may stand in for one that the family lacks. */
static bool may_stand_in(const struct contest *contest, const struct meaning *meaning)
{
    const struct family *family = &meaning->family;
    int role = meaning->role;
    bool is_solution = role >= ROLE_PARALLAX && role < ROLE_RV; /* which must not be mixed */
    if (role == ROLE_ANY_EPOCH)
        return family_is_plain(family);
    if (family->is_numbered || (role == ROLE_NAME && !family_is_plain(family)))
        return false;
    if (!contest->main || (contest->main_is_split && family_is_plain(family)))
        return true;
    if (names_early_release(family) && family->release != contest->main->release &&
        role != ROLE_ID && role != ROLE_RA && role != ROLE_DEC && role != ROLE_RV &&
        role != ROLE_RV_ERROR)
        return false;
    /* A correlation goes with its values, and so does not follow another survey's. */
    if (role >= ROLE_FIRST_CORRELATION && role < ROLE_RV && contest->main->is_gaia &&
        has_role(contest, family, ROLE_PMRA) && has_role(contest, contest->main, ROLE_PMRA) &&
        has_role(contest, contest->main, ROLE_PARALLAX_ERROR))
        return false;
    /* A family with a parallax of its own is another survey of this star, or another star. */
    return (contest->main->is_gaia && !is_solution) || !has_role(contest, family, ROLE_PARALLAX);
}

static bool can_play(const struct contest *contest, int column, int role)
{
    const struct meaning *meaning = &contest->meanings[column];
    if (meaning->role != role || (role >= BASIC_FIELD_COUNT && role != ROLE_ID &&
                                  contest->table->columns[column].unreadable))
        return false;
    if (!meaning->family.is_chosen && !is_main(contest, &meaning->family) &&
        !may_stand_in(contest, meaning))
        return false;
    /* gmag is other surveys' g band, unless all of VizieR's names were put in lower case. */
    return strncmp(column_name(contest->table, column), "gmag", strlen("gmag")) != 0 ||
           (is_in_vizier_style(contest) && contest->meanings[contest->anchor].recased);
}

static struct rivals all_rivals(const struct contest *contest, int role)
{
    struct rivals rivals = {0};
    for (int i = 0; i < (int)contest->table->column_count && rivals.count < MOST_RIVALS; i++)
        if (can_play(contest, i, role))
            rivals.columns[rivals.count++] = i;
    return rivals;
}

/* Whether two columns are named as those of one table would be. */
static bool are_akin(const struct contest *contest, int column, int other)
{
    return other != COLUMN_NONE &&
           contest->meanings[column].naming == contest->meanings[other].naming &&
           families_are_same(&contest->meanings[column].family, &contest->meanings[other].family);
}

/* Whether a column of this role, other than `value`, is named like `column`. */
static bool has_other_owner(const struct contest *contest, int column, int role, int value)
{
    for (int i = 0; i < (int)contest->table->column_count; i++)
        if (i != value && contest->meanings[i].role == role && are_akin(contest, column, i))
            return true;
    return false;
}

/* An error goes with its value. Keeps the errors that are akin to the value in use or, failing
 * those, the ones that do not belong to another survey's value. */
static struct rivals fitting(const struct contest *contest, const struct binding *bindings,
                             int role, const struct rivals *all)
{
    int measured = value_role(role), value = bindings[measured].column;
    if (value == COLUMN_NONE || contest->meanings[value].role != measured ||
        (bindings[measured].chosen && contest->meanings[value].naming == NAMED_BY_SURVEY))
        return *all;
    struct rivals own = {0}, unclaimed = {0};
    for (int i = 0; i < all->count; i++) {
        int column = all->columns[i];
        const struct meaning *meaning = &contest->meanings[column];
        bool is_free = meaning->naming != NAMED_BY_SURVEY &&
                       !has_other_owner(contest, column, measured, value);
        /* A join leaves ra_error as it is where only ra was in both tables. */
        bool is_anchored = are_akin(contest, column, contest->anchor) &&
                           (measured <= ROLE_DEC ||
                            families_are_same(&meaning->family, &contest->meanings[value].family));
        if (are_akin(contest, column, value))
            own.columns[own.count++] = column;
        else if (is_free || is_anchored ||
                 (column == value + 1 && family_is_plain(&meaning->family)))
            unclaimed.columns[unclaimed.count++] = column;
    }
    /* A value that the user chose keeps a doubtful error, and gets a warning. */
    if (!own.count && !unclaimed.count && bindings[measured].chosen)
        return *all;
    return own.count ? own : unclaimed;
}

/* Those that no other beats; all of them, if each is beaten. */
static struct rivals unbeaten(const struct contest *contest, const struct rivals *all)
{
    struct rivals left = {0};
    for (int i = 0; i < all->count; i++) {
        bool beaten = false;
        for (int k = 0; k < all->count && !beaten; k++)
            beaten = k != i && beats(contest, &contest->meanings[all->columns[k]],
                                     &contest->meanings[all->columns[i]]);
        if (!beaten)
            left.columns[left.count++] = all->columns[i];
    }
    return left.count ? left : *all;
}

/* Lower is likelier: the family and naming of the `known` column count first, then nearness. */
static long unlikeliness(const struct contest *contest, int column, int known)
{
    if (known == COLUMN_NONE)
        return column;
    const struct meaning *meaning = &contest->meanings[column], *guide = &contest->meanings[known];
    bool other_table =
        !family_is_plain(&guide->family) && !families_are_same(&guide->family, &meaning->family);
    long differences = 2 * other_table + (meaning->naming != guide->naming);
    return differences * (long)contest->table->column_count + labs((long)column - known);
}

/* The rival most likely to come from the same table as the `known` column. */
static int likeliest(const struct contest *contest, const struct rivals *rivals, int known)
{
    int best = rivals->columns[0];
    for (int i = 1; i < rivals->count; i++)
        if (unlikeliness(contest, rivals->columns[i], known) < unlikeliness(contest, best, known))
            best = rivals->columns[i];
    return best;
}

struct doubts {
    struct text choices, options;
    int count;
};

static void add_doubt(struct doubts *doubts, const struct contest *contest, int role,
                      const struct rivals *rivals)
{
    text_printf(&doubts->options, " --column %s=", role_name(role));
    column_spell(contest->table, likeliest(contest, rivals, contest->anchor), &doubts->options);

    if (++doubts->count > MOST_ROLES_LISTED) {
        text_append(&doubts->choices, doubts->count == MOST_ROLES_LISTED + 1 ? "\n  ..." : "");
        return;
    }
    text_printf(&doubts->choices, "\n  %s: ", role_name(role));
    for (int i = 0; i < rivals->count; i++) {
        text_append(&doubts->choices, i == 0 ? "" : i + 1 < rivals->count ? ", " : " or ");
        column_spell(contest->table, rivals->columns[i], &doubts->choices);
    }
}

struct losers {
    struct text names;
    int unlisted;
};

/* The first few, so that the note takes one line. */
static void list_losers(struct losers *losers, const struct contest *contest,
                        const struct rivals *all, int winner)
{
    for (int i = 0; i < all->count; i++) {
        const char *name = column_name(contest->table, all->columns[i]);
        if (all->columns[i] == winner || contest->meanings[all->columns[i]].naming == NAMED_VAGUELY)
            continue;
        if (losers->unlisted ||
            (losers->names.length && losers->names.length + strlen(name) > LOSERS_WIDTH))
            losers->unlisted++;
        else
            text_append_item(&losers->names, ", ", name);
    }
}

/* The family of the parallax. One that the user chose counts only if its name says that it is
 * Gaia's, since --column may mix columns on purpose. */
static const struct family *find_main(const struct contest *contest, const struct binding *bindings)
{
    int chosen = bindings[ROLE_PARALLAX].column;
    if (chosen != COLUMN_NONE && contest->meanings[chosen].role == ROLE_PARALLAX)
        return contest->meanings[chosen].family.is_gaia ? &contest->meanings[chosen].family : NULL;
    struct rivals all = all_rivals(contest, ROLE_PARALLAX), best = unbeaten(contest, &all);
    for (int i = 1; i < best.count; i++)
        if (!families_are_same(&contest->meanings[best.columns[0]].family,
                               &contest->meanings[best.columns[i]].family))
            return NULL;
    return best.count ? &contest->meanings[best.columns[0]].family : NULL;
}

static bool is_split(const struct contest *contest)
{
    for (size_t i = 1; contest->main && i < contest->table->column_count; i++) {
        const struct meaning *value = &contest->meanings[i - 1], *next = &contest->meanings[i];
        if (value->role == ROLE_PARALLAX && is_main(contest, &value->family) &&
            next->role == ROLE_PARALLAX_ERROR && family_is_plain(&next->family))
            return !has_role(contest, contest->main, ROLE_PARALLAX_ERROR);
    }
    return false;
}

static int find_anchor(const struct contest *contest, const struct binding *bindings)
{
    if (bindings[ROLE_PARALLAX_ERROR].chosen)
        return bindings[ROLE_PARALLAX_ERROR].column;
    struct rivals all = all_rivals(contest, ROLE_PARALLAX_ERROR), best = unbeaten(contest, &all);
    return best.count ? best.columns[best.count - 1] : COLUMN_NONE;
}

/* A role that is another form of a field is wanted only where that field has no column. */
static bool is_wanted(const struct table *table, const struct binding *bindings, int role)
{
    bool tells_release = (role >= ROLE_SOLUTION_ID && role != ROLE_HIP) || role == ROLE_EPOCH ||
                         role == ROLE_PARALLAX_BIAS;
    if (table->options->purpose != READ_SOURCES)
        return role == ROLE_ID || role == ROLE_DESIGNATION || tells_release ||
               (table->options->purpose == READ_VELOCITIES &&
                (role == ROLE_RV || role == ROLE_RV_ERROR));
    if (role < ROLE_PARALLAX_OVER_ERROR || role >= ROLE_SOLUTION_ID)
        return true;
    int field = role == ROLE_PARALLAX_OVER_ERROR ? ROLE_PARALLAX_ERROR
                : role <= ROLE_POSITION_ANGLE    ? ROLE_RA_ERROR
                : role <= ROLE_PM_ANGLE          ? ROLE_PMRA_ERROR
                : role <= ROLE_RA_SECONDS        ? ROLE_RA
                                                 : ROLE_DEC;
    return !is_bound(bindings, field);
}

/* The columns that remain for a role, from `all`. More than one is a doubt. */
static struct rivals finalists(const struct contest *contest, const struct binding *bindings,
                               int role, const struct rivals *all)
{
    /* 2MASS and WISE have a designation too. Only Gaia's will be believed, so a guess is safe. */
    if (role == ROLE_DESIGNATION && all->count > 1) {
        int id = bindings[ROLE_ID].column;
        return (struct rivals){{likeliest(contest, all, id == COLUMN_NONE ? contest->anchor : id)},
                               1};
    }
    struct rivals fit =
        value_role(role) != ROLE_NONE ? fitting(contest, bindings, role, all) : *all;
    struct rivals best = unbeaten(contest, &fit);
    if (best.count < 2)
        return best;
    if (role == ROLE_NAME)
        return (struct rivals){{best.columns[0]}, 1};
    if (role >= BASIC_FIELD_COUNT && role != ROLE_ID && role != ROLE_EPOCH)
        return (struct rivals){{likeliest(contest, &best, contest->anchor)}, 1};
    bool is_required =
        role == ROLE_RA || role == ROLE_DEC || role == ROLE_PARALLAX || role == ROLE_PARALLAX_ERROR;
    if (contest->meanings[best.columns[0]].naming == NAMED_VAGUELY && !is_required)
        best.count = 0;
    return best;
}

static bool refuse(const struct table *table, const struct doubts *doubts, struct error *error)
{
    struct text patterns = {0};
    if (advice_patterns(table, COLUMN_NONE, &patterns) > 1 && !table->options->pattern)
        error_set(error, ERROR_FAILED,
                  "there is more than one set of columns, for several stars or surveys. Choose "
                  "one with %s",
                  text_string(&patterns));
    else
        error_set(error, ERROR_FAILED,
                  "more than one column could be meant:%s\nSay which is Gaia's. Those beside the "
                  "parallax are chosen by:\n %s",
                  text_string(&doubts->choices), text_string(&doubts->options));
    text_free(&patterns);
    return false;
}

bool rivals_settle(struct table *table, struct binding bindings[ROLE_COUNT], struct error *error)
{
    struct contest contest = {table, calloc(table->column_count + 1, sizeof(struct meaning)),
                              COLUMN_NONE, NULL, false};
    if (!contest.meanings)
        return memory_failure(error);
    for (int i = 0; i < (int)table->column_count; i++)
        contest.meanings[i] = column_meaning(table, i);
    contest.main = find_main(&contest, bindings);
    contest.main_is_split = is_split(&contest);
    contest.anchor = find_anchor(&contest, bindings);

    struct doubts doubts = {0};
    struct losers losers = {0};
    for (int role = 0; role < ROLE_COUNT; role++) {
        if (bindings[role].chosen || !is_wanted(table, bindings, role))
            continue;
        struct rivals all = all_rivals(&contest, role);
        struct rivals best = finalists(&contest, bindings, role, &all);
        if (best.count > 1) {
            add_doubt(&doubts, &contest, role, &best);
            continue;
        }
        bindings[role].column = best.count ? best.columns[0] : COLUMN_NONE;
        if (role <= ROLE_NAME)
            list_losers(&losers, &contest, &all, bindings[role].column);
    }
    if (losers.unlisted)
        text_printf(&losers.names, " and %d more", losers.unlisted);
    if (losers.names.length && table->options->purpose != READ_IDS)
        table_note(table, "passed over: %s", text_string(&losers.names));
    bool settled = doubts.count == 0 || refuse(table, &doubts, error);
    text_free(&doubts.choices);
    text_free(&doubts.options);
    text_free(&losers.names);
    free(contest.meanings);
    return settled;
}
