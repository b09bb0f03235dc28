#include "store/cursor.h"

#include "astro/placeholders.h"
#include "astro/star.h"
#include "base/number.h"
#include "store/database.h"
#include "store/source_columns.h"

#include <stdlib.h>
#include <string.h>

enum { COLUMN_RELEASE_NUMBER = SOURCE_COLUMN_COUNT, COLUMN_PLACE };

struct cursor {
    struct workspace *workspace;
    sqlite3_stmt *select;
    struct text name;
};

static enum release release_of(sqlite3_value *stored)
{
    unsigned release = (unsigned)sqlite3_value_int(stored);
    return release < RELEASE_COUNT ? release : RELEASE_OTHER;
}

/* The SQL function _fraction_(corrections, release, every field). It is NULL for a source that
 * cannot be used. */
static void compute_fraction(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count;
    struct source source = {.release = release_of(arguments[1])};
    for (int i = 0; i < FIELD_COUNT; i++)
        *source_field(&source, &source_fields[i]) = database_value_real(arguments[2 + i]);
    source_drop_placeholders(&source);
    struct star star;
    if (star_prepare(&source, (unsigned)sqlite3_value_int(arguments[0]), &star) == DEFECT_NONE)
        sqlite3_result_double(context, star_fraction(&star));
}

/* Appends the column parallax_fraction. Last, so that a kept column of that name hides it. */
static void append_fraction(struct workspace *workspace, unsigned corrections, struct text *sql)
{
    /* This fails while a statement runs, but only if the function is there already. */
    sqlite3_create_function(workspace->db, "_fraction_", 2 + FIELD_COUNT,
                            SQLITE_UTF8 | SQLITE_DETERMINISTIC, NULL, compute_fraction, NULL, NULL);
    text_printf(sql, ", _fraction_(%u, release", corrections);
    for (int i = 0; i < FIELD_COUNT; i++)
        text_append_item(sql, ", ",
                         workspace->is_outdated && i >= BASIC_FIELD_COUNT ? "NULL"
                                                                          : source_fields[i].name);
    text_append(sql, ") AS parallax_fraction");
}

/* `corrections` is NULL where the condition cannot use parallax_fraction. */
static struct cursor *open_where(struct workspace *workspace, const struct dataset *sample,
                                 const char *where, const unsigned *corrections,
                                 struct error *error)
{
    if (!(workspace = database_reader(workspace, error)))
        return NULL;
    struct text sql = {0};
    text_append(&sql, "SELECT ");
    source_columns_spell(&sql);
    text_append(&sql,
                ", _release_, _place_ FROM (SELECT _rowid_ AS _place_, release AS _release_, ");
    release_column_spell(&sql);
    text_append(&sql, ", *");
    if (workspace->is_outdated)
        later_fields_imitate(&sql);
    if (corrections && where && strcasestr(where, "parallax_fraction"))
        append_fraction(workspace, *corrections, &sql);
    text_printf(&sql, " FROM dataset_%lld) WHERE (%s\n) ORDER BY _place_", (long long)sample->id,
                where ? where : "1");
    struct cursor *cursor = sql.failed ? NULL : calloc(1, sizeof *cursor);
    if (!cursor) {
        (void)memory_failure(error);
    } else if ((cursor->select = database_prepare_reading(workspace, sql.bytes, error))) {
        cursor->workspace = workspace;
    } else {
        if (where)
            error_locate(error, "where %s", where);
        free(cursor);
        cursor = NULL;
    }
    text_free(&sql);
    return cursor;
}

struct cursor *cursor_open(struct workspace *workspace, const struct dataset *sample,
                           const char *where, struct error *error)
{
    return open_where(workspace, sample, where, NULL, error);
}

struct cursor *cursor_open_selection(struct workspace *workspace, const struct dataset *sample,
                                     const char *where, unsigned corrections, struct error *error)
{
    return open_where(workspace, sample, where, &corrections, error);
}

struct cursor *cursor_open_named(struct workspace *workspace, const struct dataset *sample,
                                 const char *name, struct error *error)
{
    struct cursor *cursor = cursor_open(workspace, sample, "name = ? COLLATE NOCASE", error);
    if (cursor)
        sqlite3_bind_text(cursor->select, 1, name, -1,
                          SQLITE_TRANSIENT); /* NOLINT(performance-no-int-to-ptr) */
    return cursor;
}

struct cursor *cursor_open_after(struct workspace *workspace, const struct dataset *sample,
                                 int64_t place, struct error *error)
{
    struct cursor *cursor = cursor_open(workspace, sample, "_place_ > ?", error);
    if (cursor)
        sqlite3_bind_int64(cursor->select, 1, place);
    return cursor;
}

struct cursor *cursor_open_by_id(struct workspace *workspace, const struct dataset *sample,
                                 struct error *error)
{
    return cursor_open(workspace, sample, "source_id = ?", error);
}

enum read_status cursor_next(struct cursor *cursor, struct source_row *row, struct error *error)
{
    sqlite3_stmt *select = cursor->select;
    int status = sqlite3_step(select);
    if (status == SQLITE_DONE)
        return READ_END;
    if (status != SQLITE_ROW) {
        database_describe_failure(cursor->workspace, error);
        return READ_FAILED;
    }

    row->source.id = sqlite3_column_int64(select, COLUMN_ID);
    row->source.release = release_of(sqlite3_column_value(select, COLUMN_RELEASE_NUMBER));
    for (int i = 0; i < FIELD_COUNT; i++)
        *source_field(&row->source, &source_fields[i]) =
            database_real(select, COLUMN_FIRST_FIELD + i);
    /* Format 1 stored them as they came, and a migration changes no value. */
    source_drop_placeholders(&row->source);
    text_truncate(&cursor->name, 0);
    text_append(&cursor->name, database_text(select, COLUMN_NAME));
    row->name = cursor->name.length ? cursor->name.bytes : NULL;
    row->kept = NULL;
    row->place = sqlite3_column_int64(select, COLUMN_PLACE);
    return READ_ROW;
}

enum read_status cursor_seek(struct cursor *cursor, int64_t id, struct source_row *row,
                             struct error *error)
{
    sqlite3_bind_int64(cursor->select, 1, id);
    enum read_status status = cursor_next(cursor, row, error);
    /* An open statement would pin an old view of the workspace, and bar writing to it. */
    sqlite3_reset(cursor->select);
    return status;
}

void cursor_close(struct cursor *cursor)
{
    if (!cursor)
        return;
    sqlite3_finalize(cursor->select);
    text_free(&cursor->name);
    free(cursor);
}

static bool append_rows(struct workspace *workspace, sqlite3_stmt *select, int *room,
                        struct text *out, struct error *error)
{
    if (!select)
        return false;
    int status = SQLITE_DONE;
    for (; *room > 0 && (status = sqlite3_step(select)) == SQLITE_ROW; --*room)
        text_printf(out, "%s\n", database_text(select, 0));
    return database_finish(workspace, select, status, error);
}

bool sample_suggest_ids(struct workspace *workspace, const struct dataset *sample,
                        const char *prefix, int most, struct text *out, struct error *error)
{
    long long table = sample->id;
    int64_t first;
    if (!number_parse_integer(prefix, strlen(prefix), &first) || first <= 0) {
        sqlite3_stmt *select =
            database_prepare(workspace, error,
                             "SELECT coalesce(name, source_id) FROM dataset_%lld"
                             " WHERE %Q = '' OR substr(name, 1, length(%Q)) = %Q COLLATE NOCASE",
                             table, prefix, prefix, prefix);
        return append_rows(workspace, select, &most, out, error);
    }
    /* The ids of each length that begin so form one range of the index. */
    for (int64_t span = 1;; first *= 10, span *= 10) {
        sqlite3_stmt *select = database_prepare(
            workspace, error,
            "SELECT source_id FROM dataset_%lld WHERE source_id BETWEEN %lld AND %lld + %lld",
            table, (long long)first, (long long)first, (long long)span - 1);
        if (!append_rows(workspace, select, &most, out, error))
            return false;
        if (first > INT64_MAX / 10)
            return true;
    }
}
