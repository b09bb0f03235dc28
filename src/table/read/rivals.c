#include "table/read/rivals.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_RIVALS = 16, MOST_ROLES_LISTED = 6 };

struct contest {
    const struct table *table;
    struct meaning *meanings; /* of each column */
    /* A column of parallax errors. Other catalogues seldom bring one to a cross-match, so it shows
     * where Gaia's columns are and whose names they have. */
    int anchor;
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

/* Whether one of the archive's names with this suffix gave way to the plain one. */
static bool is_foreign_suffix(const struct contest *contest, const char *suffix)
{
    bool plain[ROLE_COUNT] = {0}, suffixed[ROLE_COUNT] = {0};
    for (size_t i = 0; i < contest->table->column_count; i++) {
        const struct meaning *meaning = &contest->meanings[i];
        if (meaning->role == ROLE_NONE || meaning->role > ROLE_ID ||
            meaning->naming != NAMED_AS_ARCHIVE)
            continue;
        plain[meaning->role] |= !meaning->suffix[0];
        suffixed[meaning->role] |= strcmp(meaning->suffix, suffix) == 0;
        if (plain[meaning->role] && suffixed[meaning->role])
            return true;
    }
    return false;
}

static bool beats(const struct contest *contest, const struct meaning *one,
                  const struct meaning *other)
{
    if (one->suffix[0])
        return other->suffix[0] && one->naming < NAMED_J2000 && other->naming >= NAMED_J2000;
    if (one->naming >= NAMED_J2000 && other->naming == NAMED_AS_ARCHIVE)
        return other->suffix[0] && is_foreign_suffix(contest, other->suffix);
    if (other->naming >= NAMED_J2000)
        return one->naming < other->naming;
    /* Beside VizieR's names, a plain `ra` is likely that of the list that was cross-matched. */
    if (one->naming == NAMED_AS_ARCHIVE)
        return other->naming == NAMED_AS_ARCHIVE ? other->suffix[0] : !is_in_vizier_style(contest);
    return one->naming == NAMED_BY_ALIAS && other->naming == NAMED_BY_ALIAS && !other->suffix[0] &&
           !one->recased && other->recased;
}

static bool can_play(const struct contest *contest, int column, int role)
{
    const struct meaning *meaning = &contest->meanings[column];
    if (meaning->role != role)
        return false;
    if (role == ROLE_NAME && meaning->suffix[0])
        return false;
    if (role > ROLE_ID && contest->table->columns[column].unreadable)
        return false;
    /* gmag is other surveys' g band, unless all of VizieR's names were put in lower case. */
    return strncmp(column_name(contest->table, column), "gmag", strlen("gmag")) != 0 ||
           (contest->anchor != COLUMN_NONE && contest->meanings[contest->anchor].recased);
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
           strcmp(contest->meanings[column].suffix, contest->meanings[other].suffix) == 0;
}

/* The role whose error this one is, or ROLE_NONE. It comes earlier, and so is settled first. */
static int measured_role(int role)
{
    const struct source layout = {0};
    for (int i = 0; i < INPUT_COUNT; i++)
        if (field_of(&layout, &layout.error[i]) - source_fields == role)
            return (int)(field_of(&layout, &layout.value[i]) - source_fields);
    return ROLE_NONE;
}

/* An error goes with its value. Keeps the errors that are akin to the value in use or, failing
 * those, the ones that do not belong to another survey's value. */
static struct rivals fitting(const struct contest *contest, const struct binding *bindings,
                             int role, const struct rivals *all)
{
    int measured = measured_role(role);
    int value = measured == ROLE_NONE ? COLUMN_NONE : bindings[measured].column;
    if (value == COLUMN_NONE || contest->meanings[value].role != measured)
        return *all;
    struct rivals values = all_rivals(contest, measured), own = {0}, unclaimed = {0};
    for (int i = 0; i < all->count; i++) {
        int column = all->columns[i];
        bool claimed = false;
        for (int k = 0; k < values.count; k++)
            claimed |= are_akin(contest, column, values.columns[k]);
        if (are_akin(contest, column, value))
            own.columns[own.count++] = column;
        else if (!claimed || are_akin(contest, column, contest->anchor))
            unclaimed.columns[unclaimed.count++] = column;
    }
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

/* As the user would type it: by its number if its name is repeated or would need quotes. */
static void append_reference(struct text *out, const struct table *table, int column)
{
    const char *name = column_name(table, column);
    bool usable = !strpbrk(name, " ()[]");
    for (int i = 0; i < (int)table->column_count; i++)
        usable &= i == column || strcmp(column_name(table, i), name) != 0;
    if (usable)
        text_append(out, name);
    else
        text_printf(out, "@%d", column + 1);
}

/* Lower is likelier: the suffix and naming of the `known` column count first, then nearness. */
static long unlikeliness(const struct contest *contest, int column, int known)
{
    if (known == COLUMN_NONE)
        return column;
    const struct meaning *meaning = &contest->meanings[column], *guide = &contest->meanings[known];
    bool other_table = guide->suffix[0] && strcmp(guide->suffix, meaning->suffix) != 0;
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
    append_reference(&doubts->options, contest->table, likeliest(contest, rivals, contest->anchor));

    if (++doubts->count > MOST_ROLES_LISTED) {
        text_append(&doubts->choices, doubts->count == MOST_ROLES_LISTED + 1 ? "\n  ..." : "");
        return;
    }
    text_printf(&doubts->choices, "\n  %s: ", role_name(role));
    for (int i = 0; i < rivals->count; i++) {
        text_append(&doubts->choices, i == 0 ? "" : i + 1 < rivals->count ? ", " : " or ");
        append_reference(&doubts->choices, contest->table, rivals->columns[i]);
    }
}

static void list_losers(struct text *losers, const struct table *table, const struct rivals *all,
                        int winner)
{
    for (int i = 0; i < all->count; i++)
        if (all->columns[i] != winner)
            text_append_item(losers, "\n", column_name(table, all->columns[i]));
}

static int find_anchor(const struct contest *contest, const struct binding *bindings)
{
    int role = name_meaning("parallax_error").role;
    if (bindings[role].chosen)
        return bindings[role].column;
    struct rivals all = all_rivals(contest, role), best = unbeaten(contest, &all);
    return best.count ? best.columns[best.count - 1] : COLUMN_NONE;
}

bool rivals_settle(struct table *table, struct binding bindings[ROLE_COUNT], struct error *error)
{
    struct contest contest = {table, calloc(table->column_count + 1, sizeof(struct meaning)),
                              COLUMN_NONE};
    if (!contest.meanings)
        return memory_failure(error);
    for (size_t i = 0; i < table->column_count; i++)
        contest.meanings[i] = name_meaning(column_name(table, (int)i));
    contest.anchor = find_anchor(&contest, bindings);

    struct doubts doubts = {0};
    struct text losers = {0};
    for (int role = 0; role < ROLE_COUNT; role++) {
        if (bindings[role].chosen)
            continue;
        struct rivals all = all_rivals(&contest, role);
        struct rivals fit = fitting(&contest, bindings, role, &all),
                      best = unbeaten(&contest, &fit);
        if (role == ROLE_DESIGNATION && all.count > 1) {
            /* 2MASS and WISE have one too. Only Gaia's will be believed, so a guess is safe. */
            int id = bindings[ROLE_ID].column;
            best = (struct rivals){
                {likeliest(&contest, &all, id == COLUMN_NONE ? contest.anchor : id)}, 1};
        }
        if (best.count > 1 && role != ROLE_NAME) {
            add_doubt(&doubts, &contest, role, &best);
        } else {
            bindings[role].column = best.count ? best.columns[0] : COLUMN_NONE;
            list_losers(&losers, table, &all, bindings[role].column);
        }
    }
    table_note_list(table, "passed over", &losers);
    if (doubts.count)
        error_set(error, ERROR_FAILED,
                  "more than one column could be meant:%s\nSay which is Gaia's. Those beside the "
                  "parallax are chosen by:\n %s",
                  text_string(&doubts.choices), text_string(&doubts.options));
    text_free(&doubts.choices);
    text_free(&doubts.options);
    text_free(&losers);
    free(contest.meanings);
    return doubts.count == 0;
}
