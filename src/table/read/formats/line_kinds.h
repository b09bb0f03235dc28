/* What a line of delimited text is, from its text or from its `count` fields in table->values. */
#pragma once

#include "table/read/formats/table_choice.h"

enum { LEAST_ROW_NUMBERS = 4 }; /* a position, a parallax and its error; fewer could be a title */

#define REASON_NO_NUMBERS "with text and no numbers"

bool line_is_comment(const char *text, size_t length);

/* Whether the line has only dashes or equals signs, at least three in a row, and blanks. */
bool line_is_rule(struct value line);

/* The second line of an RDB file gives each column's width and type, as in 8N or S. */
bool row_is_rdb_types(const struct table *table, size_t count);

size_t row_known_names(const struct table *table, size_t count);
size_t row_numbers(const struct table *table, size_t count);

bool row_has_number(const struct table *table, size_t count);
bool row_is_empty_or_rule(const struct table *table, size_t count);
bool row_is_header(const struct table *table, size_t count);
bool row_is_units(const struct table *table, size_t count, bool is_comment);
bool row_repeats_header(const struct table *table, size_t count);
bool row_repeats_units(const struct table *table, size_t count);

/* Whether a row that is too wide runs into another header, as when a file without a last line end
 * is joined to one with other columns. */
bool row_runs_into_other_header(const struct table *table, size_t count);

/* `count` if the row and the header differ only by empty fields at the end, as when a program ends
 * one of them with a delimiter. Otherwise the header's width. */
size_t row_width(const struct table *table, size_t count);

/* Each adds a note if `count` is not 0. */
void note_commented_rows(struct table *table, int64_t count);
void note_rows_above_header(struct table *table, int64_t count);
