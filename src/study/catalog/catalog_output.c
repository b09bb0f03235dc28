#include "study/catalog/catalog_output.h"

#include "base/number.h"
#include "store/catalog_writer.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_FACTS = 20,
    SPARE_HEADER_BYTES = 1024, /* for the facts that only the rows settle */
};

struct facts {
    size_t count;
    struct provenance items[MOST_FACTS];
    struct text values[MOST_FACTS];
};

struct catalog_output {
    const struct catalog_layout *layout;
    struct table_spec spec;
    struct facts facts;
    struct census census;
    /* One of these two. */
    struct table_writer *file;
    struct catalog_writer *table;
};

PRINTF_LIKE(3)
static void record(struct facts *facts, const char *key, const char *format, ...)
{
    size_t place = facts->count++;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&facts->values[place], format, arguments);
    va_end(arguments);
    facts->items[place] = (struct provenance){key, text_string(&facts->values[place])};
}

static void clear_facts(struct facts *facts)
{
    for (size_t i = 0; i < facts->count; i++)
        text_free(&facts->values[i]);
    *facts = (struct facts){0};
}

/* `census` is NULL until the last row. */
static void record_corrections(struct facts *facts, unsigned asked, const struct census *census)
{
    record(facts, "request", "%s", corrections_spell(asked));
    if (!census)
        return;
    unsigned applied = 0;
    for (int i = 0; i < CORRECTION_COUNT; i++)
        applied |= census->applied.counts[i] ? 1U << i : 0;
    record(facts, "biascorr", "%s", corrections_spell(applied));
    record(facts, "applied", "%s", applied_describe(&census->applied, asked).text);
}

static void record_facts(struct facts *facts, const struct catalog_layout *layout,
                         const struct census *census)
{
    const struct catalog_recipe *recipe = &layout->recipe;
    const struct study *study = layout->study;
    struct text text = {0};
    clear_facts(facts);
    record(facts, "creator", "gaiaprop %s", GAIAPROP_VERSION);
    record(facts, "mean", "%s", method_name(recipe->mean).text);
    record(facts, "covar", "%s", method_name(recipe->covariance).text);
    record(facts, "seed", "%lld", (long long)study->seed);
    /* The vector kernels make the same draws, so shards from unlike machines belong together. */
    record(facts, "sampler", "%s, version %d", study->workers.kernel->lanes ? "vector" : "plain",
           MONTE_CARLO_VERSION);
    record(facts, "prior", "%s", prior_name(&study->prior));
    record_corrections(facts, study->corrections, census);
    record(facts, "sun", "%s (R0, Z in pc; VX, VY, VZ in km/s)", recipe->sun_text);
    catalog_cut_describe(&recipe->cut, &text);
    record(facts, "cut", "%s", text_string(&text));
    if (recipe->input_text && *recipe->input_text)
        record(facts, "input", "%s", recipe->input_text);
    record(facts, "frame", "_eqt: ICRS and _gal: Galactic, both centred on the Sun%s",
           recipe->galactocentric ? "; _gc: Galactocentric" : "");
    if (!census || !(census->epoch > 0))
        record(facts, "epochs", "each star is at the epoch of its input row%s",
               census && census->applied.stars ? "; these differ or are unknown" : "");
    if (census && census->applied.simulated)
        record(facts, "stars", "%s of %s are simulated",
               number_grouped(census->applied.simulated).text,
               number_grouped(census->applied.stars).text);
    text_free(&text);
}

void catalog_settings_spell(const struct catalog_layout *layout, struct text *out)
{
    struct facts facts = {0};
    record_facts(&facts, layout, NULL);
    for (size_t i = 0; i < facts.count; i++)
        text_printf(out, "%s: %s\n", facts.items[i].key, facts.items[i].value);
    clear_facts(&facts);
}

static struct catalog_output *new_output(const struct catalog_layout *layout, const char *name,
                                         struct error *error)
{
    struct catalog_output *output = calloc(1, sizeof *output);
    if (!output) {
        (void)memory_failure(error);
        return NULL;
    }
    output->layout = layout;
    record_facts(&output->facts, layout, NULL);
    output->spec = (struct table_spec){.name = name,
                                       .columns = layout->columns,
                                       .column_count = layout->count,
                                       .provenance = output->facts.items,
                                       .provenance_count = output->facts.count,
                                       .spare_bytes = SPARE_HEADER_BYTES};
    return output;
}

struct catalog_output *catalog_output_to_file(const struct catalog_layout *layout, const char *path,
                                              struct error *error)
{
    struct catalog_output *output = new_output(layout, "catalog", error);
    if (output && (output->file = table_writer_open(path, &output->spec, error)))
        return output;
    catalog_output_free(output);
    return NULL;
}

struct catalog_output *catalog_output_to_table(const struct catalog_layout *layout,
                                               const char *name, enum if_taken if_taken,
                                               struct error *error)
{
    struct catalog_output *output = new_output(layout, name, error);
    if (output && (output->table = catalog_writer_open(layout->study->workspace, &output->spec,
                                                       if_taken, error)))
        return output;
    catalog_output_free(output);
    return NULL;
}

void catalog_output_encode(const struct catalog_output *output, const struct catalog_row *row,
                           struct encoded_rows *rows)
{
    if (output->file)
        table_writer_encode(output->file, row->cells, &rows->bytes);
    else
        text_append_bytes(&rows->bytes, row, sizeof *row);
    rows->count++;
}

bool catalog_output_write(struct catalog_output *output, const struct encoded_rows *rows,
                          const struct census *census, struct error *error)
{
    census_merge(&output->census, census);
    if (output->file)
        return table_writer_write(output->file, &rows->bytes, rows->count, error);
    if (rows->bytes.failed)
        return memory_failure(error);
    for (size_t i = 0; i < rows->count; i++) {
        struct catalog_row row;
        memcpy(&row, rows->bytes.bytes + i * sizeof row, sizeof row);
        /* This cell pointed into the row that was copied. */
        row.cells[output->layout->flags_column].text = row.flags_text.text;
        if (!catalog_writer_add(output->table, row.cells, error))
            return false;
    }
    return true;
}

bool catalog_output_commit(struct catalog_output *output, struct error *error)
{
    record_facts(&output->facts, output->layout, &output->census);
    output->spec.provenance_count = output->facts.count;
    output->spec.epoch = output->census.epoch;
    return output->file ? table_writer_commit(output->file, error)
                        : catalog_writer_commit(output->table, output->census.releases, error);
}

void catalog_output_free(struct catalog_output *output)
{
    if (!output)
        return;
    table_writer_free(output->file);
    catalog_writer_free(output->table);
    clear_facts(&output->facts);
    free(output);
}
