#include "astro/what_if.h"

#include "astro/star.h"
#include "base/list.h"
#include "base/number.h"

#include <string.h>
#include <strings.h>

static bool parse_change(char *item, struct what_if *what_if, struct error *error)
{
    char name[LIST_ITEM_SIZE], number[LIST_ITEM_SIZE];
    const char *rest = item;
    double value;
    if (!list_next(&rest, '=', name) || !list_next(&rest, '=', number) || rest ||
        !number_parse(number, strlen(number), &value))
        return usage_failure(error, "--with: '%s' is not NAME=NUMBER, as in fraction=0.18", item);

    const struct field *field = field_find(name);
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

void what_if_apply(const struct what_if *what_if, unsigned corrections, struct source *source)
{
    /* A star that moves leaves its ecliptic latitude behind. */
    if (!isnan(what_if->values.value[INPUT_RA]) || !isnan(what_if->values.value[INPUT_DEC]))
        source->ecliptic_latitude_deg = NAN;
    for (const struct field *field = source_fields; field < source_fields + FIELD_COUNT; field++)
        if (!isnan(source_get(&what_if->values, field)))
            *source_field(source, field) = source_get(&what_if->values, field);

    if (isnan(what_if->fraction))
        return;
    struct star star;
    struct source probe = *source;
    probe.error[INPUT_PARALLAX] = 0;
    if (star_prepare(&probe, corrections, &star) != DEFECT_NONE) {
        if (isnan(source->error[INPUT_PARALLAX])) /* so that the true defect is the one named */
            source->error[INPUT_PARALLAX] = what_if->fraction * fabs(source->value[INPUT_PARALLAX]);
        return;
    }
    /* Rounding must not carry a fraction that is a bin's edge into the bin below. */
    double parallax = star.value[INPUT_PARALLAX], error = what_if->fraction * parallax;
    if (error / parallax < what_if->fraction)
        error = nextafter(error, INFINITY);
    source->error[INPUT_PARALLAX] = error;
}
