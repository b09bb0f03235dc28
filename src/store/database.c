#include "store/database.h"

#include "base/clock.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_cancelled(struct workspace *workspace, const char *task)
{
    struct error ignored;
    workspace->cancelled = !progress_report(workspace->progress, task, 0, 0, &ignored);
    return workspace->cancelled;
}

static int while_running(void *workspace)
{
    return is_cancelled(workspace, NULL);
}

static int while_locked(void *context, int attempts)
{
    struct workspace *workspace = context;
    if (attempts == 0)
        workspace->waiting_since_s = wall_seconds();
    if (is_cancelled(workspace, "waiting for another program that writes to the workspace") ||
        wall_seconds() - workspace->waiting_since_s > workspace->patience_s)
        return 0;
    sqlite3_sleep(10);
    return 1;
}

/* Lets long statements be cancelled, and waits for locks. */
static void install_handlers(struct workspace *workspace)
{
    workspace->patience_s = USUAL_PATIENCE_S;
    sqlite3_progress_handler(workspace->db, 200000, while_running, workspace);
    sqlite3_busy_handler(workspace->db, while_locked, workspace);
}

/* Through a URI, for its parameters; escaped, so that a path is never taken for one. */
struct workspace *database_connect(const char *path, const char *parameters, struct error *error)
{
    struct text uri = {0};
    text_append(&uri, "file:");
    for (const unsigned char *at = (const unsigned char *)path; *at; at++)
        text_printf(&uri, isalnum(*at) ? "%c" : "%%%02X", *at);
    text_printf(&uri, "?%s", parameters);

    struct workspace *workspace = calloc(1, sizeof *workspace);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    bool ok = workspace && (workspace->path = strdup(path)) && !uri.failed
                  ? sqlite3_open_v2(uri.bytes, &workspace->db, flags, NULL) == SQLITE_OK ||
                        database_failure(workspace, error)
                  : memory_failure(error);
    text_free(&uri);
    if (!ok) {
        database_disconnect(workspace);
        return NULL;
    }
    /* Else a misspelt "column" would pass as a string, and select nothing without a word. */
    sqlite3_db_config(workspace->db, SQLITE_DBCONFIG_DQS_DML, 0, NULL);
    sqlite3_db_config(workspace->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    install_handlers(workspace);
    return workspace;
}

static void close_connection(struct workspace *workspace)
{
    if (!workspace)
        return;
    workspace->progress = NULL;
    sqlite3_close_v2(workspace->db);
    free(workspace->path);
    free(workspace);
}

void database_disconnect(struct workspace *workspace)
{
    if (workspace) /* first, since only the connection that can write folds in the log */
        close_connection(workspace->snapshot);
    close_connection(workspace);
}

struct workspace *database_reader(struct workspace *workspace, struct error *error)
{
    if (!workspace->wants_snapshot || !sqlite3_get_autocommit(workspace->db))
        return workspace;
    /* SQLite's name for the file is absolute, so it holds after a change of folder. */
    if (!workspace->snapshot)
        workspace->snapshot =
            database_connect(sqlite3_db_filename(workspace->db, "main"), "mode=ro", error);
    struct workspace *snapshot = workspace->snapshot;
    if (!snapshot)
        return NULL;
    snapshot->progress = workspace->progress;
    snapshot->is_outdated = workspace->is_outdated;
    bool is_held = !sqlite3_get_autocommit(snapshot->db);
    return is_held || database_execute(snapshot, error, "PRAGMA cache_size = -16384; BEGIN")
               ? snapshot
               : NULL;
}

void database_drop_snapshot(struct workspace *workspace)
{
    if (workspace->snapshot)
        database_roll_back(workspace->snapshot);
}

static const char *remedy_for(int code)
{
    switch (code) {
    case SQLITE_BUSY:
        return "; another program is writing to it, so try again when that has finished";
    case SQLITE_FULL:
    case SQLITE_IOERR:
        return "; nothing stored is lost. If the disk is full, free some space or use another "
               "with --db";
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
        return "; check its permissions and its folder's, or name another with --db";
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return "; it is damaged, so restore a copy or start another with --db";
    default:
        return NULL;
    }
}

void database_describe_failure(struct workspace *workspace, struct error *error)
{
    int code = sqlite3_errcode(workspace->db);
    const char *remedy = remedy_for(code), *cause = sqlite3_errmsg(workspace->db);
    if (code == SQLITE_INTERRUPT || (code == SQLITE_BUSY && workspace->cancelled))
        error_set(error, ERROR_INTERRUPTED, "interrupted");
    else if (remedy)
        error_set(error, ERROR_FAILED, "workspace %s: %s%s", workspace->path, cause, remedy);
    else
        error_set(error, ERROR_FAILED, "%s", cause);
}

sqlite3_stmt *database_prepare(struct workspace *workspace, struct error *error, const char *format,
                               ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);

    sqlite3_stmt *statement = NULL;
    if (!sql)
        (void)memory_failure(error);
    else if (sqlite3_prepare_v2(workspace->db, sql, -1, &statement, NULL) != SQLITE_OK)
        database_describe_failure(workspace, error);
    sqlite3_free(sql);
    return statement;
}

static int allow_reading(void *refused, int action, const char *first, const char *second,
                         const char *database, const char *view)
{
    (void)first, (void)database, (void)view;
    bool reads = action == SQLITE_SELECT || action == SQLITE_READ || action == SQLITE_RECURSIVE ||
                 (action == SQLITE_FUNCTION && strcmp(second, "load_extension") != 0 &&
                  strcmp(second, "fts3_tokenizer") != 0);
    *(bool *)refused |= !reads;
    return reads ? SQLITE_OK : SQLITE_DENY;
}

sqlite3_stmt *database_prepare_reading(struct workspace *workspace, const char *sql,
                                       struct error *error)
{
    sqlite3_stmt *statement = NULL, *next = NULL;
    const char *rest = "";
    bool refused = false;
    sqlite3_set_authorizer(workspace->db, allow_reading, &refused);
    bool ok = sqlite3_prepare_v2(workspace->db, sql, -1, &statement, &rest) == SQLITE_OK ||
              database_failure(workspace, error);
    if (refused || (statement && !sqlite3_stmt_readonly(statement)))
        ok = failure(error, "only a SELECT may run here; samples change by load and drop");
    /* The archive wants these quoted, but to SQLite no text ever equals a stored 0 or 1. */
    if (ok && (strcasestr(sql, "'true'") || strcasestr(sql, "'false'")))
        ok = usage_failure(error,
                           "write true and false without quotes, as in: duplicated_source = false");
    if (ok && !statement)
        ok = usage_failure(error, "there is no statement to run");
    if (ok && (sqlite3_prepare_v2(workspace->db, rest, -1, &next, NULL) != SQLITE_OK || next))
        ok = failure(error, "give one statement at a time");
    sqlite3_set_authorizer(workspace->db, NULL, NULL);
    sqlite3_finalize(next);
    if (ok)
        return statement;
    sqlite3_finalize(statement);
    return NULL;
}

bool database_execute(struct workspace *workspace, struct error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    if (!sql)
        return memory_failure(error);
    int status = sqlite3_exec(workspace->db, sql, NULL, NULL, NULL);
    sqlite3_free(sql);
    return status == SQLITE_OK || database_failure(workspace, error);
}

bool database_run(struct workspace *workspace, sqlite3_stmt *statement, struct error *error)
{
    bool ok = sqlite3_step(statement) == SQLITE_DONE || database_failure(workspace, error);
    sqlite3_reset(statement);
    return ok;
}

bool database_finish(struct workspace *workspace, sqlite3_stmt *statement, int status,
                     struct error *error)
{
    bool ok = status == SQLITE_DONE || status == SQLITE_ROW || database_failure(workspace, error);
    sqlite3_finalize(statement);
    return ok;
}

bool database_integer(struct workspace *workspace, sqlite3_stmt *statement, int64_t *value,
                      struct error *error)
{
    if (!statement)
        return false;
    int status = sqlite3_step(statement);
    *value = status == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
    return database_finish(workspace, statement, status, error);
}

bool database_begin(struct workspace *workspace, struct error *error)
{
    if (workspace->read_only)
        return failure(error,
                       "workspace %s is read-only; make it writable, or name another with "
                       "--db",
                       workspace->path);
    return database_execute(workspace, error, "BEGIN IMMEDIATE");
}

void database_roll_back(struct workspace *workspace)
{
    /* The cancel that led here must not stop the clearing up. */
    const struct progress *progress = workspace->progress;
    workspace->progress = NULL;
    if (!sqlite3_get_autocommit(workspace->db))
        sqlite3_exec(workspace->db, "ROLLBACK", NULL, NULL, NULL);
    workspace->progress = progress;
}

bool database_end(struct workspace *workspace, bool succeeded, struct error *error)
{
    if (succeeded && database_execute(workspace, error, "COMMIT"))
        return true;
    database_roll_back(workspace);
    return false;
}

bool database_bind_cell(sqlite3_stmt *statement, int parameter, const struct cell *cell)
{
    int status;
    if (cell->type == CELL_INTEGER)
        status = sqlite3_bind_int64(statement, parameter, cell->integer);
    else if (cell->type == CELL_REAL)
        status = sqlite3_bind_double(statement, parameter, cell->real);
    else if (cell->type == CELL_TEXT)
        status = sqlite3_bind_text(statement, parameter, cell->text, -1, SQLITE_TRANSIENT);
    else
        status = sqlite3_bind_null(statement, parameter);
    return status == SQLITE_OK;
}

struct cell database_cell(sqlite3_stmt *statement, int column)
{
    switch (sqlite3_column_type(statement, column)) {
    case SQLITE_INTEGER:
        return cell_integer(sqlite3_column_int64(statement, column));
    case SQLITE_FLOAT:
        return cell_real(sqlite3_column_double(statement, column));
    case SQLITE_BLOB:
        return cell_text("(binary)");
    default:
        return cell_text((const char *)sqlite3_column_text(statement, column));
    }
}

double database_real(sqlite3_stmt *statement, int column)
{
    return database_value_real(sqlite3_column_value(statement, column));
}

double database_value_real(sqlite3_value *value)
{
    int type = sqlite3_value_type(value);
    return type == SQLITE_FLOAT || type == SQLITE_INTEGER ? sqlite3_value_double(value) : NAN;
}

const char *database_text(sqlite3_stmt *statement, int column)
{
    const unsigned char *text = sqlite3_column_text(statement, column);
    return text ? (const char *)text : "";
}
