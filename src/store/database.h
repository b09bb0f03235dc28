/* What the files of the store share: the connection, and SQLite's failures as our errors.
 * Formats are sqlite3_mprintf's, where %Q quotes text and "%w" a name. */
#pragma once

#include "base/cell.h"
#include "store/workspace.h"

#include <sqlite3.h>

struct workspace {
    sqlite3 *db;
    char *path;
    bool read_only;
    bool is_outdated; /* read-only and of format 1, so its samples have only the basic fields */
    const struct progress *progress;
    bool cancelled;    /* by `progress`, during the last statement */
    double patience_s; /* how long to wait for another program's lock */
    double waiting_since_s;

    /* A second connection holds the snapshot, so that this one can still cache results and store
     * runs after another program has written. NULL until it is first needed. */
    struct workspace *snapshot;
    bool wants_snapshot;
};

/* The connection through which to read samples and their list: the snapshot's, if one is wanted
 * and no transaction is open. NULL on failure. */
struct workspace *database_reader(struct workspace *workspace, struct error *error);

/* Ends the snapshot, so that the next read takes a new one. Call it before changing a dataset. */
void database_drop_snapshot(struct workspace *workspace);

/* Opens `path` with the parameters of an SQLite URI, such as "mode=ro". */
struct workspace *database_connect(const char *path, const char *parameters, struct error *error);

/* Accepts NULL. */
void database_disconnect(struct workspace *workspace);

#define USUAL_PATIENCE_S 30.0

/* Describes SQLite's last failure. */
void database_describe_failure(struct workspace *workspace, struct error *error);
#define database_failure(workspace, error) (database_describe_failure(workspace, error), false)

sqlite3_stmt *database_prepare(struct workspace *workspace, struct error *error, const char *format,
                               ...);

/* Prepares a statement that holds a user's text: it must be a single one, and may only read. */
sqlite3_stmt *database_prepare_reading(struct workspace *workspace, const char *sql,
                                       struct error *error);

bool database_execute(struct workspace *workspace, struct error *error, const char *format, ...);

/* Runs a statement that gives no rows, and readies it for new values. */
bool database_run(struct workspace *workspace, sqlite3_stmt *statement, struct error *error);

/* Finalizes a statement whose last step returned `status`; true unless that was a failure. */
bool database_finish(struct workspace *workspace, sqlite3_stmt *statement, int status,
                     struct error *error);

/* The first column of the first row, or 0 for none. Finalizes the statement, which may be NULL
 * from a failure to prepare it. */
bool database_integer(struct workspace *workspace, sqlite3_stmt *statement, int64_t *value,
                      struct error *error);

/* Takes the lock for writing. */
bool database_begin(struct workspace *workspace, struct error *error);

/* Commits if `succeeded`. Otherwise, or if that fails, rolls back and returns false. */
bool database_end(struct workspace *workspace, bool succeeded, struct error *error);

void database_roll_back(struct workspace *workspace);

/* Copies text, and is false if there is no memory for that. */
bool database_bind_cell(sqlite3_stmt *statement, int parameter, const struct cell *cell);

/* Its text lasts until the next step. */
struct cell database_cell(sqlite3_stmt *statement, int column);

/* NaN for NULL, and for text. */
double database_real(sqlite3_stmt *statement, int column);
double database_value_real(sqlite3_value *value);

/* "" for NULL. */
const char *database_text(sqlite3_stmt *statement, int column);
