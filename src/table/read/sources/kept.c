#include "table/read/sources/kept.h"

#include "table/read/sources/fields.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The role under whose name every sample has a column, or ROLE_NONE. */
static int stored_role(const char *name)
{
    for (int role = 0; role < ROLE_COUNT; role++)
        if ((role <= ROLE_ID || role == ROLE_NAME || role == ROLE_RELEASE) &&
            strcasecmp(role_name(role), name) == 0)
            return role;
    return ROLE_NONE;
}

/* SQL does not tell names apart by their case. */
static bool is_taken(const struct kept *kept, const struct read_options *options, size_t index,
                     const char *name, bool is_invented)
{
    for (size_t i = 0; i < kept->count; i++) {
        const char *other = i < index ? kept->names[i] : is_invented ? options->keep[i] : NULL;
        if (other && strcasecmp(other, name) == 0)
            return true;
    }
    return stored_role(name) != ROLE_NONE;
}

static bool is_stored_anyway(const struct kept *kept, const struct read_options *options,
                             const struct binding *bindings, size_t index)
{
    int role = stored_role(options->keep[index]), column = kept->columns[index];
    /* Another survey's column called release is looked at, but not stored. */
    bool is_read = role != ROLE_NONE && column == bindings[role].column &&
                   (role != ROLE_RELEASE || is_bound(bindings, ROLE_PARALLAX_IS_CORRECTED));
    if (is_read || column == COLUMN_NONE)
        return true;
    for (size_t i = 0; i < index; i++)
        if (kept->columns[i] == column && strcasecmp(options->keep[i], options->keep[index]) == 0)
            return true;
    return false;
}

static bool choose_name(struct kept *kept, struct table *table, size_t index)
{
    const char *asked = table->options->keep[index];
    struct text name = {0};
    text_append(&name, asked);
    int copy = 1;
    while (!name.failed && is_taken(kept, table->options, index, text_string(&name), copy > 1)) {
        text_truncate(&name, 0);
        text_printf(&name, "%s_%d", asked, ++copy);
    }
    if (copy > 1)
        table_note(table, "kept the file's %s as %s, since that name is taken", asked,
                   text_string(&name));
    kept->names[index] = name.failed ? NULL : strdup(text_string(&name));
    text_free(&name);
    return kept->names[index];
}

bool kept_open(struct kept *kept, struct table *table, const struct binding *bindings,
               struct error *error)
{
    const struct read_options *options = table->options;
    size_t count = options->keep_count;
    kept->name_column = bindings[ROLE_NAME].column;
    kept->columns = calloc(count + 1, sizeof *kept->columns);
    kept->names = calloc(count + 1, sizeof *kept->names);
    kept->texts = calloc(count + 1, sizeof *kept->texts);
    kept->cells = calloc(count + 1, sizeof *kept->cells);
    if (!kept->columns || !kept->names || !kept->texts || !kept->cells)
        return memory_failure(error);
    kept->count = count;
    for (size_t i = 0; i < count; i++) {
        struct error problem;
        if (!columns_find(table, options->keep[i], &kept->columns[i], &problem)) {
            kept->columns[i] = COLUMN_NONE;
            if (stored_role(options->keep[i]) == ROLE_NONE)
                return failure(error, "--keep: %s", problem.message);
        }
        if (!is_stored_anyway(kept, options, bindings, i) && !choose_name(kept, table, i))
            return memory_failure(error);
    }
    return true;
}

/* NULL if the value is missing. */
static const char *read_text(struct table *table, int column, struct text *text)
{
    if (column == COLUMN_NONE || value_is_missing(table->values[column]))
        return NULL;
    if (value_string(table->values[column], text))
        table_note(table, "assumed Windows-1252 for text that is not UTF-8");
    table->out_of_memory |= text->failed;
    /* In CSV, a ' keeps a spreadsheet from taking such a text for a formula. */
    const char *string = text_string(text);
    return string + (string[0] == '\'' && string[1] && strchr("=+-@\t\r", string[1]));
}

void kept_read(struct kept *kept, struct table *table, struct source_row *row)
{
    row->name = read_text(table, kept->name_column, &kept->name);
    for (size_t i = 0; i < kept->count; i++) {
        int column = kept->columns[i];
        struct cell *cell = &kept->cells[i];
        if (column == COLUMN_NONE || table->columns[column].is_text ||
            !value_numeric_cell(table->values[column], table->decimal_comma, cell))
            *cell = cell_text(read_text(table, column, &kept->texts[i]));
        else if (cell->type == CELL_REAL)
            *cell = cell_real(unless_fill_value(table, cell->real));
    }
    row->kept = kept->cells;
}

void kept_close(struct kept *kept)
{
    for (size_t i = 0; i < kept->count; i++) {
        text_free(&kept->texts[i]);
        free(kept->names[i]);
    }
    free(kept->columns);
    free((void *)kept->names);
    free(kept->texts);
    free(kept->cells);
    text_free(&kept->name);
}
