#include "public/input.h"

#include "astro/placeholders.h"
#include "base/array.h"

#include <strings.h>

static bool has_field(const struct input_table *table, const struct field *field)
{
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i].field == field)
            return true;
    return false;
}

static bool add_column(struct input_table *table, const gaiaprop_column *column, size_t rows,
                       struct error *error)
{
    if (!column->name || (!column->values && rows))
        return usage_failure(error, "a column's name and values must not be NULL");
    if (strcasecmp(column->name, SOLUTION_ID_COLUMN) == 0) {
        table->solution_ids = column->values;
        return true;
    }
    const struct field *field = field_find(column->name);
    if (!field)
        return usage_failure(error,
                             "there is no column '%s'; use the Gaia archive's names, which "
                             "gaiaprop_column_name() lists",
                             column->name);
    if (has_field(table, field))
        return usage_failure(error, "the column %s is given twice", field->name);
    table->columns[table->column_count].field = field;
    table->columns[table->column_count++].values = column->values;
    return true;
}

bool input_open(const gaiaprop_sources *sources, const struct choices *choices,
                struct input_table *table, struct error *error)
{
    static const char *const required[] = {"ra", "dec", "parallax", "parallax_error"};
    if (!sources || (sources->column_count && !sources->columns))
        return usage_failure(error, "the sources and their columns must not be NULL");
    *table = (struct input_table){
        .choices = choices, .ids = sources->source_id, .blank = source_blank()};
    for (size_t i = 0; i < sources->column_count; i++)
        if (!add_column(table, &sources->columns[i], sources->count, error))
            return false;
    for (size_t i = 0; i < COUNT_OF(required); i++)
        if (!has_field(table, field_find(required[i])))
            return usage_failure(error,
                                 "the column %s is missing; ra, dec, parallax and parallax_error "
                                 "are required, under the Gaia archive's names",
                                 required[i]);
    return true;
}

static enum release release_of(const struct input_table *table, size_t row,
                               const struct source *source)
{
    enum release release = table->choices->release;
    if (!release && !isnan(source->parallax_bias_mas))
        release = RELEASE_DR4;
    if (!release && table->solution_ids)
        release = release_from_solution_id(table->solution_ids[row]);
    return release ? release : release_from_epoch(source->ref_epoch);
}

void input_read(const struct input_table *table, size_t first, size_t count, struct source *sources)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const struct field field = *table->columns[i].field;
        const double *values = table->columns[i].values + first;
        for (size_t n = 0; n < count; n++)
            *source_field(&sources[n], &field) = values[n];
    }
}

uint64_t input_star(const struct input_table *table, size_t row, struct source *source,
                    struct star *star)
{
    const struct choices *choices = table->choices;
    source->id = table->ids ? table->ids[row] : (int64_t)row + 1;
    source_drop_placeholders(source);
    source->release = release_of(table, row, source);
    if (choices->is_corrected[CORRECTED_PARALLAX])
        source->parallax_is_corrected = 1;
    if (choices->is_corrected[CORRECTED_PM])
        source->pm_is_corrected = 1;
    if (choices->is_corrected[CORRECTED_RV])
        source->rv_is_corrected = 1;
    enum defect defect = star_prepare_under(source, choices->corrections, &choices->prior, star);
    return defect ? UINT64_C(1) << (FIRST_DEFECT_BIT + defect - 1) : 0;
}
