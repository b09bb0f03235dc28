/* How a source is laid out in a sample's table. */
#pragma once

#include "astro/source.h"
#include "base/text.h"

enum { COLUMN_ID, COLUMN_NAME, COLUMN_RELEASE, COLUMN_FIRST_FIELD };
enum { SOURCE_COLUMN_COUNT = COLUMN_FIRST_FIELD + FIELD_COUNT };

/* A table holds the release as a number; users' SQL sees its name. */
static inline void release_column_spell(struct text *sql)
{
    text_append(sql, "CASE release");
    for (int release = 0; release < RELEASE_COUNT; release++)
        text_printf(sql, " WHEN %d THEN '%s'", release, release_name(release));
    text_append(sql, " END AS release");
}

static inline const char *field_sql_type(const struct field *field)
{
    return field->kind == FIELD_REAL ? "REAL" : "INTEGER";
}

/* Appends the names, with commas between. */
static inline void source_columns_spell(struct text *sql)
{
    text_append(sql, "source_id, name, release");
    for (int i = 0; i < FIELD_COUNT; i++)
        text_append_item(sql, ", ", source_fields[i].name);
}

/* Appends ", NULL AS NAME" for each field that a table of format 1 lacks. */
static inline void later_fields_imitate(struct text *sql)
{
    for (int i = BASIC_FIELD_COUNT; i < FIELD_COUNT; i++)
        text_printf(sql, ", NULL AS %s", source_fields[i].name);
}
