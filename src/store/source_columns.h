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

/* Appends the names with commas between, and their types if `typed`. */
static inline void source_columns_spell(struct text *sql, bool typed)
{
    text_append(sql, typed ? "source_id INTEGER NOT NULL, name TEXT, release INTEGER"
                           : "source_id, name, release");
    for (const struct field *field = source_fields; field < source_fields + FIELD_COUNT; field++)
        text_printf(sql, ", %s%s", field->name,
                    !typed                      ? ""
                    : field->kind == FIELD_REAL ? " REAL"
                                                : " INTEGER");
}
