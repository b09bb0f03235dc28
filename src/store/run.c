#include "store/run.h"

#include "base/array.h"
#include "store/database.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int run_quantity_count(const struct run *run)
{
    return run->axes.count ? 2 * (int)run->axes.count : QUANTITY_COUNT;
}

int run_kept_quantity_count(const struct run *run)
{
    bool from_sun = !run->axes.count && strcmp(run->frame, frame_names[FRAME_GALACTOCENTRIC]) == 0;
    return from_sun ? QUANTITY_DV_FROM_SUN + 1 : run_quantity_count(run);
}

struct quantity_name run_quantity_name(const struct run *run, int quantity)
{
    struct quantity_name name;
    const struct axis *axis = run_quantity_axis(run, quantity);
    if (axis)
        snprintf(name.text, sizeof name.text, "%s_%s",
                 run_quantity_is_error(run, quantity) ? "dsigma" : "d", axis->name);
    else
        snprintf(name.text, sizeof name.text, "%s%s", quantity_names[quantity % QUANTITY_COUNT],
                 quantity < QUANTITY_COUNT ? "" : "_from_sun");
    return name;
}

struct run_model run_model(const struct run *run)
{
    struct axis_needs needs = axis_list_needs(&run->axes);
    const struct galaxy *galaxy = &run->galaxy;
    struct run_model model = {.potential = needs.potential ? galaxy->potential->name : NULL,
                              .orbit_time_myr = needs.integrates ? galaxy->orbit_time_myr : NAN};
    axis_list_spell(&run->axes, &model.axes);
    if (needs.lsr)
        text_printf(&model.lsr, "%.15g,%.15g,%.15g", galaxy->lsr_kms[0], galaxy->lsr_kms[1],
                    galaxy->lsr_kms[2]);
    return model;
}

void run_model_free(struct run_model *model)
{
    text_free(&model->axes);
    text_free(&model->lsr);
}

bool run_allocate_bins(struct run *run, struct error *error)
{
    run->bin = calloc((size_t)run->bins.count, sizeof *run->bin);
    if (!run->bin)
        return memory_failure(error);
    int quantities = run_kept_quantity_count(run);
    for (struct run_bin *bin = run->bin; bin < run->bin + run->bins.count; bin++) {
        bin->median_fraction = NAN;
        for (int q = 0; q < quantities; q++) {
            bin->noise[q] = NAN;
            for (size_t m = 0; m < run->methods.count; m++)
                bin->summary[m][q] = (struct summary){0, NAN, NAN, NAN, NAN};
        }
    }
    return true;
}

static struct text copy_of(const struct text *text)
{
    struct text copy = {0};
    if (text->length)
        text_append(&copy, text->bytes);
    return copy;
}

bool run_copy(const struct run *run, struct run *copy, struct error *error)
{
    *copy = *run;
    copy->where = copy_of(&run->where);
    copy->sun = copy_of(&run->sun);
    copy->notes = copy_of(&run->notes);
    copy->what_if = copy_of(&run->what_if);
    if (!run_allocate_bins(copy, error))
        return false;
    memcpy(copy->bin, run->bin, (size_t)run->bins.count * sizeof *run->bin);
    return true;
}

static bool insert_settings(struct workspace *workspace, struct run *run, struct error *error)
{
    struct text methods = {0}, edges = {0};
    method_list_spell(&run->methods, &methods);
    bins_spell(&run->bins, &edges);
    struct run_model model = run_model(run);
    bool ok = database_execute(
        workspace, error,
        "INSERT INTO runs (sample, releases, condition, methods, reference, bins, per_bin, frame,"
        " sun, corrections, seed, kernel, seconds, applied, outside, not_positive,"
        " prior, axes, lsr, potential, orbit_time, notes)"
        " VALUES (%Q, %u, %Q, %Q, %Q, %Q, nullif(%lld, %lld), %Q, %Q, %Q, %lld, %Q, %f,"
        " %Q, %lld, %lld, nullif(%Q, ''), %Q, %Q, %Q, nullif(%.17g, 0), %Q)",
        run->sample, run->releases, run->where.bytes, methods.bytes,
        method_name(run->reference).text, edges.bytes, (long long)run->per_bin,
        (long long)PER_BIN_ALL, run->frame, run->sun.bytes, run->corrections, (long long)run->seed,
        run->kernel, run->seconds, run->applied, (long long)run->outside,
        (long long)run->not_positive, run->prior, model.axes.bytes, model.lsr.bytes,
        model.potential, isnan(model.orbit_time_myr) ? 0 : model.orbit_time_myr, run->notes.bytes);
    run_model_free(&model);
    text_free(&methods);
    text_free(&edges);
    run->id = sqlite3_last_insert_rowid(workspace->db);
    return ok;
}

static bool insert_row(struct workspace *workspace, sqlite3_stmt *insert, const struct cell *row,
                       size_t count, struct error *error)
{
    for (size_t i = 0; i < count; i++)
        database_bind_cell(insert, 1 + (int)i, &row[i]);
    return database_run(workspace, insert, error);
}

static bool insert_bin(struct workspace *workspace, const struct run *run, int index,
                       struct error *error)
{
    const struct run_bin *bin = &run->bin[index];
    sqlite3_stmt *insert = database_prepare(
        workspace, error,
        "INSERT INTO run_bins (run, bin, available, used, dominated, redrawn, unanswered,"
        " median_fraction) VALUES (%lld, %d, ?, ?, ?, ?, ?, ?)",
        (long long)run->id, index);
    struct cell row[] = {cell_integer(bin->available),  cell_integer(bin->used),
                         cell_integer(bin->dominated),  cell_integer(bin->redrawn),
                         cell_integer(bin->unanswered), cell_real(bin->median_fraction)};
    bool ok = insert && insert_row(workspace, insert, row, COUNT_OF(row), error);
    sqlite3_finalize(insert);
    return ok;
}

static bool insert_results(struct workspace *workspace, const struct run *run, int index,
                           struct error *error)
{
    const struct run_bin *bin = &run->bin[index];
    sqlite3_stmt *insert = database_prepare(
        workspace, error,
        "INSERT INTO run_results (run, bin, method, quantity, count, mean, p16, median, p84,"
        " refused, noise) VALUES (%lld, %d, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (long long)run->id, index);
    bool ok = insert;
    for (size_t m = 0; m < run->methods.count; m++) {
        struct method_name method = method_name(run->methods.items[m]);
        for (int q = 0; ok && q < run_kept_quantity_count(run); q++) {
            struct quantity_name quantity = run_quantity_name(run, q);
            const struct summary *s = &bin->summary[m][q];
            struct cell row[] = {cell_text(method.text),  cell_text(quantity.text),
                                 cell_integer(s->count),  cell_real(s->mean),
                                 cell_real(s->p16),       cell_real(s->median),
                                 cell_real(s->p84),       cell_integer(bin->tally[m].refused),
                                 cell_real(bin->noise[q])};
            ok = insert_row(workspace, insert, row, COUNT_OF(row), error);
        }
    }
    sqlite3_finalize(insert);
    return ok;
}

bool run_store(struct workspace *workspace, struct run *run, struct error *error)
{
    workspace->patience_s = 2; /* the results wait to be shown */
    bool ok = database_begin(workspace, error) && insert_settings(workspace, run, error);
    workspace->patience_s = USUAL_PATIENCE_S;
    for (int i = 0; ok && i < run->bins.count; i++)
        ok = insert_bin(workspace, run, i, error) && insert_results(workspace, run, i, error);
    if (database_end(workspace, ok, error))
        return true;
    run->id = 0;
    return false;
}

static bool read_model(sqlite3_stmt *row, struct run *run, struct error *error)
{
    const char *axes = database_text(row, 18), *lsr = database_text(row, 19);
    const char *potential = database_text(row, 20);
    snprintf(run->prior, sizeof run->prior, "%s", database_text(row, 17));
    run->galaxy = galaxy_default();
    run->galaxy.orbit_time_myr = sqlite3_column_double(row, 21);
    return (!*axes || axis_list_parse(axes, &run->axes, error)) &&
           (!run->sun.length || galaxy_parse_sun(run->sun.bytes, &run->galaxy, error)) &&
           (!*lsr || galaxy_parse_lsr(lsr, &run->galaxy, error)) &&
           (!*potential || galaxy_parse_potential(potential, &run->galaxy, error));
}

static bool read_settings(sqlite3_stmt *row, struct run *run, struct error *error)
{
    snprintf(run->created, sizeof run->created, "%s", database_text(row, 0));
    snprintf(run->sample, sizeof run->sample, "%s", database_text(row, 1));
    run->releases = (unsigned)sqlite3_column_int(row, 2);
    text_append(&run->where, database_text(row, 3));
    run->per_bin = sqlite3_column_int64(row, 7) ? sqlite3_column_int64(row, 7) : PER_BIN_ALL;
    snprintf(run->frame, sizeof run->frame, "%s", database_text(row, 8));
    text_append(&run->sun, database_text(row, 9));
    snprintf(run->corrections, sizeof run->corrections, "%s", database_text(row, 10));
    run->seed = (uint64_t)sqlite3_column_int64(row, 11);
    snprintf(run->kernel, sizeof run->kernel, "%s", database_text(row, 12));
    run->seconds = sqlite3_column_double(row, 13);
    snprintf(run->applied, sizeof run->applied, "%s", database_text(row, 14));
    text_append(&run->notes, database_text(row, 22));
    run->outside = sqlite3_column_int64(row, 15);
    run->not_positive = sqlite3_column_int64(row, 16);
    if (!method_list_parse(database_text(row, 4), &run->methods, error) ||
        !method_parse(database_text(row, 5), &run->reference, error) ||
        !bins_parse(database_text(row, 6), &run->bins, error) || !read_model(row, run, error))
        return false;
    run->finished_bins = run->bins.count;
    return run_allocate_bins(run, error);
}

static bool load_settings(struct workspace *workspace, struct run *run, struct error *error)
{
    sqlite3_stmt *select = database_prepare(
        workspace, error,
        "SELECT created, sample, releases, condition, methods, reference, bins, per_bin, frame,"
        " sun, corrections, seed, kernel, seconds, applied, outside, not_positive,"
        " prior, axes, lsr, potential, orbit_time, notes FROM runs WHERE id = %lld",
        (long long)run->id);
    if (!select)
        return false;
    int status = sqlite3_step(select);
    bool ok = status == SQLITE_ROW
                  ? read_settings(select, run, error)
                  : failure(error, "there is no run %lld; runs lists them", (long long)run->id);
    return database_finish(workspace, select, status, error) && ok;
}

static int find_quantity(const struct run *run, const char *name)
{
    for (int q = 0; q < run_kept_quantity_count(run); q++)
        if (strcmp(run_quantity_name(run, q).text, name) == 0)
            return q;
    return -1;
}

static void read_result(sqlite3_stmt *row, struct run *run)
{
    int index = sqlite3_column_int(row, 0), quantity = find_quantity(run, database_text(row, 6));
    if (index < 0 || index >= run->bins.count || quantity < 0)
        return;
    struct run_bin *bin = &run->bin[index];
    bin->available = sqlite3_column_int64(row, 1);
    bin->used = sqlite3_column_int64(row, 2);
    bin->dominated = sqlite3_column_int64(row, 3);
    bin->redrawn = sqlite3_column_int64(row, 4);
    bin->unanswered = sqlite3_column_int64(row, 12);
    bin->median_fraction = database_real(row, 13);
    bin->noise[quantity] = database_real(row, 14);
    for (size_t m = 0; m < run->methods.count; m++) {
        if (strcmp(method_name(run->methods.items[m]).text, database_text(row, 5)) != 0)
            continue;
        bin->summary[m][quantity] =
            (struct summary){sqlite3_column_int64(row, 7), database_real(row, 8),
                             database_real(row, 9), database_real(row, 10), database_real(row, 11)};
        if (quantity == 0)
            bin->tally[m].refused = sqlite3_column_int64(row, 15);
    }
}

bool run_fetch(struct workspace *workspace, int64_t id, struct run *run, struct error *error)
{
    run->id = id;
    if (!load_settings(workspace, run, error))
        return false;
    sqlite3_stmt *select = database_prepare(
        workspace, error,
        "SELECT bin, available, used, dominated, redrawn, method, quantity, count, mean, p16,"
        " median, p84, unanswered, median_fraction, noise,"
        " coalesce(refused, used - count)" /* in format 1, every star with a result has a dr */
        " FROM run_bins JOIN run_results USING (run, bin) WHERE run = %lld",
        (long long)id);
    if (!select)
        return false;
    int status;
    while ((status = sqlite3_step(select)) == SQLITE_ROW)
        read_result(select, run);
    return database_finish(workspace, select, status, error);
}

bool runs_count(struct workspace *workspace, int64_t *count, struct error *error)
{
    sqlite3_stmt *select = database_prepare(workspace, error, "SELECT max(id) FROM runs");
    return database_integer(workspace, select, count, error);
}

void run_free(struct run *run)
{
    text_free(&run->where);
    text_free(&run->sun);
    text_free(&run->what_if);
    text_free(&run->notes);
    free(run->bin);
    run->bin = NULL;
}
