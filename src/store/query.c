#include "store/query.h"

#include "store/database.h"
#include "store/source_columns.h"

#include <stdlib.h>

static bool create_view(struct workspace *workspace, const char *name,
                        const struct dataset *dataset, struct error *error)
{
    long long id = dataset->id;
    sqlite3_stmt *all = database_prepare(workspace, error, "SELECT * FROM main.dataset_%lld", id);
    if (!all)
        return false;
    struct text columns = {0};
    for (int i = 0; i < sqlite3_column_count(all); i++) {
        const char *column = sqlite3_column_name(all, i);
        text_append(&columns, i ? ", " : "");
        if (sqlite3_stricmp(column, "release") == 0)
            release_column_spell(&columns);
        else
            text_append_quoted(&columns, column, '"');
    }
    sqlite3_finalize(all);
    if (workspace->is_outdated && !dataset->is_catalog)
        later_fields_imitate(&columns);
    bool ok = database_execute(
        workspace, error,
        "CREATE TEMP VIEW IF NOT EXISTS \"%w\" AS SELECT %s FROM main.dataset_%lld", name,
        text_string(&columns), id);
    text_free(&columns);
    return ok;
}

static bool create_views(struct workspace *workspace, const struct dataset *sample,
                         struct error *error)
{
    struct dataset *datasets;
    size_t count;
    bool ok = datasets_list(workspace, &datasets, &count, error) &&
              create_view(workspace, "sources", sample, error);
    for (size_t i = 0; ok && i < count; i++)
        if (sqlite3_strnicmp(datasets[i].name, "sqlite_", 7) != 0) /* SQLite's own */
            ok = create_view(workspace, datasets[i].name, &datasets[i], error);
    free(datasets);
    return ok;
}

static bool hand_on_rows(struct workspace *workspace, sqlite3_stmt *select,
                         const struct query_sink *sink, struct error *error)
{
    int count = sqlite3_column_count(select), status = SQLITE_DONE;
    struct cell *cells = calloc((size_t)count + 1, sizeof *cells);
    bool ok = cells || memory_failure(error);
    for (int i = 0; i < count; i++)
        sink->column(sink->context, sqlite3_column_name(select, i));
    while (ok && (status = sqlite3_step(select)) == SQLITE_ROW) {
        for (int i = 0; i < count; i++)
            cells[i] = database_cell(select, i);
        ok = sink->row(sink->context, cells, (size_t)count, error);
    }
    free(cells);
    return database_finish(workspace, select, status, error) && ok;
}

bool query_run(struct workspace *workspace, const struct dataset *sample, const char *sql,
               const struct query_sink *sink, struct error *error)
{
    sqlite3_stmt *select = NULL;
    bool ok = database_execute(workspace, error, "BEGIN") &&
              create_views(workspace, sample, error) &&
              (select = database_prepare_reading(workspace, sql, error)) &&
              hand_on_rows(workspace, select, sink, error);
    database_roll_back(workspace); /* and the views with it */
    return ok;
}
