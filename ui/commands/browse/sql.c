#include "store/query.h"
#include "ui/commands/browse/commands.h"
#include "ui/commands/describe.h"

#include <string.h>

static void take_column(void *context, const char *name)
{
    struct call *call = context;
    grid_column(&call->result.data, name, false);
}

static bool take_row(void *context, const struct cell *cells, size_t count, struct error *error)
{
    struct call *call = context;
    struct grid *data = &call->result.data;
    for (size_t i = 0; i < count; i++) {
        data->columns[i].left |= cells[i].type == CELL_TEXT;
        grid_add(data, cells[i]);
    }
    return call_flush(call, false, error);
}

static bool run_sql(struct call *call, struct error *error)
{
    struct study study;
    struct query_sink sink = {take_column, take_row, call};
    const char *sql = call_joined(call, 0, true);
    call->result.about.has_user_columns = true;
    if (!call_study(call, &study, error) ||
        !query_run(study.workspace, &study.sample, sql, &sink, error))
        return false;
    if (strcasestr(sql, "sources") || strcasestr(sql, study.sample.name))
        note_if_simulated(call, study.sample.releases);
    return true;
}

const struct command sql_command = {
    .name = "sql",
    .arguments = "QUERY",
    .least = 1,
    .most = ANY_COUNT,
    .summary = "Query the workspace, read-only",
    .details =
        "Each sample and catalog is a table with its own name. The current sample is also "
        "called `sources`. Samples hold the catalogue's values, without corrections, and the "
        "where setting does not apply. `runs` and `run_results` hold past comparisons. If a "
        "result is too wide for the terminal, each row is shown with one line per column.",
    .examples = "sql select count(*), avg(ruwe) from sources where parallax > 1\n"
                "sql select source_id, name from stars where name like 'Prox%'\n",
    .settings = "sample, format",
    .argument_kind = VALUE_COLUMN,
    .run = run_sql,
};
