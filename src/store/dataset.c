#include "store/dataset.h"

#include "base/array.h"
#include "store/database.h"

#include <stdio.h>
#include <string.h>

#define MAKE_CURRENT \
    "REPLACE INTO state SELECT 'current', id FROM datasets WHERE kind = 'sample' AND "

void releases_spell(unsigned releases, struct text *out)
{
    const char *separator = "";
    for (int release = 0; release < RELEASE_COUNT; release++) {
        if (releases & (1U << release)) {
            text_printf(out, "%s%s", separator, release_name(release));
            separator = " and ";
        }
    }
}

static void read_dataset(sqlite3_stmt *row, struct dataset *dataset)
{
    *dataset = (struct dataset){
        .id = sqlite3_column_int64(row, 0),
        .row_count = sqlite3_column_int64(row, 4),
        .releases = (unsigned)sqlite3_column_int(row, 5),
        .is_catalog = sqlite3_column_int(row, 6),
        .built_in = sqlite3_column_int(row, 7),
        .is_current = sqlite3_column_int(row, 8),
    };
    snprintf(dataset->name, sizeof dataset->name, "%s", database_text(row, 1));
    snprintf(dataset->origin, sizeof dataset->origin, "%s", database_text(row, 2));
    snprintf(dataset->created, sizeof dataset->created, "%s", database_text(row, 3));
}

bool datasets_list(struct workspace *workspace, struct dataset **datasets, size_t *count,
                   struct error *error)
{
    *datasets = NULL;
    *count = 0;
    if (!(workspace = database_reader(workspace, error)))
        return false;
    sqlite3_stmt *select = database_prepare(
        workspace, error,
        "SELECT id, name, origin, created, row_count, releases, kind = 'catalog', built_in,"
        " id IS (SELECT value FROM main.state WHERE key = 'current') AS is_current"
        " FROM main.datasets ORDER BY is_current DESC, id DESC");
    if (!select)
        return false;
    size_t capacity = 0;
    int status;
    while ((status = sqlite3_step(select)) == SQLITE_ROW) {
        struct dataset *more = array_reserve(*datasets, &capacity, *count + 1, sizeof *more);
        if (!more)
            break;
        *datasets = more;
        read_dataset(select, &more[(*count)++]);
    }
    if (database_finish(workspace, select, status, error) &&
        (status == SQLITE_DONE || memory_failure(error)))
        return true;
    free(*datasets);
    *datasets = NULL;
    *count = 0;
    return false;
}

/* `dataset->id` is 0 where there is none of that name; `error` then says what there is. */
static bool look_up(struct workspace *workspace, const char *name, struct dataset *dataset,
                    struct error *error)
{
    struct dataset *all;
    size_t count;
    if (!datasets_list(workspace, &all, &count, error))
        return false;
    struct text names = {0};
    *dataset = (struct dataset){0};
    for (size_t i = 0; i < count; i++) {
        if (name ? sqlite3_stricmp(all[i].name, name) == 0 : all[i].is_current)
            *dataset = all[i];
        if (!all[i].is_catalog)
            text_append_item(&names, ", ", all[i].name);
    }
    if (!dataset->id)
        error_set(error, ERROR_FAILED, "there is no sample '%s'; the workspace has %s",
                  name ? name : "in use", text_string(&names));
    text_free(&names);
    free(all);
    return true;
}

bool sample_is_built_in(const char *name)
{
    return sqlite3_stricmp(name, DEMO_SAMPLE) == 0 || sqlite3_stricmp(name, STARS_SAMPLE) == 0;
}

bool sample_find(struct workspace *workspace, const char *name, struct dataset *sample,
                 struct error *error)
{
    if (!look_up(workspace, name, sample, error) || !sample->id)
        return false;
    return !sample->is_catalog ||
           failure(error, "'%s' is a catalog, not a sample; query it with sql", sample->name);
}

bool sample_use(struct workspace *workspace, const char *name, struct error *error)
{
    struct dataset sample;
    database_drop_snapshot(workspace);
    return database_begin(workspace, error) &&
           database_end(workspace,
                        sample_find(workspace, name, &sample, error) &&
                            database_execute(workspace, error, MAKE_CURRENT "name = %Q", name),
                        error);
}

static bool remove_dataset(struct workspace *workspace, const struct dataset *dataset,
                           struct error *error)
{
    if (dataset->built_in)
        return failure(error, "'%s' is built in, and stays as it is", dataset->name);
    long long id = dataset->id;
    return database_execute(workspace, error,
                            "DROP TABLE dataset_%lld; DELETE FROM datasets WHERE id = %lld", id,
                            id) &&
           (!dataset->is_current ||
            database_execute(workspace, error, MAKE_CURRENT "name = %Q", DEMO_SAMPLE));
}

bool dataset_drop(struct workspace *workspace, const char *name, struct error *error)
{
    struct dataset dataset;
    database_drop_snapshot(workspace);
    return database_begin(workspace, error) &&
           database_end(workspace,
                        look_up(workspace, name, &dataset, error) && dataset.id &&
                            remove_dataset(workspace, &dataset, error),
                        error);
}

static bool check_taken(const struct dataset *old, bool is_catalog, enum if_taken if_taken,
                        struct error *error)
{
    const char *kind = old->is_catalog ? "catalog" : "sample";
    if (old->built_in || old->is_catalog != is_catalog)
        return failure(error, "'%s' is the name of a %s%s; choose another%s", old->name,
                       old->built_in ? "built-in " : "", kind, is_catalog ? "" : " with --as NAME");
    if (if_taken == TAKEN_REFUSE)
        return failure(error, "there is already a %s '%s'; give --replace, %s", kind, old->name,
                       is_catalog ? "or another name" : "--append, or another name with --as NAME");
    return true;
}

bool dataset_claim(struct workspace *workspace, const char *name, const char *origin,
                   bool is_catalog, enum if_taken if_taken, int64_t *id, bool *is_new,
                   struct error *error)
{
    if (!*name || strlen(name) >= DATASET_NAME_SIZE)
        return usage_failure(error, "a name must have 1 to %d bytes", DATASET_NAME_SIZE - 1);
    struct dataset old;
    database_drop_snapshot(workspace);
    if (!look_up(workspace, name, &old, error) ||
        (old.id && !check_taken(&old, is_catalog, if_taken, error)))
        return false;

    *is_new = !old.id || if_taken == TAKEN_REPLACE;
    *id = old.id;
    if (!*is_new)
        return database_execute(workspace, error,
                                "UPDATE datasets SET origin = origin || ', ' || %Q WHERE id = %lld",
                                origin, (long long)old.id);
    if ((old.id && !remove_dataset(workspace, &old, error)) ||
        !database_execute(workspace, error,
                          "INSERT INTO datasets (name, kind, origin) VALUES (%Q, %Q, %Q)", name,
                          is_catalog ? "catalog" : "sample", origin))
        return false;
    *id = sqlite3_last_insert_rowid(workspace->db);
    return true;
}

bool dataset_grow(struct workspace *workspace, int64_t id, int64_t rows, unsigned releases,
                  struct error *error)
{
    return database_execute(workspace, error,
                            "UPDATE datasets SET row_count = row_count + %lld,"
                            " releases = releases | %u WHERE id = %lld;" MAKE_CURRENT "id = %lld",
                            (long long)rows, releases, (long long)id, (long long)id);
}
