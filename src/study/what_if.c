#include "study/what_if.h"

#include "astro/star.h"
#include "base/list.h"
#include "base/number.h"
#include "table/read/names.h"
#include "table/read/sources/sexagesimal.h"

#include <string.h>
#include <strings.h>

/* NULL unless the name is a field's, with no prefix, suffix or unit that would be ignored. */
static const struct field *field_named(const char *name)
{
    struct meaning meaning = name_meaning(name);
    bool is_field = meaning.role != ROLE_NONE && meaning.role < FIELD_COUNT &&
                    family_is_plain(&meaning.family) && !meaning.unit[0];
    return is_field ? &source_fields[meaning.role] : NULL;
}

/* A sexagesimal right ascension is in hours, unless it is marked as degrees. */
static bool parse_position(const struct field *field, const char *text, double *degrees)
{
    bool is_ra = field == &source_fields[ROLE_RA];
    enum sexagesimal_unit unit;
    if ((!is_ra && field != &source_fields[ROLE_DEC]) || !sexagesimal_parse(text, degrees, &unit))
        return false;
    if (!is_ra || unit == SEXAGESIMAL_DEGREES)
        return unit != SEXAGESIMAL_HOURS;
    *degrees *= DEGREES_PER_HOUR;
    return *degrees >= 0 && *degrees <= 360;
}

static bool parse_change(char *item, struct what_if *what_if, struct error *error)
{
    char name[LIST_ITEM_SIZE], number[LIST_ITEM_SIZE];
    const char *rest = item;
    double value;
    bool is_pair = list_next(&rest, '=', name) && list_next(&rest, '=', number) && !rest;
    const struct field *field = is_pair ? field_named(name) : NULL;
    if (!is_pair ||
        !(number_parse(number, strlen(number), &value) || parse_position(field, number, &value)))
        return usage_failure(error, "--with: '%s' is not NAME=NUMBER, as in %s", item,
                             field == &source_fields[ROLE_RA] ? "ra=217.4 or, in hours, ra=14:29:43"
                             : field == &source_fields[ROLE_DEC] ? "dec=-62.7 or dec=-62:40:46"
                                                                 : "fraction=0.18");
    if (field) {
        *source_field(&what_if->values, field) = value;
    } else if (strcasecmp(name, "correlations") == 0) {
        /* One that is named outright wins, in whichever order they come. */
        for (int i = 0; i < CORRELATION_COUNT; i++)
            if (isnan(what_if->values.correlation[i]))
                what_if->values.correlation[i] = value;
    } else if (strcasecmp(name, "fraction") == 0) {
        if (value < 0)
            return usage_failure(error, "--with: a fraction cannot be negative");
        what_if->fraction = value;
    } else {
        return usage_failure(error,
                             "--with: there is no '%s'; name fraction, correlations, or a column "
                             "such as parallax, pmra_error or pmra_pmdec_corr",
                             name);
    }
    return true;
}

bool what_if_parse(const char *text, struct what_if *what_if, struct error *error)
{
    *what_if = (struct what_if){.values = source_blank(), .fraction = NAN};
    for (char item[LIST_ITEM_SIZE]; list_next(&text, ',', item);)
        if (!parse_change(item, what_if, error))
            return false;
    if (!isnan(what_if->fraction) && !isnan(what_if->values.error[INPUT_PARALLAX]))
        return usage_failure(error, "--with: fraction sets parallax_error; give only one of them");
    return true;
}

/* Sets the error that gives this fraction once both it and the parallax are corrected. */
static void set_fraction(double fraction, unsigned corrections, struct source *source)
{
    struct star star;
    struct source probe = *source;
    probe.error[INPUT_PARALLAX] = 1;
    enum defect defect = star_prepare(&probe, corrections, &star);
    if (defect != DEFECT_NONE && defect != DEFECT_PARALLAX_NOT_POSITIVE) {
        if (isnan(source->error[INPUT_PARALLAX])) /* so that the true defect is the one named */
            source->error[INPUT_PARALLAX] = fraction * fabs(source->value[INPUT_PARALLAX]);
        return;
    }
    double parallax = fabs(star.value[INPUT_PARALLAX]), inflation = star.error[INPUT_PARALLAX];
    double sigma = fraction * parallax / inflation;
    /* Rounding must not carry a fraction that is a bin's edge into the bin below. */
    while (sigma * inflation / parallax < fraction)
        sigma = nextafter(sigma, INFINITY);
    source->error[INPUT_PARALLAX] = sigma;
}

void what_if_apply(const struct what_if *what_if, unsigned corrections, struct source *source)
{
    const double *typed = what_if->values.value;
    /* A star that moves leaves its ecliptic latitude behind. */
    if (!isnan(typed[INPUT_RA]) || !isnan(typed[INPUT_DEC]))
        source->ecliptic_latitude_deg = NAN;
    /* A catalogue star's new velocity is not Gaia's, and must not get Gaia's calibration. */
    if (!isnan(typed[INPUT_RV]) && !isnan(source->value[INPUT_PARALLAX]) &&
        source->release != RELEASE_SIMULATED)
        source->rv_is_external = 1;
    for (const struct field *field = source_fields; field < source_fields + FIELD_COUNT; field++)
        if (!isnan(source_get(&what_if->values, field)))
            *source_field(source, field) = source_get(&what_if->values, field);
    if (!isnan(what_if->fraction))
        set_fraction(what_if->fraction, corrections, source);
}
