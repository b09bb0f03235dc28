#include "store/schema.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define IN_MEMORY ":memory:"

static bool read_pragma(struct workspace *workspace, const char *name, int64_t *value,
                        struct error *error)
{
    return database_integer(workspace, database_prepare(workspace, error, "PRAGMA %s", name), value,
                            error);
}

/* Gives the format, or 0 for a file that this program must not use. */
static int64_t check_format(struct workspace *workspace, struct error *error)
{
    int64_t application = 0, format = 0;
    bool read = read_pragma(workspace, "application_id", &application, error) &&
                read_pragma(workspace, "user_version", &format, error);
    if (!read && sqlite3_errcode(workspace->db) != SQLITE_NOTADB)
        return false;
    if (application != WORKSPACE_APPLICATION_ID || format < 1)
        return failure(error,
                       "%s is not a gaiaprop workspace, and was left untouched; name "
                       "another file with --db",
                       workspace->path);
    if (format > WORKSPACE_FORMAT)
        return failure(error,
                       "%s is from a newer gaiaprop (format %lld; this one knows %d), and was left "
                       "untouched; upgrade gaiaprop, or name another file with --db",
                       workspace->path, (long long)format, WORKSPACE_FORMAT);
    return format;
}

static bool bring_up_to_date(struct workspace *workspace, struct error *error)
{
    int64_t format = check_format(workspace, error);
    return format == WORKSPACE_FORMAT || (format && schema_upgrade(workspace, error));
}

/* Without locks or journals, so that nothing is written to or beside a file that is not ours. */
static bool peek_at_format(const char *path, struct error *error)
{
    struct workspace *peek = database_connect(path, "mode=ro&immutable=1", error);
    bool ok = peek && check_format(peek, error);
    workspace_close(peek);
    return ok;
}

/* Builds it aside, so that a crash leaves no half of one, and of two programs the first wins. */
static bool create_file(const char *path, bool exists_empty, struct error *error)
{
    char *aside;
    if (asprintf(&aside, "%s.%ld.new", path, (long)getpid()) < 0)
        return memory_failure(error);
    unlink(aside);
    struct workspace *workspace = database_connect(aside, "mode=rwc", error);
    bool ok = workspace && schema_create(workspace, error);
    workspace_close(workspace);

    if (ok && (exists_empty || (link(aside, path) != 0 && errno != EEXIST)) &&
        rename(aside, path) != 0)
        ok = failure(error, "%s", strerror(errno));
    if (!ok)
        error_locate(error, "cannot create %s", path);
    unlink(aside);
    free(aside);
    return ok;
}

static bool can_write(const char *path)
{
    char *copy = strdup(path);
    bool writable = copy && access(path, W_OK) == 0 && access(dirname(copy), W_OK) == 0;
    free(copy);
    return writable;
}

/* Reading a WAL file makes two more beside it, unless it is declared immutable. That is safe
 * while no writer has it open, and a writer always has a log. */
static const char *read_only_parameters(const char *path)
{
    struct text log = {0};
    text_printf(&log, "%s-wal", path);
    bool in_use = access(text_string(&log), F_OK) == 0;
    text_free(&log);
    return in_use ? "mode=ro" : "mode=ro&immutable=1";
}

static struct workspace *open_file(const char *path, struct error *error)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        error_set(error, ERROR_FAILED, "%s is not a file; name a workspace file with --db", path);
        return NULL;
    }
    if (((!exists || status.st_size == 0) && !create_file(path, exists, error)) ||
        !peek_at_format(path, error))
        return NULL;

    bool writable = can_write(path);
    struct workspace *workspace =
        database_connect(path, writable ? "mode=rw" : read_only_parameters(path), error);
    if (workspace)
        workspace->read_only = !writable;
    return workspace;
}

struct workspace *workspace_open(const char *path, struct error *error)
{
    bool in_memory = strcmp(path, IN_MEMORY) == 0;
    struct workspace *workspace =
        in_memory ? database_connect(path, "mode=memory", error) : open_file(path, error);
    if (!workspace)
        return NULL;
    if ((in_memory ? schema_create(workspace, error) : bring_up_to_date(workspace, error)) &&
        database_execute(workspace, error,
                         "PRAGMA synchronous = NORMAL; PRAGMA cache_size = -16384;"
                         "PRAGMA secure_delete = FAST; PRAGMA journal_size_limit = 16777216"))
        return workspace;
    /* A newer program's log is its own to fold in. */
    sqlite3_db_config(workspace->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    workspace_close(workspace);
    return NULL;
}

void workspace_close(struct workspace *workspace)
{
    database_disconnect(workspace);
}

const char *workspace_path(const struct workspace *workspace)
{
    return workspace->path;
}

bool workspace_is_read_only(const struct workspace *workspace)
{
    return workspace->read_only;
}

void workspace_watch(struct workspace *workspace, const struct progress *progress)
{
    workspace->progress = progress;
    if (workspace->snapshot)
        workspace->snapshot->progress = progress;
}

void workspace_hold_snapshot(struct workspace *workspace)
{
    /* No other program can change a workspace in memory, and one that is read as immutable has no
     * snapshots. */
    workspace->wants_snapshot =
        strcmp(workspace->path, IN_MEMORY) != 0 &&
        !sqlite3_uri_boolean(sqlite3_db_filename(workspace->db, "main"), "immutable", false);
}

void workspace_release_snapshot(struct workspace *workspace)
{
    workspace->wants_snapshot = false;
    database_drop_snapshot(workspace);
}
