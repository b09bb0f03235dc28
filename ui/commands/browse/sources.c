#include "store/kept_columns.h"
#include "study/browse/listing.h"
#include "study/samples/source_table.h"
#include "ui/commands/browse/commands.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

#include <strings.h>

enum { ROWS_FOR_A_SCREEN = 20 };

/* Columns are only ever added at the end, so the later fields follow the flags. */
static bool add_source_data(struct grid *data, const struct listed_source *listed,
                            struct kept_columns *kept, struct error *error)
{
    const struct source_row *row = &listed->row;
    struct source_table_row cells;
    source_table_row(&row->source, &cells);
    if (!kept_columns_seek(kept, row->place, error))
        return false;
    for (int i = 0; i < SOURCE_TABLE_BASIC_COLUMNS; i++)
        grid_add(data, cells.cells[i]);
    grid_text(data, row->name);
    grid_real(data, listed->fraction);
    grid_text(data,
              listed->defect ? defect_names[listed->defect] : flags_spell(listed->flags).text);
    for (int i = SOURCE_TABLE_BASIC_COLUMNS; i < SOURCE_TABLE_COLUMNS; i++)
        grid_add(data, cells.cells[i]);
    for (size_t i = 0; i < kept_columns_count(kept); i++)
        grid_add(data, kept_columns_cell(kept, i));
    return true;
}

static void add_rounded(struct grid *shown, int decimals, double value)
{
    grid_printf(shown, isnan(value) ? "-" : "%.*f", decimals, value);
}

static void show_source(struct grid *shown, const struct listed_source *listed)
{
    const struct source *source = &listed->row.source;
    struct text remark = {0};
    listed_source_remark(listed, &remark);
    grid_integer(shown, source->id);

    add_rounded(shown, 4, source->value[INPUT_PARALLAX]);
    add_rounded(shown, 4, listed->fraction);
    add_rounded(shown, 1, source->value[INPUT_RV]);
    add_rounded(shown, 1, source->g_mag);
    grid_text(shown, text_string(&remark));
    text_free(&remark);
}

static bool has_column_in_any_case(const struct grid *data, const char *name)
{
    for (size_t i = 0; i < data->column_count; i++)
        if (strcasecmp(data->columns[i].name, name) == 0)
            return true;
    return false;
}

/* A kept column may be called "flags" too. */
static void name_kept_column(struct grid *data, const char *name)
{
    struct text unique = {0};
    text_append(&unique, name);
    while (!unique.failed && has_column_in_any_case(data, text_string(&unique)))
        text_append(&unique, "_kept");
    grid_column(data, text_string(&unique), false);
    grid_describe(data, "", NULL, "Kept from the loaded file");
    text_free(&unique);
}

static void name_columns(struct grid *data, const struct kept_columns *kept)
{
    struct column_spec columns[SOURCE_TABLE_COLUMNS];
    source_table_columns(columns);
    for (int i = 0; i < SOURCE_TABLE_BASIC_COLUMNS; i++)
        grid_column(data, columns[i].name, false);
    grid_columns(data, "name,parallax_fraction,flags");
    for (int i = SOURCE_TABLE_BASIC_COLUMNS; i < SOURCE_TABLE_COLUMNS; i++)
        grid_column(data, columns[i].name, false);
    for (size_t i = 0; i < kept_columns_count(kept); i++)
        name_kept_column(data, kept_columns_name(kept, i));
}

/* For people, the table has only what fits a screen's width. */
static bool list_sources(struct call *call, const struct study *study,
                         const struct listing *listing, size_t count, struct error *error)
{
    struct grid *data = &call->result.data;
    bool brief = call->settings.format == FORMAT_TABLE;
    struct kept_columns *kept = kept_columns_open(study->workspace, &study->sample, error);
    if (!kept)
        return false;
    if (brief)
        grid_columns(data, "source_id,parallax,fraction,rv,G,<");
    else
        name_columns(data, kept);

    struct cursor *by_id = cursor_open_by_id(study->workspace, &study->sample, error);
    bool ok = by_id;
    for (size_t i = 0; ok && i < count; i++) {
        struct listed_source listed;
        if (!(ok = listed_source_fetch(study, by_id, listing->entries[i].id, &listed, error)))
            break;
        if (brief)
            show_source(data, &listed);
        else
            ok = add_source_data(data, &listed, kept, error);
        ok = ok && call_flush(call, false, error) &&
             progress_report(call->progress, NULL, 0, 0, error);
    }
    cursor_close(by_id);
    kept_columns_close(kept);
    return ok;
}

static bool run_sources(struct call *call, struct error *error)
{
    const struct settings *settings = &call->settings;
    struct study study;
    struct listing_order order = {0};
    const char *sort = call_option(call, "sort");
    int64_t bin = BIN_NONE + 1, limit = settings->format == FORMAT_TABLE ? ROWS_FOR_A_SCREEN : 0;
    if (!call_whole_number(call, "bin", 1, settings->bins.count, &bin, error) ||
        !call_whole_number(call, "limit", 0, INT64_MAX, &limit, error) ||
        (sort && !listing_order_parse(sort, &order, error)) || !call_study(call, &study, error))
        return false;

    struct listing listing = {0};
    bool ok = listing_build(&study, &settings->bins, (int)bin - 1, &order, &listing, error);
    size_t count = limit && (size_t)limit < listing.count ? (size_t)limit : listing.count;
    ok = ok && list_sources(call, &study, &listing, count, error);
    if (ok && (count < listing.count || !count))
        text_printf(&call->result.notes, "%s of %s%s\n", number_grouped((int64_t)count).text,
                    number_counted((int64_t)listing.count, "source").text,
                    count ? "; --limit 0 lists them all." : ".");
    if (ok)
        note_if_simulated(call, listing.census.releases);
    call_record_stars(call, &study, &listing.census);
    if (listing.census.applied.stars)
        call_record(call, "corrections", "none in the values; for parallax_fraction and flags: %s",
                    applied_describe(&listing.census.applied, study.corrections).text);
    listing_free(&listing);
    return ok;
}

static const struct option sources_options[] = {
    {"bin", "NUMBER", "Lists only the stars in this bin; the first bin is 1", VALUE_OTHER, NULL},
    {"sort", "COLUMN", "Sorts by a column or by parallax_fraction; -COLUMN puts the largest first",
     VALUE_COLUMN, NULL},
    {"limit", "COUNT",
     "Lists at most this many; 0 lists all. Default: 20 in a table, and all in csv, json or a file",
     VALUE_OTHER, NULL},
    {0},
};

const struct command sources_command = {
    .name = "sources",
    .arguments = "",
    .summary = "List the selected sources",
    .details = "The values are the catalogue's, without corrections. Only the fraction, "
               "parallax_error/parallax, is corrected. csv, json and -o give every column, "
               "including those from load --keep, and load can read the file back.",
    .examples = "sources --bin 10 --sort -ruwe\n"
                "sources --where \"parallax > 50\" --format csv\n"
                "sources --where \"parallax_fraction > 0.19\" -o poor.csv\n",
    .options = sources_options,
    .settings = "sample, where, corrections, bins, format",
    .run = run_sources,
};
