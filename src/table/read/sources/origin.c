#include "table/read/sources/origin.h"

#include "base/list.h"

#include <string.h>
#include <strings.h>

#define HIPPARCOS_EPOCH 1991.25
#define SIMBAD_EPOCH 2000.0

/* Julian years from 2015.5 or J2015.5, or NaN. */
static double read_epoch(struct value value, bool decimal_comma)
{
    double epoch;
    if (value.type == VALUE_TEXT && value.length > 1 && (value.text[0] | ' ') == 'j')
        value = value_of_text(value.text + 1, value.length - 1);
    return value_number(value, decimal_comma, &epoch) ? epoch : NAN;
}

static double parse_epoch(const char *text)
{
    double epoch;
    text += (*text | ' ') == 'j';
    return number_parse(text, strlen(text), &epoch) ? epoch : NAN;
}

/* RELEASE_UNKNOWN unless it is the epoch of one of Gaia's releases. */
static enum release gaia_release_at(double epoch)
{
    enum release release = release_from_epoch(epoch);
    return release == RELEASE_OTHER ? RELEASE_UNKNOWN : release;
}

static bool check_frame(const struct coordinates *declared, struct error *error)
{
    static const char *const fk5[] = {"fk5", "eq_FK5", "J2000", "", NULL};
    const char *frame = declared->frame, *equinox = declared->equinox;
    if (strcasecmp(frame, "ICRS") == 0 ||
        (list_find(fk5, frame) >= 0 && (!*equinox || parse_epoch(equinox) == 2000)))
        return true;
    return failure(error,
                   "its positions are declared as %s%s%s%s, but only ICRS and FK5 J2000 are read. "
                   "Convert the positions and proper motions to ICRS, as Astropy or TOPCAT can",
                   frame, *frame && *equinox ? ", " : "", *equinox ? "equinox " : "", equinox);
}

/* The ra column's own, or else the table's. */
static const struct coordinates *coordinates_of(const struct table *table,
                                                const struct binding *bindings)
{
    int column = bindings[is_bound(bindings, ROLE_RA) ? ROLE_RA : ROLE_RA_HOURS].column;
    if (column == COLUMN_NONE)
        return &table->coordinates;
    const struct coordinates *own = &table->columns[column].coordinates;
    return own->frame[0] || own->equinox[0] || own->epoch[0] ? own : &table->coordinates;
}

/* A Gaia table may have HIP numbers too, but it has other signs of Gaia. */
static bool is_hipparcos(const struct table *table, const struct binding *bindings)
{
    bool has_gaia = is_bound(bindings, ROLE_ID) || is_bound(bindings, ROLE_DESIGNATION) ||
                    bindings[ROLE_PARALLAX].is_gaia || table->release != RELEASE_UNKNOWN;
    for (int role = ROLE_G_MAG; role < BASIC_FIELD_COUNT; role++)
        has_gaia |= is_bound(bindings, role);
    return is_bound(bindings, ROLE_HIP) && !has_gaia &&
           bindings[ROLE_PARALLAX].naming != NAMED_AS_ARCHIVE;
}

static bool is_j2000(const struct binding *binding)
{
    return binding->naming == NAMED_J2000 || binding->naming == NAMED_COMPUTED_J2000;
}

/* Whether the names are those of another catalogue than Gaia's. If so, it sets the epoch. */
static bool recognise_catalogue(struct origin *origin, struct table *table,
                                struct binding *bindings)
{
    const char *catalogue;
    double epoch = SIMBAD_EPOCH;
    enum release stated = table->options->release;
    if (stated != RELEASE_UNKNOWN && stated != RELEASE_OTHER)
        return false;
    if (strcasestr(column_name(table, bindings[ROLE_PARALLAX].column), "plx_value")) {
        catalogue = "SIMBAD's";
    } else if (is_hipparcos(table, bindings)) {
        catalogue = "Hipparcos's";
        epoch = is_j2000(&bindings[ROLE_RA]) ? epoch : HIPPARCOS_EPOCH;
        if (!bindings[ROLE_ID].chosen) {
            bindings[ROLE_ID] = bindings[ROLE_HIP];
            table_note(table, "ids are HIP numbers; these are not Gaia ids");
        }
    } else {
        return false;
    }
    origin->epoch = isnan(origin->epoch) ? epoch : origin->epoch;
    table_note(table, "took the file as %s, at epoch %g (if not, give --release)", catalogue,
               origin->epoch);
    return true;
}

static struct clue first_known(struct clue one, struct clue other)
{
    return one.release != RELEASE_UNKNOWN ? one : other;
}

/* The release, if there is a column for the role. */
static struct clue clue_in(const struct table *table, const struct binding *bindings, int role,
                           enum release release)
{
    return is_bound(bindings, role)
               ? (struct clue){release, column_name(table, bindings[role].column)}
               : (struct clue){0};
}

static void note_epoch(const struct origin *origin, struct table *table,
                       const struct binding *bindings)
{
    if (is_bound(bindings, ROLE_EPOCH) || gaia_release_at(origin->epoch) != RELEASE_UNKNOWN)
        return;
    if (!isnan(origin->epoch))
        table_note(table, "took the declared epoch, %g (if wrong, give --assume ref_epoch=YEAR)",
                   origin->epoch);
    else if (is_j2000(&bindings[ROLE_RA]) && is_bound(bindings, ROLE_DEC) &&
             !columns_give(table, bindings, ROLE_EPOCH))
        table_note(table, "assumed %s and %s to be at Gaia's epoch, not 2000",
                   column_name(table, bindings[ROLE_RA].column),
                   column_name(table, bindings[ROLE_DEC].column));
}

/* A name such as RAB1950 declares its frame too. */
static bool check_position_name(const struct table *table, const struct binding *bindings,
                                struct error *error)
{
    const char *name =
        is_bound(bindings, ROLE_RA) ? column_name(table, bindings[ROLE_RA].column) : "";
    if (!strstr(name, "1950") && !strstr(name, "1900"))
        return true;
    return failure(error,
                   "column %s is named for an old equinox, but only ICRS and FK5 J2000 are read. "
                   "Convert the positions and proper motions to ICRS, as Astropy or TOPCAT can",
                   name);
}

bool origin_open(struct origin *origin, struct table *table, struct binding *bindings,
                 struct error *error)
{
    const struct coordinates *declared = coordinates_of(table, bindings);
    struct clue title = {table->release, "the header"};
    struct clue id = clue_in(table, bindings, ROLE_ID, bindings[ROLE_ID].release);
    *origin = (struct origin){
        .named = clue_in(table, bindings, ROLE_PARALLAX, bindings[ROLE_PARALLAX].release),
        .implied = first_known(title, id),
        .epoch = parse_epoch(declared->epoch),
        /* Other surveys have a column called release too. */
        .states_release =
            is_bound(bindings, ROLE_RELEASE) && is_bound(bindings, ROLE_PARALLAX_IS_CORRECTED),
    };
    origin->implied = first_known(
        clue_in(table, bindings, ROLE_DR4_PARAMS, RELEASE_DR4),
        first_known(origin->implied, clue_in(table, bindings, ROLE_DR2_COLOUR, RELEASE_DR2)));
    if (table->options->purpose != READ_SOURCES) {
        /* Only the ids are used, so their name counts most. */
        origin->named = id;
        return true;
    }
    if (!is_bound(bindings, ROLE_EPOCH) && columns_give(table, bindings, ROLE_EPOCH))
        origin->epoch = NAN; /* --assume outweighs the header */
    if (recognise_catalogue(origin, table, bindings))
        origin->named = (struct clue){RELEASE_OTHER, NULL};
    else
        note_epoch(origin, table, bindings);
    return check_frame(declared, error) && check_position_name(table, bindings, error);
}

static enum release release_of_solution(const struct table *table, const struct binding *bindings)
{
    double id;
    return value_number(bound_value(table, bindings, ROLE_SOLUTION_ID), table->decimal_comma, &id)
               ? release_from_solution_id(id)
               : RELEASE_UNKNOWN;
}

/* Sets `release` if the value is one that release_name() gives. */
static bool read_release_name(struct value value, enum release *release)
{
    for (int i = 0; value.type == VALUE_TEXT && i < RELEASE_COUNT; i++)
        if (value.length == strlen(release_name(i)) && value_starts_with(value, release_name(i))) {
            *release = i;
            return true;
        }
    return false;
}

static double epoch_of_row(const struct origin *origin, const struct table *table,
                           const struct binding *bindings)
{
    double epoch = read_epoch(bound_value(table, bindings, ROLE_EPOCH), table->decimal_comma);
    if (isnan(epoch))
        epoch = origin->epoch;
    if (!isnan(epoch) || !is_bound(bindings, ROLE_ANY_EPOCH))
        return epoch;
    epoch = read_epoch(bound_value(table, bindings, ROLE_ANY_EPOCH), table->decimal_comma);
    return gaia_release_at(epoch) != RELEASE_UNKNOWN ? epoch : NAN;
}

/* From the surest clue to the least sure. */
static struct clue clue_of_row(const struct origin *origin, const struct table *table,
                               const struct binding *bindings, const struct source *source,
                               double epoch)
{
    struct clue clue =
        first_known(origin->named, (struct clue){source->release, "the designation"});
    if (clue.release != RELEASE_UNKNOWN)
        return clue;
    if (origin->states_release &&
        read_release_name(bound_value(table, bindings, ROLE_RELEASE), &clue.release))
        return clue_in(table, bindings, ROLE_RELEASE, clue.release);
    clue = first_known(
        clue_in(table, bindings, ROLE_SOLUTION_ID, release_of_solution(table, bindings)),
        (struct clue){gaia_release_at(epoch), "the epoch"});
    if (!isnan(source->parallax_bias_mas))
        clue = first_known(clue, (struct clue){RELEASE_DR4, "tentative_parallax_bias"});
    /* Many files declare J2000 out of habit, so only a column makes it another catalogue. */
    return first_known(first_known(clue, origin->implied),
                       clue_in(table, bindings, ROLE_EPOCH, release_from_epoch(epoch)));
}

void origin_read(struct origin *origin, const struct table *table, const struct binding *bindings,
                 struct source *source)
{
    double epoch = epoch_of_row(origin, table, bindings);
    /* An epoch that is there already is from --assume, which a row's own outweighs. */
    if (!isnan(epoch) && (isnan(source->ref_epoch) || is_bound(bindings, ROLE_EPOCH)))
        source->ref_epoch = epoch;
    struct clue clue = clue_of_row(origin, table, bindings, source, epoch);
    enum release stated = table->options->release;
    source->release = stated != RELEASE_UNKNOWN ? stated : clue.release;
    bool is_expected = stated != RELEASE_UNKNOWN
                           ? clue.release == stated
                           : clue.release == RELEASE_DR3 || clue.release == RELEASE_SIMULATED;
    if (clue.release != RELEASE_UNKNOWN && !is_expected)
        origin->noted = clue;
}

void origin_conclude(const struct origin *origin, struct table *table)
{
    const struct clue *clue = &origin->noted;
    enum release stated = table->options->release;
    if (!clue->where || table->options->purpose == READ_IDS)
        return;
    if (stated != RELEASE_UNKNOWN)
        table_note(table, "release %s, from --release, though %s gives %s", release_name(stated),
                   clue->where, release_name(clue->release));
    else
        table_note(table, "release %s, from %s (if not, give --release)",
                   release_name(clue->release), clue->where);
}
