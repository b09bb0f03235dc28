#include "study/browse/column_meaning.h"

#include "astro/source.h"
#include "axes/axes.h"
#include "base/array.h"

#include <stdio.h>
#include <string.h>

/* A source's fields take their units from source_fields. */
static const struct meaning {
    const char *name, *ucd, *description;
    enum cell_type type;
} meanings[] = {
    {"source_id", "meta.id;meta.main", "Source identifier", CELL_INTEGER},
    {"designation", "meta.id", "Release, or Simulated, and identifier", CELL_TEXT},
    {"name", "meta.id", "Name of the star", CELL_TEXT},
    {"method", "meta.code", "Method of error propagation", CELL_TEXT},
    {"frame", "pos.frame", "Frame of x, y, z, vx, vy and vz", CELL_TEXT},
    {"flags", "meta.code.qual", "Warnings; see gaiaprop help flags", CELL_TEXT},
    {"parallax_fraction", "stat.error;arith.ratio", "parallax_error/parallax, after corrections",
     CELL_REAL},
    {"bin_low", "stat.min", "Lower edge of the bin, in parallax_error/parallax", CELL_REAL},
    {"bin_high", "stat.max", "Upper edge of the bin, in parallax_error/parallax", CELL_REAL},
    {"ra", "pos.eq.ra;meta.main", "Right ascension (ICRS)", CELL_REAL},
    {"ra_error", "stat.error;pos.eq.ra", "Standard error of ra cos(dec)", CELL_REAL},
    {"dec", "pos.eq.dec;meta.main", "Declination (ICRS)", CELL_REAL},
    {"dec_error", "stat.error;pos.eq.dec", "Standard error of dec", CELL_REAL},
    {"parallax", "pos.parallax.trig", "Parallax", CELL_REAL},
    {"pmra", "pos.pm;pos.eq.ra", "Proper motion in right ascension, times cos(dec)", CELL_REAL},
    {"pmdec", "pos.pm;pos.eq.dec", "Proper motion in declination", CELL_REAL},
    {"radial_velocity", "spect.dopplerVeloc.opt", "Radial velocity", CELL_REAL},
    {"phot_g_mean_mag", "phot.mag;em.opt", "Mean G magnitude", CELL_REAL},
    {"bp_rp", "phot.color", "BP - RP colour", CELL_REAL},
    {"ecl_lat", "pos.ecliptic.lat", "Ecliptic latitude", CELL_REAL},
    {"ruwe", "stat.fit.goodness", "Renormalised unit weight error", CELL_REAL},
    {"ref_epoch", "meta.ref;time.epoch", "Epoch of the position, in Julian years", CELL_REAL},
};

static void explain_known(struct column_spec *column)
{
    const struct field *field = field_find(column->name);
    for (const struct meaning *known = meanings; known < meanings + COUNT_OF(meanings); known++) {
        if (strcmp(known->name, column->name) == 0) {
            column->unit = field ? field->unit : "";
            column->ucd = known->ucd;
            column->description = known->description;
            column->type = known->type;
        }
    }
    for (const struct axis *axis = axis_table; axis < axis_table + axis_count; axis++) {
        if (strcmp(axis->name, column->name) == 0) {
            column->unit = axis_standard_unit(axis);
            column->ucd = axis->ucd;
            column->description = axis->description;
        }
    }
}

/* The column whose name is the first `length` bytes of `name`, or NULL. */
static const struct column_spec *find_column(const struct column_spec *columns, size_t count,
                                             const char *name, size_t length)
{
    for (size_t i = 0; i < count; i++)
        if (strlen(columns[i].name) == length && strncmp(columns[i].name, name, length) == 0)
            return &columns[i];
    return NULL;
}

/* The length of `name` without `suffix`, or 0 if it does not end so. */
static size_t stem_length(const char *name, const char *suffix)
{
    size_t length = strlen(name), cut = strlen(suffix);
    return length > cut && strcmp(name + length - cut, suffix) == 0 ? length - cut : 0;
}

static void explain_statistic(struct column_spec *column, struct column_words *words,
                              const struct column_spec *columns, size_t count)
{
    /* A UCD's first word must be a primary one, which stat.error is and the others are not. */
    static const struct {
        const char *suffix, *before, *after, *description;
    } kinds[] = {
        {"_error", "stat.error;", "", "Standard error"},
        {"_p16", "stat.rank;", "", "15.87th percentile"},
        {"_median", "", ";stat.median", "Median"},
        {"_p84", "stat.rank;", "", "84.13th percentile"},
    };
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        size_t length = stem_length(column->name, kinds[k].suffix);
        const struct column_spec *of =
            length ? find_column(columns, count, column->name, length) : NULL;
        if (!of || !of->unit)
            continue;
        if (of->ucd && *of->ucd)
            snprintf(words->ucd, sizeof words->ucd, "%s%s%s", kinds[k].before, of->ucd,
                     kinds[k].after);
        snprintf(words->description, sizeof words->description, "%s of %s", kinds[k].description,
                 of->name);
        column->unit = of->unit;
    }
    size_t length = stem_length(column->name, "_corr");
    for (size_t split = 1; split + 1 < length; split++) {
        const struct column_spec *first = find_column(columns, count, column->name, split);
        const struct column_spec *second =
            find_column(columns, count, column->name + split + 1, length - split - 1);
        if (first && second && first->unit && column->name[split] == '_') {
            snprintf(words->ucd, sizeof words->ucd, "stat.correlation");
            snprintf(words->description, sizeof words->description, "Correlation of %s and %s",
                     first->name, second->name);
        }
    }
    column->ucd = words->ucd;
    column->description = words->description;
}

void columns_explain(struct column_spec *columns, struct column_words *words, size_t count,
                     bool by_name)
{
    for (size_t i = 0; by_name && i < count; i++)
        if (!columns[i].unit)
            explain_known(&columns[i]);
    for (size_t i = 0; i < count; i++) {
        words[i] = (struct column_words){0};
        if (!columns[i].unit)
            explain_statistic(&columns[i], &words[i], columns, count);
    }
    for (size_t i = 0; i < count; i++) {
        const struct field *field = by_name ? field_find(columns[i].name) : NULL;
        if (!columns[i].unit)
            columns[i].unit = field ? field->unit : "";
        if (!columns[i].description)
            columns[i].description = "";
    }
}
