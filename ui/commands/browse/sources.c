#include "study/browse/listing.h"
#include "study/samples/source_table.h"
#include "ui/commands/browse/commands.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

enum { ROWS_FOR_A_SCREEN = 20 };

static void add_source_data(struct grid *data, const struct source_row *row, double fraction,
                            const char *remarks)
{
    struct source_table_row cells;
    source_table_row(&row->source, &cells);
    for (int i = 0; i < SOURCE_TABLE_COLUMNS; i++)
        grid_add(data, cells.cells[i]);
    grid_text(data, row->name);
    grid_real(data, fraction);
    grid_text(data, remarks);
}

static void add_rounded(struct grid *shown, int decimals, double value)
{
    grid_printf(shown, isnan(value) ? "-" : "%.*f", decimals, value);
}

static void show_source(struct grid *shown, const struct source_row *row, double fraction,
                        enum defect defect)
{
    const struct source *source = &row->source;
    grid_integer(shown, source->id);

    add_rounded(shown, 4, source->value[INPUT_PARALLAX]);
    add_rounded(shown, 4, fraction);
    add_rounded(shown, 1, source->value[INPUT_RV]);
    add_rounded(shown, 1, source->g_mag);
    grid_printf(shown, "%s%s%s", row->name ? row->name : "", row->name && defect ? ": " : "",
                defect ? defect_names[defect] : "");
}

static void name_columns(struct grid *data)
{
    struct column_spec columns[SOURCE_TABLE_COLUMNS];
    source_table_columns(columns);
    for (int i = 0; i < SOURCE_TABLE_COLUMNS; i++)
        grid_column(data, columns[i].name, false);
    grid_columns(data, "name,parallax_fraction,flags");
}

/* For people, the table has only what fits a screen's width. */
static bool list_sources(struct call *call, const struct study *study,
                         const struct listing *listing, size_t count, struct error *error)
{
    struct grid *data = &call->result.data;
    bool brief = call->settings.format == FORMAT_TABLE;
    if (brief)
        grid_columns(data, "source_id,parallax,fraction,rv,G,<");
    else
        name_columns(data);

    struct cursor *by_id = cursor_open_by_id(study->workspace, &study->sample, error);
    bool ok = by_id;
    for (size_t i = 0; ok && i < count; i++) {
        struct source_row row;
        struct star star;
        if (!(ok = study_fetch(study, by_id, listing->entries[i].id, &row, error)))
            break;
        enum defect defect = study_prepare(study, &row.source, &star);
        double fraction = defect ? NAN : star_fraction(&star);
        if (brief)
            show_source(data, &row, fraction, defect);
        else
            add_source_data(data, &row, fraction,
                            defect ? defect_names[defect] : flags_spell(star.flags).text);
        ok = call_flush(call, false, error) && progress_report(call->progress, NULL, 0, 0, error);
    }
    cursor_close(by_id);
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
    note_if_simulated(call, listing.census.releases);
    listing_free(&listing);
    return ok;
}

static const struct option sources_options[] = {
    {"bin", "NUMBER", "Only the stars of this bin, counting from 1", VALUE_OTHER, NULL},
    {"sort", "COLUMN", "By a column or parallax_fraction; -COLUMN puts the largest first",
     VALUE_COLUMN, NULL},
    {"limit", "COUNT", "At most this many, or all for 0; a table has 20, csv and json all",
     VALUE_OTHER, NULL},
    {0},
};

const struct command sources_command = {
    .name = "sources",
    .arguments = "",
    .summary = "List the selected sources",
    .details = "Values are the catalogue's, untouched; the fraction is parallax_error/parallax "
               "after corrections. As csv, it has every column, and load reads it back.",
    .examples = "sources --bin 10 --sort -ruwe\n"
                "sources --where \"parallax > 50\" --format csv\n",
    .options = sources_options,
    .settings = "sample, where, corrections, bins, format",
    .run = run_sources,
};
