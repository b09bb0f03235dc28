#include "store/kept_columns.h"

#include "store/database.h"
#include "store/source_columns.h"

#include <stdlib.h>

struct kept_columns {
    struct workspace *workspace;
    sqlite3_stmt *select;
    size_t count;
    int places[]; /* among the table's columns */
};

struct kept_columns *kept_columns_open(struct workspace *workspace, const struct dataset *sample,
                                       struct error *error)
{
    if (!(workspace = database_reader(workspace, error)))
        return NULL;
    sqlite3_stmt *select = database_prepare(
        workspace, error, "SELECT * FROM dataset_%lld WHERE _rowid_ = ?", (long long)sample->id);
    if (!select)
        return NULL;
    int columns = sqlite3_column_count(select);
    struct kept_columns *kept = calloc(1, sizeof *kept + (size_t)columns * sizeof *kept->places);
    if (!kept) {
        sqlite3_finalize(select);
        (void)memory_failure(error);
        return NULL;
    }
    kept->workspace = workspace;
    kept->select = select;
    for (int i = COLUMN_FIRST_FIELD; i < columns; i++)
        if (!field_find(sqlite3_column_name(select, i)))
            kept->places[kept->count++] = i;
    return kept;
}

size_t kept_columns_count(const struct kept_columns *kept)
{
    return kept->count;
}

const char *kept_columns_name(const struct kept_columns *kept, size_t column)
{
    return sqlite3_column_name(kept->select, kept->places[column]);
}

bool kept_columns_seek(struct kept_columns *kept, int64_t place, struct error *error)
{
    if (!kept->count)
        return true;
    sqlite3_reset(kept->select);
    sqlite3_bind_int64(kept->select, 1, place);
    return sqlite3_step(kept->select) == SQLITE_ROW || database_failure(kept->workspace, error);
}

struct cell kept_columns_cell(const struct kept_columns *kept, size_t column)
{
    return database_cell(kept->select, kept->places[column]);
}

void kept_columns_close(struct kept_columns *kept)
{
    if (!kept)
        return;
    sqlite3_finalize(kept->select);
    free(kept);
}
